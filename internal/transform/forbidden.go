package transform

import (
	"slices"

	"github.com/aspjit/aspjit/internal/lang/ast"
	"github.com/aspjit/aspjit/internal/lang/ir"
	"github.com/aspjit/aspjit/scc"
)

// forbidden turns the rules of a predicate that no answer may have into constraints:
//
//	clash(X,Y) :- p(X,A), p(Y,A), X != Y.     :- clash(X,Y).
//
// A constraint can be recognised, decomposed and propagated, which a rule behind a predicate cannot.
// The forbidding constraint stays, for facts and for the other kinds of rule.
func forbidden(graph *scc.Graph) replacements {
	replaced, seen := replacements{}, map[ir.Pred]bool{}
	var queue []ir.Pred
	notice := func(constraint *ir.Rule) {
		if len(constraint.Body) != 1 || constraint.Origin.Hint == ast.HintGround {
			return
		}
		if l := &constraint.Body[0]; l.Binds() && distinctVars(l.Atom) != nil && !seen[l.Pred] {
			seen[l.Pred], queue = true, append(queue, l.Pred)
		}
	}
	definitions := map[ir.Pred][]*ir.Rule{}
	for _, rule := range graph.Program.Rules {
		if rule.Kind == ir.Constraint {
			notice(rule)
		}
	}
	if queue == nil {
		return nil
	}
	for _, rule := range graph.Program.Rules {
		if rule.Kind == ir.Normal {
			definitions[rule.Head[0].Pred] = append(definitions[rule.Head[0].Pred], rule)
		}
	}
	// #external and #project fire wherever their conditions can hold, whether or not they do.
	feedsDirective := graph.Below(func(c *scc.Component) bool {
		return slices.ContainsFunc(c.Rules, func(r *ir.Rule) bool { return r.Kind == ir.External || r.Kind == ir.Project })
	})
	for i := 0; i < len(queue); i++ {
		// An external atom stays free only while no rule defines it.
		if c := graph.Of(queue[i]); c == nil || c.Guess != nil || feedsDirective[c.Index] {
			continue
		}
		for _, rule := range definitions[queue[i]] {
			constraint := asConstraint(rule)
			replaced[rule] = []*ir.Rule{constraint}
			notice(constraint)
		}
	}
	return replaced
}

func asConstraint(rule *ir.Rule) *ir.Rule {
	constraint := rule.WithBody(rule.Body)
	constraint.Kind, constraint.Head = ir.Constraint, nil
	if args := rule.Head[0].Args; !ir.Plain(args) {
		constraint.Equate(args) // where the head is undefined, the rule derives nothing
	}
	return constraint
}
