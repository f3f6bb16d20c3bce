package closures

import (
	"slices"

	"github.com/aspjit/aspjit/internal/lang/ir"
	"github.com/aspjit/aspjit/join"
)

// In many recursions one column just passes through, as Y does in
//
//	tc(X,Y) :- par(X,Z), tc(Z,Y).
//
// Tuples that differ in it have nothing to do with each other. So a large, sparse recursion
// runs to its end on one small block of such values after another, within the cache.

// passingColumn returns a column in which each recursive atom of the tasks has the variable of their head, or -1.
func passingColumn(tasks []*task) int {
	for column := range tasks[0].Rule.Head[0].Args {
		if !slices.ContainsFunc(tasks, func(t *task) bool {
			head := t.Rule.Head[0].Args[column]
			return head.Kind != ir.Variable || slices.ContainsFunc(t.recursive, func(atom recursiveAtom) bool {
				arg := t.Rule.Body[atom.position].Args[column]
				return arg.Kind != ir.Variable || arg.Var != head.Var
			})
		}) {
			return column
		}
	}
	return -1
}

// runInBlocks completes the recursion of the given tasks, if it is of that kind. It reports whether it was.
func (x *Fixpoint) runInBlocks(tasks []*task) bool {
	if len(x.written) != 1 || len(tasks) == 0 || slices.ContainsFunc(tasks, func(t *task) bool { return t.Compile != nil }) {
		return false
	}
	first, tuned := tasks[0], tasks[0].machine.tuning()
	pred, all := first.Rule.Head[0].Pred, first.writes[0].relation
	if all.Len() < tuned.BlockedRows || all.Arity() < 2 {
		return false
	}
	if slices.ContainsFunc(tasks, func(t *task) bool { return gathers(t.Rule, pred) }) {
		return false
	}
	column := passingColumn(tasks)
	if column < 0 || all.Words(column).Len() < tuned.BlockedWords {
		return false
	}
	tuned.InBlocks.Taken()
	block, jobs := join.NewRelation(all.Arity(), first.machine.Guard), make([]Job, len(tasks))
	for i, t := range tasks {
		jobs[i] = t.Job
	}
	inner := first.machine.NewFixpoint(Source{Relation: func(p ir.Pred) *join.Relation {
		if p == pred {
			return block
		}
		return first.source.Relation(p)
	}}, jobs)
	all.DropTable()
	for seeds, size := all.GroupedBy(column), 1; len(seeds) > 0; {
		part := nextPart(seeds, all.Arity(), column, size)
		count := len(part) / all.Arity()
		block.Clear()
		block.AppendAll(part, count)
		inner.run(false)
		all.AppendAll(block.Values()[len(part):], block.Len()-count)
		seeds, size = seeds[len(part):], max(min(2*count, count*tuned.BlockRows/block.Len()), 1)
	}
	x.runs++
	x.record(first.writes[0])
	return true
}

// gathers reports whether a rule reads a predicate other than by a plain atom, as in an aggregate, where it needs all blocks at once.
func gathers(rule *ir.Rule, pred ir.Pred) (found bool) {
	rule.VisitAtoms(func(atom *ir.Literal, direct bool) { found = found || atom.Pred == pred && !direct })
	return found
}
