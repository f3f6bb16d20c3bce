package session

import (
	"cmp"
	"context"
	"errors"
	"slices"

	"github.com/aspjit/aspjit/closures"
	"github.com/aspjit/aspjit/internal/base/limit"
	"github.com/aspjit/aspjit/internal/base/tuning"
	"github.com/aspjit/aspjit/internal/ground"
	"github.com/aspjit/aspjit/internal/ground/split"
	"github.com/aspjit/aspjit/internal/lang/ir"
	"github.com/aspjit/aspjit/internal/lazy/around"
	"github.com/aspjit/aspjit/internal/lazy/upkeep"
	"github.com/aspjit/aspjit/internal/session/verify"
	"github.com/aspjit/aspjit/internal/solver/search"
	"github.com/aspjit/aspjit/join"
	"github.com/aspjit/aspjit/scc"
)

// errEnough ends a search when an answer from around a guess was the last one wanted.
var errEnough = errors.New("enough answers")

// An aroundGuess is the search of package around in a session. It takes turns with grounding and then with
// the engine (around_turns.go). It proves nothing, and passes on only what the verifier or the engine has accepted.
type aroundGuess struct {
	session *Session
	answers *answers
	tuning  *tuning.Around
	machine *closures.Machine // its own, since it runs while a chain of the grounder is under way
	written *ir.Program       // with its facts
	search  *around.Search    // nil until it has been set up
	// optimises is set if the program has an objective that counts, although that may turn out to have no instance.
	optimises bool
	retired   bool

	allowance    int64          // within which setting up has failed
	passedOn     int64          // the last of search.Improvements that needs no more attention
	best         []verify.Level // of the last answer that it has given itself
	priorities   []int64        // those that have been met, and later those of the ground program
	conflictWork int64          // what a conflict has lately taken in a neighbourhood
	account
	beside
}

// newAroundGuess returns nil unless the options ask for just one answer or for ever better ones, and leave the method open.
func (s *Session) newAroundGuess(a *answers) *aroundGuess {
	o := &s.options
	optimises := o.OptMode != search.Ignore && hasObjective(s.script.declared)
	switch {
	case o.aside || o.Engine == Gophersat || o.Split.Mode != split.Auto || o.Heuristics || limit.EffortOf(s.ctx).Limited():
	case o.EnumMode != search.Answers || o.OptMode == search.Enum || o.Bound != nil:
	case o.Models > 1 && o.OptMode != search.OptN || o.Models >= 0 && o.Models != 1 && !optimises:
	case s.program.aspif != nil || s.program.Steps != nil || len(s.Machine.Functions) > 0:
	default:
		machine := &closures.Machine{Terms: s.Machine.Terms, Guard: s.Machine.Guard}
		return &aroundGuess{session: s, answers: a, tuning: &s.program.tuning.Around, machine: machine, optimises: optimises}
	}
	return nil
}

// guarded runs work. Should that fail for a reason of its own, such as an overflow under picks that are no answer, the search retires.
func (t *aroundGuess) guarded(work func()) {
	if t.retired {
		return
	}
	phase := Phase(t.session.Stats.Phase.Load())
	t.session.Stats.enter(Searching)
	err := limit.Catch(work)
	if t.session.Stats.enter(phase); err == errEnough {
		limit.Abort(err)
	} else if err != nil {
		limit.Check(context.Cause(t.session.ctx))
	}
	if t.retired = t.retired || err != nil; t.retired {
		t.search = nil
	}
}

// setUp prepares the search, unless it would take more than the allowance, and reports whether it is ready.
func (t *aroundGuess) setUp(allowance int64) bool {
	const growth = 4
	if allowance = min(allowance, t.tuning.SetupRows); t.search != nil || allowance < min(growth*t.allowance, t.tuning.SetupRows) {
		return t.search != nil
	}
	s := t.session
	rules, err := s.equivalent()
	limit.Check(err)
	t.written = s.withFacts(s.withAssumptions(s.program.sibling(rules)))
	db := ground.NewDatabase(t.written.Preds, t.machine.Guard)
	t.search, err = around.New(t.machine, db, scc.Analyse(t.written), allowance, t.session.options.Seed, t.solveNeighbourhood)
	if t.allowance = allowance; err == upkeep.ErrTooLarge && allowance < t.tuning.SetupRows {
		t.search = nil
		return false
	}
	limit.Check(err)
	return true
}

// start has the search begin from the atoms of Options.Start. If they are an answer, it is the first. If not, they are repaired.
func (t *aroundGuess) start() {
	if t.session.options.Start == nil {
		return
	}
	given := t.session.startAtoms()
	t.guarded(func() {
		if t.setUp(t.tuning.SetupRows) {
			t.search.Start(func(pred ir.Pred) *join.Relation { return given[pred] })
			t.publish()
		}
	})
}

// publish has the best answer verified against the rules as they were written, and passes it on.
func (t *aroundGuess) publish() {
	if t.passedOn == t.search.Improvements || !t.search.Answered() {
		return
	}
	start := t.machine.Work
	verdict := verify.VerifyGuess(t.machine, t.written, t.search.Best(), sideSolver{t.session})
	t.passedOn, t.checking = t.search.Improvements, t.machine.Work-start
	if verdict.Model == nil {
		t.retired = true // its atoms support each other in a way that the search cannot see
		return
	}
	if t.problem == nil && t.optimises {
		t.meet(verdict.Levels)
	}
	costs := costsAt(verdict.Levels, t.priorities)
	if wanted, last := t.wants(costs, verdict.Model); wanted {
		t.tuning.Answered.Taken()
		t.best = append([]verify.Level{}, verdict.Levels...)
		if more := t.answers.foundAround(costs, t.shown(verdict.Model)); last || !more {
			limit.Abort(errEnough)
		}
	}
}

// wants reports whether an answer is to be passed on, and whether it is the last that is wanted.
func (t *aroundGuess) wants(costs []int64, model *verify.Model) (wanted, last bool) {
	o := &t.session.options
	switch {
	case t.problem != nil:
		wanted = cheaper(costs, t.session.Outcome.Costs)
	case !t.optimises:
		return true, true
	default:
		// An answer that pays for nothing leaves it open whether the objective has any instance, and so whether to enumerate.
		wanted = (o.Models < 0 || t.pays(model)) && (t.best == nil || cheaper(costs, costsAt(t.best, t.priorities)))
	}
	return wanted, o.Models == 1 && o.OptMode != search.OptN || o.GoodEnough != nil && atMost(costs, o.GoodEnough)
}

func hasObjective(program *ir.Program) bool {
	return slices.ContainsFunc(program.Preds, func(p ir.Predicate) bool { return p.Role == ir.Costs })
}

func (t *aroundGuess) pays(model *verify.Model) bool {
	isInteger := func(v around.Value) bool { _, ok := t.machine.Terms.AsInt(v); return ok }
	for pred, p := range t.written.Preds {
		for row := 0; p.Role == ir.Costs && row < model.True(ir.Pred(pred)).Len(); row++ {
			if tuple := model.True(ir.Pred(pred)).Row(row); isInteger(tuple[0]) && isInteger(tuple[1]) {
				return true
			}
		}
	}
	return false
}

// meet adds to the priorities, while there is no ground program to say which there are.
func (t *aroundGuess) meet(levels []verify.Level) {
	t.priorities = append(t.priorities, t.search.Priorities()...)
	for _, l := range levels {
		t.priorities = append(t.priorities, l.Priority)
	}
	slices.SortFunc(t.priorities, func(a, b int64) int { return cmp.Compare(b, a) })
	t.priorities = slices.Compact(t.priorities)
}

func (t *aroundGuess) shown(model *verify.Model) *Atoms {
	if t.session.options.Keep == KeepNone {
		return nil
	}
	tables := make([]*ground.Table, len(t.written.Preds))
	for pred, p := range t.written.Preds {
		tables[pred] = &ground.Table{Predicate: p}
	}
	return t.session.answerShowing(tables).atoms(model.True)
}

// foundAround is found for an answer that no engine has. It reports whether to go on.
func (a *answers) foundAround(costs []int64, shown *Atoms) bool {
	s := a.session
	a.announce()
	s.Outcome.Answers++
	a.noteCosts(costs)
	answer := Answer{Number: s.Outcome.Answers, Costs: costs, Improves: costs != nil, Shown: shown}
	switch s.options.Keep {
	case KeepLast:
		a.last = &answer
	case KeepAll:
		return a.yield(answer)
	}
	return true
}

// costsAt returns the costs at some priorities.
func costsAt(levels []verify.Level, priorities []int64) (costs []int64) {
	for _, priority := range priorities {
		cost := int64(0)
		if i := slices.IndexFunc(levels, func(l verify.Level) bool { return l.Priority == priority }); i >= 0 {
			cost = levels[i].Cost
		}
		costs = append(costs, cost)
	}
	return costs
}
