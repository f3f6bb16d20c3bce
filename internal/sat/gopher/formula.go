package gopher

import (
	"slices"

	"github.com/aspjit/aspjit/internal/base/limit"
	"github.com/aspjit/aspjit/internal/sat"
)

// A formula is the clauses that gophersat gets, with unit propagation over them. It never decides.
//
// gophersat's own constructors propagate in quadratic time, and it names no core. But each clause that it
// learns follows by propagation. So once those are added here, the assumptions that it has refuted
// lead to a conflict, and that can be traced back to the ones that are to blame.
type formula struct {
	clauses []clause
	lits    []sat.Lit
	watches []int32 // by literal: the first clause that watches it

	value      sat.Assignment // between two probes, just what is fixed
	reasons    []int32        // by variable
	blamed     []bool         // by variable, while a conflict is traced
	trail      []sat.Lit
	propagated int
	refuted    bool

	passingLits int // of all passing clauses
}

// A clause watches its first two literals.
type clause struct {
	start, size int32
	next        [2]int32 // the next clause that watches each of them
	// A passing clause was learned by the current solver, and is only kept to trace its conflicts.
	passing bool
}

const noClause = -1

func newFormula() formula {
	var f formula
	f.assign(f.newLit(), noClause) // sat.True
	return f
}

func (f *formula) newLit() sat.Lit {
	f.value, f.watches = append(f.value, 0, 0), append(f.watches, noClause, noClause)
	f.reasons, f.blamed = append(f.reasons, noClause), append(f.blamed, false)
	return sat.Var(len(f.reasons) - 1).Lit()
}

func (f *formula) litsOf(c *clause) []sat.Lit { return f.lits[c.start:][:c.size] }

func (f *formula) assign(l sat.Lit, reason int32) {
	f.value[l], f.value[l.Not()], f.reasons[l.Var()] = 1, -1, reason
	f.trail = append(f.trail, l)
}

func (f *formula) add(lits ...sat.Lit) { f.addAs(false, lits) }

// addAs simplifies the clause, because gophersat panics on one that repeats a variable.
func (f *formula) addAs(passing bool, lits []sat.Lit) {
	if slices.ContainsFunc(lits, f.value.True) {
		return
	}
	start := len(f.lits)
	f.lits = append(limit.Grow(nil, f.lits, len(lits)), lits...)
	open, needed := sat.Simplify(slices.DeleteFunc(f.lits[start:], f.value.False))
	f.lits = f.lits[:start]
	switch {
	case !needed:
	case len(open) == 0:
		f.refuted = true
	case len(open) == 1:
		f.assign(open[0], noClause)
	default:
		f.lits = f.lits[:start+len(open)]
		watches := [2]int32{f.watches[open[0]], f.watches[open[1]]}
		f.clauses = append(limit.Grow(nil, f.clauses, 1), clause{int32(start), int32(len(open)), watches, passing})
		f.watches[open[0]], f.watches[open[1]] = int32(len(f.clauses)-1), int32(len(f.clauses)-1)
		if passing {
			f.passingLits += len(open)
		}
	}
}

// dropPassing removes the passing clauses.
func (f *formula) dropPassing() {
	if f.passingLits == 0 {
		return
	}
	clauses, lits := f.clauses, f.lits
	f.clauses, f.lits, f.passingLits = clauses[:0], lits[:0], 0
	for l := range f.watches {
		f.watches[l] = noClause
	}
	for _, c := range clauses {
		if !c.passing {
			f.add(lits[c.start:][:c.size]...)
		}
	}
}

// propagate returns a clause that has become false, or noClause.
func (f *formula) propagate(meter *limit.Meter) int32 {
	for ; f.propagated < len(f.trail); f.propagated++ {
		failed := f.trail[f.propagated].Not()
		for link := &f.watches[failed]; *link != noClause; {
			meter.Spend(1)
			at := *link
			c := &f.clauses[at]
			lits := f.litsOf(c)
			if lits[0] == failed {
				lits[0], lits[1], c.next[0], c.next[1] = lits[1], lits[0], c.next[1], c.next[0]
			}
			other := 2
			for !f.value.True(lits[0]) && other < len(lits) && f.value.False(lits[other]) {
				other++
			}
			switch {
			case f.value.True(lits[0]):
			case other < len(lits):
				lits[1], lits[other] = lits[other], lits[1]
				*link, c.next[1], f.watches[lits[1]] = c.next[1], f.watches[lits[1]], at
				continue
			case f.value.False(lits[0]):
				return at
			default:
				f.assign(lits[0], at)
			}
			link = &c.next[1]
		}
	}
	return noClause
}

// settle fixes all that follows from the unit clauses.
func (f *formula) settle(meter *limit.Meter) {
	f.refuted = f.refuted || f.propagate(meter) != noClause
}

// A probe is what follows from assumptions by propagation.
type probe struct {
	conflict bool
	// assumed are the assumptions that did not follow from those before them.
	// After a conflict they are just the ones that lead to it.
	assumed []sat.Lit
	implied []sat.Lit // valid until the formula changes
}

// probe propagates assumptions, and takes them back.
func (f *formula) probe(assumptions []sat.Lit, meter *limit.Meter) (p probe) {
	f.settle(meter)
	if f.refuted {
		return probe{conflict: true}
	}
	fixed := len(f.trail)
	defer func() {
		for _, l := range f.trail[fixed:] {
			f.value[l], f.value[l.Not()] = 0, 0
		}
		p.implied, f.trail, f.propagated = f.trail[fixed:], f.trail[:fixed], fixed
	}()
	for _, l := range assumptions {
		if f.value.False(l) {
			return probe{conflict: true, assumed: append(f.trace([]sat.Lit{l}, fixed), l)}
		}
		if !f.value.True(l) {
			f.assign(l, noClause)
			p.assumed = append(p.assumed, l)
			if at := f.propagate(meter); at != noClause {
				return probe{conflict: true, assumed: f.trace(f.litsOf(&f.clauses[at]), fixed)}
			}
		}
	}
	return p
}

// trace returns the assumptions that have made lits false. The trail has the fixed literals first.
// Those are never read here, so their marks may stay.
func (f *formula) trace(lits []sat.Lit, fixed int) (assumptions []sat.Lit) {
	blame := func(lits []sat.Lit) {
		for _, l := range lits {
			f.blamed[l.Var()] = true
		}
	}
	blame(lits)
	for _, l := range slices.Backward(f.trail[fixed:]) {
		if !f.blamed[l.Var()] {
			continue
		}
		if at := f.reasons[l.Var()]; at == noClause {
			assumptions = append(assumptions, l)
		} else {
			blame(f.litsOf(&f.clauses[at]))
		}
		f.blamed[l.Var()] = false
	}
	slices.Reverse(assumptions)
	return assumptions
}
