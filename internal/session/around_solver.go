package session

import (
	"errors"
	"slices"

	"github.com/aspjit/aspjit/internal/base/limit"
	"github.com/aspjit/aspjit/internal/base/source"
	"github.com/aspjit/aspjit/internal/ground"
	"github.com/aspjit/aspjit/internal/lang/ir"
	"github.com/aspjit/aspjit/internal/lazy/around"
	"github.com/aspjit/aspjit/internal/solver/search"
	"github.com/aspjit/aspjit/join"
)

var errLargeNeighbourhood = errors.New("the neighbourhood is too large")

// rowsPerWrittenRule is about what the passes and the planner take for a rule.
const rowsPerWrittenRule = 3000

// solveNeighbourhood is an around.Solver. It runs the whole pipeline in a session of its own.
func (t *aroundGuess) solveNeighbourhood(request around.Request) around.Solution {
	program, wanted, start, effort := request.Program, request.Wanted, request.Start, request.Effort
	for _, pred := range wanted {
		program.Preds[pred].Shown = true
	}
	side := sideSolver{t.session}.session(program, Options{Models: -1, Keep: KeepLast, aside: true, Start: func(in *Input) error {
		for _, pred := range wanted {
			rows := in.Facts.Of(program.Preds[pred].Signature, source.Pos{})
			rows.Values, rows.Count = start(pred).Values(), start(pred).Len()
		}
		return nil
	}})
	// Its work is bounded in any case, and the engine gets far more out of a few conflicts if the rules are grounded.
	side.options.Engine, side.options.Split.LeanRecursion = Native, false
	side.options.Split.Allowance = float64(effort * t.tuning.NeighbourhoodRows / rowsPerInstance)
	if request.Any {
		side.options.Models, side.options.OptMode = 1, search.Ignore
	}
	grounding := int64(0)
	side.atomsOnly, side.pause = true, func(_ *ground.Grounder, work int64) {
		if grounding += work; grounding > effort*t.tuning.NeighbourhoodRows {
			limit.Abort(errLargeNeighbourhood)
		}
	}
	var solution around.Solution
	conflicts := min(t.tuning.NeighbourhoodConflicts, 1+2*t.tuning.NeighbourhoodRows/(1+t.conflictWork))
	ctx := limit.WithEffort(t.session.ctx, limit.Effort{Conflicts: effort * conflicts, Restarts: 1 << 62})
	err := side.Solve(ctx, noFacts, func(answer Answer) bool {
		atoms := t.session.relationsOf(answer.Shown, program, wanted)
		solution.Atoms = func(pred ir.Pred) *join.Relation { return atoms[pred] }
		return true
	})
	if t.session.ctx.Err() != nil {
		limit.Check(err)
	}
	if engine := side.Stats.Engine; engine.Conflicts > 0 {
		t.conflictWork = (t.conflictWork + engine.Ticks/(engine.Conflicts+10)) / 2
	}
	solution.Exhausted = err == nil
	solution.Work = side.Machine.Work + grounding + side.Stats.Engine.Ticks
	solution.Work += int64(len(program.Rules)) * rowsPerWrittenRule
	for _, p := range program.Preds {
		if p.Facts != nil {
			solution.Work += int64(p.Facts.Count) * rowsPerSetup
		}
	}
	return solution
}

// relationsOf returns some predicates of another session's answer, in the terms of this one.
func (s *Session) relationsOf(answer *Atoms, program *ir.Program, wanted []ir.Pred) map[ir.Pred]*join.Relation {
	atoms, copied := map[ir.Pred]*join.Relation{}, copier(s.Machine.Terms, answer.Terms)
	for _, pred := range wanted {
		atoms[pred] = join.NewRelation(program.Preds[pred].Arity, s.Machine.Guard)
		if i, shown := slices.BinarySearchFunc(answer.Groups, Group{Signature: program.Preds[pred].Signature}, CompareGroups); shown {
			atoms[pred].AppendAll(copied(answer.Groups[i].Values), answer.Groups[i].Count)
		}
	}
	return atoms
}
