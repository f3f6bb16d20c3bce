package numbers

import (
	"cmp"
	"encoding/binary"
	"maps"
	"slices"

	"github.com/aspjit/aspjit/internal/ground"
	"github.com/aspjit/aspjit/internal/ground/aspif"
	"github.com/aspjit/aspjit/internal/sat/integer"
)

// A form is a sum without a constant or a common divisor, whose first factor is positive. All
// inequalities between the same unknowns are bounds on one form, so that they imply each other by clauses.
type form struct {
	terms    []addend
	bounds   map[int64]aspif.Atom // true just if the form is at least that
	confined []confinement
}

// A confinement keeps a form within an interval whenever a condition holds.
type confinement struct {
	condition aspif.Lit
	interval
}

// atLeast returns the literal for s >= bound.
// The form is an integer, so dividing by the common factor and rounding the bound up loses no solution.
func (b *builder) atLeast(s sum, bound int64) aspif.Lit {
	b.guard.Poll()
	if len(s.terms) > 0 && !b.settled {
		atom := b.program.NewAtom()
		b.later(func() { b.define(atom, b.atLeast(s, bound)) })
		return atom
	}
	if reach := b.bounds(s); bound <= reach.low {
		return ground.Always
	} else if bound > reach.high {
		return ground.Never
	}
	if s.terms[0].factor < 0 {
		return not(b.atLeast(s.times(-1), 1-bound))
	}
	f, divisor := b.formOf(s.terms)
	bound = integer.DivideUp(bound-s.offset, divisor)
	if q := b.unknowns[s.terms[0].unknown]; len(s.terms) == 1 && q.atom != 0 {
		return q.atom
	} else if len(s.terms) == 1 && q.domain != nil {
		bound = max(bound, from(q.domain, bound)[0].low)
	}
	if f.bounds[bound] == 0 {
		f.bounds[bound] = b.program.NewAtom()
	}
	return f.bounds[bound]
}

// confine keeps a sum within an interval whenever a condition holds. The bounds must be settled.
func (b *builder) confine(condition aspif.Lit, s sum, within interval) {
	reach := b.bounds(s)
	within = interval{max(within.low, reach.low), min(within.high, reach.high)}
	switch {
	case condition == ground.Never || within == reach:
	case within.empty():
		b.require(not(condition))
	case len(s.terms) == 1 || !slices.ContainsFunc(s.terms, b.isInteger):
		b.require(not(condition), b.atLeast(s, within.low))
		b.require(not(condition), not(b.atLeast(s, within.high+1)))
	case s.terms[0].factor < 0:
		b.confine(condition, s.times(-1), interval{-within.high, -within.low})
	default:
		f, divisor := b.formOf(s.terms)
		within = interval{integer.DivideUp(within.low-s.offset, divisor), -integer.DivideUp(s.offset-within.high, divisor)}
		f.confined = append(f.confined, confinement{condition, within})
	}
}

func (b *builder) requireEqual(condition aspif.Lit, x, y sum) {
	b.confine(condition, x.minus(y), interval{})
}

// formOf returns the form that some terms, whose first factor is positive, are a multiple of.
func (b *builder) formOf(terms []addend) (f *form, divisor int64) {
	for _, t := range terms {
		divisor = integer.GCD(divisor, t.factor)
	}
	key := make([]byte, 0, 64)
	for _, t := range terms {
		key = binary.AppendVarint(binary.AppendVarint(key, int64(t.unknown)), t.factor/divisor)
	}
	f = b.byTerms[string(key)]
	if f == nil {
		f = &form{terms: slices.Clone(terms), bounds: map[int64]aspif.Atom{}}
		for i := range f.terms {
			f.terms[i].factor /= divisor
		}
		b.byTerms[string(key)], b.forms = f, append(b.forms, f)
	}
	return f, divisor
}

// listValues gives a guess the literals for the gaps in its domain, and for all its values if they are few.
// A key's variable also gets evenly spaced landmarks. A clause that is learned over them says how far
// the variable got and not how, and so holds for more than one way of getting there.
func (b *builder) listValues(u unknown, landmarks int64) {
	q := b.unknowns[u]
	if q.domain != nil || q.derived {
		for n := q.low; landmarks > 0 && n < q.high; n += max(1, (q.high-q.low)/landmarks) {
			b.atLeast(only(u), n)
		}
	}
	for i, part := range q.domain {
		if i > 0 {
			f, _ := b.formOf(only(u).terms)
			f.bounds[q.domain[i-1].high+1] = b.atLeast(only(u), part.low)
		}
		for n := part.low + 1; n <= part.high && q.high-q.low <= b.tuning.FewValues; n++ {
			b.atLeast(only(u), n)
		}
	}
}

// closeForms gives the atoms of all forms their rules, and returns the forms that are left to the engine's integers.
func (b *builder) closeForms() (left []*form) {
	for _, f := range b.forms {
		b.machine.Guard.Poll()
		values := slices.Sorted(maps.Keys(f.bounds))
		if len(values) == 0 && f.confined == nil {
			continue
		}
		if whole, ok := b.asWeights(f); ok {
			b.tuning.Weighed.Taken()
			for _, value := range values {
				b.program.Add(b.weightRule(f.bounds[value], whole, value))
			}
			continue
		}
		left = append(left, f)
		for i, value := range values {
			b.program.Add(aspif.Rule{Choice: true, Head: []aspif.Atom{f.bounds[value]}})
			if i > 0 && f.bounds[values[i-1]] != f.bounds[value] {
				b.program.Add(aspif.Rule{Body: []aspif.Lit{f.bounds[value], -f.bounds[values[i-1]]}})
			}
		}
	}
	return left
}

// asWeights returns a form as a sum of atoms, if a weight rule for each of its bounds serves better than a variable.
func (b *builder) asWeights(f *form) (whole sum, ok bool) {
	if f.confined != nil || len(f.bounds) > b.tuning.FewBounds {
		return whole, false
	}
	whole = b.expanded(sum{terms: f.terms})
	return whole, !slices.ContainsFunc(whole.terms, b.isInteger) && (len(f.terms) == 1 || len(whole.terms) == len(f.terms))
}

func (b *builder) isInteger(t addend) bool { return b.unknowns[t.unknown].atom == 0 }

// expanded returns a sum with the long sums that it names written out, but not those that they name.
func (b *builder) expanded(s sum) sum {
	parts := []sum{constant(s.offset)}
	for _, t := range s.terms {
		parts = append(parts, cmp.Or(b.unknowns[t.unknown].sum, &sum{terms: []addend{{t.unknown, 1}}}).times(t.factor))
	}
	return addAll(parts)
}

// weightRule returns the rule that derives head if a sum of atoms is at least bound.
func (b *builder) weightRule(head aspif.Atom, s sum, bound int64) aspif.Rule {
	rule := aspif.Rule{Head: []aspif.Atom{head}, Weights: []int64{}, Bound: bound - s.offset}
	for _, t := range s.terms {
		l := b.unknowns[t.unknown].atom
		if t.factor < 0 {
			l, t.factor, rule.Bound = -l, -t.factor, rule.Bound-t.factor
		}
		rule.Body, rule.Weights = append(rule.Body, l), append(rule.Weights, t.factor)
	}
	return rule
}
