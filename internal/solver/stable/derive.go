package stable

import (
	"slices"

	"github.com/aspjit/aspjit/internal/sat"
)

// A derivation shows in linear time that most answers are minimal, which spares the tester a search.
// If each true atom follows by rules that have no other true head, no set of them is unfounded.
type derivation struct {
	*sources
	doubted []bool  // by atom: it is true and not derived yet
	waiting []int32 // by support: its inner atoms that are not derived yet
	derived []int32
}

func newDerivation(g *sources) derivation {
	return derivation{sources: g, doubted: make([]bool, len(g.lit)), waiting: make([]int32, len(g.supports))}
}

// derivesAll reports whether it can derive the true ones among atoms, which are whole components, by their supports.
func (d *derivation) derivesAll(atoms, supports []int32, candidate sat.Assignment) bool {
	for _, atom := range atoms {
		d.doubted[atom] = candidate.True(d.lit[atom])
	}
	d.derived = d.derived[:0]
	for _, i := range supports {
		d.waiting[i] = int32(len(d.inner(&d.supports[i])))
		d.apply(i, candidate)
	}
	for next := 0; next < len(d.derived); next++ {
		for _, user := range d.usedBy.Get(d.derived[next]) {
			d.waiting[user.support]--
			d.apply(user.support, candidate)
		}
	}
	return !slices.ContainsFunc(atoms, func(atom int32) bool { return d.doubted[atom] })
}

// apply derives the true heads of a support, if its body is derived and it leaves no choice.
func (d *derivation) apply(i int32, candidate sat.Assignment) {
	d.meter.Spend(1)
	s := &d.supports[i]
	if d.waiting[i] > 0 || candidate.False(s.lit) {
		return
	}
	trueHeads := 0
	for _, head := range d.heads(s) {
		if candidate.True(d.lit[head]) {
			trueHeads++
		}
	}
	for _, head := range d.heads(s) {
		if d.doubted[head] && (trueHeads == 1 || !s.disjunctive) {
			d.doubted[head], d.derived = false, append(d.derived, head)
		}
	}
}
