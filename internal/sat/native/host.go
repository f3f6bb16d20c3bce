package native

import (
	"slices"

	"github.com/aspjit/aspjit/internal/sat"
)

// A host is the sat.Search that propagators see.
type host struct {
	engine  *Engine
	reasons []sat.Lit // a stack; each reason is a header and then its false literals
	last    []sat.Lit // the latest because, if its reason is on top of the stack
	failed  bool
}

// The words of a reason's header.
const (
	reasonSize  = iota
	reasonStamp // the last conflict whose analysis read the reason
	reasonHeader
)

func (h *host) Assignment() sat.Assignment { return h.engine.value }

func (h *host) Trail() []sat.Lit { return h.engine.trail }

func (h *host) Imply(lit sat.Lit, because []sat.Lit) bool {
	e := h.engine
	switch {
	case h.failed:
	case e.value.True(lit):
	case e.value.False(lit):
		e.conflict = appendNegated(append(e.conflict[:0], lit), because)
		h.failed = true
	case e.level() == 0:
		e.assign(lit, decided)
	default:
		if len(because) == 0 || !equal(h.last, because) {
			h.last = append(h.last[:0], because...)
			h.reasons = appendNegated(append(h.reasons, sat.Lit(len(because)), 0), because)
		}
		e.assign(lit, reason{int32(len(h.reasons) - len(because) - reasonHeader), byPropagator})
	}
	return !h.failed
}

func (h *host) NewVar(flags sat.VarFlags) sat.Var {
	e := h.engine
	v := e.NewVar()
	e.grow()
	e.projected[v] = flags&sat.Distinguishes != 0
	if flags&sat.TrueFirst != 0 {
		e.phases.saved[v] = positive
	}
	return v
}

func (h *host) AddClause(lits []sat.Lit) { h.engine.AddClause(lits) }

func (h *host) Learn(lits []sat.Lit) { h.engine.enqueue(lits, max(1, len(lits))) }

func (h *host) reason(offset int32) []sat.Lit {
	return h.reasons[offset+reasonHeader:][:h.reasons[offset+reasonSize]]
}

// firstRead reports whether the analysis of the given conflict meets a reason for the first time.
func (h *host) firstRead(offset int32, conflict int64) bool {
	stamp := sat.Lit(conflict<<1 | 1)
	first := h.reasons[offset+reasonStamp] != stamp
	h.reasons[offset+reasonStamp] = stamp
	return first
}

func (h *host) forget(height int) { h.reasons, h.last = h.reasons[:height], h.last[:0] }

func appendNegated(to, lits []sat.Lit) []sat.Lit {
	for _, l := range lits {
		to = append(to, l.Not())
	}
	return to
}

// equal is slices.Equal, but compares whole arrays, which the runtime does with vector instructions.
func equal(a, b []sat.Lit) bool {
	const block = 64
	if len(a) != len(b) {
		return false
	}
	for ; len(a) >= block; a, b = a[block:], b[block:] {
		if *(*[block]sat.Lit)(a) != *(*[block]sat.Lit)(b) {
			return false
		}
	}
	return slices.Equal(a, b)
}

// consult runs the propagators until one finds something, and then the completers if all is assigned.
// It returns false on a conflict.
func (e *Engine) consult() (bool, error) {
	e.host.failed = false
	for _, p := range e.propagators {
		if err := p.Propagate(&e.host); err != nil || e.host.failed {
			return false, err
		}
		if e.unsettled() {
			return true, nil
		}
	}
	for _, c := range e.completers {
		if e.unsettled() || len(e.trail) < len(e.vars) {
			break
		}
		if err := c.Complete(&e.host); err != nil || e.host.failed {
			return false, err
		}
	}
	return true, nil
}

// unsettled reports whether there are literals to propagate or clauses to attach.
func (e *Engine) unsettled() bool { return e.propagated < len(e.trail) || len(e.queue.clauses) > 0 }

// accepted runs the checks on a total assignment, and queues the clauses of the first that rejects it.
func (e *Engine) accepted() (bool, error) {
	before := e.stats.Constraints
	for _, c := range e.checks {
		if err := c.Check(e.value, e.reject); err != nil || e.stats.Constraints > before {
			return false, err
		}
	}
	return true, nil
}
