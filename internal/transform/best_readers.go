package transform

import (
	"cmp"
	"slices"

	"github.com/aspjit/aspjit/closures"
	"github.com/aspjit/aspjit/internal/base/term"
	"github.com/aspjit/aspjit/internal/lang/ast"
	"github.com/aspjit/aspjit/internal/lang/ir"
	"github.com/aspjit/aspjit/scc"
)

// contentWithBest reports whether a rule does the same as long as the best value of each key is there.
func (o ordering) contentWithBest(rule *ir.Rule) bool {
	reads := func(l ir.Literal) bool { return l.Reads(func(pred ir.Pred) bool { return pred == o.pred }) }
	for i, l := range rule.Body {
		switch {
		case !reads(l):
		case l.Kind == ir.AggregateLiteral:
			if !o.aggregatesBest(l.Aggregate.Classical()) {
				return false
			}
		case !l.Binds():
			return false
		case !o.passesOn(rule, i) && !o.picksBest(rule, l.Atom) && !o.onlyRulesOut(rule):
			return false
		}
	}
	return !slices.ContainsFunc(rule.Head, func(h ir.HeadAtom) bool { return slices.ContainsFunc(h.Condition, reads) })
}

// passesOn reports whether the value of an atom stays out of the head, or goes to a hidden predicate of which only the best is read.
func (o ordering) passesOn(rule *ir.Rule, atom int) bool {
	s, ok := o.follow(rule.Body, atom, nil)
	if !ok || !s.movesAny(rule.HeadVars()) {
		return ok
	}
	c := o.componentOf(rule)
	if c == nil || c.Recursive || !o.hidden(c) || slices.ContainsFunc(o.below(c), func(c *scc.Component) bool { return c.Guess != nil }) {
		return false
	}
	head := rule.Head[0]
	moving := columnsWhere(head.Args, func(_ int, arg ir.Term) bool { return s.moves(arg) })
	slope, linear := s.of(head.Args[moving[0]])
	o.noteArithmetic(s, head.Args)
	if len(moving) != 1 || !linear || slope == 0 {
		return false
	}
	return ordering{o.Workbench, head.Pred, moving[0], cmp.Compare(slope, 0), o.integers}.readersAgree(c)
}

func (o ordering) aggregatesBest(a *ir.Aggregate) bool {
	for _, e := range a.Elements {
		for i, l := range e.Condition {
			if l.Kind != ir.AtomLiteral || l.Pred != o.pred {
				continue
			}
			s, ok := o.follow(e.Condition, i, a.Globals)
			o.noteArithmetic(s, e.Tuple)
			if !ok || !l.Binds() || s.moves(e.Tuple...) && !onlyBestCounts(a, e.Tuple, s) {
				return false
			}
		}
	}
	return true
}

// onlyBestCounts reports whether an aggregate is blind to the tuples that worse values add.
func onlyBestCounts(a *ir.Aggregate, tuple []ir.Term, s slopes) bool {
	if a.Function == ir.Min || a.Function == ir.Max {
		slope, linear := s.of(tuple[0])
		return linear && slope*closures.Direction(a.Function) >= 0 && !computes(tuple[1:])
	}
	_, alike := holdsForSome(a)
	return alike && !computes(tuple)
}

// holdsForSome reports whether a count passes its guards with one tuple, and whether that is so with any more.
func holdsForSome(a *ir.Aggregate) (holds, alike bool) {
	holds, alike = true, a.Function == ir.Count
	for _, g := range a.Guards {
		// A bound of 0 has all positive counts on one side, and so has 1 for < and >=.
		belowOne := g.Term.Value == 1 && (g.Relation == term.Less || g.Relation == term.GreaterEqual)
		alike = alike && g.Term.Kind == ir.Const && (g.Term.Value == 0 || belowOne)
		holds = holds && g.Relation.Holds(cmp.Compare(1, g.Term.Value))
	}
	return holds, alike
}

// picksBest reports whether a body fails unless an atom has the best value of its key.
func (o ordering) picksBest(rule *ir.Rule, atom ir.Atom) bool {
	return slices.ContainsFunc(rule.Body, func(l ir.Literal) bool {
		if l.Kind != ir.AggregateLiteral {
			return o.deniesBetter(l, atom)
		}
		a := l.Aggregate.Classical()
		if len(a.Elements) != 1 {
			return false
		}
		e := a.Elements[0]
		if holds, alike := holdsForSome(a); alike {
			return holds == (l.Sign == ast.Not) && !computes(e.Tuple) && o.findsBetter(e.Condition, atom, a.Globals)
		}
		best := (a.Function == ir.Min || a.Function == ir.Max) && closures.Direction(a.Function) == o.direction
		if !best || l.Sign != ast.Positive || len(e.Condition) != 1 {
			return false
		}
		other, ok := o.rival(e.Condition[0], atom, a.Globals)
		return ok && e.Tuple[0].Same(other) && !computes(e.Tuple) && slices.ContainsFunc(a.Guards, func(g ir.Guard) bool {
			return g.Relation&o.better() == 0 && g.Term.Same(atom.Args[o.column])
		})
	})
}

func (o ordering) better() term.Relation {
	if o.direction < 0 {
		return term.Less
	}
	return term.Greater
}

// rival returns the value of a literal that ranges over all atoms with the key of the given one.
func (o ordering) rival(l ir.Literal, atom ir.Atom, bound []ir.Var) (ir.Term, bool) {
	if !o.isAtom(l) {
		return ir.Term{}, false
	}
	value, args := l.Args[o.column], slices.Clone(l.Args)
	args[o.column] = atom.Args[o.column]
	free := value.Kind == ir.Variable && !slices.Contains(ir.AppendVars(slices.Clip(bound), atom.Args...), value.Var)
	return value, free && slices.EqualFunc(args, atom.Args, ir.Term.Same)
}

// findsBetter reports whether two literals say just that the key of an atom has a better value.
func (o ordering) findsBetter(literals []ir.Literal, atom ir.Atom, bound []ir.Var) bool {
	at := slices.IndexFunc(literals, o.isAtom)
	if len(literals) != 2 || at < 0 {
		return false
	}
	other, ok := o.rival(literals[at], atom, bound)
	test, value := literals[1-at], atom.Args[o.column]
	return ok && test.Kind == ir.Comparison && (test.Relation == o.better() && test.Args[0].Same(other) && test.Args[1].Same(value) ||
		test.Relation.Flip() == o.better() && test.Args[1].Same(other) && test.Args[0].Same(value))
}

// beaten returns the atom for which a rule such as "worse(X,D) :- len(X,D), len(X,E), E < D." finds a better one.
func (o ordering) beaten(rule *ir.Rule) (ir.Atom, bool) {
	for i, l := range rule.Body {
		vars := distinctVars(l.Atom)
		if o.isAtom(l) && vars != nil && rule.Kind == ir.Normal && o.findsBetter(exceptAt(rule.Body, i), l.Atom, nil) {
			head := distinctVars(rule.Head[0].Atom)
			return l.Atom, head != nil && len(head) == len(vars) && subset(head, vars)
		}
	}
	return ir.Atom{}, false
}

// deniesBetter reports whether a literal is the negation of the head of such a rule, for the given atom.
func (o ordering) deniesBetter(l ir.Literal, atom ir.Atom) bool {
	c := o.graph.Of(l.Pred)
	if l.Kind != ir.AtomLiteral || l.Sign != ast.Not || c == nil || len(c.Rules) != 1 {
		return false
	}
	beaten, ok := o.beaten(c.Rules[0])
	return ok && slices.EqualFunc(l.Args, c.Rules[0].Head[0].Args, func(arg, v ir.Term) bool {
		return arg.Same(atom.Args[slices.IndexFunc(beaten.Args, func(t ir.Term) bool { return t.Var == v.Var })])
	})
}

// onlyRulesOut reports whether a rule finds beaten atoms, and is read only to rule out an atom beside it.
func (o ordering) onlyRulesOut(rule *ir.Rule) bool {
	if _, ok := o.beaten(rule); !ok || !o.hidden(o.componentOf(rule)) {
		return false
	}
	pred := rule.Head[0].Pred
	return !slices.ContainsFunc(o.Uses(pred).Readers, func(reader *ir.Rule) bool {
		others := slices.DeleteFunc(slices.Clone(reader.Body), func(l ir.Literal) bool {
			return slices.ContainsFunc(reader.Body, func(atom ir.Literal) bool { return o.isAtom(atom) && o.deniesBetter(l, atom.Atom) })
		})
		return reader.WithBody(others).Reads(func(p ir.Pred) bool { return p == pred })
	})
}
