package local

import (
	"slices"

	"github.com/aspjit/aspjit/internal/base/limit"
)

// In "load(Y,L+Q) :- next(X,Y), load(X,L), L+Q <= C", the load of X is tested once for each Y, but only one of those
// tests matters. So a conjunction that has a test and a literal that is rarely true, its guard, hears of changes only while
// the guard holds. It then works out its tests itself. A test or a short sum that nothing else reads is dormant: no change updates it.

// rare is the greatest chance of being true that a guard may have.
const rare = 0.25

// addGuards has each gate or constraint that has a guard read a guarded number in place of its inputs.
func (c *circuit) addGuards(meter *limit.Meter) {
	for n := range node(len(c.parts)) {
		meter.Spend(1 + int(c.parts[n].count))
		if guard := c.guardOf(n); guard != always {
			p, number := c.parts[n], c.reserve()
			c.quantities[number] = &quantity{Interval: Interval{-1, widestCompare}, grain: c.grainAt(n), guard: guard}
			c.parts[number] = part{p.offset, p.first, p.count, guarded}
			c.define(n, p.kind, 0, single(number.lit()))
		}
	}
}

// guardOf returns the guard of a node, or always if it has none.
func (c *circuit) guardOf(n node) lit {
	p, inputs := c.parts[n], c.inputsOf(n)
	needsAll := p.kind == constraint || p.kind == gate && p.offset == -int64(p.count)
	if !needsAll || p.count > 2*fewInputs || !slices.ContainsFunc(inputs, c.computes) {
		return always
	}
	guard, least := always, rare
	for _, in := range inputs {
		if chance := c.chanceOf(in.from); chance <= least && !in.paired() {
			guard, least = in.from, chance
		}
	}
	return guard
}

// computes reports whether an input is a number, a test, or a small gate of tests.
func (c *circuit) computes(in input) bool {
	p := c.parts[in.from.node()]
	isOther := func(in input) bool { return c.parts[in.from.node()].kind != test || in.paired() }
	return p.kind.isNumber() || p.kind == test ||
		p.kind == gate && p.count <= fewInputs && !slices.ContainsFunc(c.inputsOf(in.from.node()), isOther)
}

// chanceOf estimates how often a literal is true, if it is an option or a disjunction of options. Otherwise it returns 1.
func (c *circuit) chanceOf(l lit) float64 {
	ofOption := func(l lit) float64 {
		if key := c.keyOf(l); key != none {
			return 1 / float64(len(c.keys[key].options))
		}
		return 1
	}
	if !c.isDisjunction(l) {
		return ofOption(l)
	}
	chance := 0.0
	for _, in := range c.inputsOf(l.node()) {
		if chance += ofOption(in.from); chance > rare {
			break
		}
	}
	return chance
}

// findDormant marks the tests, small gates of tests and short sums that only guarded numbers depend on.
func (c *circuit) findDormant(meter *limit.Meter) {
	c.dormant = make([]bool, len(c.parts))
	for n, p := range c.parts {
		c.dormant[n] = p.kind == sum && p.count <= fewInputs || !p.kind.isNumber() && c.computes(single(node(n).lit()))
	}
	var woken []node
	wake := func(n node) {
		if c.dormant[n] {
			c.dormant[n], woken = false, append(woken, n)
		}
	}
	c.eachInput(meter, func(n node, k kind, in input) {
		// A sum of sums could be worked out again and again, and a cycle of them for ever.
		if wake(in.with.node()); k != guarded && !c.dormant[n] || k == sum {
			wake(in.from.node())
		}
	})
	for len(woken) > 0 {
		for _, in := range c.inputsOf(pop(&woken)) {
			wake(in.from.node())
		}
	}
}

// eachSource visits the nodes that are not dormant and that a node reads, directly or through dormant ones.
func (c *circuit) eachSource(n node, visit func(node)) {
	for _, in := range c.inputsOf(n) {
		if from := in.from.node(); c.dormant[from] {
			c.eachSource(from, visit)
		} else {
			visit(from)
		}
		if in.paired() {
			visit(in.with.node())
		}
	}
}

// guardedValue returns the total of a guarded number, but at least -1, which it is without its guard.
func (n *network) guardedValue(x node) int64 {
	if !n.truth[n.quantities[x].guard] {
		return -1
	}
	n.refreshInputs(x)
	return max(n.totalOf(x), -1)
}

// refreshInputs brings the dormant nodes below a node up to date. Nothing has to be told, or undone.
func (n *network) refreshInputs(x node) {
	for _, in := range n.inputsOf(x) {
		if n.effort += 3 * effortOfLook; n.dormant[in.from.node()] {
			n.refresh(in.from.node())
		}
	}
}

func (n *network) refresh(x node) {
	n.refreshInputs(x)
	total := n.totalOf(x)
	n.value[x], n.truth[x.lit()], n.truth[x.lit().not()] = total, total >= 0, total < 0
}
