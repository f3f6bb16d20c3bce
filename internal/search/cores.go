package search

import (
	"errors"
	"math"
	"slices"

	"github.com/aspjit/aspjit/internal/sat"
)

const (
	// maxTrims is how often a core is solved again by itself, as long as that shrinks it.
	maxTrims = 3
	// blindShrinkWork is what shrinking may spend on a core that the engine has not narrowed at all.
	blindShrinkWork = 64 * workPerModel
	// shrinkStep is the work that one attempt to drop a part of a core may take.
	shrinkStep = 100 * workPerConflict
)

var errAnswerLost = errors.New("internal error: a check has excluded an answer that it had accepted")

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
	// waiting are the sums whose next term is held back until no core is left without them.
	waiting []*coreSum
}

// A coreSum counts the true literals of a core.
type coreSum struct {
	lits    []sat.Lit
	weight  int64
	charged int     // up to how many true literals are paid for or have a term
	last    sat.Lit // the literal that is true if charged many are
}

func newRelaxation(terms []sat.Term) relaxation {
	x := relaxation{place: make(map[sat.Lit]int, len(terms)), stratum: math.MaxInt64}
	for _, t := range terms {
		x.add(t, nil)
	}
	x.nextStratum()
	return x
}

func (x *relaxation) add(t sat.Term, sum *coreSum) {
	x.place[t.Lit] = len(x.terms)
	x.terms, x.sums = append(x.terms, t), append(x.sums, sum)
}

// nextStratum takes in the heaviest terms that were left out.
func (x *relaxation) nextStratum() {
	var heaviest int64
	for _, t := range x.terms {
		if t.Weight < x.stratum {
			heaviest = max(heaviest, t.Weight)
		}
	}
	x.stratum = heaviest/2 + 1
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

// raiseLower finds cores until the deadline.
func (d *descent) raiseLower(deadline int64) error {
	var assumptions []sat.Lit
	for d.harden(); !d.proven() && d.work() < deadline; {
		assumptions = d.cores.appendAssumptions(append(assumptions[:0], d.improving.Not()))
		start := d.work()
		status, err := d.solve(assumptions, deadline)
		if err != nil || status == sat.Unknown {
			return err
		}
		if status == sat.Satisfiable {
			if !d.extendSums() {
				d.cores.nextStratum()
			}
			d.harden()
			continue
		}
		core, err := d.smallCore(len(assumptions), d.work()-start)
		if err != nil {
			return err
		}
		if len(core) == 0 {
			return errAnswerLost
		}
		for i, l := range core {
			core[i] = l.Not()
		}
		d.engine.AddClause(core)
		d.cores.pay(core)
		d.lower = max(d.lower, d.cores.paid)
	}
	return nil
}

// smallCore shrinks the engine's core for about as long as it took to find.
func (d *descent) smallCore(assumed int, effort int64) ([]sat.Lit, error) {
	if len(d.engine.Core()) == assumed {
		effort += blindShrinkWork
	}
	deadline := d.work() + effort
	var assumptions []sat.Lit
	s := shrinker{engine: d.engine, solve: func(lits []sat.Lit) (sat.Status, error) {
		assumptions = append(append(assumptions[:0], d.improving.Not()), lits...)
		return d.solve(assumptions, d.work()+shrinkStep)
	}}
	// No constraint gains by improving being true, so it is never really part of a core.
	s.core = slices.DeleteFunc(slices.Clone(d.engine.Core()), func(l sat.Lit) bool { return l == d.improving.Not() })
	for trims := 0; trims < maxTrims && len(s.core) > 2; trims++ {
		size := len(s.core)
		if _, err := s.try(s.core); err != nil {
			return nil, err
		}
		if len(s.core) == size {
			break
		}
		slices.Reverse(s.core)
	}
	err := s.shrink(func() bool { return len(s.core) > 1 && d.work()+workPerModel < deadline })
	return s.core, err
}

// extendSums gives each waiting sum its next term, and reports whether any got one.
func (d *descent) extendSums() (extended bool) {
	for _, sum := range d.cores.waiting {
		if sum.charged == len(sum.lits) {
			continue
		}
		more := d.newLit()
		d.lits = d.lits[:0]
		for _, l := range sum.lits {
			d.lits = append(d.lits, l.Not())
		}
		d.engine.AddAtLeast(more.Not(), d.lits, nil, int64(len(sum.lits)-sum.charged))
		d.require(more.Not(), sum.last)
		sum.charged, sum.last = sum.charged+1, more
		d.cores.add(sat.Term{Lit: more, Weight: sum.weight}, sum)
		extended = true
	}
	d.cores.waiting = d.cores.waiting[:0]
	return extended
}

// harden makes false for good the terms that would cost more than the best answer does.
func (d *descent) harden() {
	gap := d.upper() - d.cores.paid
	for i, t := range d.cores.terms {
		if t.Weight > gap {
			d.require(t.Lit.Not())
			d.cores.terms[i].Weight = 0
		}
	}
}
