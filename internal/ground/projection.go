package ground

import (
	"fmt"
	"slices"

	"github.com/aspjit/aspjit/internal/lang/ir"
	"github.com/aspjit/aspjit/scc"
)

// projectLoneVariables keeps variables that occur once from multiplying the instances of a rule:
//
//	r(X,Y) :- p(X,_), q(Y).    becomes    r(X,Y) :- h(X), q(Y).   h(X) :- p(X,_).
//
// The planner does the same for closed predicates, which need no ground rules for it.
func (g *Grounder) projectLoneVariables(rules []*ir.Rule) []*ir.Rule {
	defined := map[ir.Pred]bool{}
	for _, rule := range rules {
		for _, h := range scc.Defined(rule) {
			defined[h.Pred] = true
		}
	}
	result := slices.Clone(rules)
	for i, rule := range rules {
		if len(rule.Body) < 2 {
			continue
		}
		lone := rule.LoneVars()
		for k, l := range rule.Body {
			if !l.Binds() || !g.Open(l.Pred) && !defined[l.Pred] || !slices.ContainsFunc(l.AppendVars(nil), func(v ir.Var) bool { return lone[v] }) {
				continue
			}
			var kept []ir.Var
			shape := string(appendShape(fmt.Append(nil, l.Pred), l.Args, lone, &kept))
			helper, ok := g.projections[shape]
			if !ok {
				if helper = g.AddHelper(len(kept)); g.projections == nil {
					g.projections = map[string]ir.Pred{}
				}
				g.projections[shape] = helper
				result = append(result, rule.Define(helper, kept, []ir.Literal{l}))
			}
			if result[i] == rule {
				result[i] = rule.WithBody(slices.Clone(rule.Body))
			}
			result[i].Body[k] = ir.Holds(helper, kept)
		}
	}
	return result
}

// appendShape appends a key that is the same for patterns that differ
// only in the names of variables, and collects the variables that stay.
func appendShape(shape []byte, args []ir.Term, lone []bool, kept *[]ir.Var) []byte {
	shape = append(shape, '(')
	for _, arg := range args {
		switch {
		case arg.Kind != ir.Variable:
			shape = appendShape(fmt.Append(shape, arg.Value), arg.Args, lone, kept)
		case lone[arg.Var]:
			shape = append(shape, '_')
		default:
			if !slices.Contains(*kept, arg.Var) {
				*kept = append(*kept, arg.Var)
			}
			shape = fmt.Appendf(shape, "v%d,", slices.Index(*kept, arg.Var))
		}
	}
	return append(shape, ')')
}
