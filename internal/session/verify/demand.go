package verify

import (
	"cmp"
	"slices"

	"github.com/aspjit/aspjit/internal/lang/ir"
	"github.com/aspjit/aspjit/join"
	"github.com/aspjit/aspjit/scc"
)

// onDemand returns rules that derive just the atoms of a hidden recursion that are asked for, or nil if all may be.
// All of path/2 can be billions of atoms, where the rest of the program reads only path(1,Y):
//
//	path(X,Z) :- edge(X,Y), path(Y,Z).   =>   path(X,Z) :- asked(X), edge(X,Y), path(Y,Z).
//	                                          asked(Y) :- asked(X), edge(X,Y).   asked(1).
//
// These are the textbook's magic sets, kept apart from the solver's, so that a fault there cannot hide here.
func (m *Model) onDemand(c *scc.Component) []*ir.Rule {
	pred := c.Preds[0]
	if !c.Recursive || len(m.graph.Of(pred).Preds) > 1 || m.graph.Of(pred).Guess != nil {
		return nil
	}
	readers := m.readers(pred)
	var columns []int
	for column := range m.preds[pred].Arity {
		if !slices.ContainsFunc(readers, func(atom ir.Atom) bool { return atom.Args[column].Kind != ir.Const }) {
			columns = append(columns, column)
		}
	}
	for len(columns) > 0 {
		asked := m.addHelper(len(columns))
		rules, passedOn := askedOnly(c.Rules, asked, columns)
		if len(passedOn) == len(columns) {
			for _, atom := range readers {
				rules = append(rules, withHead(&ir.Rule{Origin: c.Rules[0].Origin}, asked, pick(atom.Args, columns)))
			}
			return rules
		}
		columns = passedOn
	}
	return nil
}

// readers returns the atoms of a predicate in the bodies of rules for others, and in the question at hand.
func (m *Model) readers(pred ir.Pred) (atoms []ir.Atom) {
	if m.question != nil && m.question.Pred == pred {
		atoms = append(atoms, *m.question)
	}
	for _, rule := range m.graph.Program.Rules {
		if len(rule.Head) == 0 || rule.Head[0].Pred != pred {
			rule.VisitAtoms(func(atom *ir.Literal, _ bool) {
				if atom.Pred == pred {
					atoms = append(atoms, atom.Atom)
				}
			})
		}
	}
	return atoms
}

// askedOnly guards the rules of one predicate, and adds those that pass the question on, from left to right.
// It also returns the columns that an earlier atom binds at each recursive one. The rules are safe only if that is all of them.
func askedOnly(recursion []*ir.Rule, asked ir.Pred, columns []int) (rules []*ir.Rule, passedOn []int) {
	passedOn = slices.Clone(columns)
	for _, rule := range recursion {
		head := rule.Head[0]
		guarded := only(rule.WithBody(nil), asked, pick(head.Args, columns))
		guarded.Body = append(guarded.Body, slices.SortedStableFunc(slices.Values(rule.Body), bySource)...)
		body := join.SafeOrder(guarded.Body)
		for i, l := range body {
			if l.Binds() && l.Pred == head.Pred {
				// A value that is computed, or built into a term, could lead to ever new questions.
				bound := ir.BodyVars(slices.DeleteFunc(slices.Clone(body[:i]), func(earlier ir.Literal) bool { return !earlier.Binds() }))
				passedOn = slices.DeleteFunc(passedOn, func(column int) bool {
					arg := l.Args[column]
					return arg.Kind != ir.Const && (arg.Kind != ir.Variable || !slices.Contains(bound, arg.Var))
				})
				rules = append(rules, withHead(guarded.WithBody(body[:i]), asked, pick(l.Args, columns)))
			}
		}
		rules = append(rules, guarded)
	}
	return rules, passedOn
}

func bySource(a, b ir.Literal) int {
	return cmp.Or(cmp.Compare(a.Pos.Line, b.Pos.Line), cmp.Compare(a.Pos.Column, b.Pos.Column))
}

func pick(args []ir.Term, columns []int) (picked []ir.Term) {
	for _, column := range columns {
		picked = append(picked, args[column])
	}
	return picked
}
