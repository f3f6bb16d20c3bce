package native

import (
	"math"

	"github.com/aspjit/aspjit/internal/base/tuning"
)

const never = math.MaxInt64

const (
	// The moving averages of glue reach back about so many conflicts.
	fastWindow, slowWindow = 32, 8192
	// The mode that suits the search lasts this many times as long as one that does not.
	longMode = 3
)

// restarts alternates between two modes (Oh, SAT 2015). The focused mode restarts as soon as recent clauses
// are worse than usual, which suits refutations. The stable mode follows the Luby sequence and aims at
// the longest consistent trail, which suits finding solutions.
type restarts struct {
	stable    bool
	conflicts int64 // those that were analysed
	run       int64 // conflicts since the last restart

	fast, slow float64 // moving averages of glue
	depth      float64 // the slow moving average of the decisions that lead to a conflict
	sampled    int64   // the conflicts in the averages: those since the assumptions changed
	u, v       int64   // Knuth's reluctant doubling: v runs through the Luby sequence

	modeLength, modeEnd int64
	mostlyStable        bool
}

func newRestarts(t *tuning.Engine) restarts {
	return restarts{u: 1, v: 1, modeLength: int64(t.FirstMode), modeEnd: int64(t.FirstMode)}
}

func (r *restarts) noteConflict(glue, depth int) {
	r.conflicts++
	r.run++
	r.sampled++
	r.fast += (float64(glue) - r.fast) / float64(min(r.sampled, fastWindow))
	r.slow += (float64(glue) - r.slow) / float64(min(r.sampled, slowWindow))
	r.depth += (float64(depth) - r.depth) / float64(min(r.sampled, slowWindow))
}

func (r *restarts) due(t *tuning.Engine) bool {
	switch {
	case r.conflicts >= r.modeEnd:
		return true
	case r.stable:
		return r.run >= r.v*int64(t.LubyUnit)
	}
	return r.run >= int64(t.MinRun) && r.fast > r.slow
}

// shallow reports whether conflicts come after few decisions. Such a search is
// likely to end by exhausting its tree, and a deep one by finding a solution.
func (e *Engine) shallow() bool { return e.restarts.depth < float64(e.tuning.ShallowDepth) }

func (e *Engine) switchMode() {
	r := &e.restarts
	if r.stable = !r.stable; !r.stable {
		r.modeLength += r.modeLength / 2
	}
	length := longMode * r.modeLength
	if r.stable && e.shallow() && !r.mostlyStable || !r.stable && r.mostlyStable {
		length = r.modeLength
	}
	r.modeEnd, e.phases.longest = r.conflicts+length, 0
}

// restart needs an open variable.
func (e *Engine) restart() {
	r, to := &e.restarts, e.floor()
	e.tuning.Restarted.Taken()
	e.stats.Restarts++
	r.run = 0
	switch {
	case r.conflicts >= r.modeEnd:
		e.tuning.Switched.Taken()
		e.switchMode()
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
