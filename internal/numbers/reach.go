package numbers

import "slices"

// mostPairings bounds the work of finding the holes in sums.
const mostPairings = 1 << 21

// reach returns ascending intervals that hold all values of a sum, whose bounds must be settled and fit.
// They keep the holes of domains, and those that large weights leave: 13 atoms give at most 8,192 sums.
func (b *builder) reach(s sum) []interval {
	parts := []interval{{s.offset, s.offset}}
	for _, t := range s.terms {
		b.guard.Poll()
		values := b.reachOf(t.unknown)
		if len(parts) > 1 {
			if b.pairings += len(parts) * len(values); b.pairings > mostPairings {
				return []interval{b.bounds(s)}
			}
		}
		var next []interval
		for _, v := range values {
			low, high := min(t.factor*v.low, t.factor*v.high), max(t.factor*v.low, t.factor*v.high)
			for _, part := range parts {
				next = append(next, interval{part.low + low, part.high + high})
			}
		}
		parts = union(next)
	}
	return parts
}

func (b *builder) reachOf(u unknown) []interval {
	switch q := b.unknowns[u]; {
	case q.atom != 0:
		return []interval{{0, 0}, {1, 1}} // apart, so that a factor spreads them
	case q.domain != nil:
		return q.domain
	case q.sum == nil || slices.ContainsFunc(q.sum.terms, func(t addend) bool { return b.unknowns[t.unknown].empty() }):
		return []interval{q.interval}
	case b.reached[u] == nil:
		b.reached[u] = b.reach(*q.sum)
	}
	return b.reached[u]
}
