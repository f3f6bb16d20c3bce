package schedule

import (
	"cmp"
	"math"
	"slices"

	"github.com/aspjit/aspjit/internal/sat"
	"github.com/aspjit/aspjit/internal/sat/integer"
)

// A price is what one variable of a task adds to a priority of the objective, by itself or through a delay.
type price struct {
	place
	through *delay
	slope   int64
	stairs  []stair // ascending
}

// A stair says what all literals on a variable cost together, from some value on.
type stair struct{ from, total int64 }

// A delay is a variable that grows or falls with a time while that is within some limits, and is 0 otherwise.
type delay struct {
	variable, time   integer.Var
	within           span
	factor, constant int64
}

func (p *price) at(value int64) float64 {
	if d := p.through; d != nil && d.within.from <= value && value < d.within.to {
		value = d.factor*value + d.constant
	} else if d != nil {
		value = 0
	}
	cost := float64(p.slope) * float64(value)
	if n, _ := slices.BinarySearchFunc(p.stairs, value+1, func(s stair, v int64) int { return cmp.Compare(s.from, v) }); n > 0 {
		cost += float64(p.stairs[n-1].total)
	}
	return cost
}

// steepness returns about what one unit of time can cost.
func (p *price) steepness() float64 {
	steepness := math.Abs(float64(p.slope))
	if len(p.stairs) > 0 {
		steepness += math.Abs(float64(p.stairs[0].total))
	}
	if p.through != nil {
		steepness *= math.Abs(float64(p.through.factor))
	}
	return steepness
}

func (p *price) rises() bool {
	last := int64(0)
	for _, s := range p.stairs {
		if s.total < last {
			return false
		}
		last = s.total
	}
	return p.slope >= 0 && p.through == nil
}

func (s *Schedule) hasFees() bool {
	return slices.ContainsFunc(s.modes, func(m mode) bool { return slices.ContainsFunc(m.fees, func(fee int64) bool { return fee != 0 }) })
}

// findDelays finds the variables whose only tie to another is an equation that holds within some limits. They are no times.
func (f *finder) findDelays() {
	ties := map[integer.Var]int{}
	for _, terms := range f.Integers.Binaries {
		ties[terms[0].Var]++
		ties[terms[1].Var]++
	}
	isDelay := map[integer.Var]bool{}
	for sum, terms := range f.Integers.Binaries {
		time, own, equations := terms[0].Var, terms[1], f.equationsOf(sum)
		if ties[own.Var] > 1 || len(equations) != 1 || own.Factor*own.Factor != 1 {
			continue
		}
		always := span{f.least(time), 1 - f.least(time.Negated())}
		if f.assume(equations[0].Lit) {
			if within := (span{f.least(time), 1 - f.least(time.Negated())}); within != always {
				f.delays = append(f.delays, delay{own.Var, time, within, -terms[0].Factor * own.Factor, equations[0].Value * own.Factor})
				isDelay[own.Var] = true
			}
		}
		f.retract(0)
	}
	f.differences = slices.DeleteFunc(f.differences, func(d integer.Difference) bool { return isDelay[d.From] || isDelay[d.To] })
}

// A ledger is the part of one priority that has yet to be accounted for.
type ledger struct {
	slopes  map[integer.Var]int64
	weights map[sat.Lit]int64
}

// findPrices finds the parts of the objective that depend on times and modes alone.
func (f *finder) findPrices() {
	var ledgers []ledger
	for _, cost := range f.Objective {
		l := f.ledgerOf(cost)
		ledgers, f.prices = append(ledgers, l), append(f.prices, f.pricesOf(l))
	}
	root, paid := len(f.prober.Trail()), map[sat.Var]bool{}
	for i := range f.modes {
		f.modes[i].fees = make([]int64, len(ledgers))
	}
	f.inEachMode(func(_ int32, m *mode) {
		for _, lit := range f.prober.Trail()[root:] {
			for level, l := range ledgers {
				if weight, costs := l.weights[lit]; costs {
					m.fees[level], paid[lit.Var()] = m.fees[level]+weight, true
				}
			}
		}
	})
	f.priced = true
	for _, l := range ledgers {
		for lit := range l.weights {
			f.priced = f.priced && (paid[lit.Var()] || f.prober.Assignment()[lit] != 0)
		}
		f.priced = f.priced && len(l.slopes) == 0
	}
}

// ledgerOf enters a variable with two values as its literal.
func (f *finder) ledgerOf(cost Cost) ledger {
	l := ledger{map[integer.Var]int64{}, map[sat.Lit]int64{}}
	for _, t := range cost.Lits {
		l.weights[t.Lit] += t.Weight
	}
	for _, t := range cost.Terms {
		if low, high := f.Integers.Range(t.Var); high == low+1 && len(f.Integers.Steps(t.Var)) > 0 {
			l.weights[f.Integers.Steps(t.Var)[0].Lit] += t.Factor
		} else if high > low {
			l.slopes[t.Var] += t.Factor
		}
	}
	return l
}

// pricesOf takes the variables of the tasks and their delays out of a ledger.
func (f *finder) pricesOf(l ledger) (prices []price) {
	take := func(v integer.Var, p price) {
		p.slope = l.slopes[v]
		delete(l.slopes, v)
		total := int64(0)
		for _, step := range f.Integers.Steps(v) {
			if weight := l.weights[step.Lit] - l.weights[step.Lit.Not()]; weight != 0 {
				total += weight
				p.stairs = append(p.stairs, stair{step.Value, total})
				delete(l.weights, step.Lit)
				delete(l.weights, step.Lit.Not())
			}
		}
		if p.slope != 0 || p.stairs != nil {
			prices = append(prices, p)
		}
	}
	for _, t := range f.tasks {
		for _, v := range t.vars {
			take(v, price{place: f.places[v]})
		}
	}
	for i, d := range f.delays {
		if at, placed := f.places[d.time]; placed {
			take(d.variable, price{place: at, through: &f.delays[i]})
		}
	}
	return prices
}
