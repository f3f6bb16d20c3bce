package stable

import (
	"github.com/aspjit/aspjit/internal/multimap"
	"github.com/aspjit/aspjit/internal/sat"
)

const noSource = -1

// sources gives each atom a support that derives it, such that following these never leads in
// a circle. When a source fails, the atoms that rest on it are lost until they find another.
// Those that find none are unfounded.
//
// A false atom keeps its failed source. That source holds again once the atom is open,
// so backtracking costs nothing.
type sources struct {
	*Loops
	supportsOf multimap.Map[int32] // by head
	usedBy     multimap.Map[int32] // by inner atom
	failsOn    multimap.Map[int32] // by the literal whose truth may make the support fail

	source  []int32
	lost    []bool
	missing []int32 // for each support, the number of its inner atoms that are lost
	pending []int32 // holds every lost atom
	retried int     // how many of pending have looked for a new source
	stack   []int32
}

func newSources(p *Loops, vars int) sources {
	byAtom := func(atoms func(*support) []int32) multimap.Map[int32] {
		return multimap.Build(len(p.lit), func(add func(int32, int32)) {
			for i := range p.supports {
				for _, atom := range atoms(&p.supports[i]) {
					add(atom, int32(i))
				}
			}
		})
	}
	return sources{
		Loops:      p,
		supportsOf: byAtom(p.heads),
		usedBy:     byAtom(p.inner),
		failsOn: multimap.Build(2*vars, func(add func(int32, int32)) {
			for i := range p.supports {
				s := &p.supports[i]
				add(int32(s.lit.Not()), int32(i))
				if s.sum != nil {
					p.elements(s, func(l sat.Lit) { add(int32(l.Not()), int32(i)) })
				}
			}
		}),
		source:  make([]int32, len(p.lit)),
		lost:    make([]bool, len(p.lit)),
		missing: make([]int32, len(p.supports)),
	}
}

// findFirstSources returns the atoms that nothing can derive. They must be made false.
func (g *sources) findFirstSources(vars int) (underivable []int32) {
	open := make(sat.Assignment, 2*vars)
	open[sat.True], open[sat.False] = 1, -1
	for atom := range int32(len(g.lit)) {
		g.source[atom], g.lost[atom] = noSource, true
		g.pending = append(g.pending, atom)
	}
	for i := range g.supports {
		g.missing[i] = int32(len(g.inner(&g.supports[i])))
	}
	g.retry(open)
	for _, atom := range g.pending {
		if g.lost[atom] {
			underivable = append(underivable, atom)
		}
	}
	g.restore()
	return underivable
}

// fail loses the atoms that rest on a support, directly or not.
func (g *sources) fail(failed int32, values sat.Assignment) {
	next := len(g.pending)
	g.loseHeads(failed, values)
	for ; next < len(g.pending); next++ {
		for _, user := range g.usedBy.Get(g.pending[next]) {
			g.missing[user]++
			if g.missing[user] == 1 || g.supports[user].sum != nil {
				g.loseHeads(user, values)
			}
		}
	}
}

func (g *sources) loseHeads(failed int32, values sat.Assignment) {
	for _, head := range g.heads(&g.supports[failed]) {
		if g.source[head] == failed && !g.lost[head] && !values.False(g.lit[head]) {
			g.lost[head] = true
			g.pending = append(g.pending, head)
		}
	}
}

// usable reports whether a support can be a source.
func (g *sources) usable(i int32, values sat.Assignment) bool {
	s := &g.supports[i]
	if s.sum != nil {
		return !values.False(s.lit) && g.slack(s, values, g.lost) >= 0
	}
	if g.missing[i] > 0 || values.False(s.lit) {
		return false
	}
	// Unit propagation has normally seen to this, but the lack of circles must not depend on it.
	for _, atom := range g.inner(s) {
		if values.False(g.lit[atom]) {
			return false
		}
	}
	return true
}

// retry finds new sources for the newly lost atoms. Those that stay lost are false or unfounded.
func (g *sources) retry(values sat.Assignment) {
	for _, atom := range g.pending[g.retried:] {
		if !g.lost[atom] {
			continue
		}
		for _, s := range g.supportsOf.Get(atom) {
			if g.usable(s, values) {
				g.spread(s, values)
				break
			}
		}
	}
	g.retried = len(g.pending)
}

// spread makes a usable support the source of its lost heads, and goes on with the supports
// that become usable by that. Breadth first, because short derivations fail less often.
func (g *sources) spread(usable int32, values sat.Assignment) {
	found := g.adoptHeads(usable, values, g.stack[:0])
	for next := 0; next < len(found); next++ {
		for _, user := range g.usedBy.Get(found[next]) {
			g.missing[user]--
			s := &g.supports[user]
			if (g.missing[user] == 0 || s.sum != nil) && g.hasLostHead(s) && g.usable(user, values) {
				found = g.adoptHeads(user, values, found)
			}
		}
	}
	g.stack = found
}

func (g *sources) hasLostHead(s *support) bool {
	for _, head := range g.heads(s) {
		if g.lost[head] {
			return true
		}
	}
	return false
}

func (g *sources) adoptHeads(usable int32, values sat.Assignment, found []int32) []int32 {
	for _, head := range g.heads(&g.supports[usable]) {
		if g.lost[head] && !values.False(g.lit[head]) {
			g.source[head], g.lost[head] = usable, false
			found = append(found, head)
		}
	}
	return found
}

// restore gives the lost atoms their old sources back. No circle can arise,
// because no new source rests on a lost atom.
func (g *sources) restore() {
	for _, atom := range g.pending {
		if g.lost[atom] {
			g.lost[atom] = false
			for _, user := range g.usedBy.Get(atom) {
				g.missing[user]--
			}
		}
	}
	g.pending, g.retried = g.pending[:0], 0
}
