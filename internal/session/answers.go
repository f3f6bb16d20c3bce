package session

import (
	"context"
	"slices"
	"time"

	"github.com/aspjit/aspjit/internal/base/limit"
	"github.com/aspjit/aspjit/internal/ground"
	"github.com/aspjit/aspjit/internal/ground/split"
	"github.com/aspjit/aspjit/internal/lazy"
	"github.com/aspjit/aspjit/internal/sat"
	"github.com/aspjit/aspjit/internal/solver/search"
)

// An Answer is an answer set, or an estimate of the consequences.
type Answer struct {
	Number  int64
	Costs   []int64
	Optimal bool // it is proven to be
	// Improves is set while better answers are being sought, so that this one may yet turn out optimal.
	Improves bool
	Open     int // the atoms that the consequences may yet gain or lose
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

// answers takes what the search finds to the caller.
type answers struct {
	session  *Session
	yield    func(Answer) bool
	guidance guidance
	showing  *showing
	around   *aroundGuess // nil if it takes no part
	begun    bool

	// Of the search in hand:
	world    *lazy.World
	observed []sat.Lit
	improves bool // it looks for ever better answers

	last      *Answer        // under KeepLast; its atoms are worked out when it is final
	lastModel sat.Assignment // a copy
}

// begin prepares for the search of a ground layer that is complete.
func (a *answers) begin(g *ground.Grounder) {
	s := a.session
	a.showing = s.answerShowing(g.Tables)
	a.guidance = s.newGuidance(g)
	a.announce()
}

func (a *answers) announce() {
	if solving := a.session.options.Solving; solving != nil && !a.begun {
		a.begun = true
		solving()
	}
}

// searchAll searches a grounding of all steps.
func (a *answers) searchAll(g *grounding) {
	s, grounder := a.session, g.layers.Grounder
	a.begin(grounder)
	switch {
	case grounder.Inconsistent:
		s.Outcome.Exhausted = true
	case grounder.Program.Atoms == 0 && g.layers.Numbers == nil:
		if broken := slices.Index(s.assumed(g, nil), sat.False); broken >= 0 {
			s.Outcome.Exhausted, s.Core = true, []int{broken}
		} else {
			a.checkOnlyCandidate(g.layers)
		}
	case s.lends(g):
		a.searchInScope(g, s.problemOf(g))
	default:
		p := s.problemOf(g)
		g.problem, g.searched = nil, true
		s.guideToStart(g, p.engine, p.mapping.Lit)
		limit.Check(a.search(p, p.engine))
	}
}

// searchInScope searches under the assumptions and the external atoms, and leaves the engine fit for the next search.
func (a *answers) searchInScope(g *grounding, p *problem) {
	s := a.session
	externals, assumed := p.literals(g.layers.Grounder.Assumptions()), s.assumed(g, p.mapping.Lit)
	scope := search.NewScope(p.engine, slices.Concat(externals, assumed))
	if g.searched = true; p.advanced < len(g.modules) {
		p.advanced = len(g.modules)
		p.engine.Advance()
	}
	s.guideToStart(g, scope, p.mapping.Lit)
	limit.Check(a.search(p, scope))
	p.idle += scope.Close()
	if s.Outcome.Answers == 0 && s.Outcome.Exhausted && len(assumed) > 0 {
		s.findCore(p, externals, assumed)
	}
}

func (a *answers) search(p *problem, engine sat.Engine) error {
	s := a.session
	task := s.newTask(p)
	a.guidance.steer(s, p, &task)
	a.world, a.observed, a.improves = p.world, task.Observed, s.optimises(p.layers)
	if a.around != nil && a.improves {
		a.around.join(p, engine, &task)
	}
	outcome, err := search.Run(s.ctx, engine, task, a.found)
	s.Outcome.Exhausted = outcome.Exhausted
	s.Outcome.OptimumProven, s.Outcome.OptimalAnswers = outcome.OptimumProven, outcome.OptimalAnswers
	s.Outcome.Lower = outcome.Lower
	s.Stats.noteEngine(p.engine)
	return placeRefusal(p, err)
}

// checkOnlyCandidate handles a program without a guess, which needs no engine.
func (a *answers) checkOnlyCandidate(layers *split.Split) {
	s := a.session
	s.Stats.enter(Searching)
	s.Outcome.Exhausted, a.world = true, lazy.NewWorld(layers, nil)
	answer, rejected := search.Answer{Model: sat.Assignment{sat.True: 1, sat.False: -1}, Optimal: s.optimises(layers)}, false
	if checker := lazy.NewChecker(a.world, s.options.Seed, &s.Stats.Lazy); checker != nil {
		limit.Check(checker.Check(answer.Model, func([]sat.Lit) { rejected = true }))
	}
	for _, level := range s.objective(layers) {
		answer.Costs = append(answer.Costs, level.Offset)
	}
	if rejected || !atMost(answer.Costs, s.options.Bound) {
		return
	}
	if answer.Optimal {
		s.Outcome.OptimumProven, s.Outcome.OptimalAnswers = true, 1
	}
	a.found(answer)
}

// found takes an answer from the search. It reports whether to go on.
func (a *answers) found(found search.Answer) bool {
	s, improves := a.session, a.improves && !found.Optimal
	s.Outcome.Answers++
	a.noteCosts(slices.Clone(found.Costs))
	answer := Answer{Number: s.Outcome.Answers, Costs: s.Outcome.Costs, Optimal: found.Optimal, Improves: improves, Open: a.open(found)}
	more := true
	switch s.options.Keep {
	case KeepLast:
		if a.last == nil {
			a.last = new(Answer)
		}
		*a.last, a.lastModel = answer, append(a.lastModel[:0], a.model(found)...)
	case KeepAll:
		s.Stats.enter(Showing)
		answer.Shown = a.showing.under(a.world, a.model(found))
		more = a.yield(answer)
		s.Stats.enter(Searching)
	}
	return more && !(improves && s.options.GoodEnough != nil && atMost(found.Costs, s.options.GoodEnough))
}

// atMost compares costs with a bound lexicographically, at the priorities that both have.
func atMost(costs, bound []int64) bool {
	n := min(len(costs), len(bound))
	return slices.Compare(costs[:n], bound[:n]) <= 0
}

func (a *answers) noteCosts(costs []int64) {
	if len(costs) > 0 {
		a.session.Outcome.Costs = costs
		a.session.Stats.Costs.Store(&costs)
	}
}

// open counts the atoms that an estimate of the consequences leaves undecided.
func (a *answers) open(found search.Answer) (count int) {
	brave := a.session.options.EnumMode == search.Brave
	for i, in := range found.Consequences {
		if in != brave && a.observed[i].Var() != sat.True.Var() {
			count++
		}
	}
	return count
}

// model returns an assignment in which the atoms to show are true.
func (a *answers) model(found search.Answer) sat.Assignment {
	if found.Consequences == nil {
		return found.Model
	}
	// Brave consequences can include both literals of a variable.
	model := make(sat.Assignment, len(found.Model))
	model[sat.True] = 1
	for i, lit := range a.observed {
		if found.Consequences[i] {
			model[lit] = 1
		}
	}
	return model
}

func (a *answers) showLast() {
	if a.last != nil && a.last.Shown == nil {
		a.last.Shown = a.showing.under(a.world, a.lastModel)
	}
}

// yieldLast passes on the answer that KeepLast has held back, if any.
func (a *answers) yieldLast(ctx context.Context, stopped bool) error {
	if a.last == nil {
		return nil
	}
	if stopped && a.last.Shown == nil {
		var cancel context.CancelFunc
		ctx, cancel = context.WithTimeout(context.WithoutCancel(ctx), lastAnswerGrace)
		defer cancel()
		a.world.Forget() // it may have been stopped halfway
	}
	err := a.session.run(ctx, a.showLast)
	if err == nil {
		a.last.Optimal = a.session.Outcome.OptimumProven
		if a.session.Outcome.Exhausted {
			a.last.Open = 0
		}
		a.yield(*a.last)
	}
	return err
}
