package stable

import (
	"slices"

	"github.com/aspjit/aspjit/internal/sat"
)

// The parent of an atom is the one inner atom of its source, or one of these.
const (
	noParent = -1 - iota
	manyParents
)

func (g *sources) setSource(atom, support int32) {
	g.source[atom], g.parent[atom] = support, g.parentBy(&g.supports[support])
}

func (g *sources) parentBy(s *support) int32 {
	switch inner := g.inner(s); {
	case s.sum != nil || len(inner) > 1:
		return manyParents
	case len(inner) == 1:
		return inner[0]
	}
	return noParent
}

// A repair gives an atom another source without disturbing those that rest on it. Where sources
// form a tree, as in reachability, a few walks to the root are far cheaper than losing a subtree.
type repair struct {
	*sources
	values sat.Assignment
	cut    int32 // the atom whose source has failed
	steps  int   // that are left
}

// replaceSource reports whether it has found a new source for atom.
func (g *sources) replaceSource(atom int32, values sat.Assignment) bool {
	hasChild := slices.ContainsFunc(g.usedBy.Get(atom), func(user link) bool {
		return user.head == anyHead || g.restsOn(user.head, user.support, values)
	})
	if !hasChild {
		return false // losing a leaf costs nothing
	}
	r := repair{sources: g, values: values, cut: atom, steps: g.tuning.RepairSteps}
	defer func() { g.meter.Spend(g.tuning.RepairSteps - r.steps) }()
	moved, below := r.move(atom)
	if moved || below == noSource {
		return moved
	}
	// The only supports lie below the atom. One is free once an atom on the way there has moved.
	for between := g.parentBy(&g.supports[below]); between != atom && r.steps > 0; between = g.parent[between] {
		if moved, _ := r.move(between); moved {
			g.setSource(atom, below)
			return true
		}
	}
	return false
}

// move gives atom a source that does not rest on the cut. Failing that, it may name one that does.
func (r *repair) move(atom int32) (moved bool, below int32) {
	below = noSource
	for _, i := range r.supportsOf.Get(atom) {
		if i == r.source[atom] || r.supports[i].sum != nil || !r.usable(i, r.values) {
			continue
		}
		above := r.parentBy(&r.supports[i])
		for ; above >= 0 && above != r.cut && r.steps > 0; r.steps-- {
			above = r.parent[above]
		}
		if above == noParent {
			r.setSource(atom, i)
			r.tuning.Repaired.Taken()
			return true, noSource
		} else if above == r.cut {
			below = i
		}
	}
	return false, below
}
