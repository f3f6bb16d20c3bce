package transform

import (
	"slices"

	"github.com/aspjit/aspjit/internal/lang/ast"
	"github.com/aspjit/aspjit/internal/lang/ir"
	"github.com/aspjit/aspjit/internal/lang/unfold"
)

// A predicate that only gives a name to the guessed part of one constraint is put back into it:
//
//	both(J,T,U) :- start(J,T), start(J,U).     :- both(J,T,U), T != U.     becomes     :- start(J,T), start(J,U), T != U.
//
// An atom that is not recursive holds just if the body of its rule does. The head has all variables, so
// the constraint gets no more instances than it had. The rule stays, and runs only if it is shown.

func (w *Workbench) unfoldHelpers(rules []*ir.Rule) Replacements {
	replaced, searched := Replacements{}, w.searched()
	for _, rule := range rules {
		if rule.Kind != ir.Constraint || rule.Origin.Hint != ast.NoHint {
			continue
		}
		at := slices.IndexFunc(rule.Body, w.varies)
		if at < 0 || !rule.Body[at].Binds() || slices.ContainsFunc(rule.Body[at+1:], w.varies) {
			continue
		}
		if helper := w.namingRule(rule.Body[at].Pred); helper != nil && w.onlyReader(rule, helper.Head[0].Pred, searched) {
			unfolded := unfold.Rule(w.machine.Terms, rule, at, helper)
			if unfolded != nil && len(unfolded.Body) <= w.spelling.UnfoldedLength {
				replaced[rule] = []*ir.Rule{unfolded}
			}
		}
	}
	return replaced
}

// namingRule returns the one rule of a predicate, if that copies all its variables into its head. Those that occur once do not count.
func (w *Workbench) namingRule(pred ir.Pred) *ir.Rule {
	c := w.graph.Of(pred)
	if c == nil || len(c.Rules) > 1 || !w.unfoldable(c) {
		return nil
	}
	rule := c.Rules[0]
	lone := rule.LoneVars()
	kept := slices.DeleteFunc(ir.BodyVars(rule.Body), func(v ir.Var) bool { return lone[v] })
	if !unfold.Pattern(rule.Head[0].Args...) || !subset(kept, rule.HeadVars()) || ir.HasAggregate(rule.Body) || w.nearOverflow(rule) {
		return nil
	}
	return rule
}

// onlyReader reports whether the search needs a predicate for one rule alone.
func (w *Workbench) onlyReader(rule *ir.Rule, pred ir.Pred, searched []bool) bool {
	return !slices.ContainsFunc(w.Uses(pred).Readers, func(other *ir.Rule) bool {
		c := w.componentOf(other)
		return other != rule && (c == nil || searched[c.Index])
	})
}
