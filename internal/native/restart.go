package native

const (
	fastWindow    = 32
	slowWindow    = 8192
	restartMargin = 1.1
	minRun        = 20
	lubyUnit      = 512
	firstMode     = 2000
)

// restarts alternates between two modes. The focused mode restarts as soon as recent clauses are
// worse than usual, which suits refutations. The stable mode follows the Luby sequence and aims at
// the longest consistent trail, which suits finding solutions.
type restarts struct {
	stable     bool
	conflicts  int64
	run        int64 // conflicts since the last restart
	fast, slow float64
	u, v       int64 // Knuth's reluctant doubling: v runs through the Luby sequence
	modeLength int64
	modeEnd    int64
}

func newRestarts() restarts { return restarts{u: 1, v: 1, modeLength: firstMode, modeEnd: firstMode} }

func (r *restarts) noteConflict(glue int) {
	r.conflicts++
	r.run++
	r.fast += (float64(glue) - r.fast) / float64(min(r.conflicts, fastWindow))
	r.slow += (float64(glue) - r.slow) / float64(min(r.conflicts, slowWindow))
}

func (r *restarts) due() bool {
	if r.conflicts >= r.modeEnd {
		return true
	}
	if r.stable {
		return r.run >= r.v*lubyUnit
	}
	return r.run >= minRun && r.fast > restartMargin*r.slow
}

func (e *Engine) restart() {
	r := &e.restarts
	e.stats.Restarts++
	r.run = 0
	switch {
	case r.conflicts >= r.modeEnd:
		if r.stable {
			r.modeLength += r.modeLength / 2
		}
		r.stable, r.modeEnd = !r.stable, r.conflicts+r.modeLength
		e.phases.longest = 0
	case !r.stable:
	case r.u&-r.u == r.v:
		r.u, r.v = r.u+1, 1
	default:
		r.v *= 2
	}
	e.backtrack(e.floor())
}
