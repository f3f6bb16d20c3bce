package session

import (
	"context"

	"github.com/aspjit/aspjit/explain"
	"github.com/aspjit/aspjit/internal/base/limit"
	"github.com/aspjit/aspjit/internal/base/term"
	"github.com/aspjit/aspjit/internal/base/tuning"
	"github.com/aspjit/aspjit/internal/lang/ir"
	"github.com/aspjit/aspjit/internal/sat"
	"github.com/aspjit/aspjit/internal/session/why"
	"github.com/aspjit/aspjit/internal/solver/search"
)

// WhyUnsatisfiable finds a minimal conflict. If it is stopped after it has found any, it returns what it has with the error.
func (s *Session) WhyUnsatisfiable(ctx context.Context, load Loader) (*explain.Node, error) {
	conflict := new(why.Conflict)
	err := s.runAsWritten(ctx, func() {
		limit.Check(s.program.aspif.refuse("be explained"))
		conflict = why.NewConflict(s.Machine, s.withFacts(s.loadProgram(load)), sideSolver{s})
		conflict.Search()
	})
	return conflict.Node(), err
}

// Core has a live session ground the program once, and search it under ever fewer assumptions.
func (side sideSolver) Core(program *ir.Program, assumed []why.Atom, patient bool) (core why.Core, err error) {
	options := Options{OptMode: search.Ignore}
	for _, atom := range assumed {
		options.Assume = append(options.Assume, Assumption{Atom: func(terms *term.Table) term.Value {
			return terms.Function(terms.Constant(program.Preds[atom.Pred].Name, false), atom.Args)
		}})
	}
	ctx, s := side.outer.ctx, side.session(showingOnly(nil, program, search.Ignore), options)
	if s.live = true; s.asked.Engine == GophersatFirst {
		s.asked.Engine = Native // its cores are smaller
	}
	s.beginScript()
	if err := s.Ground(ctx, []Part{{Name: "base"}}); err != nil {
		return core, err
	}
	err = s.run(ctx, func() { s.minimalCore(&core, patient) })
	return core, err
}

// minimalCore leaves in *core the assumptions that are to blame, even if it aborts.
func (s *Session) minimalCore(core *why.Core, patient bool) {
	g := s.grounded(s.assumedPreds()...)
	if g.layers.Grounder.Inconsistent {
		core.Found, core.Minimal = true, true
		return
	}
	p := s.problemOf(g)
	scope := search.NewScope(p.engine, p.literals(g.layers.Grounder.Assumptions()))
	engine := &rationed{Engine: scope, tuning: &s.program.tuning.Why, patient: patient}
	assumed := s.assumed(g, p.mapping.Lit)
	blamed, _, err := search.MinimalCore(s.ctx, engine, assumed)
	core.Found, core.Minimal = blamed != nil, !engine.gaveUp && err == nil
	for i := 0; len(blamed) > 0; i++ { // they are in the order of the assumptions
		if assumed[i] == blamed[0] {
			core.Members, blamed = append(core.Members, i), blamed[1:]
		}
	}
	limit.Check(err)
}

// Each try may have tryConflicts. An engine that counts no ticks is charged for its conflicts and variables.
const (
	tryConflicts  = 2_000
	conflictTicks = 1_000
	variableTicks = 10
)

// A rationed engine gives up on hard searches, unless it is patient.
type rationed struct {
	sat.Engine
	tuning                 *tuning.Why
	patient, found, gaveUp bool
	spent                  int64
}

func (e *rationed) Solve(ctx context.Context, assumptions []sat.Lit, _ int64) (status sat.Status, err error) {
	switch {
	case e.patient:
		return e.Engine.Solve(ctx, assumptions, 0)
	case !e.found:
		for status == sat.Unknown && err == nil && e.spent < e.tuning.FindingTicks {
			status, err = e.try(ctx, assumptions)
		}
		e.found, e.spent = true, 0
	case e.spent < e.tuning.ShrinkingTicks:
		status, err = e.try(ctx, assumptions)
	}
	e.gaveUp = e.gaveUp || status == sat.Unknown
	return status, err
}

func (e *rationed) try(ctx context.Context, assumptions []sat.Lit) (sat.Status, error) {
	before := e.Stats()
	status, err := e.Engine.Solve(ctx, assumptions, tryConflicts)
	after := e.Stats()
	e.spent += max(after.Ticks-before.Ticks, conflictTicks*(after.Conflicts-before.Conflicts)) + variableTicks*after.Vars
	return status, err
}
