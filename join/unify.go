package join

import (
	"slices"

	"github.com/aspjit/aspjit/internal/base/term"
	"github.com/aspjit/aspjit/internal/lang/ir"
)

// An equation that takes a term apart hides a join from the planner. In
//
//	v(E,A+B) :- e(E), E = f(L,R), v(L,A), v(R,B).
//
// nothing leads from L to e. So the view of e gets columns for L and R beside the one for E, and can be looked up
// by any of them. It drops only rows that the equation would reject, and the equation stays in the body.

// equations are the variables of a body that are equal to a function term or to another variable.
type equations []equation

type equation struct {
	v ir.Var
	t ir.Term
}

func equationsOf(body []ir.Literal) (all equations) {
	var unify func(a, b ir.Term)
	unify = func(a, b ir.Term) {
		if a.Kind == ir.Function && b.Kind == ir.Function && a.Value == b.Value && len(a.Args) == len(b.Args) {
			for i := range a.Args {
				unify(a.Args[i], b.Args[i])
			}
		}
		for _, pair := range [...][2]ir.Term{{a, b}, {b, a}} {
			if pair[0].Kind == ir.Variable && (pair[1].Kind == ir.Variable || pair[1].Kind == ir.Function) {
				all = append(all, equation{pair[0].Var, pair[1]})
			}
		}
	}
	for i := range body {
		if l := &body[i]; l.Kind == ir.Comparison && l.Relation == term.Equal && !l.Lenient {
			unify(l.Args[0], l.Args[1])
		}
	}
	return all
}

// shape returns a function term that v is equal to. It adds the variables that it follows to seen, and follows none twice.
func (all equations) shape(v ir.Var, seen *[]ir.Var) (ir.Term, bool) {
	if len(all) == 0 || slices.Contains(*seen, v) {
		return ir.Term{}, false
	}
	*seen = append(*seen, v)
	for _, e := range all {
		if e.v != v {
			continue
		}
		if e.t.Kind == ir.Function {
			return e.t, true
		}
		if t, ok := all.shape(e.t.Var, seen); ok {
			return t, true
		}
	}
	return ir.Term{}, false
}

// hidesJoin reports whether a function term in the equations has a variable that is given, or in an atom other than the one named.
func (p *planner) hidesJoin(all equations, atom int) bool {
	return slices.ContainsFunc(all, func(e equation) bool {
		return e.t.Kind == ir.Function && slices.ContainsFunc(ir.AppendVars(nil, e.t), func(v ir.Var) bool {
			for i := range p.Body {
				if i != atom && p.Body[i].Binds() && slices.Contains(p.vars[i], v) {
					return true
				}
			}
			return slices.Contains(p.Given, v) || slices.ContainsFunc(all, func(e equation) bool { return e.v == v })
		})
	})
}
