package gopher

import (
	"context"
	"fmt"
	"runtime"
	"time"

	"github.com/crillab/gophersat/solver"

	"github.com/aspjit/aspjit/internal/sat"
)

// gophersat never reads its stop channels and has no budget. But once Certified is set it sends each
// learned clause to CertChan, and if that is closed it panics. So another goroutine stops a search by
// setting the flag, and the solver is thrown away. That write and the polling of the conflict count
// are deliberate data races on single words, which tie this file to gophersat 1.4.0.

const pollInterval = 500 * time.Microsecond

// turn is held during each search, because all of gophersat's solvers learn clauses in one
// package-level buffer. It is a channel so that waiting for it can be cancelled.
var turn = make(chan struct{}, 1)

// An outcome is the result of one search. After Unknown the solver cannot be used again.
type outcome struct {
	status                       sat.Status
	model                        []bool
	conflicts, choices, restarts int64
	err                          error
}

// run searches for fewer than budget conflicts. The outcome does not depend on timing, because one
// that arrives after the budget has passed is discarded. On cancellation run returns at once, and the
// search winds down by itself at its next conflict.
func (in *instance) run(ctx context.Context, budget int64) (outcome, error) {
	select {
	case turn <- struct{}{}:
	case <-ctx.Done():
		return outcome{}, context.Cause(ctx)
	}
	done := make(chan outcome, 1)
	go func() {
		result := in.search(ctx, budget)
		<-turn
		done <- result
	}()
	select {
	case result := <-done:
		if ctx.Err() != nil { // the solver may have been interrupted, even if it got to the end
			return outcome{}, context.Cause(ctx)
		}
		return result, result.err
	case <-ctx.Done():
		return outcome{}, context.Cause(ctx)
	}
}

func (in *instance) search(ctx context.Context, budget int64) (result outcome) {
	result.conflicts = budget
	defer func() {
		if fault := recover(); fault != nil && !isInterrupt(fault) {
			result.err = fmt.Errorf("gophersat failed: %v", fault)
		}
	}()
	if result.err = in.load(ctx); result.err != nil {
		return result
	}
	s := in.solver
	before := s.Stats
	defer supervise(ctx, s, budget)()
	status := s.Solve() // with CuttingPlanes left off: it refutes satisfiable problems
	conflicts := int64(s.Stats.NbConflicts - before.NbConflicts)
	if conflicts >= budget {
		return result
	}
	result = outcome{
		status:    sat.Unsatisfiable,
		conflicts: conflicts,
		choices:   int64(s.Stats.NbDecisions - before.NbDecisions),
		restarts:  int64(s.Stats.NbRestarts - before.NbRestarts),
	}
	if status == solver.Sat {
		result.status, result.model = sat.Satisfiable, s.Model()
	}
	return result
}

// supervise interrupts s once it has had budget more conflicts or ctx is done, until release is called.
func supervise(ctx context.Context, s *solver.Solver, budget int64) (release func()) {
	s.CertChan = make(chan string)
	close(s.CertChan)
	start := conflictsOf(s)
	released, ended := make(chan struct{}), make(chan struct{})
	// Most searches end before the first poll, and then no goroutine starts.
	timer := time.AfterFunc(pollInterval, func() {
		defer close(ended)
		for ctx.Err() == nil && conflictsOf(s)-start < budget {
			select {
			case <-released:
				return
			case <-time.After(pollInterval):
			}
		}
		interrupt(s)
	})
	return func() {
		if !timer.Stop() {
			close(released)
			<-ended
		}
	}
}

//go:norace
//go:noinline
func conflictsOf(s *solver.Solver) int64 { return int64(s.Stats.NbConflicts) }

//go:norace
//go:noinline
func interrupt(s *solver.Solver) { s.Certified = true }

func isInterrupt(fault any) bool {
	err, ok := fault.(runtime.Error)
	return ok && err.Error() == "send on closed channel"
}
