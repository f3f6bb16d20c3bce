package schedule

import (
	"cmp"
	"maps"
	"slices"

	"github.com/aspjit/aspjit/internal/sat"
	"github.com/aspjit/aspjit/internal/sat/integer"
)

// mostModes is the number of bits in a modeSet. A task with more is taken to have just one.
const mostModes = 64

// A modeSet is some modes of one task, by their order.
type modeSet uint64

// A link is a difference that has one value under some condition. Its follower is the later variable.
type link struct {
	leader, follower, sum integer.Var
	conditions            []sat.Lit
}

// findTasks makes tasks of the variables, with their modes. An end that is its start plus a duration is no task of its own.
func (f *finder) findTasks() {
	f.findLinks()
	leaders, times := map[integer.Var]*link{}, map[integer.Var]bool{}
	for i := range f.links {
		leaders[f.links[i].follower] = &f.links[i]
	}
	for _, d := range f.differences {
		times[d.From], times[d.To] = true, true
	}
	starts, followers := map[integer.Var]integer.Var{}, map[integer.Var][]*link{}
	vars := slices.Sorted(maps.Keys(times))
	for _, v := range vars {
		if l := leaders[v]; l != nil && starts[l.leader] == l.leader {
			starts[v], followers[l.leader] = l.leader, append(followers[l.leader], l)
		} else {
			starts[v] = v
		}
	}
	owned := f.findOwners(starts)
	f.places = map[integer.Var]place{}
	for _, v := range vars {
		if _, placed := f.places[v]; !placed {
			f.addTask(v, owned[v], followers[v])
		}
	}
}

// findLinks keeps the links of those variables that have just one leader.
func (f *finder) findLinks() {
	leaders := map[integer.Var]int{}
	for _, d := range f.differences {
		l := link{leader: d.From, follower: d.To, sum: d.Sum}
		if d.To < d.From {
			l.leader, l.follower, l.sum = d.To, d.From, d.Sum.Negated()
		}
		for _, equation := range f.equationsOf(l.sum) {
			l.conditions = append(l.conditions, equation.Lit)
		}
		if l.conditions != nil || f.least(l.sum) == -f.least(l.sum.Negated()) {
			f.links = append(f.links, l)
			leaders[l.follower]++
		}
	}
	f.links = slices.DeleteFunc(f.links, func(l link) bool { return leaders[l.follower] > 1 })
}

// equationsOf returns the values that a sum is confined to, each with its condition.
func (f *finder) equationsOf(sum integer.Var) (equations []integer.Step) {
	below := f.Integers.Triggers(sum.Negated())
	for _, above := range f.Integers.Triggers(sum) {
		if len(below) <= mostModes && slices.Contains(below, integer.Step{Value: 2 - above.Value, Lit: above.Lit}) {
			equations = append(equations, integer.Step{Value: above.Value - 1, Lit: above.Lit.Not()})
		}
	}
	return equations
}

// addTask adds a task with a mode for each way to assign its guesses. A follower joins it if each mode fixes its distance.
func (f *finder) addTask(start integer.Var, guesses []sat.Lit, followers []*link) {
	t := task{vars: []integer.Var{start}, first: int32(len(f.modes))}
	index := int32(len(f.tasks))
	var ways [][]sat.Lit
	if !f.listWays(guesses, 0, &ways) || len(ways) < 2 {
		ways = [][]sat.Lit{nil}
	}
	offsets := make([][]int64, len(followers))
	for _, lits := range ways {
		m := mode{task: index, lits: f.shortened(lits), offsets: []int64{0}}
		f.assume(m.lits...)
		for i, l := range followers {
			if low := f.least(l.sum); low == -f.least(l.sum.Negated()) {
				offsets[i] = append(offsets[i], low)
			}
		}
		f.retract(0)
		f.modes = append(f.modes, m)
	}
	t.end = int32(len(f.modes))
	for i, l := range followers {
		if len(offsets[i]) == len(ways) {
			t.vars, t.distances = append(t.vars, l.follower), append(t.distances, l.sum)
			for k, offset := range offsets[i] {
				m := &f.modes[int(t.first)+k]
				m.offsets = append(m.offsets, offset)
			}
		}
	}
	for i, v := range t.vars {
		f.places[v], t.steps = place{index, i}, append(t.steps, slices.Clone(f.Integers.Steps(v)))
	}
	f.tasks = append(f.tasks, t)
}

// listWays appends each assignment of the guesses that propagation allows. It returns false if there are too many.
func (f *finder) listWays(guesses []sat.Lit, next int, ways *[][]sat.Lit) bool {
	truth := f.prober.Assignment()
	for next < len(guesses) && truth[guesses[next]] != 0 {
		next++
	}
	if next == len(guesses) {
		var chosen, others []sat.Lit
		for _, l := range guesses {
			if truth.True(l) {
				chosen = append(chosen, l)
			} else {
				others = append(others, l.Not())
			}
		}
		*ways = append(*ways, append(chosen, others...))
		return len(*ways) <= mostModes
	}
	for _, l := range [...]sat.Lit{guesses[next], guesses[next].Not()} {
		depth := f.depth
		fits := !f.assume(l) || f.listWays(guesses, next+1, ways)
		if f.retract(depth); !fits || f.exhausted() {
			return false
		}
	}
	return true
}

// shortened drops the literals that follow from those before them.
func (f *finder) shortened(lits []sat.Lit) (needed []sat.Lit) {
	defer f.retract(0)
	for _, l := range lits {
		if !f.prober.Assignment().True(l) {
			needed = append(needed, l)
			f.assume(l)
		}
	}
	return needed
}

// findLimits finds the times at which each mode can start, as far as the literals of its own variables tell.
func (f *finder) findLimits() {
	for i := range f.modes {
		f.modes[i].earliest, f.modes[i].latest = f.Integers.Range(f.tasks[f.modes[i].task].vars[0])
	}
	f.inEachMode(func(_ int32, m *mode) {
		t := &f.tasks[m.task]
		for i, v := range t.vars {
			m.earliest, m.latest = max(m.earliest, f.least(v)-m.offsets[i]), min(m.latest, -f.least(v.Negated())-m.offsets[i])
		}
		steps := t.steps[0]
		for i := 0; i+1 < len(steps) && steps[i].Value <= m.latest && f.assume(steps[i].Lit); i++ {
			if steps[i].Value >= m.earliest && f.prober.Assignment().True(steps[i+1].Lit) {
				m.holes = append(m.holes, span{steps[i].Value, steps[i+1].Value})
			}
		}
	})
}

// boundFollowers tells the integers how far a follower can be from its start before the mode is known,
// and once the mode with the least distance is ruled out.
func (f *finder) boundFollowers() {
	for _, l := range f.links {
		at := f.places[l.follower]
		if at.index == 0 {
			continue
		}
		modes := slices.Clone(f.modesOf(at.task))
		slices.SortStableFunc(modes, func(a, b mode) int { return cmp.Compare(a.offsets[at.index], b.offsets[at.index]) })
		most := modes[len(modes)-1].offsets[at.index]
		f.Integers.Confine(sat.True, l.sum, modes[0].offsets[at.index], most)
		if shortest, single := modes[0].presence(); single && len(modes) > 2 {
			f.Integers.Confine(shortest.Not(), l.sum, modes[1].offsets[at.index], most)
		}
	}
}
