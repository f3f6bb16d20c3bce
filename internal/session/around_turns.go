package session

import (
	"github.com/aspjit/aspjit/internal/ground"
	"github.com/aspjit/aspjit/internal/ground/split"
	"github.com/aspjit/aspjit/internal/solver/search"
)

// An account is the work of the search around a guess, in rows.
type account struct {
	others   int64 // what grounding has done so far
	credit   int64 // what the search is owed
	useful   int64 // up to its last success
	stalled  int64 // and since then
	checking int64 // what the last verification took
	crowded  bool  // grounding has come near the memory limit
}

// bytesPerRule is a generous guess at the memory for a rule, from the grounder to the engine.
const bytesPerRule = 300

// What other work is worth in rows.
const (
	rowsPerInstance = 6  // to ground it
	rowsPerLiteral  = 2  // to write it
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
	t.session.pause = t.takeTurn
	defer func() { t.session.pause = nil }()
	g = ground()
	return g, t.afterGrounding(g.layers)
}

// A pause is told of the work that grounding has done since its last call, or is about to do and cannot break off.
type pause func(g *ground.Grounder, work int64)

// pausing has a grounder call the session's pause, if there is one, while some work adds rules. The last call is for translating those.
func (s *Session) pausing(g *ground.Grounder, work func()) {
	if s.pause == nil {
		work()
		return
	}
	literals, rules := g.Program.Size(), g.Program.Len()
	g.Pause = func(instances int64) int64 {
		written := max(g.Program.Size()-literals, 0)
		literals = g.Program.Size()
		s.pause(g, instances*rowsPerInstance+int64(written)*rowsPerLiteral)
		return s.program.tuning.Around.Pause
	}
	work()
	if g.Pause = nil; !g.Inconsistent {
		s.pause(g, int64(g.Program.Len()-rules)*rowsPerRule)
	}
}

// takeTurn is the pause of a session that searches around a guess.
func (t *aroundGuess) takeTurn(g *ground.Grounder, work int64) {
	if t.others += work; t.retired || t.others < t.tuning.Lead {
		return
	}
	t.tuning.Paused.Taken()
	t.takeShare(min(work, t.others-t.tuning.Lead), t.shareOfGrounding(g))
	if bytes, limited := t.machine.Guard.Memory(); limited && !t.crowded && int64(g.Program.Len()) > bytes/bytesPerRule {
		// Grounding may not survive much more. So it waits until there is no hope of a better answer.
		const patience, least = 8, 64 * longestSlice
		for t.crowded = true; !t.retired && t.stalled < patience*t.useful+least; {
			t.guarded(func() { t.run(longestSlice) })
		}
	}
}

// takeShare runs the search for its share of some other work.
func (t *aroundGuess) takeShare(work int64, share float64) {
	for t.credit += int64(float64(work) * share); !t.retired && t.credit >= t.tuning.ShortestTurn; {
		t.guarded(func() { t.credit -= t.run(min(t.credit, longestSlice)) })
	}
}

// The search does so much work for each unit of other work.
const leastShare, mostShare = 0.25, 8

// shareOfGrounding grows with the program, since the engine is the less likely to achieve anything the larger that turns out.
// It is smaller if one answer is all that is wanted, which the engine often finds at once.
func (t *aroundGuess) shareOfGrounding(g *ground.Grounder) float64 {
	const large = 10 // times the lead
	size := float64(t.others+int64(g.Program.Len())*rowsPerRule) / float64(large*t.tuning.Lead+1)
	share := min(max(size*size, leastShare), mostShare)
	if !t.optimises {
		share /= 4
	}
	return max(share*t.promise(), min(share, leastShare)/2)
}

// promise is 1 after a success, and falls when the search has stalled for longer than it took over its successes.
func (t *aroundGuess) promise() float64 {
	const patience = 8 * longestSlice
	stall := float64(t.stalled) / float64(t.useful+patience)
	return 1 / (1 + stall*stall)
}

// run searches for about so much work, passes on a better answer if that is due, and returns the work that it took.
func (t *aroundGuess) run(work int64) int64 {
	const checkingShare = 8
	start, answers, repairs := t.machine.Work, t.session.Outcome.Answers, false
	if t.setUp(t.allowed(work)) {
		advances := t.search.Advances
		t.search.Run(max(work, checkingShare*t.checking))
		repairs = t.search.Advances > advances && t.session.Outcome.Answers == 0
		if !t.proposes() {
			t.publish()
		}
		work = t.machine.Work - start
	}
	if t.stalled += work; repairs || t.session.Outcome.Answers > answers {
		t.succeeded()
	}
	return work
}

// allowed returns the allowance for setting up, in a turn of so much work.
func (t *aroundGuess) allowed(work int64) int64 { return (t.useful + t.stalled + work) / rowsPerSetup }

func (t *aroundGuess) succeeded() { t.useful, t.stalled = t.useful+t.stalled, 0 }

// afterGrounding brings what has been found into line with the ground program. It reports whether anything is left to search for.
func (t *aroundGuess) afterGrounding(layers *split.Split) bool {
	g := layers.Grounder
	t.priorities = nil
	for _, level := range t.session.objective(layers) {
		t.priorities = append(t.priorities, level.Priority)
	}
	if t.best == nil {
		return true
	}
	t.session.Outcome.Costs = nil
	t.answers.noteCosts(costsAt(t.best, t.priorities))
	if last := t.answers.last; last != nil {
		last.Costs = t.session.Outcome.Costs
	}
	onlyCandidate := g.Program.Atoms == 0 && layers.Numbers == nil
	if onlyCandidate && (t.session.options.OptMode != search.OptN || t.priorities == nil) {
		if t.session.Outcome.Exhausted = true; t.priorities != nil {
			t.session.Outcome.OptimumProven, t.session.Outcome.OptimalAnswers = true, 1
		}
		return false
	}
	return t.priorities != nil
}
