package native

import (
	"github.com/aspjit/aspjit/internal/sat"
)

type mark uint8

const (
	unmarked  mark = iota
	seen           // in the learned clause, or implied by it
	necessary      // not implied by the learned clause
)

// analysis is the scratch space of conflict analysis.
type analysis struct {
	marks   []mark // by variable
	marked  []sat.Var
	learned []sat.Lit
	pending []sat.Lit // the reasons that minimisation is working through

	block, reason []sat.Lit // what shrinking works through
	inBlock       []bool    // by variable

	merged int // the levels up to this one count as one, because they never change during a search
	stamp  uint64
	stamps []uint64 // by level: equal to stamp if the last clause measured has a literal there

	pair  [2]sat.Lit // what explain returns for a short clause
	built []sat.Lit  // what explain returns for a counter
}

func (a *analysis) mark(v sat.Var, m mark) {
	a.marks[v] = m
	a.marked = append(a.marked, v)
}

// analyze resolves e.conflict, which has a literal on the current level, up to the first unique
// implication point. It returns the minimised clause, with the literal of that level first.
func (e *Engine) analyze() []sat.Lit {
	a := &e.analysis
	a.learned = append(a.learned[:0], sat.False)
	current, open := int32(e.level()), 0
	next := len(e.trail)
	for lits := e.conflict; ; {
		e.ticks += int64(len(lits))
		for _, l := range lits {
			v := l.Var()
			if a.marks[v] != unmarked || e.vars[v].level == 0 {
				continue
			}
			a.mark(v, seen)
			e.order.bump(v)
			if e.vars[v].level == current {
				open++
			} else {
				a.learned = append(a.learned, l)
			}
		}
		for next--; a.marks[e.trail[next].Var()] == unmarked; next-- {
		}
		if open--; open == 0 {
			break
		}
		lits = e.resolvent(e.trail[next])
	}
	a.learned[0] = e.trail[next].Not()
	e.ticks += 4 * int64(len(a.marked))
	e.minimize()
	e.shrink()
	for _, v := range a.marked {
		a.marks[v] = unmarked
	}
	a.marked = a.marked[:0]
	return a.learned
}

// resolvent returns the literals that resolving on the true literal l brings in.
func (e *Engine) resolvent(l sat.Lit) []sat.Lit {
	v := l.Var()
	switch r := e.vars[v].reason; {
	case r.kind == byClause:
		e.noteUse(clauseRef(r.data))
	case r.kind <= byCounter:
		e.noteConflictOf(byCounter - r.kind)
	case r.kind == byPropagator:
		if !e.host.firstRead(r.data, e.stats.Conflicts) {
			return nil
		}
		e.queue.scratch = append(append(e.queue.scratch[:0], l), e.host.reason(r.data)...)
		e.keepReason(e.queue.scratch)
	}
	return e.explain(v)
}

// keepReason learns the clause behind a propagator's step, which has proved useful by taking
// part in a conflict. A completer, whose steps are many and cheap, chooses for itself what to keep.
func (e *Engine) keepReason(clause []sat.Lit) {
	if len(clause) <= e.tuning.KeptReason && len(e.completers) == 0 {
		e.tuning.ReasonKept.Taken()
		e.enqueue(clause, max(1, e.glue(clause)))
	}
}

// noteUse records that a clause, all of it assigned, takes part in a conflict.
func (e *Engine) noteUse(c clauseRef) {
	e.arena.touch(c, e.stats.Conflicts)
	if old := e.arena.glue(c); old > max(1, e.tuning.CoreGlue) {
		e.arena.setGlue(c, min(old, e.glue(e.arena.lits(c))))
	}
}

// glue counts the decision levels of assigned literals.
func (e *Engine) glue(lits []sat.Lit) int {
	a := &e.analysis
	if top := max(e.level(), a.merged); len(a.stamps) <= top {
		a.stamps = extend(a.stamps, top+1)
	}
	a.stamp++
	glue, floor := 0, a.merged
	for _, l := range lits {
		if level := max(e.levelOf(l), floor); a.stamps[level] != a.stamp {
			a.stamps[level] = a.stamp
			glue++
		}
	}
	return glue
}

// minimize drops the literals of the learned clause that its other literals imply.
func (e *Engine) minimize() {
	a := &e.analysis
	e.glue(a.learned[1:])
	kept := a.learned[:1]
	for _, l := range a.learned[1:] {
		if !e.implied(l.Var(), 0) {
			kept = append(kept, l)
		}
	}
	if len(kept) < len(a.learned) {
		e.tuning.Minimized.Taken()
	}
	a.learned = kept
}

// cheapToExplain reports whether v has a reason that is worth reading in order to shorten a clause.
func (e *Engine) cheapToExplain(v sat.Var) bool {
	kind := e.vars[v].reason.kind
	return kind != byDecision && (kind > byCounter || len(e.counters[byCounter-kind].falses) <= e.tuning.MinimizeTerms)
}

// implied reports whether the reason of v leads only to literals of the learned clause.
func (e *Engine) implied(v sat.Var, depth int) bool {
	a := &e.analysis
	if depth > e.tuning.MinimizeDepth || !e.cheapToExplain(v) {
		return false
	}
	base, floor := len(a.pending), int32(a.merged)
	ok := true
	for _, l := range e.explain(v) {
		m := a.marks[l.Var()]
		if m == seen {
			continue
		}
		level := e.vars[l.Var()].level
		if level == 0 {
			continue
		}
		// A literal of a level that the clause lacks almost always leads to that level's decision.
		if m == necessary || a.stamps[max(level, floor)] != a.stamp {
			ok = false
			break
		}
		a.pending = append(a.pending, l)
	}
	for i := base; ok && i < len(a.pending); i++ {
		u := a.pending[i].Var()
		if a.marks[u] == unmarked {
			m := necessary
			if e.implied(u, depth+1) {
				m = seen
			}
			a.mark(u, m)
		}
		ok = a.marks[u] == seen
	}
	a.pending = a.pending[:base]
	return ok
}

// appendDecisions appends the decisions from which the values of lits follow, the latest first.
func (e *Engine) appendDecisions(decisions, lits []sat.Lit) []sat.Lit {
	marks, open := e.analysis.marks, 0
	for next := len(e.trail) - 1; ; next-- {
		for _, l := range lits {
			if marks[l.Var()] == unmarked && e.levelOf(l) > 0 {
				marks[l.Var()] = seen
				open++
			}
		}
		if open == 0 {
			return decisions
		}
		for marks[e.trail[next].Var()] == unmarked {
			next--
		}
		l := e.trail[next]
		marks[l.Var()] = unmarked
		open--
		if e.vars[l.Var()].reason == decided {
			decisions, lits = append(decisions, l), nil
		} else {
			lits = e.explain(l.Var())
		}
	}
}
