package session

import (
	"cmp"
	"context"
	"io"

	"github.com/aspjit/aspjit/internal/base/limit"
	"github.com/aspjit/aspjit/internal/ground"
	"github.com/aspjit/aspjit/internal/ground/aspif"
	"github.com/aspjit/aspjit/internal/ground/split"
	"github.com/aspjit/aspjit/internal/lang/ir"
	"github.com/aspjit/aspjit/internal/numbers"
	"github.com/aspjit/aspjit/internal/sat"
	"github.com/aspjit/aspjit/internal/solver/translate"
)

// Solve passes answers to yield until that returns false. It leaves the outcome in s.Outcome, also after an error.
// It is the whole pipeline after Compile, in which each phase takes the value that the one before has made.
func (s *Session) Solve(ctx context.Context, load Loader, yield func(Answer) bool) error {
	if s.program.Steps != nil {
		return s.solveInSteps(ctx, load, yield)
	}
	answers := &answers{session: s, yield: yield}
	err := s.run(ctx, func() {
		program := s.readFacts(load)
		layers := s.ground(program, s.options.Split)
		answers.searchIn(layers)
	})
	return cmp.Or(err, answers.yieldLast(ctx, err != nil))
}

// readFacts loads the facts of this session, and returns all the rules to run on them.
func (s *Session) readFacts(load Loader) *Program {
	limit.Check(s.program.refuseSteps())
	program := s.loadFacts(load)
	if s.options.Heuristics && len(program.Heuristics) > 0 {
		return newProgram(withHeuristics(program.Program))
	}
	return program
}

// loadFacts returns a program that has a predicate for each fact.
func (s *Session) loadFacts(load Loader) *Program {
	s.input.load(s.ctx, s.program, load)
	if len(s.input.Facts.All) > 0 {
		limit.Check(s.program.aspif.refuse("take facts"))
	}
	return s.program.covering(&s.input.Facts)
}

// ground rewrites the rules, and evaluates and grounds what is not lazy. It does so anew
// whenever that has changed which predicates are valued.
func (s *Session) ground(program *Program, options split.Options) *split.Split {
	if s.options.Engine != Gophersat && options.Mode == split.Auto {
		options.Numbers = numbers.NewSelection(options.ObserveShown)
	}
	var layers *split.Split
	for layers == nil || options.Numbers.Revised() {
		layers = split.Run(s.Machine, s.newGrounder(program), program.Graph, options)
		if g := layers.Grounder; !g.Inconsistent && !options.Numbers.Revised() {
			layers.Numbers = options.Numbers.Build(&g.Program, s.refute)
		}
	}
	if program.aspif != nil {
		layers.Grounder.Adopt(&program.aspif.Given, aspifShown)
	}
	return layers
}

// refute is a numbers.Refute.
func (s *Session) refute(program *aspif.Program, conflicts int64) bool {
	engine := s.newSideEngine()
	_, err := translate.Load(s.ctx, s.program.tuning, program, engine, s.newSideEngine)
	limit.Check(err)
	status, err := engine.Solve(s.ctx, nil, conflicts)
	limit.Check(err)
	return status == sat.Unsatisfiable
}

// newGrounder returns a grounder whose database holds just the facts.
func (s *Session) newGrounder(program *Program) *ground.Grounder {
	db := ground.NewDatabase(program.Preds, s.Machine.Guard)
	for _, rows := range s.input.Facts.All {
		db.Tables[program.preds[rows.Signature]].Give(rows)
	}
	for _, t := range db.Tables {
		if s.options.ShowAll {
			t.Shown = t.Role == ir.User
		}
	}
	g := ground.New(s.Machine, db)
	s.Stats.grounder.Store(g)
	s.Stats.enter(Grounding)
	return g
}

// WriteGround writes the whole ground program, as aspif or as text.
func (s *Session) WriteGround(ctx context.Context, load Loader, w io.Writer, text bool) error {
	s.options.Heuristics = true
	return s.run(ctx, func() {
		g := s.ground(s.readFacts(load), asWritten()).Grounder
		if text {
			limit.Check(g.WriteText(w, s.program.HasProject))
		} else {
			limit.Check(g.WriteAspif(w, s.program.HasProject))
		}
	})
}

func asWritten() split.Options { return split.Options{Mode: split.None, IgnoreHints: true} }
