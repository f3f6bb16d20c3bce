package search

import (
	"errors"
	"slices"

	"github.com/aspjit/aspjit/internal/sat"
)

const (
	// Shrinking a core may take as long as finding it did. It gets more if that took
	// a search, and if the engine has blamed every assumption.
	shrinkFactor       = 4
	searchedShrinkWork = 8 * workPerModel
	blindShrinkFactor  = 256

	// batchCredit is how many searches a batch may make for each core that it can use.
	batchCredit = 4
)

var errAnswerLost = errors.New("internal error: a check has excluded an answer that it had accepted")

// raiseLower finds cores until the deadline.
func (d *descent) raiseLower(deadline int64) error {
	var assumptions []sat.Lit
	for d.harden(); !d.proven() && d.work() < deadline; {
		assumptions = d.cores.appendAssumptions(append(assumptions[:0], d.improving.Not()))
		start, conflicts := d.work(), d.engine.Stats().Conflicts
		d.overhead += int64(len(assumptions)) * workPerAssumption
		status, err := d.solve(assumptions, d.conflictsUntil(deadline))
		searched := d.engine.Stats().Conflicts > conflicts+1
		switch {
		case err != nil || status == sat.Unknown:
			return err
		case status == sat.Satisfiable:
			if !d.cores.widen() {
				d.cores.startAt(d.extendSums())
			}
			d.harden()
		case len(assumptions) >= d.tuning.BatchAssumptions && len(d.engine.Core()) <= d.tuning.BatchCore && !searched:
			err = d.batch(assumptions, deadline)
		default:
			effort := d.work() - start
			if len(d.engine.Core()) == len(assumptions) {
				effort = blindShrinkFactor * (effort + workPerModel)
			} else if searched {
				effort = shrinkFactor*effort + searchedShrinkWork
			}
			err = d.shrinkAndPay(d.work() + effort)
		}
		if err != nil {
			return err
		}
	}
	return nil
}

// engineCore returns a copy of the engine's core. Nothing
// gains by improving being true, so that is never really part of one.
func (d *descent) engineCore() []sat.Lit {
	return slices.DeleteFunc(slices.Clone(d.engine.Core()), func(l sat.Lit) bool { return l == d.improving.Not() })
}

// pay raises the lower bound by a core of assumptions, which it keeps.
func (d *descent) pay(core []sat.Lit) error {
	if len(core) == 0 {
		return errAnswerLost
	}
	for i, l := range core {
		core[i] = l.Not()
	}
	d.engine.AddClause(core)
	d.tuning.CorePaid.Taken()
	d.cores.pay(core)
	d.lower = max(d.lower, d.cores.paid)
	return nil
}

// batch gathers the small cores that propagation alone finds, starting with the engine's current one.
// Setting many assumptions again after each would take quadratic time. So only the last of a core is
// dropped, which lets the engine keep those before it, until most cores meet terms that are used up.
func (d *descent) batch(assumptions []sat.Lit, deadline int64) error {
	place := func(assumption sat.Lit) int { return d.cores.place[assumption.Not()] }
	usedUp := func(assumption sat.Lit) bool { return d.cores.terms[place(assumption)].Weight < d.cores.stratum }
	byPlace := func(a, b sat.Lit) int { return place(a) - place(b) }
	for credit := 1; credit > 0 && d.work() < deadline; {
		core := d.engineCore()
		if len(core) == 0 {
			return errAnswerLost
		} else if len(core) > d.tuning.BatchCore {
			break
		}
		last, _ := slices.BinarySearchFunc(assumptions[1:], slices.MaxFunc(core, byPlace), byPlace)
		assumptions = slices.Delete(assumptions, 1+last, 2+last)
		if credit--; !slices.ContainsFunc(core, usedUp) {
			d.tuning.Batched.Taken()
			credit += batchCredit
			if err := d.pay(core); err != nil {
				return err
			}
		}
		d.overhead += int64(len(assumptions)) / keptPerWork
		if status, err := d.solve(assumptions, 1); status != sat.Unsatisfiable {
			return err
		}
	}
	return nil
}

// shrinkAndPay makes the engine's core smaller before it is used, since small cores make later ones easy.
func (d *descent) shrinkAndPay(deadline int64) error {
	var assumptions []sat.Lit
	s := shrinker{engine: d.engine, solve: func(lits []sat.Lit) (sat.Status, error) {
		assumptions = append(append(assumptions[:0], d.improving.Not()), lits...)
		return d.solve(assumptions, int64(d.tuning.ShrinkStep))
	}}
	s.core = d.engineCore()
	for trims := 0; trims < d.tuning.Trims && len(s.core) > 2; trims++ {
		size := len(s.core)
		if _, err := s.try(s.core); err != nil {
			return err
		}
		if len(s.core) == size {
			break
		}
		slices.Reverse(s.core)
	}
	if err := s.shrink(func() bool { return len(s.core) > 1 && d.work()+workPerModel < deadline }); err != nil {
		return err
	}
	return d.pay(s.core)
}

// extendSums gives each waiting sum its next term, and returns the weight of the heaviest.
func (d *descent) extendSums() (heaviest int64) {
	for _, sum := range d.cores.waiting {
		if sum.charged == len(sum.lits) {
			continue
		}
		d.tuning.SumExtended.Taken()
		more := d.newLit()
		d.lits = d.lits[:0]
		for _, l := range sum.lits {
			d.lits = append(d.lits, l.Not())
		}
		d.engine.AddAtLeast(more.Not(), d.lits, nil, int64(len(sum.lits)-sum.charged))
		d.require(more.Not(), sum.last)
		sum.charged, sum.last = sum.charged+1, more
		d.cores.add(sat.Term{Lit: more, Weight: sum.weight}, sum)
		heaviest = max(heaviest, sum.weight)
	}
	d.cores.waiting = d.cores.waiting[:0]
	return heaviest
}

// harden makes false for good the terms that would cost more than the best answer does.
func (d *descent) harden() {
	gap := d.upper() - d.cores.paid
	for i, t := range d.cores.terms {
		if t.Weight > gap {
			d.tuning.Hardened.Taken()
			d.require(t.Lit.Not())
			d.cores.terms[i].Weight = 0
		}
	}
}
