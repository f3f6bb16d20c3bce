package schedule

import (
	"cmp"
	"math/rand/v2"
	"slices"

	"github.com/aspjit/aspjit/internal/sat"
	"github.com/aspjit/aspjit/internal/solver/search"
)

// A keeper holds tasks in their modes and their order, but not at their times, so that all can move up into
// the room that the freed ones leave (Godard, Laborie and Nuijten, ICAPS 2005).
type keeper struct {
	*Schedule
	network *network
	version int64
	best    *plan
	before  [][]int32 // by task: its pairs with those that it competes with and follows, the latest first
	freed   []bool    // by task
}

// sharedPredecessors is how many predecessors a task keeps on account of the resources. For each machine it keeps one.
const sharedPredecessors = 3

// AppendKept implements search.Keeper.
func (k *keeper) AppendKept(kept []sat.Lit, standing search.Standing, freed float64, random *rand.Rand) []sat.Lit {
	if k.best == nil || k.version != standing.Version {
		k.study(standing)
	}
	k.tuning.Kept.Taken()
	k.free(1+int(freed*float64(len(k.network.competing))), random)
	for _, t := range k.best.order {
		if m := &k.modes[k.best.modes[t]]; !k.freed[t] && !k.network.trailing[t] {
			kept = append(kept, m.lits...)
		}
	}
	for _, t := range k.best.order {
		m := &k.modes[k.best.modes[t]]
		wanted := len(m.machines)
		if len(m.uses) > 0 {
			wanted = sharedPredecessors
		}
		for i := 0; i < len(k.before[t]) && wanted > 0 && !k.freed[t]; i++ {
			if pair := &k.pairs[k.before[t][i]]; !k.freed[pair.a+pair.b-t] {
				kept, wanted = k.appendOrder(kept, pair, t), wanted-1
			}
		}
	}
	return kept
}

// appendOrder appends the literals that keep one task of a pair after the other.
func (k *keeper) appendOrder(kept []sat.Lit, pair *pair, later int32) []sat.Lit {
	for i := range pair.forms {
		if f := &pair.forms[i]; later == pair.b {
			kept = appendFloor(kept, f.steps, k.valueOf(k.best, pair, f))
		} else {
			kept = appendCeiling(kept, f.steps, k.valueOf(k.best, pair, f))
		}
	}
	return kept
}

func (k *keeper) study(standing search.Standing) {
	if k.network == nil {
		k.network, k.before, k.freed = newNetwork(k.Schedule), make([][]int32, len(k.tasks)), make([]bool, len(k.tasks))
	}
	k.version, k.best = standing.Version, k.network.planOf(standing.Model, standing.Values)
	for _, t := range k.network.competing {
		end := func(p int32) int64 {
			other := k.pairs[p].a + k.pairs[p].b - t
			return k.best.starts[other] + k.network.widths[k.best.modes[other]]
		}
		k.before[t] = slices.DeleteFunc(append(k.before[t][:0], k.tasks[t].pairs...), func(p int32) bool {
			return end(p) > k.best.starts[t] || !k.compete(k.best.modes[k.pairs[p].a], k.best.modes[k.pairs[p].b])
		})
		slices.SortStableFunc(k.before[t], func(p, q int32) int { return cmp.Compare(end(q), end(p)) })
	}
}

func (s *Schedule) compete(a, b int32) bool {
	_, rivals := s.modes[a].rivalry(b)
	return rivals || slices.ContainsFunc(s.modes[a].uses, func(u use) bool {
		return slices.ContainsFunc(s.modes[b].uses, func(v use) bool { return u.resource == v.resource })
	})
}

// free picks some tasks: those in a window of time, those that compete with a few, or any.
func (k *keeper) free(count int, random *rand.Rand) {
	clear(k.freed)
	tasks := slices.DeleteFunc(slices.Clone(k.best.order), func(t int32) bool { return !k.modes[k.best.modes[t]].competes() })
	count = min(count, len(tasks))
	switch random.IntN(4) {
	case 0, 1:
		tasks = tasks[min(max(random.IntN(len(tasks)+1)-count/2, 0), len(tasks)-count):]
	case 2:
		random.Shuffle(len(tasks), func(i, j int) { tasks[i], tasks[j] = tasks[j], tasks[i] })
		for at := 0; at < count; {
			seed := k.best.modes[tasks[at]]
			at++
			for i := at; i < len(tasks) && at < count; i++ {
				if k.compete(seed, k.best.modes[tasks[i]]) {
					tasks[at], tasks[i], at = tasks[i], tasks[at], at+1
				}
			}
		}
	default:
		random.Shuffle(len(tasks), func(i, j int) { tasks[i], tasks[j] = tasks[j], tasks[i] })
	}
	for _, t := range tasks[:count] {
		k.freed[t] = true
	}
}
