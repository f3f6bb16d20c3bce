package reference

import (
	"math/big"
	"slices"

	"github.com/aspjit/aspjit/internal/base/term"
	"github.com/aspjit/aspjit/internal/lang/ast"
)

// An overflow is an error only in an instance that its other literals do not rule out. So a term that
// overflows has no value, and leaves a condition in overflows. That starts as "true", and each walk
// around the term adds what its other literals say, as far as they can be evaluated without the result.

func (g *grounder) narrow(n *big.Int) []symbol {
	if !n.IsInt64() {
		g.overflows = append(g.overflows, and())
		return nil
	}
	return []symbol{number(n.Int64())}
}

// overflowOnlyIf adds a condition to the overflows from the given one on.
func (g *grounder) overflowOnlyIf(condition formula, from int) {
	for i := from; i < len(g.overflows); i++ {
		g.overflows[i] = and(condition, g.overflows[i])
	}
}

// excuse takes back the overflows from the given one on, which one literal has
// left, and has rest walk the other literals. What it finds takes their place.
func (w *conjunctionWalk) excuse(from int, rest func(overflow formula)) {
	if from == len(w.overflows) {
		return
	}
	overflow, was := or(slices.Clone(w.overflows[from:])...), w.excusing
	w.overflows, w.excusing = w.overflows[:from], true
	rest(overflow)
	w.excusing = was
}

// matchesValue reports whether a closed literal only asks that a term equal a value that exists anyway.
// Such a literal is false if the term is too large.
func matchesValue(l *ast.Literal) bool {
	plain := func(t ast.Term) bool { return t.Kind == ast.Variable || t.Kind == ast.Atomic }
	return l.Sign == ast.Positive && (l.Kind == ast.Atom ||
		l.Kind == ast.Comparison && len(l.Guards) == 1 && l.Guards[0].Relation == term.Equal && (plain(l.Term) || plain(l.Guards[0].Term)))
}
