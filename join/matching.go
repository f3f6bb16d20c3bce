package join

import (
	"slices"

	"github.com/aspjit/aspjit/internal/base/term"
	"github.com/aspjit/aspjit/internal/lang/ir"
)

// Ground reports whether all variables of t are known.
func Ground(t ir.Term, known func(ir.Var) bool) bool {
	if t.Kind == ir.Variable {
		return known(t.Var)
	}
	for i := range t.Args {
		if !Ground(t.Args[i], known) {
			return false
		}
	}
	return true
}

// Matchable reports whether a value for pattern determines all its variables.
func Matchable(pattern ir.Term, known func(ir.Var) bool) bool {
	var found []ir.Var
	knownNow := func(v ir.Var) bool { return known(v) || slices.Contains(found, v) }
	for leaves := Leaves(nil, pattern); len(leaves) > 0; {
		i := slices.IndexFunc(leaves, func(t ir.Term) bool { return Solvable(t, knownNow) })
		if i < 0 {
			return false
		}
		found = ir.AppendVars(found, leaves[i])
		leaves = slices.Delete(leaves, i, i+1)
	}
	return true
}

// Leaves appends the outermost parts of t that are not functions, from left to right.
func Leaves(leaves []ir.Term, t ir.Term) []ir.Term {
	if t.Kind != ir.Function {
		return append(leaves, t)
	}
	for _, arg := range t.Args {
		leaves = Leaves(leaves, arg)
	}
	return leaves
}

// Solvable reports whether t is ground, or each operation around its unknown part can be undone.
func Solvable(t ir.Term, known func(ir.Var) bool) bool {
	if t.Kind == ir.Variable || Ground(t, known) {
		return true
	}
	switch {
	case t.Kind == ir.Function:
		return Matchable(t, known)
	case t.Op == term.Minus:
		return Solvable(t.Args[0], known)
	case t.Op != term.Add && t.Op != term.Subtract && t.Op != term.Multiply:
		return false
	}
	for side, operand := range t.Args {
		if Ground(operand, known) {
			return (t.Op != term.Multiply || operand.Kind == ir.Const && operand.Value != 0) && Solvable(t.Args[1-side], known)
		}
	}
	return false
}
