package native

import (
	"slices"

	"github.com/aspjit/aspjit/internal/sat"
)

// maxCompared is how many earlier counters a new one is compared with, to see if it supersedes them.
const maxCompared = 8

// A counter lets its false terms weigh at most limit. The negated condition
// of a constraint is one of its terms, heavy enough to meet the bound alone.
type counter struct {
	slack  int64      // limit, less the weight of the terms in falses
	guard  sat.Lit    // the negated condition: while it is true, nothing is counted
	forced int32      // the terms before this one are heavier than the slack, and assigned
	terms  []sat.Term // by falling weight; nil once the counter is retired
	falses []sat.Term // the terms that have been counted, in order
	limit  int64

	patience int32 // conflicts until it is decomposed; 0 for never
}

// A count records that a counter counted a term, and what forced was before.
type count struct{ counter, forced int32 }

// attachAtLeast stores c in the cheapest form that says the same. The level must be 0.
func (e *Engine) attachAtLeast(c sat.AtLeast) {
	slack, needed := c.Simplify(e.value)
	if !needed {
		return
	}
	if e.queue.searched && slack >= 0 {
		if sum, found := e.combine(c, slack); found {
			e.tuning.Combined.Taken()
			e.queue.sums = append(e.queue.sums, sum)
		}
	}
	e.attachSimplified(c, slack)
}

func (e *Engine) attachSimplified(c sat.AtLeast, slack int64) {
	if clause, ok := c.AsClause(e.queue.scratch[:0], slack); ok {
		e.queue.scratch = clause
		e.enqueue(clause, permanent)
	} else if c.Condition == sat.True && c.AllButOne(slack) {
		e.attachAllButOne(c.Terms)
	} else {
		e.attachCounter(c, slack)
	}
}

func (e *Engine) attachAllButOne(terms []sat.Term) {
	if q := &e.queue; !q.searched {
		group := make([]sat.Lit, len(terms))
		for i, t := range terms {
			group[i] = t.Lit.Not()
		}
		q.groups = append(q.groups, group)
	}
	if len(terms) <= e.tuning.Pairwise {
		for i, a := range terms {
			for _, b := range terms[:i] {
				e.attach([]sat.Lit{a.Lit, b.Lit}, permanent)
			}
		}
		return
	}
	e.tuning.AtMostOne.Taken()
	lits := make([]sat.Lit, len(terms))
	for i, t := range terms {
		lits[i] = t.Lit
		e.watches[t.Lit].addSteady(watch{sat.Lit(len(e.allButOne)), watchAllButOne})
	}
	e.allButOne = append(e.allButOne, lits)
}

func (e *Engine) attachCounter(from sat.AtLeast, slack int64) {
	c := counter{guard: from.Condition.Not(), terms: from.Terms}
	if c.guard != sat.False {
		at := 0
		for at < len(c.terms) && c.terms[at].Weight > from.Bound {
			at++
		}
		c.terms = slices.Insert(c.terms, at, sat.Term{Lit: c.guard, Weight: from.Bound})
		slack += from.Bound
	}
	c.slack, c.limit = slack, slack
	if e.queue.searched {
		e.retireWeaker(&c)
	} else {
		e.startPatience(&c) // later ones are the bounds of an optimisation, which do not last
	}
	index := int32(len(e.counters))
	for i, t := range c.terms {
		e.watches[t.Lit].addSteady(watch{sat.Lit(i), watchCounter - index})
	}
	e.counters = append(e.counters, c)
	e.force(index)
}

// retireWeaker drops the latest counters over c's lightest literal if they are
// switched off or follow from c, as the earlier bounds of an optimisation do.
func (e *Engine) retireWeaker(c *counter) {
	list := &e.watches[c.terms[len(c.terms)-1].Lit]
	earlier := make([]int32, 0, maxCompared)
	for i := list.steady - 1; i >= 0 && len(earlier) < maxCompared; i-- {
		if ref := list.all[i].ref; ref <= watchCounter {
			earlier = append(earlier, ref)
		}
	}
	for _, ref := range earlier {
		old := &e.counters[watchCounter-ref]
		if e.value.True(old.guard) || e.supersedes(c, old) {
			e.tuning.Superseded.Taken()
			e.retire(watchCounter - ref)
		}
	}
}

// retire drops a counter. The level must be 0.
func (e *Engine) retire(index int32) {
	for _, t := range e.counters[index].terms {
		e.watches[t.Lit].filterSteady(func(w watch) bool { return w.ref != watchCounter-index })
	}
	e.counters[index] = counter{guard: sat.True}
}

// supersedes reports whether c has no more slack than old, and has all of old's open terms,
// in order and at least as heavy. The level must be 0, with everything propagated.
func (e *Engine) supersedes(c, old *counter) bool {
	if c.slack > old.slack || old.guard != c.guard && !e.value.False(old.guard) {
		return false
	}
	rest := c.terms
	for _, t := range old.terms {
		if e.value[t.Lit] != 0 || t.Lit == old.guard {
			continue
		}
		at := slices.IndexFunc(rest, func(u sat.Term) bool { return u.Lit == t.Lit })
		if at < 0 || rest[at].Weight < t.Weight {
			return false
		}
		rest = rest[at+1:]
	}
	return c.guardWeight() >= old.guardWeight() || old.guard != c.guard
}

func (c *counter) guardWeight() int64 {
	for _, t := range c.terms {
		if t.Lit == c.guard {
			return t.Weight
		}
	}
	return 0
}

// visitWeights tells the weight constraint of w that falsified is false. It returns false on a conflict.
func (e *Engine) visitWeights(falsified sat.Lit, w watch) bool {
	if w.ref == watchAllButOne {
		return e.forceOthers(falsified, e.allButOne[w.lit])
	}
	index := watchCounter - w.ref
	c := &e.counters[index]
	if e.value.True(c.guard) {
		return true
	}
	e.counted = append(e.counted, count{index, c.forced})
	term := c.terms[w.lit]
	c.falses = append(c.falses, term)
	c.slack -= term.Weight
	if c.slack < 0 {
		e.noteConflictOf(index)
		e.conflict = c.explain(e.conflict[:0], 0)
		return false
	}
	e.force(index)
	return true
}

func (e *Engine) forceOthers(falsified sat.Lit, lits []sat.Lit) bool {
	value, why := e.value, shortReason(falsified, sat.False)
	e.ticks += int64(len(lits))
	for _, l := range lits {
		if v := value[l]; v == 0 {
			e.assign(l, why)
		} else if v < 0 && l != falsified {
			return e.fail(falsified, l)
		}
	}
	return true
}

// force makes the open terms true that a counter cannot do without.
func (e *Engine) force(index int32) {
	c := &e.counters[index]
	for ; int(c.forced) < len(c.terms) && c.terms[c.forced].Weight > c.slack; c.forced++ {
		if l := c.terms[c.forced].Lit; e.value[l] == 0 {
			e.assign(l, reason{c.forced, byCounter - index})
		}
	}
}

// uncount takes back all but the first n counts.
func (e *Engine) uncount(n int) {
	for i := len(e.counted) - 1; i >= n; i-- {
		c := &e.counters[e.counted[i].counter]
		last := len(c.falses) - 1
		c.slack += c.falses[last].Weight
		c.falses, c.forced = c.falses[:last], e.counted[i].forced
	}
	e.counted = e.counted[:n]
}

// explain appends false literals that leave less slack than weight:
// the earliest that suffice, without those that the rest make needless.
func (c *counter) explain(lits []sat.Lit, weight int64) []sat.Lit {
	slack, n := c.limit, 0
	for ; slack >= weight; n++ {
		slack -= c.falses[n].Weight
	}
	for n--; n >= 0; n-- {
		if t := c.falses[n]; slack+t.Weight < weight {
			slack += t.Weight
		} else {
			lits = append(lits, t.Lit)
		}
	}
	return lits
}
