// Package handover starts a search in gophersat's loop, and moves it to the native engine for good
// when a small budget of work is used up. The budget counts work and not time, so runs repeat exactly.
package handover

import (
	"context"
	"errors"

	"github.com/aspjit/aspjit/internal/sat"
	"github.com/aspjit/aspjit/internal/sat/gopher"
	"github.com/aspjit/aspjit/internal/sat/native"
)

const (
	// workBudget is what gophersat may spend, in the units of gopher.Engine.LimitWork: a millisecond or two.
	workBudget = 12_000
	// loadsInBudget is how often gophersat must be able to afford the size of a problem to be given it.
	loadsInBudget = 4
)

// An Engine implements sat.Engine.
type Engine struct {
	current  sat.Engine     // first, and then the native engine
	searched sat.Engine     // the engine that searched last
	first    *gopher.Engine // nil after the hand-over
	seed     uint64

	room        int64 // how many more variables and literals gophersat is given
	propagators []sat.Propagator
	spent       sat.Stats // by gophersat, once it has handed over
}

var _ sat.Engine = (*Engine)(nil)

// New returns an engine without constraints. The seed varies the order of decisions.
func New(seed uint64) *Engine { return newEngine(seed, workBudget) }

func newEngine(seed uint64, work int64) *Engine {
	first := gopher.New(seed)
	first.LimitWork(work)
	return &Engine{current: first, searched: first, first: first, seed: seed, room: work / loadsInBudget}
}

func (e *Engine) handOver() {
	second := native.New(e.seed)
	e.first.CopyTo(second)
	for _, p := range e.propagators {
		second.AddPropagator(p)
	}
	e.current, e.spent, e.first, e.propagators = second, e.first.Stats(), nil, nil
}

// admit returns the engine for an addition of the given size.
func (e *Engine) admit(size int) sat.Engine {
	if e.first != nil {
		if e.room -= int64(size); e.room < 0 {
			e.handOver()
		}
	}
	return e.current
}

// handedOver moves to the native engine if err says that gophersat's budget is used up.
func (e *Engine) handedOver(err error) bool {
	if e.first == nil || !errors.Is(err, gopher.ErrWorkLimit) {
		return false
	}
	e.handOver()
	return true
}

// NewVar implements sat.Engine.
func (e *Engine) NewVar() sat.Var { return e.admit(1).NewVar() }

// AddClause implements sat.Engine.
func (e *Engine) AddClause(lits []sat.Lit) { e.admit(len(lits)).AddClause(lits) }

// AddAtLeast implements sat.Engine.
func (e *Engine) AddAtLeast(condition sat.Lit, lits []sat.Lit, weights []int64, bound int64) {
	e.admit(len(lits)).AddAtLeast(condition, lits, weights, bound)
}

// AddCheck implements sat.Engine.
func (e *Engine) AddCheck(c sat.Check) { e.current.AddCheck(c) }

// AddPropagator implements sat.Engine. The propagator runs only after the hand-over.
func (e *Engine) AddPropagator(p sat.Propagator) {
	if e.first != nil {
		e.propagators = append(e.propagators, p)
	} else {
		e.current.AddPropagator(p)
	}
}

// Prefer implements sat.Engine.
func (e *Engine) Prefer(lits []sat.Lit) { e.current.Prefer(lits) }

// Solve implements sat.Engine.
func (e *Engine) Solve(ctx context.Context, assumptions []sat.Lit, budget int64) (sat.Status, error) {
	e.searched = e.current
	before := e.current.Stats().Conflicts
	status, err := e.current.Solve(ctx, assumptions, budget)
	if !e.handedOver(err) {
		return status, err
	}
	if budget > 0 {
		budget -= e.spent.Conflicts - before // not all of it, or gophersat would have given up
	}
	return e.Solve(ctx, assumptions, budget)
}

// Enumerate implements sat.Engine. The clauses that gophersat
// added against its solutions keep the native engine from repeating them.
func (e *Engine) Enumerate(ctx context.Context, over []sat.Var, yield func(sat.Assignment) bool) (bool, error) {
	e.searched = e.current
	exhausted, err := e.current.Enumerate(ctx, over, yield)
	if e.handedOver(err) {
		return e.Enumerate(ctx, over, yield)
	}
	return exhausted, err
}

// Model implements sat.Engine.
func (e *Engine) Model() sat.Assignment { return e.searched.Model() }

// Core implements sat.Engine.
func (e *Engine) Core() []sat.Lit { return e.searched.Core() }

// Implied implements sat.Engine.
func (e *Engine) Implied(ctx context.Context, l sat.Lit) ([]sat.Lit, error) {
	return e.current.Implied(ctx, l)
}

// Stats implements sat.Engine. It counts the work of both engines.
func (e *Engine) Stats() sat.Stats {
	stats := e.current.Stats()
	stats.Engine = e.searched.Stats().Engine
	stats.Choices += e.spent.Choices
	stats.Conflicts += e.spent.Conflicts
	stats.Restarts += e.spent.Restarts
	return stats
}
