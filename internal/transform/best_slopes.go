package transform

import (
	"slices"

	"github.com/aspjit/aspjit/internal/base/term"
	"github.com/aspjit/aspjit/internal/lang/ir"
	"github.com/aspjit/aspjit/join"
)

// slopes say how the variables that depend on a value change when it gets better by 1.
type slopes map[ir.Var]int

func (s slopes) moves(terms ...ir.Term) bool { return s.movesAny(ir.AppendVars(nil, terms...)) }

func (s slopes) movesAny(vars []ir.Var) bool {
	return slices.ContainsFunc(vars, func(v ir.Var) bool { _, ok := s[v]; return ok })
}

// of returns the slope of a term, if it has one.
func (s slopes) of(t ir.Term) (slope int, linear bool) {
	const largeFactor, largeSlope = 1 << 10, 1 << 24
	switch {
	case !s.moves(t):
		return 0, true
	case t.Kind == ir.Variable:
		return s[t.Var], true
	case t.Kind == ir.Function:
		return 0, false
	}
	first, last := t.Args[0], t.Args[len(t.Args)-1]
	a, okA := s.of(first)
	b, okB := a, okA
	if t.Kind == ir.Binary {
		b, okB = s.of(last)
	}
	small := func(t ir.Term, slope int) bool {
		return t.Kind == ir.Const && max(t.Value, -t.Value) < largeFactor && max(slope, -slope) < largeFactor
	}
	switch {
	case !okA || !okB || max(a, -a, b, -b) > largeSlope:
	case t.Op == term.Minus:
		return -a, true
	case t.Op == term.Add:
		return a + b, true
	case t.Op == term.Subtract:
		return a - b, true
	case t.Op == term.Multiply && small(first, b):
		return int(first.Value) * b, true
	case t.Op == term.Multiply && small(last, a):
		return a * int(last.Value), true
	}
	return 0, false
}

// follow traces the value of one atom through a conjunction. It reports whether a better value keeps all literals true.
func (o ordering) follow(literals []ir.Literal, atom int, given []ir.Var) (slopes, bool) {
	value := literals[atom].Args[o.column]
	bound := ir.AppendVars(slices.Clip(given), slices.Delete(slices.Clone(literals[atom].Args), o.column, o.column+1)...)
	if value.Kind != ir.Variable || slices.Contains(bound, value.Var) {
		return nil, false
	}
	s, bound := slopes{value.Var: o.direction}, append(bound, value.Var)
	for _, l := range join.SafeOrder(slices.Concat([]ir.Literal{ir.Holds(0, bound)}, exceptAt(literals, atom)))[1:] {
		vars := l.AppendVars(nil)
		fresh := slices.Compact(slices.DeleteFunc(slices.Clone(vars), func(v ir.Var) bool { return slices.Contains(bound, v) }))
		if bound = append(bound, fresh...); s.movesAny(vars) && !s.extend(l, fresh) {
			return nil, false
		}
		o.noteArithmetic(s, l.Args)
	}
	return s, true
}

// extend gives a slope to the variable that a comparison binds, if any. It reports whether the comparison stays true.
func (s slopes) extend(l ir.Literal, fresh []ir.Var) bool {
	if l.Kind != ir.Comparison || len(fresh) > 1 {
		return false
	}
	difference := ir.Term{Kind: ir.Binary, Op: term.Subtract, Args: l.Args}
	slope, linear := s.of(difference)
	if len(fresh) == 0 {
		return linear && (slope == 0 || slope < 0 && l.Relation&term.Greater == 0 && l.Relation&term.Less != 0 ||
			slope > 0 && l.Relation&term.Less == 0 && l.Relation&term.Greater != 0)
	}
	factor, solvable := slopes{fresh[0]: 1}.of(difference)
	s[fresh[0]] = -slope * factor
	return linear && solvable && factor*factor == 1
}
