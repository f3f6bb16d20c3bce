package schedule

import (
	"maps"
	"slices"

	"github.com/aspjit/aspjit/internal/sat"
)

// A resource shows in the weight rules that are checked where a task starts, its anchor. Such a rule has a literal
// for each mode that becomes true if that mode covers the anchor's start. Rules that agree on the weights
// of all modes belong to one resource, whose capacity is the most that any of its anchors allows.

// counting is what the scan of the pairs learns about weight rules.
type counting struct {
	rules    []weightRule
	counted  []bool     // by literal: it is in one of them
	covering []covering // in the scan in hand
	possible int64      // the least distance that it has not ruled out
	covers   map[sat.Lit][]cover
}

// A weightRule says that head is true just if the true terms weigh at least bound.
type weightRule struct {
	head  sat.Lit
	terms []sat.Term
	bound int64
}

// A covering literal is true at the distances below length.
type covering struct {
	lit    sat.Lit
	length int64
}

// A cover says that a literal is true whenever the anchor starts with a mode, or less than length after it.
type cover struct {
	mode, anchor int32
	length       int64
}

// A claim is what one rule says about a mode of its anchor: the modes that cover its start weigh at most room.
type claim struct {
	anchor int32 // a mode
	room   int64
	loads  map[int32]use // by mode
}

// heaviest keeps demands times lengths from overflowing.
const heaviest = 1 << 20

func (f *finder) findCounted() {
	f.counted, f.covers = make([]bool, len(f.prober.Assignment())), map[sat.Lit][]cover{}
	for r := range f.Program.Rules() {
		if r.Weights == nil || r.Choice || len(r.Head) > 1 || len(r.Body) < 2 || slices.Max(r.Weights) > heaviest {
			continue
		}
		rule := weightRule{head: sat.False, bound: r.Bound}
		if len(r.Head) == 1 {
			rule.head = f.Literal(r.Head[0])
		}
		for i, l := range r.Body {
			lit := f.Literal(l)
			rule.terms, f.counted[lit] = append(rule.terms, sat.Term{Lit: lit, Weight: r.Weights[i]}), true
		}
		f.rules = append(f.rules, rule)
	}
}

// noteCovering is shown the stretches of a scan, from distance 0 up. Any literal covers those that cannot be.
func (f *finder) noteCovering(distances span, implied []sat.Lit, consistent bool) {
	if distances.from == f.possible && !consistent {
		f.possible = distances.to
	}
	for i := 0; distances.from == f.possible && i < len(implied); i++ {
		if f.counted[implied[i]] {
			f.covering = append(f.covering, covering{implied[i], distances.from})
		}
	}
	for i := range f.covering {
		if c := &f.covering[i]; c.length == distances.from && consistent && f.prober.Assignment().True(c.lit) {
			c.length = distances.to
		}
	}
}

func (f *finder) stillCovering(distance int64) bool {
	return slices.ContainsFunc(f.covering, func(c covering) bool { return c.length == distance })
}

// keepCovers keeps the covering literals that are not true just before the mode starts. Those are about the other's end.
func (f *finder) keepCovers(v *view) {
	if len(f.covering) == 0 {
		return
	}
	f.barred(v, span{-1, 0}, func(_ span, _ []sat.Lit, consistent bool) {
		for _, c := range f.covering {
			if c.length <= longest && !(consistent && f.prober.Assignment().True(c.lit)) {
				f.covers[c.lit] = append(f.covers[c.lit], cover{v.mode, v.other, c.length})
			}
		}
	})
}

// findResources sorts the claims into resources.
func (f *finder) findResources() {
	var groups []*group
	for _, c := range f.findClaims() {
		at := slices.IndexFunc(groups, func(g *group) bool { return f.agree(g, c) })
		if at < 0 && len(c.loads) > 1 && len(groups) < len(f.modes) {
			at, groups = len(groups), append(groups, &group{loads: map[int32]use{}})
		}
		if at >= 0 {
			groups[at].add(c)
		}
		if f.ctx.Err() != nil {
			return
		}
	}
	for _, g := range groups {
		members := slices.Sorted(maps.Keys(g.loads))
		if capacity, binds := f.capacityOf(g, members); binds && capacity > 1 && capacity <= heaviest {
			f.Tuning.Cumulative.Taken()
			for _, m := range members {
				f.modes[m].uses = append(f.modes[m].uses, use{int32(len(f.resources)), g.loads[m].demand, g.loads[m].length})
			}
			f.resources = append(f.resources, capacity)
		}
	}
}

// findClaims returns the claims of the rules whose heads a mode of their anchor makes false, the fullest first.
func (f *finder) findClaims() (claims []claim) {
	anchored := make([][]int, len(f.tasks))
	for i, rule := range f.rules {
		if anchor, found := f.anchorOf(rule); found {
			anchored[anchor] = append(anchored[anchor], i)
		}
	}
	f.inEachMode(func(index int32, m *mode) {
		for _, i := range anchored[m.task] {
			if f.prober.Assignment().False(f.rules[i].head) {
				claims = append(claims, f.claimOf(&f.rules[i], index))
			}
		}
	})
	slices.SortStableFunc(claims, func(a, b claim) int { return len(b.loads) - len(a.loads) })
	return claims
}

// anchorOf returns the task that most literals of a rule cover. Two tasks that start together cover each other, so there may be others.
func (f *finder) anchorOf(rule weightRule) (anchor int32, found bool) {
	counts := map[int32]int{}
	for _, t := range rule.terms {
		for _, c := range f.covers[t.Lit] {
			if counts[c.anchor]++; counts[c.anchor] > counts[anchor] {
				anchor = c.anchor
			}
		}
	}
	return anchor, len(counts) > 0
}

func (f *finder) claimOf(rule *weightRule, anchor int32) claim {
	c := claim{anchor, rule.bound - 1, map[int32]use{}}
	for _, t := range rule.terms {
		covers := slices.DeleteFunc(slices.Clone(f.covers[t.Lit]), func(c cover) bool { return c.anchor != f.modes[anchor].task })
		shared := slices.ContainsFunc(covers, func(c cover) bool { return f.modes[c.mode].task != f.modes[covers[0].mode].task })
		if f.prober.Assignment().True(t.Lit) {
			c.room -= t.Weight
		} else if !shared { // a literal that two tasks make true would count only once
			for _, cover := range covers {
				load := use{demand: t.Weight, length: cover.length}
				if other, twice := c.loads[cover.mode]; twice {
					load = use{demand: load.demand + other.demand, length: min(load.length, other.length)}
				}
				c.loads[cover.mode] = load
			}
		}
	}
	return c
}

// A group is claims that agree.
type group struct {
	claims []claim
	loads  map[int32]use // of them all
}

func (g *group) add(c claim) {
	g.claims = append(g.claims, c)
	maps.Copy(g.loads, c.loads)
}

// agree reports whether a claim has the loads of a group. Either may lack a mode that cannot cover its anchors anyway.
func (f *finder) agree(g *group, c claim) bool {
	common := false
	for m, load := range c.loads {
		known, listed := g.loads[m]
		missedBy := func(old claim) bool { return f.mayCover(m, load, old.anchor) }
		if listed && known != load || !listed && slices.ContainsFunc(g.claims, missedBy) {
			return false
		}
		common = common || listed
	}
	for m, load := range g.loads {
		if _, ok := c.loads[m]; !ok && f.mayCover(m, load, c.anchor) {
			return false
		}
	}
	_, member := g.loads[c.anchor]
	return common || member
}

// mayCover reports whether, for all that is known, an anchor can start while a mode has a load.
func (f *finder) mayCover(index int32, load use, anchor int32) bool {
	m, other := &f.modes[index], &f.modes[anchor]
	if m.task == other.task || other.latest < m.earliest || other.earliest >= m.latest+load.length {
		return false
	}
	p, compared := f.pairOf[[2]int32{min(m.task, other.task), max(m.task, other.task)}]
	return !compared || f.clearanceIn(p, index, anchor).near < load.length
}

// capacityOf returns the most that can be in use when a member of a group starts, which is when the use rises.
// It also reports whether that is less than all members could use.
func (f *finder) capacityOf(g *group, members []int32) (capacity int64, binds bool) {
	rooms := map[int32][]claim{}
	for _, c := range g.claims {
		rooms[c.anchor] = append(rooms[c.anchor], c)
	}
	unbounded := int64(0)
	for _, anchor := range members {
		rivals := slices.DeleteFunc(slices.Clone(members), func(m int32) bool { return !f.mayCover(m, g.loads[m], anchor) })
		room := int64(0)
		for _, m := range rivals {
			room += g.loads[m].demand
		}
		unbounded = max(unbounded, g.loads[anchor].demand+room)
		for _, c := range rooms[anchor] {
			if !slices.ContainsFunc(rivals, func(m int32) bool { return c.loads[m] != g.loads[m] }) {
				room = min(room, c.room)
			}
		}
		capacity = max(capacity, g.loads[anchor].demand+room)
	}
	return capacity, capacity < unbounded
}
