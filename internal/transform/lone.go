package transform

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
func (w *Workbench) projectLoneVariables(rules []*ir.Rule) Replacements {
	defined := map[ir.Pred]bool{}
	for _, rule := range rules {
		for _, h := range scc.Defined(rule) {
			defined[h.Pred] = true
		}
	}
	replaced := Replacements{}
	for _, rule := range rules {
		if len(rule.Body) < 2 {
			continue
		}
		lone := rule.LoneVars()
		for k, l := range rule.Body {
			if !l.Binds() || !w.db.Open(l.Pred) && !defined[l.Pred] || !slices.ContainsFunc(l.AppendVars(nil), func(v ir.Var) bool { return lone[v] }) {
				continue
			}
			if replaced[rule] == nil {
				replaced[rule] = []*ir.Rule{rule.WithBody(slices.Clone(rule.Body))}
			}
			var kept []ir.Var
			shape := string(appendShape(fmt.Append(nil, l.Pred), l.Args, lone, &kept))
			// An earlier helper serves unless its grounding was taken back.
			if helper, ok := w.projections[shape]; !ok || !defined[helper] && w.db.Relation(helper).Len() == 0 {
				w.projections[shape] = w.db.AddHelper(len(kept))
				defined[w.projections[shape]] = true
				replaced[rule] = append(replaced[rule], rule.Define(w.projections[shape], kept, []ir.Literal{l}))
			}
			replaced[rule][0].Body[k] = ir.Holds(w.projections[shape], kept)
		}
	}
	return replaced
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
