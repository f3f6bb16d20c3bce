package native

import (
	"errors"
	"fmt"
	"slices"

	"github.com/aspjit/aspjit/internal/sat"
)

// An auditor is a propagator that checks the engine's invariants at every n-th fixpoint.
type auditor struct {
	*Engine
	every, calls int
}

func audited(e *Engine, every int) *Engine {
	e.AddPropagator(&auditor{Engine: e, every: every})
	return e
}

func (a *auditor) Undo(int) {}

func (a *auditor) Propagate(sat.Search) error {
	if a.calls++; a.calls%a.every != 0 {
		return nil
	}
	return errors.Join(a.checkTrail(), a.checkWatches(), a.checkCounters(), a.checkOrder())
}

// checkTrail wants each literal to have the level of its place, and a reason that is false before it.
func (a *auditor) checkTrail() error {
	earlier, level := make([]bool, len(a.value)), 0
	for i, l := range a.trail {
		for level < a.level() && int(a.levels[level].trail) <= i {
			level++
		}
		if !a.value.True(l) || !a.value.False(l.Not()) || a.levelOf(l) != level || earlier[l] {
			return fmt.Errorf("literal %d is out of place on the trail", l)
		}
		if level > 0 && l != a.decision(level) {
			if why := a.explain(l.Var()); slices.ContainsFunc(why, func(r sat.Lit) bool { return !earlier[r.Not()] }) {
				return fmt.Errorf("the reason %v of %d is not false before it", why, l)
			}
		}
		earlier[l] = true
	}
	for l, v := range a.value {
		if v > 0 != earlier[l] || a.analysis.marks[l/2] != unmarked {
			return fmt.Errorf("literal %d is marked, or true and not on the trail", l)
		}
	}
	return nil
}

// checkWatches wants no clause to be false, and each of the arena to be watched by its first two literals.
func (a *auditor) checkWatches() error {
	watched := map[clauseRef]int{}
	for i, list := range a.watches {
		l := sat.Lit(i)
		for _, w := range list.all[:list.steady] {
			if w.ref >= 0 && a.value.False(l) && a.value.False(w.lit) && a.value.False(sat.Lit(w.ref)) {
				return fmt.Errorf("a short clause of %d is false", l)
			}
		}
		for _, w := range list.all[list.steady:] {
			if !slices.Contains(a.arena.lits(clauseRef(w.ref))[:2], l) {
				return fmt.Errorf("%d watches clause %d from outside its first two places", l, w.ref)
			}
			watched[clauseRef(w.ref)]++
		}
	}
	for _, c := range a.clauses {
		if watched[c] != 2 || !slices.ContainsFunc(a.arena.lits(c), func(l sat.Lit) bool { return !a.value.False(l) }) {
			return fmt.Errorf("clause %d is false, or has %d watches", c, watched[c])
		}
	}
	if len(watched) != len(a.clauses) {
		return errors.New("a deleted clause is watched")
	}
	return nil
}

// checkCounters wants each counter that is switched on to have its true slack, and nothing left to force.
func (a *auditor) checkCounters() error {
	for i, c := range a.counters {
		if a.value.True(c.guard) {
			continue
		}
		slack := c.limit
		for _, t := range c.terms {
			if a.value.False(t.Lit) {
				slack -= t.Weight
			}
		}
		unforced := func(t sat.Term) bool { return t.Weight > slack && a.value[t.Lit] == 0 }
		if slack != c.slack || slack < 0 || slices.ContainsFunc(c.terms, unforced) {
			return fmt.Errorf("counter %d has the slack %d, and takes it for %d", i, slack, c.slack)
		}
	}
	return nil
}

// checkOrder wants a proper heap, and each open variable in it or ahead in the line.
func (a *auditor) checkOrder() error {
	o := &a.order
	for i, e := range o.heap {
		if int(o.place[e.v]) != i || e.activity != o.activity[e.v] || e.activity > o.heap[(i-1)/2].activity {
			return fmt.Errorf("the heap is broken at %d", i)
		}
	}
	for i, v := range o.line {
		if at := o.place[v]; a.value[v.Lit()] == 0 && at < 0 && (int(^at-1) != i || i < int(o.cursor)) {
			return fmt.Errorf("variable %d cannot be decided", v)
		}
	}
	return nil
}
