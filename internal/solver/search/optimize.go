package search

import (
	"slices"

	"github.com/aspjit/aspjit/internal/sat"
)

const (
	// A turn takes this fraction of the work so far, besides the shortest.
	turnFraction = 8
	fewCores     = 4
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
	if err := d.payForGroups(); err != nil {
		return err
	}
	shortest := int64(d.tuning.FirstTurn+d.tuning.TurnPerTerm*len(d.cost.terms)) * workPerTurnUnit
	var forCores, forSteps int64
	shallow := false
	for begin := d.work(); !d.proven(); {
		start, before, cores := d.work(), d.engine.Stats(), d.cores.found
		deadline := start + shortest + (start-begin)/turnFraction
		if forCores <= forSteps {
			if err := d.raiseLower(deadline); err != nil {
				return err
			}
			forCores += (d.work() - start) * d.corePrice(d.cores.found-cores, shallow)
			continue
		}
		if err := d.lowerUpper(deadline); err != nil {
			return err
		}
		forSteps += d.work() - start
		after := d.engine.Stats()
		shallow = after.Depth-before.Depth < int64(d.tuning.ShallowDepth)*(after.Conflicts-before.Conflicts)
	}
	return nil
}

// corePrice returns how many times its work a turn is charged that found so many cores. Cores get harder as the bound
// rises. So once they come slowly, and many are still needed, they are unlikely to end the search. Asking for
// better answers can end it only if that search is shallow, and then it is given most of the time.
func (d *descent) corePrice(found int64, shallow bool) int64 {
	if !shallow || found >= fewCores {
		return 1
	}
	needed := (d.upper() - d.lower) / max(1, d.cores.typical)
	return max(1, min(needed/fewCores, int64(d.tuning.DearestCores)))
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
	d.requireAtMost(condition, d.cost.terms, limit)
	if d.cores.paid > 0 {
		d.requireAtMost(condition, d.cores.terms, limit-d.cores.paid)
	}
}
