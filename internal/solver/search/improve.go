package search

import (
	"github.com/aspjit/aspjit/internal/sat"
)

// Asking each time for the least improvement can take as many answers as the cost has values. So while
// answers come, the step doubles, up to half of the gap between the bounds, which is bisection. A long
// step may be much harder than a short one, so it gets a budget, and is shortened when it has run out.

// steps is the state of the search for better answers.
type steps struct {
	length    int64 // of the next long step
	stumbled  bool  // the last long step ran out of its budget, so the least improvement is next
	conflicts int64 // what the last successful step took
	pending   int64 // what the current step has taken in earlier turns
}

// lowerUpper asks for better answers until the deadline.
func (d *descent) lowerUpper(deadline int64) error {
	for s := &d.steps; !d.proven() && d.work() < deadline; {
		before, start := d.upper(), d.engine.Stats().Conflicts
		length := max(1, min(s.length, (before-d.lower)/2))
		if s.stumbled {
			length = 1
		}
		status, err := d.askFor(before-length, deadline)
		if err != nil {
			return err
		}
		s.pending += d.engine.Stats().Conflicts - start
		switch {
		case status == sat.Unsatisfiable:
			d.lower = before - length + 1
		case status == sat.Satisfiable:
			gain := min(before-d.upper(), before/2)
			*s = steps{length: max(s.length, 2*gain), conflicts: s.pending}
		case length > 1:
			s.length, s.stumbled, s.pending = length/4, true, 0
		}
	}
	return nil
}

// askFor searches for an answer that costs at most limit.
func (d *descent) askFor(limit, deadline int64) (sat.Status, error) {
	if limit < d.upper()-1 {
		d.tuning.LongStep.Taken()
		long := d.newLit()
		defer d.require(long.Not())
		d.limit(long, limit)
		return d.solve([]sat.Lit{d.improving, long}, max(int64(d.tuning.EasyStep), d.steps.conflicts))
	}
	d.tuning.Improved.Taken()
	d.askForAnyBetter()
	return d.solve([]sat.Lit{d.improving}, d.conflictsUntil(deadline))
}

// askForAnyBetter has improving imply a cost below that of the best answer.
func (d *descent) askForAnyBetter() {
	if limit := d.upper() - 1; limit < d.asked {
		d.asked = limit
		d.limit(d.improving, limit)
		if d.cost.integer != nil {
			d.limit(sat.True, limit+1) // bounds that hold for good stay out of the learned clauses
		}
	}
}
