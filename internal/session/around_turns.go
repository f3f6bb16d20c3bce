package session

import (
	"context"
	"math"
	"slices"

	"github.com/aspjit/aspjit/internal/base/limit"
	"github.com/aspjit/aspjit/internal/ground"
	"github.com/aspjit/aspjit/internal/ground/split"
	"github.com/aspjit/aspjit/internal/lang/ir"
	"github.com/aspjit/aspjit/internal/sat"
	"github.com/aspjit/aspjit/internal/solver/search"
	"github.com/aspjit/aspjit/join"
)

// An account is the work of the search around a guess, in rows.
type account struct {
	instances int64 // the instances of the grounder so far
	credit    int64 // what it is owed
	useful    int64 // up to its last success
	stalled   int64 // and since then
	checking  int64 // what the last verification took
	crowded   bool  // grounding has come near the memory limit
}

// bytesPerRule is a generous guess at the memory for a rule, from the grounder to the engine.
const bytesPerRule = 300

// What other work is worth in rows.
const (
	rowsPerInstance = 8  // to ground it
	rowsPerRule     = 40 // to translate it
	rowsPerSetup    = 4  // for each instance that setting up may take
	longestSlice    = 8 << 20
)

// during takes turns with the given grounding, and reports whether anything is left to search for. t may be nil.
func (t *aroundGuess) during(ground func() *grounding) (g *grounding, open bool) {
	if t == nil {
		return ground(), true
	}
	t.start()
	t.pause = t.takeTurn
	defer func() { t.pause = nil }()
	g = ground()
	return g, t.afterGrounding(g.layers)
}

// takeTurn is called by the grounder when it has made so many more instances. It returns how many may pass until the next call.
func (t *aroundGuess) takeTurn(g *ground.Grounder, instances int64) int64 {
	if t.instances += instances; t.retired {
		return math.MaxInt64
	}
	if t.instances < t.tuning.FirstPause {
		return t.tuning.FirstPause - t.instances
	}
	t.tuning.Paused.Taken()
	t.takeShare(instances * rowsPerInstance)
	if bytes, limited := t.machine.Guard.Memory(); limited && !t.crowded && int64(g.Program.Len()) > bytes/bytesPerRule {
		// Grounding may not survive much more. So it waits until there is no hope of a better answer.
		const patience, least = 8, 64 * longestSlice
		for t.crowded = true; !t.retired && t.stalled < patience*t.useful+least; {
			t.guarded(func() { t.run(longestSlice) })
		}
	}
	return t.tuning.Pause
}

// takeShare runs the search for its share of some work that grounding has done or is about to do.
func (t *aroundGuess) takeShare(work int64) {
	for t.credit += int64(float64(work) * t.share()); !t.retired && t.credit >= t.tuning.ShortestTurn; {
		t.guarded(func() { t.credit -= t.run(min(t.credit, longestSlice)) })
	}
}

// share returns how much the search may do for each unit of grounding. The larger the program turns out, the less the engine is likely
// to achieve, and the more the search gets. It gets most while it finds better answers, and little when it has long stalled.
func (t *aroundGuess) share() float64 {
	const least, most, patience = 0.25, 8, 8 * longestSlice
	size := float64(t.instances) / float64(max(t.tuning.FirstPause, 1))
	if t.best == nil {
		return min(least*size*size, most) / (1 + float64(t.stalled)/(4*patience))
	}
	stall := float64(t.stalled) / float64(t.useful+patience)
	return max(most/(1+stall*stall), least)
}

// run searches for about so much work, passes on a better answer if that is due, and returns the work that it took.
func (t *aroundGuess) run(work int64) int64 {
	const checkingShare = 8
	start, answers := t.machine.Work, t.Outcome.Answers
	if t.setUp((t.useful + t.stalled + work) / rowsPerSetup) {
		t.search.Run(max(work, checkingShare*t.checking))
		if !t.proposes() {
			t.publish()
		}
		work = t.machine.Work - start
	}
	if t.stalled += work; t.Outcome.Answers > answers {
		t.succeeded()
	}
	return work
}

func (t *aroundGuess) succeeded() { t.useful, t.stalled = t.useful+t.stalled, 0 }

// afterGrounding brings what has been found into line with the ground program. It reports whether anything is left to search for.
func (t *aroundGuess) afterGrounding(layers *split.Split) bool {
	g := layers.Grounder
	if t.instances >= t.tuning.FirstPause && !g.Inconsistent {
		t.takeShare(int64(g.Program.Len()) * rowsPerRule) // translating cannot pause
	}
	t.priorities = nil
	for _, level := range t.objective(layers) {
		t.priorities = append(t.priorities, level.Priority)
	}
	if t.best == nil {
		return true
	}
	t.Outcome.Costs = nil
	t.answers.noteCosts(costsAt(t.best, t.priorities))
	if last := t.answers.last; last != nil {
		last.Costs = t.Outcome.Costs
	}
	if g.Program.Atoms == 0 && layers.Numbers == nil && (t.options.OptMode != search.OptN || t.priorities == nil) { // it was the only candidate
		if t.Outcome.Exhausted = true; t.priorities != nil {
			t.Outcome.OptimumProven, t.Outcome.OptimalAnswers = true, 1
		}
		return false
	}
	return t.priorities != nil
}

// beside is the state of the turns beside an engine.
type beside struct {
	problem  *problem // nil until then
	version  int64    // of the engine's answer that has been looked at
	proposed []int64  // the costs of the proposal that the engine has yet to answer
	direct   bool     // the engine has not taken a proposal, so answers go to the verifier
	waited   bool
}

// join has the search take turns with an engine, which has to beat what has been found.
func (t *aroundGuess) join(p *problem, engine sat.Engine, task *search.Task) {
	t.problem, task.Best, t.direct = p, t.Outcome.Costs, p.layers.Numbers != nil
	if t.best != nil && t.options.Start == nil {
		t.guarded(func() { t.guide(engine, t.engineLiterals()) })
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
	if !t.waited && t.search == nil {
		// A problem that the engine soon solves should not pay for the setting up.
		t.waited = true
		return search.Finding{Work: t.tuning.EngineLead}, nil
	}
	err = limit.Catch(func() { t.guarded(func() { finding = t.turn(standing, max(work, t.tuning.ShortestTurn)) }) })
	finding.Retired = t.retired
	return finding, err
}

func (t *aroundGuess) turn(standing search.Standing, work int64) (finding search.Finding) {
	start, answers := t.machine.Work, t.Outcome.Answers
	if t.proposed != nil && cheaper(t.proposed, standing.Costs) {
		t.direct, t.passedOn = true, -1
	} else if t.proposed != nil {
		t.succeeded()
	}
	if t.proposed = nil; t.search != nil {
		t.adopt(standing)
	}
	finding.Work = max(t.run(work), t.machine.Work-start) * t.dearness()
	if t.proposes() && t.search != nil && t.search.Answered() && cheaper(t.searchCosts(), standing.Costs) {
		t.passedOn, t.proposed = t.search.Improvements, t.searchCosts()
		finding.Proposal = t.engineLiterals()
	}
	if t.Outcome.Answers > answers {
		finding.Costs = t.Outcome.Costs
	}
	return finding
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
