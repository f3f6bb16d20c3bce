package numbers

import (
	"slices"

	"github.com/aspjit/aspjit/internal/base/term"
	"github.com/aspjit/aspjit/internal/lang/ast"
	"github.com/aspjit/aspjit/internal/lang/ir"
	"github.com/aspjit/aspjit/join"
)

// A cover is a constraint, or one element of its count, that leaves a key of a predicate at most one value:
//
//	:- job(J), not 1 { start(J,T) : time(T) } 1.        :- start(J,T), start(J,U), T != U.
//
// It holds only for the atoms whose conditions do. That it reaches every atom is proved after grounding.
type cover struct {
	constraint *ir.Rule
	atom       ir.Atom
	body       []ir.Literal // under which the atom is covered; it has the atom
	group      []ir.Var     // atoms exclude each other if they are covered with the same values of these
	columns    []int        // in which they may differ
}

// findGuesses adds the columns of the choices that have a cover. If a predicate has covers
// for different columns, as a permutation has, the bounds of its own choice decide.
func (a *analysis) findGuesses() {
	choices := map[*ir.Origin]bool{}
	var own, others []cover
	for _, rule := range a.rules {
		switch {
		case rule.Kind == ir.Choice:
			choices[rule.Origin] = true
		case rule.Kind == ir.Constraint && choices[rule.Origin]:
			own = append(own, countCovers(rule)...)
		case rule.Kind == ir.Constraint:
			others = append(append(others, countCovers(rule)...), pairCovers(rule)...)
		}
	}
	for _, c := range append(own, others...) {
		pred := c.atom.Pred
		if a.isClosed(pred) || !a.readsOnlyBelow(c) {
			continue
		}
		for _, column := range c.columns {
			if a.covers[pred] == nil && !a.isValue(pred, column) && a.eligible(pred, column, true) {
				a.addColumn(pred, column)
			}
		}
		if a.columns[pred] != nil && !slices.ContainsFunc(a.columns[pred], func(column int) bool { return !slices.Contains(c.columns, column) }) {
			a.covers[pred] = append(a.covers[pred], c)
		}
	}
}

// readsOnlyBelow reports whether the conditions of a cover are settled before its predicate is.
func (a *analysis) readsOnlyBelow(c cover) bool {
	above := 0
	c.constraint.WithBody(c.body).VisitAtoms(func(atom *ir.Literal, _ bool) {
		if !a.isClosed(atom.Pred) && a.graph.Of(atom.Pred).Index >= a.graph.Of(c.atom.Pred).Index {
			above++
		}
	})
	return above == 1
}

// isCover reports whether a rule only keeps the values of one key apart.
func (a *analysis) isCover(rule *ir.Rule) bool {
	return rule.Kind == ir.Constraint && slices.ContainsFunc(pairCovers(rule), func(c cover) bool { return a.isValue(c.atom.Pred, c.columns[0]) })
}

// countCovers returns a cover for each element of a count that must not reach 2, if the tuples tell its atoms apart.
func countCovers(rule *ir.Rule) (covers []cover) {
	at := slices.IndexFunc(rule.Body, forbidsTwo)
	if at < 0 {
		return nil
	}
	count := rule.Body[at].Aggregate
	first := map[ir.Pred]ir.Element{}
	varying, apart := map[node]bool{}, map[node]bool{}
	for _, e := range count.Elements {
		// Where its tuple is undefined, an element does not count its atom.
		if e.Tuple = namedTuple(e); slices.ContainsFunc(e.Tuple, hasOperation) {
			continue
		}
		for _, l := range e.Condition {
			if !l.Binds() {
				continue
			}
			if _, ok := first[l.Pred]; !ok {
				first[l.Pred] = e
			}
			model := first[l.Pred]
			modelAtom := model.Condition[slices.IndexFunc(model.Condition, func(m ir.Literal) bool { return m.Binds() && m.Pred == l.Pred })]
			for column, arg := range l.Args {
				n, place := node{pred: l.Pred, column: column}, slices.IndexFunc(model.Tuple, modelAtom.Args[column].Same)
				local := arg.Kind == ir.Variable && !slices.Contains(count.Globals, arg.Var)
				varying[n] = varying[n] || local || !arg.Same(modelAtom.Args[column])
				if sofar, seen := apart[n]; sofar || !seen {
					apart[n] = (local || arg.Kind == ir.Const) && place >= 0 && place < len(e.Tuple) && e.Tuple[place].Same(arg)
				}
			}
			body := slices.Concat(rule.Body[:at], rule.Body[at+1:], e.Condition)
			covers = append(covers, cover{constraint: rule, atom: l.Atom, body: body, group: count.Globals})
		}
	}
	for i, c := range covers {
		for column := range c.atom.Args {
			if n := (node{pred: c.atom.Pred, column: column}); varying[n] && apart[n] {
				covers[i].columns = append(covers[i].columns, column)
			}
		}
	}
	return slices.DeleteFunc(covers, func(c cover) bool { return c.columns == nil || len(join.SafeOrder(c.body)) < len(c.body) })
}

// namedTuple returns the tuple of an element, with a variable for each operation that the condition equates with one.
func namedTuple(e ir.Element) []ir.Term {
	tuple := slices.Clone(e.Tuple)
	for i, t := range tuple {
		for _, l := range e.Condition {
			if hasOperation(t) && isEquation(l) && l.Args[0].Kind == ir.Variable && l.Args[1].Same(t) {
				tuple[i] = l.Args[0]
			}
		}
	}
	return tuple
}

func hasOperation(t ir.Term) bool {
	return t.Kind > ir.Variable && (t.Kind != ir.Function || slices.ContainsFunc(t.Args, hasOperation))
}

func isEquation(l ir.Literal) bool {
	return l.Kind == ir.Comparison && l.Relation == term.Equal && !l.Lenient
}

// forbidsTwo reports whether a literal of a constraint holds for every count from 2 on.
func forbidsTwo(l ir.Literal) bool {
	if l.Kind != ir.AggregateLiteral || l.Aggregate.Function != ir.Count {
		return false
	}
	// From 2 on, a guard gives the same result for all counts if its bound is below 2, or is 2 and counts as smaller.
	always := func(g ir.Guard, want bool) bool {
		return g.Term.Kind == ir.Const && g.Term.Value <= 2 && g.Relation.Holds(1) == want && (g.Term.Value < 2 || g.Relation.Holds(0) == want)
	}
	guards := l.Aggregate.Guards
	if l.Sign == ast.Not {
		return ir.Plain(guardTerms(l.Aggregate)) && slices.ContainsFunc(guards, func(g ir.Guard) bool { return always(g, false) })
	}
	return !slices.ContainsFunc(guards, func(g ir.Guard) bool { return !always(g, true) })
}

// pairCovers returns the cover of a constraint over two atoms that differ in one column.
func pairCovers(rule *ir.Rule) []cover {
	for _, test := range rule.Body {
		if test.Kind != ir.Comparison || test.Relation&term.Equal != 0 || test.Args[0].Kind != ir.Variable || test.Args[1].Kind != ir.Variable {
			continue
		}
		var pair, rest []ir.Literal
		for _, l := range rule.Body {
			if l.Mentions(test.Args[0].Var) || l.Mentions(test.Args[1].Var) {
				pair = append(pair, l)
			} else {
				rest = append(rest, l)
			}
		}
		atoms := slices.DeleteFunc(slices.Clone(pair), func(l ir.Literal) bool { return !l.Binds() })
		if len(pair) != 3 || len(atoms) != 2 || atoms[0].Pred != atoms[1].Pred {
			continue
		}
		var differing []int
		for column, arg := range atoms[0].Args {
			if !arg.Same(atoms[1].Args[column]) {
				differing = append(differing, column)
			}
		}
		tested := slices.DeleteFunc(atoms[0].AppendVars(nil), func(v ir.Var) bool { return v != test.Args[0].Var && v != test.Args[1].Var })
		if len(differing) == 1 && len(tested) == 1 && slices.ContainsFunc(test.Args, atoms[0].Args[differing[0]].Same) && slices.ContainsFunc(test.Args, atoms[1].Args[differing[0]].Same) {
			return []cover{{constraint: rule, atom: atoms[0].Atom, body: append(rest, atoms[0]), columns: differing}}
		}
	}
	return nil
}
