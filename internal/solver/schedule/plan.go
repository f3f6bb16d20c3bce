package schedule

import (
	"cmp"
	"slices"

	"github.com/aspjit/aspjit/internal/sat"
	"github.com/aspjit/aspjit/internal/sat/integer"
)

// A plan gives each task a mode and a start.
type plan struct {
	order  []int32 // the tasks, each after those that a forward arc leads from
	modes  []int32 // by task
	starts []int64 // by task
	cost   float64 // of all priorities in one number, which is meant only for comparing plans
	excess int64   // how far it misses latest starts and backward arcs
}

func (p *plan) set(other *plan) {
	p.order, p.modes = append(p.order[:0], other.order...), append(p.modes[:0], other.modes...)
	p.starts, p.cost, p.excess = append(p.starts[:0], other.starts...), other.cost, other.excess
}

func (p *plan) beats(other *plan) bool {
	return other.order == nil || p.excess < other.excess || p.excess == other.excess && p.cost < other.cost
}

// A network is the arcs of a schedule, made acyclic. The arcs that would close a cycle, as a greatest distance does, are backward.
type network struct {
	*Schedule
	into, outOf [][]*arc // by task: the forward arcs
	backward    []*arc
	order       []int32 // some order in which all forward arcs lead forwards
	trailing    []bool  // by task: neither it nor any that it leads to competes
	competing   []int32 // tasks
	widths      []int64 // by mode: how long it is in the way of others
}

func newNetwork(s *Schedule) *network {
	tasks := len(s.tasks)
	n := &network{Schedule: s, into: make([][]*arc, tasks), outOf: make([][]*arc, tasks), trailing: make([]bool, tasks)}
	for _, m := range s.modes {
		width := m.length
		if len(m.uses) > 0 {
			width = slices.MaxFunc(m.uses, func(a, b use) int { return cmp.Compare(a.length, b.length) }).length
		}
		n.widths = append(n.widths, width)
	}
	n.sort()
	for _, t := range slices.Backward(n.order) {
		competes := slices.ContainsFunc(s.modesOf(t), mode.competes)
		if competes {
			n.competing = append(n.competing, t)
		}
		n.trailing[t] = !competes && !slices.ContainsFunc(n.outOf[t], func(a *arc) bool { return !n.trailing[a.to] })
	}
	return n
}

// sort orders the tasks. Where a cycle holds it up, it goes on with a task that no arc with a positive lag holds up.
func (n *network) sort() {
	leaving, waits, longWaits := make([][]*arc, len(n.tasks)), make([]int, len(n.tasks)), make([]int, len(n.tasks))
	isLong := func(a *arc) int { return int(min(max(slices.Max(a.lags), 0), 1)) }
	for i := range n.arcs {
		a := &n.arcs[i]
		leaving[a.from], waits[a.to], longWaits[a.to] = append(leaving[a.from], a), waits[a.to]+1, longWaits[a.to]+isLong(a)
	}
	listed := make([]bool, len(n.tasks))
	list := func(t int32) { n.order, listed[t] = append(n.order, t), true }
	for t := range int32(len(n.tasks)) {
		if waits[t] == 0 {
			list(t)
		}
	}
	for next := range n.tasks {
		if next == len(n.order) {
			first := int32(slices.Index(listed, false))
			for t := first; int(t) < len(n.tasks) && longWaits[first] > 0; t++ {
				if !listed[t] && longWaits[t] == 0 {
					first = t
				}
			}
			list(first)
		}
		for _, a := range leaving[n.order[next]] {
			if listed[a.to] {
				n.backward = append(n.backward, a)
				continue
			}
			n.into[a.to], n.outOf[a.from] = append(n.into[a.to], a), append(n.outOf[a.from], a)
			if waits[a.to], longWaits[a.to] = waits[a.to]-1, longWaits[a.to]-isLong(a); waits[a.to] == 0 {
				list(a.to)
			}
		}
	}
}

// sortBy orders a plan's tasks by a key, as far as the forward arcs allow. The trailing ones come last.
func (n *network) sortBy(p *plan, keys []int64, key func(task int32) int64) {
	for _, t := range p.order {
		if keys[t] = forever; !n.trailing[t] {
			keys[t] = key(t)
			for _, a := range n.into[t] {
				keys[t] = max(keys[t], keys[a.from])
			}
		}
	}
	slices.SortStableFunc(p.order, func(a, b int32) int { return cmp.Compare(keys[a], keys[b]) })
}

// lesserPriority is what a priority counts for in a plan's cost, beside the one before it.
const lesserPriority = 1e-4

// appraise sets the cost and the excess of a plan.
func (n *network) appraise(p *plan) {
	p.cost, p.excess = 0, 0
	weight := 1.0
	for level, prices := range n.prices {
		cost := 0.0
		for i := range prices {
			price := &prices[i]
			cost += price.at(p.starts[price.task] + n.modes[p.modes[price.task]].offsets[price.index])
		}
		for _, m := range p.modes {
			cost += float64(n.modes[m].fees[level])
		}
		p.cost, weight = p.cost+weight*cost, weight*lesserPriority
	}
	for t, m := range p.modes {
		p.excess += max(0, p.starts[t]-n.modes[m].latest)
	}
	for _, a := range n.backward {
		p.excess += max(0, p.starts[a.from]+n.lag(a, p.modes[a.from], p.modes[a.to])-p.starts[a.to])
	}
}

// planOf returns the plan of an answer.
func (n *network) planOf(model sat.Assignment, values []int64) *plan {
	p := &plan{order: slices.Clone(n.order)}
	for _, t := range n.tasks {
		m := t.first
		for m+1 < t.end && slices.ContainsFunc(n.modes[m].lits, model.False) {
			m++
		}
		p.modes, p.starts = append(p.modes, m), append(p.starts, values[t.vars[0]])
	}
	n.sortBy(p, make([]int64, len(n.tasks)), func(t int32) int64 { return p.starts[t] })
	n.appraise(p)
	return p
}

// valueOf returns the value of a form in a plan.
func (s *Schedule) valueOf(p *plan, pair *pair, f *form) int64 {
	return p.starts[pair.b] + s.modes[p.modes[pair.b]].offsets[f.b] - p.starts[pair.a] - s.modes[p.modes[pair.a]].offsets[f.a]
}

// appendFloor appends the literal that says most about a variable's being at least value, if there is one.
func appendFloor(lits []sat.Lit, steps []integer.Step, value int64) []sat.Lit {
	if reached := countUpTo(steps, value); reached > 0 {
		return append(lits, steps[reached-1].Lit)
	}
	return lits
}

// appendCeiling is appendFloor for its being at most value.
func appendCeiling(lits []sat.Lit, steps []integer.Step, value int64) []sat.Lit {
	if reached := countUpTo(steps, value); reached < len(steps) {
		return append(lits, steps[reached].Lit.Not())
	}
	return lits
}
