package schedule

import (
	"context"
	"math"
	"math/rand/v2"
	"slices"
)

// An annealer searches the orders and modes that it gives a generator, by simulated annealing. It serves any schedule.
//
// Where there are resources, it also pushes each plan as late as its cost allows and then as early again,
// which closes gaps (Valls, Ballestín and Quintanilla, "Justification and RCPSP", 2005).
type annealer struct {
	*network
	forwards, backwards *generator // backwards is nil if plans are not justified
	random              *rand.Rand

	best, current, next plan
	keys                []int64
	keepModes           bool
	greedy              bool // a mode is good if it ends early, since it has no fee and uses no resource

	unit         float64 // what the priority in hand counts for
	penalty      float64 // for each unit of excess
	uphill       float64 // about the lowest quartile of what the moves that cost more have cost
	moves, spell int     // how far it is into a spell of cooling, and how long that is
}

// firstSpell is in moves for each task. Each spell is longer than the last, and starts from the best plan.
const firstSpell = 4

func newAnnealer(n *network, random *rand.Rand) *annealer {
	a := &annealer{network: n, forwards: newGenerator(n), random: random, keys: make([]int64, len(n.tasks)), unit: 1, uphill: 1, penalty: 1}
	a.spell = firstSpell * len(n.competing)
	if len(n.resources) > 0 && len(n.backward) == 0 && !slices.ContainsFunc(n.modes, func(m mode) bool { return m.holes != nil }) {
		a.backwards = newGenerator(n.mirrored())
	}
	a.greedy = len(n.resources) == 0 && !n.hasFees()
	for _, p := range slices.Concat(n.prices...) {
		a.penalty += p.steepness()
	}
	a.next = a.firstPlan()
	a.complete(&a.next)
	a.restart(&a.next)
	return a
}

// firstPlan puts the tasks first that have the longest way to go.
func (a *annealer) firstPlan() plan {
	p := plan{order: slices.Clone(a.order), modes: slices.Repeat([]int32{anyMode}, len(a.tasks)), starts: make([]int64, len(a.tasks))}
	ways := make([]int64, len(a.tasks))
	for _, t := range slices.Backward(a.order) {
		for _, out := range a.outOf[t] {
			ways[t] = max(ways[t], ways[out.to]+max(slices.Min(out.lags), 0))
		}
	}
	a.sortBy(&p, a.keys, func(t int32) int64 { return -ways[t] })
	return p
}

// focus sets the temperature by the moves of one priority.
func (a *annealer) focus(level int) {
	if unit := math.Pow(lesserPriority, float64(level)); unit != a.unit {
		a.unit, a.uphill = unit, unit
	}
}

func (a *annealer) bestPlan() *plan { return &a.best }

func (a *annealer) restart(from *plan) {
	a.best.set(from)
	a.current.set(from)
}

func (a *annealer) run(ctx context.Context, work int64) (spent int64) {
	for spent < work && ctx.Err() == nil {
		a.next.set(&a.current)
		for a.change(&a.next); a.random.IntN(3) == 0; {
			a.change(&a.next)
		}
		spent += a.complete(&a.next)
		if a.next.beats(&a.best) {
			a.best.set(&a.next)
		}
		if a.accepts(a.next.cost - a.current.cost + a.penalty*float64(a.next.excess-a.current.excess)) {
			a.current, a.next = a.next, a.current
		}
		if a.moves++; a.moves >= a.spell {
			a.moves, a.spell = 0, a.spell+a.spell/2
			a.current.set(&a.best)
		}
	}
	return spent
}

func (a *annealer) accepts(rise float64) bool {
	switch {
	case rise <= 0:
		return true
	case rise < a.unit/2: // at a later priority
	case a.unit < 1 && rise > a.unit/lesserPriority/2: // at an earlier one, which is at its optimum
		return false
	case rise > a.uphill:
		a.uphill *= 1.02
	default:
		a.uphill *= 0.94
	}
	temperature := a.uphill * a.tuning.Hottest * math.Pow(a.tuning.Cooling, float64(a.moves)/float64(a.spell))
	return rise < temperature*a.random.ExpFloat64()
}

// change gives a task another mode, or another place among those that its arcs leave it.
func (a *annealer) change(p *plan) {
	t := a.competing[a.random.IntN(len(a.competing))]
	if modes := a.tasks[t].end - a.tasks[t].first; modes > 1 && !a.keepModes {
		switch a.random.IntN(4) {
		case 0, 1:
			p.modes[t] = a.tasks[t].first + a.random.Int32N(modes)
			return
		case 2:
			p.modes[t] = anyMode
		}
	}
	// Most moves over a long way cost too much, so each order of magnitude is as likely as the next.
	at, way := slices.Index(p.order, t), int(math.Pow(float64(len(a.competing)), a.random.Float64()))
	if a.random.IntN(2) == 0 {
		way = -way
	}
	to := a.shift(p, at, way)
	if to > at+1 && a.random.IntN(2) == 0 {
		a.shift(p, to-1, at-to+1) // the two have changed places
	} else if to < at-1 && a.random.IntN(2) == 0 {
		a.shift(p, to+1, at-to-1)
	}
	if a.greedy && !a.keepModes && a.random.IntN(3) > 0 {
		for _, later := range p.order[min(at, to):] {
			p.modes[later] = anyMode
		}
	}
}

// shift moves the task at one place of an order by some way, or until an arc stops it. It returns where it ends up.
func (a *annealer) shift(p *plan, at, way int) int {
	t, step, arcs := p.order[at], 1, a.outOf[p.order[at]]
	if way < 0 {
		step, arcs = -1, a.into[t]
	}
	for ; way != 0 && at+step >= 0 && at+step < len(p.order); at, way = at+step, way-step {
		next := p.order[at+step]
		if a.trailing[next] || slices.ContainsFunc(arcs, func(by *arc) bool { return by.from+by.to-t == next }) {
			break
		}
		p.order[at], p.order[at+step] = next, t
	}
	return at
}

// complete gives a plan its starts and its cost, and returns the work that took.
func (a *annealer) complete(p *plan) (work int64) {
	a.generateEarly(p)
	if a.backwards != nil {
		a.justify(p)
		work, a.backwards.work = a.backwards.work+8*int64(len(p.order)), 0
	}
	a.sortBy(p, a.keys, func(t int32) int64 { return p.starts[t] })
	a.appraise(p)
	work, a.forwards.work = work+a.forwards.work+4*int64(len(p.order)), 0
	return work
}

// mostRetries is how often a plan is generated anew for the sake of its backward arcs.
const mostRetries = 12

// generateEarly starts all tasks as early as their order allows. A task that turns
// out too early for a backward arc is held back, and all are started again.
func (a *annealer) generateEarly(p *plan) {
	releases := a.keys
	for t := range releases {
		releases[t] = -forever
	}
	for retries, again := 0, true; again && retries <= mostRetries; retries++ {
		copy(p.starts, releases)
		a.forwards.generate(p)
		again = false
		for _, back := range a.backward {
			if least := p.starts[back.from] + a.lag(back, p.modes[back.from], p.modes[back.to]); least > p.starts[back.to] {
				releases[back.to], again = max(releases[back.to], least), true
			}
		}
	}
}

// justify moves all tasks as late as they can go without raising the cost, the last first, and then as early as they can go.
func (a *annealer) justify(p *plan) {
	end := func(t int32) int64 { return p.starts[t] + a.widths[p.modes[t]] }
	a.sortBy(p, a.keys, end)
	slices.Reverse(p.order)
	last := -forever
	for t := range int32(len(p.starts)) {
		a.keys[t], last = -end(t), max(last, end(t))
	}
	for t := range p.starts {
		p.starts[t] = -last
	}
	for _, prices := range a.prices {
		for _, price := range prices {
			p.starts[price.task] = a.keys[price.task]
		}
	}
	a.backwards.generate(p)
	slices.Reverse(p.order)
	a.sortBy(p, a.keys, func(t int32) int64 { return -end(t) })
	a.generateEarly(p)
}
