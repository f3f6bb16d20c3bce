package join

import (
	"slices"

	"github.com/aspjit/aspjit/internal/base/term"
	"github.com/aspjit/aspjit/internal/lang/ast"
	"github.com/aspjit/aspjit/internal/lang/ir"
)

// SafeOrder returns the literals of body that can be evaluated, each as
// early in the given order as the variables that it needs are bound.
func SafeOrder(body []ir.Literal) []ir.Literal {
	var order []ir.Literal
	bound := map[ir.Var]bool{}
	known := func(v ir.Var) bool { return bound[v] }
	for rest := slices.Clone(body); ; {
		i := slices.IndexFunc(rest, func(l ir.Literal) bool { return evaluable(&l, known) })
		if i < 0 {
			return order
		}
		for _, v := range rest[i].AppendVars(nil) {
			bound[v] = true
		}
		order, rest = append(order, rest[i]), slices.Delete(rest, i, i+1)
	}
}

func evaluable(l *ir.Literal, known func(ir.Var) bool) bool {
	if l.Binds() || !slices.ContainsFunc(l.AppendVars(nil), func(v ir.Var) bool { return !known(v) }) {
		return true
	}
	switch l.Kind {
	case ir.Comparison:
		return matchedSide(l, known) >= 0
	case ir.Range:
		return Ground(l.Args[1], known) && Ground(l.Args[2], known)
	case ir.AggregateLiteral:
		_, ok := assignedGuard(l, known)
		return ok
	}
	return false
}

// matchedSide returns the side of a comparison that the other side can bind, or -1.
func matchedSide(l *ir.Literal, known func(ir.Var) bool) int {
	if l.Kind == ir.Comparison && l.Relation == term.Equal && !l.Lenient {
		for side, pattern := range l.Args {
			if Ground(l.Args[1-side], known) && Matchable(pattern, known) {
				return side
			}
		}
	}
	return -1
}

// assignedGuard returns the guard that an aggregate binds, or -1, and whether the aggregate can be evaluated.
func assignedGuard(l *ir.Literal, known func(ir.Var) bool) (int, bool) {
	a := l.Aggregate
	assigns := slices.IndexFunc(a.Guards, func(g ir.Guard) bool {
		return l.Sign == ast.Positive && g.Relation == term.Equal && !Ground(g.Term, known) && Matchable(g.Term, known)
	})
	var assigned []ir.Var
	if assigns >= 0 {
		assigned = ir.AppendVars(nil, a.Guards[assigns].Term)
	}
	return assigns, !slices.ContainsFunc(a.Globals, func(v ir.Var) bool { return !known(v) }) &&
		!slices.ContainsFunc(l.AppendVars(nil), func(v ir.Var) bool { return !known(v) && !slices.Contains(assigned, v) })
}
