package native

import (
	"slices"

	"github.com/aspjit/aspjit/internal/sat"
)

// A phase is the value that a decision gives to a variable.
type phase uint8

const (
	noPhase phase = iota
	positive
	negative
)

func phaseOf(l sat.Lit) phase { return positive + phase(l&1) }

// phases holds, by variable, the value to try first, the last value,
// and the value on the longest trail without a conflict.
type phases struct {
	first, saved, target []phase
	preferred            []phase // overrides the others
	freshPreference      bool    // the decisions so far were made without it
	longest              int
	solution             []phase // of the last one
	former               []phase // saved as it was before the random phases; nil at other times
}

func (p *phases) grow(n int) {
	p.first, p.saved, p.target = extend(p.first, n), extend(p.saved, n), extend(p.target, n)
	p.preferred = extend(p.preferred, n)
}

func (p *phases) pick(v sat.Var, aimed bool) sat.Lit {
	chosen := p.saved[v]
	if aimed && p.target[v] != noPhase {
		chosen = p.target[v]
	}
	if p.preferred[v] != noPhase {
		chosen = p.preferred[v]
	}
	if chosen == positive {
		return v.Lit()
	}
	return v.Lit().Not()
}

// Prefer implements sat.Engine. The literals are decided early and true, from a restart.
func (e *Engine) Prefer(lits []sat.Lit) {
	p := &e.phases
	p.freshPreference = true
	for _, l := range lits {
		if v := l.Var(); int(v) < len(p.preferred) { // the others are not loaded yet
			if p.preferred[v] = phaseOf(l); e.value[l] != 0 {
				e.order.bump(v)
			}
		}
	}
}

// noteConsistent makes trail the target if it is the longest so far.
func (p *phases) noteConsistent(trail []sat.Lit) {
	if len(trail) <= p.longest {
		return
	}
	p.longest = len(trail)
	for _, l := range trail {
		p.target[l.Var()] = phaseOf(l)
	}
}

// preferOptions finds the clauses whose literals are all in at-most-one constraints, and has
// the search start by picking their literals at random. Ruling options out one at a time, or
// picking them in order, leaves an assignment problem with a remainder that is very hard to refute.
func (e *Engine) preferOptions(exclusive []bool) {
	free := func(l sat.Lit) bool { return !exclusive[l] && !e.value.False(l) }
	for _, c := range e.clauses {
		if lits := e.arena.lits(c); !slices.ContainsFunc(lits, free) {
			for _, l := range lits {
				e.phases.first[l.Var()] = phaseOf(l)
			}
		}
	}
	if slices.Max(e.phases.first) != noPhase {
		e.restarts.nextShuffle = int64(e.tuning.FirstShuffle)
		e.shuffleOptions()
	}
}

// shuffleOptions forgets what the heuristics have learned, and lines up the options in a new order.
func (e *Engine) shuffleOptions() {
	e.backtrack(e.floor())
	copy(e.phases.saved, e.phases.first)
	e.order.reset(func(v sat.Var) bool { return e.phases.first[v] != noPhase })
}

// rephase forgets all activity, and gives each variable that is no option a random phase.
func (e *Engine) rephase() {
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

func (e *Engine) restorePhases() {
	e.backtrack(e.floor())
	copy(e.phases.saved, e.phases.former)
	clear(e.phases.target)
	e.phases.former, e.phases.longest = nil, 0
}
