package session

import (
	"context"
	"errors"
	"io"
	"time"

	"github.com/aspjit/aspjit/closures"
	"github.com/aspjit/aspjit/internal/base/limit"
	"github.com/aspjit/aspjit/internal/base/source"
	"github.com/aspjit/aspjit/internal/ground"
	"github.com/aspjit/aspjit/internal/ground/split"
	"github.com/aspjit/aspjit/internal/lang/ir"
	"github.com/aspjit/aspjit/internal/lazy"
	"github.com/aspjit/aspjit/internal/sat"
	"github.com/aspjit/aspjit/internal/solver/search"
	"github.com/aspjit/aspjit/internal/transform"
)

// Options say what to compute and how.
type Options struct {
	Split   split.Options
	Engines Engines
	Seed    uint64
	Threads int
	Profile bool
	Warn    func(source.Warning)

	// Models is as in search.Task. If it is negative, the search ends with the first answer that cannot be bettered.
	Models   int64
	OptMode  search.OptMode
	EnumMode search.EnumMode
	Project  bool
	ShowAll  bool
	Bound    []int64
	Keep     Keep
}

// Engines make the engine for the search, and those for its many small side questions.
type Engines struct{ Main, Side func(seed uint64) sat.Engine }

// A Session is one use of a program with one set of facts.
type Session struct {
	*split.Split
	Stats   Stats
	Outcome search.Outcome

	program *Program
	options Options
	ctx     context.Context
	input   Input
	world   *lazy.World
	shown   *showing
}

// NewSession returns a session that has done nothing yet.
func (p *Program) NewSession(options Options) *Session {
	options.Split.ObserveShown = options.Split.ObserveShown || options.EnumMode != search.Answers || options.Project && !p.HasProject
	m := &closures.Machine{Terms: p.Terms.Fork(), Guard: limit.NewGuard(p.tuning), Threads: options.Threads, Warn: options.Warn}
	if options.Profile {
		m.Profile = map[*ir.Origin]*closures.Cost{}
	}
	return &Session{
		Split: &split.Split{Grounder: ground.New(m, nil)}, program: p, options: options,
		input: Input{Terms: m.Terms, Guard: m.Guard}, Stats: Stats{since: time.Now()},
	}
}

// A Stopped is a cancellation, with the rule that it interrupted.
type Stopped struct {
	Cause     error
	Rule      *ir.Origin // nil if none was running
	Predicate string     // what that rule was adding to, or ""
	Size      int
}

func (s *Stopped) Error() string { return s.Cause.Error() }

// run does work under ctx, and turns its aborts into errors.
func (s *Session) run(ctx context.Context, work func()) error {
	s.ctx = ctx
	defer s.Guard.Watch(ctx)()
	defer s.Stats.enter(Showing)
	return stopped(ctx, limit.Catch(work), s.Machine, s.Database)
}

func stopped(ctx context.Context, err error, m *closures.Machine, db *ground.Database) error {
	if err == nil || err != context.Cause(ctx) && !errors.Is(err, limit.ErrMemory) {
		return err
	}
	stop := &Stopped{Cause: err}
	if rule := m.Running; rule != nil {
		if stop.Rule = rule.Origin; len(rule.Head) > 0 && db.Tables[rule.Head[0].Pred].Role == ir.User {
			table := db.Tables[rule.Head[0].Pred]
			stop.Predicate, stop.Size = table.Signature.String(), table.Relation.Len()
		}
	}
	return stop
}

// check aborts on an error.
func check(err error) {
	if err != nil {
		limit.Abort(err)
	}
}

// prepare loads the facts, and evaluates and grounds what is not lazy.
func (s *Session) prepare(load Loader) {
	s.loadFacts(load)
	s.ground()
}

func (s *Session) loadFacts(load Loader) {
	s.input.load(s.ctx, s.program, load)
	s.program = s.program.covering(&s.input.Facts)
}

func (s *Session) ground() {
	rules := transform.Program{Graph: s.program.Graph}
	if s.options.Split.Mode == split.Auto {
		rules = s.program.recast
	}
	s.Database = ground.NewDatabase(rules.Graph.Program.Preds, s.Guard)
	for _, rows := range s.input.Facts.All {
		pred := s.program.preds[rows.Signature]
		s.Tables[pred].Give(rows)
		if step, ok := rules.Steps[pred]; ok {
			s.Tables[step].Give(rows)
		}
	}
	for _, t := range s.Tables {
		if s.options.ShowAll {
			t.Shown = t.Role == ir.User
		}
	}
	s.Stats.enter(Grounding)
	s.Stats.grounder.Store(s.Grounder)
	s.Analyse(rules.Graph, s.options.Split)
	s.Run()
	if !s.Inconsistent {
		s.Finish(s.program.Rules)
	}
	s.Stats.Atoms, s.Stats.Rules = int64(s.Program.Atoms), int64(s.Program.Len())
}

// WriteGround writes the whole ground program, as aspif or as text.
func (s *Session) WriteGround(ctx context.Context, load Loader, w io.Writer, text bool) error {
	s.options.Split = split.Options{Mode: split.None, IgnoreHints: true}
	return s.run(ctx, func() {
		if s.prepare(load); text {
			check(s.WriteText(w, s.program.HasProject))
		} else {
			check(s.WriteAspif(w, s.program.HasProject))
		}
	})
}
