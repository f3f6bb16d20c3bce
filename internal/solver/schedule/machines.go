package schedule

import (
	"cmp"
	"slices"
)

// machinesPerMode bounds the sizes of all machines together. Rivals that overlap in no pattern could give very many.
const machinesPerMode = 3

// findMachines covers the rivalries with cliques, the longest modes first. Modes that
// are no rivals may share a machine too, if arcs or their limits keep them apart.
func (f *finder) findMachines() {
	order, covered := make([]int32, len(f.modes)), make([][]bool, len(f.modes))
	for i := range f.modes {
		order[i], covered[i] = int32(i), make([]bool, len(f.modes[i].rivals))
	}
	longer := func(a, b int32) int {
		return cmp.Or(cmp.Compare(f.modes[b].length, f.modes[a].length), cmp.Compare(a, b))
	}
	slices.SortFunc(order, longer)
	f.findPaths()
	room, inside := machinesPerMode*len(f.modes), make([]bool, len(f.modes))
	for _, first := range order {
		for at := slices.Index(covered[first], false); at >= 0 && room > 0 && f.ctx.Err() == nil; at = slices.Index(covered[first], false) {
			machine := f.grow(first, f.modes[first].rivals[at].mode, longer)
			for _, m := range machine {
				inside[m], f.modes[m].machines = true, append(f.modes[m].machines, int32(len(f.machines)))
			}
			for _, m := range machine {
				for i, r := range f.modes[m].rivals {
					covered[m][i] = covered[m][i] || inside[r.mode]
				}
			}
			for _, m := range machine {
				inside[m] = false
			}
			f.machines, room = append(f.machines, machine), room-len(machine)
		}
	}
}

// grow returns a machine that has two rivals, and as many of their other rivals as fit.
func (f *finder) grow(a, b int32, order func(a, b int32) int) []int32 {
	var candidates []int32
	for _, r := range slices.Concat(f.modes[a].rivals, f.modes[b].rivals) {
		if r.mode != a && r.mode != b {
			candidates = append(candidates, r.mode)
		}
	}
	slices.SortFunc(candidates, order)
	machine := []int32{a, b}
	for _, c := range slices.Compact(candidates) {
		if !slices.ContainsFunc(machine, func(m int32) bool { return !f.apart(m, c) }) {
			machine = append(machine, c)
		}
	}
	return machine
}

func (f *finder) apart(a, b int32) bool {
	_, rivals := f.modes[a].rivalry(b)
	return rivals || f.modes[a].task == f.modes[b].task || f.precedes(a, b) || f.precedes(b, a)
}

// precedes reports whether b has to start at least the length of a after a.
func (f *finder) precedes(a, b int32) bool {
	first, second := &f.modes[a], &f.modes[b]
	return first.latest+first.length <= second.earliest || f.leadsTo(a, first.length, second.task)
}

// leadsTo reports whether arcs keep a task from starting less than some length after a mode.
func (f *finder) leadsTo(from int32, length int64, to int32) bool {
	source := f.modes[from].task
	return slices.ContainsFunc(f.leaving[source], func(out *arc) bool {
		modes := len(f.modesOf(out.to))
		lags := out.lags[int(from-f.tasks[source].first)*modes:][:modes]
		return slices.Min(lags) >= length && f.later[out.to][to/64]>>(to%64)&1 != 0
	})
}

// findPaths finds for each task some of those that cannot start before it.
func (f *finder) findPaths() {
	f.leaving, f.later = make([][]*arc, len(f.tasks)), make([][]uint64, len(f.tasks))
	if len(f.tasks) > mostOrdered {
		return
	}
	for i := range f.arcs {
		if a := &f.arcs[i]; slices.Min(a.lags) >= 0 {
			f.leaving[a.from] = append(f.leaving[a.from], a)
		}
	}
	var visit func(t int32) []uint64
	visit = func(t int32) []uint64 {
		if f.later[t] == nil {
			f.later[t] = make([]uint64, len(f.tasks)/64+1)
			f.later[t][t/64] = 1 << (t % 64)
			for _, a := range f.leaving[t] {
				for i, bits := range visit(a.to) {
					f.later[t][i] |= bits
				}
			}
		}
		return f.later[t]
	}
	for t := range f.tasks {
		visit(int32(t))
	}
}

// mostOrdered is the number of tasks up to which a bit for each two of them is cheap.
const mostOrdered = 1 << 13
