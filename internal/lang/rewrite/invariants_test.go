package rewrite

import (
	"maps"
	"slices"
	"testing"

	"github.com/aspjit/aspjit/internal/base/term"
	"github.com/aspjit/aspjit/internal/lang/ast"
	"github.com/aspjit/aspjit/internal/lang/ir"
)

// checkInvariants asserts what the comments in package ir promise.
func checkInvariants(t testing.TB, p *ir.Program) {
	t.Helper()
	for _, pred := range p.Preds {
		if pred.Shown && pred.Role != ir.User && pred.Role != ir.ShowTerms || !pred.Shown && pred.Role == ir.ShowTerms {
			t.Errorf("%s: Shown is %v", pred.Signature, pred.Shown)
		}
		if rows := pred.Facts; rows != nil && (rows.Count == 0 || len(rows.Values) != rows.Count*pred.Arity || slices.Contains(rows.Values, term.None)) {
			t.Errorf("%s: malformed facts", pred.Signature)
		}
	}
	for i, rule := range p.Rules {
		if i > 0 && rule.Origin.Index < p.Rules[i-1].Origin.Index {
			t.Errorf("%s is out of order", p.FormatRule(rule))
		}
		c := checker{t: t, program: p, rule: rule, owned: varSet{}}
		c.check()
	}
}

type varSet map[ir.Var]bool

func (s varSet) add(terms ...ir.Term) { eachVar(func(v ir.Var) { s[v] = true }, terms...) }

func (s varSet) covers(terms ...ir.Term) bool {
	return !contains(func(t ir.Term) bool { return t.Kind == ir.Variable && !s[t.Var] }, terms...)
}

type checker struct {
	t       testing.TB
	program *ir.Program
	rule    *ir.Rule
	owned   varSet // by some scope
}

func (c *checker) require(holds bool, what string) {
	if !holds {
		c.t.Errorf("%s: expected %s", c.program.FormatRule(c.rule), what)
	}
}

func (c *checker) check() {
	rule := c.rule
	switch conditional := slices.ContainsFunc(rule.Head, func(h ir.HeadAtom) bool { return len(h.Condition) > 0 }); rule.Kind {
	case ir.Constraint:
		c.require(len(rule.Head) == 0, "no head")
	case ir.Disjunction:
		c.require(len(rule.Head) > 1 || conditional, "a proper disjunction")
	default:
		c.require(len(rule.Head) == 1 && !conditional, "one plain head atom")
	}
	globals := c.order(rule.Body, varSet{})
	maps.Copy(c.owned, globals)
	c.require(globals.covers(rule.Truth), "a bound truth value")
	for _, h := range rule.Head {
		c.atom(h.Atom)
		c.element(ir.Element{Tuple: h.Args, Condition: h.Condition}, globals)
	}
	for _, l := range rule.Body {
		if l.Kind == ir.AggregateLiteral {
			c.aggregate(l, globals)
		}
	}
	c.require(len(c.owned) == len(rule.Vars), "every variable to be used")
}

func (c *checker) aggregate(l ir.Literal, globals varSet) {
	a := l.Aggregate
	if a.Function == ir.All {
		c.require(len(a.Elements) == 1 && len(a.Guards) == 0 && l.Sign == ast.Positive, "a bare conditional literal")
	} else {
		c.require(len(a.Guards) == 1 || len(a.Guards) == 2, "guards")
	}
	used := varSet{}
	for _, e := range a.Elements {
		c.require(e.Then != nil == (a.Function == ir.All), "Then exactly under All")
		c.require(len(e.Tuple) > 0 || a.Function == ir.Count || a.Function == ir.All, "a weight")
		if e.Then != nil {
			c.require(e.Then.Kind == ir.AtomLiteral || e.Then.Kind == ir.Comparison, "a simple Then")
			e.Tuple = e.Then.Args
		}
		c.element(e, globals)
		used.add(e.Tuple...)
		for _, l := range e.Condition {
			used.add(l.Args...)
		}
	}
	maps.DeleteFunc(used, func(v ir.Var, _ bool) bool { return !globals[v] })
	c.require(slices.Equal(a.Globals, slices.Sorted(maps.Keys(used))), "exact Globals")
}

func (c *checker) element(e ir.Element, globals varSet) {
	c.require(!slices.ContainsFunc(e.Condition, func(l ir.Literal) bool { return l.Kind == ir.AggregateLiteral }), "no nested aggregate")
	bound := c.order(e.Condition, maps.Clone(globals))
	c.terms(e.Tuple)
	c.require(bound.covers(e.Tuple...), "a bound tuple")
	for v := range bound {
		c.require(globals[v] || !c.owned[v], "local variables of its own")
		c.owned[v] = true
	}
}

func (c *checker) atom(a ir.Atom) {
	c.require(len(a.Args) == c.program.Preds[a.Pred].Arity, "the predicate's arity")
}

func (c *checker) terms(terms []ir.Term) {
	c.require(!contains(func(t ir.Term) bool {
		_, ground := valuesOf(t.Args)
		return t.Kind == ir.Function && ground || t.Kind == ir.Const && t.Value == term.None
	}, terms...), "folded constants")
}

// order places literals as a planner would, and returns what is bound afterwards.
func (c *checker) order(literals []ir.Literal, bound varSet) varSet {
	for waiting := slices.Clone(literals); len(waiting) > 0; {
		before := len(waiting)
		if waiting = slices.DeleteFunc(waiting, func(l ir.Literal) bool { return c.place(l, bound) }); len(waiting) == before {
			c.require(false, "an order for "+c.program.FormatLiteral(c.rule, waiting[0]))
			break
		}
	}
	return bound
}

func (c *checker) place(l ir.Literal, bound varSet) bool {
	c.terms(l.Args)
	match := func(pattern ir.Term, ready bool) bool {
		if ready = ready && matchable(pattern, bound); ready {
			bound.add(pattern)
		}
		return ready
	}
	switch l.Kind {
	case ir.AtomLiteral:
		if c.atom(l.Atom); l.Sign == ast.Positive {
			c.require(!contains(isOperation, l.Args...), "patterns in positive atoms")
			bound.add(l.Args...)
		}
	case ir.Range:
		c.require(l.Args[0].Kind == ir.Variable && l.Sign == ast.Positive, "a range of a variable")
		return match(l.Args[0], bound.covers(l.Args[1:]...))
	case ir.Comparison:
		c.require(l.Sign == ast.Positive, "an unsigned comparison")
		if l.Relation == term.Equal {
			return match(l.Args[0], bound.covers(l.Args[1])) || match(l.Args[1], bound.covers(l.Args[0]))
		}
	case ir.AggregateLiteral:
		guards := l.Aggregate.Guards
		ready := !slices.ContainsFunc(l.Aggregate.Globals, func(v ir.Var) bool { return !bound[v] })
		if len(guards) == 1 && guards[0].Relation == term.Equal && l.Sign == ast.Positive {
			return match(guards[0].Term, ready)
		}
		return ready && !slices.ContainsFunc(guards, func(g ir.Guard) bool { return !bound.covers(g.Term) })
	}
	return bound.covers(l.Args...)
}

func matchable(t ir.Term, bound varSet) bool {
	switch {
	case t.Kind == ir.Variable || bound.covers(t):
		return true
	case t.Kind == ir.Function || t.Kind == ir.Unary && t.Op == term.Minus:
		return !slices.ContainsFunc(t.Args, func(t ir.Term) bool { return !matchable(t, bound) })
	case t.Op != term.Add && t.Op != term.Subtract && t.Op != term.Multiply:
		return false
	}
	known, other := t.Args[0], t.Args[1]
	if other.Kind == ir.Const {
		known, other = other, known
	}
	return known.Kind == ir.Const && (t.Op != term.Multiply || known.Value != 0) && matchable(other, bound)
}
