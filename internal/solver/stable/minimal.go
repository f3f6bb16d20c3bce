package stable

import (
	"slices"

	"github.com/aspjit/aspjit/internal/base/limit"
	"github.com/aspjit/aspjit/internal/base/multimap"
	"github.com/aspjit/aspjit/internal/sat"
)

// minimality checks the components with head cycles. A true atom is in doubt unless it follows
// by rules that have just one true head. A fresh engine then searches for an unfounded set among
// the atoms in doubt, and sees only the few rules that bear on them.
type minimality struct {
	*Loops
	*setting
	usedBy     *multimap.Map[link]
	components []headCycle

	doubted []bool
	missing []int32   // for each support, the number of its inner atoms in doubt
	dropped []sat.Lit // for each atom in doubt, the tester's literal that puts it in the set
	inSet   []bool
	queue   []int32
	set     []int32
	lits    []sat.Lit
	weights []int64
	reason  reason
}

type headCycle struct {
	atoms, supports []int32
	// accepted holds the values that the last successful search depended on.
	accepted, current []int8
	rejections        int
}

// newMinimality returns nil if the program is free of head cycles.
func newMinimality(g *sources) *minimality {
	p := g.Loops
	componentOf := func(s *support) int32 { return p.component[p.heads(s)[0]] }
	place := make([]int32, slices.Max(p.component)+1) // in components, from 1
	var components []headCycle
	for i := range p.supports {
		if s := &p.supports[i]; s.disjunctive && place[componentOf(s)] == 0 {
			components = append(components, headCycle{})
			place[componentOf(s)] = int32(len(components))
		}
	}
	if len(components) == 0 {
		return nil
	}
	for atom, component := range p.component {
		if at := place[component]; at != 0 {
			components[at-1].atoms = append(components[at-1].atoms, int32(atom))
		}
	}
	for i := range p.supports {
		if at := place[componentOf(&p.supports[i])]; at != 0 {
			components[at-1].supports = append(components[at-1].supports, int32(i))
		}
	}
	return &minimality{
		Loops: p, setting: g.setting, usedBy: &g.usedBy, components: components,
		doubted: make([]bool, len(p.lit)),
		inSet:   make([]bool, len(p.lit)),
		dropped: make([]sat.Lit, len(p.lit)),
		missing: make([]int32, len(p.supports)),
	}
}

// Check rejects a candidate for each component in which it is not minimal.
func (m *minimality) Check(candidate sat.Assignment, add func([]sat.Lit)) error {
	return limit.Catch(func() { m.check(candidate, add) })
}

func (m *minimality) check(candidate sat.Assignment, add func([]sat.Lit)) {
	for i := range m.components {
		c := &m.components[i]
		if m.snapshot(c, candidate); slices.Equal(c.current, c.accepted) {
			continue
		}
		if err := m.findSet(c, candidate); err != nil {
			limit.Abort(err)
		}
		if len(m.set) == 0 {
			c.accepted, c.current = c.current, c.accepted
			continue
		}
		m.explain(c, candidate)
		if c.rejections <= m.tuning.PlainRejections {
			m.reason.reject(m.Loops, m.set, m.tuning.LoopLiterals, add)
			continue
		}
		// Many rejections lie ahead, so each gets one clause. One more support would
		// satisfy it, but the more there are, the fewer sets are unfounded.
		m.reason.reject(m.Loops, m.set, 0, add)
		m.engine.Prefer(m.reason.supports())
	}
}

func (m *minimality) snapshot(c *headCycle, candidate sat.Assignment) {
	c.current = c.current[:0]
	for _, atom := range c.atoms {
		c.current = append(c.current, candidate[m.lit[atom]])
	}
	for _, i := range c.supports {
		s := &m.supports[i]
		m.meter.Spend(1)
		c.current = append(c.current, candidate[s.lit])
		if s.sum != nil {
			for _, l := range s.sum.Outer {
				c.current = append(c.current, candidate[l])
			}
		}
	}
}

// doubt marks the true atoms that may be unfounded, and reports whether there are any.
func (m *minimality) doubt(c *headCycle, candidate sat.Assignment) bool {
	for _, atom := range c.atoms {
		m.doubted[atom] = candidate.True(m.lit[atom])
	}
	m.queue = m.queue[:0]
	for _, i := range c.supports {
		m.missing[i] = int32(len(m.inner(&m.supports[i])))
		m.derive(i, candidate)
	}
	for next := 0; next < len(m.queue); next++ {
		for _, user := range m.usedBy.Get(m.queue[next]) {
			m.missing[user.support]--
			m.derive(user.support, candidate)
		}
	}
	return slices.ContainsFunc(c.atoms, func(atom int32) bool { return m.doubted[atom] })
}

// derive clears the heads of a support if its body is beyond doubt and it leaves no choice.
func (m *minimality) derive(i int32, candidate sat.Assignment) {
	s := &m.supports[i]
	if s.sum == nil && m.missing[i] > 0 || candidate.False(s.lit) {
		return
	}
	trueHeads, doubted := m.countHeads(s, candidate)
	if doubted == 0 || s.disjunctive && trueHeads > 1 || s.sum != nil && m.slack(s, candidate, m.doubted) < 0 {
		return
	}
	for _, head := range m.heads(s) {
		if m.doubted[head] {
			m.doubted[head] = false
			m.queue = append(m.queue, head)
		}
	}
}

func (m *minimality) countHeads(s *support, candidate sat.Assignment) (trueHeads, doubted int) {
	m.meter.Spend(1)
	for _, head := range m.heads(s) {
		if candidate.True(m.lit[head]) {
			trueHeads++
		}
		if m.doubted[head] {
			doubted++
		}
	}
	return trueHeads, doubted
}

// findSet makes set an unfounded set of true atoms, which is empty only if there is no other.
func (m *minimality) findSet(c *headCycle, candidate sat.Assignment) error {
	m.set = m.set[:0]
	if !m.doubt(c, candidate) {
		return nil
	}
	tester := m.newEngine()
	m.lits = m.lits[:0]
	for _, atom := range c.atoms {
		if m.doubted[atom] {
			m.dropped[atom] = tester.NewVar().Lit()
			m.lits = append(m.lits, m.dropped[atom])
		}
	}
	tester.AddClause(m.lits)
	for _, i := range c.supports {
		if s := &m.supports[i]; candidate.True(s.lit) {
			m.keepSatisfied(tester, sat.True, s, candidate)
		}
	}
	if status, err := tester.Solve(m.ctx, nil, 0); status != sat.Satisfiable {
		return err
	}
	m.readSet(c, tester.Model())
	if c.rejections++; c.rejections <= m.tuning.PlainRejections {
		return nil
	}
	m.tuning.Strengthened.Taken()
	return m.strengthen(c, tester, candidate)
}

func (m *minimality) readSet(c *headCycle, model sat.Assignment) {
	m.set = m.set[:0]
	for _, atom := range c.atoms {
		if m.doubted[atom] && model.True(m.dropped[atom]) {
			m.set = append(m.set, atom)
		}
	}
}

// keepSatisfied tells the tester that, under a condition, a rule whose
// body is true has to hold without the dropped atoms.
func (m *minimality) keepSatisfied(tester sat.Engine, condition sat.Lit, s *support, candidate sat.Assignment) {
	trueHeads, doubted := m.countHeads(s, candidate)
	if doubted == 0 || s.disjunctive && doubted < trueHeads {
		return
	}
	m.lits, m.weights = m.lits[:0], m.weights[:0]
	for i, atom := range m.inner(s) {
		if m.doubted[atom] {
			m.lits = append(m.lits, m.dropped[atom])
			if s.sum != nil {
				m.weights = append(m.weights, s.sum.InnerWeights[i])
			}
		}
	}
	if s.sum != nil {
		fails := tester.NewVar().Lit()
		tester.AddAtLeast(fails, m.lits, m.weights, m.slack(s, candidate, m.inSet)+1)
		m.lits = append(m.lits[:0], fails)
	}
	m.lits = append(m.lits, condition.Not())
	body := len(m.lits)
	for _, head := range m.heads(s) {
		if m.doubted[head] {
			m.lits = append(m.lits, m.dropped[head].Not())
			if !s.disjunctive {
				tester.AddClause(m.lits)
				m.lits = m.lits[:body]
			}
		}
	}
	if s.disjunctive {
		tester.AddClause(m.lits)
	}
}

// explain finds the reason why the set is unfounded.
func (m *minimality) explain(c *headCycle, candidate sat.Assignment) {
	m.reason.reset()
	mark(m.inSet, m.set, true)
	for _, i := range c.supports {
		s := &m.supports[i]
		m.meter.Spend(1)
		derivesSet, otherHead := false, sat.False
		for _, head := range m.heads(s) {
			if m.inSet[head] {
				derivesSet = true
			} else if s.disjunctive && candidate.True(m.lit[head]) {
				otherHead = m.lit[head]
			}
		}
		switch {
		case !derivesSet || m.needs(s, m.inSet):
		case otherHead != sat.False && candidate.True(s.lit):
			m.reason.add(otherHead)
		default:
			m.reason.addFailure(m.Loops, s, candidate)
		}
	}
	mark(m.inSet, m.set, false)
}
