package integer

import (
	"slices"

	"github.com/aspjit/aspjit/internal/sat"
)

// An explanation traces bounds back to literals. It asks of each bound no more than the conclusion
// needs, so that it gets by with earlier changes and weaker literals, and the engine learns more.
type explanation struct {
	pending []int32 // the changes that are still to be explained, as a heap with the latest on top
	because []sat.Lit
}

// before returns the last change of v before the given one.
func (s *state) before(v Var, change int32) int32 {
	at := s.latest[v]
	for at >= change {
		at = s.changes[at].previous
	}
	return at
}

// need adds to the explanation that v is at least value.
// That must hold now. It is charged to the earliest change that reaches value, whose own reasons are all earlier still.
func (s *state) need(v Var, value int64) {
	if value <= s.initial[v] {
		return
	}
	at := s.latest[v]
	for s.valueAt(v, s.changes[at].previous) >= value {
		at = s.changes[at].previous
	}
	c := &s.changes[at]
	if c.pending {
		c.needed = max(c.needed, value)
		return
	}
	c.pending, c.needed, s.pending = true, value, append(s.pending, at)
	for i := len(s.pending) - 1; i > 0 && s.pending[(i-1)/2] < at; i = (i - 1) / 2 {
		s.pending[i], s.pending[(i-1)/2] = s.pending[(i-1)/2], at
	}
}

// takeLatest removes the top of the heap.
func (s *state) takeLatest() int32 {
	heap := s.pending
	top, moved := heap[0], heap[len(heap)-1]
	s.pending, s.changes[top].pending = heap[:len(heap)-1], false
	i := 0
	for child := 1; child < len(s.pending); child = 2*i + 1 {
		if heap[child+1] > heap[child] {
			child++
		}
		if heap[child] <= moved {
			break
		}
		heap[i], i = heap[child], child
	}
	heap[i] = moved
	return top
}

// needForced adds to the explanation what made a row force a bound, before the given change.
// Were the variable one short of the bound, the row would add up to excess. Any positive excess refutes that, so all but 1 is spare.
func (s *state) needForced(b bound, r, change int32) {
	terms, excess := s.rows[r], int64(0)
	for _, t := range terms {
		if t.Var == b.v.negated() {
			excess += t.Factor * (1 - b.value)
		} else {
			excess += t.Factor * s.valueAt(t.Var, s.before(t.Var, change))
		}
	}
	s.needRow(terms, change, b.v.negated(), excess-1)
}

// needRow adds the bounds that the terms of a row had before a change, but for one variable. Together they may be
// lower by spare. That goes first to doing without some of them, and then to weakening the others.
func (s *state) needRow(terms row, change int32, except Var, spare int64) {
	var scratch [8]Term
	kept := scratch[:0]
	for _, t := range terms {
		if t.Var == except {
			continue
		}
		if rise := t.Factor * (s.valueAt(t.Var, s.before(t.Var, change)) - s.initial[t.Var]); rise <= spare {
			spare -= rise
		} else {
			kept = append(kept, t)
		}
	}
	for _, t := range slices.Backward(kept) {
		value := s.valueAt(t.Var, s.before(t.Var, change))
		weaker := value - spare/t.Factor
		// A literal is of use only as a whole.
		if at := s.stepsUpTo(t.Var, weaker-1); at < len(s.steps[t.Var]) && s.steps[t.Var][at].value <= value {
			weaker = s.steps[t.Var][at].value
		}
		spare -= t.Factor * (value - weaker)
		s.need(t.Var, weaker)
	}
}

// conclude implies lit, or with sat.False reports a conflict, because of all that is needed. It returns false on a conflict.
// The latest change goes first, so that each is explained once, for the most that any other needs of it.
func (s *state) conclude(lit sat.Lit) bool {
	s.because = s.because[:0]
	for len(s.pending) > 0 {
		at := s.takeLatest()
		c, value := &s.changes[at], s.changes[at].needed
		steps, next := s.steps[c.v], s.stepsUpTo(c.v, value-1)
		switch {
		case next < len(steps) && steps[next].value <= c.value && s.search.Assignment().True(steps[next].lit):
			s.because = append(s.because, steps[next].lit)
		case c.row == byLiteral:
			s.because = append(s.because, c.lit)
		default:
			s.needForced(bound{c.v, value}, c.row, at)
		}
	}
	return s.search.Imply(lit, s.because)
}
