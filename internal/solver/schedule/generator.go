package schedule

import (
	"cmp"
	"slices"
	"sort"
)

// A generator gives tasks their starts one after the other, each as early as
// those before it allow. That is the serial schedule generation scheme (Kolisch, 1996).
type generator struct {
	*network
	rivals  [][]rival // by mode: those that no resource keeps away
	placed  []bool    // by mode
	starts  []int64   // by mode
	blocked []span    // scratch
	work    int64

	// The use of the resources changes only at these times. Each has a row of what is left from then on.
	times []int64
	left  []int64
}

// anyMode lets the generator pick the mode that ends first.
const anyMode = -1

func newGenerator(n *network) *generator {
	g := &generator{network: n, placed: make([]bool, len(n.modes)), starts: make([]int64, len(n.modes))}
	for i, m := range n.modes {
		g.rivals = append(g.rivals, slices.DeleteFunc(slices.Clone(m.rivals), func(r rival) bool {
			return r.after <= n.widths[i] && r.before <= n.widths[r.mode] && n.overdraw(&m, &n.modes[r.mode])
		}))
	}
	return g
}

// overdraw reports whether two modes together need more of some resource than there is.
func (s *Schedule) overdraw(a, b *mode) bool {
	for _, u := range a.uses {
		left := s.resources[u.resource] - u.demand
		if slices.ContainsFunc(b.uses, func(v use) bool { return v.resource == u.resource && v.demand > left }) {
			return true
		}
	}
	return false
}

// generate sets the starts of a plan, from its order and its modes. On entry they hold what is the earliest for each task.
func (g *generator) generate(p *plan) {
	clear(g.placed)
	g.times, g.left = append(g.times[:0], -forever), append(g.left[:0], g.resources...)
	for _, t := range p.order {
		first, end := p.modes[t], p.modes[t]+1
		if first == anyMode {
			first, end = g.tasks[t].first, g.tasks[t].end
		}
		chosen, start := first, forever
		for m := first; m < end; m++ {
			ready := max(p.starts[t], g.modes[m].earliest)
			for _, a := range g.into[t] {
				ready = max(ready, p.starts[a.from]+g.lag(a, p.modes[a.from], m))
			}
			if ready = g.fit(m, ready); m == first || g.rank(m, ready) < g.rank(chosen, start) {
				chosen, start = m, ready
			}
			g.work += int64(2 + len(g.into[t])/2)
		}
		p.modes[t], p.starts[t] = chosen, start
		g.place(chosen, start)
	}
}

// rank orders the modes of a task by their ends, but those that would start too late last.
func (g *generator) rank(m int32, start int64) int64 {
	if start > g.modes[m].latest {
		return forever + start
	}
	return start + g.widths[m]
}

// fit returns the first time from start on at which a mode has room.
func (g *generator) fit(m int32, start int64) int64 {
	blocked := append(g.blocked[:0], g.modes[m].holes...)
	for _, r := range g.rivals[m] {
		if g.placed[r.mode] && g.starts[r.mode]+r.before > start {
			blocked = append(blocked, span{g.starts[r.mode] - r.after + 1, g.starts[r.mode] + r.before})
		}
	}
	slices.SortFunc(blocked, func(a, b span) int { return cmp.Compare(a.from, b.from) })
	g.blocked, g.work = blocked, g.work+int64(len(g.rivals[m])/8+2*len(blocked))
	for {
		start = g.fitResources(m, start)
		if len(blocked) == 0 || blocked[0].from > start {
			return start
		}
		start, blocked = max(start, blocked[0].to), blocked[1:]
	}
}

func (g *generator) fitResources(m int32, start int64) int64 {
	uses, width, row := g.modes[m].uses, g.widths[m], len(g.resources)
	if len(uses) == 0 {
		return start
	}
	first := g.rowAt(start)
	at := first
	for ; at+1 < len(g.times) && g.times[at] < start+width; at++ {
		for _, u := range uses {
			if g.left[at*row+int(u.resource)] < u.demand {
				start = g.times[at+1]
				break
			}
		}
	}
	g.work += int64(2 + (at-first)/3)
	return start
}

func (g *generator) rowAt(time int64) int {
	return sort.Search(len(g.times), func(i int) bool { return g.times[i] > time }) - 1
}

func (g *generator) place(m int32, start int64) {
	g.placed[m], g.starts[m] = true, start
	if len(g.modes[m].uses) == 0 {
		return
	}
	from := g.cut(start)
	to := g.cut(start + g.widths[m])
	for at := from; at < to; at++ {
		for _, u := range g.modes[m].uses {
			g.left[at*len(g.resources)+int(u.resource)] -= u.demand
		}
	}
	g.work += int64(5 + (to-from)/3)
}

// cut returns the row that begins at a time, which it makes if need be.
func (g *generator) cut(time int64) int {
	at, row := g.rowAt(time), len(g.resources)
	if g.times[at] == time {
		return at
	}
	g.times, g.left = slices.Insert(g.times, at+1, time), append(g.left, g.resources...)
	copy(g.left[(at+1)*row:], g.left[at*row:])
	return at + 1
}

// mirrored returns the network with time running backwards, in which a mode starts at minus its end. There must be no holes.
func (n *network) mirrored() *network {
	s := *n.Schedule
	s.modes = slices.Clone(s.modes)
	for i := range s.modes {
		m, width := &s.modes[i], n.widths[i]
		m.earliest, m.latest, m.rivals = -m.latest-width, -m.earliest-width, slices.Clone(m.rivals)
		for k, r := range m.rivals {
			m.rivals[k] = rival{r.mode, r.before + width - n.widths[r.mode], r.after + n.widths[r.mode] - width}
		}
	}
	mirror := &network{Schedule: &s, into: make([][]*arc, len(s.tasks)), widths: n.widths}
	for t, arcs := range n.outOf {
		for _, a := range arcs {
			turned := &arc{from: a.to, to: a.from}
			for to := s.tasks[a.to].first; to < s.tasks[a.to].end; to++ {
				for from := s.tasks[t].first; from < s.tasks[t].end; from++ {
					turned.lags = append(turned.lags, s.lag(a, from, to)+n.widths[to]-n.widths[from])
				}
			}
			mirror.into[t] = append(mirror.into[t], turned)
		}
	}
	return mirror
}
