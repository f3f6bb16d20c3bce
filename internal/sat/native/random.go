package native

import "github.com/aspjit/aspjit/internal/sat"

// A Chance says how much of a search is left to its seed. The zero Chance leaves only the first order of decisions to it.
type Chance struct {
	// Signs makes the value of a decision random, until conflicts or a guide have something to say about its variable.
	Signs bool
	// Decisions is the share of all decisions that take a random variable and value.
	Decisions float64
}

// Randomize makes the later decisions follow a Chance.
func (e *Engine) Randomize(c Chance) { e.phases.chance = c }

// randomProbes is how many variables are drawn in search of an open one, which keeps a decision cheap when few are open.
const randomProbes = 16

// randomPick returns a random decision in the place of one on v, if chance calls for it.
func (e *Engine) randomPick(v sat.Var) (sat.Lit, bool) {
	p, o := &e.phases, &e.order
	wholly := p.chance.Decisions > 0 && o.random.Float64() < p.chance.Decisions
	// Under the user's heuristic the variable stays, since minimal answers depend on the order.
	for probe := 0; wholly && o.domain == nil && probe < randomProbes; probe++ {
		if other := o.line[o.random.IntN(len(o.line))]; e.value[other.Lit()] == 0 {
			v = other
			break
		}
	}
	if !wholly && (!p.chance.Signs || p.guided || o.activity[v] > 0 || p.preferred[v] != noPhase) {
		return 0, false
	}
	if o.random.IntN(2) == 0 {
		return v.Lit(), true
	}
	return v.Lit().Not(), true
}
