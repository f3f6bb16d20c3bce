package stable

import (
	"slices"

	"github.com/aspjit/aspjit/internal/base/limit"
	"github.com/aspjit/aspjit/internal/base/multimap"
	"github.com/aspjit/aspjit/internal/sat"
)

// minimality is the check and the propagator for the components with head cycles.
//
// The first sets of a tester steer the search towards candidates with many true supports, which finds
// most answers soon. After those a refutation is likely, so the tester sees partial assignments too.
type minimality struct {
	*Loops
	*setting
	supportsOf *multimap.Map[int32]
	testers    []*tester
	derivation derivation
	dropped    []sat.Lit // by atom: the literal of its tester that puts it in the set

	byPremise multimap.Map[*tester]
	read      int           // literals of the trail that were read
	counted   []heldPremise // the premises among them
	due       []*tester

	set     []int32
	inSet   []bool
	covered []bool // by component: a set was taken from the current model
	reason  reason
}

// A heldPremise is a premise of a tester that holds from a place on the trail.
type heldPremise struct {
	at int
	of *tester
}

// A schedule says when a tester sees a partial assignment. The earlier a set is found, the more candidates
// it rejects, but the less likely it exists. So each set that is found lowers the threshold, and each
// search in vain raises it. Only sets that were found pay for such searches.
type schedule struct {
	held      int // premises, as far as the trail was read
	threshold int // how many have to hold
	credit    int // searches that may be in vain
	queued    bool
}

const (
	thresholdSteps = 100 // a threshold moves by this part of itself
	maxCredit      = 8
)

func (s *schedule) noteSet() {
	s.credit = min(s.credit+1, maxCredit)
	s.threshold = min(s.threshold, s.held)
	s.threshold -= 1 + s.threshold/thresholdSteps
}

func (s *schedule) noteNone() {
	s.credit--
	s.threshold = s.held + 1 + s.held/thresholdSteps
}

// newMinimality returns nil if the program is free of head cycles.
func newMinimality(g *sources) *minimality {
	p := g.Loops
	group, groups := groupHeadCycles(p, g.tuning.TesterAtoms, g.meter)
	if groups == 0 {
		return nil
	}
	members := func(count int, atomOf func(int32) int32) multimap.Map[int32] {
		return multimap.Build(groups, func(add func(int32, int32)) {
			for i := range int32(count) {
				g.meter.Spend(1)
				if at := group[p.component[atomOf(i)]]; at != noGroup {
					add(at, i)
				}
			}
		})
	}
	atoms := members(len(p.lit), func(atom int32) int32 { return atom })
	supports := members(len(p.supports), func(i int32) int32 { return p.heads(&p.supports[i])[0] })
	m := &minimality{
		Loops: p, setting: g.setting, supportsOf: &g.supportsOf, derivation: newDerivation(g),
		dropped: make([]sat.Lit, len(p.lit)),
		inSet:   make([]bool, len(p.lit)),
		covered: make([]bool, len(group)),
	}
	b := testerBuilder{Loops: p, meter: g.meter, dropped: m.dropped, kept: make([]sat.Lit, len(p.lit))}
	for at := range int32(groups) {
		t := b.build(g.newEngine(), atoms.Get(at), supports.Get(at))
		t.threshold = len(t.premises)
		m.testers = append(m.testers, t)
	}
	m.byPremise = multimap.Build(2*g.vars, func(add func(int32, *tester)) {
		for _, t := range m.testers {
			g.meter.Spend(len(t.premises))
			for _, l := range t.premises {
				add(int32(l), t)
			}
		}
	})
	return m
}

const noGroup = -1

// groupHeadCycles numbers the components with head cycles by their tester. Small ones share a tester.
func groupHeadCycles(p *Loops, groupAtoms int, meter *limit.Meter) (group []int32, groups int) {
	size := make([]int, slices.Max(p.component)+1)
	for _, c := range p.component {
		size[c]++
	}
	group = slices.Repeat([]int32{noGroup}, len(size))
	room := 0
	for i := range p.supports {
		meter.Spend(1)
		s := &p.supports[i]
		if c := p.component[p.heads(s)[0]]; s.disjunctive && group[c] == noGroup {
			if size[c] > room {
				groups, room = groups+1, groupAtoms
			}
			group[c], room = int32(groups-1), room-size[c]
		}
	}
	return group, groups
}

// Check rejects a candidate for each tester that finds it not minimal.
func (m *minimality) Check(candidate sat.Assignment, add func([]sat.Lit)) error {
	return limit.Catch(func() {
		for _, t := range m.testers {
			m.meter.Spend(1)
			if !t.rejected && m.derivation.derivesAll(t.atoms, t.supports, candidate) {
				m.tuning.Derived.Taken()
				continue
			}
			model := t.search(m.ctx, candidate, 0)
			t.rejected = model != nil
			if t.rejected {
				m.reject(t, model, candidate, add)
			}
		}
	})
}

// Propagate shows the assignment to the testers that are due.
func (m *minimality) Propagate(search sat.Search) error {
	m.readTrail(search.Trail())
	if len(m.due) == 0 {
		return nil
	}
	return limit.Catch(func() {
		for len(m.due) > 0 {
			t := m.due[len(m.due)-1]
			m.due, t.queued = m.due[:len(m.due)-1], false
			if t.held < t.threshold {
				continue
			}
			if model := t.search(m.ctx, search.Assignment(), int64(m.tuning.PartialConflicts)); model != nil {
				m.tuning.RejectedPartial.Taken()
				m.reject(t, model, search.Assignment(), search.AddClause)
				return
			}
			t.noteNone()
		}
	})
}

func (m *minimality) readTrail(trail []sat.Lit) {
	for ; m.read < len(trail); m.read++ {
		for _, t := range m.byPremise.Find(int32(trail[m.read])) {
			m.counted = append(m.counted, heldPremise{m.read, t})
			t.held++
			if t.held >= t.threshold && t.credit > 0 && !t.queued {
				m.due, t.queued = append(m.due, t), true
			}
		}
	}
}

// Undo takes back the premises that are open again.
func (m *minimality) Undo(n int) {
	m.read = min(m.read, n)
	for last := len(m.counted) - 1; last >= 0 && m.counted[last].at >= n; last-- {
		m.counted[last].of.held--
		m.counted = m.counted[:last]
	}
}

// reject adds a false clause for each component in which the model of t drops a true atom.
func (m *minimality) reject(t *tester, model, values sat.Assignment, add func([]sat.Lit)) {
	t.sets++
	steering := t.sets <= m.tuning.SteeringSets
	if !steering {
		t.noteSet()
	}
	for _, atom := range t.atoms {
		if c := m.component[atom]; !m.covered[c] && model.True(m.dropped[atom]) && values.True(m.lit[atom]) {
			m.covered[c] = true
			m.grow(atom, model, values)
			m.explain(values)
			m.reason.reject(m.Loops, m.set, 0, add)
			if steering {
				// One more support would satisfy the clause, but the more there are, the fewer sets are unfounded.
				m.tuning.Steered.Taken()
				m.engine.Prefer(m.reason.supports())
			}
			mark(m.inSet, m.set, false)
		}
	}
	for _, atom := range t.atoms {
		m.covered[m.component[atom]] = false
	}
}

// grow makes set the part of the tester's set that start depends on, and marks it.
// That part is unfounded too, and its reason has no more literals.
func (m *minimality) grow(start int32, model, values sat.Assignment) {
	m.set, m.inSet[start] = append(m.set[:0], start), true
	for next := 0; next < len(m.set); next++ {
		for _, i := range m.supportsOf.Get(m.set[next]) {
			s := &m.supports[i]
			m.meter.Spend(1 + len(m.inner(s)))
			if m.needs(s, m.inSet) {
				continue
			}
			for _, atom := range m.inner(s) {
				if !m.inSet[atom] && model.True(m.dropped[atom]) && !values.False(m.lit[atom]) {
					m.set, m.inSet[atom] = append(m.set, atom), true
					if s.sum == nil {
						break
					}
				}
			}
		}
	}
}

// explain finds the reason why the set is unfounded.
func (m *minimality) explain(values sat.Assignment) {
	m.reason.reset()
	for _, atom := range m.set {
		for _, i := range m.supportsOf.Get(atom) {
			s := &m.supports[i]
			m.meter.Spend(1 + len(m.inner(s)))
			if m.needs(s, m.inSet) {
				continue
			}
			if kept := m.keptHead(s, values); kept == sat.True || kept != sat.False && !values.False(s.lit) {
				m.reason.add(kept)
			} else {
				m.reason.addFailure(m.Loops, s, values)
			}
		}
	}
}

// keptHead returns the literal of a true head outside the set that satisfies a disjunction, or else sat.False.
func (m *minimality) keptHead(s *support, values sat.Assignment) sat.Lit {
	kept := sat.False
	if !s.disjunctive {
		return kept
	}
	m.meter.Spend(len(m.heads(s)))
	for _, head := range m.heads(s) {
		if !m.inSet[head] && values.True(m.lit[head]) && kept != sat.True {
			kept = m.lit[head]
		}
	}
	return kept
}
