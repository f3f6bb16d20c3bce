package search

import (
	"math"

	"github.com/aspjit/aspjit/internal/sat"
)

// A relaxation is an objective as the OLL algorithm rewrites it. A core is a set of terms of which
// one must be true. Their least weight is paid and taken off each, and a new term charges it again
// if two of them are true. Once that is in a core, another charges for three, and so on.
// Every answer costs at least what is paid plus its true terms.
type relaxation struct {
	paid  int64
	terms []sat.Term
	sums  []*coreSum // for each term: the sum whose latest term it is, or nil
	place map[sat.Lit]int

	// Only the terms that weigh at least stratum are assumed false, so that heavy cores come first.
	stratum int64
	ratio   int64 // how far apart the weights of one stratum may be
	// waiting are the sums whose next term is held back until no core is left in any stratum.
	// Letting them in sooner would optimise the heavy terms alone, which is as hard as the whole.
	waiting []*coreSum
}

// A coreSum counts the true literals of a core.
type coreSum struct {
	lits    []sat.Lit
	weight  int64
	charged int     // up to how many true literals are paid for or have a term
	last    sat.Lit // the literal that is true if charged many are
}

func newRelaxation(terms []sat.Term, ratio int) relaxation {
	x := relaxation{place: make(map[sat.Lit]int, len(terms)), stratum: math.MaxInt64, ratio: int64(ratio)}
	for _, t := range terms {
		x.add(t, nil)
	}
	x.widen()
	return x
}

func (x *relaxation) add(t sat.Term, sum *coreSum) {
	x.place[t.Lit] = len(x.terms)
	x.terms, x.sums = append(x.terms, t), append(x.sums, sum)
}

// startAt leaves out the terms that are much lighter than weight.
func (x *relaxation) startAt(weight int64) { x.stratum = max(1, min(weight, weight/x.ratio+1)) }

// widen takes in the heaviest terms that were left out, and reports whether there were any.
func (x *relaxation) widen() bool {
	var heaviest int64
	for _, t := range x.terms {
		if t.Weight < x.stratum {
			heaviest = max(heaviest, t.Weight)
		}
	}
	x.startAt(heaviest)
	return heaviest > 0
}

func (x *relaxation) appendAssumptions(assumptions []sat.Lit) []sat.Lit {
	for _, t := range x.terms {
		if t.Weight >= x.stratum {
			assumptions = append(assumptions, t.Lit.Not())
		}
	}
	return assumptions
}

// pay accounts for a core.
func (x *relaxation) pay(core []sat.Lit) {
	weight := int64(math.MaxInt64)
	for _, l := range core {
		weight = min(weight, x.terms[x.place[l]].Weight)
	}
	x.paid += weight
	for _, l := range core {
		i := x.place[l]
		x.terms[i].Weight -= weight
		if x.sums[i] != nil {
			x.waiting, x.sums[i] = append(x.waiting, x.sums[i]), nil
		}
	}
	x.waiting = append(x.waiting, &coreSum{lits: core, weight: weight, charged: 1, last: sat.True})
}

// payGroup accounts for terms, the heaviest first, of which at most one is false. If none is, allTrue must be true.
func (x *relaxation) payGroup(group []int32, allTrue sat.Lit) {
	heaviest := x.terms[group[0]].Weight
	x.paid -= heaviest
	for _, i := range group {
		t := x.terms[i]
		x.paid, x.terms[i].Weight = x.paid+t.Weight, 0
		if t.Weight < heaviest {
			x.add(sat.Term{Lit: t.Lit.Not(), Weight: heaviest - t.Weight}, nil)
		}
	}
	x.add(sat.Term{Lit: allTrue, Weight: heaviest}, nil)
}
