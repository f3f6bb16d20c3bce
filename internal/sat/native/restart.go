package native

import (
	"math"

	"github.com/aspjit/aspjit/internal/base/tuning"
)

const never = math.MaxInt64

const (
	// The moving averages of glue reach back about so many conflicts.
	fastWindow, slowWindow = 32, 8192
	// Random phases are tried again after this many times as many conflicts.
	rephaseSpacing = 10
)

// restarts alternates between two modes. The focused mode restarts as soon as recent clauses are
// worse than usual, which suits refutations. The stable mode follows the Luby sequence and aims at
// the longest consistent trail, which suits finding solutions.
//
// A problem that picking options at random solves at all is usually solved within a few
// conflicts. So before the search settles down, it starts afresh twice. Other problems
// are solved by most random assignments and by none that is nearly all false, as when a graph is
// cut in two. So now and then the search tries random phases, and returns if that leads nowhere.
type restarts struct {
	stable      bool
	conflicts   int64   // those that were analysed
	run         int64   // conflicts since the last restart
	fast, slow  float64 // moving averages of glue
	sampled     int64   // the conflicts in the averages: those since the assumptions changed
	sinceChange int64   // conflicts since the last solution or change of assumptions
	depth       float64 // the slow moving average of the levels of conflicts
	u, v        int64   // Knuth's reluctant doubling: v runs through the Luby sequence

	modeLength, modeEnd       int64
	stableShare, focusedShare int64 // after the first round, each mode lasts so many times modeLength
	nextShuffle, nextRephase  int64
}

func newRestarts(t *tuning.Engine) restarts {
	return restarts{u: 1, v: 1, stableShare: 1, focusedShare: 3,
		modeLength: int64(t.FirstMode), modeEnd: int64(t.FirstMode), nextShuffle: never, nextRephase: int64(t.FirstRephase)}
}

func (r *restarts) noteConflict(glue, depth int) {
	r.conflicts++
	r.run++
	r.sinceChange++
	r.sampled++
	r.fast += (float64(glue) - r.fast) / float64(min(r.sampled, fastWindow))
	r.depth += (float64(depth) - r.depth) / float64(min(r.sampled, slowWindow))
	r.slow += (float64(glue) - r.slow) / float64(min(r.sampled, slowWindow))
}

// noteSolution ends the attempts at a first solution.
func (r *restarts) noteSolution() { r.nextShuffle, r.nextRephase, r.sinceChange = never, never, 0 }

func (r *restarts) due(t *tuning.Engine) bool {
	switch {
	case r.conflicts >= min(r.modeEnd, r.nextShuffle, r.nextRephase):
		return true
	case r.stable:
		return r.run >= r.v*int64(t.LubyUnit)
	}
	return r.run >= int64(t.MinRun) && r.fast > r.slow
}

func (r *restarts) switchMode() {
	if r.stable = !r.stable; r.stable {
		r.modeEnd = r.conflicts + r.stableShare*r.modeLength
	} else {
		r.modeLength += r.modeLength / 2
		r.modeEnd = r.conflicts + r.focusedShare*r.modeLength
	}
}

// restart needs an open variable.
func (e *Engine) restart() {
	r, t, to := &e.restarts, e.tuning, e.floor()
	t.Restarted.Taken()
	e.stats.Restarts++
	r.run = 0
	switch {
	case r.conflicts >= r.nextShuffle:
		if r.nextShuffle *= 2; r.nextShuffle > 2*int64(t.FirstShuffle) {
			r.nextShuffle = never
		}
		t.Shuffled.Taken()
		e.shuffleOptions()
	case r.conflicts >= r.nextRephase && e.phases.former == nil:
		r.nextRephase = r.conflicts + int64(t.RephaseLength)
		t.Rephased.Taken()
		e.rephase()
	case r.conflicts >= r.nextRephase:
		r.nextRephase = r.conflicts * rephaseSpacing
		e.restorePhases()
	case r.conflicts >= r.modeEnd:
		t.Switched.Taken()
		r.switchMode()
		e.phases.longest = 0
	case !r.stable:
		// The decisions that are more active than every open variable would only be made again.
		activity := e.order.activity
		for best := activity[e.order.next(e.value)]; to < e.level() && activity[e.decision(to+1).Var()] > best; {
			to++
		}
	case r.u&-r.u == r.v:
		r.u, r.v = r.u+1, 1
	default:
		r.v *= 2
	}
	e.backtrack(to)
}
