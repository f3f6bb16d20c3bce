package transform

import (
	"slices"

	"github.com/aspjit/aspjit/internal/base/term"
	"github.com/aspjit/aspjit/internal/lang/ast"
	"github.com/aspjit/aspjit/internal/lang/ir"
	"github.com/aspjit/aspjit/internal/lang/unfold"
	"github.com/aspjit/aspjit/scc"
)

// A recursion that computes its terms goes on from states that no answer has, unless its rules know the constraints:
//
//	at(X+D,T+1) :- at(X,T), move(D,T).     :- at(X,T), not cell(X).
//
// becomes at(X+D,T+1) :- at(X,T), move(D,T), cell(X). The constraint stays. An instance that a guard leaves out has
// a body that violates it, and so is false in every answer of either program.

func (w *Workbench) guardRecursions([]*ir.Rule) Replacements {
	replaced := Replacements{}
	for _, c := range w.graph.Components {
		if !c.Recursive || w.closed(c.Preds[0]) || len(c.Rules) > mostDemandRules || hinted(c) ||
			!slices.ContainsFunc(c.Rules, computesHead) || slices.ContainsFunc(c.Rules, w.unguardable) {
			continue
		}
		constraints := slices.DeleteFunc(w.readers(c), func(r *ir.Rule) bool { return r.Kind != ir.Constraint || w.unguardable(r) })
		for _, rule := range c.Rules {
			guarded := rule.WithBody(rule.Body)
			for _, constraint := range constraints[:min(len(constraints), mostDemandRules)] {
				w.machine.Guard.Poll()
				w.addGuard(c, guarded, rule.Body, constraint)
			}
			if len(guarded.Body) > len(rule.Body) {
				replaced[rule] = []*ir.Rule{guarded}
			}
		}
	}
	return replaced
}

// computesHead reports whether a rule can put a term into its head that is in no atom of its body.
func computesHead(rule *ir.Rule) bool {
	copied := ir.BodyVars(slices.DeleteFunc(slices.Clone(rule.Body), func(l ir.Literal) bool { return !l.Binds() }))
	computed := func(h ir.HeadAtom) bool { return !ir.Plain(h.Args) || !subset(ir.AppendVars(nil, h.Args...), copied) }
	return slices.ContainsFunc(rule.Head, computed)
}

func (w *Workbench) unguardable(rule *ir.Rule) bool {
	return slices.Contains(rule.Passes(), Valued) || w.nearOverflow(rule) ||
		slices.ContainsFunc(rule.Head, func(h ir.HeadAtom) bool { return w.pinned(h.Pred) })
}

// addGuard adds to a draft that a constraint is not violated, if a body has all of its literals that do not follow from the facts.
func (w *Workbench) addGuard(c *scc.Component, draft *ir.Rule, body []ir.Literal, constraint *ir.Rule) {
	var open, closed []ir.Literal
	for _, l := range constraint.Body {
		if w.varies(l) {
			open = append(open, l)
		} else {
			closed = append(closed, l)
		}
	}
	s, found := unfold.NewSubstitution(w.machine.Terms).Into(open, body)
	recursive := func(l ir.Literal) bool { return l.Binds() && w.graph.Of(l.Pred) == c }
	if !found || ir.HasAggregate(closed) || !slices.ContainsFunc(open, recursive) {
		return
	}
	closed = slices.DeleteFunc(closed, func(l ir.Literal) bool {
		extended, holds := s.Into([]ir.Literal{l}, body)
		if holds = holds && (l.Binds() || s.Binds(l.AppendVars(nil)...)); holds {
			s = extended
		}
		return holds
	})
	globals := ir.BodyVars(draft.Body)
	for _, v := range ir.BodyVars(closed) {
		if !s.Binds(v) {
			s.Bind(v, ir.VarTerm(draft.NewVar()))
		}
	}
	closed = s.Literals(closed)
	if len(closed) > 0 && !slices.ContainsFunc(closed, misshapen) {
		draft.Body = append(draft.Body, noneOf(closed, globals))
	}
}

// misshapen reports whether a substitution has put a term where package ir allows none of its kind.
func misshapen(l ir.Literal) bool {
	return l.Kind == ir.Range && l.Args[0].Kind != ir.Variable || l.Binds() && !unfold.Pattern(l.Args...)
}

// noneOf returns a literal that holds where closed literals have no instance for the values of some variables.
func noneOf(literals []ir.Literal, globals []ir.Var) ir.Literal {
	if l := literals[0]; len(literals) == 1 && l.Kind != ir.Range && !l.Lenient && subset(l.AppendVars(nil), globals) {
		opposite := l.Negate()
		if opposite.Text = ""; unfold.Pattern(l.Args...) {
			opposite.Lenient = false
			if opposite.Sign == ast.NotNot {
				opposite.Sign = ast.Positive
			}
		}
		return opposite
	}
	return ir.Literal{Kind: ir.AggregateLiteral, Pos: literals[0].Pos, Aggregate: &ir.Aggregate{
		Function: ir.Count, Guards: []ir.Guard{{Relation: term.LessEqual, Term: ir.ConstTerm(0)}},
		Elements: []ir.Element{{Condition: literals}}, Globals: intersect(ir.BodyVars(literals), globals),
	}}
}
