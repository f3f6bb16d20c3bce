package numbers

import (
	"cmp"
	"math"
	"slices"
	"sort"
)

// An unknown is an index into builder.unknowns.
type unknown int32

// A sum is a constant plus multiples of unknowns, which are ascending and have factors other than 0.
type sum struct {
	offset int64
	terms  []addend
}

type addend struct {
	unknown unknown
	factor  int64
}

// An interval is the integers from low to high. It is empty if high is less.
type interval struct{ low, high int64 }

func nothing() interval { return interval{1, 0} }

func (i interval) empty() bool { return i.high < i.low }

func (i interval) hull(other interval) interval {
	switch {
	case i.empty():
		return other
	case other.empty():
		return i
	}
	return interval{min(i.low, other.low), max(i.high, other.high)}
}

// union returns the same integers as ascending intervals that neither overlap nor touch.
func union(parts []interval) (merged []interval) {
	slices.SortFunc(parts, func(a, b interval) int { return cmp.Compare(a.low, b.low) })
	for _, part := range slices.DeleteFunc(parts, interval.empty) {
		if last := len(merged) - 1; last >= 0 && part.low-1 <= merged[last].high {
			merged[last] = merged[last].hull(part)
		} else {
			merged = append(merged, part)
		}
	}
	return merged
}

// from returns the ascending parts that reach n or lie above it.
func from(parts []interval, n int64) []interval {
	return parts[sort.Search(len(parts), func(i int) bool { return parts[i].high >= n }):]
}

// largest leaves the engine room to add two sums. Larger numbers are left to grounding, which is exact to 64 bits.
const largest = 1 << 59

// far lies beyond any sum.
const far = 4 * largest

// fitting aborts unless a magnitude is one that the engine can compute with.
func fitting(magnitude float64) {
	if math.Abs(magnitude) > largest {
		refuse(tooWide)
	}
}

func constant(n int64) sum {
	fitting(float64(n))
	return sum{offset: n}
}

func only(u unknown) sum { return sum{terms: []addend{{u, 1}}} }

// plus returns s + factor*other.
func (s sum) plus(factor int64, other sum) sum {
	fitting(float64(s.offset) + float64(factor)*float64(other.offset))
	result, rest := sum{offset: s.offset + factor*other.offset}, s.terms
	for _, t := range other.terms {
		for len(rest) > 0 && rest[0].unknown < t.unknown {
			result.terms, rest = append(result.terms, rest[0]), rest[1:]
		}
		fitting(float64(factor) * float64(t.factor))
		t.factor *= factor
		if len(rest) > 0 && rest[0].unknown == t.unknown {
			t.factor, rest = t.factor+rest[0].factor, rest[1:]
		}
		if t.factor != 0 {
			result.terms = append(result.terms, t)
		}
	}
	result.terms = append(result.terms, rest...)
	return result
}

func (s sum) equals(other sum) bool {
	return s.offset == other.offset && slices.Equal(s.terms, other.terms)
}

func (s sum) times(factor int64) sum { return sum{}.plus(factor, s) }

func (s sum) minus(other sum) sum { return s.plus(-1, other) }

// addAll adds many sums in about linear time.
func addAll(sums []sum) sum {
	switch len(sums) {
	case 0:
		return sum{}
	case 1:
		return sums[0]
	}
	return addAll(sums[:len(sums)/2]).plus(1, addAll(sums[len(sums)/2:]))
}

// bounds returns the values that a sum can have, which are none while one of its unknowns has none.
func (b *builder) bounds(s sum) interval {
	result, magnitude := interval{s.offset, s.offset}, math.Abs(float64(s.offset))
	for _, t := range s.terms {
		u := b.unknowns[t.unknown].interval
		if u.empty() {
			return nothing()
		}
		magnitude += math.Abs(float64(t.factor)) * float64(max(-u.low, u.high, 1))
		fitting(magnitude)
		result.low += min(t.factor*u.low, t.factor*u.high)
		result.high += max(t.factor*u.low, t.factor*u.high)
	}
	return result
}

// hull returns the values that any of some sums can have.
func (b *builder) hull(sums []sum) interval {
	all := nothing()
	for _, s := range sums {
		all = all.hull(b.bounds(s))
	}
	return all
}
