package gopher

import (
	"math"
	"slices"

	"github.com/aspjit/aspjit/internal/sat"
)

const (
	maxPairwise = 6
	// A decision diagram propagates far better than adders, but may be much larger.
	maxNodesPerTerm = 64
	maxNodes        = 100_000
)

// encode adds clauses that say what c says. gophersat's own
// weight constraints can return models that violate them, and hold only 30 bits of a bound.
func (f *formula) encode(c sat.AtLeast) {
	c.Terms = slices.Clone(c.Terms)
	slack, needed := c.Simplify(f.fixed)
	if !needed {
		return
	}
	if clause, ok := c.AsClause(nil, slack); ok {
		f.add(clause...)
	} else if c.AllButOne(slack) {
		negated := make([]sat.Lit, len(c.Terms))
		for i, t := range c.Terms {
			negated[i] = t.Lit.Not()
		}
		f.rivals = append(f.rivals, negated...)
		f.atMostOne(c.Condition, negated)
	} else if !f.diagram(c, slack, int(min(maxNodes, maxNodesPerTerm*int64(len(c.Terms))))) {
		f.adders(c)
	}
}

// atMostOne puts lits on a grid, of which at most one row and one column may be used. That takes
// few helper variables, and each conflict costs gophersat time for every variable.
func (f *formula) atMostOne(condition sat.Lit, lits []sat.Lit) {
	if len(lits) <= maxPairwise {
		for i, a := range lits {
			for _, b := range lits[:i] {
				f.add(condition.Not(), a.Not(), b.Not())
			}
		}
		return
	}
	side := int(math.Ceil(math.Sqrt(float64(len(lits)))))
	lines := make([]sat.Lit, side+(len(lits)+side-1)/side)
	for i := range lines {
		lines[i] = f.helper()
	}
	columns, rows := lines[:side], lines[side:]
	for i, l := range lits {
		f.add(l.Not(), rows[i/side])
		f.add(l.Not(), columns[i%side])
	}
	f.atMostOne(condition, rows)
	f.atMostOne(condition, columns)
}

// diagram encodes c as a decision diagram, or adds nothing and returns false if that takes
// over limit nodes. A node says that the false terms from its layer on weigh at most its slack.
func (f *formula) diagram(c sat.AtLeast, slack int64, limit int) bool {
	type node struct {
		slack int64
		lit   sat.Lit
	}
	before := *f
	layer, rest := []node{{slack, c.Condition}}, slack+c.Bound
	var next []node
	known := map[int64]sat.Lit{}
	child := func(slack int64) sat.Lit {
		switch {
		case slack < 0:
			return sat.False
		case slack >= rest:
			return sat.True
		}
		if _, ok := known[slack]; !ok {
			known[slack] = f.helper()
			next = append(next, node{slack, known[slack]})
		}
		return known[slack]
	}
	for _, t := range c.Terms {
		if limit -= len(layer); limit < 0 {
			*f = before
			return false
		}
		rest -= t.Weight
		for _, n := range layer {
			f.add(n.lit.Not(), child(n.slack))
			f.add(n.lit.Not(), t.Lit, child(n.slack-t.Weight))
		}
		layer, next = next, layer[:0]
		clear(known)
	}
	return true
}

// adders sums the terms of c in binary, and compares the sum with the bound from the lowest bit up.
func (f *formula) adders(c sat.AtLeast) {
	var column []sat.Lit
	enough := sat.True // the bits so far are at least those of the bound
	for bit := range 63 {
		for _, t := range c.Terms {
			if t.Weight>>bit&1 == 1 {
				column = append(column, t.Lit)
			}
		}
		if len(column)%2 == 0 {
			column = append(column, sat.False)
		}
		var carries []sat.Lit
		for len(column) > 1 {
			sum, carry := f.fullAdder(column[0], column[1], column[2])
			column, carries = append(column[3:], sum), append(carries, carry)
		}
		digit, needed := column[0], c.Bound>>bit&1 == 1
		if needed || digit != sat.False {
			lower := enough
			if enough = f.helper(); needed {
				f.add(enough.Not(), digit)
				f.add(enough.Not(), lower)
			} else {
				f.add(enough.Not(), digit, lower)
			}
		}
		column = carries
	}
	f.add(c.Condition.Not(), enough)
}

func (f *formula) fullAdder(a, b, c sat.Lit) (sum, carry sat.Lit) {
	sum, carry = f.helper(), f.helper()
	for sign := range sat.Lit(2) { // an adder is its own dual
		a, b, c, sum, carry := a^sign, b^sign, c^sign, sum^sign, carry^sign
		f.add(a, b, c, sum.Not())
		for range 3 {
			f.add(a, b, carry.Not())
			f.add(a, b.Not(), c.Not(), sum.Not())
			a, b, c = b, c, a
		}
	}
	return sum, carry
}
