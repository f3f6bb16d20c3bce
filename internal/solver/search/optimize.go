package search

import (
	"slices"

	"github.com/aspjit/aspjit/internal/sat"
)

// optimize yields ever better answers until the optimum is proven, if there is an answer at all.
func (r *run) optimize() error {
	if r.outcome.Costs = slices.Clone(r.task.Best); r.task.Best == nil {
		if status, err := r.engine.Solve(r.ctx, nil, 0); status != sat.Satisfiable {
			return err
		}
		if err := r.offer(r.engine.Model()); err != nil {
			return err
		}
	}
	for level := range r.objective {
		d := newDescent(r, level)
		if err := d.descend(); err != nil {
			return err
		}
		if level < len(r.objective)-1 || r.wantsAllOptimal() {
			r.require(d.improving.Not())
			d.limit(sat.True, d.upper())
		}
	}
	r.outcome.OptimumProven = true
	return nil
}

// offer yields a model if it is the best so far.
func (r *run) offer(model sat.Assignment) error {
	costs := r.costsOf(model)
	if r.outcome.Costs != nil && slices.Compare(costs, r.outcome.Costs) >= 0 {
		return nil
	}
	r.estimateFrom(model)
	return r.report(model, costs)
}

// A descent minimises one priority, while the higher ones are held at their optimum.
//
// Two strategies take turns of growing length, because each fails where the other does well.
// One lowers the upper bound by asking for better models. The other raises the lower bound with
// cores (cores.go). What either adds to the engine keeps all answers that are as good as the best.
type descent struct {
	*run
	level int
	cost  cost
	lower int64 // like all bounds here, without the offset

	improving sat.Lit // assumed to ask for a better model
	asked     int64   // the limit that improving implies
	cores     relaxation
}

func newDescent(r *run, level int) *descent {
	d := &descent{run: r, level: level, cost: r.objective[level], improving: r.newLit()}
	d.asked = d.upper()
	d.cores = newRelaxation(d.cost.terms, r.tuning.StratumRatio)
	return d
}

func (d *descent) upper() int64 { return d.outcome.Costs[d.level] - d.cost.offset }

func (d *descent) proven() bool { return d.lower >= d.upper() }

func (d *descent) descend() error {
	if err := d.payForGroups(); err != nil {
		return err
	}
	for turn := conflicts(d.tuning.FirstTurn + d.tuning.TurnPerTerm*len(d.cost.terms)); !d.proven(); turn += turn / 2 {
		if err := d.raiseLower(d.work() + turn); err != nil {
			return err
		}
		if err := d.lowerUpper(d.work() + turn); err != nil {
			return err
		}
	}
	return nil
}

// solve is solveUntil, and makes use of any model.
func (d *descent) solve(assumptions []sat.Lit, deadline int64) (sat.Status, error) {
	status, err := d.solveUntil(assumptions, deadline)
	if status == sat.Satisfiable {
		err = d.offer(d.engine.Model())
	}
	return status, err
}

// limit lets the cost be at most limit whenever condition is true. Saying it again
// for the relaxed objective spares the engine from proving the cores anew.
func (d *descent) limit(condition sat.Lit, limit int64) {
	d.requireAtMost(condition, d.cost.terms, limit)
	if d.cores.paid > 0 {
		d.requireAtMost(condition, d.cores.terms, limit-d.cores.paid)
	}
}

// lowerUpper asks for better models. While they come easily it asks for more each time,
// so that a long way down takes few answers.
func (d *descent) lowerUpper(deadline int64) error {
	d.surcharge = int64(len(d.cost.terms)) / termsPerWork
	defer func() { d.surcharge = 0 }()
	for step := int64(1); !d.proven() && d.work() < deadline; {
		before, conflicts := d.upper(), d.engine.Stats().Conflicts
		step = max(1, min(step, (before-d.lower)/2))
		status, err := d.askFor(before-step, deadline)
		if err != nil {
			return err
		}
		if status == sat.Unsatisfiable {
			d.lower = before - step + 1
		}
		if step = 1; status == sat.Satisfiable && d.engine.Stats().Conflicts-conflicts <= int64(d.tuning.EasyStep) {
			step = 2 * min(before-d.upper(), before/2)
		}
	}
	return nil
}

// askFor searches for a model that costs at most limit. It soon gives up on more than the least improvement.
func (d *descent) askFor(limit, deadline int64) (sat.Status, error) {
	if limit < d.upper()-1 {
		d.tuning.LongStep.Taken()
		bold := d.newLit()
		defer d.require(bold.Not())
		d.limit(bold, limit)
		return d.solve([]sat.Lit{d.improving, bold}, min(deadline, d.work()+int64(d.tuning.EasyStep)*(workPerConflict+d.surcharge)))
	}
	d.tuning.Improved.Taken()
	if limit < d.asked {
		d.asked = limit
		d.limit(d.improving, limit)
	}
	return d.solve([]sat.Lit{d.improving}, deadline)
}
