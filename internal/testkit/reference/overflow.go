package reference

import (
	"math/big"
	"slices"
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
