package gopher

import (
	"context"
	"fmt"
	"runtime"
	"time"

	"github.com/crillab/gophersat/solver"

	"github.com/aspjit/aspjit/internal/base/limit"
	"github.com/aspjit/aspjit/internal/sat"
)

// gophersat never reads its stop channels and has no budget. But once Certified is set it sends each clause that it
// learns to CertChan, and if that is closed it panics. So a search is stopped by setting both, and the solver is
// thrown away. Those writes and the polling of the conflict count are deliberate data races on single words,
// which tie this file to gophersat 1.4.0.

// turn is held during each search, because all of gophersat's solvers learn clauses in one
// package-level buffer. It is a channel so that waiting for it can be cancelled.
var turn = make(chan struct{}, 1)

func takeTurn(ctx context.Context) {
	select {
	case turn <- struct{}{}:
	case <-ctx.Done():
		limit.Abort(context.Cause(ctx))
	}
}

const (
	pollInterval = 500 * time.Microsecond
	runAhead     = 16 // how many clauses a solver may learn before the first is read
)

// run lets s search under assumptions for fewer than budget conflicts, and returns how many it took. Unless
// learn is nil, it gets each learned clause, as text. After Unknown, s cannot be used again.
//
// Nothing depends on timing, because all that comes after the budget is discarded.
// On cancellation run aborts at once, and the search winds down at its next conflict.
func run(ctx context.Context, s *solver.Solver, assumptions []solver.Lit, budget int64, learn func(string)) (sat.Status, int64) {
	takeTurn(ctx)
	var status solver.Status
	var fault error
	start, learned := conflictsOf(s), make(chan string, runAhead)
	s.Certified, s.CertChan = false, learned
	go func() {
		defer close(learned)
		defer func() { <-turn }()
		status, fault = search(s, assumptions, learn != nil)
	}()
	ended := false
	defer func() {
		if !ended {
			interrupt(s)
			go drain(learned)
		}
	}()
	var polls <-chan time.Time
	if learn == nil {
		polls = time.Tick(pollInterval)
	}
	for spent := int64(0); !ended; {
		select {
		case <-ctx.Done():
			limit.Abort(context.Cause(ctx))
		case <-polls:
			spent = conflictsOf(s) - start
		case clause, more := <-learned:
			ended = !more
			if ended {
				spent = conflictsOf(s) - start
			} else if clause != "0" { // the empty clause, which only says that the assumptions fail
				learn(clause)
				spent++
			}
		}
		if spent >= budget {
			return sat.Unknown, budget
		}
	}
	limit.Check(fault)
	if status == solver.Sat {
		return sat.Satisfiable, conflictsOf(s) - start
	}
	return sat.Unsatisfiable, conflictsOf(s) - start
}

func search(s *solver.Solver, assumptions []solver.Lit, certified bool) (status solver.Status, err error) {
	defer func() {
		if fault := recover(); fault != nil && !isInterrupt(fault) {
			err = fmt.Errorf("gophersat failed: %v", fault)
		}
	}()
	s.Assume(assumptions)
	if certified { // not before, or the assumptions would be sent as if they were learned
		s.Certified = true
	}
	return s.Solve(), nil // with CuttingPlanes left off: it refutes satisfiable problems
}

func drain(learned <-chan string) {
	for range learned {
	}
}

// deadEnd is closed before any search starts, because nothing orders what interrupt does with the search that it stops.
var deadEnd = func() chan string {
	c := make(chan string)
	close(c)
	return c
}()

//go:norace
//go:noinline
func interrupt(s *solver.Solver) { s.CertChan, s.Certified = deadEnd, true }

//go:norace
//go:noinline
func conflictsOf(s *solver.Solver) int64 { return int64(s.Stats.NbConflicts) }

func isInterrupt(fault any) bool {
	err, ok := fault.(runtime.Error)
	return ok && err.Error() == "send on closed channel"
}
