package scc

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"github.com/aspjit/aspjit/internal/base/source"
	"github.com/aspjit/aspjit/internal/lang/ast"
	"github.com/aspjit/aspjit/internal/lang/ir"
)

// A sub-program is compilable if it is stratified and the rest of the program uses no
// predicate that it defines. Then each answer set of the rest extends to it in at most one way.

// An Obstacle is why a component belongs to no compilable sub-program.
type Obstacle struct {
	// Cause is the component that has to be grounded: the one in question, or one that depends on it.
	Cause *Component
	// Why completes "the rule ...". It is empty if Cause is not stratified.
	Why string
}

// Obstacles returns each component's obstacle, or nil if it can be lazy together with all that
// depends on it. pinned gives a reason if the caller needs a component grounded, or else "".
func (g *Graph) Obstacles(pinned func(*Component) string) []*Obstacle {
	obstacles := make([]*Obstacle, len(g.Components))
	for _, c := range slices.Backward(g.Components) {
		if c.Guess != nil {
			obstacles[c.Index] = &Obstacle{Cause: c}
		} else if why := cmp.Or(g.directive(c), pinned(c)); why != "" {
			obstacles[c.Index] = &Obstacle{c, why}
		}
		for _, read := range c.Reads {
			if obstacles[read.Index] == nil {
				obstacles[read.Index] = obstacles[c.Index]
			}
		}
	}
	return obstacles
}

func (g *Graph) directive(c *Component) string {
	if len(c.Preds) > 0 {
		switch g.Program.Preds[c.Preds[0]].Role {
		case ir.Costs:
			return "is part of the objective"
		case ir.Numbers:
			return "gives numbers to the engine"
		case ir.Edges:
			return "gives edges that must be acyclic"
		}
	}
	return ""
}

// Explain puts the obstacle of c into words.
func (g *Graph) Explain(c *Component, obstacle *Obstacle) string {
	rule, why := obstacle.Cause.Rules[0], obstacle.Why
	if why == "" {
		rule = obstacle.Cause.Guess
		why = g.WhyGuess(obstacle.Cause)
	}
	if obstacle.Cause == c && (len(c.Rules) == 1 || g.directive(c) != "") {
		return "it " + why
	}
	if obstacle.Cause == c {
		return fmt.Sprintf("the rule at %s, which also defines %s, %s", rule.Origin.Pos, g.names(c.Preds), why)
	}
	return fmt.Sprintf("%s is needed by the rule at %s, which %s", g.names(c.Preds), rule.Origin.Pos, why)
}

// WhyGuess completes "the rule ..." for the Guess of a component.
func (g *Graph) WhyGuess(c *Component) string {
	switch c.Guess.Kind {
	case ir.Choice:
		return "is a choice of " + g.names(c.Preds)
	case ir.Disjunction:
		return "is a disjunction over " + g.names(c.Preds)
	case ir.External:
		return "declares " + g.names(c.Preds) + " external"
	case ir.Project:
		return "selects atoms to project on"
	case ir.Heuristic:
		return "steers the search"
	}
	for _, l := range c.Guess.Body {
		if l.Kind == ir.AtomLiteral && l.Sign != ast.Positive && g.Of(l.Pred) == c {
			return "is on a cycle through negation: " + g.names(c.Preds)
		}
	}
	return "is on a cycle through an aggregate or condition: " + g.names(c.Preds)
}

// names lists the first few predicates that the user would know.
func (g *Graph) names(preds []ir.Pred) string {
	const most = 6
	var names []string
	for _, pred := range preds {
		if int(pred) >= len(g.Program.Preds) {
			continue // a helper that a pass has added since
		}
		if p := g.Program.Preds[pred]; p.Named() && len(names) == most {
			return strings.Join(names, ", ") + ", ..."
		} else if p.Named() {
			names = append(names, p.Signature.String())
		}
	}
	if len(names) == 0 {
		return "a part of its statement"
	}
	return strings.Join(names, ", ")
}

// CheckCompilable reports each rule of a sub-program whose predicate the rest of the
// program defines or uses. Showing a predicate is no use of it, nor is being its classical negation.
func (g *Graph) CheckCompilable(inside func(*ir.Rule) bool) source.Errors {
	definedBy := map[ir.Pred]*ir.Rule{}
	for _, rule := range g.Program.Rules {
		if inside(rule) && len(rule.Head) > 0 && definedBy[rule.Head[0].Pred] == nil {
			definedBy[rule.Head[0].Pred] = rule
		}
	}
	var errs source.Errors
	for _, rule := range g.Program.Rules {
		if inside(rule) || g.onlyObserves(rule) {
			continue
		}
		refuse := func(pred ir.Pred, verb string) {
			if lazy := definedBy[pred]; lazy != nil && g.Program.Preds[pred].Role == ir.User && len(errs) < source.MaxErrors {
				errs = append(errs, source.Errorf(lazy.Origin.Pos,
					"this rule cannot be lazy: %s is %s by the rule at %s, which is not among the lazy rules",
					g.Program.Preds[pred].Signature, verb, rule.Origin.Pos))
				delete(definedBy, pred)
			}
		}
		for _, h := range Defined(rule) {
			refuse(h.Pred, "also defined")
		}
		rule.VisitAtoms(func(atom *ir.Literal, _ bool) { refuse(atom.Pred, "used") })
	}
	return errs
}

func (g *Graph) onlyObserves(rule *ir.Rule) bool {
	return rule.Origin.Implied || len(rule.Head) > 0 && g.Program.Preds[rule.Head[0].Pred].Role == ir.ShowTerms
}
