package native

import "github.com/aspjit/aspjit/internal/sat"

// A variable records how it was assigned. Reasons at level 0 are never read.
type variable struct {
	reason reason
	level  int32
}

// A reason says why a literal is true. If kind is not negative, kind and data are
// the other two literals of a short clause, padded with sat.False.
type reason struct{ data, kind int32 }

const (
	byDecision   = -1 - iota
	byClause     // data is a clauseRef
	byPropagator // data is an offset into host.reasons
	byExplainer  // data is an index into host.deductions
	byCounter    // counter i has the kind byCounter-i, and data is the index of the term
)

var decided = reason{kind: byDecision}

func shortReason(a, b sat.Lit) reason { return reason{int32(a), int32(b)} }

// A level holds the heights of the stacks just before a decision.
type level struct{ trail, counted, reasons int32 }

func (e *Engine) level() int { return len(e.levels) }

func (e *Engine) levelOf(l sat.Lit) int { return int(e.vars[l.Var()].level) }

// floor returns the level below which neither a backjump nor a restart goes.
func (e *Engine) floor() int { return min(len(e.assumptions), e.level()) }

func (e *Engine) assign(l sat.Lit, why reason) {
	e.value[l], e.value[l^1] = 1, -1
	e.vars[l>>1] = variable{why, int32(len(e.levels))}
	e.trail = append(e.trail, l)
}

// decide opens a level for l, which stays empty if l is true already.
func (e *Engine) decide(l sat.Lit) {
	e.levels = append(e.levels, level{int32(len(e.trail)), int32(len(e.counted)), int32(len(e.host.reasons))})
	if !e.value.True(l) {
		e.assign(l, decided)
	}
}

// decision returns the literal that opened the given level, which must not be empty.
func (e *Engine) decision(level int) sat.Lit { return e.trail[e.levels[level-1].trail] }

// backtrack undoes all levels above the given one.
func (e *Engine) backtrack(to int) {
	if to >= e.level() {
		return
	}
	heights := e.levels[to]
	kept := int(heights.trail)
	for _, p := range e.propagators {
		p.Undo(kept)
	}
	value, saved := e.value, e.phases.saved
	for _, l := range e.trail[kept:] {
		value[l], value[l^1] = 0, 0
		saved[l>>1] = phaseOf(l)
		e.order.reopen(l.Var())
	}
	e.ticks += 2*int64(len(e.trail)-kept) + 3*int64(len(e.counted)-int(heights.counted))
	e.uncount(int(heights.counted))
	e.host.forget(int(heights.reasons), kept)
	e.trail, e.levels = e.trail[:kept], e.levels[:to]
	e.propagated = min(e.propagated, kept)
}

// explain returns the false literals that forced v, which is no decision.
// They are valid until the next call.
func (e *Engine) explain(v sat.Var) []sat.Lit {
	switch r := e.vars[v].reason; {
	case r.kind >= 0:
		e.analysis.pair = [2]sat.Lit{sat.Lit(r.data), sat.Lit(r.kind)}
		return e.analysis.pair[:]
	case r.kind == byClause:
		return e.arena.lits(clauseRef(r.data))[1:]
	case r.kind == byPropagator:
		return e.host.reason(r.data)
	case r.kind == byExplainer:
		return e.host.deduced(r.data)
	default:
		c := &e.counters[byCounter-r.kind]
		e.analysis.built = c.explain(e.analysis.built[:0], c.terms[r.data].Weight)
		return e.analysis.built
	}
}
