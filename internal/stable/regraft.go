package stable

import "github.com/aspjit/aspjit/internal/sat"

// The parent of an atom is the one inner atom of its source, or one of these.
const (
	noParent = -1 - iota
	manyParents
)

// maxClimbs limits the walks to the root that one repair may take.
const maxClimbs = 16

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
	climbs int
}

// regraft reports whether it has found a new source for atom.
func (g *sources) regraft(atom int32, values sat.Assignment) bool {
	r := graft{sources: g, values: values, cut: atom}
	moved, below := r.move(atom)
	if moved || below == noSource {
		return moved
	}
	// The only supports lie below the atom. One is free once an atom on the way there has moved.
	for between := g.parentBy(&g.supports[below]); between != atom && r.climbs < maxClimbs; between = g.parent[between] {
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
		if r.climbs == maxClimbs {
			break
		}
		if i == r.source[atom] || r.supports[i].sum != nil || !r.usable(i, r.values) {
			continue
		}
		r.climbs++
		above := r.parentBy(&r.supports[i])
		for above >= 0 && above != r.cut {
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
