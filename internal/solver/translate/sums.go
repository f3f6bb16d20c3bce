package translate

import "github.com/aspjit/aspjit/internal/sat"

// atLeast is the gate that is true if the true lits weigh at least bound. Nil weights are all 1.
func (c *circuit) atLeast(lits []sat.Lit, weights []int64, bound int64, out sat.Lit) sat.Lit {
	sum := sat.NewAtLeast(sat.True, lits, weights, bound)
	if slack, open := sum.Simplify(c.fixed); !open {
		return c.equate(out, sat.True)
	} else if slack < 0 {
		return c.equate(out, sat.False)
	}
	bound, total := c.reduce(sum)
	switch lightest := c.weights[len(c.weights)-1]; {
	case lightest >= bound:
		return c.or(c.inputs, out)
	case total-lightest < bound:
		return c.and(c.inputs, out)
	}
	known := c.gates.output(c.sumKey(bound))
	if *known != unset {
		return c.equate(out, *known)
	}
	if out == unset {
		out = c.newLit()
	}
	*known = out
	c.requireAtLeast(out, bound)
	negate(c.inputs)
	c.requireAtLeast(out.Not(), total-bound+1)
	return out
}

// reduce sets inputs and weights to the terms of a simplified sum, with the smallest
// weights that capping and dividing give. It returns the bound and the total for these.
func (c *circuit) reduce(sum sat.AtLeast) (bound, total int64) {
	var divisor int64
	for _, t := range sum.Terms {
		for rest := min(t.Weight, sum.Bound); rest != 0 && divisor != 1; {
			divisor, rest = rest, divisor%rest
		}
	}
	c.inputs, c.weights = c.inputs[:0], c.weights[:0]
	for _, t := range sum.Terms {
		weight := min(t.Weight, sum.Bound) / divisor
		c.inputs, c.weights = append(c.inputs, t.Lit), append(c.weights, weight)
		total += weight
	}
	return (sum.Bound-1)/divisor + 1, total
}

// sumKey spells out a sum for the table of gates. No clause starts with sat.True, so none is the same.
func (c *circuit) sumKey(bound int64) []sat.Lit {
	c.buffer = append(c.buffer[:0], sat.True, sat.Lit(len(c.inputs)), sat.Lit(bound>>32), sat.Lit(bound))
	if c.weights[0] > 1 {
		for _, weight := range c.weights {
			c.buffer = append(c.buffer, sat.Lit(weight>>32), sat.Lit(weight))
		}
	}
	c.buffer = append(c.buffer, c.inputs...)
	return c.buffer
}

func (c *circuit) requireAtLeast(condition sat.Lit, bound int64) {
	if c.fixed.False(condition) {
		return
	}
	weights := c.weights
	if weights[0] == 1 {
		weights = nil
	}
	c.engine.AddAtLeast(condition, c.inputs, weights, bound)
}
