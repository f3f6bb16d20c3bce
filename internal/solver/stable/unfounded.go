package stable

import "github.com/aspjit/aspjit/internal/sat"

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

func newUnfounded(p *Loops, vars int) *unfounded {
	return &unfounded{
		sources: newSources(p, vars),
		inSet:   make([]bool, len(p.lit)),
		covered: make([]bool, len(p.lit)),
	}
}

// Propagate falsifies one unfounded atom, because unit propagation often does the rest.
func (u *unfounded) Propagate(search sat.Search) error {
	values := search.Assignment()
	for {
		for ; u.falsified < len(u.set); u.falsified++ {
			if l := u.lit[u.set[u.falsified]]; !values.False(l) {
				search.Imply(l.Not(), u.reason.lits)
				return nil
			}
		}
		u.readTrail(search.Trail(), values)
		for u.next < len(u.pending) && !u.isUnfounded(u.pending[u.next], values) {
			u.next++
		}
		if u.next == len(u.pending) {
			u.reset()
			return nil
		}
		u.grow(u.pending[u.next], values)
		u.explain(values)
	}
}

func (u *unfounded) readTrail(trail []sat.Lit, values sat.Assignment) {
	watched := u.failsOn.Keys() // later variables are none of the program's
	for _, l := range trail[u.read:] {
		if int(l) < watched {
			for _, s := range u.failsOn.Get(int32(l)) {
				u.fail(s, values)
			}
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
	for atom, source := range u.source {
		// A weight body may have come to hold only through the atoms that rest on it.
		if candidate.True(u.lit[atom]) && !u.lost[atom] {
			if s := &u.supports[source]; s.sum != nil || candidate.False(s.lit) {
				u.fail(link{source, anyHead}, candidate)
			}
		}
	}
	u.retry(candidate)
	var tried []int32
	for _, atom := range u.pending {
		if !u.lost[atom] || u.covered[atom] {
			continue
		}
		complete := u.grow(atom, candidate)
		tried = append(tried[:0], u.set...)
		if complete {
			// The atom that joined last tends to lie on the loop that the others hang from.
			u.grow(tried[len(tried)-1], candidate)
			u.explain(candidate)
			u.reason.reject(u.Loops, u.set, add)
			mark(u.covered, u.set, true)
		}
		mark(u.covered, tried, true)
	}
	mark(u.covered, u.pending, false)
	u.reset()
	return nil
}

// grow makes set a small unfounded set around start. It gives up on meeting a covered atom.
func (u *unfounded) grow(start int32, values sat.Assignment) (complete bool) {
	u.set, u.falsified = u.set[:0], 0
	u.include(start)
	complete = true
	for next := 0; next < len(u.set) && complete; next++ {
		if complete = !u.covered[u.set[next]]; complete {
			for _, s := range u.supportsOf.Get(u.set[next]) {
				u.block(&u.supports[s], values)
			}
		}
	}
	mark(u.inSet, u.set, false)
	return complete
}

// block adds to the set enough lost atoms that s cannot hold without it.
func (u *unfounded) block(s *support, values sat.Assignment) {
	if values.False(s.lit) || s.sum == nil && u.needs(s, u.inSet) {
		return
	}
	for _, atom := range u.inner(s) {
		if !u.inSet[atom] && u.isUnfounded(atom, values) {
			u.include(atom)
			if s.sum == nil {
				return
			}
		}
	}
}

func (u *unfounded) include(atom int32) {
	u.inSet[atom] = true
	u.set = append(u.set, atom)
}

func mark(marks []bool, atoms []int32, value bool) {
	for _, atom := range atoms {
		marks[atom] = value
	}
}

// explain finds the reason why the set is unfounded.
func (u *unfounded) explain(values sat.Assignment) {
	u.reason.reset()
	mark(u.inSet, u.set, true)
	for _, atom := range u.set {
		for _, i := range u.supportsOf.Get(atom) {
			if s := &u.supports[i]; !u.needs(s, u.inSet) {
				u.reason.addFailure(u.Loops, s, values)
			}
		}
	}
	mark(u.inSet, u.set, false)
}
