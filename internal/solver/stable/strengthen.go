package stable

import (
	"slices"

	"github.com/aspjit/aspjit/internal/sat"
)

const (
	// maxAttempts and attemptConflicts limit the searches that strengthen one rejection.
	maxAttempts      = 64
	attemptConflicts = 20
)

// An excuse is a false literal that keeps some supports from deriving the set.
type excuse struct {
	supports []int32
	needless sat.Lit // makes the tester find a set that does without it
}

// strengthen changes the set into one that needs fewer excuses. Each is a literal
// in the clause that rejects the candidate, so that clause then rejects many more.
func (m *minimality) strengthen(c *headCycle, tester sat.Engine, candidate sat.Assignment) error {
	excuses := m.excuses(c, tester, candidate)
	for attempts := 0; ; attempts++ {
		mark(m.inSet, m.set, true)
		excuses = slices.DeleteFunc(excuses, func(e excuse) bool {
			if slices.ContainsFunc(e.supports, func(i int32) bool { return m.isExternal(&m.supports[i]) }) {
				return false
			}
			tester.AddClause([]sat.Lit{e.needless})
			return true
		})
		mark(m.inSet, m.set, false)
		for status := sat.Unknown; status != sat.Satisfiable; attempts++ {
			if len(excuses) == 0 || attempts >= maxAttempts {
				return nil
			}
			var err error
			if status, err = tester.Solve(m.ctx, []sat.Lit{excuses[0].needless}, attemptConflicts); err != nil {
				return err
			} else if status != sat.Satisfiable {
				excuses = excuses[1:]
			}
		}
		m.readSet(c, tester.Model())
	}
}

// excuses groups by their literal the false conjunctions that could derive an atom in doubt.
func (m *minimality) excuses(c *headCycle, tester sat.Engine, candidate sat.Assignment) (excuses []excuse) {
	place := map[sat.Lit]int{}
	for _, i := range c.supports {
		s := &m.supports[i]
		if _, doubted := m.countHeads(s, candidate); doubted == 0 || s.sum != nil || s.disjunctive || candidate.True(s.lit) {
			continue
		}
		at, ok := place[s.lit]
		if !ok {
			at, place[s.lit] = len(excuses), len(excuses)
			excuses = append(excuses, excuse{needless: tester.NewVar().Lit()})
		}
		excuses[at].supports = append(excuses[at].supports, i)
		m.keepSatisfied(tester, excuses[at].needless, s, candidate)
	}
	return excuses
}

// isExternal reports whether s could derive an atom of the set from outside it.
func (m *minimality) isExternal(s *support) bool {
	return slices.ContainsFunc(m.heads(s), func(head int32) bool { return m.inSet[head] }) && !m.needs(s, m.inSet)
}
