package native

import (
	"cmp"
	"maps"
	"slices"

	"github.com/aspjit/aspjit/internal/sat"
)

// A bound on the objective wants literals true that a capacity wants false. Each alone propagates only when it is
// nearly used up, and clause learning cannot add them. Their sum, with the right factors, says at once that not
// enough can fit: it is the bound of the fractional knapsack (Dantzig, 1957), and its propagation fixes literals
// by their reduced costs. Any sum with positive factors follows from its parts, so the choice affects only speed.

const (
	// maxCombined is how many capacities are added to one bound.
	maxCombined = 4
	// maxTotal leaves the weights of a sum room for its guard, and for the rounding in this estimate.
	maxTotal = 1 << 61
)

// An item is a literal that gains the bound so much by being true, and then takes up so much of a capacity.
type item struct{ gain, size int64 }

// combine returns the sum of the simplified bound and the capacities that cut
// deep into its slack, and reports whether there are any. The level must be 0.
func (e *Engine) combine(bound sat.AtLeast, slack int64) (sum sat.AtLeast, found bool) {
	for range maxCombined {
		capacity, critical, loss := e.tightestCapacity(bound)
		if capacity == nil || loss < float64(slack)*float64(e.tuning.CombinedPercent)/100 {
			break
		}
		next, fits := e.weightedSum(bound, capacity, critical)
		if !fits {
			break
		}
		var needed bool
		if slack, needed = next.Simplify(e.value); !needed {
			break
		}
		bound, found = next, true
	}
	return bound, found
}

// tightestCapacity finds the unconditional counter that makes the bound lose the most, with its critical item.
func (e *Engine) tightestCapacity(bound sat.AtLeast) (tightest *counter, critical item, loss float64) {
	items := map[int32][]item{}
	for _, t := range bound.Terms {
		list := &e.watches[t.Lit.Not()]
		for _, w := range list.all[:list.steady] {
			if index := watchCounter - w.ref; index >= 0 && int(index) < e.firstBound && e.counters[index].guard == sat.False {
				items[index] = append(items[index], item{t.Weight, e.counters[index].terms[w.lit].Weight})
			}
		}
	}
	for _, index := range slices.Sorted(maps.Keys(items)) {
		if first, lost := fill(items[index], e.counters[index].slack); lost > loss {
			tightest, critical, loss = &e.counters[index], first, lost
		}
	}
	return tightest, critical, loss
}

// fill takes the best items for their size. It returns the first that does not fit, and the gain that is left out.
func fill(items []item, room int64) (critical item, lost float64) {
	worth := func(i item) float64 { return float64(i.gain) / float64(i.size) }
	slices.SortStableFunc(items, func(a, b item) int { return cmp.Compare(worth(b), worth(a)) })
	for _, i := range items {
		switch {
		case critical.size > 0:
			lost += float64(i.gain)
		case i.size > room:
			critical, lost = i, worth(i)*float64(i.size-room)
		default:
			room -= i.size
		}
	}
	return critical, lost
}

// weightedSum adds the two with the factors that cancel the critical item, unless the weights would overflow.
func (e *Engine) weightedSum(bound sat.AtLeast, capacity *counter, critical item) (sum sat.AtLeast, fits bool) {
	sum, total := sat.AtLeast{Condition: bound.Condition}, 0.0
	add := func(t sat.Term, factor int64) int64 {
		total += float64(t.Weight) * float64(factor)
		sum.Terms = append(sum.Terms, sat.Term{Lit: t.Lit, Weight: t.Weight * factor})
		return t.Weight * factor
	}
	for _, t := range bound.Terms {
		add(t, critical.size)
	}
	sum.Bound = bound.Bound*critical.size - capacity.slack*critical.gain
	total += float64(bound.Bound)*float64(critical.size) + float64(capacity.slack)*float64(critical.gain)
	for _, t := range capacity.terms {
		if e.value[t.Lit] == 0 {
			sum.Bound += add(t, critical.gain)
		}
	}
	return sum, total < maxTotal
}
