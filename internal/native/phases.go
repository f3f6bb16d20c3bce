package native

import "github.com/aspjit/aspjit/internal/sat"

// A phase is the value that a decision gives to a variable.
type phase uint8

const (
	noPhase phase = iota
	positive
	negative
)

func phaseOf(l sat.Lit) phase { return positive + phase(l&1) }

// phases remembers, by variable, the last value, and the value on the longest trail without a conflict.
type phases struct {
	saved, target []phase
	longest       int
}

func (p *phases) grow(n int) { p.saved, p.target = extend(p.saved, n), extend(p.target, n) }

func (p *phases) pick(v sat.Var, aimed bool) sat.Lit {
	chosen := p.saved[v]
	if aimed && p.target[v] != noPhase {
		chosen = p.target[v]
	}
	if chosen == positive {
		return v.Lit()
	}
	return v.Lit().Not()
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
