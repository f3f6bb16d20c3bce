package schedule

import (
	"cmp"
	"slices"

	"github.com/aspjit/aspjit/internal/sat"
)

// A price is what one variable of a task adds to a priority of the objective.
type price struct {
	place
	slope  int64
	stairs []stair // ascending
}

// A stair says what all literals on a variable cost together, from some value on.
type stair struct{ from, total int64 }

func (p *price) at(value int64) float64 {
	cost := float64(p.slope) * float64(value)
	if n, _ := slices.BinarySearchFunc(p.stairs, value+1, func(s stair, v int64) int { return cmp.Compare(s.from, v) }); n > 0 {
		cost += float64(p.stairs[n-1].total)
	}
	return cost
}

func (p *price) rises() bool {
	last := int64(0)
	for _, s := range p.stairs {
		if s.total < last {
			return false
		}
		last = s.total
	}
	return p.slope >= 0
}

// findPrices finds the parts of the objective that depend on times and modes alone.
func (f *finder) findPrices() {
	weights := make([]map[sat.Lit]int64, len(f.Objective))
	for level, cost := range f.Objective {
		weights[level] = f.weightsOf(cost)
		slopes := map[place]int64{}
		for _, t := range cost.Terms {
			if at, ok := f.places[t.Var]; ok {
				slopes[at] += t.Factor
			}
		}
		f.prices = append(f.prices, f.pricesOf(slopes, weights[level]))
	}
	root := len(f.prober.Trail())
	for i := range f.modes {
		f.modes[i].fees = make([]int64, len(f.Objective))
	}
	f.inEachMode(func(_ int32, m *mode) {
		for _, l := range f.prober.Trail()[root:] {
			for level := range m.fees {
				m.fees[level] += weights[level][l]
			}
		}
	})
}

// weightsOf returns the weights of the literals of a cost, among which are its variables with two values.
func (f *finder) weightsOf(cost Cost) map[sat.Lit]int64 {
	weights := map[sat.Lit]int64{}
	for _, t := range cost.Lits {
		weights[t.Lit] += t.Weight
	}
	for _, t := range cost.Terms {
		if low, high := f.Integers.Range(t.Var); high == low+1 && len(f.Integers.Steps(t.Var)) > 0 {
			weights[f.Integers.Steps(t.Var)[0].Lit] += t.Factor
		}
	}
	return weights
}

// pricesOf takes the literals of the tasks' variables out of weights.
func (f *finder) pricesOf(slopes map[place]int64, weights map[sat.Lit]int64) (prices []price) {
	for index, t := range f.tasks {
		for i, steps := range t.steps {
			at, total := place{int32(index), i}, int64(0)
			p := price{place: at, slope: slopes[at]}
			for _, step := range steps {
				if weight := weights[step.Lit] - weights[step.Lit.Not()]; weight != 0 {
					total += weight
					p.stairs = append(p.stairs, stair{step.Value, total})
					delete(weights, step.Lit)
					delete(weights, step.Lit.Not())
				}
			}
			if p.slope != 0 || p.stairs != nil {
				prices = append(prices, p)
			}
		}
	}
	return prices
}
