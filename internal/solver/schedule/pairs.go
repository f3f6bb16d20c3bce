package schedule

import (
	"cmp"
	"slices"

	"github.com/aspjit/aspjit/internal/sat"
	"github.com/aspjit/aspjit/internal/sat/integer"
)

// The distance between two starts decides all literals about the two tasks, and those change only at a few distances. So for each
// mode of a task, each stretch of distances at which another task may follow it is tried. Propagation then rules out
// some modes of the other task, or all of them.

// A clearance says at which distances one mode cannot follow another: below near, and from far on.
type clearance struct{ near, far int64 }

// findPairs finds the arcs and the rivals.
func (f *finder) findPairs() {
	f.groupForms()
	f.clearances = make([][2][]clearance, len(f.pairs))
	f.inEachMode(func(index int32, m *mode) {
		for _, p := range f.tasks[m.task].pairs {
			f.scan(p, index)
		}
	})
	if f.exhausted() {
		return
	}
	for p := range f.pairs {
		f.classify(int32(p))
	}
	for i := range f.modes {
		m := &f.modes[i]
		slices.SortFunc(m.rivals, func(a, b rival) int { return cmp.Compare(a.mode, b.mode) })
		if len(m.rivals) > 0 {
			m.length = slices.MinFunc(m.rivals, func(a, b rival) int { return cmp.Compare(a.after, b.after) }).after
		}
	}
}

func (f *finder) groupForms() {
	f.pairOf = map[[2]int32]int32{}
	for _, d := range f.differences {
		a, b, sum := f.places[d.From], f.places[d.To], d.Sum
		if a.task == b.task {
			continue
		} else if a.task > b.task {
			a, b, sum = b, a, sum.Negated()
		}
		p, known := f.pairOf[[2]int32{a.task, b.task}]
		if !known {
			p = int32(len(f.pairs))
			f.pairOf[[2]int32{a.task, b.task}], f.pairs = p, append(f.pairs, pair{a: a.task, b: b.task})
			f.tasks[a.task].pairs, f.tasks[b.task].pairs = append(f.tasks[a.task].pairs, p), append(f.tasks[b.task].pairs, p)
		}
		f.pairs[p].forms = append(f.pairs[p].forms, form{sum, a.index, b.index, f.Integers.Steps(sum)})
	}
}

// A view is a pair as one of its modes sees it.
type view struct {
	mode   int32
	other  int32   // task
	gauges []gauge // one for each form
	cuts   []int64 // ascending from 0: the distances at which a literal may change
}

// A gauge is a sum that exceeds the distance between the starts by low at least and high at most, depending on the other's mode.
type gauge struct {
	sum       integer.Var
	low, high int64
}

func (f *finder) look(v *view, p *pair, index int32) {
	m := &f.modes[index]
	v.mode, v.other, v.gauges, v.cuts = index, p.a+p.b-m.task, v.gauges[:0], append(v.cuts[:0], 0)
	for _, form := range p.forms {
		if m.task != p.a {
			form.sum, form.a, form.b = form.sum.Negated(), form.b, form.a
		}
		g := gauge{form.sum, forever, -forever}
		for i := range f.modesOf(v.other) {
			excess := f.modesOf(v.other)[i].offsets[form.b] - m.offsets[form.a]
			g.low, g.high = min(g.low, excess), max(g.high, excess)
		}
		cut := func(value int64) { v.cuts = append(v.cuts, max(0, value-g.low), max(0, value-g.high)) }
		for _, step := range f.Integers.Steps(g.sum) {
			cut(step.Value)
		}
		for _, trigger := range f.Integers.Triggers(g.sum) {
			cut(trigger.Value)
		}
		for _, trigger := range f.Integers.Triggers(g.sum.Negated()) {
			cut(1 - trigger.Value)
		}
		v.gauges = append(v.gauges, g)
	}
	slices.Sort(v.cuts)
	v.cuts = append(slices.Compact(v.cuts), forever)
}

// scan finds the clearances of an assumed mode for the modes of the other task of a pair.
func (f *finder) scan(p, index int32) {
	v, side, own := &f.view, 0, &f.tasks[f.modes[index].task]
	if f.look(v, &f.pairs[p], index); v.other == f.pairs[p].a {
		side = 1
	}
	others := len(f.modesOf(v.other))
	if f.clearances[p][side] == nil {
		f.clearances[p][side] = slices.Repeat([]clearance{{0, forever}}, others*int(own.end-own.first))
	}
	found, all := f.clearances[p][side][int(index-own.first)*others:][:others], modeSet(1)<<others-1
	f.covering, f.possible = f.covering[:0], 0
	for i, barred := 0, all; i+1 < len(v.cuts) && (barred != 0 || f.stillCovering(v.cuts[i])); i++ {
		barred &= f.barred(v, span{v.cuts[i], v.cuts[i+1]}, f.noteCovering)
		for k := range found {
			if barred>>k&1 != 0 {
				found[k].near = v.cuts[i+1]
			}
		}
	}
	f.keepCovers(v)
	for i, barred := len(v.cuts)-2, all; i >= 0 && barred != 0; i-- {
		barred &= f.barred(v, span{v.cuts[i], v.cuts[i+1]}, nil)
		for k := range found {
			if barred>>k&1 != 0 {
				found[k].far = v.cuts[i]
			}
		}
	}
}

// barred returns the modes of the other task that cannot follow at any of some distances.
// Unless inspect is nil, it is shown what follows from them, or that they conflict.
func (f *finder) barred(v *view, distances span, inspect func(distances span, implied []sat.Lit, consistent bool)) (barred modeSet) {
	depth, before, consistent := f.depth, len(f.prober.Trail()), true
	for _, g := range v.gauges {
		consistent = consistent && f.assumeAtLeast(g.sum, distances.from+g.low) && f.assumeAtLeast(g.sum.Negated(), 1-distances.to-g.high)
	}
	for k := range f.modesOf(v.other) {
		if !consistent || slices.ContainsFunc(f.modesOf(v.other)[k].lits, f.prober.Assignment().False) {
			barred |= 1 << k
		}
	}
	if inspect != nil {
		inspect(distances, f.prober.Trail()[before:], consistent)
	}
	f.retract(depth)
	return barred
}

func (f *finder) assumeAtLeast(sum integer.Var, value int64) bool {
	steps := f.Integers.Steps(sum)
	if reached := countUpTo(steps, value); reached > 0 && !f.assume(steps[reached-1].Lit) {
		return false
	}
	return !slices.ContainsFunc(f.Integers.Triggers(sum), func(t integer.Step) bool { return t.Value <= value && !f.assume(t.Lit) })
}

// countUpTo returns how many steps are at most value.
func countUpTo(steps []integer.Step, value int64) int {
	n, _ := slices.BinarySearchFunc(steps, value+1, func(s integer.Step, value int64) int { return cmp.Compare(s.Value, value) })
	return n
}

// clearanceIn returns the clearance of a mode for one of the other task of a pair.
func (f *finder) clearanceIn(p, from, to int32) clearance {
	source, target, side := &f.tasks[f.modes[from].task], &f.tasks[f.modes[to].task], 0
	if f.modes[from].task != f.pairs[p].a {
		side = 1
	}
	if f.clearances[p][side] == nil {
		return clearance{0, forever}
	}
	return f.clearances[p][side][(from-source.first)*(target.end-target.first)+to-target.first]
}

// classify makes arcs and rivals of the clearances of a pair.
func (f *finder) classify(p int32) {
	for _, ends := range [...][2]int32{{f.pairs[p].a, f.pairs[p].b}, {f.pairs[p].b, f.pairs[p].a}} {
		a, source, target := arc{from: ends[0], to: ends[1]}, &f.tasks[ends[0]], &f.tasks[ends[1]]
		lags := f.lags[:0]
		for from := source.first; from < source.end; from++ {
			for to := target.first; to < target.end; to++ {
				forth, back, lag := f.clearanceIn(p, from, to), f.clearanceIn(p, to, from), -forever
				switch {
				case back.near == forever && forth.near < forever:
					lag = max(forth.near, 1)
				case back.near < forever && back.far < forever:
					lag = 1 - back.far
				}
				if max(forth.near, back.near) > 0 && max(forth.near, back.near) < forever {
					f.modes[from].rivals = append(f.modes[from].rivals, rival{to, max(forth.near, 1), max(back.near, 1)})
				}
				lags = append(lags, lag)
			}
		}
		if f.lags = lags; slices.Max(lags) > -forever {
			a.lags = slices.Clone(lags)
			f.arcs = append(f.arcs, a)
		}
	}
}
