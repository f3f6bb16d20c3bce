package numbers

import (
	"context"

	"github.com/aspjit/aspjit/internal/base/tuning"
	"github.com/aspjit/aspjit/internal/sat"
	"github.com/aspjit/aspjit/internal/solver/schedule"
)

// FindSchedule looks for tasks that compete among the variables, before the first search. It returns nil if there are none.
func (s *Solution) FindSchedule(ctx context.Context, t *tuning.Schedules) (*schedule.Schedule, error) {
	problem := schedule.Problem{Program: s.builder.program, Literal: s.literal, Engine: s.engine, Integers: s.solver, Tuning: t}
	for _, level := range s.builder.program.Minimize {
		var cost schedule.Cost
		for i, l := range level.Lits {
			cost.Lits = append(cost.Lits, sat.Term{Lit: s.literal(l), Weight: level.Weights[i]})
		}
		if integer := s.Costs[level.Priority]; integer != nil {
			cost.Terms = s.terms(integer.sum.terms)
			s.solver.Minimise(integer.variable)
		}
		problem.Objective = append(problem.Objective, cost)
	}
	return schedule.Find(ctx, problem)
}
