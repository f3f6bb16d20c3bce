package numbers

import (
	"cmp"
	"maps"
	"math"
	"slices"

	"github.com/aspjit/aspjit/internal/base/limit"
	"github.com/aspjit/aspjit/internal/ground"
	"github.com/aspjit/aspjit/internal/ground/aspif"
	"github.com/aspjit/aspjit/internal/lang/ir"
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
			priority, ok := b.terms.AsInt(tuple[1])
			if !ok || b.value(tuple[0]).number == ground.Never {
				limit.Abort(refusal{}) // grounding has the warning for that
			}
			byPriority[priority] = append(byPriority[priority], element{tuple, table.Atom(row)})
		}
		for _, priority := range slices.Sorted(maps.Keys(byPriority)) {
			costs[priority] = costs[priority].plus(1, b.weigh(byPriority[priority], ir.Sum))
		}
	}
	return costs
}

// minimize adds a sum to the objective, as weighted literals. A variable with few values pays for each
// step. The others are added up and written in binary, so that the search can halve the distance to the optimum.
func (b *builder) minimize(priority int64, cost sum) {
	levels := &b.program.Minimize
	at, found := slices.BinarySearchFunc(*levels, priority, func(l aspif.Level, p int64) int { return cmp.Compare(p, l.Priority) })
	if !found {
		*levels = slices.Insert(*levels, at, aspif.Level{Priority: priority})
	}
	level := &(*levels)[at]
	pay := func(l aspif.Lit, weight int64) {
		level.Lits, level.Weights = append(level.Lits, l), append(level.Weights, weight)
	}
	for slices.ContainsFunc(cost.terms, func(t addend) bool { return b.unknowns[t.unknown].sum != nil }) {
		cost = b.expanded(cost)
	}
	wide := constant(cost.offset)
	for _, t := range cost.terms {
		q := b.unknowns[t.unknown]
		if q.atom == 0 && q.high-q.low > b.tuning.FewValues {
			wide.terms = append(wide.terms, t)
			continue
		}
		wide.offset += t.factor * q.low
		for n := q.low + 1; n <= q.high; n++ {
			pay(b.atLeast(only(t.unknown), n), t.factor)
		}
	}
	reach, unit, digits := b.bounds(wide), int64(0), sum{}
	for _, t := range wide.terms {
		unit = integer.GCD(unit, t.factor)
	}
	for weight := unit; weight > 0 && weight <= reach.high-reach.low; weight *= 2 {
		b.tuning.Digits.Taken()
		digit := b.program.NewAtom()
		b.program.Add(aspif.Rule{Choice: true, Head: []aspif.Atom{digit}})
		pay(digit, weight)
		digits = digits.plus(weight, b.truth(digit))
	}
	b.requireEqual(ground.Always, wide, digits.plus(1, constant(reach.low)))
	magnitude := math.Abs(float64(level.Offset)) + math.Abs(float64(reach.low))
	for _, weight := range level.Weights {
		magnitude += math.Abs(float64(weight))
	}
	fitting(magnitude)
	level.Offset += reach.low
}
