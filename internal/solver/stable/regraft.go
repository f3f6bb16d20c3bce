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

// maxGraftSteps limits the steps towards the root that one repair may take.
const maxGraftSteps = 1 << 13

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

// A graft gives an atom another source without disturbing those that rest on it. Where sources
// form a tree, as in reachability, a few walks to the root are far cheaper than losing a subtree.
type graft struct {
	*sources
	values sat.Assignment
	cut    int32 // the atom whose source has failed
	steps  int   // that are left
}

// regraft reports whether it has found a new source for atom.
func (g *sources) regraft(atom int32, values sat.Assignment) bool {
	hasChild := slices.ContainsFunc(g.usedBy.Get(atom), func(user link) bool {
		return user.head == anyHead || g.restsOn(user.head, user.support, values)
	})
	if !hasChild {
		return false // losing a leaf costs nothing
	}
	r := graft{sources: g, values: values, cut: atom, steps: maxGraftSteps}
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
func (r *graft) move(atom int32) (moved bool, below int32) {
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
			return true, noSource
		} else if above == r.cut {
			below = i
		}
	}
	return false, below
}
