package session

import (
	"cmp"
	"context"
	"io"

	"github.com/aspjit/aspjit/internal/base/limit"
	"github.com/aspjit/aspjit/internal/ground"
	"github.com/aspjit/aspjit/internal/ground/split"
	"github.com/aspjit/aspjit/internal/lang/ir"
	"github.com/aspjit/aspjit/internal/numbers"
	"github.com/aspjit/aspjit/internal/solver/search"
)

// Solve is a session's only call, if it is not live: one step with the whole program and its facts, and one search.
func (s *Session) Solve(ctx context.Context, load Loader, yield func(Answer) bool) error {
	if s.program.Steps != nil {
		return s.solveInSteps(ctx, load, yield)
	}
	err := s.run(ctx, func() {
		program := s.loadFacts(load)
		s.script = script{declared: program.Program, preds: program.preds, steps: []*step{{}}, single: program}
	})
	if err != nil {
		return err
	}
	if s.mayLeaveShownLazy(s.script.single) {
		return s.searchShown(ctx, yield)
	}
	s.options.Split.AssumeNumbers = s.mayAssumeNumbers(s.script.single)
	return s.Search(ctx, yield)
}

// Search passes the answers of the steps so far to yield, until that returns false.
// It leaves the outcome in s.Outcome, also after an error.
// It is the whole pipeline: it grounds what is not grounded, gives the engine what that lacks, and searches.
func (s *Session) Search(ctx context.Context, yield func(Answer) bool) error {
	s.Outcome, s.Core, s.script.searched = search.Outcome{}, nil, len(s.script.steps)
	s.Stats.Costs.Store(nil)
	s.Stats.Lower.Store(nil)
	answers := &answers{session: s, yield: yield}
	err := s.run(ctx, func() {
		answers.around = s.newAroundGuess(answers)
		s.around = answers.around
		defer func() { s.around = nil }()
		if g, open := answers.around.during(func() *grounding { return s.grounded(s.assumedPreds()...) }); open {
			answers.searchFully(g)
		}
	})
	if err == errEnough {
		err = nil
	}
	return cmp.Or(err, answers.yieldLast(ctx, err != nil))
}

// readFacts returns all the rules that a use other than Solve has to run, and loads the facts for them.
func (s *Session) readFacts(load Loader) *Program { return s.withHeuristics(s.loadProgram(load)) }

// loadProgram is readFacts without the heuristics.
func (s *Session) loadProgram(load Loader) *Program {
	return s.withAssumptions(s.singleProgram(load, true))
}

// singleProgram is loadFacts, but under incmode it returns the steps up to the last, as lastStep does.
func (s *Session) singleProgram(load Loader, searching bool) *Program {
	if s.program.Steps != nil {
		return s.lastStep(load, searching)
	}
	return s.loadFacts(load)
}

// loadFacts returns a program that has a predicate for each fact.
func (s *Session) loadFacts(load Loader) *Program {
	s.input.load(s.ctx, s.program, load)
	if len(s.input.Facts.All) > 0 {
		limit.Check(s.program.aspif.refuse("take facts"))
	}
	s.program.warnOfUnread(s.input.Facts.All, s.options.Warn)
	return s.program.covering(&s.input.Facts)
}

func (s *Session) withHeuristics(program *Program) *Program {
	if s.options.Heuristics && len(program.Heuristics) > 0 {
		return program.sibling(withHeuristics(program.Program))
	}
	return program
}

// ground rewrites the rules, and evaluates and grounds what is not lazy. It does so anew whenever
// that has changed which predicates are valued. The open predicates are grounded with all their atoms.
func (s *Session) ground(program *Program, options split.Options, open ...ir.Pred) *split.Split {
	if s.options.Engine != Gophersat && !s.atomsOnly && options.Mode == split.Auto {
		options.Numbers = numbers.NewSelection(options.ObserveShown, options.AssumeNumbers)
	}
	var layers *split.Split
	for layers == nil || options.Numbers.Revised() {
		g := s.newGrounder(program)
		if s.reused() {
			g.KeepExternalsOpen()
		}
		for _, pred := range open {
			g.Tables[pred].Projected = true // which asks just the same of the passes and the split
		}
		s.pausing(g, func() { layers = split.Run(s.Machine, g, program.Graph, options) })
		if !g.Inconsistent && !layers.CutShort && !options.Numbers.Revised() {
			s.pausing(g, func() { layers.Numbers = options.Numbers.Build(&g.Program) })
		}
	}
	for _, pred := range open {
		layers.Grounder.Tables[pred].Projected = program.Preds[pred].Projected
	}
	if program.aspif != nil {
		layers.Grounder.Adopt(&program.aspif.Given, aspifShown)
	}
	return layers
}

// newGrounder returns a grounder whose database holds just the facts.
func (s *Session) newGrounder(program *Program) *ground.Grounder {
	db := ground.NewDatabase(program.Preds, s.Machine.Guard)
	for _, rows := range s.input.Facts.All {
		db.Tables[program.preds[rows.Signature]].Give(rows)
	}
	s.markShown(db.Tables, program.Program)
	g := ground.New(s.Machine, db)
	s.Stats.grounder.Store(g)
	s.Stats.enter(Grounding)
	return g
}

// markShown marks the tables that are shown, and those that are projected on.
func (s *Session) markShown(tables []*ground.Table, program *ir.Program) {
	for pred, t := range tables[:min(len(tables), len(program.Preds))] {
		t.Shown, t.Projected = program.Preds[pred].Shown, program.Preds[pred].Projected
		if s.options.ShowAll {
			t.Shown = t.Role == ir.User
		}
	}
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
