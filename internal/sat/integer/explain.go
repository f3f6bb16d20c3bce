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

	deductions []deduction
	premises   []bound // lists of what the resources have drawn conclusions from
	positions  []int32 // by variable of the engine: where on the trail it was last read
}

// A premise with one of these in place of its variable is a true literal, or ends a list.
const (
	literalPremise Var = -1 - iota
	endOfPremises
)

// A deduction is a bound whose literal was made true, with what it takes to explain that later.
type deduction struct {
	bound
	row            int32 // that forced it on a sum, or none if it was recorded
	changes, trail int32 // their lengths at that time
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
	if value <= s.settled[v] {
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
		if t.Var == b.v.Negated() {
			excess += t.Factor * (1 - b.value)
		} else {
			excess += t.Factor * s.valueAt(t.Var, s.before(t.Var, change))
		}
	}
	s.needRow(terms, change, b.v.Negated(), excess-1)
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
		if rise := t.Factor * (s.valueAt(t.Var, s.before(t.Var, change)) - s.settled[t.Var]); rise <= spare {
			spare -= rise
		} else {
			kept = append(kept, t)
		}
	}
	for _, t := range slices.Backward(kept) {
		value := s.valueAt(t.Var, s.before(t.Var, change))
		weaker := s.weakest(t.Var, value, spare/t.Factor)
		spare -= t.Factor * (value - weaker)
		s.need(t.Var, weaker)
	}
}

// weakest returns a bound on v that is at most spare below value. A literal is of use only as a whole, so it stops at one.
func (s *state) weakest(v Var, value, spare int64) int64 {
	if at := s.stepsUpTo(v, value-spare-1); at < len(s.steps[v]) && s.steps[v][at].Value <= value {
		return s.steps[v][at].Value
	}
	return value - spare
}

// deduce makes the literal of a step true, because v has reached its value, as in announce. It returns false on a conflict.
func (s *state) deduce(step Step, v Var, r int32) bool {
	if s.truth.True(step.Lit) {
		return true
	}
	d := deduction{bound{v, step.Value}, r, int32(len(s.changes)), int32(len(s.search.Trail()))}
	if s.truth.False(step.Lit) {
		return s.search.Imply(step.Lit, s.explain(d))
	}
	s.deductions = append(s.deductions, d)
	s.search.Deduce(step.Lit, s, int32(len(s.deductions)-1))
	return true
}

// Explain implements sat.Explainer.
func (s *state) Explain(note int32) []sat.Lit { return s.explain(s.deductions[note]) }

func (s *state) explain(d deduction) []sat.Lit {
	if d.row == none {
		s.need(d.v, d.value)
	} else {
		s.needForced(d.bound, d.row, d.changes)
	}
	return s.trace(d.trail)
}

// refute reports a conflict because of all that is needed, and returns false.
func (s *state) refute() bool { return s.search != nil && s.conclude(sat.False) }

// conclude implies lit because of all that is needed. It returns false on a conflict.
func (s *state) conclude(lit sat.Lit) bool {
	return s.search.Imply(lit, s.trace(int32(len(s.search.Trail()))))
}

// trace returns literals from the start of the trail, up to the given length, from which all that is needed follows.
// The latest change goes first, so that each is explained once, for the most that any other needs of it.
func (s *state) trace(length int32) []sat.Lit {
	trail := s.search.Trail()[:length]
	early := func(l sat.Lit) bool {
		return int(l.Var()) < len(s.positions) && s.positions[l.Var()] < length && trail[s.positions[l.Var()]] == l
	}
	for len(s.pending) > 0 {
		at := s.takeLatest()
		c, value := &s.changes[at], s.changes[at].needed
		steps, next := s.steps[c.v], s.stepsUpTo(c.v, value-1)
		s.work += 6
		switch {
		case next < len(steps) && steps[next].Value <= c.value && early(steps[next].Lit):
			s.because = append(s.because, steps[next].Lit)
		case c.row == byLiteral:
			s.because = append(s.because, sat.Lit(c.source))
		case c.row == byResource:
			s.needPremises(int(c.source))
		default:
			s.needForced(bound{c.v, value}, c.row, at)
		}
	}
	because := s.because
	s.because = s.because[:0]
	return because
}

// needPremises adds the premises from the given one up to the end of their list.
func (s *state) needPremises(first int) {
	for _, p := range s.premises[first:] {
		switch p.v {
		case endOfPremises:
			return
		case literalPremise:
			s.because = append(s.because, sat.Lit(p.value))
		default:
			s.need(p.v, p.value)
		}
	}
}
