package native

import (
	"slices"

	"github.com/aspjit/aspjit/internal/sat"
)

// Shrinking (Fleury and Biere, SAT 2021) replaces all the literals that a learned clause has on one level by the
// unique implication point of that level, if resolving up to it brings in nothing that the clause does not imply.

// shrink needs the marks and stamps that minimize leaves.
func (e *Engine) shrink() {
	a := &e.analysis
	rest := a.learned[1:]
	slices.SortFunc(rest, func(x, y sat.Lit) int { return e.levelOf(y) - e.levelOf(x) })
	kept := a.learned[:1]
	for len(rest) > 0 {
		level, n := e.levelOf(rest[0]), 1
		for n < len(rest) && e.levelOf(rest[n]) == level {
			n++
		}
		if point, found := e.implicationPoint(rest[:n]); found {
			e.tuning.Shrunk.Taken()
			a.mark(point.Var(), seen)
			kept = append(kept, point.Not())
		} else {
			kept = append(kept, rest[:n]...)
		}
		rest = rest[n:]
	}
	a.learned = kept
}

// implicationPoint looks for one true literal that, with the learned clause's lower levels, makes all of block false.
func (e *Engine) implicationPoint(block []sat.Lit) (point sat.Lit, found bool) {
	if len(block) == 1 {
		return 0, false
	}
	a, level := &e.analysis, e.levelOf(block[0])
	a.block = append(a.block[:0], block...)
	for _, l := range block {
		a.inBlock[l.Var()] = true
	}
	next, open := int(e.levels[level].trail), len(block)
	for open > 0 {
		for next--; !a.inBlock[e.trail[next].Var()]; next-- {
		}
		if open == 1 {
			point, found = e.trail[next], true
			break
		}
		added, ok := e.resolveInBlock(e.trail[next].Var(), level)
		if !ok {
			break
		}
		open += added - 1
	}
	e.ticks += int64(int(e.levels[level].trail)-next)/4 + 4*int64(len(a.block))
	for _, l := range a.block {
		a.inBlock[l.Var()] = false
	}
	return point, found
}

// resolveInBlock adds to the block the part of v's reason that is on its level, and reports whether the rest is implied.
func (e *Engine) resolveInBlock(v sat.Var, level int) (added int, ok bool) {
	a := &e.analysis
	if !e.cheapToExplain(v) {
		return 0, false
	}
	a.reason = append(a.reason[:0], e.explain(v)...)
	for _, l := range a.reason {
		switch u := l.Var(); {
		case e.levelOf(l) == level:
			if !a.inBlock[u] {
				a.inBlock[u], a.block = true, append(a.block, l)
				added++
			}
		case e.levelOf(l) == 0 || a.marks[u] == seen:
		case a.marks[u] == necessary || !e.implied(u, 1):
			return 0, false
		}
	}
	return added, true
}
