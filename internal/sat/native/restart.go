package native

import "math"

const never = math.MaxInt64

// All of these are numbers of conflicts.
const (
	fastWindow   = 32
	slowWindow   = 8192
	minRun       = 8
	lubyUnit     = 512
	firstMode    = 2000
	focusedShare = 3 // after the first round, the focused mode lasts this many times as long as the stable
	firstDive    = 32
	lastDive     = 64
	firstRoam    = 100
	roamLength   = 400
	roamSpacing  = 10 // each roam comes after this many times as many conflicts as the last
)

// restarts alternates between two modes. The focused mode restarts as soon as recent clauses are
// worse than usual, which suits refutations. The stable mode follows the Luby sequence and aims at
// the longest consistent trail, which suits finding solutions.
//
// A problem that picking options at random solves at all is usually solved within a few
// conflicts. So before the search settles down, it starts afresh twice. Other problems
// are solved by most random assignments and by none that is nearly all false, as when a graph is
// cut in two. So now and then the search roams from random phases, and returns if that leads nowhere.
type restarts struct {
	stable     bool
	conflicts  int64   // those that were analysed
	run        int64   // conflicts since the last restart
	fast, slow float64 // moving averages of glue
	u, v       int64   // Knuth's reluctant doubling: v runs through the Luby sequence

	modeLength, modeEnd int64
	nextDive, nextRoam  int64
}

func newRestarts() restarts {
	return restarts{u: 1, v: 1, modeLength: firstMode, modeEnd: firstMode, nextDive: never, nextRoam: firstRoam}
}

func (r *restarts) noteConflict(glue int) {
	r.conflicts++
	r.run++
	r.fast += (float64(glue) - r.fast) / float64(min(r.conflicts, fastWindow))
	r.slow += (float64(glue) - r.slow) / float64(min(r.conflicts, slowWindow))
}

func (r *restarts) due() bool {
	switch {
	case r.conflicts >= min(r.modeEnd, r.nextDive, r.nextRoam):
		return true
	case r.stable:
		return r.run >= r.v*lubyUnit
	}
	return r.run >= minRun && r.fast > r.slow
}

func (r *restarts) switchMode() {
	if r.stable = !r.stable; r.stable {
		r.modeEnd = r.conflicts + r.modeLength
	} else {
		r.modeLength += r.modeLength / 2
		r.modeEnd = r.conflicts + focusedShare*r.modeLength
	}
}

// restart needs an open variable.
func (e *Engine) restart() {
	r, to := &e.restarts, e.floor()
	e.stats.Restarts++
	r.run = 0
	switch {
	case r.conflicts >= r.nextDive:
		if r.nextDive *= 2; r.nextDive > lastDive {
			r.nextDive = never
		}
		e.dive()
	case r.conflicts >= r.nextRoam && e.phases.home == nil:
		r.nextRoam = r.conflicts + roamLength
		e.roam()
	case r.conflicts >= r.nextRoam:
		r.nextRoam = r.conflicts * roamSpacing
		e.returnHome()
	case r.conflicts >= r.modeEnd:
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
