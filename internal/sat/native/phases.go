package native

import (
	"cmp"

	"github.com/aspjit/aspjit/internal/base/limit"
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

// phases holds what is known about the best value of each variable. All slices are by variable.
type phases struct {
	first   []phase // the options of an assignment problem are tried true
	saved   []phase // the last value
	target  []phase // the value on the longest trail without a conflict
	longest int     // the length of that trail
	former  []phase // saved as it was before the random phases; nil at other times

	guide  []phase // the last solution, or what Guide was given
	stale  bool    // the guide is to be followed before the next decision
	guided bool    // Guide was called

	preferred       []phase // overrides the others
	freshPreference bool    // the decisions so far were made without it

	chance Chance
	turn   limit.Turn // counts decisions
}

func (p *phases) grow(n int) {
	p.first, p.saved, p.target = extend(p.first, n), extend(p.saved, n), extend(p.target, n)
	p.guide, p.preferred = extend(p.guide, n), extend(p.preferred, n)
}

// maxGuidedAssumptions tells a search for a better solution from one for a core. That starts from the
// guide but has to leave it, and is only held up by whatever draws it back. One assumption may be that of a scope.
const maxGuidedAssumptions = 3

// pick chooses the value of a decision.
//
// The stable mode looks for solutions: near the guide (Demirović, Chu and Stuckey, CP 2018), or else near the
// target (Biere and Fleury, POS 2020). The focused mode repeats the saved phases, which keeps the solved parts of a
// large problem solved.
func (e *Engine) pick(v sat.Var) sat.Lit {
	p, r := &e.phases, &e.restarts
	p.turn.Step()
	if p.chance != (Chance{}) {
		if l, random := e.randomPick(v); random {
			return l
		}
	}
	chosen := noPhase
	switch {
	case p.preferred[v] != noPhase:
		chosen = p.preferred[v]
	case len(e.assumptions) > maxGuidedAssumptions && e.truthIsDear():
		e.tuning.Forgot.Taken()
		chosen = cmp.Or(p.first[v], negative)
	case len(e.assumptions) > maxGuidedAssumptions:
	case r.stable && p.guided:
		chosen = p.guide[v]
	case r.stable:
		chosen = p.target[v]
	case e.forgetful():
		e.tuning.Forgot.Taken()
		chosen = cmp.Or(p.first[v], negative)
	}
	if cmp.Or(chosen, p.saved[v]) == positive {
		return v.Lit()
	}
	return v.Lit().Not()
}

// truthIsDear reports whether the lazy rules take much of the work. They join the true atoms, and
// saved phases let those pile up: with a transitive relation, into classes that cost their cube at each descent.
func (e *Engine) truthIsDear() bool {
	return len(e.completers) == 0 && e.host.spent*int64(e.tuning.DearShare) > e.ticks
}

// noteSolution has the next search start near the solution on the trail.
func (p *phases) noteSolution(trail []sat.Lit) {
	p.longest, p.former = 0, nil
	p.noteConsistent(trail)
	if !p.guided {
		copy(p.guide, p.target)
	}
}

// followGuide forgets the phases that the search has come to since the guide was set.
func (p *phases) followGuide() {
	p.stale = false
	for v, guide := range p.guide {
		if guide != noPhase {
			p.saved[v], p.target[v] = guide, guide
		}
	}
}

// Guide implements sat.Engine.
func (e *Engine) Guide(near sat.Assignment) {
	e.grow()
	e.backtrack(e.floor())
	p := &e.phases
	for v := range sat.Var(len(near) / 2) {
		if p.guide[v] = negative; near.True(v.Lit()) {
			p.guide[v] = positive
		}
	}
	p.guided, p.former = true, nil
	p.followGuide()
	e.rephasing.stop()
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
