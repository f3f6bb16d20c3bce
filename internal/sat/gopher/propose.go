package gopher

import (
	"context"
	"slices"

	"github.com/aspjit/aspjit/internal/base/limit"
	"github.com/aspjit/aspjit/internal/sat"
)

const (
	// doublingStalls is the number of stalls from which slices double. Before that they grow more
	// slowly, because an easy problem needs many short tries, and only a hard one needs a long one.
	doublingStalls = 32
	slicePerPrimer = 3
	maxPrimers     = 500
)

// propose has gophersat look for a candidate, until the budget or the current slice runs out.
func (e *Engine) propose(ctx context.Context, assumptions []sat.Lit, budget int64) (status sat.Status, err error) {
	err = limit.Catch(func() {
		meter := e.budget.meter(ctx)
		defer e.budget.settle(meter)
		meter.Spend(workPerRound + len(e.inner))
		e.encodeSums(meter)
		p := e.formula.probe(e.inward(assumptions), meter)
		if p.conflict {
			status, e.core = sat.Unsatisfiable, e.outward(p.assumed)
			e.stats.Conflicts++
			return
		}
		status = e.search(ctx, meter, p.assumed, budget)
		if status == sat.Unsatisfiable {
			e.findCore(p.assumed, meter)
		}
	})
	if err != nil {
		e.instance = nil
		return sat.Unknown, err
	}
	return status, nil
}

// findCore narrows down assumptions that gophersat has refuted. All stay if it has used a clause that is not in the formula.
func (e *Engine) findCore(refuted []sat.Lit, meter *limit.Meter) {
	e.formula.refuted = e.formula.refuted || len(refuted) == 0
	if p := e.formula.probe(refuted, meter); p.conflict {
		e.tuning.Traced.Taken()
		refuted = p.assumed
	}
	e.core = e.outward(refuted)
}

// search runs gophersat under assumptions that are open and distinct.
func (e *Engine) search(ctx context.Context, meter *limit.Meter, assumptions []sat.Lit, budget int64) sat.Status {
	in := e.prepare(ctx, meter, assumptions)
	before := in.solver.Stats
	// Only a core needs the learned clauses, and gophersat takes quadratic time to write each.
	var learn func(string)
	if len(assumptions) > 0 {
		learn = e.learn
	}
	price := conflictPrice(in)
	budget = min(budget, e.slice-in.conflicts, meter.Left()/price+1)
	status, conflicts := run(ctx, in.solver, in.appendImages(slices.Clone(in.carried), assumptions), budget, learn)
	e.budget.spent += conflicts * price
	in.conflicts += conflicts
	e.stats.Conflicts += conflicts
	in.cone.skipLearned(&e.formula)
	if status == sat.Unknown {
		e.stall()
		return status
	}
	e.stats.Choices += int64(in.solver.Stats.NbDecisions - before.NbDecisions)
	e.stats.Restarts += int64(in.solver.Stats.NbRestarts - before.NbRestarts)
	if status == sat.Satisfiable {
		e.readCandidate()
	}
	return status
}

// learn takes a line of gophersat's certificate.
func (e *Engine) learn(line string) {
	e.buffer = e.instance.parse(e.buffer[:0], line)
	if passing := len(e.buffer) > e.tuning.KeptLength; !passing || !e.isCrowded() {
		e.formula.addAs(passing, e.buffer)
	}
}

func (e *Engine) readCandidate() {
	model := e.instance.solver.Model()
	e.candidate = e.candidate[:0]
	for _, l := range e.inner {
		if e.instance.holds(&e.formula, model, l) {
			e.candidate = append(e.candidate, 1, -1)
		} else {
			e.candidate = append(e.candidate, -1, 1)
		}
	}
}

// isCrowded reports whether the formula has no room for more passing clauses.
func (e *Engine) isCrowded() bool { return e.formula.passingLits > e.tuning.PassingLiterals }

// isStale reports whether a new solver would pay: in has too many assumptions to carry,
// conflicts that cannot be traced, or misses a hint.
func (e *Engine) isStale(in *instance) bool {
	return 4*len(in.carried) > len(in.source) || e.isCrowded() || e.preferring
}

// stall gives up on the solver. gophersat can stay for ever in a hopeless part of an easy problem.
// Slices grow, so the search stays complete.
func (e *Engine) stall() {
	e.tuning.Stalled.Taken()
	e.stalls++
	e.stats.Restarts++
	if e.instance.conflicts >= e.slice {
		e.slice += 1 + e.slice*int64(min(e.stalls, doublingStalls))/doublingStalls
	}
	e.instance = nil
}

// prepare returns an instance that has all that bears on a search under assumptions.
func (e *Engine) prepare(ctx context.Context, meter *limit.Meter, assumptions []sat.Lit) *instance {
	f := &e.formula
	if e.instance == nil || e.isStale(e.instance) {
		f.dropPassing()
		e.instance, e.preferring = newInstance(f, e.order()), false
	}
	in := e.instance
	lits, clauses := in.cone.widen(f, assumptions, meter)
	in.number(f, lits)
	if in.solver == nil {
		primers := 0
		if e.stalls > 0 {
			primers = int(min(e.slice/slicePerPrimer, maxPrimers))
		}
		takeTurn(ctx)
		in.solver = newSolver(len(lits), primers)
		<-turn
	}
	in.load(f, clauses, meter)
	return in
}

// order returns the literals that a new solver is to make true, the first decision last.
//
// It starts from the last candidate. After two stalls in three it first picks among literals that exclude each
// other. Ruling them out one at a time leaves a matching problem with just too few options, which is very hard to refute.
func (e *Engine) order() []sat.Lit {
	all := make([]sat.Lit, len(e.outer))
	for v, outer := range e.outer {
		all[v] = sat.Var(v).Lit()
		if outer == auxiliary || int(outer) >= len(e.candidate) || e.candidate.False(outer) {
			all[v] = all[v].Not()
		}
	}
	var picked []sat.Lit
	if e.stalls%3 != 0 {
		picked = slices.Clone(e.exclusive)
	}
	if e.stalls > 0 || e.seeded {
		for _, lits := range [][]sat.Lit{all, picked} {
			e.random.Shuffle(len(lits), func(i, j int) { lits[i], lits[j] = lits[j], lits[i] })
		}
	} else {
		slices.Reverse(all)
	}
	return slices.Concat(all, picked, e.preferred)
}
