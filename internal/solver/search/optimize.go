package search

import (
	"slices"

	"github.com/aspjit/aspjit/internal/sat"
)

// turnFraction is the part of the work so far that a turn takes, besides the shortest.
const turnFraction = 8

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
	if g, ok := r.engine.(sat.Guided); ok {
		g.Guide(model)
	}
	return r.report(model, costs)
}

// A descent minimises one priority, while the higher ones are held at their optimum.
//
// Two strategies take turns of growing length, because each fails where the other does well.
// One lowers the upper bound by asking for better models (improve.go). The other raises the lower bound with
// cores (cores.go). What either adds to the engine keeps all answers that are as good as the best.
type descent struct {
	*run
	level int
	cost  cost
	lower int64 // like all bounds here, without the offset

	improving sat.Lit // assumed to ask for a better model
	asked     int64   // the limit that improving implies
	cores     relaxation
	steps     steps
}

func newDescent(r *run, level int) *descent {
	d := &descent{run: r, level: level, cost: r.objective[level], improving: r.newLit()}
	d.asked = d.upper()
	d.cores = newRelaxation(d.cost.terms, r.tuning.StratumRatio)
	return d
}

func (d *descent) upper() int64 { return d.outcome.Costs[d.level] - d.cost.offset }

func (d *descent) proven() bool { return d.lower >= d.upper() }

// descend gives the next turn to the strategy that has been charged less.
func (d *descent) descend() error {
	if d.cost.integer != nil {
		return d.bisect()
	}
	if err := d.payForGroups(); err != nil {
		return err
	}
	shortest := int64(d.tuning.FirstTurn+d.tuning.TurnPerTerm*len(d.cost.terms)) * workPerTurnUnit
	var forCores, forSteps int64
	corePrice := int64(1)
	for begin := d.work(); !d.proven(); {
		start, before, paid := d.work(), d.engine.Stats(), d.cores.paid
		deadline := start + shortest + (start-begin)/turnFraction
		if forCores <= forSteps {
			if err := d.raiseLower(deadline); err != nil {
				return err
			}
			spent := d.work() - start
			if corePrice == 1 && d.cores.paid > paid {
				spent /= 2
			}
			forCores += spent * corePrice
			continue
		}
		if err := d.lowerUpper(deadline); err != nil {
			return err
		}
		forSteps += d.work() - start
		corePrice = d.corePrice(before, d.engine.Stats())
	}
	return nil
}

// corePrice returns how many times their work cores are charged, given a turn of asking for better answers.
// The fewer decisions its conflicts took, the smaller is its tree, and the likelier it is to end the search itself.
func (d *descent) corePrice(before, after sat.Stats) int64 {
	if after.Depth == before.Depth {
		return 1
	}
	shallowness := float64(d.tuning.ShallowDepth) * float64(after.Conflicts-before.Conflicts) / float64(after.Depth-before.Depth)
	return int64(max(1, min(shallowness*shallowness, float64(d.tuning.DearestCores))))
}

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
