// Package native is a conflict-driven SAT engine with weight constraints, checks and propagators.
//
// New constraints wait in queues until a search starts, so that they are simplified by all the
// units known by then and the watch lists of a large problem are cut from one allocation. Clauses of
// two or three literals live in the watch lists alone, and longer or forgettable ones in one flat
// arena. Weight constraints count their false weight and build a reason only when asked.
//
// Assumptions take the lowest decision levels, and a backjump stops above them. Enumeration walks a
// tree of assumptions, so it needs no blocking clauses and all that is learned stays true. A literal
// may thus be assigned above the level at which it follows. That can cost a propagation after
// backtracking, but never hides a conflict.
package native

import (
	"context"
	"slices"

	"github.com/aspjit/aspjit/internal/base/tuning"
	"github.com/aspjit/aspjit/internal/sat"
)

// An Engine implements sat.Engine. It is not safe for concurrent use, and shares nothing with others.
type Engine struct {
	tuning *tuning.Engine

	value      sat.Assignment
	vars       []variable
	trail      []sat.Lit
	levels     []level // one for each decision
	propagated int     // how much of the trail has been propagated
	refuted    bool    // the constraints have no solution

	watches    []watchList // by literal: what to visit when it becomes false
	arena      arena
	clauses    []clauseRef // all of the arena, in order
	counters   []counter
	firstBound int     // the counters before this one came with the first load
	counted    []count // what backtracking must take back from the counters
	allButOne  [][]sat.Lit

	queue       queue
	checks      []sat.Check
	reject      func([]sat.Lit) // what checks add clauses with
	propagators []sat.Propagator
	completers  []sat.Completer
	growths     []sat.Growth
	host        host
	enumerating bool   // Enumerate has found a solution, after which lemmas and new variables only cost time
	projected   []bool // by variable: Enumerate tells its values apart

	unrolled int // the number of variables at the last call of Advance

	assumptions []sat.Lit
	paused      bool      // the last search can go on where it stopped
	conflict    []sat.Lit // false literals, of which one has to be true
	model       sat.Assignment
	core        []sat.Lit

	order     order
	phases    phases
	analysis  analysis
	restarts  restarts
	rephasing rephasing
	reduction reduction

	vivification  vivification
	decomposition decomposition
	sharing       sharing

	fetched int32 // is never read: it keeps the compiler from dropping a load
	ticks   int64 // about the watches and literals visited: a measure of time that repeats exactly
	stats   sat.Stats
}

var _ sat.Engine = (*Engine)(nil)

// New returns an engine without constraints. The seed varies the first order of decisions.
func New(seed uint64) *Engine { return NewTuned(seed, tuning.Default()) }

// NewTuned is New with other thresholds than the default ones.
func NewTuned(seed uint64, all *tuning.Tuning) *Engine {
	t := &all.Engine
	e := &Engine{tuning: t, order: newOrder(seed, t), restarts: newRestarts(t), rephasing: newRephasing(t), reduction: newReduction(t)}
	e.stats.Engine = "native"
	e.host.engine = e
	e.reject = func(clause []sat.Lit) {
		e.AddClause(clause)
		e.export(clause, permanent)
	}
	e.grow()
	e.assign(sat.True, decided)
	return e
}

// NewVar implements sat.Engine.
func (e *Engine) NewVar() sat.Var {
	e.stats.Vars++
	return sat.Var(e.stats.Vars)
}

// grow makes room for all variables that NewVar has returned.
func (e *Engine) grow() {
	n := int(e.stats.Vars) + 1
	if n == len(e.vars) {
		return
	}
	e.value = extend(e.value, 2*n)
	e.watches = extend(e.watches, 2*n)
	e.vars = extend(e.vars, n)
	e.trail = slices.Grow(e.trail, n-len(e.trail))
	e.analysis.marks = extend(e.analysis.marks, n)
	e.analysis.inBlock = extend(e.analysis.inBlock, n)
	e.projected = extend(e.projected, n)
	e.phases.grow(n)
	e.order.grow(n)
}

// extend pads s with zeros to length n.
func extend[S ~[]T, T any](s S, n int) S {
	return append(s, make(S, n-len(s))...)
}

// AddCheck implements sat.Engine.
func (e *Engine) AddCheck(c sat.Check) { e.checks = append(e.checks, c) }

// AddPropagator implements sat.Engine.
func (e *Engine) AddPropagator(p sat.Propagator) {
	e.backtrack(0)
	e.propagators = append(e.propagators, p)
	if c, ok := p.(sat.Completer); ok {
		e.completers = append(e.completers, c)
	}
}

// Solve implements sat.Engine. If the last call gave up, one with the same assumptions goes on where it stopped.
func (e *Engine) Solve(ctx context.Context, assumptions []sat.Lit, budget int64) (sat.Status, error) {
	if !e.paused || !slices.Equal(assumptions, e.assumptions) {
		e.setAssumptions(assumptions)
	}
	if err := e.Load(ctx); err != nil {
		return sat.Unknown, err
	}
	status, err := e.search(ctx, budget)
	switch e.paused = status == sat.Unknown; status {
	case sat.Satisfiable:
		e.phases.noteSolution(e.trail)
		e.rephasing.stop()
		e.model = append(e.model[:0], e.value...)
		if e.order.domain != nil {
			// The advice would lead to the same decisions again, and through all the clauses against earlier solutions.
			e.paused, e.restarts.run = true, 0
		}
	case sat.Unsatisfiable:
		e.findCore()
	}
	return status, err
}

// setAssumptions keeps only the levels of the assumptions that did not change.
func (e *Engine) setAssumptions(assumptions []sat.Lit) {
	same := 0
	for same < min(len(assumptions), len(e.assumptions)) && assumptions[same] == e.assumptions[same] {
		same++
	}
	e.backtrack(same)
	if same < max(len(assumptions), len(e.assumptions)) {
		// What other assumptions have forced says little about these.
		e.phases.stale = true
		e.restarts.sampled = 0
	}
	e.assumptions = append(e.assumptions[:0], assumptions...)
	e.analysis.merged = len(assumptions)
}

// Model implements sat.Engine.
func (e *Engine) Model() sat.Assignment { return e.model }

// Core implements sat.Engine.
func (e *Engine) Core() []sat.Lit { return e.core }

// Implied implements sat.Engine by unit propagation.
func (e *Engine) Implied(ctx context.Context, l sat.Lit) ([]sat.Lit, error) {
	e.setAssumptions(nil)
	if err := e.Load(ctx); err != nil {
		return nil, err
	}
	if e.refuted = e.refuted || !e.propagate(); e.refuted || e.value[l] != 0 {
		return nil, nil
	}
	start := len(e.trail)
	e.decide(l)
	e.propagate() // what was assigned before a conflict follows all the same
	implied := e.trail[start+1:]
	e.backtrack(0)
	return implied, context.Cause(ctx)
}

// Stats implements sat.Engine.
func (e *Engine) Stats() sat.Stats {
	stats := e.stats
	stats.Ticks = e.ticks
	return stats
}
