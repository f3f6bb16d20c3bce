package native

import (
	"slices"

	"github.com/aspjit/aspjit/internal/base/tuning"
	"github.com/aspjit/aspjit/internal/sat"
)

// randomSpacing is how many times as many conflicts pass before random phases are tried again.
const randomSpacing = 10

// rephasing keeps the search for a first solution from staying where its early choices have led it. It has three ways.
//
// A problem that picking options at random solves at all is usually solved within a few conflicts, so the options
// are shuffled twice early on. Other problems are solved by most random assignments and by none that is nearly
// all false, as when a graph is cut in two. So now and then the search tries random phases, and returns if that
// leads nowhere. And a deep search decides by the first phases in every other spell, whatever it has saved.
type rephasing struct {
	shuffle, random int64 // the conflicts at which each is due
	rejections      int   // of candidates, by the checks
}

// stop is for when a solution has been found, near which the next is best sought.
func (r *rephasing) stop() { r.shuffle, r.random = never, never }

func newRephasing(t *tuning.Engine) rephasing {
	return rephasing{shuffle: never, random: int64(t.FirstRandom)}
}

func (r *rephasing) due(conflicts int64) bool { return conflicts >= min(r.shuffle, r.random) }

// forgetful reports whether the focused mode is to ignore the saved phases.
func (e *Engine) forgetful() bool {
	return e.rephasing.random != never && e.phases.former == nil && !e.shallow() && e.restarts.conflicts/int64(e.tuning.Spell)%2 == 1
}

func (e *Engine) rephase() {
	r, p, t, now := &e.rephasing, &e.phases, e.tuning, e.restarts.conflicts
	switch {
	case now >= r.shuffle:
		t.Shuffled.Taken()
		if r.shuffle *= 2; r.shuffle > 2*int64(t.FirstShuffle) {
			r.shuffle = never
		}
		e.shuffleOptions()
	case now >= r.random && p.former == nil:
		t.Randomised.Taken()
		r.random = now + int64(t.RandomLength)
		e.randomisePhases()
	default:
		r.random = now * randomSpacing
		e.backtrack(e.floor())
		copy(p.saved, p.former)
		clear(p.target)
		p.former, p.longest = nil, 0
	}
}

// preferOptions finds the clauses whose literals are all in at-most-one constraints, and has
// the search start by picking their literals at random. Ruling options out one at a time, or
// picking them in order, leaves an assignment problem with a remainder that is very hard to refute.
func (e *Engine) preferOptions(exclusive []bool) {
	free := func(l sat.Lit) bool { return !exclusive[l] && !e.value.False(l) }
	found := false
	for _, c := range e.clauses {
		if lits := e.arena.lits(c); !slices.ContainsFunc(lits, free) {
			found = true
			for _, l := range lits {
				e.phases.first[l.Var()] = phaseOf(l)
			}
		}
	}
	if found {
		e.rephasing.shuffle = int64(e.tuning.FirstShuffle)
		e.shuffleOptions()
	}
}

// shuffleOptions forgets what the heuristics have learned, and lines up the options in a new order.
func (e *Engine) shuffleOptions() {
	e.backtrack(e.floor())
	copy(e.phases.saved, e.phases.first)
	e.order.reset(func(v sat.Var) bool { return e.phases.first[v] != noPhase })
}

// randomisePhases forgets all activity, and gives each variable that is no option a random phase.
func (e *Engine) randomisePhases() {
	e.backtrack(e.floor())
	p := &e.phases
	p.former = slices.Clone(p.saved)
	e.shuffleOptions()
	clear(p.target)
	for v, first := range p.first {
		if first == noPhase {
			p.saved[v] = positive + phase(e.order.random.Uint32()&1)
		}
	}
}

// noteRejection counts a candidate that a check has rejected. Candidates are dear, and the order of the input often
// follows the structure that the checks are about. So if the first few have failed, the shuffle of the seed is undone.
func (e *Engine) noteRejection() {
	r, o := &e.rephasing, &e.order
	if r.rejections++; r.rejections != e.tuning.SeededCandidates || r.random == never || o.shuffled == 0 {
		return
	}
	e.tuning.Unshuffled.Taken()
	e.backtrack(e.floor())
	copy(e.phases.saved, e.phases.first)
	clear(e.phases.target)
	slices.Sort(o.line)
	o.reset(func(v sat.Var) bool { return e.phases.first[v] != noPhase })
}
