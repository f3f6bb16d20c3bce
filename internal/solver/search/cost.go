package search

import (
	"math"

	"github.com/aspjit/aspjit/internal/sat"
)

// A Level is one priority of the objective. Literals may repeat or be constant. Weights
// have any sign; with Offset, their absolute values sum to less than 2^63.
type Level struct {
	Offset  int64
	Lits    []sat.Lit
	Weights []int64
	// Integer, unless it is nil, is the whole cost, in place of the fields above.
	Integer IntegerCost
}

// A cost is a Level with positive weights on distinct variables, the heaviest first.
type cost struct {
	offset  int64
	terms   []sat.Term
	integer IntegerCost // in place of terms
}

func normalize(level Level) cost {
	if level.Integer != nil {
		return cost{offset: level.Integer.Least(), integer: level.Integer}
	}
	// Simplifying a sum moves what is constant in it to the bound.
	sum := sat.AtLeast{Condition: sat.True, Bound: math.MaxInt64, Terms: make([]sat.Term, 0, len(level.Lits))}
	offset, largest := level.Offset, sat.False
	for i, l := range level.Lits {
		if weight := level.Weights[i]; weight > 0 {
			sum.Terms = append(sum.Terms, sat.Term{Lit: l, Weight: weight})
		} else if weight < 0 {
			sum.Terms = append(sum.Terms, sat.Term{Lit: l.Not(), Weight: -weight})
			offset += weight
		}
		largest = max(largest, l, l.Not())
	}
	constants := make(sat.Assignment, largest+1)
	constants[sat.True], constants[sat.False] = 1, -1
	sum.Simplify(constants)
	return cost{offset: offset + (math.MaxInt64 - sum.Bound), terms: sum.Terms}
}

// costsOf returns the costs of a model in a buffer that the next call reuses.
func (r *run) costsOf(model sat.Assignment) []int64 {
	r.costs = r.costs[:0]
	for _, c := range r.objective {
		total := c.offset
		if c.integer != nil {
			total = c.integer.In(model)
		}
		for _, t := range c.terms {
			if model.True(t.Lit) {
				total += t.Weight
			}
		}
		r.costs = append(r.costs, total)
	}
	return r.costs
}

// requireCost lets a cost, without its offset, be at most limit whenever condition is true.
func (r *run) requireCost(condition sat.Lit, c cost, limit int64) {
	if c.integer != nil {
		r.require(condition.Not(), r.atMost(c, limit))
	} else {
		r.requireAtMost(condition, c.terms, limit)
	}
}

// requireAtMost lets the true terms weigh at most limit whenever condition is true.
func (r *run) requireAtMost(condition sat.Lit, terms []sat.Term, limit int64) {
	if limit < 0 {
		r.require(condition.Not())
		return
	}
	r.lits, r.weights = r.lits[:0], r.weights[:0]
	var total int64
	for _, t := range terms {
		switch {
		case t.Weight > limit:
			r.require(condition.Not(), t.Lit.Not())
		case t.Weight > 0:
			r.lits, r.weights = append(r.lits, t.Lit.Not()), append(r.weights, t.Weight)
			total += t.Weight
		}
	}
	if total > limit {
		r.engine.AddAtLeast(condition, r.lits, r.weights, total-limit)
	}
	r.overhead += int64(len(terms)) * workPerTerm
}

// requireBound excludes the answers that cost more than Task.Bound.
func (r *run) requireBound() {
	bound := r.task.Bound[:min(len(r.task.Bound), len(r.objective))]
	tied := sat.True // the higher priorities may have reached their bounds
	for i, most := range bound {
		c := r.objective[i]
		limit := most - c.offset
		if most < c.offset {
			limit = -1
		} else if limit < 0 {
			return // the difference overflowed, so every answer stays below this bound
		}
		r.requireCost(tied, c, limit)
		if i < len(bound)-1 {
			below, next := r.newLit(), r.newLit()
			r.requireCost(below, c, limit-1)
			r.require(tied.Not(), below, next)
			tied = next
		}
	}
}
