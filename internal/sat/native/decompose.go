package native

import (
	"slices"

	"github.com/aspjit/aspjit/internal/sat"
)

// A cardinality constraint can only explain itself by naming literals, so a search that turns on how many of them
// are true learns a clause for each way to choose them. Lazy decomposition (Abío and Stuckey, CP 2012) waits until
// a constraint has been in as many conflicts as its encoding has variables. Then it replaces the constraint by a
// sequential counter (Sinz, CP 2005), whose variables let learned clauses say how many are true so far.

// A Builder is the part of sat.Engine that an encoding is written to.
type Builder interface {
	NewVar() sat.Var
	AddClause([]sat.Lit)
}

// decomposition tracks the constraints that may yet be replaced.
type decomposition struct {
	due   []int32 // counters that have used up their patience
	spent int     // variables made so far
}

// cardinality returns the open terms of c but for its guard, and how many of them may be
// false while the guard is. If they differ in weight, it returns none. The level must be 0.
func (e *Engine) cardinality(c *counter) (lits []sat.Lit, most int) {
	slack, weight := c.slack, int64(0)
	for _, t := range c.terms {
		switch {
		case e.value[t.Lit] != 0:
		case t.Lit == c.guard:
			slack -= t.Weight
		case weight != 0 && t.Weight != weight:
			return nil, 0
		default:
			lits, weight = append(lits, t.Lit), t.Weight
		}
	}
	if weight == 0 || slack < 0 || slack/weight >= int64(len(lits)) {
		return nil, 0
	}
	return lits, int(slack / weight)
}

// encodingSize returns the number of variables that say that more than most of n literals are false.
func encodingSize(n, most int) int { return (most + 1) * (n - most) }

// startPatience decides after how many conflicts a new counter is replaced, if ever.
func (e *Engine) startPatience(c *counter) {
	if len(c.terms) < e.tuning.DecomposedTerms {
		return
	}
	lits, most := e.cardinality(c)
	if len(lits) >= max(1, e.tuning.DecomposedTerms) && encodingSize(len(lits), most) <= e.tuning.DecomposedVars {
		c.patience = int32(1 + encodingSize(len(lits), most)*e.tuning.PatiencePercent/100)
	}
}

// noteConflictOf records that a counter takes part in a conflict.
func (e *Engine) noteConflictOf(index int32) {
	if c := &e.counters[index]; c.patience > 0 {
		if c.patience--; c.patience == 0 {
			e.decomposition.due = append(e.decomposition.due, index)
		}
	}
}

// Decompose replaces the constraints that are due. What is written to the builder has to reach this engine.
// A member of a portfolio waits for this call, so that all workers keep the same variables.
func (e *Engine) Decompose(to Builder) {
	d := &e.decomposition
	if len(d.due) == 0 {
		return
	}
	e.backtrack(0)
	if e.refuted = e.refuted || !e.propagate(); e.refuted {
		return
	}
	for _, index := range d.due {
		c := &e.counters[index]
		lits, most := e.cardinality(c)
		if size := encodingSize(len(lits), most); lits != nil && !e.value.True(c.guard) && d.spent+size <= e.tuning.DecomposedVars {
			e.tuning.Decomposed.Taken()
			d.spent += size
			to.AddClause([]sat.Lit{c.guard, moreFalseThan(to, lits, most).Not()})
			e.retire(index)
		}
	}
	d.due = d.due[:0]
	e.grow()
}

// moreFalseThan defines a literal that is true just if more than most of lits are false.
func moreFalseThan(to Builder, lits []sat.Lit, most int) sat.Lit {
	// atLeast[j] says that j of the literals so far are false. It is left behind once the rest cannot lift j above most.
	atLeast := slices.Repeat([]sat.Lit{sat.False}, most+2)
	atLeast[0] = sat.True
	for i, l := range lits {
		for j := min(i, most) + 1; j >= max(1, most+2-(len(lits)-i)); j-- {
			already, oneLess, now := atLeast[j], atLeast[j-1], to.NewVar().Lit()
			to.AddClause([]sat.Lit{already.Not(), now})
			to.AddClause([]sat.Lit{oneLess.Not(), l, now})
			to.AddClause([]sat.Lit{now.Not(), oneLess})
			to.AddClause([]sat.Lit{now.Not(), already, l.Not()})
			atLeast[j] = now
		}
	}
	return atLeast[most+1]
}
