package translate

import (
	"slices"

	"github.com/aspjit/aspjit/internal/sat"
)

// relays is an engine whose checks and propagators can be exchanged.
type relays struct {
	sat.Engine
	checks, propagators []*relay
}

// A relay stands in an engine for a check or a propagator, or for none.
type relay struct {
	check      sat.Check
	propagator sat.Propagator
	started    bool // the propagator has seen the trail
}

func (r *relays) clear() {
	for _, relay := range slices.Concat(r.checks, r.propagators) {
		relay.check, relay.propagator, relay.started = nil, nil, false
	}
}

func (r *relays) AddCheck(c sat.Check) {
	// The engine is told of each new check, since it may have workers that lack it.
	r.checks = append(r.checks, &relay{check: c})
	r.Engine.AddCheck(r.checks[len(r.checks)-1])
}

func (r *relays) AddPropagator(p sat.Propagator) {
	if i := slices.IndexFunc(r.propagators, func(x *relay) bool { return x.propagator == nil }); i >= 0 {
		r.propagators[i].propagator = p
		return
	}
	r.propagators = append(r.propagators, &relay{propagator: p})
	r.Engine.AddPropagator(r.propagators[len(r.propagators)-1])
}

func (r *relay) Check(candidate sat.Assignment, add func([]sat.Lit)) error {
	if r.check == nil {
		return nil
	}
	return r.check.Check(candidate, add)
}

func (r *relay) Propagate(search sat.Search) error {
	r.started = r.propagator != nil
	if !r.started {
		return nil
	}
	return r.propagator.Propagate(search)
}

func (r *relay) Undo(n int) {
	if r.started {
		r.propagator.Undo(n)
	}
}
