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
	t.takeShare(min(work, t.others-t.tuning.Lead), t.share())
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

// share returns how much the search may do for each unit of grounding. The larger the program turns out, the less the engine is likely
// to achieve, and the more the search gets. It gets most while it finds better answers, and little when it has long stalled.
func (t *aroundGuess) share() float64 {
	const least, most, patience = 0.25, 8, 8 * longestSlice
	size := max(float64(t.others)/float64(max(t.tuning.Lead, 1)), 1)
	if t.optimises && t.useful == 0 { // the engine would not be done with its first answer
		return min(size, most) / (1 + float64(t.stalled)/(2*patience))
	} else if !t.optimises {
		return min(size/32, most) / (1 + float64(t.stalled)/patience)
	}
	stall := float64(t.stalled) / float64(t.useful+patience/2)
	return max(most/(1+stall*stall), least)
}

// run searches for about so much work, passes on a better answer if that is due, and returns the work that it took.
func (t *aroundGuess) run(work int64) int64 {
	const checkingShare = 8
	start, answers, repairs := t.machine.Work, t.session.Outcome.Answers, false
	if t.setUp(t.allowed(work)) {
		advances := t.search.Advances
		t.search.Run(max(work, checkingShare*t.checking))
		repairs = t.search.Advances > advances && !t.search.Answered() && t.optimises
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
	if g.Program.Atoms == 0 && layers.Numbers == nil && (t.session.options.OptMode != search.OptN || t.priorities == nil) { // it was the only candidate
		if t.session.Outcome.Exhausted = true; t.priorities != nil {
			t.session.Outcome.OptimumProven, t.session.Outcome.OptimalAnswers = true, 1
		}
		return false
	}
	return t.priorities != nil
}
