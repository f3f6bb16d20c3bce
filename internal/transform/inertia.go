package transform

import (
	"slices"

	"github.com/aspjit/aspjit/internal/base/term"
	"github.com/aspjit/aspjit/internal/lang/ast"
	"github.com/aspjit/aspjit/internal/lang/ir"
	"github.com/aspjit/aspjit/internal/lang/unfold"
	"github.com/aspjit/aspjit/scc"
)

// A negated atom whose rules repeat what its reader knows makes a cycle through negation that is none:
//
//	fuel(F,T) :- fuel(F,T-1), not gone(F,T).     gone(F,T) :- fuel(F,T-1), drive(T).
//
// becomes fuel(F,T) :- fuel(F,T-1), not h(T). with h(T) :- drive(T). In an answer, gone(F,T) is true just if the body of one of
// its rules is, and where the rest of the reader holds, that is just if h(T) is. The recursion is then stratified, and F is only copied.

func (w *Workbench) unfoldNegations([]*ir.Rule) Replacements {
	replaced := Replacements{}
	for _, c := range w.graph.Components {
		if c.Guess == nil || !c.Recursive || len(c.Rules) > mostDemandRules || hinted(c) || slices.ContainsFunc(c.Preds, w.pinned) {
			continue
		}
		for _, rule := range c.Rules {
			for at, l := range rule.Body {
				if l.Kind == ir.AtomLiteral && l.Sign == ast.Not && !l.Lenient && w.graph.Of(l.Pred) == c && replaced[rule] == nil {
					if parts := w.withoutCycle(c, rule, at); parts != nil {
						replaced[rule] = parts
					}
				}
			}
		}
	}
	return replaced
}

// withoutCycle returns a rule that denies a helper for each rule of the negated atom at some place, and the helpers, or nil.
func (w *Workbench) withoutCycle(c *scc.Component, rule *ir.Rule, at int) []*ir.Rule {
	atom, context := rule.Body[at].Atom, exceptAt(rule.Body, at)
	draft, helpers := rule.WithBody(context), []*ir.Rule(nil)
	for _, source := range c.Rules {
		if !slices.ContainsFunc(source.Head, func(h ir.HeadAtom) bool { return h.Pred == atom.Pred }) {
			continue
		}
		if source.Kind != ir.Normal || ir.HasAggregate(source.Body) || w.db.Tables[atom.Pred].Given > 0 || w.nearOverflow(source) {
			return nil
		}
		inner, definition := withoutCommonSteps(atom, source)
		body, possible := unfold.Body(w.machine.Terms, draft, inner, definition)
		if !possible {
			continue
		}
		rest, ok := w.beyond(c, body, context)
		if !ok {
			return nil
		}
		shared := intersect(ir.BodyVars(rest), ir.BodyVars(context))
		helper := w.db.AddHelper(len(shared))
		helpers = append(helpers, draft.Define(helper, shared, rest))
		draft.Body = append(draft.Body, ir.Holds(helper, shared).Negate())
	}
	// Where the atom is undefined, the rule has no instance.
	draft.Equate(slices.DeleteFunc(slices.Clone(atom.Args), func(t ir.Term) bool { return unfold.Pattern(t) }))
	return append(helpers, draft)
}

// withoutCommonSteps takes the same number off the arguments of an atom and of a head, as off T+1 and U+1, so that they can be matched.
func withoutCommonSteps(atom ir.Atom, definition *ir.Rule) (ir.Atom, *ir.Rule) {
	own, theirs := slices.Clone(atom.Args), slices.Clone(definition.Head[0].Args)
	for i, a := range own {
		b := theirs[i]
		if a.Kind == ir.Binary && b.Kind == ir.Binary && a.Op == b.Op && (a.Op == term.Add || a.Op == term.Subtract) &&
			a.Args[1].Kind == ir.Const && a.Args[1].Same(b.Args[1]) {
			own[i], theirs[i] = a.Args[0], b.Args[0]
		}
	}
	return ir.Atom{Pred: atom.Pred, Args: own}, derivation(definition, atom.Pred, theirs, definition.Body)
}

// beyond returns what a body asks for beyond its atoms of a component. It reports whether a context has all those, and the rest is safe.
func (w *Workbench) beyond(c *scc.Component, body, context []ir.Literal) (rest []ir.Literal, ok bool) {
	globals, s := ir.BodyVars(context), unfold.NewSubstitution(w.machine.Terms)
	for _, v := range globals {
		s.Bind(v, ir.VarTerm(v))
	}
	inside := func(l ir.Literal) bool { return l.Kind == ir.AtomLiteral && w.graph.Of(l.Pred) == c }
	locals := without(ir.BodyVars(slices.DeleteFunc(slices.Clone(body), func(l ir.Literal) bool { return !inside(l) })), globals)
	var repeated []ir.Literal
	for _, l := range body {
		if inside(l) || len(intersect(l.AppendVars(nil), locals)) > 0 {
			repeated = append(repeated, l)
		} else {
			rest = append(rest, l)
		}
	}
	_, ok = s.Into(repeated, context)
	apart := subset(intersect(ir.BodyVars(repeated), ir.BodyVars(rest)), globals)
	return rest, ok && apart && len(rest) > 0 && subset(ir.BodyVars(rest), safeVars(rest))
}
