package rewrite

import (
	"math"
	"slices"

	"github.com/aspjit/aspjit/internal/base/source"
	"github.com/aspjit/aspjit/internal/base/term"
	"github.com/aspjit/aspjit/internal/lang/ir"
)

// maxLimitSize is the number of nodes in the largest term that is kept as a limit.
// Limits are built from one another, and could otherwise double at each step.
const maxLimitSize = 64

// inferRanges binds the variables that comparisons confine between two integers:
//
//	p(X,Y) :- q(N), 0 < X, X < Y, Y <= N.   =>   ..., X = 1..N-1, Y = 2..N.
//
// The comparisons stay, so a range need not be tight. That is what makes this end on contradictory
// bounds: a round is followed by another only if it gave a variable its first limit on some side.
func (r *rewriter) inferRanges(b *binding, literals conjunction) (ranges conjunction) {
	limits := map[side]boundary{}
	for b.unbound > 0 {
		r.poll()
		inequalities := r.inequalities(b, literals)
		for known := -1; known < len(limits); {
			known = len(limits)
			for _, q := range inequalities {
				r.poll()
				r.tighten(q, limits)
			}
			// Chains pass lower limits one way and upper limits the other.
			slices.Reverse(inequalities)
		}
		unbound := b.unbound
		for i := range b.bound {
			v := b.first + ir.Var(i)
			low, hasLow := limits[side{v, false}]
			high, hasHigh := limits[side{v, true}]
			if hasLow && hasHigh && !b.isBound(v) {
				ranges.add(rangeOf(ir.VarTerm(v), r.limitTerm(low), r.limitTerm(high), high.pos))
				b.bind(v)
				b.propagate()
			}
		}
		if b.unbound == unbound {
			break
		}
	}
	return ranges
}

// A side is the upper or the lower side of a variable.
type side struct {
	variable ir.Var
	upper    bool
}

// A boundary is a limit on one side of a variable: offset plus the sum of parts, whose variables are bound.
type boundary struct {
	offset int64
	parts  []summand
	pos    source.Pos
}

type summand struct {
	factor int64
	term   ir.Term
}

// An inequality says that the sum of unknowns is at most rest.
type inequality struct {
	unknowns []summand // distinct variables
	rest     boundary
}

// inequalities returns what literals say about the unbound variables in linear terms.
func (r *rewriter) inequalities(b *binding, literals conjunction) []inequality {
	var all []inequality
	atMost := func(small, large ir.Term, l ir.Literal) {
		q := inequality{rest: boundary{pos: l.Pos}}
		var c calculator
		linear := r.gather(&q, b, &c, 1, small) && r.gather(&q, b, &c, -1, large) && !c.overflow
		// Taking one from a term could overflow where the term itself does not, so only a constant limit is made strict.
		if l.Kind == ir.Comparison && l.Relation&term.Equal == 0 && len(q.rest.parts) == 0 && q.rest.offset > math.MinInt64 {
			q.rest.offset--
		}
		// Solving equations for bound variables would make p(X+Y) bind X, which it does not in clingo.
		if linear && (l.Relation != term.Equal || len(q.rest.parts) == 0) {
			q.unknowns = slices.DeleteFunc(q.unknowns, func(s summand) bool { return s.factor == 0 })
			all = append(all, q)
		}
	}
	for _, l := range literals {
		switch l.Kind {
		case ir.Range:
			atMost(l.Args[1], l.Args[0], l)
			atMost(l.Args[0], l.Args[2], l)
		case ir.Comparison:
			if l.Relation&term.Greater == 0 {
				atMost(l.Args[0], l.Args[1], l)
			}
			if l.Relation&term.Less == 0 {
				atMost(l.Args[1], l.Args[0], l)
			}
		}
	}
	return all
}

// gather adds factor*t to the left of q, and reports whether t is linear in the unbound variables.
func (r *rewriter) gather(q *inequality, b *binding, c *calculator, factor int64, t ir.Term) bool {
	negated := c.times(factor, -1)
	if n, ok := r.integer(t); ok {
		q.rest.offset = c.plus(q.rest.offset, c.times(negated, n))
		return true
	}
	unbound := func(t ir.Term) bool { return t.Kind == ir.Variable && !b.isBound(t.Var) }
	switch {
	case r.neverInteger(t):
		return false
	case unbound(t):
		at := slices.IndexFunc(q.unknowns, func(s summand) bool { return s.term.Var == t.Var })
		if at < 0 {
			q.unknowns = append(q.unknowns, summand{factor, t})
		} else {
			q.unknowns[at].factor = c.plus(q.unknowns[at].factor, factor)
		}
		return len(q.unknowns) <= maxLimitSize
	case t.Kind == ir.Unary && t.Op == term.Minus:
		return r.gather(q, b, c, negated, t.Args[0])
	case t.Kind == ir.Binary && t.Op == term.Add:
		return r.gather(q, b, c, factor, t.Args[0]) && r.gather(q, b, c, factor, t.Args[1])
	case t.Kind == ir.Binary && t.Op == term.Subtract:
		return r.gather(q, b, c, factor, t.Args[0]) && r.gather(q, b, c, negated, t.Args[1])
	case t.Kind == ir.Binary && t.Op == term.Multiply:
		for i, operand := range t.Args {
			if n, ok := r.integer(operand); ok {
				return r.gather(q, b, c, c.times(factor, n), t.Args[1-i])
			}
		}
	}
	q.rest.parts = append(q.rest.parts, summand{negated, t})
	return !contains(unbound, t)
}

// tighten records the limit that q sets on each of its unknowns, given the limits of the others.
func (r *rewriter) tighten(q inequality, limits map[side]boundary) {
	for i, unknown := range q.unknowns {
		found, ok := r.solve(q, i, limits)
		if !ok {
			continue
		}
		s := side{unknown.term.Var, unknown.factor > 0}
		// An integer is preferred to a term, which could turn out not to be one.
		old, known := limits[s]
		if !known || len(found.parts) == 0 && (len(old.parts) > 0 || found.offset < old.offset == s.upper) {
			limits[s] = found
		}
	}
}

// solve returns the limit on q.unknowns[target] when the other summands are as small as they can be.
func (r *rewriter) solve(q inequality, target int, limits map[side]boundary) (boundary, bool) {
	var c calculator
	result := boundary{pos: q.rest.pos}
	add := func(factor int64, l boundary) {
		result.offset = c.plus(result.offset, c.times(factor, l.offset))
		for _, part := range l.parts {
			result.parts = append(result.parts, summand{c.times(factor, part.factor), part.term})
		}
	}
	divisor, sign := q.unknowns[target].factor, int64(1)
	if divisor < 0 {
		divisor, sign = c.times(divisor, -1), -1
	}
	add(sign, q.rest)
	for i, other := range q.unknowns {
		if i == target {
			continue
		}
		l, known := limits[side{other.term.Var, other.factor < 0}]
		if !known {
			return boundary{}, false
		}
		add(c.times(-sign, other.factor), l)
	}
	// Truncation can only widen the range of integers.
	if divisor > 1 && len(result.parts) == 0 {
		result.offset /= divisor
	} else if divisor > 1 {
		quotient := r.operation(term.Divide, result.pos, r.limitTerm(result), ir.ConstTerm(r.terms.Int(divisor)))
		result.offset, result.parts = 0, []summand{{1, quotient}}
	}
	size := 0
	tooLarge := func(ir.Term) bool { size++; return size > maxLimitSize }
	return result, !c.overflow && !slices.ContainsFunc(result.parts, func(s summand) bool { return contains(tooLarge, s.term) })
}

func (r *rewriter) limitTerm(l boundary) ir.Term {
	integer := func(n int64) ir.Term { return ir.ConstTerm(r.terms.Int(n)) }
	if len(l.parts) == 0 {
		return integer(l.offset)
	}
	var sum ir.Term
	for i, part := range l.parts {
		t := part.term
		if part.factor != 1 {
			t = r.operation(term.Multiply, l.pos, integer(part.factor), t)
		}
		if i > 0 {
			t = r.operation(term.Add, l.pos, sum, t)
		}
		sum = t
	}
	switch {
	case l.offset == 0:
		return sum
	case l.offset < 0 && l.offset != math.MinInt64:
		return r.operation(term.Subtract, l.pos, sum, integer(-l.offset))
	}
	return r.operation(term.Add, l.pos, sum, integer(l.offset))
}
