package session

import (
	"context"
	"slices"

	"github.com/aspjit/aspjit/internal/base/limit"
	"github.com/aspjit/aspjit/internal/ground"
	"github.com/aspjit/aspjit/internal/ground/split"
	"github.com/aspjit/aspjit/internal/lang/ir"
	"github.com/aspjit/aspjit/internal/sat"
	"github.com/aspjit/aspjit/internal/solver/search"
	"github.com/aspjit/aspjit/join"
)

// candidateTurns is a check that accepts all. It gives the search turns while an engine looks for one answer under lazy
// constraints, since the candidates may come no nearer to it.
type candidateTurns struct {
	*aroundGuess
	candidates int
	work       int64 // of the session's machine, as far as it has been shared
}

func (t *aroundGuess) wantsCandidateTurns(layers *split.Split) bool {
	isLazy := func(d split.Decision) bool { return d.Layer == split.Lazy }
	s := t.session
	return !t.optimises && !s.reused() && s.options.Workers <= 1 && slices.ContainsFunc(layers.Decisions, isLazy)
}

func (t *aroundGuess) newCandidateTurns() *candidateTurns {
	return &candidateTurns{aroundGuess: t, work: t.session.Machine.Work + t.tuning.Lead}
}

func (c *candidateTurns) Check(sat.Assignment, func([]sat.Lit)) error {
	const share = 0.1
	work := c.session.Machine.Work - c.work
	if c.candidates++; c.candidates < c.tuning.LeadCandidates || work <= 0 {
		return nil
	}
	if c.work += work; c.stalled == 0 {
		c.credit = c.tuning.ShortestTurn // the first guess may be an answer
	}
	return limit.Catch(func() { c.takeShare(work, share) })
}

// duringPromotion has the search try its first guess if a lazy constraint turns out large to ground. t may be nil.
func (t *aroundGuess) duringPromotion(layers *split.Split, promote func()) {
	if t == nil || !t.wantsCandidateTurns(layers) {
		promote()
		return
	}
	s, done := t.session, int64(0)
	defer func() { s.pause, layers.Grounder.Pause = nil, nil }()
	s.pause = func(_ *ground.Grounder, work int64) {
		if done += work; done > t.tuning.Lead/2 && t.stalled+t.useful == 0 {
			t.credit = t.tuning.ShortestTurn
			t.takeShare(0, 0)
		}
	}
	s.pausing(layers.Grounder, promote)
}

// beside is the state of the turns beside an engine.
type beside struct {
	problem  *problem // nil until then
	version  int64    // of the engine's answer that has been looked at
	proposed []int64  // the costs of the proposal that the engine has yet to answer
	direct   bool     // answers go to the verifier, because the ground atoms do not say all or a proposal has failed
	lazyWork int64    // of the session's machine, as far as it has been shared
	waited   bool
}

// join has the search take turns with an engine, which has to beat what has been found.
func (t *aroundGuess) join(p *problem, engine sat.Engine, task *search.Task) {
	t.problem, task.Best, t.direct = p, t.session.Outcome.Costs, p.layers.Numbers != nil || p.lazy != nil
	t.lazyWork = t.session.Machine.Work
	if t.best != nil && t.session.options.Start == nil {
		t.guarded(func() { t.session.guide(engine, t.engineLiterals()) })
	}
	if !t.retired {
		task.Strategies = append(task.Strategies, t)
	}
}

func (t *aroundGuess) proposes() bool { return t.problem != nil && !t.direct }

// Detached is false, because the search shares the table of terms with the lazy layer.
func (t *aroundGuess) Detached() bool { return false }

// Turn makes an aroundGuess a search.Strategy.
func (t *aroundGuess) Turn(_ context.Context, standing search.Standing, work int64) (finding search.Finding, err error) {
	if !t.waited && t.search == nil && t.session.Machine.Work-t.lazyWork < t.tuning.Lead {
		// A problem that the engine soon solves should not pay for the setting up.
		if t.waited = true; standing.Costs == nil && t.problem.lazy != nil {
			return search.Finding{Work: t.tuning.Lead / 4}, nil // the engine's work on candidates is not in its ticks
		}
		return search.Finding{Work: 2 * t.tuning.Lead}, nil
	}
	err = limit.Catch(func() { t.guarded(func() { finding = t.turn(standing, max(work, t.tuning.ShortestTurn)) }) })
	finding.Retired = t.retired
	return finding, err
}

func (t *aroundGuess) turn(standing search.Standing, work int64) (finding search.Finding) {
	start, answers := t.machine.Work, t.session.Outcome.Answers
	if t.proposed != nil && cheaper(t.proposed, standing.Costs) {
		t.direct, t.passedOn = true, -1
	} else if t.proposed != nil {
		t.succeeded()
	}
	if t.proposed = nil; t.setUp(t.allowed(work)) {
		t.adopt(standing)
	}
	finding.Work = max(t.run(work), t.machine.Work-start) * t.dearness()
	if t.proposes() && t.search != nil && t.search.Answered() && cheaper(t.searchCosts(), standing.Costs) {
		t.passedOn, t.proposed = t.search.Improvements, t.searchCosts()
		finding.Proposal = t.engineLiterals()
	}
	// The engine's ticks leave out most of the work on lazy rules, so that is shared here.
	share := leastShare / 2
	if t.best != nil || t.session.Outcome.Answers == 0 && t.useful > 0 {
		share = max(share, mostShare/2*t.promise())
	}
	t.takeShare(t.session.Machine.Work-t.lazyWork, share)
	t.keepRepairing()
	if t.lazyWork = t.session.Machine.Work; t.session.Outcome.Answers > answers {
		finding.Costs = t.session.Outcome.Costs
		if !t.retired && t.problem.lazy == nil {
			finding.Proposal = t.engineLiterals() // the engine may find better integers for the same atoms
		}
	}
	return finding
}

// keepRepairing holds on to the turn for as long as repair comes nearer to a first answer under lazy constraints.
// The engine's candidates give no such sign of progress.
func (t *aroundGuess) keepRepairing() {
	const patience = 8 * longestSlice
	for t.problem.lazy != nil && t.session.Outcome.Answers == 0 && !t.retired && t.search != nil && t.stalled < patience {
		t.run(longestSlice)
	}
}

// dearness returns how many times its work the search is charged. Its moves cost more than those on a ground program.
func (t *aroundGuess) dearness() int64 {
	const patience, most = 6 * longestSlice, 4
	return min(1+t.stalled/(2*t.useful+patience), most)
}

func cheaper(costs, than []int64) bool { return than == nil || slices.Compare(costs, than) < 0 }

func (t *aroundGuess) searchCosts() []int64 {
	costs := make([]int64, len(t.priorities))
	for i, priority := range t.priorities {
		costs[i] = t.search.Cost(priority)
	}
	return costs
}

// adopt offers the engine's answer to the search, if it is better than what that has.
func (t *aroundGuess) adopt(standing search.Standing) {
	if standing.Version == t.version || t.search.Answered() && !cheaper(standing.Costs, t.searchCosts()) {
		return
	}
	t.tuning.Adopted.Taken()
	world := t.problem.world
	world.Assign(standing.Model)
	world.Update(t.search.Guessed()...)
	t.search.Offer(world.True)
	if t.version = standing.Version; !cheaper(t.searchCosts(), standing.Costs) {
		t.passedOn = t.search.Improvements
	}
}

// engineLiterals returns the guess of the best answer, as far as the ground program has atoms for it: the true ones, and then the false.
func (t *aroundGuess) engineLiterals() []sat.Lit {
	best := t.search.Best()
	atoms := map[ir.Pred]*join.Relation{}
	for _, pred := range t.search.Guessed() {
		if best(pred) != nil {
			atoms[pred] = best(pred)
		}
	}
	return literalsOf(t.problem.layers.Grounder, atoms, t.problem.mapping.Lit)
}
