package numbers

import (
	"slices"

	"github.com/aspjit/aspjit/internal/base/term"
	"github.com/aspjit/aspjit/internal/ground"
)

// settleWork bounds the estimates that are made for cycles.
const settleWork = 1 << 26

// settle gives every unknown its bounds. A value is derived along a path without a repeated key, so as many
// rounds as there are derived variables find all values, although the bounds on a cycle would grow for ever.
func (b *builder) settle() {
	for i := 0; i < len(b.unsettled); i++ {
		b.unsettled[i]()
	}
	round := func(derivedToo bool) (changed bool) {
		b.machine.Guard.Poll()
		b.improving = b.improving && !derivedToo
		for _, u := range b.finished {
			if q := &b.unknowns[u]; q.estimate != nil && (derivedToo || !q.derived) {
				b.inHand = q.term
				estimate := q.estimate()
				b.improving = b.improving || b.cyclic && q.best && estimate.high != q.high
				q.interval, changed = estimate, changed || estimate != q.interval
			}
		}
		return changed
	}
	rounds, work := 0, len(b.values)
	for _, q := range b.unknowns {
		if q.derived {
			rounds++
		}
	}
	for changed := round(true); b.cyclic && changed && rounds > 0; changed, rounds = round(true), rounds-1 {
		if work += len(b.values); work > settleWork {
			refuse(unbounded, b.recursiveNodes()...)
		}
	}
	for u := range b.unknowns {
		if q := &b.unknowns[u]; q.derived && q.empty() {
			q.interval = interval{}
		}
	}
	round(false)
	b.settled, b.inHand = true, term.None
}

func (b *builder) recursiveNodes() (nodes []node) {
	for _, p := range b.predicates() {
		if b.graph.Of(p.pred).Recursive {
			nodes = append(nodes, b.nodesAt(p.pred)...)
		}
	}
	return nodes
}

// A limitation says that a sum lies within an interval.
type limitation struct {
	sum
	within interval
}

// guardedHull returns the estimate for a variable with some cases. It heeds the guards of their ways, so that
// "T+D <= 900" ends the growth on a cycle. They are read only when all is prepared, since they may lead back to the variable.
func (b *builder) guardedHull(cases []branch, ways []way) (estimate func() interval) {
	limited := make([][]limitation, len(cases)) // the sum of a case is the sum of a limitation plus something within its interval
	b.unsettled = append(b.unsettled, func() {
		for i, w := range ways {
			for _, l := range b.limitations(w.guards) {
				if rest := cases[i].minus(l.sum); len(rest.terms)+len(l.terms) == len(cases[i].terms) {
					limited[i] = append(limited[i], limitation{rest, l.within})
				} else if rest := cases[i].plus(1, l.sum); len(rest.terms)+len(l.terms) == len(cases[i].terms) {
					limited[i] = append(limited[i], limitation{rest, interval{-l.within.high, -l.within.low}})
				}
			}
		}
	})
	return func() interval {
		all := nothing()
		for i, c := range cases {
			values := b.bounds(c.sum)
			for k := 0; k < len(limited[i]) && !values.empty(); k++ {
				rest, within := b.bounds(limited[i][k].sum), limited[i][k].within
				values = interval{max(values.low, rest.low+within.low), min(values.high, rest.high+within.high)}
			}
			all = all.hull(values)
		}
		return all
	}
}

// limitations returns what a conjunction of quoted formulas says about the range of some sums.
func (b *builder) limitations(guards term.Value) (found []limitation) {
	if guards == term.None {
		return nil
	}
	_, formulas := b.terms.Split(guards)
	for _, formula := range formulas {
		switch functor, args := b.terms.Split(formula); functor {
		case b.compare:
			x, y, relation := b.value(args[1]), b.value(args[2]), term.Relation(args[0])
			if x.number != ground.Always || y.number != ground.Always {
				continue
			}
			within, gap := interval{-far, far}, int64(1)
			if relation.Holds(0) {
				gap = 0
			}
			if !relation.Holds(-1) {
				within.low = gap
			}
			if !relation.Holds(1) {
				within.high = -gap
			}
			found = append(found, limitation{x.minus(y.sum), within})
		case b.member:
			if parts := b.integersOf(args[1]).parts; len(parts) > 0 && b.value(args[0]).number == ground.Always {
				found = append(found, limitation{b.value(args[0]).sum, parts[0].hull(parts[len(parts)-1])})
			}
		}
	}
	return found
}

// between returns the integers that can lie between two values.
func (b *builder) between(low, high term.Value) []interval {
	first, last := b.value(low), b.value(high)
	b.inHand = low
	// Ends that move together skip the holes between their values, which may be far more than the values.
	if slices.Equal(first.terms, last.terms) && !b.bounds(first.sum).empty() && !b.bounds(last.sum).empty() {
		parts := b.reach(sum{terms: first.terms})
		for i, part := range parts {
			parts[i] = interval{part.low + first.offset, part.high + last.offset}
		}
		return union(parts)
	}
	return union([]interval{{b.bounds(first.sum).low, b.bounds(last.sum).high}})
}
