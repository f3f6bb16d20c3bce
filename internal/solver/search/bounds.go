package search

import (
	"math"
	"slices"
)

// Gap returns how far costs may be above the optimum, in per cent of the cost, at the first priority at which they differ from lower.
func Gap(lower, costs []int64) float64 {
	for i := range min(len(lower), len(costs)) {
		if lower[i] != costs[i] {
			return 100 * (float64(costs[i]) - float64(lower[i])) / max(1, math.Abs(float64(costs[i])))
		}
	}
	return 0
}

// publish brings Outcome.Lower and the descent in hand up to date with each other, and tells the caller
// of a new bound. It returns errEnough if the priority in hand is not proven, but within Task.Gap.
func (r *run) publish() error {
	lower, costs := r.outcome.Lower, r.outcome.Costs
	if d := r.descent; d != nil {
		d.lower = min(max(d.lower, lower[r.level]-d.cost.offset), d.upper())
		lower[r.level] = d.cost.offset + d.lower
	}
	if r.task.Bounded != nil && !slices.Equal(lower, r.published) {
		r.published = slices.Clone(lower)
		r.task.Bounded(r.published)
	}
	if costs != nil && lower[r.level] < costs[r.level] && r.task.Gap > 0 && Gap(lower, costs) <= r.task.Gap {
		return errEnough
	}
	return nil
}
