package session

import (
	"context"
	"errors"
	"slices"
	"strings"
	"time"

	"github.com/aspjit/aspjit/internal/ground"
	"github.com/aspjit/aspjit/internal/ground/aspif"
	"github.com/aspjit/aspjit/internal/lang/ir"
	"github.com/aspjit/aspjit/internal/lazy"
	"github.com/aspjit/aspjit/internal/sat"
	"github.com/aspjit/aspjit/internal/solver/search"
	"github.com/aspjit/aspjit/internal/solver/translate"
)

// An Answer is an answer set, or an estimate of the consequences.
type Answer struct {
	Number  int64
	Costs   []int64
	Optimal bool // it is proven to be
	// Improves is set while better answers are being sought, so that this one may yet turn out optimal.
	Improves bool
	Shown    *Atoms
}

// Keep says which answers are worked out and passed on.
type Keep uint8

const (
	KeepAll Keep = iota
	KeepLast
	KeepNone
)

// lastAnswerGrace is how long a session that was stopped may still take to show its last answer.
const lastAnswerGrace = 500 * time.Millisecond

// Solve passes answers to yield until that returns false. It leaves the outcome in s.Outcome, also after an error.
func (s *Session) Solve(ctx context.Context, load Loader, yield func(Answer) bool) error {
	l := &loop{Session: s, yield: yield}
	err := s.run(ctx, func() {
		s.prepare(load)
		l.solve()
	})
	if l.last == nil {
		return err
	}
	if err != nil {
		var cancel context.CancelFunc
		ctx, cancel = context.WithTimeout(context.WithoutCancel(ctx), lastAnswerGrace)
		defer cancel()
		s.follow(l.literal) // the old world may have been stopped halfway
	}
	lastErr := s.run(ctx, l.showLast)
	if lastErr == nil {
		l.last.Optimal = l.Outcome.OptimumProven
		yield(*l.last)
	}
	if err == nil {
		err = lastErr
	}
	return err
}

// A loop is the search for answers, across the fresh starts that grounding a lazy rule makes necessary.
type loop struct {
	*Session
	yield   func(Answer) bool
	literal func(aspif.Lit) sat.Lit
	task    search.Task
	history history

	last      *Answer        // under KeepLast; its atoms are worked out when it is final
	lastModel sat.Assignment // a copy
}

// solve is the paper's loop: the engine proposes candidates, and the lazy layer rejects them with nogoods.
func (l *loop) solve() {
	if l.Inconsistent {
		l.Outcome.Exhausted = true
		return
	}
	if l.Program.Atoms == 0 {
		l.solveWithoutSearch()
		return
	}
	for {
		engine, mapping, checker := l.load()
		l.task = l.newTask(mapping)
		if checker != nil {
			l.history.start(l)
			checker.AllowPromotion(engine, l.attemptPromotion)
		}
		outcome, err := search.Run(l.ctx, engine, l.task, l.found)
		l.Stats.Engine = engine.Stats()
		l.Outcome.Exhausted, l.Outcome.OptimumProven, l.Outcome.OptimalAnswers = outcome.Exhausted, outcome.OptimumProven, outcome.OptimalAnswers
		if !errors.Is(err, lazy.ErrPromoted) {
			check(err)
			return
		}
		l.Stats.Promotions++
	}
}

// load gives the ground layer to a new engine, with the check for the lazy layer if there is one.
func (s *Session) load() (sat.Engine, *translate.Mapping, *lazy.Checker) {
	s.Stats.enter(Translating)
	s.Stats.Atoms, s.Stats.Rules = int64(s.Program.Atoms), int64(s.Program.Len())
	engine := s.options.Engines.Main(s.options.Seed)
	mapping, err := translate.Load(s.ctx, s.Guard.Tuning(), &s.Program, engine, func() sat.Engine { return s.options.Engines.Side(0) })
	check(err)
	s.follow(mapping.Lit)
	checker := lazy.NewChecker(s.world, s.options.Seed, &s.Stats.Lazy)
	if checker == nil {
		// Nothing more can be grounded, so the rules have served.
		s.Program = aspif.Program{Atoms: s.Program.Atoms, Minimize: s.Program.Minimize}
	} else {
		engine.AddCheck(checker)
		engine.AddPropagator(checker.Propagator())
	}
	s.Stats.enter(Searching)
	return engine, mapping, checker
}

func (s *Session) follow(literal func(aspif.Lit) sat.Lit) { s.world = lazy.NewWorld(s.Split, literal) }

// solveWithoutSearch handles a program without a guess, which has one candidate and needs no engine.
func (l *loop) solveWithoutSearch() {
	l.Stats.enter(Searching)
	l.Outcome.Exhausted = true
	l.follow(nil)
	answer, rejected := search.Answer{Model: sat.Assignment{sat.True: 1, sat.False: -1}}, false
	if checker := lazy.NewChecker(l.world, l.options.Seed, &l.Stats.Lazy); checker != nil {
		check(checker.Check(answer.Model, func([]sat.Lit) { rejected = true }))
	}
	for _, level := range l.objective() {
		answer.Costs = append(answer.Costs, level.Offset)
	}
	bound := l.options.Bound
	if n := min(len(bound), len(answer.Costs)); rejected || slices.Compare(answer.Costs[:n], bound[:n]) > 0 {
		return
	}
	if answer.Optimal = l.optimises(); answer.Optimal {
		l.Outcome.OptimumProven, l.Outcome.OptimalAnswers = true, 1
	}
	l.found(answer)
}

func (s *Session) objective() []aspif.Level {
	if s.options.OptMode == search.Ignore {
		return nil
	}
	return s.Program.Minimize
}

func (s *Session) optimises() bool { return len(s.objective()) > 0 && s.options.OptMode != search.Enum }

func (l *loop) newTask(mapping *translate.Mapping) search.Task {
	l.literal = mapping.Lit
	o := l.options
	task := search.Task{OptMode: o.OptMode, EnumMode: o.EnumMode, Models: o.Models, Vars: mapping.Vars(), Project: o.Project, Bound: o.Bound}
	for _, level := range l.objective() {
		task.Objective = append(task.Objective, search.Level{Offset: level.Offset, Lits: l.literals(level.Lits), Weights: level.Weights})
	}
	if task.Observed = l.literals(l.observed()); task.Models < 0 {
		if task.Models = 1; l.optimises() || o.EnumMode != search.Answers {
			task.Models = 0
		}
	}
	l.history.resume(l, &task)
	return task
}

func (l *loop) literals(lits []aspif.Lit) []sat.Lit {
	mapped := make([]sat.Lit, len(lits))
	for i, lit := range lits {
		mapped[i] = l.literal(lit)
	}
	return mapped
}

// observed returns the atoms that consequences are drawn about, or that answers are projected on.
func (s *Session) observed() []aspif.Atom {
	consequences := s.options.EnumMode != search.Answers
	if !consequences && !s.options.Project {
		return nil
	}
	if !consequences && s.program.HasProject {
		return s.Projected()
	}
	var atoms []aspif.Atom
	for _, t := range s.Tables {
		for row, atom := range t.Atoms {
			if !t.Shown {
				break
			}
			name := t.Name
			if t.Role == ir.ShowTerms {
				name = s.Terms.Format(t.Relation.Row(row)[0])
			}
			// clingo leaves names with a leading underscore out of a projection.
			if atom != ground.Always && (consequences || t.Negated || !strings.HasPrefix(name, "_")) {
				atoms = append(atoms, atom)
			}
		}
	}
	return atoms
}

// found takes an answer from the search. It reports whether to go on.
func (l *loop) found(found search.Answer) bool {
	if l.history.repeats(l, found) {
		return true
	}
	l.Outcome.Answers++
	if len(found.Costs) > 0 {
		costs := slices.Clone(found.Costs)
		l.Outcome.Costs = costs
		l.Stats.Costs.Store(&costs)
	}
	answer := Answer{Number: l.Outcome.Answers, Costs: l.Outcome.Costs, Optimal: found.Optimal, Improves: l.optimises() && !found.Optimal}
	switch l.options.Keep {
	case KeepLast:
		if l.last == nil {
			l.last = new(Answer)
		}
		*l.last, l.lastModel = answer, append(l.lastModel[:0], l.model(found)...)
	case KeepAll:
		l.Stats.enter(Showing)
		answer.Shown = l.show(l.model(found))
		more := l.yield(answer)
		if l.Stats.enter(Searching); !more {
			return false
		}
	}
	return !l.history.enough(l)
}

// model returns an assignment in which the atoms to show are true.
func (l *loop) model(found search.Answer) sat.Assignment {
	if found.Consequences == nil {
		return found.Model
	}
	// Brave consequences can include both literals of a variable.
	model := make(sat.Assignment, len(found.Model))
	model[sat.True] = 1
	for i, lit := range l.task.Observed {
		if found.Consequences[i] {
			model[lit] = 1
		}
	}
	return model
}

func (l *loop) showLast() {
	if l.last != nil && l.last.Shown == nil {
		l.last.Shown = l.show(l.lastModel)
	}
}

func (l *loop) attemptPromotion(promote func() bool) bool {
	if l.history.final || l.history.keepsModel && l.last != nil {
		return false
	}
	l.showLast() // its assignment will mean nothing to the next engine
	return promote()
}
