package ground

import (
	"slices"
	"sort"

	"github.com/aspjit/aspjit/closures"
	"github.com/aspjit/aspjit/internal/base/limit"
	"github.com/aspjit/aspjit/internal/base/term"
	"github.com/aspjit/aspjit/internal/ground/aspif"
	"github.com/aspjit/aspjit/join"
)

// assign compiles an aggregate that binds a variable and is not recursive. It lists only the values
// within the bounds beside it, and makes the literal for a value only when the rest of the body has let it pass.
func (b *body) assign(step *join.Step, result *aspif.Lit, next closures.Step) closures.Step {
	f, a := b.frame, step.Literal.Aggregate
	var set *tupleSet
	var rest []term.Value // the value in hand, and the greater ones
	b.putOff = append(b.putOff, func() {
		if *result == Never {
			*result = set.equals(rest)
		}
	})
	gather, limits, value := memoise(b, step, b.gather(f, step.Literal, false)), f.Limits(step), f.Slot()
	test := f.Guards(step, value, func(bounds closures.Slots) closures.Step {
		return func() bool { return closures.Satisfies(f.Terms, a, *value, bounds) && next() }
	})
	return func() bool {
		set = gather()
		for rest = set.values(limits()); len(rest) > 0; rest = rest[1:] {
			f.Guard.Poll()
			if *value, *result = rest[0], Never; test() {
				return true
			}
		}
		return false
	}
}

// equals returns the literal for having the first of some values that follow each other.
func (s *tupleSet) equals(values []term.Value) aspif.Lit {
	below := threshold{bound: values[0], strict: true, negated: true}
	if s.sums() && len(values) > 1 {
		below = threshold{bound: values[1], negated: true} // which the next value needs too
	}
	return s.and([]aspif.Lit{s.either(threshold{bound: values[0]}), s.either(below)})
}

// values returns the values that the aggregate can take, ascending. Of sums, it leaves out those beyond the limits.
func (s *tupleSet) values(low, high int64) []term.Value {
	if !s.sums() {
		return s.extremes()
	}
	if low > s.low || high < s.high {
		s.machine.Guard.Tuning().Aggregates.Bounded.Taken()
	}
	if low, high = max(low, s.low), min(high, s.high); low > high {
		return nil
	}
	if s.reachable == nil {
		s.listSums(low, high)
	} else if low < s.listed[0] || high > s.listed[1] {
		s.listSums(min(low, s.listed[0]), max(high, s.listed[1]))
	}
	above := func(bound int64) int {
		return sort.Search(len(s.reachable), func(i int) bool { n, _ := s.machine.Terms.AsInt(s.reachable[i]); return n > bound })
	}
	if low == s.low {
		return s.reachable[:above(high)]
	}
	return s.reachable[above(low-1):above(high)]
}

func (s *tupleSet) extremes() []term.Value {
	if s.reachable == nil {
		s.reachable = append(s.reachable, s.extreme)
		for _, t := range s.tuples {
			if s.compare(t.value, s.extreme) > 0 {
				s.reachable = append(s.reachable, t.value)
			}
		}
		slices.SortFunc(s.reachable, s.machine.Terms.Compare)
		s.reachable = slices.Compact(s.reachable)
	}
	return s.reachable
}

func (s *tupleSet) listSums(low, high int64) {
	sums := s.subsetSums(low, high)
	s.reachable, s.listed = limit.Make[term.Value](s.machine.Guard, len(sums)), [2]int64{low, high}
	for i, sum := range sums {
		s.machine.Guard.Poll()
		s.reachable[i] = s.machine.Terms.Int(sum)
	}
}

// sumsPerInstance is how many sums are merged in the time that a rule takes.
const sumsPerInstance = 64

// subsetSums returns the sums of subsets from low to high, ascending. A partial sum goes as soon as it cannot end there.
func (s *tupleSet) subsetSums(low, high int64) []int64 {
	guard, sums, remaining := s.machine.Guard, []int64{s.low}, s.high-s.low
	var merged []int64
	for _, t := range s.tuples {
		step, last := max(t.weight, -t.weight), sums[len(sums)-1]
		if step <= int64(len(sums)) && last-sums[0] == int64(len(sums)-1) { // an interval stays one
			for sums = limit.Grow(guard, sums, int(step)); step > 0 && last < high; step, last = step-1, last+1 {
				sums = append(sums, last+1)
			}
		} else {
			sums, merged = withStep(guard, merged, sums, step, high), sums
		}
		guard.Poll()
		s.spend(len(sums) / sumsPerInstance)
		remaining -= max(t.weight, -t.weight)
		if sums = sums[sort.Search(len(sums), func(i int) bool { return sums[i]+remaining >= low }):]; len(sums) == 0 {
			break
		}
	}
	return sums
}

// withStep merges sums with the same plus step, up to high, into a buffer.
func withStep(guard *limit.Guard, merged, sums []int64, step, high int64) []int64 {
	merged = limit.Grow(guard, merged[:0], 2*len(sums))
	i := 0
	for _, sum := range sums {
		if guard.Poll(); sum+step > high {
			break
		}
		for ; i < len(sums) && sums[i] <= sum+step; i++ {
			if sums[i] < sum+step {
				merged = append(merged, sums[i])
			}
		}
		merged = append(merged, sum+step)
	}
	return append(merged, sums[i:]...)
}
