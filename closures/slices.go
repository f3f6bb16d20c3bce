package closures

import (
	"slices"

	"github.com/aspjit/aspjit/internal/lang/ir"
	"github.com/aspjit/aspjit/join"
)

// A large join runs in slices of its outermost scan, for three reasons. Slices can go to several threads.
// What a slice will look up can be fetched from memory all at once.
// And if each value of some head variable lies within one slice, then so do all
// repeats of a tuple, and a small table in the cache finds them in place of one huge table.

// runInSlices reports whether the run was large enough and of the right shape.
func (in *insertion) runInSlices() bool {
	plan := &in.plan
	if len(plan.Steps) < 2 || plan.Enough == 0 || in.head.Arity() == 0 {
		return false
	}
	outer := &plan.Steps[0]
	if outer.Kind != join.Scan || len(outer.Key) > 0 || outer.View != nil || outer.SortBy >= 0 {
		return false
	}
	rows, arity := outer.Relation.Values(), outer.Relation.Arity()
	if w := outer.Window; w != nil {
		rows = rows[w.From*arity : w.To*arity]
	}
	tuned, rowCost := in.tuning(), plan.Cost/max(outer.Fanout, 1)
	large, pivot := float64(len(rows)/arity)*rowCost >= tuned.SlicedCost, -1
	if large {
		pivot = in.pivot(outer)
	} else if len(rows) < tuned.FetchRows {
		return false
	}
	tuned.Sliced.Taken()
	if pivot >= 0 {
		tuned.Pivoted.Taken()
		rows, in.allNew = outer.Relation.GroupedBy(pivot), true
	}
	var parts [][]Value
	for ; len(rows) > 0; rows = rows[len(parts[len(parts)-1]):] {
		parts = append(parts, nextPart(rows, arity, pivot, max(int(tuned.SliceCost/rowCost), 1)))
	}
	if large && in.Threads > 1 && in.share(parts, pivot >= 0) {
		return true
	}
	if in.alone == nil {
		in.alone = in.newWorker(in.Machine, in.insert)
	}
	in.alone.Prepare()
	for _, part := range parts {
		in.alone.run(part, pivot >= 0)
	}
	return true
}

// pivot returns a column of the outer scan that goes into the head, if repeats within its groups are all there are. Otherwise it is -1.
func (in *insertion) pivot(outer *join.Step) int {
	if in.allNew || in.head.Len() > 0 || outer.Window != nil {
		return -1
	}
	for _, arg := range in.rule.Head[0].Args {
		if column := scanned(outer, arg); column >= 0 {
			return column
		}
	}
	return -1
}

// nextPart returns about the given number of the first rows. It never ends inside a group of the pivot column, if there is one.
func nextPart(rows []Value, arity, pivot, size int) []Value {
	end := min(size*arity, len(rows))
	for pivot >= 0 && end < len(rows) && rows[end+pivot] == rows[end-arity+pivot] {
		end += arity
	}
	return rows[:end]
}

// A worker runs a copy of an insertion's chain on slices.
type worker struct {
	*Frame
	filling *filling
	part    []Value
	local   *join.Relation
	grouped bool // the slice in hand goes through local
	take    func([]Value)
}

func (in *insertion) newWorker(m *Machine, take func([]Value)) *worker {
	arity := in.head.Arity()
	w := &worker{Frame: m.NewFrame(in.Source, len(in.vars), nil), local: join.NewRelation(arity, m.Guard), take: take}
	w.repeats = true
	outer, rest := &in.plan.Steps[0], in.plan
	rest.Steps, rest.Enough = rest.Steps[1:], rest.Enough-1
	source := rowSource{
		fetch:  func() []Value { return w.part },
		stride: outer.Relation.Arity(),
		offset: func(column int) int { return column },
	}
	chain := w.scanOver(outer, source, w.emit(rest, in.rule.Head[0].Args))
	w.filling = w.newFilling(arity, func(values []Value) {
		if w.grouped {
			w.local.InsertAll(values, len(values)/arity)
		} else {
			take(values)
		}
	}, w.fetchingAhead(outer, &rest.Steps[0], chain))
	return w
}

func (w *worker) run(part []Value, grouped bool) {
	w.part, w.grouped = part, grouped
	if w.filling.run(); grouped && w.local.Len() > 0 {
		w.take(w.local.Values())
		w.local.Clear()
	}
}

// fetchingAhead runs chain on a few rows at a time, after fetching what the second step will look up for them.
func (w *worker) fetchingAhead(outer, second *join.Step, chain Step) Step {
	if second.Kind != join.Scan || len(second.Key) != 1 || scanned(outer, second.Columns[second.Key[0]]) < 0 {
		return chain
	}
	index, column, arity := w.indexOf(second, false), scanned(outer, second.Columns[second.Key[0]]), outer.Relation.Arity()
	sum, tuned := w.Slot(), w.tuning()
	return func() bool {
		if !index.Large() {
			return chain()
		}
		tuned.FetchedAhead.Taken()
		for w.part = range slices.Chunk(w.part, tuned.FetchRows*arity) {
			*sum = index.Fetch(w.part[column:], arity)
			chain()
		}
		return false
	}
}

// interns reports whether computing terms adds to the table as a matter of course.
func interns(terms []ir.Term) bool {
	return slices.ContainsFunc(terms, func(t ir.Term) bool { return t.Kind == ir.Function })
}
