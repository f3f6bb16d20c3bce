package local

import (
	"slices"
	"sort"
)

// A network is a circuit with values. Changing an input updates what depends on it, and can be undone.
type network struct {
	*circuit
	*wiring
	cells  []cell
	truth  []bool  // by literal
	value  []int64 // by number
	chosen []int32 // by key: its true option, or none

	crowding float64   // see objective.go
	charges  []float64 // by node: what a crowded gate costs

	penalties
	agenda
	derivable []node // founded gates that become true if they still have support when nothing else is left to do

	journal
	effort int64 // in steps of about a nanosecond
}

// A cell is what an update needs to know about a node.
type cell struct {
	total  int64
	level  int32
	kind   kind
	queued bool
	listed bool // a constraint is in penalties.violated
}

// A journal has the changes since the last commit.
type journal struct {
	totals           []change
	values           []change
	flipped          []node
	broken           []node // constraints that became violated
	crowdingBefore   float64
	penaltyBefore    float64
	violationsBefore int
}

type change struct {
	node   node
	before int64
}

// The effort of the steps of an update.
const (
	effortOfChange = 14
	effortOfAdd    = 7
	effortOfLook   = 1
)

// newNetwork returns the network with all nodes false or 0, and all that are derived waiting to be settled.
func newNetwork(c *circuit, w *wiring, charges []float64) *network {
	size := len(c.parts)
	n := &network{
		circuit: c, wiring: w, charges: charges,
		cells: make([]cell, size), truth: slices.Repeat([]bool{false, true}, size), value: make([]int64, size),
		chosen: slices.Repeat([]int32{none}, len(c.keys)), agenda: newAgenda(slices.Max(w.levels) + 1),
	}
	n.truth[always], n.truth[never] = true, false
	n.weights = make([]weight, size)
	for x := range node(size) {
		n.cells[x] = cell{total: n.totalOf(x), level: w.levels[x], kind: c.parts[x].kind}
		if c.dormant[x] {
			continue
		}
		switch n.cells[x].kind {
		case constraint:
			n.weights[x] = c.firstWeight(x)
			n.reweigh(x, -1, n.cells[x].total)
		case crowded:
			n.crowding += n.charges[x] * crowdOf(n.cells[x].total)
			n.enqueue(x)
		case gate, founded, test, sum, greatest, guarded:
			n.enqueue(x)
		}
	}
	return n
}

// totalOf works out a total from the present values. That of a test is only 0 or -1.
func (n *network) totalOf(x node) int64 {
	total := n.parts[x].offset
	for _, in := range n.inputsOf(x) {
		if n.parts[in.from.node()].kind.isNumber() {
			total += in.weight * n.value[in.from.node()]
		} else if n.truth[in.from] && n.truth[in.with] {
			total += in.weight
		}
	}
	if n.parts[x].kind == test {
		return min(max(total, -1), 0)
	}
	return total
}

// setTruth changes a node to a new truth value. An option may become true only after the last one of its key is cleared.
func (n *network) setTruth(x node, on bool) {
	n.flipped = append(n.flipped, x)
	now, sign := n.toggle(x), int64(1)
	if !on {
		sign = -1
	}
	for _, e := range n.edges.Get(int32(x)) {
		n.add(e.to, sign*e.weight)
	}
	n.addToPairs(now, 1)
	n.addToPairs(now.not(), -1)
	n.effort += effortOfChange
}

// toggle inverts a truth value, and returns the literal that has become true.
func (n *network) toggle(x node) lit {
	now := x.lit()
	if n.truth[now] {
		now = now.not()
	}
	n.truth[now], n.truth[now.not()] = true, false
	if int(x) < len(n.places) {
		if at := n.places[x]; at.key != none && now.negative() {
			n.chosen[at.key] = none
		} else if at.key != none {
			n.chosen[at.key] = at.option
		}
	}
	return now
}

func (n *network) addToPairs(l lit, delta int64) {
	pairs, tables := n.pairs.Get(int32(l)), n.tables.Get(int32(l))
	n.effort += int64(len(pairs)+3*len(tables)) * effortOfLook
	for _, p := range pairs {
		if n.truth[p.other] {
			n.add(p.to, delta*p.weight)
		}
	}
	for _, t := range tables {
		if option := n.chosen[t.key]; option != none {
			if e := n.entries[t.first+option]; e.to != 0 {
				n.add(e.to, delta*e.weight)
			}
		}
	}
}

// setValue changes a number.
func (n *network) setValue(x node, value int64) {
	before := n.value[x]
	if value == before {
		return
	}
	n.value[x], n.values = value, append(n.values, change{x, before})
	for _, e := range n.edges.Get(int32(x)) {
		n.add(e.to, (value-before)*e.weight)
	}
	n.addToPairs(x.lit(), 0)
	low, high, sign := before, value, int64(1)
	if value < before {
		low, high, sign = value, before, -1
	}
	steps := n.steps.Get(int32(x))
	for i := sort.Search(len(steps), func(i int) bool { return steps[i].least > low }); i < len(steps) && steps[i].least <= high; i++ {
		n.add(steps[i].to, sign)
	}
	n.effort += effortOfChange
}

// add changes a total, and has the node reviewed if its value may change.
func (n *network) add(x node, delta int64) {
	c := &n.cells[x]
	before := c.total
	c.total += delta
	n.totals = append(n.totals, change{x, before})
	n.effort += effortOfAdd
	switch c.kind {
	case constraint:
		if before >= 0 || c.total >= 0 {
			n.reweigh(x, before, c.total)
		}
	case crowded:
		n.crowding += n.charges[x] * (crowdOf(c.total) - crowdOf(before))
		fallthrough
	case gate, test:
		if (before >= 0) != (c.total >= 0) {
			n.enqueue(x)
		}
	case founded:
		if holds := n.truth[x.lit()]; holds && delta < 0 || !holds && c.total >= 0 {
			n.enqueue(x)
		}
	case sum, greatest, guarded:
		n.enqueue(x)
	}
}

// settle brings the nodes up to a level up to date. It gives up at some effort, since numbers on a cycle may never come to rest.
//
// On a cycle, a gate that loses any support is first made false with all that it supports, and then
// derived again if it can be (Gupta, Mumick and Subrahmanian, SIGMOD 1993). So no cycle keeps itself true.
func (n *network) settle(upTo int32, mostEffort int64) bool {
	for level := n.nextLevel(); level != none && level <= upTo; level = n.nextLevel() {
		bucket := &n.buckets[level]
		for len(*bucket) > 0 || len(n.derivable) > 0 {
			if n.effort > mostEffort {
				return false
			}
			if len(*bucket) > 0 {
				n.review(pop(bucket))
			} else if x := pop(&n.derivable); n.cells[x].total >= 0 && !n.truth[x.lit()] {
				n.setTruth(x, true)
			}
		}
		n.finishLevel(level)
	}
	return true
}

func pop(stack *[]node) node {
	last := len(*stack) - 1
	x := (*stack)[last]
	*stack = (*stack)[:last]
	return x
}

func (n *network) review(x node) {
	c := &n.cells[x]
	c.queued = false
	switch c.kind {
	case gate, crowded, test:
		if holds := c.total >= 0; holds != n.truth[x.lit()] {
			n.setTruth(x, holds)
		}
	case founded:
		if n.truth[x.lit()] {
			n.setTruth(x, false)
		}
		n.derivable = append(n.derivable, x)
	case sum:
		n.setValue(x, c.total)
	case guarded:
		n.setValue(x, n.guardedValue(x))
	case greatest:
		value, _ := n.greatestOf(x)
		n.setValue(x, value)
	}
}

// greatestOf returns the value of a greatest, and the index of the case that gives it, or none.
func (n *network) greatestOf(x node) (value int64, winner int) {
	q, winner := n.quantities[x], none
	if q.product {
		return n.productOf(x), none
	}
	for i, in := range n.inputsOf(x) {
		if n.effort += effortOfLook; !n.truth[in.with] {
			continue
		}
		if v := q.offsets[i] + in.weight*n.value[in.from.node()]; winner == none || v > value {
			value, winner = v, i
		}
		if q.sorted {
			break
		}
	}
	if winner == none {
		return q.Low, none
	}
	return min(max(value/q.divisor, q.Low), q.High), winner
}

func (n *network) productOf(x node) int64 {
	product := int64(1)
	for _, in := range n.inputsOf(x) {
		product *= n.value[in.from.node()]
	}
	return product
}

// commit keeps the changes.
func (n *network) commit() {
	for _, x := range n.broken {
		if c := &n.cells[x]; c.total >= 0 && !c.listed {
			c.listed, n.violated = true, append(n.violated, x)
		}
	}
	n.forget()
}

// undo takes back the changes since the last commit.
func (n *network) undo() {
	n.clearAgenda()
	n.derivable = n.derivable[:0]
	for _, c := range slices.Backward(n.totals) {
		n.cells[c.node].total = c.before
	}
	for _, c := range slices.Backward(n.values) {
		n.value[c.node] = c.before
	}
	for _, x := range slices.Backward(n.flipped) {
		n.toggle(x)
	}
	n.crowding, n.penalty, n.violations = n.crowdingBefore, n.penaltyBefore, n.violationsBefore
	n.forget()
}

func (n *network) forget() {
	n.journal = journal{n.totals[:0], n.values[:0], n.flipped[:0], n.broken[:0], n.crowding, n.penalty, n.violations}
}

func (n *network) enqueue(x node) {
	if c := &n.cells[x]; !c.queued {
		c.queued = true
		n.schedule(x, c.level)
	}
}

func (n *network) clearAgenda() {
	for level := n.nextLevel(); level != none; level = n.nextLevel() {
		for _, x := range n.buckets[level] {
			n.cells[x].queued = false
		}
		n.finishLevel(level)
	}
}
