package stable

import (
	"slices"

	"github.com/aspjit/aspjit/internal/base/limit"
	"github.com/aspjit/aspjit/internal/sat"
)

// unfounded is the propagator and the check that falsify atoms without a source.
type unfounded struct {
	sources
	read int // literals of the trail that were read
	next int // the atoms of pending before this one are found again or false

	set       []int32 // an unfounded set
	falsified int     // the atoms of set before this one are false
	inSet     []bool
	covered   []bool // the atoms of the sets that the check has tried
	reason    reason
}

func newUnfounded(in *setting, p *Loops) *unfounded {
	return &unfounded{
		sources: newSources(in, p),
		inSet:   make([]bool, len(p.lit)),
		covered: make([]bool, len(p.lit)),
	}
}

// Propagate falsifies one unfounded atom, because unit propagation often does the rest.
func (u *unfounded) Propagate(search sat.Search) error {
	return limit.Catch(func() { u.propagate(search) })
}

func (u *unfounded) propagate(search sat.Search) {
	values := search.Assignment()
	for {
		for ; u.falsified < len(u.set); u.falsified++ {
			if l := u.lit[u.set[u.falsified]]; !values.False(l) {
				search.Imply(l.Not(), u.reason.lits) // a conflict ends the call too
				return
			}
		}
		u.readTrail(search.Trail(), values)
		for u.next < len(u.pending) && !u.isUnfounded(u.pending[u.next], values) {
			u.next++
		}
		if u.next == len(u.pending) {
			u.reset()
			return
		}
		u.set, u.falsified = u.grow(u.set, u.pending[u.next], values), 0
		u.explain(u.set, values)
	}
}

func (u *unfounded) readTrail(trail []sat.Lit, values sat.Assignment) {
	for _, l := range trail[u.read:] {
		for _, s := range u.failsOn.Find(int32(l)) {
			u.fail(s, values)
		}
	}
	u.read = len(trail)
	u.retry(values)
}

// Undo drops the work in hand, which a conflict has interrupted.
func (u *unfounded) Undo(n int) {
	u.read = min(u.read, n)
	u.reset()
}

func (u *unfounded) reset() {
	u.restore()
	u.set, u.next, u.falsified = u.set[:0], 0, 0
}

func (u *unfounded) isUnfounded(atom int32, values sat.Assignment) bool {
	return u.lost[atom] && !values.False(u.lit[atom])
}

// Check rejects a candidate for each of several disjoint unfounded sets.
func (u *unfounded) Check(candidate sat.Assignment, add func([]sat.Lit)) error {
	return limit.Catch(func() { u.check(candidate, add) })
}

func (u *unfounded) check(candidate sat.Assignment, add func([]sat.Lit)) {
	for atom, source := range u.source {
		u.meter.Spend(1)
		// A weight body may have come to hold only through the atoms that rest on it.
		if candidate.True(u.lit[atom]) && !u.lost[atom] {
			if s := &u.supports[source]; s.sum != nil || candidate.False(s.lit) {
				u.fail(link{source, anyHead}, candidate)
			}
		}
	}
	u.retry(candidate)
	var outer, inner []int32
	for _, atom := range u.pending {
		if !u.lost[atom] || u.covered[atom] {
			continue
		}
		outer = u.grow(outer, atom, candidate)
		if u.isClosed(outer) {
			// The atom that joined last tends to lie on the loop that the others hang from.
			set := outer
			inner = u.grow(inner, outer[len(outer)-1], candidate)
			if u.isClosed(inner) {
				set = inner
			}
			u.explain(set, candidate)
			u.reason.reject(u.Loops, set, u.tuning.LoopLiterals, add)
			mark(u.covered, set, true)
		}
		mark(u.covered, outer, true)
	}
	mark(u.covered, u.pending, false)
	u.reset()
}

// grow returns, in the space of buffer, a small unfounded set around start. It gives up
// at the first covered atom that joins, and isClosed tells whether it did.
func (u *unfounded) grow(buffer []int32, start int32, values sat.Assignment) []int32 {
	set := append(buffer[:0], start)
	u.inSet[start] = true
	for next := 0; next < len(set) && !u.covered[set[next]]; next++ {
		supports := u.supportsOf.Get(set[next])
		u.meter.Spend(1 + len(supports))
		for _, s := range supports {
			set = u.block(set, &u.supports[s], values)
		}
	}
	mark(u.inSet, set, false)
	return set
}

func (u *unfounded) isClosed(grown []int32) bool {
	return !slices.ContainsFunc(grown, func(atom int32) bool { return u.covered[atom] })
}

// block adds to set enough lost atoms that s cannot hold without it.
func (u *unfounded) block(set []int32, s *support, values sat.Assignment) []int32 {
	if values.False(s.lit) || s.sum == nil && u.needs(s, u.inSet) {
		return set
	}
	u.meter.Spend(len(u.inner(s)))
	for _, atom := range u.inner(s) {
		if !u.inSet[atom] && u.isUnfounded(atom, values) {
			u.inSet[atom], set = true, append(set, atom)
			if s.sum == nil {
				break
			}
		}
	}
	return set
}

func mark(marks []bool, atoms []int32, value bool) {
	for _, atom := range atoms {
		marks[atom] = value
	}
}

// explain finds the reason why set is unfounded.
func (u *unfounded) explain(set []int32, values sat.Assignment) {
	u.reason.reset()
	mark(u.inSet, set, true)
	for _, atom := range set {
		for _, i := range u.supportsOf.Get(atom) {
			s := &u.supports[i]
			u.meter.Spend(1 + len(u.inner(s)))
			if !u.needs(s, u.inSet) {
				u.reason.addFailure(u.Loops, s, values)
			}
		}
	}
	mark(u.inSet, set, false)
}
