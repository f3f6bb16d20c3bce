// Package gopher runs gophersat 1.4.0 as a sat.Engine: solve, check, add clauses, solve again (Engine.Solve).
//
// It is the only package that imports gophersat, and uses the part that is dependable: plain clauses.
// Sums are encoded as such (encode.go), and all clauses are kept here too (formula.go), which gives
// cores and lets a solver that is stuck be replaced (propose.go). A solver gets only the clauses that
// the first phases do not satisfy for good (cone.go). Every decision among those is gophersat's.
// instance.go and run.go work around its faults, and give the reason for each step.
package gopher

import (
	"context"
	"math"
	"math/rand/v2"
	"slices"

	"github.com/aspjit/aspjit/internal/base/limit"
	"github.com/aspjit/aspjit/internal/base/tuning"
	"github.com/aspjit/aspjit/internal/sat"
)

// An Engine implements sat.Engine. Different engines may be used from different goroutines.
type Engine struct {
	tuning  *tuning.Gophersat
	checks  []sat.Check
	growths []sat.Growth
	budget  budget

	formula formula
	inner   []sat.Lit // by variable of the engine: its literal in the formula
	outer   []sat.Lit // by variable of the formula: its literal in the engine, or auxiliary
	encoder

	instance   *instance // nil if the next search must build one
	random     *rand.Rand
	seeded     bool
	preferred  []sat.Lit // of the formula
	preferring bool      // there are more since the instance was built
	stalls     int       // instances that were replaced because they found nothing
	slice      int64     // conflicts for each instance and solution

	candidate sat.Assignment // the last one
	core      []sat.Lit
	buffer    []sat.Lit
	stats     sat.Stats
}

// auxiliary marks a variable of the formula that only serves to encode a sum.
const auxiliary sat.Lit = -1

var _ sat.Engine = (*Engine)(nil)

// New returns an engine without constraints. The seed varies the order of decisions.
func New(seed uint64) *Engine { return NewTuned(seed, tuning.Default()) }

// NewTuned is New with other thresholds.
func NewTuned(seed uint64, t *tuning.Tuning) *Engine {
	return &Engine{
		tuning:  &t.Gophersat,
		formula: newFormula(),
		encoder: encoder{sums: map[string]*sum{}, constants: sat.Assignment{sat.True: 1, sat.False: -1}},
		inner:   []sat.Lit{sat.True},
		outer:   []sat.Lit{sat.True},
		random:  rand.New(rand.NewPCG(seed, 0)),
		seeded:  seed != 0,
		slice:   int64(t.Gophersat.FirstSlice),
		stats:   sat.Stats{Engine: "gophersat"},
	}
}

// Solve implements sat.Engine by the loop of Cuteri, Dodaro, Ricca and Schüller (Partial Compilation of ASP
// Programs, 2019): find a candidate, evaluate the checks on it, add their nogoods as clauses, and start again.
// A rejected candidate counts as a conflict.
func (e *Engine) Solve(ctx context.Context, assumptions []sat.Lit, budget int64) (sat.Status, error) {
	if budget <= 0 {
		budget = math.MaxInt64
	}
	for start := e.stats.Conflicts; e.stats.Conflicts-start < budget; {
		if err := sat.GrowIfDue(e.growths); err != nil {
			return sat.Unknown, err
		}
		status, err := e.propose(ctx, assumptions, budget-(e.stats.Conflicts-start))
		if err != nil || status == sat.Unsatisfiable {
			return status, err
		}
		if status == sat.Unknown {
			continue // with a new solver
		}
		nogoods, err := e.addNogoods()
		if err != nil {
			return sat.Unknown, err
		}
		if nogoods == 0 {
			e.instance.conflicts, e.slice = 0, max(e.slice, int64(e.tuning.SolvedSlice))
			return sat.Satisfiable, nil
		}
		e.stats.Conflicts++
	}
	return sat.Unknown, nil
}

// addNogoods runs the checks on the candidate until one rejects it, and returns how many clauses that added.
func (e *Engine) addNogoods() (int64, error) {
	before := e.stats.Constraints
	for _, c := range e.checks {
		if err := c.Check(e.candidate, e.AddClause); err != nil || e.stats.Constraints > before {
			return e.stats.Constraints - before, err
		}
	}
	return 0, nil
}

func (e *Engine) innerLit(l sat.Lit) sat.Lit { return e.inner[l.Var()] ^ l&1 }

// inward translates literals for the formula, in a buffer that the next call reuses.
func (e *Engine) inward(lits []sat.Lit) []sat.Lit {
	e.buffer = e.buffer[:0]
	for _, l := range lits {
		e.buffer = append(e.buffer, e.innerLit(l))
	}
	return e.buffer
}

// outward translates literals of the formula, and leaves out the auxiliary ones.
func (e *Engine) outward(lits []sat.Lit) (outer []sat.Lit) {
	for _, l := range lits {
		if o := e.outer[l.Var()]; o != auxiliary {
			outer = append(outer, o^l&1)
		}
	}
	return outer
}

// NewVar implements sat.Engine.
func (e *Engine) NewVar() sat.Var {
	e.stats.Vars++
	v := sat.Var(e.stats.Vars)
	e.inner, e.outer = append(e.inner, e.formula.newLit()), append(e.outer, v.Lit())
	return v
}

// AddClause implements sat.Engine.
func (e *Engine) AddClause(lits []sat.Lit) {
	e.stats.Constraints++
	e.formula.add(e.inward(lits)...)
}

// AddAtLeast implements sat.Engine.
func (e *Engine) AddAtLeast(condition sat.Lit, lits []sat.Lit, weights []int64, bound int64) {
	e.stats.Constraints++
	e.waiting = append(e.waiting, sat.NewAtLeast(e.innerLit(condition), e.inward(lits), weights, bound))
}

// AddCheck implements sat.Engine.
func (e *Engine) AddCheck(c sat.Check) { e.checks = append(e.checks, c) }

// AddPropagator does nothing, because gophersat does not show partial assignments.
func (e *Engine) AddPropagator(sat.Propagator) {}

// AddGrowth implements sat.Engine.
func (e *Engine) AddGrowth(g sat.Growth) { e.growths = append(e.growths, g) }

// Replicate implements sat.Engine. There is just one worker.
func (e *Engine) Replicate(func(sat.Engine) error) {}

// Guide implements sat.Engine. A new solver starts from the last candidate in any case.
func (e *Engine) Guide(sat.Assignment) {}

// Advance implements sat.Engine. gophersat keeps its scores to itself.
func (e *Engine) Advance() {}

// Prefer implements sat.Engine. Only a new solver takes hints.
func (e *Engine) Prefer(lits []sat.Lit) {
	e.preferred = append(e.preferred, e.inward(lits)...)
	e.preferring = true
}

// Steer implements sat.Engine. gophersat keeps its decisions to itself.
func (e *Engine) Steer([]sat.Advice) bool { return false }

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
		for i, v := range over {
			differ[i] = v.Lit()
			if e.candidate.True(v.Lit()) {
				differ[i] = v.Lit().Not()
			}
		}
		// The last solution is known as such only if it was forced.
		forced := !slices.ContainsFunc(e.inward(differ[:len(over)]), func(l sat.Lit) bool { return e.formula.value[l] == 0 })
		if !yield(e.candidate) || forced {
			return forced, nil
		}
		e.formula.add(e.inward(differ)...)
	}
}

// Model implements sat.Engine.
func (e *Engine) Model() sat.Assignment { return e.candidate }

// Core implements sat.Engine.
func (e *Engine) Core() []sat.Lit { return e.core }

// Implied implements sat.Engine by unit propagation.
func (e *Engine) Implied(ctx context.Context, l sat.Lit) (implied []sat.Lit, err error) {
	err = limit.Catch(func() {
		meter := e.budget.meter(ctx)
		defer e.budget.settle(meter)
		e.encodeSums(meter)
		if p := e.formula.probe([]sat.Lit{e.innerLit(l)}, meter); len(p.implied) > 0 {
			implied = e.outward(p.implied[1:])
		}
	})
	return implied, err
}

// Stats implements sat.Engine.
func (e *Engine) Stats() sat.Stats { return e.stats }

// Probe implements sat.Engine. gophersat cannot be asked to propagate.
func (e *Engine) Probe(context.Context, func(sat.Prober)) error { return nil }
