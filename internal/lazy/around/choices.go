package around

import (
	"slices"

	"github.com/aspjit/aspjit/internal/base/term"
	"github.com/aspjit/aspjit/internal/lang/ast"
	"github.com/aspjit/aspjit/internal/lang/ir"
)

// withChoicesOnly rewrites the rules of a component so that they guess by choice rules. Some answer sets may be lost.
func withChoicesOnly(terms *term.Table, rules []*ir.Rule) (rewritten []*ir.Rule) {
	opened := map[ir.Pred]bool{}
	for _, rule := range rules {
		truth := ""
		if rule.Kind == ir.External && rule.Truth.Kind == ir.Const {
			truth = terms.Format(rule.Truth.Value)
		}
		switch denial := evenLoop(rule, rules); {
		case rule.Kind == ir.Disjunction:
			rewritten = append(rewritten, exactlyOne(rule)...)
		case rule.Kind == ir.Normal && slices.ContainsFunc(rule.Body, func(l ir.Literal) bool { return negates(l, rule.Head[0].Atom) }):
			rewritten = append(rewritten, restated(rule, ir.Constraint, rule.Body)) // which is all that "a :- b, not a" can do
		case denial >= 0 && !opened[rule.Body[denial].Pred]:
			opened[rule.Head[0].Pred] = true
			rewritten = append(rewritten, openLoop(rule, denial)...)
		case rule.Kind == ir.Normal || rule.Kind == ir.Choice:
			rewritten = append(rewritten, rule)
		case truth == "true":
			rewritten = append(rewritten, restated(rule, ir.Normal, rule.Body))
		case truth == "free":
			rewritten = append(rewritten, restated(rule, ir.Choice, rule.Body))
		}
	}
	return rewritten
}

func negates(l ir.Literal, atom ir.Atom) bool {
	negated := l.Kind == ir.AtomLiteral && l.Sign == ast.Not && !l.Lenient
	return negated && l.Pred == atom.Pred && slices.EqualFunc(l.Args, atom.Args, ir.Term.Same)
}

// restated returns a rule of another kind and with another body.
func restated(rule *ir.Rule, kind ir.RuleKind, body []ir.Literal) *ir.Rule {
	other := rule.WithBody(body)
	if other.Kind, other.Truth = kind, (ir.Term{}); kind == ir.Constraint {
		other.Head = nil
	}
	return other
}

// exactlyOne turns a disjunction into a choice of one atom. That atom is then needed, so the answer is minimal.
//
//	a(X); b(X) :- c(X).   =>   { a(X) } :- c(X).   { b(X) } :- c(X).   :- c(X), #count { 0,X : a(X); 1,X : b(X) } != 1.
func exactlyOne(rule *ir.Rule) (rules []*ir.Rule) {
	count := &ir.Aggregate{Function: ir.Count, Guards: []ir.Guard{{Relation: term.NotEqual, Term: ir.ConstTerm(1)}}}
	bound := restated(rule, ir.Constraint, rule.Body)
	for _, h := range rule.Head {
		choice := restated(rule, ir.Choice, slices.Concat(rule.Body, h.Condition))
		choice.Head = []ir.HeadAtom{{Atom: h.Atom}}
		rules = append(rules, choice)

		element := bound.WithBody(h.Condition)
		atom := ir.Holds(h.Pred, element.Equate(h.Args))
		tuple := append([]ir.Term{ir.ConstTerm(term.Value(h.Pred))}, atom.Args...)
		count.Elements, bound.Vars = append(count.Elements, ir.Element{Tuple: tuple, Condition: append(element.Body, atom)}), element.Vars
	}
	inHead := rule.HeadVars()
	count.Globals = slices.DeleteFunc(ir.BodyVars(rule.Body), func(v ir.Var) bool { return !slices.Contains(inHead, v) })
	bound.Body = append(bound.Body, ir.Literal{Kind: ir.AggregateLiteral, Aggregate: count})
	return append(rules, bound)
}

// evenLoop returns the place of a negated atom in a rule for which another rule negates the head in turn, or -1.
// Frame axioms for a fluent and its opposite look the same, but they read their own predicate, and guess nothing.
func evenLoop(rule *ir.Rule, rules []*ir.Rule) int {
	if rule.Kind != ir.Normal {
		return -1
	}
	head := rule.Head[0].Pred
	if slices.ContainsFunc(rule.Body, func(l ir.Literal) bool { return l.Binds() && l.Pred == head }) {
		return -1
	}
	denies := func(l ir.Literal) bool { return l.Kind == ir.AtomLiteral && l.Sign == ast.Not && l.Pred == head }
	return slices.IndexFunc(rule.Body, func(l ir.Literal) bool {
		return l.Kind == ir.AtomLiteral && l.Sign == ast.Not && l.Pred != head && slices.ContainsFunc(rules, func(other *ir.Rule) bool {
			return other.Kind == ir.Normal && other.Head[0].Pred == l.Pred && slices.ContainsFunc(other.Body, denies)
		})
	})
}

// openLoop makes a choice of one side of an even loop. The other side follows from it.
//
//	a(X) :- c(X), not b(X).   =>   { a(X) } :- c(X).   :- c(X), not b(X), not a(X).   :- c(X), not not a(X), b(X).
func openLoop(rule *ir.Rule, denial int) []*ir.Rule {
	denied, rest := rule.Body[denial], slices.Delete(slices.Clone(rule.Body), denial, denial+1)
	head := ir.Literal{Sign: ast.Not, Atom: rule.Head[0].Atom}
	return []*ir.Rule{
		restated(rule, ir.Choice, rest),
		restated(rule, ir.Constraint, append(slices.Clip(rule.Body), head)),
		restated(rule, ir.Constraint, append(slices.Clip(rest), head.Negate(), denied.Negate())),
	}
}
