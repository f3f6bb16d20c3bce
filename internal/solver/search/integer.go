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

// refuteLow raises the lower bound of an integer cost, which has no cores, by refuting costs from below.
// The stride grows while that is easy, so that the size of the numbers hardly matters, and shrinks when it is not.
func (d *descent) refuteLow(deadline int64) error {
	for !d.proven() && d.work() < deadline {
		d.stride = min(d.stride, (d.upper()-d.lower-1)/2)
		budget := d.conflictsUntil(deadline)
		if d.stride > 0 {
			budget = min(budget, int64(d.tuning.EasyStep)+d.refuting)
		}
		limit, start := d.lower+d.stride, d.engine.Stats().Conflicts
		cheap := d.atMost(d.cost, limit)
		switch status, err := d.solve([]sat.Lit{cheap}, budget); {
		case err != nil:
			return err
		case status == sat.Unsatisfiable:
			d.tuning.RefutedLow.Taken()
			d.require(cheap.Not())
			d.lower, d.stride, d.refuting = limit+1, 2*d.stride+1, d.engine.Stats().Conflicts-start
		case status == sat.Unknown:
			d.stride /= 4
		}
	}
	return nil
}
