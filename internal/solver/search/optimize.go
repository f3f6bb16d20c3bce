package search

import (
	"cmp"
	"slices"

	"github.com/aspjit/aspjit/internal/sat"
)

// optimize yields ever better answers until the optimum is proven, if there is an answer at all.
func (r *run) optimize() error {
	r.outcome.Costs, r.team = slices.Clone(r.task.Best), newTeam(r.task.Strategies, r.task.Workers)
	defer r.team.dismiss()
	for _, c := range r.objective {
		r.outcome.Lower = append(r.outcome.Lower, c.offset)
	}
	if err := r.findFirst(); err != nil || r.outcome.Costs == nil {
		return err
	}
	if !slices.ContainsFunc(r.task.Objective, func(l Level) bool { return l.Integer != nil }) {
		r.team.complete -= float64(r.tuning.Lead)
	}
	for level := range r.objective {
		d := newDescent(r, level)
		r.descent = d
		err := d.descend()
		if err = cmp.Or(err, r.publish()); err != nil {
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

// findFirst searches until there is an answer, or none can be.
func (r *run) findFirst() error {
	found := func() bool { return r.outcome.Costs != nil }
	err := r.publish()
	for begin := r.work(); err == nil && !found(); {
		start := r.work()
		var status sat.Status
		switch status, err = r.solveFirst(start + r.turnAfter(start-begin, 0)); {
		case err != nil || status == sat.Unsatisfiable:
			return err
		case status == sat.Satisfiable:
			err = r.offer(r.engine.Model())
		}
		if err == nil {
			err = r.consultTeam(r.work()-start, found)
		}
	}
	return err
}

// solveFirst searches for any answer, until about the deadline if there are strategies to take a turn then.
func (r *run) solveFirst(deadline int64) (status sat.Status, err error) {
	if len(r.team.members) == 0 {
		return r.engine.Solve(r.ctx, nil, 0)
	}
	// Conflicts among integers can take very long, so the budget grows from few until their price is known.
	const few = 8
	hasIntegers := slices.ContainsFunc(r.objective, func(c cost) bool { return c.integer != nil })
	for again := true; again; again = hasIntegers && status == sat.Unknown && err == nil && r.work() < deadline {
		budget := r.conflictsUntil(deadline)
		if hasIntegers {
			budget = min(budget, few+r.engine.Stats().Conflicts)
		}
		status, err = r.engine.Solve(r.ctx, nil, budget)
		r.overhead += workPerCall
	}
	return status, err
}

func (r *run) improvedBy(costs []int64) bool {
	return r.outcome.Costs == nil || slices.Compare(costs, r.outcome.Costs) < 0
}

// offer yields a model if it is the best so far.
func (r *run) offer(model sat.Assignment) error {
	costs := r.costsOf(model)
	if !r.improvedBy(costs) {
		return nil
	}
	r.estimateFrom(model)
	if len(r.team.members) > 0 || r.task.Keeper != nil {
		r.team.best, r.team.version = slices.Clone(model), r.team.version+1
	}
	if r.task.Values != nil {
		r.team.values = r.task.Values(model)
	}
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
// Three methods take turns on the engine (turns.go), because each fails where another does well. Two lower the upper bound,
// by asking for a better model anywhere (improve.go) or near the best (nearby.go). One raises the lower bound, with
// cores (cores.go) or by refuting low costs (integer.go). What they add to the engine keeps all answers that are
// as good as the best. Together they are the complete search, which in turn shares its time with the team (team.go).
type descent struct {
	*run
	cost  cost
	lower int64 // like all bounds here, without the offset

	improving sat.Lit // assumed to ask for a better model
	asked     int64   // the limit that improving implies
	cores     relaxation
	steps     steps
	nearby    nearby

	// Of an integer cost:
	stride   int64 // how far above the lower bound the next refutation aims
	refuting int64 // the conflicts that the last one took
}

func newDescent(r *run, level int) *descent {
	r.level = level
	d := &descent{run: r, cost: r.objective[level], improving: r.newLit(), nearby: newNearby()}
	d.asked = d.upper()
	d.cores = newRelaxation(d.cost.terms, r.tuning.StratumRatio)
	if d.cost.integer != nil {
		d.steps.length = d.upper() / 2
	}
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
	if err == nil && d.task.Gap > 0 {
		err = d.publish()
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
