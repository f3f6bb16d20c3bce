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

	penalty      float64 // for each unit of excess
	uphill       float64 // about the lowest quartile of what the moves that cost more have cost
	moves, spell int     // how far it is into a spell of cooling, and how long that is
}

// A spell cools from hottest to coldest times uphill. Each is longer than the last, and starts from the best plan.
const (
	hottest, coldest = 0.5, 0.08
	firstSpell       = 4 // moves for each task
)

func newAnnealer(n *network, random *rand.Rand) *annealer {
	a := &annealer{network: n, forwards: newGenerator(n), random: random, keys: make([]int64, len(n.tasks)), uphill: 1, penalty: 1}
	a.spell = firstSpell * len(n.competing)
	if len(n.resources) > 0 && len(n.backward) == 0 && !slices.ContainsFunc(n.modes, func(m mode) bool { return m.holes != nil }) {
		a.backwards = newGenerator(n.mirrored())
	}
	for _, p := range slices.Concat(n.prices...) {
		a.penalty += math.Abs(p.at(longest) - p.at(longest-1))
		if len(p.stairs) > 0 {
			a.penalty += math.Abs(float64(p.stairs[0].total))
		}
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
	case rise > a.uphill:
		a.uphill *= 1.02
	default:
		a.uphill *= 0.94
	}
	temperature := a.uphill * hottest * math.Pow(coldest/hottest, float64(a.moves)/float64(a.spell))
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
	for i, other := range p.order {
		a.keys[other] = int64(i)
	}
	at, low, high := int(a.keys[t]), 0, len(p.order)-1
	for _, in := range a.into[t] {
		low = max(low, int(a.keys[in.from])+1)
	}
	for _, out := range a.outOf[t] {
		high = min(high, int(a.keys[out.to])-1)
	}
	for high > at && a.trailing[p.order[high]] {
		high--
	}
	p.order = slices.Insert(slices.Delete(p.order, at, at+1), low+a.random.IntN(high-low+1), t)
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

func (a *annealer) generateEarly(p *plan) {
	for t := range p.starts {
		p.starts[t] = -forever
	}
	a.forwards.generate(p)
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
