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
	r.chosen = r.chosen[:0]
	for _, l := range r.task.Guesses {
		if model.True(l) {
			r.chosen = append(r.chosen, l)
		}
	}
	r.engine.Guide(model)
	return r.report(model, costs)
}

// A descent minimises one priority, while the higher ones are held at their optimum.
//
// Three strategies take turns (turns.go), because each fails where another does well. Two lower the upper bound, by
// asking for a better model anywhere (improve.go) or near the best (nearby.go). One raises the lower bound with
// cores (cores.go). What they add to the engine keeps all answers that are as good as the best.
type descent struct {
	*run
	level int
	cost  cost
	lower int64 // like all bounds here, without the offset

	improving sat.Lit // assumed to ask for a better model
	asked     int64   // the limit that improving implies
	cores     relaxation
	steps     steps
	nearby    nearby
}

func newDescent(r *run, level int) *descent {
	d := &descent{run: r, level: level, cost: r.objective[level], improving: r.newLit(), nearby: newNearby()}
	d.asked = d.upper()
	d.cores = newRelaxation(d.cost.terms, r.tuning.StratumRatio)
	return d
}

func (d *descent) upper() int64 { return d.outcome.Costs[d.level] - d.cost.offset }

func (d *descent) proven() bool { return d.lower >= d.upper() }

// solve is solveWithin, and makes use of any model.
func (d *descent) solve(assumptions []sat.Lit, conflicts int64) (sat.Status, error) {
	status, err := d.solveWithin(assumptions, conflicts)
	if status == sat.Satisfiable {
		err = d.offer(d.engine.Model())
	}
	return status, err
}

// limit lets the cost be at most limit whenever condition is true. Saying it again
// for the relaxed objective spares the engine from proving the cores anew.
func (d *descent) limit(condition sat.Lit, limit int64) {
	d.requireCost(condition, d.cost, limit)
	if d.cores.paid > 0 {
		d.requireAtMost(condition, d.cores.terms, limit-d.cores.paid)
	}
}
