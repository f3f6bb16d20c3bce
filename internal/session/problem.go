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
	"github.com/aspjit/aspjit/internal/solver/translate"
)

// A problem is the ground layer in an engine, which checks its candidates against the lazy layer.
type problem struct {
	layers      *split.Split
	engine      sat.Engine
	translation *translate.Steps // nil once nothing more can be grounded
	mapping     *translate.Mapping
	world       *lazy.World
	lazy        *lazy.Layer // nil if there is no lazy constraint

	integerCosts map[int64]*numbers.Cost // by priority
}

// translate gives the ground layer to a new engine. Checks and propagators are added here, cheapest first.
func (s *Session) translate(layers *split.Split) *problem {
	s.Stats.enter(Translating)
	p := &problem{layers: layers, engine: s.newEngine(layers)}
	if s.program.audit != nil {
		p.engine = s.program.audit(p.engine, p.userAtoms)
	}
	rules := &layers.Grounder.Program
	p.translation = translate.NewSteps(s.ctx, s.program.tuning, p.engine, s.newSideEngine)
	limit.Check(p.translation.Add(&aspif.Step{Rules: *rules}))
	p.mapping = p.translation.Mapping
	p.world = lazy.NewWorld(layers, p.mapping.Lit)
	if layers.Numbers != nil {
		solution := layers.Numbers.Attach(s.ctx, p.engine, p.mapping.Lit, !s.options.Project)
		p.world.Supply, p.integerCosts = solution.Supply, solution.Costs
	}
	// The user's functions are called on the caller's goroutine alone, so further workers cannot check rules that may have them.
	sharesChecks := len(s.Machine.Functions) == 0
	if !sharesChecks {
		s.replicate(p, nil)
	}
	p.lazy = lazy.Attach(p.world, p.engine, s.options.Seed, &s.Stats.Lazy, func(ground func()) error { return s.promote(p, ground) })
	if sharesChecks {
		s.replicate(p, p.lazy)
	}
	if p.lazy == nil {
		// Nothing more can be grounded, so the rules have served.
		p.translation, *rules = nil, aspif.Program{Atoms: rules.Atoms, Minimize: rules.Minimize, Heuristics: rules.Heuristics}
	}
	s.Stats.enter(Searching)
	return p
}

// replicate tells an engine how to load further workers with what it has so far.
func (s *Session) replicate(p *problem, layer *lazy.Layer) {
	ctx, rules := s.ctx, p.layers.Grounder.Program
	p.engine.Replicate(func(worker sat.Engine) error {
		_, err := translate.Load(ctx, s.program.tuning, &rules, worker, s.newSideEngine)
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
	before := *rules
	ground()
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
