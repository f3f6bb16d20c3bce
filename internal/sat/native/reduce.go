package native

import (
	"cmp"
	"slices"

	"github.com/aspjit/aspjit/internal/base/tuning"
	"github.com/aspjit/aspjit/internal/sat"
)

// A learned clause is safe from deletion while it is used every so many reductions, depending on its glue.
const corePatience, goodPatience = 30, 2

const (
	minReduce  = 50  // conflicts between two reductions, however fast solutions come
	idleOffset = 100 // among clauses used within about this many conflicts, glue decides
)

// reduction schedules the removal of clauses that are no longer worth their cost.
type reduction struct {
	interval, nextReduce int64 // in conflicts
	simplified           int   // the length of the trail at the last simplification
	nextSimplify         int64 // in ticks
	candidates           []clauseRef
	stale                []sat.Lit // literals whose watches refer to clauses that are about to move
}

func newReduction(t *tuning.Engine) reduction {
	return reduction{interval: int64(t.FirstReduce), nextReduce: int64(t.FirstReduce)}
}

// hurry brings reductions closer together. While solutions come
// thick and fast, learned clauses cost more time than they save.
func (u *reduction) hurry(conflicts int64) {
	u.interval = max(min(minReduce, u.interval), u.interval-u.interval/8)
	u.nextReduce = min(u.nextReduce, conflicts+u.interval)
}

// reduce deletes the less useful half of the learned clauses that have no claim to stay.
func (e *Engine) reduce() {
	u, arena, now := &e.reduction, e.arena, e.stats.Conflicts
	e.vivification.due = true
	u.interval += int64(e.tuning.ReduceGrowth)
	u.nextReduce = e.restarts.conflicts + u.interval
	u.candidates = u.candidates[:0]
	for _, c := range e.clauses {
		switch glue, idle := arena.glue(c), arena.idle(c, now); {
		case glue == permanent:
		case glue <= e.tuning.CoreGlue && idle <= corePatience*u.interval:
		case glue <= e.tuning.GoodGlue && idle <= goodPatience*u.interval:
		case !e.isReason(c):
			u.candidates = append(u.candidates, c)
		}
	}
	badness := func(c clauseRef) int64 { return (arena.idle(c, now) + idleOffset) * int64(arena.glue(c)) }
	slices.SortFunc(u.candidates, func(a, b clauseRef) int { return cmp.Compare(badness(b), badness(a)) })
	for _, c := range u.candidates[:len(u.candidates)/2] {
		e.tuning.Reduced.Taken()
		arena.setGlue(c, deleted)
	}
	e.compact()
}

func (e *Engine) isReason(c clauseRef) bool {
	l := e.arena[c+headerSize]
	return e.value.True(l) && e.vars[l.Var()].reason == reason{int32(c), byClause}
}

func (e *Engine) simplifyDue() bool {
	return e.level() == 0 && len(e.trail) > e.reduction.simplified && e.ticks >= e.reduction.nextSimplify && e.stats.Conflicts > 0
}

// simplify removes what the assignment at level 0 satisfies or falsifies.
func (e *Engine) simplify() {
	e.tuning.Simplified.Taken()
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
	e.reduction.simplified, e.reduction.nextSimplify = len(e.trail), e.ticks+int64(e.tuning.SimplifyTicks*size)
}

// compact closes the gaps that deleted clauses leave. It costs nothing for those before the first gap.
func (e *Engine) compact() {
	arena := e.arena
	first := slices.IndexFunc(e.clauses, func(c clauseRef) bool { return arena.glue(c) == deleted })
	if first < 0 {
		return
	}
	start, moving := e.clauses[first], e.clauses[first:]
	stale, end := e.reduction.stale[:0], start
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
	e.arena, e.reduction.stale = arena[:end], stale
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
