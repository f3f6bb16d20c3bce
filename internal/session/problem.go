package session

import (
	"github.com/aspjit/aspjit/internal/base/limit"
	"github.com/aspjit/aspjit/internal/ground"
	"github.com/aspjit/aspjit/internal/ground/aspif"
	"github.com/aspjit/aspjit/internal/ground/split"
	"github.com/aspjit/aspjit/internal/lang/ir"
	"github.com/aspjit/aspjit/internal/lazy"
	"github.com/aspjit/aspjit/internal/numbers"
	"github.com/aspjit/aspjit/internal/sat"
	"github.com/aspjit/aspjit/internal/solver/schedule"
	"github.com/aspjit/aspjit/internal/solver/translate"
)

// A problem is the ground layer in an engine, which checks its candidates against the lazy layer.
type problem struct {
	layers      *split.Split
	engine      sat.Engine
	translation *translate.Steps // nil once nothing more can be grounded
	keptRules   *aspif.Program   // from then on, if the local search needs them
	mapping     *translate.Mapping
	world       *lazy.World
	lazy        *lazy.Layer // nil if there is no lazy constraint

	integers     *numbers.Solution       // nil if nothing is valued
	integerCosts map[int64]*numbers.Cost // by priority
	schedule     *schedule.Schedule      // nil if none was found

	settings engineSettings
	modules  int // how many of a stepwise grounding the engine has
	advanced int // and how many it has been told of
	idle     int // the literals that past searches have left in it
}

// engineSettings are the options that an engine is built for.
type engineSettings struct {
	seed    uint64
	workers int
	project bool
}

// problemOf returns the problem of a grounding, with all its steps. It keeps the engine that it has, unless that is worn out.
func (s *Session) problemOf(g *grounding) *problem {
	settings, tuning := engineSettings{s.options.Seed, s.options.Workers, s.options.Project}, &s.program.tuning.Steps
	if p := g.problem; p != nil && (p.settings != settings || p.idle > tuning.Idle+g.layers.Grounder.Program.Size()) {
		tuning.Replaced.Taken()
		g.problem = nil
	}
	if g.problem == nil {
		first := aspif.Step{Rules: g.layers.Grounder.Program}
		if g.stepwise != nil {
			first = g.modules[0]
		}
		g.problem = s.load(g.layers, first, s.lends(g))
		g.problem.settings, g.problem.modules = settings, 1
	}
	p := g.problem
	for ; p.modules < len(g.modules); p.modules++ {
		s.Stats.enter(Translating)
		limit.Check(p.translation.Add(&g.modules[p.modules]))
		p.layers, p.world = g.layers, lazy.NewWorld(g.layers, p.mapping.Lit)
	}
	s.Stats.enter(Searching)
	return p
}

// lends reports whether a search has to run in a scope. Otherwise it uses up its engine, which is faster.
// That is right for a first search without external atoms, since most sessions have no other.
func (s *Session) lends(g *grounding) bool {
	return g.searched || g.stepwise != nil || len(s.options.Assume) > 0 || g.layers.Grounder.HasExternals()
}

// load gives the first step of a ground layer to a new engine. Checks and propagators are added here, cheapest first.
func (s *Session) load(layers *split.Split, first aspif.Step, lent bool) *problem {
	s.Stats.enter(Translating)
	p := &problem{layers: layers, engine: s.newEngine(layers, lent)}
	if s.program.audit != nil && !s.reused() {
		p.engine = s.program.audit(p.engine, p.userAtoms)
	}
	p.translation = translate.NewSteps(s.engineCtx, s.program.tuning, p.engine, s.newSideEngine)
	limit.Check(p.translation.Add(&first))
	p.mapping = p.translation.Mapping
	p.world = lazy.NewWorld(layers, p.mapping.Lit)
	if layers.Numbers != nil {
		p.integers = layers.Numbers.Attach(s.engineCtx, p.engine, p.mapping.Lit, !s.options.Project)
		p.world.Supply, p.integerCosts = p.integers.Supply, p.integers.Costs
		var err error
		p.schedule, err = p.integers.FindSchedule(s.engineCtx, &s.program.tuning.Schedules)
		limit.Check(err)
	}
	// The user's functions are called on the caller's goroutine alone, and a lazy rule reads the integers of the first worker.
	// With either, further workers only propose candidates to the first.
	sharesChecks := len(s.Machine.Functions) == 0 && layers.Numbers == nil
	if !sharesChecks {
		s.replicate(p, first)
	}
	if s.around != nil && s.around.wantsCandidateTurns(layers) {
		p.engine.AddCheck(s.around.newCandidateTurns())
	}
	p.lazy = lazy.Attach(p.world, p.engine, s.options.Seed, &s.Stats.Lazy, func(ground func()) error { return s.promote(p, ground) })
	if sharesChecks {
		s.replicate(p, first)
	}
	if rules := &layers.Grounder.Program; p.lazy == nil && !s.reused() {
		// Nothing more can be grounded, so the rules have served.
		p.keptRules = s.keptForMoves(rules)
		p.translation, *rules = nil, aspif.Program{Atoms: rules.Atoms, Minimize: rules.Minimize, Heuristics: rules.Heuristics}
	}
	return p
}

// replicate tells an engine how to load further workers with what it has so far.
func (s *Session) replicate(p *problem, first aspif.Step) {
	ctx, layer, tuning, side := s.engineCtx, p.lazy, s.program.tuning, s.newSideEngine
	integers := p.layers.Numbers
	p.engine.Replicate(func(worker sat.Engine) error {
		translation := translate.NewSteps(ctx, tuning, worker, side)
		err := translation.Add(&first)
		if err == nil && integers != nil {
			err = limit.Catch(func() { integers.Attach(ctx, worker, translation.Lit, false) })
		}
		if layer != nil {
			worker.AddCheck(layer.ForWorker())
		}
		return err
	})
}

// promote grounds more in the middle of a search. That is one more step for the engine, which keeps what it has learned.
func (s *Session) promote(p *problem, ground func()) error {
	defer s.Stats.enter(Searching)
	s.Stats.enter(Grounding)
	rules := &p.layers.Grounder.Program
	before, whole := *rules, s.grounding
	s.grounding = nil // in case it is left half done
	s.around.duringPromotion(p.layers, ground)
	s.grounding = whole
	s.Stats.enter(Translating)
	return p.translation.Add(&aspif.Step{Rules: rules.Since(&before), Earlier: before.Atoms})
}

func (p *problem) literals(lits []aspif.Lit) []sat.Lit {
	mapped := make([]sat.Lit, len(lits))
	for i, lit := range lits {
		mapped[i] = p.mapping.Lit(lit)
	}
	return mapped
}

// userAtoms yields the text and the literal of each ground atom of the user's predicates that is no fact.
func (p *problem) userAtoms(yield func(string, sat.Lit) bool) {
	g := p.layers.Grounder
	for _, t := range g.Tables {
		for row, atom := range t.Atoms {
			if t.Role == ir.User && atom != ground.Always && !yield(g.Name(t, row), p.mapping.Lit(atom)) {
				return
			}
		}
	}
}
