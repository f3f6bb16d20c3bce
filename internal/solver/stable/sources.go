package stable

import (
	"slices"

	"github.com/aspjit/aspjit/internal/base/multimap"
	"github.com/aspjit/aspjit/internal/sat"
)

const noSource = -1

// A link leads to a support. It names the head of a normal rule, which is often all that is needed.
type link struct{ support, head int32 }

// anyHead is in a link to a support that has several heads or a weight body.
const anyHead = -1

// sources gives each atom a support that derives it, such that following these never leads in
// a circle. When a source fails, the atoms that rest on it are lost until they find another.
// Those that find none are unfounded.
//
// A false atom keeps its failed source. That source holds again once the atom is open,
// so backtracking costs nothing.
type sources struct {
	*Loops
	*setting
	supportsOf multimap.Map[int32] // by head
	usedBy     multimap.Map[link]  // by inner atom
	failsOn    multimap.Map[link]  // by the literal whose truth may make the support fail

	source  []int32
	parent  []int32
	lost    []bool
	missing []int32 // for each support, the number of its inner atoms that are lost
	pending []int32 // holds every lost atom
	retried int     // how many of pending have looked for a new source
	stack   []int32
}

func newSources(in *setting, p *Loops) sources {
	linkTo := func(i int) link {
		in.meter.Spend(1)
		if s := &p.supports[i]; s.sum == nil && len(p.heads(s)) == 1 {
			return link{int32(i), p.heads(s)[0]}
		}
		return link{int32(i), anyHead}
	}
	return sources{
		Loops:   p,
		setting: in,
		supportsOf: multimap.Build(len(p.lit), func(add func(int32, int32)) {
			for i := range p.supports {
				for _, atom := range p.heads(&p.supports[i]) {
					in.meter.Spend(1)
					add(atom, int32(i))
				}
			}
		}),
		usedBy: multimap.Build(len(p.lit), func(add func(int32, link)) {
			for i := range p.supports {
				for _, atom := range p.inner(&p.supports[i]) {
					add(atom, linkTo(i))
				}
			}
		}),
		failsOn: multimap.Build(2*in.vars, func(add func(int32, link)) {
			for i := range p.supports {
				s := &p.supports[i]
				add(int32(s.lit.Not()), linkTo(i))
				if s.sum != nil {
					p.elements(s, func(l sat.Lit) { add(int32(l.Not()), linkTo(i)) })
				}
			}
		}),
		parent:  make([]int32, len(p.lit)),
		source:  make([]int32, len(p.lit)),
		lost:    make([]bool, len(p.lit)),
		missing: make([]int32, len(p.supports)),
	}
}

// findFirstSources returns the atoms that nothing can derive. They must be made false.
func (g *sources) findFirstSources() (underivable []int32) {
	open := make(sat.Assignment, 2*g.vars)
	open[sat.True], open[sat.False] = 1, -1
	for atom := range int32(len(g.lit)) {
		g.source[atom], g.parent[atom], g.lost[atom] = noSource, noParent, true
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
func (g *sources) fail(failed link, values sat.Assignment) {
	if failed.head != anyHead {
		if !g.restsOn(failed.head, failed.support, values) {
			return
		}
		if replaced := g.replaceSource(failed.head, values); replaced {
			return
		}
	}
	next := len(g.pending)
	g.loseHeads(failed.support, values)
	for ; next < len(g.pending); next++ {
		users := g.usedBy.Get(g.pending[next])
		g.meter.Spend(1 + len(users))
		for _, user := range users {
			g.missing[user.support]++
			if user.head != anyHead {
				g.lose(user.head, user.support, values)
			} else if g.missing[user.support] == 1 || g.supports[user.support].sum != nil {
				g.loseHeads(user.support, values)
			}
		}
	}
}

func (g *sources) restsOn(atom, support int32, values sat.Assignment) bool {
	return g.source[atom] == support && !g.lost[atom] && !values.False(g.lit[atom])
}

func (g *sources) lose(head, failed int32, values sat.Assignment) {
	if g.restsOn(head, failed, values) {
		g.lost[head] = true
		g.pending = append(g.pending, head)
	}
}

func (g *sources) loseHeads(failed int32, values sat.Assignment) {
	for _, head := range g.heads(&g.supports[failed]) {
		g.lose(head, failed, values)
	}
}

// usable reports whether a support can be a source.
func (g *sources) usable(i int32, values sat.Assignment) bool {
	s := &g.supports[i]
	if s.sum != nil {
		g.meter.Spend(len(s.sum.Outer) + len(s.sum.InnerWeights))
		return !values.False(s.lit) && g.slack(s, values, g.lost) >= 0
	}
	if g.missing[i] > 0 || values.False(s.lit) {
		return false
	}
	// Unit propagation has normally seen to this, but the lack of circles must not depend on it.
	return !slices.ContainsFunc(g.inner(s), func(atom int32) bool { return values.False(g.lit[atom]) })
}

// retry finds new sources for the newly lost atoms. Those that stay lost are false or unfounded.
func (g *sources) retry(values sat.Assignment) {
	for _, atom := range g.pending[g.retried:] {
		if !g.lost[atom] {
			continue
		}
		supports := g.supportsOf.Get(atom)
		g.meter.Spend(1 + len(supports))
		for _, s := range supports {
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
		users := g.usedBy.Get(found[next])
		g.meter.Spend(1 + len(users))
		for _, user := range users {
			g.missing[user.support]--
			if g.isWanted(user) && g.usable(user.support, values) {
				found = g.adoptHeads(user.support, values, found)
			}
		}
	}
	g.stack = found
}

// isWanted reports whether a support may have a lost head to adopt.
func (g *sources) isWanted(l link) bool {
	if l.head != anyHead {
		return g.lost[l.head]
	}
	s := &g.supports[l.support]
	return s.sum == nil || slices.ContainsFunc(g.heads(s), func(head int32) bool { return g.lost[head] })
}

func (g *sources) adoptHeads(usable int32, values sat.Assignment, found []int32) []int32 {
	for _, head := range g.heads(&g.supports[usable]) {
		if g.lost[head] && !values.False(g.lit[head]) {
			g.setSource(head, usable)
			g.lost[head] = false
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
				g.missing[user.support]--
			}
		}
	}
	g.pending, g.retried = g.pending[:0], 0
}
