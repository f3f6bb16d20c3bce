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
	var conflicts, depth int64 // of the recent turns of steps
	for begin := d.work(); !d.proven(); {
		start, before, paid := d.work(), d.engine.Stats(), d.cores.paid
		deadline := start + shortest + (start-begin)/turnFraction
		if forCores <= forSteps {
			if err := d.raiseLower(deadline); err != nil {
				return err
			}
			forCores += int64(float64(d.work()-start) * d.corePrice(conflicts, depth, d.cores.paid > paid))
			continue
		}
		if err := d.lowerUpper(deadline); err != nil {
			return err
		}
		after := d.engine.Stats()
		forSteps += d.work() - start
		conflicts, depth = conflicts-conflicts/4+after.Conflicts-before.Conflicts, depth-depth/4+after.Depth-before.Depth
	}
	return nil
}

// corePrice returns how many times its work a turn of cores is charged, given how deep the conflicts of the steps were.
// The fewer decisions those take, the smaller is their tree, and the likelier they are to end the search themselves.
// That goes all the more while cores, which get harder as the bound rises, have not come half the way.
func (d *descent) corePrice(conflicts, depth int64, progress bool) float64 {
	if shallowness := float64(int64(d.tuning.ShallowDepth)*conflicts) / float64(max(1, depth)); depth > 0 && shallowness > 1 {
		price := shallowness * shallowness
		if d.lower < d.upper()/2 {
			price *= 2
		}
		return min(price, float64(d.tuning.DearestCores))
	}
	if progress {
		return 0.5
	}
	return 1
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
