package schedule

import (
	"slices"

	"github.com/aspjit/aspjit/internal/sat"
	"github.com/aspjit/aspjit/internal/sat/integer"
)

// The propagator of a resource counts a task only once its mode is known. But each task takes at least the energy of its
// lightest mode. So a task that comes after them all, as the end of a project does, cannot start before that is spent.
// The same holds for all machines together.

// postWorkloads bounds the starts of the tasks that have a price, by the work that has to be done before them.
func (f *finder) postWorkloads() {
	const mostBounded = 8
	prices := slices.Concat(f.prices...)
	for i := 0; i < len(prices) && len(prices) <= mostBounded && len(f.modes) > len(f.tasks); i++ {
		last := &f.tasks[prices[i].task]
		least := f.afterWork(prices[i].task, int64(len(f.machines)), func(m *mode) use {
			return use{demand: int64(len(m.machines)), length: m.length}
		})
		for resource, capacity := range f.resources {
			least = max(least, f.afterWork(prices[i].task, capacity, func(m *mode) use {
				if at := slices.IndexFunc(m.uses, func(u use) bool { return int(u.resource) == resource }); at >= 0 {
					return m.uses[at]
				}
				return use{}
			}))
		}
		// A bound above all its values would say that there is no answer, which the search can find out by itself.
		_, most := f.Integers.Range(last.vars[0])
		f.Integers.Confine(sat.True, last.vars[0], min(least, most), most)
	}
}

// afterWork returns when a resource can have done the least work of the tasks whose uses all end before one task starts.
func (f *finder) afterWork(last int32, capacity int64, useOf func(*mode) use) int64 {
	begin, energy := forever, int64(0)
	for _, t := range f.tasks {
		lightest, earliest := forever, forever
		for m := t.first; m < t.end && lightest > 0; m++ {
			u := useOf(&f.modes[m])
			if lightest, earliest = min(lightest, u.demand*u.length), min(earliest, f.modes[m].earliest); !f.leadsTo(m, u.length, last) {
				lightest = 0
			}
		}
		if lightest > 0 && energy < forever {
			begin, energy = min(begin, earliest), energy+lightest
		}
	}
	if energy == 0 {
		return -forever
	}
	f.Tuning.Workload.Taken()
	return begin + integer.DivideUp(energy, capacity)
}
