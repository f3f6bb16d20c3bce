package integer

import (
	"math"
	"slices"
)

// Rows such as x < y and y < x raise each other's bounds round by round, for as long as the numbers are large. So when a
// variable keeps rising, the rows that led to its last change are added up, in such multiples that the variables between
// cancel. If the variable itself cancels too, and what remains is false, no values can satisfy them together.

// A combination says that its terms and a constant add up to at most 0.
type combination struct {
	terms    []risen
	constant int64
	taken    []bound // the bounds that stand in the constant for their variables
}

// A risen term is one with the change that its bound came from.
type risen struct {
	Term
	change int32
}

// Looking for cycles in vain may take one part in vainShare of the work, and vainAllowance besides.
const vainShare, vainAllowance = 8, 10000

// ruleOutCycle reports a conflict, and returns false, if the last change has come round a cycle that would go on for
// ever. Looking in vain has to cost little. So it looks only when the variable has risen a power of two times, and only while
// that has taken a small share of all work. A cycle that does go on soon earns it that share.
func (s *state) ruleOutCycle() bool {
	last := int32(len(s.changes) - 1)
	c := s.changes[last]
	if c.repeats < 2 || c.repeats&(c.repeats-1) != 0 || s.search == nil || s.inVain > (s.spent+s.work)/vainShare+vainAllowance {
		return true
	}
	start := s.work
	defer func() { s.inVain += s.work - start }()
	first := last
	for s.changes[first].repeats > 0 {
		first = s.changes[first].previous
	}
	sum := combination{terms: []risen{{Term{c.v, 1}, last}}}
	s.substitute(&sum, 0, first, true)
	for slices.ContainsFunc(sum.terms, func(t risen) bool { return t.Var == c.v.Negated() && t.change == none }) {
		latest := 0
		for i, t := range sum.terms {
			if t.change > sum.terms[latest].change {
				latest = i
			}
		}
		if sum.terms[latest].change <= first {
			return true
		}
		if fits := s.substitute(&sum, latest, first, false); !fits {
			return true
		}
	}
	for _, t := range sum.terms {
		sum.constant, sum.taken = sum.constant+t.Factor*s.lower[t.Var], append(sum.taken, bound{t.Var, s.lower[t.Var]})
	}
	if sum.constant <= 0 {
		return true
	}
	s.tuning.Cycle.Taken()
	for _, b := range sum.taken {
		s.need(b.v, b.value)
	}
	start = s.work
	return s.refute()
}

// substitute adds the row that raised a term, so that the term cancels. With start set, the sum becomes that row.
// The row's variables that have not risen since the change first are replaced by their bounds.
// It returns false if the numbers get too large.
func (s *state) substitute(sum *combination, term int, first int32, start bool) bool {
	gone, magnitude := sum.terms[term], 0.0
	terms := s.rows[s.changes[gone.change].row]
	scale := terms[slices.IndexFunc(terms, func(t Term) bool { return t.Var == gone.Var.Negated() })].Factor
	if start {
		sum.terms = nil
	}
	for _, t := range sum.terms {
		magnitude += float64(scale) * s.magnitude(t.Term)
	}
	for _, t := range terms {
		magnitude += float64(gone.Factor) * s.magnitude(t)
	}
	if !start && magnitude+float64(scale)*math.Abs(float64(sum.constant)) > 1<<62 {
		return false
	}
	sum.constant *= scale
	for i := range sum.terms {
		sum.terms[i].Factor *= scale
	}
	for _, t := range terms {
		t.Factor *= gone.Factor
		switch at := s.before(t.Var, gone.change); {
		case t.Var == gone.Var.Negated():
			sum.add(risen{t, none})
		case at == first || at > first && s.changes[at].row >= 0:
			sum.add(risen{t, at})
		default:
			sum.constant, sum.taken = sum.constant+t.Factor*s.valueAt(t.Var, at), append(sum.taken, bound{t.Var, s.valueAt(t.Var, at)})
		}
	}
	sum.divide()
	s.work += int64(4 + len(terms)*(2+len(sum.terms)/4))
	return true
}

func (s *state) magnitude(t Term) float64 {
	return float64(t.Factor) * float64(max(-s.initial[t.Var], -s.initial[t.Var.Negated()], 1))
}

func (c *combination) add(t risen) {
	at := slices.IndexFunc(c.terms, func(other risen) bool { return other.Var|1 == t.Var|1 })
	if at < 0 {
		c.terms = append(c.terms, t)
		return
	}
	switch old := &c.terms[at]; {
	case old.Var == t.Var:
		old.Factor, old.change = old.Factor+t.Factor, max(old.change, t.change)
	case old.Factor == t.Factor:
		c.terms = slices.Delete(c.terms, at, at+1)
	case old.Factor > t.Factor:
		old.Factor -= t.Factor
	default:
		t.Factor -= old.Factor
		*old = t
	}
}

// divide takes out the common divisor of the factors. Rounding the constant up is right for
// integers, and catches the cycles that only rounding drives, as when x must be both even and odd.
func (c *combination) divide() {
	divisor := int64(0)
	for _, t := range c.terms {
		divisor = GCD(divisor, t.Factor)
	}
	if divisor < 2 {
		return
	}
	for i := range c.terms {
		c.terms[i].Factor /= divisor
	}
	c.constant = DivideUp(c.constant, divisor)
}

// GCD returns the greatest common divisor of two magnitudes.
func GCD(a, b int64) int64 {
	for b != 0 {
		a, b = b, a%b
	}
	return max(a, -a)
}

// DivideUp divides by a positive number, rounding upwards.
func DivideUp(n, divisor int64) int64 {
	if n%divisor > 0 {
		return n/divisor + 1
	}
	return n / divisor
}
