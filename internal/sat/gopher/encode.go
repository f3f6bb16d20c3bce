package gopher

import (
	"encoding/binary"
	"math"
	"slices"

	"github.com/aspjit/aspjit/internal/base/limit"
	"github.com/aspjit/aspjit/internal/sat"
)

// An encoder turns sums into clauses (Eén and Sörensson, Translating Pseudo-Boolean Constraints into SAT, 2006).
// gophersat's own weight constraints can return models that violate them, and hold only 30 bits of a bound.
type encoder struct {
	waiting   []sat.AtLeast   // they are encoded late, when more is fixed
	sums      map[string]*sum // by their terms, because optimising bounds one sum again and again
	constants sat.Assignment  // in which only sat.True holds
	exclusive []sat.Lit       // the literals of at-most-one constraints
}

// A sum is what the constraints over one list of terms share.
type sum struct {
	terms  []sat.Term // those that were open at first
	rest   []int64    // the weight of the terms from each on
	lost   int64      // the weight of those that were false
	nodes  map[node]sat.Lit
	digits []sat.Lit // of the true weight, the lowest first; nil without adders
}

// A node of a decision diagram says that the false terms from its layer on weigh at most its slack.
type node struct {
	layer int
	slack int64
}

func (e *Engine) newAuxiliary() sat.Lit {
	e.outer = append(e.outer, auxiliary)
	return e.formula.newLit()
}

func (e *Engine) encodeSums(meter *limit.Meter) {
	e.formula.settle(meter)
	for ; len(e.waiting) > 0; e.waiting = e.waiting[1:] {
		meter.Spend(len(e.waiting[0].Terms))
		e.encode(e.waiting[0], meter)
	}
	e.waiting = nil
}

func (e *Engine) encode(c sat.AtLeast, meter *limit.Meter) {
	f, open := &e.formula, c
	open.Terms = slices.Clone(c.Terms)
	slack, needed := open.Simplify(f.value)
	if !needed {
		return
	}
	if clause, ok := open.AsClause(nil, slack); ok {
		f.add(clause...)
		return
	}
	if open.AllButOne(slack) {
		negated := make([]sat.Lit, len(open.Terms))
		for i, t := range open.Terms {
			negated[i] = t.Lit.Not()
		}
		e.exclusive = append(e.exclusive, negated...)
		e.atMostOne(open.Condition, negated)
		return
	}
	s, slack := e.sumOf(c)
	if root, ok := e.diagram(s, slack, meter); ok {
		f.add(c.Condition.Not(), root)
	} else {
		f.add(c.Condition.Not(), e.atLeast(s, s.rest[0]-slack, meter))
	}
}

// sumOf returns the sum of c, and how much of it may be false.
func (e *Engine) sumOf(c sat.AtLeast) (*sum, int64) {
	e.constants = append(e.constants, make([]int8, len(e.formula.value)-len(e.constants))...)
	c.Terms = slices.Clone(c.Terms)
	slack, _ := c.Simplify(e.constants) // it is needed, since it was under more values
	var key []byte
	for _, t := range c.Terms {
		key = binary.AppendVarint(binary.AppendVarint(key, int64(t.Lit)), t.Weight)
	}
	s, known := e.sums[string(key)]
	if known {
		e.tuning.SumShared.Taken()
		return s, slack - s.lost
	}
	s = &sum{nodes: map[node]sat.Lit{}}
	for _, t := range c.Terms {
		if e.formula.value.False(t.Lit) {
			s.lost += t.Weight
		} else if !e.formula.value.True(t.Lit) {
			s.terms = append(s.terms, t)
		}
	}
	s.rest = make([]int64, len(s.terms)+1)
	for i, t := range slices.Backward(s.terms) {
		s.rest[i] = s.rest[i+1] + t.Weight
	}
	e.sums[string(key)] = s
	return s, slack - s.lost
}

// atMostOne puts lits on a grid, of which at most one row and one column may be used. That takes
// few auxiliary variables, and each conflict costs gophersat time for every variable.
func (e *Engine) atMostOne(condition sat.Lit, lits []sat.Lit) {
	f := &e.formula
	if len(lits) <= e.tuning.Pairwise {
		for i, a := range lits {
			for _, b := range lits[:i] {
				f.add(condition.Not(), a.Not(), b.Not())
			}
		}
		return
	}
	e.tuning.OnGrid.Taken()
	side := int(math.Ceil(math.Sqrt(float64(len(lits)))))
	lines := make([]sat.Lit, side+(len(lits)+side-1)/side)
	for i := range lines {
		lines[i] = e.newAuxiliary()
	}
	columns, rows := lines[:side], lines[side:]
	for i, l := range lits {
		f.add(l.Not(), rows[i/side])
		f.add(l.Not(), columns[i%side])
	}
	e.atMostOne(condition, rows)
	e.atMostOne(condition, columns)
}

// diagram returns a literal that lets the false terms weigh at most slack,
// or adds nothing and returns false if the decision diagram would grow too large.
func (e *Engine) diagram(s *sum, slack int64, meter *limit.Meter) (sat.Lit, bool) {
	room := min(e.tuning.Nodes, e.tuning.NodesPerTerm*len(s.terms)) - len(s.nodes)
	var fresh []node
	seen := map[node]bool{}
	visit := func(n node) {
		if _, known := s.lit(n); !known && !seen[n] {
			fresh, seen[n] = append(fresh, n), true
		}
	}
	visit(node{0, slack})
	for i := 0; i < len(fresh); i++ {
		meter.Spend(1)
		if len(fresh) > room {
			return sat.False, false
		}
		kept, lost := s.children(fresh[i])
		visit(kept)
		visit(lost)
	}
	for _, n := range slices.Backward(fresh) {
		meter.Spend(1)
		kept, lost := s.children(n)
		ifTrue, _ := s.lit(kept)
		ifFalse, _ := s.lit(lost)
		l := e.newAuxiliary()
		e.formula.add(l.Not(), ifTrue)
		e.formula.add(l.Not(), s.terms[n.layer].Lit, ifFalse)
		s.nodes[n] = l
	}
	return s.lit(node{0, slack})
}

func (s *sum) children(n node) (kept, lost node) {
	return node{n.layer + 1, n.slack}, node{n.layer + 1, n.slack - s.terms[n.layer].Weight}
}

func (s *sum) lit(n node) (l sat.Lit, known bool) {
	switch {
	case n.slack < 0:
		return sat.False, true
	case n.slack >= s.rest[n.layer]:
		return sat.True, true
	}
	l, known = s.nodes[n]
	return l, known
}

// atLeast returns a literal that compares the sum in binary with a bound within its reach, from the lowest bit up.
func (e *Engine) atLeast(s *sum, bound int64, meter *limit.Meter) sat.Lit {
	e.tuning.Added.Taken()
	if s.digits == nil {
		s.digits = e.adders(s.terms, meter)
	}
	enough := sat.True // the bits so far are at least those of the bound
	for bit, digit := range s.digits {
		lower := enough
		if bound>>bit&1 == 1 {
			enough = e.newAuxiliary()
			e.formula.add(enough.Not(), digit)
			e.formula.add(enough.Not(), lower)
		} else if digit != sat.False && lower != sat.True {
			enough = e.newAuxiliary()
			e.formula.add(enough.Not(), digit, lower)
		}
	}
	return enough
}

// adders returns the binary digits of the weight of the true terms.
func (e *Engine) adders(terms []sat.Term, meter *limit.Meter) (digits []sat.Lit) {
	var column []sat.Lit
	for bit := range 63 {
		for _, t := range terms {
			if t.Weight>>bit&1 == 1 {
				column = append(column, t.Lit)
			}
		}
		if len(column)%2 == 0 {
			column = append(column, sat.False)
		}
		var carries []sat.Lit
		for len(column) > 1 {
			meter.Spend(1)
			sum, carry := e.fullAdder(column[0], column[1], column[2])
			column, carries = append(column[3:], sum), append(carries, carry)
		}
		digits, column = append(digits, column[0]), carries
	}
	return digits
}

func (e *Engine) fullAdder(a, b, c sat.Lit) (sum, carry sat.Lit) {
	sum, carry = e.newAuxiliary(), e.newAuxiliary()
	for sign := range sat.Lit(2) { // an adder is its own dual
		a, b, c, sum, carry := a^sign, b^sign, c^sign, sum^sign, carry^sign
		e.formula.add(a, b, c, sum.Not())
		for range 3 {
			e.formula.add(a, b, carry.Not())
			e.formula.add(a, b.Not(), c.Not(), sum.Not())
			a, b, c = b, c, a
		}
	}
	return sum, carry
}
