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
	spent   int64 // the propagators' own ticks

	deductions []deduction // a stack; the entries beyond its top keep their buffers
	enumerates bool
}

// A deduction is a literal whose reason a propagator gives on demand.
type deduction struct {
	by        sat.Explainer // nil once it has
	note      int32
	at        int32 // on the trail
	falsified []sat.Lit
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

func (h *host) Deduce(lit sat.Lit, by sat.Explainer, note int32) {
	e, top := h.engine, len(h.deductions)
	if e.level() == 0 {
		e.assign(lit, decided)
		return
	}
	h.deductions = slices.Grow(h.deductions, 1)[:top+1]
	d := &h.deductions[top]
	d.by, d.note, d.at = by, note, int32(len(e.trail))
	e.assign(lit, reason{int32(top), byExplainer})
}

func (h *host) deduced(index int32) []sat.Lit {
	d := &h.deductions[index]
	if d.by != nil {
		d.by, d.falsified = nil, appendNegated(d.falsified[:0], d.by.Explain(d.note))
	}
	return d.falsified
}

func (h *host) Level() int { return h.engine.level() }

func (h *host) Enumerates() bool { return h.enumerates }

func (h *host) Spend(ticks int64) {
	h.engine.ticks += ticks
	h.spent += ticks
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

// forget keeps the reasons up to a height, and the deductions among the first n literals of the trail.
func (h *host) forget(height, n int) {
	h.reasons, h.last = h.reasons[:height], h.last[:0]
	top := len(h.deductions)
	for top > 0 && int(h.deductions[top-1].at) >= n {
		top--
	}
	h.deductions = h.deductions[:top]
}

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

// choose takes the next decision, on which the completers have the last word.
func (e *Engine) choose() (err error) {
	v := e.order.next(e.value)
	lit := e.pick(v)
	for _, c := range e.completers {
		// A random search has its own opinion of every variable, or else each seed would give the earliest schedule.
		idle := e.order.idle(lit.Var()) && e.phases.chance == Chance{}
		if lit, err = c.Branch(&e.host, lit, idle); err != nil {
			return err
		}
	}
	e.stats.Choices++
	e.decide(lit)
	return nil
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
