package native

import (
	"context"
	"slices"

	"github.com/aspjit/aspjit/internal/sat"
)

// A queue holds the constraints that are not attached yet.
type queue struct {
	clauses  []sat.Lit // each clause is its length, or ^length and its glue, and then its literals
	next     int       // offset of the first clause that is still waiting
	atLeast  []sat.AtLeast
	sums     []sat.AtLeast // of a later constraint and earlier ones
	scratch  []sat.Lit
	groups   [][]sat.Lit // the at-most-one constraints of the first load
	searched bool        // the first load is over
}

// clauseAt returns the clause at an offset, and the offset of the next.
func (q *queue) clauseAt(offset int) (clause []sat.Lit, glue, next int) {
	head := q.clauses[offset]
	start := offset + 1
	if head < 0 {
		head, glue, start = ^head, int(q.clauses[start]), start+1
	}
	return q.clauses[start : start+int(head)], glue, start + int(head)
}

// AddClause implements sat.Engine.
func (e *Engine) AddClause(lits []sat.Lit) {
	e.stats.Constraints++
	e.enqueue(lits, permanent)
}

func (e *Engine) enqueue(lits []sat.Lit, glue int) {
	e.queue.clauses = appendQueued(e.queue.clauses, lits, glue)
}

// appendQueued appends a clause in the format of the queue, unless it cannot be false.
func appendQueued(queued, lits []sat.Lit, glue int) []sat.Lit {
	start := len(queued)
	if cap(queued)-start <= len(lits) {
		queued = slices.Grow(queued, start+len(lits)+1) // append's small steps would copy too often
	}
	if queued = append(queued, 0); glue != permanent {
		queued = append(queued, sat.Lit(glue))
	}
	first := len(queued)
	queued = append(queued, lits...)
	clause, needed := sat.Simplify(queued[first:])
	if !needed {
		return queued[:start]
	}
	if queued[start] = sat.Lit(len(clause)); glue != permanent {
		queued[start] = ^queued[start]
	}
	return queued[:first+len(clause)]
}

// AddAtLeast implements sat.Engine.
func (e *Engine) AddAtLeast(condition sat.Lit, lits []sat.Lit, weights []int64, bound int64) {
	e.stats.Constraints++
	e.queue.atLeast = append(e.queue.atLeast, sat.NewAtLeast(condition, lits, weights, bound))
}

// Load attaches at level 0 the first clauses and all weight constraints.
// Later clauses are left to the search, which can take them in at any level. A search starts with it.
func (e *Engine) Load(ctx context.Context) error {
	e.grow()
	q := &e.queue
	if q.searched && len(q.atLeast)+len(q.sums) == 0 {
		return nil
	}
	e.backtrack(0)
	if !q.searched && q.next == 0 {
		if err := e.reserve(ctx); err != nil {
			return err
		}
	}
	for !e.refuted && (len(q.clauses) > 0 || len(q.atLeast)+len(q.sums) > 0) {
		if ctx.Err() != nil {
			return context.Cause(ctx)
		}
		if len(e.arena) > maxArena {
			return errTooLarge
		}
		if len(q.clauses) > 0 {
			e.refuted = !e.drain()
		} else if e.refuted = !e.propagate(); !e.refuted {
			e.attachNext()
		}
	}
	if !q.searched {
		e.firstBound = len(e.counters)
	}
	groups := q.groups
	*q = queue{searched: true}
	if groups == nil || e.refuted {
		return nil
	}
	if e.refuted = !e.propagate(); !e.refuted {
		exclusive := make([]bool, len(e.value))
		for _, group := range groups {
			for _, l := range group {
				exclusive[l] = true
			}
		}
		e.preferOptions(exclusive)
		e.completeMatchings(groups, exclusive)
	}
	return nil
}

// attachNext attaches one weight constraint. The level must be 0, with everything propagated.
func (e *Engine) attachNext() {
	q := &e.queue
	if len(q.sums) == 0 {
		e.attachAtLeast(q.atLeast[0])
		q.atLeast[0], q.atLeast = sat.AtLeast{}, q.atLeast[1:]
		return
	}
	sum := q.sums[0]
	q.sums = q.sums[1:]
	if slack, needed := sum.Simplify(e.value); needed {
		e.attachSimplified(sum, slack)
	}
}

// reserve assigns the queued units, and sizes the arena and the watch lists for the rest of the queue.
func (e *Engine) reserve(ctx context.Context) error {
	q := &e.queue
	sizes := make([]int32, len(e.watches))
	total, words := 0, 0
	for n, offset := 0, 0; offset < len(q.clauses); n++ {
		if n%e.tuning.LoadWords == 0 && ctx.Err() != nil {
			return context.Cause(ctx)
		}
		var clause []sat.Lit
		clause, _, offset = q.clauseAt(offset)
		if len(clause) == 1 && e.value[clause[0]] == 0 {
			e.assign(clause[0], decided)
		}
		if slices.ContainsFunc(clause, e.value.True) {
			continue
		}
		if len(clause) > 3 {
			words += headerSize + len(clause)
			clause = clause[:2]
		}
		for _, l := range clause {
			sizes[l]++
		}
		total += len(clause)
	}
	for _, c := range q.atLeast {
		if !e.value.False(c.Condition) {
			for _, t := range c.Terms {
				sizes[t.Lit]++
			}
			total += len(c.Terms)
		}
	}
	e.arena = slices.Grow(e.arena, words+words/8)
	slab := make([]watch, total)
	for l, size := range sizes {
		if len(e.watches[l].all) == 0 {
			e.watches[l].all, slab = slab[:0:size], slab[size:]
		}
	}
	return nil
}

// drain attaches about LoadWords of queued clauses. It stops with false at a conflict.
func (e *Engine) drain() bool {
	e.grow()
	q, ok := &e.queue, true
	for end := min(q.next+e.tuning.LoadWords, len(q.clauses)); ok && q.next < end; {
		clause, glue, next := q.clauseAt(q.next)
		q.next, ok = next, e.integrate(clause, glue)
	}
	if q.next == len(q.clauses) {
		q.clauses, q.next = q.clauses[:0], 0
	}
	return ok
}

// integrate attaches a clause under any assignment. If it is unit, or false with one literal on
// its highest level, the search jumps back and propagates it. Any other false clause is a conflict.
func (e *Engine) integrate(clause []sat.Lit, glue int) bool {
	open := clause[:0]
	for _, l := range clause {
		if e.value[l] == 0 || e.levelOf(l) > 0 {
			open = append(open, l)
		} else if e.value.True(l) {
			return true
		}
	}
	switch len(open) {
	case 0:
		return e.fail()
	case 1:
		e.backtrack(0)
		e.assign(open[0], decided)
		return true
	}
	e.bestWatchFirst(open)
	e.bestWatchFirst(open[1:])
	why := e.attach(open, min(glue, len(open)))
	first, second := open[0], open[1]
	if e.value.True(first) || !e.value.False(second) {
		return true
	}
	to := max(e.levelOf(second), e.floor())
	if e.value.False(first) {
		if e.levelOf(first) <= to {
			return e.fail(open...)
		}
		for _, l := range open {
			e.order.bump(l.Var())
		}
	}
	e.backtrack(to)
	e.assign(first, why)
	return true
}

// bestWatchFirst moves to the front a literal that is not false, or else one of the highest level.
func (e *Engine) bestWatchFirst(lits []sat.Lit) {
	best := 0
	for i, l := range lits {
		if !e.value.False(l) {
			best = i
			break
		}
		if e.levelOf(l) > e.levelOf(lits[best]) {
			best = i
		}
	}
	lits[0], lits[best] = lits[best], lits[0]
}
