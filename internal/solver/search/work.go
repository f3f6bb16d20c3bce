package search

import "github.com/aspjit/aspjit/internal/sat"

// Strategies share the engine by work and not by time, so that runs repeat exactly. The unit is
// the engine's tick. These prices are for what ticks leave out, and for engines that count none.
const (
	workPerConflict   = 256
	workPerTurnUnit   = 1024 // about a conflict of a small problem, with its ticks
	workPerChoice     = 16
	workPerAssumption = 1
	keptPerWork       = 8    // assumptions that have not changed since the last search
	workPerTerm       = 16   // of a new weight constraint
	workPerCall       = 64   // of Solve
	workPerModel      = 4096 // which every check has to accept
)

// work returns all the work done so far.
func (r *run) work() int64 {
	stats := r.engine.Stats()
	return r.overhead + stats.Ticks + stats.Conflicts*workPerConflict + stats.Choices*workPerChoice
}

// conflictPrice returns the work that a conflict has taken on average, without the overhead.
func (r *run) conflictPrice() int64 {
	const unseen = 100 // keeps the cost of loading from weighing on the first few conflicts
	return max(workPerConflict, (r.work()-r.overhead)/(r.engine.Stats().Conflicts+unseen))
}

// conflictsUntil returns a budget that lasts until about when work reaches deadline.
// The price of a conflict is only known from the past ones, so a budget is never for many more than those.
func (r *run) conflictsUntil(deadline int64) int64 {
	const unproven = 50
	return max(1, min((deadline-r.work())/r.conflictPrice(), unproven+r.engine.Stats().Conflicts))
}

// solveWithin is Engine.Solve, with its overhead counted.
func (r *run) solveWithin(assumptions []sat.Lit, conflicts int64) (sat.Status, error) {
	status, err := r.engine.Solve(r.ctx, assumptions, conflicts)
	if r.overhead += workPerCall; status == sat.Satisfiable {
		r.overhead += workPerModel
	}
	return status, err
}
