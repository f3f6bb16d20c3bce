package transform

import (
	"github.com/aspjit/aspjit/internal/lang/ast"
	"github.com/aspjit/aspjit/internal/lang/ir"
)

// forbidden turns the rules of a predicate that no answer may have into constraints:
//
//	clash(X,Y) :- p(X,A), p(Y,A), X != Y.     :- clash(X,Y).
//
// A constraint can be recognised, decomposed and propagated, which a rule behind a predicate cannot.
// No answer has an atom of the predicate, so its other readers see no difference. The forbidding constraint stays, for facts.
func (w *Workbench) forbidden(rules []*ir.Rule) Replacements {
	replaced, seen := Replacements{}, map[ir.Pred]bool{}
	var queue []ir.Pred
	notice := func(constraint *ir.Rule) {
		if len(constraint.Body) != 1 || constraint.Origin.Hint == ast.HintGround {
			return
		}
		if l := &constraint.Body[0]; l.Binds() && distinctVars(l.Atom) != nil && !seen[l.Pred] {
			seen[l.Pred], queue = true, append(queue, l.Pred)
		}
	}
	for _, rule := range rules {
		if rule.Kind == ir.Constraint {
			notice(rule)
		}
	}
	for i := 0; i < len(queue); i++ {
		// A choice, a disjunction or an external could still make an atom true.
		if c := w.graph.Of(queue[i]); c == nil || c.Guess != nil || w.Uses(queue[i]).Potential {
			continue
		}
		for _, rule := range w.graph.Definition(queue[i]) {
			replaced[rule] = []*ir.Rule{asConstraint(rule)}
			notice(replaced[rule][0])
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
