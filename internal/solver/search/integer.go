package search

import (
	"slices"

	"github.com/aspjit/aspjit/internal/sat"
)

// An IntegerCost is a cost over integer variables of the engine, which has far too many values for a literal each.
type IntegerCost interface {
	// Least bounds the cost from below.
	Least() int64
	// In returns the cost of a solution.
	In(model sat.Assignment) int64
	// AtMost returns the literal for the cost's being at most limit. It may be a new variable of the engine.
	AtMost(limit int64) sat.Lit
}

// atMost is IntegerCost.AtMost for a limit without the offset. The literal may fix an integer, so it tells answers apart.
func (r *run) atMost(c cost, limit int64) sat.Lit {
	lit := c.integer.AtMost(c.offset + limit)
	r.task.Vars = append(slices.Clip(r.task.Vars), lit.Var())
	return lit
}

// bisect minimises an integer cost. It asks for half the way to the lower bound, so that the size of the numbers
// hardly matters. While that is too hard it asks for ever less, down to the least improvement, and then allows more conflicts.
func (d *descent) bisect() error {
	parts, conflicts := int64(2), d.tuning.BisectConflicts
	for !d.proven() {
		d.tuning.Bisected.Taken()
		step := max(1, (d.upper()-d.lower)/parts)
		limit := d.upper() - step
		status, err := d.solve([]sat.Lit{d.atMost(d.cost, limit)}, conflicts)
		switch {
		case err != nil:
			return err
		case status == sat.Satisfiable:
			d.require(d.atMost(d.cost, d.upper()))
			parts = max(2, parts/2)
		case status == sat.Unsatisfiable:
			d.lower = limit + 1
		case step > 1:
			parts *= 8
		default:
			parts, conflicts = max(2, parts/64), 2*conflicts
		}
	}
	return nil
}
