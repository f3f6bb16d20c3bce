package local

import (
	"math"
	"slices"
)

// An objective makes one number of the costs at all priorities.
type objective struct {
	scales []float64 // by priority
	usual  []float64 // by priority: a typical weight, scaled; 0 if it has none
	// typical is the greatest of those, and least the least weight of all.
	typical, least float64
	// prices has what each guess costs when it is true, as far as the gates right above it tell.
	prices []float64
	linear bool // the costs are just the prices of the true guesses
}

// precedence is by how much the least step of a priority outweighs the greatest weight of the next.
const precedence = 16

func newObjective(c *circuit) objective {
	o := objective{typical: 1, least: 1, prices: make([]float64, len(c.atoms)), linear: true}
	o.scales, o.usual = make([]float64, len(c.costs)), make([]float64, len(c.costs))
	greatestBelow := 0.0
	for i, level := range slices.Backward(c.costs) {
		weights := c.grainsOf(level)
		if len(weights) == 0 {
			continue
		}
		if o.scales[i] = max(1, precedence*greatestBelow/leastStep(weights)); greatestBelow == 0 {
			o.least = weights[0]
		}
		o.typical, greatestBelow = o.scales[i]*weights[len(weights)/2], o.scales[i]*weights[len(weights)-1]
		o.usual[i] = o.typical
		for _, in := range c.inputsOf(level) {
			if o.linear = o.linear && int(in.from.node()) < len(c.atoms) && !in.paired(); !in.paired() {
				o.price(c, in.from, o.scales[i]*float64(in.weight), 0)
			}
		}
	}
	return o
}

// leastStep returns the least difference that one of some ascending weights makes, by itself or in place of another.
func leastStep(weights []float64) float64 {
	step := weights[0]
	for i := 1; i < len(weights); i++ {
		if difference := weights[i] - weights[i-1]; difference >= 1 {
			step = min(step, difference)
		}
	}
	return step
}

// grainsOf returns the sizes of the steps in which a cost changes, ascending.
func (c *circuit) grainsOf(level node) (grains []float64) {
	for _, in := range c.inputsOf(level) {
		if in.weight == 0 || in.from.node() == 0 {
			continue
		}
		grains = append(grains, math.Abs(float64(in.weight)))
		if c.parts[in.from.node()].kind.isNumber() {
			grains = append(grains, math.Abs(float64(in.weight))*c.quantities[in.from.node()].grain)
		}
	}
	slices.Sort(grains)
	return grains
}

// pricedDepth is how many gates and sums a price is passed down through.
const pricedDepth = 2

// price adds to the prices of the guesses that make a literal true by themselves.
func (o *objective) price(c *circuit, l lit, amount float64, depth int) {
	if l.negative() {
		amount = -amount
	}
	switch p := c.parts[l.node()]; {
	case p.kind == guess:
		o.prices[l.node()] += amount
	case depth < pricedDepth && (p.kind == sum || p.kind == gate && p.offset == -1) && (depth == 0 || p.count <= fewInputs):
		for _, in := range c.inputsOf(l.node()) {
			if !in.paired() {
				o.price(c, in.from, amount*float64(in.weight), depth+1)
			}
		}
	}
}

// A bin, a colour or a vehicle costs as much with one use as with ten, so no single move sees a gain in emptying it.
// The crowding is a concave charge for the further uses, which draws them from the emptier gates to the fuller.

const fadingHeat = 0.03 // of a typical weight: below this temperature the crowding counts less

// markCrowded finds the crowded gates, and returns what each costs.
func (o *objective) markCrowded(c *circuit) (charges []float64) {
	for i, level := range c.costs {
		for _, in := range c.inputsOf(level) {
			p := &c.parts[in.from.node()]
			costsIfTrue := in.from.negative() == (in.weight < 0)
			if c.isDisjunction(in.from.node().lit()) && p.count > fewInputs && costsIfTrue && !c.isExclusive(in.from.node()) {
				if charges == nil {
					charges = make([]float64, len(c.parts))
				}
				p.kind, charges[in.from.node()] = crowded, o.scales[i]*math.Abs(float64(in.weight))
			}
		}
	}
	return charges
}

// isExclusive reports whether the inputs of a gate are options of one key, so that at most one is true.
func (c *circuit) isExclusive(n node) bool {
	key := c.keyOf(c.inputsOf(n)[0].from)
	return key != none && !slices.ContainsFunc(c.inputsOf(n), func(in input) bool { return in.paired() || c.keyOf(in.from) != key })
}

// crowdOf returns the part of its cost that a gate with some total is charged again.
func crowdOf(total int64) float64 {
	if total <= 0 {
		return 0
	}
	return math.Sqrt(float64(total+1)) - 1
}
