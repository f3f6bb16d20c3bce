package session

import (
	"cmp"
	"context"
	"errors"
	"time"

	"github.com/aspjit/aspjit/closures"
	"github.com/aspjit/aspjit/internal/base/limit"
	"github.com/aspjit/aspjit/internal/base/source"
	"github.com/aspjit/aspjit/internal/ground"
	"github.com/aspjit/aspjit/internal/ground/split"
	"github.com/aspjit/aspjit/internal/lang/ir"
	"github.com/aspjit/aspjit/internal/sat/native"
	"github.com/aspjit/aspjit/internal/solver/search"
)

// Options say what to compute and how.
type Options struct {
	Split   split.Options
	Engine  Engine
	Workers int
	Seed    uint64
	Chance  native.Chance
	Threads int
	Profile bool
	Warn    func(source.Warning)
	Solving func() // if set, it is called as each search for answers starts

	// Models is as in search.Task. If it is negative, the search ends with the first answer that cannot be bettered.
	Models     int64
	OptMode    search.OptMode
	EnumMode   search.EnumMode
	Project    bool
	ProjectOn  Projection
	ShowAll    bool
	Bound      []int64
	Gap        float64
	GoodEnough []int64 // costs at which an optimisation ends
	Keep       Keep
	KeepHidden bool // answers have the guesses that they do not show
	Assume     []Assumption
	Start      Loader // the atoms of an answer to begin near, or nil

	// Heuristics turns on #heuristic and DomMod. Minimal is clingo's domRec.
	Heuristics, Minimal bool
	DomMod              DomMod

	aside bool // the session answers a question of another, and does not search around a guess
}

func (o *Options) random() bool { return o.Chance != native.Chance{} }

// A Projection says which atoms answers are projected on.
type Projection uint8

const (
	OnEither Projection = iota // those of #project if there is such a statement
	OnShown
	OnDeclared
)

func (on Projection) declared(s *Session) bool {
	return on == OnDeclared || on == OnEither && cmp.Or(s.script.declared, s.program.Program).HasProject
}

// A Session is one solver for a program. A live one can be given more and asked again, and any other serves one call.
type Session struct {
	Machine *closures.Machine
	Stats   Stats
	Outcome search.Outcome
	// Core, after a search that has found no answer, has the indexes of assumptions that are to blame.
	Core []int
	// Under incmode, Outcome is that of the step in hand. AfterStep, unless it is nil, says after each whether to go on.
	AfterStep      func() bool
	EarlierAnswers int64

	program        *Program
	asked, options Options // as they were given, and with what follows from that
	live           bool
	ctx            context.Context
	input          Input
	warned         []string
	around         *aroundGuess // nil unless it takes part in the search in hand
	pause          pause        // nil unless something takes turns with grounding in this call
	// atomsOnly keeps numbers from becoming variables. No budget of conflicts bounds the work on those.
	atomsOnly bool

	script      script
	grounding   *grounding // nil if it has to be made from the script
	open        []ir.Pred  // those that have been asked about
	merging     bool       // the next step is to be merged with the others
	unmergeable bool
	largeStep   float64 // a size of step that merging has turned out not to pay for

	// The checks of an engine keep their context. That of a live session outlasts a call, unless the call is cancelled.
	engineCtx context.Context
	endEngine context.CancelCauseFunc
}

// NewSession returns a session that has done nothing yet.
func (p *Program) NewSession(options Options) *Session {
	m := &closures.Machine{Terms: p.Terms.Fork(), Guard: limit.NewGuard(p.tuning), Functions: p.Functions}
	s := &Session{Machine: m, program: p, input: Input{Terms: m.Terms, Guard: m.Guard}, Stats: Stats{since: time.Now(), machine: m}}
	s.Configure(options)
	return s
}

// Configure sets the options of the calls to come. What was grounded under other options is grounded again if it depends on them.
func (s *Session) Configure(options Options) {
	if options.Chance != s.asked.Chance {
		s.grounding = nil // and with it the engine, which keeps the chance that it was made with
	}
	s.asked = options
	if options.Engine == Gophersat && options.random() {
		options.Engine = GophersatFirst // which knows what gophersat cannot do
		defer s.warn("the search runs on the native engine, because gophersat makes no random decisions")
	}
	split := &options.Split
	split.ObserveShown = split.ObserveShown || options.EnumMode != search.Answers || options.Project && !options.ProjectOn.declared(s)
	split.LazyRecursion, split.LeanRecursion = options.Engine == Gophersat, options.Engine == GophersatFirst
	if options.Heuristics {
		options.DomMod.adjust(&options)
	}
	m := s.Machine
	s.options, m.Threads, m.Warn, s.input.Warn = options, options.Threads, options.Warn, options.Warn
	if !options.Profile {
		m.Profile = nil
	} else if m.Profile == nil {
		m.Profile = map[*ir.Origin]*closures.Cost{}
	}
}

// reused reports whether there may be another step or search after the one in hand.
func (s *Session) reused() bool {
	return s.live || s.script.declared != nil && s.script.declared.Steps != nil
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
	defer s.linkEngine(ctx)()
	err := limit.Catch(work)
	if err != nil && s.grounding != nil {
		s.grounding.problem = nil // it may have been stopped anywhere
	}
	if g := s.Stats.grounder.Load(); g != nil {
		return stopped(ctx, err, s.Machine, g.Database)
	}
	return stopped(ctx, err, s.Machine, nil)
}

// linkEngine makes the end of a call's context end that of the engine, until unlink is called.
func (s *Session) linkEngine(ctx context.Context) (unlink func()) {
	if !s.live {
		s.engineCtx = ctx
		return func() {}
	}
	if s.engineCtx == nil {
		s.engineCtx, s.endEngine = context.WithCancelCause(context.WithoutCancel(ctx))
	}
	s.Stats.since = time.Now() // the time between two calls is the caller's
	end := s.endEngine
	stop := context.AfterFunc(ctx, func() { end(context.Cause(ctx)) })
	return func() {
		if stop() {
			return
		}
		if s.engineCtx = nil; s.grounding != nil {
			s.grounding.problem = nil
		}
	}
}

func stopped(ctx context.Context, err error, m *closures.Machine, db *ground.Database) error {
	if err == nil || err != context.Cause(ctx) && !errors.Is(err, limit.ErrMemory) {
		return err
	}
	stop := &Stopped{Cause: err}
	if rule := m.Running; rule != nil && (!errors.Is(err, limit.ErrMemory) || hasGrown(m, db)) {
		stop.Rule = rule.Origin
		if len(rule.Head) > 0 && db.Tables[rule.Head[0].Pred].Role == ir.User {
			table := db.Tables[rule.Head[0].Pred]
			stop.Predicate, stop.Size = table.Signature.String(), table.Relation.Len()
		}
	}
	return stop
}

// hasGrown reports whether a run has made enough to have a part in reaching the memory limit. If not, its host has.
func hasGrown(m *closures.Machine, db *ground.Database) bool {
	const bytesPerRow = 1024 // far more than any takes
	bytes, _ := m.Guard.Memory()
	rows := m.Work + int64(m.Terms.Len())
	for _, t := range db.Tables {
		rows += int64(t.Relation.Len())
	}
	return rows >= bytes/bytesPerRow
}
