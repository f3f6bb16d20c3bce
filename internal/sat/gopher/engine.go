// Package gopher runs gophersat 1.4.0 as a sat.Engine: solve, check, re-add clauses, solve again.
//
// It is the only package that imports gophersat, and uses the part that is dependable: plain
// clauses over a fixed set of variables. The constraints are kept here. Anything that part cannot
// do (assumptions, new variables, weights, getting unstuck) is done by building a new solver from them.
package gopher

import (
	"context"
	"math"
	"math/rand/v2"
	"slices"

	"github.com/aspjit/aspjit/internal/sat"
)

// firstSlice is how many conflicts a solver gets before it is replaced. gophersat can stay
// for ever in a hopeless part of an easy problem. Slices grow, so the search stays complete.
const firstSlice = 300

// doublingStalls is the number of stalls from which slices double. Before that they grow more
// slowly, because an easy problem needs many short tries, and only a hard one needs a long one.
const doublingStalls = 32

// An Engine implements sat.Engine. Different engines may be used from different goroutines.
type Engine struct {
	clauses clauseList
	atLeast []sat.AtLeast
	checks  []sat.Check
	refuted bool

	instance *instance // nil if the next round must build one
	random   *rand.Rand
	seeded   bool
	stalls   int   // instances that were replaced because they found nothing
	slice    int64 // conflicts for each instance and solution

	candidate sat.Assignment // the last one, which gives a new instance its first phases
	core      []sat.Lit
	stats     sat.Stats
}

var _ sat.Engine = (*Engine)(nil)

// New returns an engine without constraints. The seed varies the order of decisions.
func New(seed uint64) *Engine {
	return &Engine{
		random: rand.New(rand.NewPCG(seed, 0)),
		seeded: seed != 0,
		slice:  firstSlice,
		stats:  sat.Stats{Engine: "gophersat"},
	}
}

// NewVar implements sat.Engine.
func (e *Engine) NewVar() sat.Var {
	e.instance = nil // a variable that gophersat first meets in AppendClause makes later conflicts panic
	e.stats.Vars++
	return sat.Var(e.stats.Vars)
}

// AddClause implements sat.Engine.
func (e *Engine) AddClause(lits []sat.Lit) {
	e.stats.Constraints++
	e.clauses.add(lits...)
}

// AddAtLeast implements sat.Engine.
func (e *Engine) AddAtLeast(condition sat.Lit, lits []sat.Lit, weights []int64, bound int64) {
	e.instance = nil // the encoding needs new variables
	e.stats.Constraints++
	e.atLeast = append(e.atLeast, sat.NewAtLeast(condition, lits, weights, bound))
}

// AddCheck implements sat.Engine.
func (e *Engine) AddCheck(c sat.Check) { e.checks = append(e.checks, c) }

// AddPropagator does nothing, because gophersat does not show partial assignments.
func (e *Engine) AddPropagator(sat.Propagator) {}

// Solve implements sat.Engine. A rejected candidate counts as a conflict.
func (e *Engine) Solve(ctx context.Context, assumptions []sat.Lit, budget int64) (sat.Status, error) {
	if e.instance != nil && !slices.Equal(assumptions, e.instance.assumptions) {
		e.instance = nil
	}
	if budget <= 0 {
		budget = math.MaxInt64
	}
	for start := e.stats.Conflicts; e.stats.Conflicts-start < budget; {
		status, err := e.round(ctx, assumptions, budget-(e.stats.Conflicts-start))
		switch {
		case err != nil:
			e.instance = nil
			return sat.Unknown, err
		case status == sat.Unsatisfiable:
			e.instance, e.core = nil, nil
			if e.refuted = e.refuted || len(assumptions) == 0; !e.refuted {
				e.core = slices.Compact(slices.Sorted(slices.Values(assumptions))) // gophersat names no culprits
			}
			return status, nil
		case status == sat.Satisfiable:
			if ok, err := e.accepted(); err != nil {
				return sat.Unknown, err
			} else if ok {
				e.instance.conflicts = 0
				return status, nil
			}
			e.stats.Conflicts++
		}
	}
	return sat.Unknown, nil
}

// round looks for a candidate, until the budget or the current slice runs out.
func (e *Engine) round(ctx context.Context, assumptions []sat.Lit, budget int64) (sat.Status, error) {
	if ctx.Err() != nil {
		return sat.Unknown, context.Cause(ctx)
	}
	if e.refuted {
		return sat.Unsatisfiable, nil
	}
	if e.instance == nil || !e.instance.catchUp(&e.clauses) {
		if err := e.rebuild(ctx, assumptions); err != nil {
			return sat.Unknown, err
		}
	}
	in := e.instance
	if in.refuted {
		return sat.Unsatisfiable, nil
	}
	result, err := in.run(ctx, min(budget, e.slice-in.conflicts))
	if err != nil {
		return sat.Unknown, err
	}
	in.conflicts += result.conflicts
	e.stats.Conflicts += result.conflicts
	e.stats.Choices += result.choices
	e.stats.Restarts += result.restarts
	switch result.status {
	case sat.Satisfiable:
		e.candidate = in.assignment(e.candidate, result.model, int(e.stats.Vars))
	case sat.Unknown:
		e.instance = nil
		e.stalls++
		e.stats.Restarts++
		if in.conflicts >= e.slice {
			e.slice += e.slice * int64(min(e.stalls, doublingStalls)) / doublingStalls
		}
	}
	return result.status, nil
}

// accepted runs the checks on the candidate, until one rejects it.
func (e *Engine) accepted() (bool, error) {
	before := e.stats.Constraints
	for _, c := range e.checks {
		if err := c.Check(e.candidate, e.AddClause); err != nil || e.stats.Constraints > before {
			return false, err
		}
	}
	return true, nil
}

// Enumerate implements sat.Engine, with a clause against each solution found.
func (e *Engine) Enumerate(ctx context.Context, assumptions []sat.Lit, over []sat.Var, yield func(sat.Assignment) bool) (bool, error) {
	differ := make([]sat.Lit, len(over))
	for _, l := range assumptions {
		differ = append(differ, l.Not())
	}
	for {
		status, err := e.Solve(ctx, assumptions, 0)
		if status != sat.Satisfiable {
			return err == nil, err
		}
		forced := true
		for i, v := range over {
			if differ[i] = v.Lit(); e.candidate.True(v.Lit()) {
				differ[i] = v.Lit().Not()
			}
			forced = forced && e.instance.fixed[v.Lit()] != 0
		}
		if !yield(e.candidate) || forced {
			return forced, nil
		}
		e.clauses.add(differ...)
	}
}

// Model implements sat.Engine.
func (e *Engine) Model() sat.Assignment { return e.candidate }

// Core implements sat.Engine. It holds all the assumptions, unless none are known to be needed.
func (e *Engine) Core() []sat.Lit { return e.core }

// Prefer implements sat.Engine. gophersat takes no hints.
func (e *Engine) Prefer([]sat.Lit) {}

// Steer implements sat.Engine. gophersat keeps its decisions to itself.
func (e *Engine) Steer([]sat.Advice) bool { return false }

// Implied implements sat.Engine. gophersat does not show what it propagates.
func (e *Engine) Implied(context.Context, sat.Lit) ([]sat.Lit, error) { return nil, nil }

// Stats implements sat.Engine.
func (e *Engine) Stats() sat.Stats { return e.stats }
