package lazy

import (
	"github.com/aspjit/aspjit/internal/base/limit"
	"github.com/aspjit/aspjit/internal/base/multimap"
	"github.com/aspjit/aspjit/internal/sat"
)

// A Propagator checks the direct constraints on partial assignments. Each literal that
// becomes true fires the chains that start from it, which meet a violation as it
// arises, and falsify the last open literal of an instance before it can.
type Propagator struct {
	*Checker
	triggers []*trigger
	watches  *multimap.Map[watch] // nil until the first call, since some engines never make one
	truth    truth
	read     int // how much of the trail
	search   sat.Search
	implied  bool
	calls    int
	due      bool // some constraint has reached its review
}

// Propagator returns the propagator that goes with the check.
func (c *Checker) Propagator() *Propagator { return &Propagator{Checker: c} }

// Propagate implements sat.Propagator.
func (p *Propagator) Propagate(search sat.Search) error {
	p.search, p.implied = search, false
	return limit.Catch(p.propagate)
}

// Undo implements sat.Propagator.
func (p *Propagator) Undo(n int) {
	p.read = min(p.read, n)
	p.truth.undo(n)
}

func (p *Propagator) propagate() {
	if p.watches == nil {
		for _, k := range p.constraints {
			if k.direct {
				p.compileTriggers(k)
				p.triggers = append(p.triggers, k.triggers...)
			}
		}
		p.watches, p.truth = watchesOf(p.triggers), *newTruth(p.triggers)
	}
	p.truth.follow(p.search.Trail())
	p.calls++
	if p.due || p.calls%p.tuning.ReviewCalls == 0 {
		p.due = false
		p.promoter.duringSearch()
	}
	// Unit propagation is cheaper than chains, so it gets its turn after each literal that had consequences.
	for trail := p.search.Trail(); p.read < len(trail) && !p.implied; p.read++ {
		lit := trail[p.read]
		for _, w := range p.watches.Find(int32(lit)) {
			if conflict := p.fire(p.triggers[w.trigger], w.row, lit); conflict {
				return
			}
		}
	}
}

// fire reports whether it met a conflict.
func (p *Propagator) fire(t *trigger, row int32, lit sat.Lit) (conflict bool) {
	t.assignment = p.search.Assignment()
	if t.mostOpen != 1 {
		t.mostOpen, t.sink = 1, func() bool { return p.imply(t) }
	}
	before := p.machine.Work
	p.machine.Charge(t.rule, func() { conflict = t.fire(row, lit) })
	work := p.machine.Work - before + triggerWork
	t.effort += work
	p.search.Spend(work * ticksPerRow)
	p.due = p.due || p.promoter != nil && t.effort >= t.review
	return conflict
}

// ticksPerRow is what a row costs in the work of the engine: most are looked up in a table that is too large for the cache.
const ticksPerRow = 3

// triggerWork is what starting a chain, or reporting a consequence, costs besides the rows visited.
const triggerWork = 4

// imply falsifies the one open literal of an instance whose others hold. Without one, the instance is a conflict.
func (p *Propagator) imply(t *trigger) (conflict bool) {
	lit := sat.False
	if len(t.open) > 0 {
		if lit = t.open[0].Not(); t.assignment.True(lit) {
			return false
		}
	}
	p.tuning.Propagated.Taken()
	p.implied = true
	p.machine.Work += triggerWork
	return !p.search.Imply(lit, t.holding)
}
