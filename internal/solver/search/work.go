package search

import "github.com/aspjit/aspjit/internal/sat"

// Strategies share the engine by work and not by time, so that runs repeat exactly.
// A unit is about the time that it takes to set one assumption.
const (
	workPerConflict   = 256
	workPerChoice     = 4
	workPerAssumption = 1
	keptPerWork       = 32   // assumptions that have not changed since the last search
	workPerTerm       = 2    // of a new weight constraint
	termsPerWork      = 2    // of the objective, in each conflict while it is bounded
	workPerCall       = 64   // of Solve
	workPerModel      = 4096 // which every check has to accept
)

// work returns all the work done so far.
func (r *run) work() int64 {
	stats := r.engine.Stats()
	return r.overhead + stats.Conflicts*workPerConflict + stats.Choices*workPerChoice
}

// solveUntil searches until about when work reaches deadline.
func (r *run) solveUntil(assumptions []sat.Lit, deadline int64) (sat.Status, error) {
	before := r.engine.Stats().Conflicts
	status, err := r.engine.Solve(r.ctx, assumptions, max(1, (deadline-r.work())/(workPerConflict+r.surcharge)))
	r.overhead += workPerCall + (r.engine.Stats().Conflicts-before)*r.surcharge
	if status == sat.Satisfiable {
		r.overhead += workPerModel
	}
	return status, err
}

// conflicts returns the work of n conflicts.
func conflicts(n int) int64 { return int64(n) * workPerConflict }
