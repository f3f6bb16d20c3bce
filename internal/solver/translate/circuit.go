package translate

import (
	"github.com/aspjit/aspjit/internal/base/limit"
	"github.com/aspjit/aspjit/internal/base/tuning"
	"github.com/aspjit/aspjit/internal/sat"
)

// A circuit states gates as constraints of an engine, each distinct gate once.
//
// A gate's method returns the literal of its output. Its parameter out, unless it is unset, is a
// literal that has to equal the output, and that a new gate uses in place of a new variable. With
// a constant there, only the half of the gate that can still fail is stated.
type circuit struct {
	engine sat.Engine
	tuning *tuning.Completion
	meter  *limit.Meter
	vars   []sat.Var
	fixed  sat.Assignment // the literals of the unit clauses so far
	gates  table

	inputs, buffer []sat.Lit // scratch
	weights        []int64
}

func newCircuit(engine sat.Engine, t *tuning.Completion, meter *limit.Meter) circuit {
	return circuit{
		engine: engine, tuning: t, meter: meter,
		fixed: sat.Assignment{sat.True: 1, sat.False: -1},
		gates: table{meter: meter, first: make([]uint32, 2)},
	}
}

func (c *circuit) newLit() sat.Lit {
	v := c.engine.NewVar()
	c.vars = append(limit.Grow(nil, c.vars, 1), v)
	for len(c.fixed) <= int(v.Lit()) {
		c.fixed = append(limit.Grow(nil, c.fixed, 2), 0, 0)
		c.gates.first = append(limit.Grow(nil, c.gates.first, 2), 0, 0)
	}
	return v.Lit()
}

// add states a clause.
func (c *circuit) add(lits ...sat.Lit) {
	c.buffer = append(c.buffer[:0], lits...)
	c.addInPlace(c.buffer)
}

func (c *circuit) addInPlace(lits []sat.Lit) {
	c.meter.Spend(len(lits))
	clause, needed := c.withoutFixed(lits)
	if !needed {
		return
	}
	if len(clause) == 1 {
		c.fixed[clause[0]], c.fixed[clause[0].Not()] = 1, -1
	}
	c.engine.AddClause(clause)
}

// withoutFixed drops the false literals of a clause in place, and reports whether none is true.
func (c *circuit) withoutFixed(clause []sat.Lit) (open []sat.Lit, needed bool) {
	open = clause[:0]
	for _, l := range clause {
		if c.fixed.True(l) {
			return nil, false
		}
		if !c.fixed.False(l) {
			open = append(open, l)
		}
	}
	return open, true
}

// equate is the gate that passes l on.
func (c *circuit) equate(out, l sat.Lit) sat.Lit {
	if out != unset && out != l {
		c.add(out.Not(), l)
		c.add(out, l.Not())
	}
	return l
}

// and is the gate that is true if all of lits are. It overwrites them.
func (c *circuit) and(lits []sat.Lit, out sat.Lit) sat.Lit {
	if out != unset {
		out = out.Not()
	}
	return c.clauseGate(negate(lits), out, true).Not()
}

// forbid states that not all of lits are true. It overwrites them.
func (c *circuit) forbid(lits []sat.Lit) {
	if c.gates.hashed < c.tuning.SharedGates {
		c.and(lits, sat.False)
	} else {
		c.tuning.Unshared.Taken()
		c.addInPlace(negate(lits))
	}
}

func negate(lits []sat.Lit) []sat.Lit {
	for i, l := range lits {
		lits[i] = l.Not()
	}
	return lits
}

// or is the gate that is true if one of lits is. It overwrites them.
func (c *circuit) or(lits []sat.Lit, out sat.Lit) sat.Lit { return c.clauseGate(lits, out, false) }

// clauseGate is or. If negated, a new variable stands for the complement of the output.
func (c *circuit) clauseGate(lits []sat.Lit, out sat.Lit, negated bool) sat.Lit {
	lits, open := c.withoutFixed(lits)
	if open {
		lits, open = sat.Simplify(lits)
	}
	switch {
	case !open:
		return c.equate(out, sat.True)
	case len(lits) == 0:
		return c.equate(out, sat.False)
	case len(lits) == 1:
		return c.equate(out, lits[0])
	}
	known := c.gates.output(lits)
	if *known != unset {
		return c.equate(out, *known)
	}
	if out == unset {
		out = c.newLit()
		if negated {
			out = out.Not()
		}
	}
	*known = out
	if out != sat.True {
		for _, l := range lits {
			c.add(l.Not(), out)
		}
	}
	c.buffer = append(append(c.buffer[:0], lits...), out.Not())
	c.addInPlace(c.buffer)
	return out
}
