package session

import (
	"context"
	"errors"
	"time"

	"github.com/aspjit/aspjit/closures"
	"github.com/aspjit/aspjit/internal/base/limit"
	"github.com/aspjit/aspjit/internal/base/source"
	"github.com/aspjit/aspjit/internal/ground"
	"github.com/aspjit/aspjit/internal/ground/split"
	"github.com/aspjit/aspjit/internal/lang/ir"
	"github.com/aspjit/aspjit/internal/solver/search"
)

// Options say what to compute and how.
type Options struct {
	Split   split.Options
	Engine  Engine
	Workers int
	Seed    uint64
	Threads int
	Profile bool
	Warn    func(source.Warning)
	Solving func() // if set, it is called as each search for answers starts

	// Models is as in search.Task. If it is negative, the search ends with the first answer that cannot be bettered.
	Models    int64
	OptMode   search.OptMode
	EnumMode  search.EnumMode
	Project   bool
	ProjectOn Projection
	ShowAll   bool
	Bound     []int64
	Gap       float64
	Keep      Keep

	// Heuristics turns on #heuristic and DomMod. Minimal is clingo's domRec.
	Heuristics, Minimal bool
	DomMod              DomMod
}

// A Projection says which atoms answers are projected on.
type Projection uint8

const (
	OnEither Projection = iota // those of #project if there is such a statement
	OnShown
	OnDeclared
)

func (on Projection) declared(p *Program) bool {
	return on == OnDeclared || on == OnEither && p.HasProject
}

// A Session is one use of a program with one set of facts.
type Session struct {
	Machine *closures.Machine
	Stats   Stats
	Outcome search.Outcome
	// Under incmode, Outcome is that of the step in hand. AfterStep, unless it is nil, says after each whether to go on.
	AfterStep      func() bool
	EarlierAnswers int64

	program *Program
	options Options
	ctx     context.Context
	input   Input
	warned  []string
}

// NewSession returns a session that has done nothing yet.
func (p *Program) NewSession(options Options) *Session {
	options.Split.ObserveShown = options.Split.ObserveShown || options.EnumMode != search.Answers || options.Project && !options.ProjectOn.declared(p)
	options.Split.LazyRecursion, options.Split.LeanRecursion = options.Engine == Gophersat, options.Engine == GophersatFirst
	if options.Heuristics {
		options.DomMod.adjust(&options)
		options.Workers = 1 // just one search can follow one order
	}
	m := &closures.Machine{Terms: p.Terms.Fork(), Guard: limit.NewGuard(p.tuning), Threads: options.Threads, Warn: options.Warn, Functions: p.Functions}
	if options.Profile {
		m.Profile = map[*ir.Origin]*closures.Cost{}
	}
	return &Session{
		Machine: m, program: p, options: options,
		input: Input{Terms: m.Terms, Guard: m.Guard, Warn: options.Warn}, Stats: Stats{since: time.Now(), machine: m},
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
	defer s.Machine.Guard.Watch(ctx)()
	defer s.Stats.enter(Showing)
	err := limit.Catch(work)
	if g := s.Stats.grounder.Load(); g != nil {
		return stopped(ctx, err, s.Machine, g.Database)
	}
	return stopped(ctx, err, s.Machine, nil)
}

func stopped(ctx context.Context, err error, m *closures.Machine, db *ground.Database) error {
	if err == nil || err != context.Cause(ctx) && !errors.Is(err, limit.ErrMemory) {
		return err
	}
	stop := &Stopped{Cause: err}
	if rule := m.Running; rule != nil {
		stop.Rule = rule.Origin
		if len(rule.Head) > 0 && db.Tables[rule.Head[0].Pred].Role == ir.User {
			table := db.Tables[rule.Head[0].Pred]
			stop.Predicate, stop.Size = table.Signature.String(), table.Relation.Len()
		}
	}
	return stop
}
