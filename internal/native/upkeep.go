package native

import (
	"cmp"
	"slices"

	"github.com/aspjit/aspjit/internal/sat"
)

const (
	coreGlue     = 2 // learned clauses up to this glue are kept for good
	goodGlue     = 6 // and up to this one, for as long as they are used
	firstReduce  = 2000
	reduceGrowth = 100
	sweepPayback = 20 // ticks of search that pay for sweeping one literal or one word of the arena
)

// upkeep schedules the removal of clauses that are no longer worth their cost.
type upkeep struct {
	interval, nextReduce int64 // in conflicts
	swept                int   // the length of the trail at the last sweep
	nextSweep            int64 // in ticks
	candidates           []clauseRef
	stale                []sat.Lit // literals whose watches refer to clauses that are about to move
}

func newUpkeep() upkeep { return upkeep{interval: firstReduce, nextReduce: firstReduce} }

// maintain does what is due before a decision. It reports whether it changed the trail.
func (e *Engine) maintain() bool {
	u := &e.upkeep
	if e.restarts.due() {
		e.restart()
		return true
	}
	if e.level() == 0 && len(e.trail) > u.swept && e.ticks >= u.nextSweep && e.stats.Conflicts > 0 {
		e.sweep()
	}
	if e.restarts.conflicts >= u.nextReduce {
		u.interval += reduceGrowth
		u.nextReduce = e.restarts.conflicts + u.interval
		e.reduce()
	}
	return false
}

// reduce deletes the less useful half of the learned clauses that have no claim to stay.
func (e *Engine) reduce() {
	u, arena, now := &e.upkeep, e.arena, e.stats.Conflicts
	u.candidates = u.candidates[:0]
	for _, c := range e.clauses {
		glue := arena.glue(c)
		if glue > coreGlue && (glue > goodGlue || int64(arena.idle(c, now)) > 2*u.interval) && !e.isReason(c) {
			u.candidates = append(u.candidates, c)
		}
	}
	slices.SortFunc(u.candidates, func(a, b clauseRef) int {
		return cmp.Compare(arena.idle(b, now), arena.idle(a, now))
	})
	for _, c := range u.candidates[:len(u.candidates)/2] {
		arena.setGlue(c, deleted)
	}
	e.compact()
}

func (e *Engine) isReason(c clauseRef) bool {
	l := e.arena[c+headerSize]
	return e.value.True(l) && e.vars[l.Var()].reason == reason{int32(c), byClause}
}

// sweep removes what the assignment at level 0 satisfies or falsifies.
func (e *Engine) sweep() {
	value := e.value
	for _, c := range e.clauses {
		lits := e.arena.lits(c)
		if slices.ContainsFunc(lits, value.True) {
			e.arena.setGlue(c, deleted)
		} else if rest := slices.DeleteFunc(lits[2:], value.False); len(rest)+2 < len(lits) {
			e.arena[c+sizeWord], e.arena[c+resumeWord] = sat.Lit(len(rest)+2), 2
		}
	}
	e.compact()
	needed := func(w watch) bool {
		if w.ref >= 0 {
			return !value.True(w.lit) && !value.True(sat.Lit(w.ref))
		}
		return w.ref == watchAllButOne || !value.True(e.counters[watchCounter-w.ref].guard)
	}
	size := len(e.arena) + len(e.watches)
	for l := range e.watches {
		e.watches[l].filterSteady(needed)
		size += len(e.watches[l].all)
	}
	e.upkeep.swept, e.upkeep.nextSweep = len(e.trail), e.ticks+sweepPayback*int64(size)
}

// compact closes the gaps that deleted clauses leave. It costs nothing for those before the first gap.
func (e *Engine) compact() {
	arena := e.arena
	first := slices.IndexFunc(e.clauses, func(c clauseRef) bool { return arena.glue(c) == deleted })
	if first < 0 {
		return
	}
	start, moving := e.clauses[first], e.clauses[first:]
	stale, end := e.upkeep.stale[:0], start
	for _, c := range moving {
		for _, l := range arena.lits(c)[:2] {
			if bit := mark(1) << (l & 1); e.analysis.marks[l.Var()]&bit == 0 {
				e.analysis.marks[l.Var()] |= bit
				stale = append(stale, l)
			}
		}
		if arena.glue(c) != deleted {
			if e.isReason(c) {
				e.vars[arena[c+headerSize].Var()].reason.data = int32(end)
			}
			arena[c+resumeWord] = sat.Lit(end) // the forwarding address
			end += headerSize + clauseRef(arena[c+sizeWord])
		}
	}
	for _, l := range stale {
		e.analysis.marks[l.Var()] = unmarked
		e.watches[l].forward(arena, start)
	}
	e.clauses = e.clauses[:first]
	for _, c := range moving {
		if arena.glue(c) != deleted {
			to := clauseRef(arena[c+resumeWord])
			arena[c+resumeWord] = 2
			copy(arena[to:], arena[c:c+headerSize+clauseRef(arena[c+sizeWord])])
			e.clauses = append(e.clauses, to)
		}
	}
	e.arena, e.upkeep.stale = arena[:end], stale
}

// forward drops or redirects the watches of the clauses from start on.
func (w *watchList) forward(arena arena, start clauseRef) {
	kept := w.all[:w.steady]
	for _, old := range w.all[w.steady:] {
		if c := clauseRef(old.ref); c < start {
			kept = append(kept, old)
		} else if arena.glue(c) != deleted {
			kept = append(kept, watch{old.lit, int32(arena[c+resumeWord])})
		}
	}
	w.all = kept
}
