package schedule

import (
	"context"
	"math/rand/v2"
	"slices"

	"github.com/aspjit/aspjit/internal/sat"
	"github.com/aspjit/aspjit/internal/solver/search"
)

// A walker is a local search on plans.
type walker interface {
	// restart takes a plan for the best so far, and goes on from there.
	restart(from *plan)
	run(ctx context.Context, work int64) (spent int64)
	bestPlan() *plan
}

// A strategy proposes the plans of a walker. The program may ask for more than the schedule shows,
// so each proposal that does not lead to a better answer makes it more cautious.
type strategy struct {
	*Schedule
	network  *network // nil until the first turn, as are the walkers
	annealer *annealer
	walker   walker
	random   *rand.Rand

	version  int64
	stalled  int64 // the work since it last changed
	accepted *plan // that of the best answer
	proposed plan  // the last one
	awaited  bool  // it is not yet known what has become of it
	failures int   // in a row
	exact    bool  // proposals fix all times, and not only the orders
	doubted  bool  // it has had to retreat
}

// mostFailures is how many proposals in a row may fail before the strategy retires.
const mostFailures = 8

// firstWorkPerPair is about what the engine takes over a first proposal, which is not worth making after less.
const firstWorkPerPair = 400

// Assist adds to a task what the schedule can do for it.
func (s *Schedule) Assist(task *search.Task, seed uint64) {
	priced := slices.ContainsFunc(s.prices, func(prices []price) bool { return len(prices) > 0 })
	if !priced && !s.hasFees() {
		return
	}
	task.Values = s.integers.AllValues
	first := &strategy{Schedule: s, random: rand.New(rand.NewPCG(seed, 0)), exact: true}
	task.Strategies = append([]search.Strategy{first}, task.Strategies...)
	if priced {
		task.Keeper = &keeper{Schedule: s}
	}
}

// Detached implements search.Strategy.
func (*strategy) Detached() bool { return true }

// Turn implements search.Strategy.
func (s *strategy) Turn(ctx context.Context, standing search.Standing, work int64) (search.Finding, error) {
	if s.network == nil {
		s.begin()
		work = max(work, firstWorkPerPair*int64(len(s.pairs)))
	}
	s.annealer.focus(standing.Level)
	improved := standing.Model != nil && standing.Version != s.version
	if improved {
		s.version, s.accepted = standing.Version, s.network.planOf(standing.Model, standing.Values)
		if s.accepted.beats(s.walker.bestPlan()) {
			s.walker.restart(s.accepted)
		}
	}
	if s.awaited {
		if s.awaited = false; improved && (!s.exact || !s.proposed.beats(s.accepted)) {
			s.failures = 0
		} else if s.exact {
			s.exact, s.awaited = false, true
			return search.Finding{Proposal: s.literalsOf(&s.proposed)}, nil
		} else {
			s.retreat()
		}
	}
	finding := search.Finding{Work: s.walker.run(ctx, work), Retired: s.failures >= mostFailures}
	if best := s.walker.bestPlan(); best.excess == 0 && best.beats(&s.proposed) && (s.accepted == nil || best.beats(s.accepted)) {
		s.proposed.set(best)
		finding.Proposal, s.awaited = s.literalsOf(best), true
	} else if best.excess > 0 && s.accepted != nil {
		s.retreat()
	}
	finding.Expert = s.priced && !s.doubted
	if s.stalled += finding.Work; improved {
		s.stalled = 0
	}
	finding.Work *= s.modesty(standing)
	return finding, context.Cause(ctx)
}

// modesty returns how many times its work a turn is to count. A small schedule that has stalled
// for long is likely at its optimum, and with the bound near that, the time is better spent on the proof.
func (s *strategy) modesty(standing search.Standing) int64 {
	const nearPercent, workPerCube, most = 8, 12, 4
	if standing.Costs == nil || search.Gap([]int64{standing.Lower}, standing.Costs[standing.Level:]) > nearPercent {
		return 1
	}
	tasks := float64(len(s.network.competing))
	return int64(min(most, 1+float64(s.stalled)/(workPerCube*tasks*tasks*tasks)))
}

func (s *strategy) begin() {
	s.network = newNetwork(s.Schedule)
	s.annealer = newAnnealer(s.network, s.random)
	if shop := newShop(s.network); shop != nil {
		s.tuning.Tabu.Taken()
		s.walker = newTabu(shop, s.random)
		s.walker.restart(&s.annealer.best)
	} else {
		s.tuning.Annealed.Taken()
		s.walker = s.annealer
	}
}

// retreat goes back to the best answer, with the walker that respects most. Modes may be limited in ways that it cannot see.
func (s *strategy) retreat() {
	s.failures++
	s.doubted = true
	s.walker, s.proposed.order = s.annealer, nil
	if s.accepted != nil {
		s.annealer.keepModes = s.annealer.keepModes || s.failures > 1
		s.annealer.restart(s.accepted)
	}
}

// literalsOf returns the modes of a plan, and how its tasks lie to each other.
func (s *strategy) literalsOf(p *plan) (lits []sat.Lit) {
	meant := func(t int32) bool { return s.exact || s.modes[p.modes[t]].competes() }
	for t, m := range p.modes {
		if !s.network.trailing[t] || s.exact {
			lits = append(lits, s.modes[m].lits...)
		}
	}
	for t, m := range p.modes {
		for i := 0; s.exact && i < len(s.tasks[t].steps); i++ {
			lits = appendCeiling(lits, s.tasks[t].steps[i], p.starts[t]+s.modes[m].offsets[i])
		}
	}
	for i := range s.pairs {
		pair := &s.pairs[i]
		for k := 0; k < len(pair.forms) && meant(pair.a) && meant(pair.b); k++ {
			steps, value := pair.forms[k].steps, s.valueOf(p, pair, &pair.forms[k])
			lits = appendCeiling(appendFloor(lits, steps, value), steps, value)
		}
	}
	return lits
}
