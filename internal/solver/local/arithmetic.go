package local

import (
	"cmp"
	"slices"
)

// grainsPerRange is how many typical changes are taken to span the range of a variable.
const grainsPerRange = 16

// defineArithmetic defines the unknowns and the tests, and returns the literal of each unknown.
func (c *compiler) defineArithmetic() []lit {
	a := &c.problem.Arithmetic
	unknowns := make([]lit, len(a.Unknowns))
	for i, u := range a.Unknowns {
		if u.Atom != 0 {
			unknowns[i] = c.lit(u.Atom)
			continue
		}
		// Unknowns may form cycles, so all are numbers before any is defined.
		n := c.define(c.reserve(), greatest, 0)
		unknowns[i], c.quantities[n] = n.lit(), &quantity{Interval: Interval{u.Low, u.High}, grain: grainOf(u), divisor: max(u.Divisor, 1)}
	}
	for i, u := range a.Unknowns {
		c.meter.Spend(1 + len(u.Cases))
		switch n := unknowns[i].node(); {
		case u.Atom != 0:
		case u.Domain != nil:
			c.defineVariable(n, i)
		case u.Factors != nil:
			c.defineProduct(n, u.Factors, unknowns)
		case len(u.Cases) == 1 && u.Cases[0].Condition == 0 && u.Divisor <= 1:
			c.defineSum(n, u.Cases[0].Offset, addends(u.Cases[0].Sum, unknowns))
		default:
			c.defineGreatest(n, u.Cases, unknowns)
		}
	}
	for _, form := range a.Forms {
		c.meter.Spend(len(form.Terms) + len(form.Tests))
		number := c.numberFor(form.Sum, unknowns)
		for _, t := range form.Tests {
			c.define(c.lits[t.Atom].node(), test, -t.Least, single(number.lit()))
			c.probes = append(c.probes, probe{t, number})
		}
	}
	return unknowns
}

func grainOf(u Unknown) float64 { return max(1, float64(u.High-u.Low)/grainsPerRange) }

func addends(s Sum, unknowns []lit) (inputs []input) {
	for _, t := range s.Terms {
		inputs = append(inputs, input{from: unknowns[t.Unknown], weight: t.Factor})
	}
	return inputs
}

// numberFor returns a node whose value is a sum.
func (c *compiler) numberFor(s Sum, unknowns []lit) node {
	inputs := addends(s, unknowns)
	if len(inputs) == 1 && s.Offset == 0 && inputs[0].weight == 1 && c.parts[inputs[0].from.node()].kind.isNumber() {
		return inputs[0].from.node()
	}
	return c.defineSum(c.reserve(), s.Offset, inputs)
}

// defineVariable defines a guessed unknown. One that may be absent shows its variable only while it is present.
func (c *compiler) defineVariable(n node, unknown int) {
	u, q := c.problem.Arithmetic.Unknowns[unknown], c.quantities[n]
	if present := c.lit(u.Present); present != always {
		shown, copied := n, *q
		n = c.reserve()
		q.offsets = []int64{0}
		q, c.quantities[n] = &copied, &copied
		c.define(shown, greatest, 0, input{n.lit(), present, 1})
	}
	q.domain, q.unknown = u.Domain, unknown
	c.variables = append(c.variables, c.define(n, variable, 0))
}

func (c *compiler) defineProduct(n node, factors []Sum, unknowns []lit) {
	var inputs []input
	for _, factor := range factors {
		inputs = append(inputs, single(c.numberFor(factor, unknowns).lit()))
	}
	c.quantities[n].product = true
	c.define(n, greatest, 0, inputs...)
}

// defineGreatest gives each case an input: a multiple of one number, or of none, paired with the condition.
func (c *compiler) defineGreatest(n node, cases []Case, unknowns []lit) {
	q := c.quantities[n]
	if q.sorted = !slices.ContainsFunc(cases, func(k Case) bool { return len(k.Terms) > 0 }); q.sorted {
		cases = slices.SortedStableFunc(slices.Values(cases), func(a, b Case) int { return cmp.Compare(b.Offset, a.Offset) })
	}
	inputs := make([]input, len(cases))
	for i, k := range cases {
		inputs[i].with, q.offsets = c.lit(k.Condition), append(q.offsets, k.Offset)
		switch len(k.Terms) {
		case 0:
		case 1:
			one := Sum{Terms: []Addend{{k.Terms[0].Unknown, 1}}}
			inputs[i].from, inputs[i].weight = c.numberFor(one, unknowns).lit(), k.Terms[0].Factor
		default:
			inputs[i].from, inputs[i].weight = c.numberFor(Sum{Terms: k.Terms}, unknowns).lit(), 1
		}
	}
	c.define(n, greatest, 0, inputs...)
}
