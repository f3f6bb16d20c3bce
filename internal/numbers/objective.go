package numbers

import (
	"cmp"
	"maps"
	"slices"

	"github.com/aspjit/aspjit/internal/ground"
	"github.com/aspjit/aspjit/internal/ground/aspif"
	"github.com/aspjit/aspjit/internal/lang/ir"
	"github.com/aspjit/aspjit/internal/sat"
	"github.com/aspjit/aspjit/internal/sat/integer"
)

// costSums returns the cost at each priority, from the tuples that were taken out of the objective.
func (b *builder) costSums() map[int64]sum {
	costs := map[int64]sum{}
	for _, pred := range slices.Sorted(maps.Keys(b.costs)) {
		table, byPriority := b.db.Tables[b.costs[pred]], map[int64][]element{}
		for row := range table.Relation.Len() {
			tuple := table.Relation.Row(row)
			for _, t := range tuple {
				b.prepare(t)
			}
			b.inHand = tuple[0]
			priority, ok := b.terms.AsInt(tuple[1])
			if !ok || b.value(tuple[0]).number == ground.Never {
				refuse(notInteger) // grounding has the warning for that
			}
			byPriority[priority] = append(byPriority[priority], element{tuple, table.Atom(row)})
		}
		for _, priority := range slices.Sorted(maps.Keys(byPriority)) {
			lengths, others := b.weighPoints(byPriority[priority])
			costs[priority] = costs[priority].plus(1, lengths).plus(1, b.weigh(others, ir.Sum))
		}
	}
	return costs
}

// minimize adds a sum to the objective. If it has several variables with few values each, it pays for each step, as weighted
// literals, and so gains from cores. Otherwise it returns all that the priority costs, to be minimised as an integer.
func (b *builder) minimize(priority int64, cost sum) *sum {
	levels := &b.program.Minimize
	at, found := slices.BinarySearchFunc(*levels, priority, func(l aspif.Level, p int64) int { return cmp.Compare(p, l.Priority) })
	if !found {
		*levels = slices.Insert(*levels, at, aspif.Level{Priority: priority})
	}
	level := &(*levels)[at]
	parts := []sum{cost, constant(level.Offset)}
	for i, l := range level.Lits {
		parts = append(parts, b.truth(l).times(level.Weights[i]))
	}
	for cost = addAll(parts); slices.ContainsFunc(cost.terms, func(t addend) bool { return b.unknowns[t.unknown].sum != nil }); {
		cost = b.expanded(cost)
	}
	b.bounds(cost) // it has to fit
	*level = aspif.Level{Priority: priority, Offset: cost.offset}
	if slices.ContainsFunc(cost.terms, func(t addend) bool {
		return b.isInteger(t) && (len(cost.terms) == 1 || b.unknowns[t.unknown].high-b.unknowns[t.unknown].low > b.tuning.FewValues)
	}) {
		return &cost
	}
	for _, t := range cost.terms {
		q := b.unknowns[t.unknown]
		level.Offset += t.factor * q.low
		for n := q.low + 1; n <= q.high; n++ {
			level.Lits, level.Weights = append(level.Lits, b.atLeast(only(t.unknown), n)), append(level.Weights, t.factor)
		}
	}
	return nil
}

// A Cost is what one priority costs, as a sum of an engine's integers.
type Cost struct {
	solution *Solution
	sum      sum
	variable integer.Var // the sum without its constant
}

// Least bounds the cost from below.
func (c *Cost) Least() int64 { return c.solution.builder.bounds(c.sum).low }

// In returns the cost of a solution of the engine.
func (c *Cost) In(model sat.Assignment) int64 { return c.solution.evaluator(model)(c.sum) }

// AtMost returns the literal for the cost's being at most limit.
func (c *Cost) AtMost(limit int64) sat.Lit {
	limit = min(limit, c.solution.builder.bounds(c.sum).high)
	return c.solution.solver.AtLeast(c.solution.engine, c.variable, limit-c.sum.offset+1).Not()
}
