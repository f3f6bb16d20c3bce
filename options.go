package aspjit

import (
	"cmp"
	"fmt"
	"runtime"

	"github.com/aspjit/aspjit/internal/base/term"
	"github.com/aspjit/aspjit/internal/ground/split"
	"github.com/aspjit/aspjit/internal/sat/gopher"
	"github.com/aspjit/aspjit/internal/sat/native"
	"github.com/aspjit/aspjit/internal/session"
	"github.com/aspjit/aspjit/internal/solver/search"
)

// Options say what a search computes and how. With the zero Options it yields every
// answer set or, if the program has an objective, ever better ones up to the optimum.
type Options struct {
	// Limit ends the search after so many answers. 0 is no limit; see also [FirstOrBest].
	Limit    int64
	OptMode  OptMode
	EnumMode EnumMode
	// Bound, if set, leaves out answers whose costs are lexicographically greater.
	Bound []int64
	// Gap, if it is positive, ends an optimisation as soon as [Report.Gap] is at most so many per cent.
	Gap float64
	// GoodEnough, if set, ends an optimisation at the first answer whose costs are lexicographically at most these.
	GoodEnough []int64
	// Project counts answers as one if they agree on the #project atoms, or without those on what is shown.
	Project bool
	// ProjectOn makes that choice of atoms by hand. It has no effect without Project.
	ProjectOn Projection
	// ShowAll shows every atom and no terms, whatever #show says.
	ShowAll bool
	// KeepHidden has each answer keep the guessed atoms that it does not show, so that [Answer.Why] need not search for them.
	KeepHidden bool
	Yield      Yield

	// Assume leaves out the answers in which one of these literals does not hold. If none is left, see [Report.Core].
	Assume []Literal
	// Start, if set, is the atoms of an answer near which the search begins. It changes the order of the answers, and not which there are.
	Start Facts

	// Heuristics makes the search follow #heuristic statements, as clingo's --heuristic=Domain does.
	Heuristics bool
	// DefaultHeuristic adds to those, and is written like clingo's --dom-mod: "false,show" tries the shown atoms false, before all others.
	DefaultHeuristic string

	Lazy   Lazy
	Solver Solver
	// Seed varies the search. The same seed gives the same answers in the same order.
	Seed uint64
	// RandomSigns decides atoms true or false at random, so that each Seed gives quite another answer, as for generating content.
	// RandomDecisions, from 0 to 1, is the share of decisions that also take a random atom.
	// Either of them runs one native engine, whatever Solver and Workers say.
	RandomSigns     bool
	RandomDecisions float64
	// Threads is how many goroutines evaluate large joins, 0 for GOMAXPROCS. It never changes the results.
	Threads int
	// Workers is how many native engines search side by side, up to 64; 0 is 1. With more than
	// one, the order of the answers and which come first vary from run to run.
	Workers int

	// Warn receives the notices of a run, such as for undefined arithmetic.
	Warn func(Warning)
	// Progress is called a few times a second, from another goroutine, while the search runs.
	Progress func(Progress)
	// Solving is called on the caller's goroutine when grounding is done and the search starts.
	Solving func()
	// Report is filled in when the search ends, however it ends.
	Report *Report
	// Profile adds the cost of each rule to Report.
	Profile bool
}

// A Literal says that an atom is true or, with Not, that it is false.
type Literal struct {
	Atom Term
	Not  bool
}

func (l Literal) String() string {
	if l.Not {
		return "not " + l.Atom.String()
	}
	return l.Atom.String()
}

// FirstOrBest is the [Options.Limit] that clingo has by default: one answer,
// but an optimisation or a search for consequences runs to its end.
const FirstOrBest = -1

// OptMode says what to do with #minimize, #maximize and weak constraints.
type OptMode int

const (
	Optimize    OptMode = iota // ever better answers, until one is proven optimal
	AllOptimal                 // as Optimize, and then every optimal answer
	Enumerate                  // every answer, with its costs
	IgnoreCosts                // as if there were no objective
)

// EnumMode says what to compute from the answer sets.
type EnumMode int

const (
	AnswerSets EnumMode = iota // each of them
	Brave                      // growing estimates of the atoms that are in some; the last is exact
	Cautious                   // shrinking estimates of the atoms that are in all; the last is exact
	// DomRec, with [Options.Heuristics], gives one answer set for each subset-minimal way to go against the heuristic.
	DomRec
)

// A Projection says which atoms tell answers apart.
type Projection int

const (
	ProjectAuto     Projection = iota // those of #project, or without such a statement the shown ones
	ProjectShown                      // the shown ones
	ProjectDeclared                   // those of #project, even if there are none
)

// Yield says which answers a search yields, and when.
type Yield int

const (
	// YieldSettled yields each answer once it is known whether it is optimal,
	// which for an improving answer is when the next one is found or ruled out.
	YieldSettled Yield = iota
	// YieldAtOnce yields each answer when it is found. Report tells whether the last was optimal.
	YieldAtOnce
	// YieldLast yields only the last answer, and spares the work of showing the others.
	// After a cancellation it may take up to half a second to show it.
	YieldLast
	// YieldNone only counts the answers, in Report.
	YieldNone
)

// Lazy says which rules are checked against candidates instead of being grounded.
type Lazy int

const (
	LazyAuto Lazy = iota // those that are too large to ground
	LazyAll              // all that can be
	LazyNone             // only those that are marked lazy
)

// Solver is the engine that proposes candidates.
type Solver int

const (
	SolverAuto      Solver = iota // the best that is safe in any program: the native engine
	SolverGophersat               // gophersat 1.4.0, which nothing else in the process may be running
	SolverNative                  // the native engine
	// SolverGophersatFirst is the command's default: the loop on gophersat where that can host the program, and the
	// native engine once the loop has spent its budget. Nothing else in the process may be running gophersat.
	SolverGophersatFirst
)

// choose returns the meaning of an option's value, and records an error if it has none.
func choose[Option ~int, Meaning any](err *error, option Option, meanings ...Meaning) Meaning {
	if option < 0 || int(option) >= len(meanings) {
		*err, option = fmt.Errorf("aspjit: %d is not a valid %T", option, option), 0
	}
	return meanings[option]
}

func (o Options) internal() (options session.Options, err error) {
	options = session.Options{
		Split:     split.Options{Mode: choose(&err, o.Lazy, split.Auto, split.All, split.None)},
		Engine:    choose(&err, o.Solver, session.Native, session.Gophersat, session.Native, session.GophersatFirst),
		Workers:   o.Workers,
		OptMode:   choose(&err, o.OptMode, search.Opt, search.OptN, search.Enum, search.Ignore),
		EnumMode:  choose(&err, o.EnumMode, search.Answers, search.Brave, search.Cautious, search.Answers),
		ProjectOn: choose(&err, o.ProjectOn, session.OnEither, session.OnShown, session.OnDeclared),
		Solving:   o.Solving,
		Keep:      choose(&err, o.Yield, session.KeepAll, session.KeepAll, session.KeepLast, session.KeepNone),
		Models:    o.Limit, Project: o.Project, ShowAll: o.ShowAll, KeepHidden: o.KeepHidden,
		Bound: o.Bound, Seed: o.Seed, Profile: o.Profile, Warn: internalWarn(o.Warn),
		Threads: runtime.GOMAXPROCS(0), Heuristics: o.Heuristics, Minimal: o.EnumMode == DomRec,
	}
	var wanted error
	if options.DomMod, wanted = session.ParseDomMod(o.DefaultHeuristic); wanted != nil {
		err = fmt.Errorf("aspjit: the DefaultHeuristic %q is not %v", o.DefaultHeuristic, wanted)
	}
	if o.Workers < 0 {
		err = fmt.Errorf("aspjit: %d is not a number of workers", o.Workers)
	}
	if options.Engine != session.Native && err == nil {
		err = gopher.CheckVersion()
	}
	if options.Gap = o.Gap; !(o.Gap >= 0) {
		err = fmt.Errorf("aspjit: %v is not a gap in per cent", o.Gap)
	}
	options.GoodEnough, options.Chance = o.GoodEnough, native.Chance{Signs: o.RandomSigns, Decisions: o.RandomDecisions}
	if !(o.RandomDecisions >= 0 && o.RandomDecisions <= 1) {
		err = fmt.Errorf("aspjit: %v is not a share of decisions, from 0 to 1", o.RandomDecisions)
	}
	if o.Threads > 0 {
		options.Threads = min(o.Threads, options.Threads)
	}
	for _, l := range o.Assume {
		err = cmp.Or(err, l.Atom.checkAtom())
		options.Assume = append(options.Assume, session.Assumption{Atom: l.Atom.in, Holds: !l.Not})
	}
	if o.Start != nil {
		options.Start = loader([]Facts{o.Start})
	}
	return options, err
}

// in returns the value of a valid term in a table.
func (t Term) in(terms *term.Table) term.Value { return intern(nil, terms, t.text)[0] }

// withSession runs work in a new session, with the reporting that the options ask for.
func (p *Program) withSession(o Options, work func(*session.Session) error) error {
	options, err := o.internal()
	if err != nil {
		return err
	}
	return o.reporting(p.compiled().NewSession(options), work)
}

// reporting runs work in a session, with the reporting that the options ask for.
func (o Options) reporting(s *session.Session, work func(*session.Session) error) error {
	if o.Progress != nil {
		defer watch(s, o.Progress)()
	}
	if o.Report != nil {
		defer func() { *o.Report = report(s, o.Assume) }()
	}
	return publicError(work(s))
}
