// Package handover is the engine of the command: the loop on gophersat first, and the native engine for what that does not finish.
//
// All that the engine is given goes into a log, and so do the nogoods of its checks and a clause against each solution
// that it has enumerated. When the loop has spent its budget, the log is replayed into a native engine, with the same
// variables, and the search in hand goes on there. The caller notices nothing, so its bounds and answers stay valid.
package handover

import (
	"context"
	"errors"
	"slices"

	"github.com/aspjit/aspjit/internal/base/limit"
	"github.com/aspjit/aspjit/internal/base/tuning"
	"github.com/aspjit/aspjit/internal/sat"
	"github.com/aspjit/aspjit/internal/sat/gopher"
	"github.com/aspjit/aspjit/internal/sat/native"
)

// Why an engine has answered, for people.
const (
	finished = "the loop on gophersat finished within its budget"
	spent    = "the loop on gophersat spent its budget"
	TooLarge = "the ground program is too large for the budget of the loop on gophersat"
	steered  = "gophersat follows no heuristic"
	integers = "gophersat has no integer variables"
)

// An Engine implements sat.Engine.
type Engine struct {
	tuning *tuning.Handover
	loop   *gopher.Engine // nil after the handover
	native *native.Engine // has no variable or constraint until then
	budget int64          // as it was at first
	why    string
	before sat.Stats // of the loop

	log     sat.Log
	vars    sat.Var
	started bool     // the loop has had the log up to problem, and gets all else at once
	problem sat.Mark // the end of what came before the first search
	guide   sat.Assignment
}

var _ sat.Engine = (*Engine)(nil)

// New returns an engine without constraints. allowed returns the work that the loop may do in all.
func New(seed uint64, t *tuning.Tuning, allowed func() int64) *Engine {
	e := &Engine{tuning: &t.Handover, loop: gopher.NewTuned(seed, t), native: native.NewTuned(seed, t), budget: allowed(), why: finished}
	e.loop.Limit(allowed)
	return e
}

// search runs work on the loop and, if that spends its budget, again on the native engine.
func (e *Engine) search(ctx context.Context, work func(sat.Engine) error) error {
	if e.loop != nil {
		if !e.started {
			e.started, e.problem = true, e.log.End()
			e.log.Replay(sat.Mark{}, e.problem, e.loop)
		}
		if err := work(e.loop); !errors.Is(err, limit.ErrSteps) {
			return err
		}
		e.tuning.Spent.Taken()
		e.handOver(ctx, spent)
	}
	return work(e.native)
}

// handOver gives the log to the native engine. That looks for structure in its first load, so the problem comes by itself.
func (e *Engine) handOver(ctx context.Context, why string) {
	if e.loop == nil {
		return
	}
	if e.started {
		e.log.Replay(sat.Mark{}, e.problem, e.native)
		_ = e.native.Load(ctx) // the next search loads what is left, and meets the same error
	}
	e.log.Replay(e.problem, e.log.End(), e.native)
	if e.guide != nil {
		e.native.Guide(e.guide)
	}
	e.before, e.why = e.loop.Stats(), why
	e.loop, e.log, e.guide = nil, sat.Log{}, nil
}

// NewVar implements sat.Engine.
func (e *Engine) NewVar() sat.Var {
	if e.loop == nil {
		return e.native.NewVar()
	}
	if e.log.NewVar(); e.started {
		e.loop.NewVar()
	}
	e.vars++
	return e.vars
}

// AddClause implements sat.Engine.
func (e *Engine) AddClause(lits []sat.Lit) {
	if e.loop == nil {
		e.native.AddClause(lits)
	} else if e.log.AddClause(lits); e.started {
		e.loop.AddClause(lits)
	} else {
		e.checkSize()
	}
}

// AddAtLeast implements sat.Engine.
func (e *Engine) AddAtLeast(condition sat.Lit, lits []sat.Lit, weights []int64, bound int64) {
	if e.loop == nil {
		e.native.AddAtLeast(condition, lits, weights, bound)
	} else if e.log.AddAtLeast(condition, lits, weights, bound); e.started {
		e.loop.AddAtLeast(condition, lits, weights, bound)
	} else {
		e.checkSize()
	}
}

func (e *Engine) checkSize() {
	if int64(e.log.Size())*e.tuning.WorkPerLiteral > e.budget {
		e.tuning.TooLarge.Taken()
		e.handOver(context.Background(), TooLarge)
	}
}

// AddCheck implements sat.Engine.
func (e *Engine) AddCheck(c sat.Check) {
	if e.native.AddCheck(c); e.loop != nil {
		e.loop.AddCheck(loggedCheck{c, &e.log})
	}
}

// A loggedCheck keeps the nogoods of a check for the native engine.
type loggedCheck struct {
	check sat.Check
	log   *sat.Log
}

func (c loggedCheck) Check(candidate sat.Assignment, add func([]sat.Lit)) error {
	return c.check.Check(candidate, func(clause []sat.Lit) {
		c.log.AddClause(clause)
		add(clause)
	})
}

// AddPropagator implements sat.Engine.
func (e *Engine) AddPropagator(p sat.Propagator) {
	if _, completes := p.(sat.Completer); completes {
		e.handOver(context.Background(), integers)
	}
	e.native.AddPropagator(p)
}

// AddGrowth implements sat.Engine.
func (e *Engine) AddGrowth(g sat.Growth) {
	if e.native.AddGrowth(g); e.loop != nil {
		e.loop.AddGrowth(g)
	}
}

// Replicate implements sat.Engine. There is just one worker.
func (e *Engine) Replicate(func(sat.Engine) error) {}

// Guide implements sat.Engine.
func (e *Engine) Guide(near sat.Assignment) {
	if e.loop == nil {
		e.native.Guide(near)
	} else {
		e.guide = append(e.guide[:0], near...)
	}
}

// Advance implements sat.Engine.
func (e *Engine) Advance() { e.current().Advance() }

// Prefer implements sat.Engine.
func (e *Engine) Prefer(lits []sat.Lit) {
	if e.loop == nil || e.started {
		e.current().Prefer(lits)
	}
}

// Steer implements sat.Engine.
func (e *Engine) Steer(advice []sat.Advice) bool {
	e.handOver(context.Background(), steered)
	return e.native.Steer(advice)
}

// Solve implements sat.Engine.
func (e *Engine) Solve(ctx context.Context, assumptions []sat.Lit, budget int64) (status sat.Status, err error) {
	until := e.Stats().Conflicts + budget
	err = e.search(ctx, func(engine sat.Engine) (err error) {
		if budget > 0 {
			if budget = until - e.Stats().Conflicts; budget <= 0 {
				return nil
			}
		}
		status, err = engine.Solve(ctx, assumptions, budget)
		return err
	})
	return status, err
}

// Implied implements sat.Engine.
func (e *Engine) Implied(ctx context.Context, l sat.Lit) (implied []sat.Lit, err error) {
	err = e.search(ctx, func(engine sat.Engine) (err error) {
		implied, err = engine.Implied(ctx, l)
		return err
	})
	return implied, err
}

// Probe implements sat.Engine.
func (e *Engine) Probe(ctx context.Context, work func(sat.Prober)) error {
	return e.current().Probe(ctx, work)
}

// Enumerate implements sat.Engine.
func (e *Engine) Enumerate(
	ctx context.Context, assumptions []sat.Lit, over []sat.Var, yield func(sat.Assignment) bool,
) (exhausted bool, err error) {
	err = e.search(ctx, func(engine sat.Engine) (err error) {
		if e.loop == nil {
			exhausted, err = engine.Enumerate(ctx, assumptions, over, yield)
			return err
		}
		exhausted, err = engine.Enumerate(ctx, assumptions, over, func(model sat.Assignment) bool {
			e.log.AddClause(against(model, assumptions, over))
			return yield(model)
		})
		return err
	})
	return exhausted, err
}

// against returns the clause that, under the assumptions, excludes the values that a model gives to some variables.
func against(model sat.Assignment, assumptions []sat.Lit, over []sat.Var) []sat.Lit {
	clause := slices.Grow(slices.Clone(assumptions), len(over))
	for i, l := range clause {
		clause[i] = l.Not()
	}
	for _, v := range over {
		if l := v.Lit(); model.True(l) {
			clause = append(clause, l.Not())
		} else {
			clause = append(clause, l)
		}
	}
	return clause
}

func (e *Engine) current() sat.Engine {
	if e.loop == nil {
		return e.native
	}
	return e.loop
}

// Model implements sat.Engine.
func (e *Engine) Model() sat.Assignment { return e.current().Model() }

// Core implements sat.Engine.
func (e *Engine) Core() []sat.Lit { return e.current().Core() }

// Stats implements sat.Engine. It counts the search of both engines.
func (e *Engine) Stats() sat.Stats {
	stats := e.current().Stats().Plus(e.before)
	if stats.Why = e.why; e.loop != nil {
		stats.Vars = int64(e.vars)
	}
	return stats
}
