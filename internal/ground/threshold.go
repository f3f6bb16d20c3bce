package ground

import (
	"slices"
	"sort"

	"github.com/aspjit/aspjit/closures"
	"github.com/aspjit/aspjit/internal/base/term"
	"github.com/aspjit/aspjit/internal/ground/aspif"
	"github.com/aspjit/aspjit/internal/lang/ir"
)

// A tupleSet is a ground aggregate without its guards.
type tupleSet struct {
	*Grounder
	function   ir.AggregateFunction
	low, high  int64         // the least and greatest count or sum
	extreme    term.Value    // the minimum or maximum of the certain tuples
	tuples     []tuple       // the others; for a minimum or maximum, the most extreme first
	conditions [][]condition // for each of tuples, if the aggregate is recursive

	reached   map[threshold]aspif.Lit
	exact     []threshold         // those of reached that have a rule of their own
	rungs     map[int64]aspif.Lit // by the weight that they need, until their ladder is closed
	prefixes  []aspif.Lit
	reachable []term.Value
	listed    [2]int64 // the limits within which reachable has all sums
}

type tuple struct {
	weight    int64
	value     term.Value
	lit       aspif.Lit
	recursive bool
}

// A threshold says that an aggregate gets to a bound, or past it if strict: upwards,
// or for a minimum downwards. Every guard is made of at most two of them.
type threshold struct {
	bound           term.Value
	strict, negated bool
}

func (s *tupleSet) sums() bool { return s.function != ir.Min && s.function != ir.Max }

// compare is positive if a lies beyond b in the direction of thresholds.
func (s *tupleSet) compare(a, b term.Value) int {
	return s.machine.Terms.Compare(a, b) * closures.Direction(s.function)
}

func (s *tupleSet) passes(value term.Value, t threshold) bool {
	order := s.compare(value, t.bound)
	return order > 0 || order == 0 && !t.strict
}

// satisfies returns the literal for all guards.
func (s *tupleSet) satisfies(guards []ir.Guard, bounds closures.Slots) aspif.Lit {
	parts := make([]aspif.Lit, 0, 4)
	for i, guard := range guards {
		relation, bound := guard.Relation, *bounds[i]
		if s.function == ir.Min {
			relation = relation.Flip()
		}
		above := threshold{bound: bound, strict: relation&term.Equal == 0}
		below := threshold{bound: bound, strict: relation&term.Equal != 0, negated: true}
		if relation == term.NotEqual {
			parts = append(parts, s.either(above, below))
			continue
		}
		if relation&term.Less == 0 {
			parts = append(parts, s.either(above))
		}
		if relation&term.Greater == 0 {
			parts = append(parts, s.either(below))
		}
	}
	return s.and(parts)
}

// either returns the literal for a disjunction of thresholds.
func (s *tupleSet) either(thresholds ...threshold) aspif.Lit {
	rising, falling := false, false
	open := make([]threshold, 0, 2)
	for _, t := range thresholds {
		if need, spare := s.need(t); need <= 0 {
			return Always
		} else if spare >= 0 {
			open = append(open, t)
		}
	}
	for _, t := range open {
		for i := range s.conditions {
			if weight := s.weight(&s.tuples[i], t); s.tuples[i].recursive {
				rising, falling = rising || weight > 0, falling || weight < 0
			}
		}
	}
	options := make([]aspif.Lit, len(open))
	if rising && falling {
		return s.saturate(func(sat *saturation) aspif.Lit {
			for i, t := range open {
				options[i] = s.weigh(t, func(tuple int) aspif.Lit { return s.missingFrom(sat, tuple) })
			}
			return s.or(options)
		})
	}
	for i, t := range open {
		if t.negated && !rising {
			// Read as a negation, an upper bound shares its atom with the next lower bound.
			options[i] = s.not(s.classical(threshold{t.bound, t.strict, false}))
		} else {
			options[i] = s.classical(t)
		}
	}
	return s.or(options)
}

func (s *tupleSet) missingFrom(sat *saturation, tuple int) aspif.Lit {
	var failures []aspif.Lit
	for _, c := range s.conditions[tuple] {
		failures = append(failures, sat.fails(c))
	}
	return s.and(failures)
}

func (s *tupleSet) classical(t threshold) aspif.Lit {
	lit, ok := s.reached[t]
	switch {
	case ok:
		return lit
	case s.wantsLadder():
		lit = s.rung(t)
	default:
		lit, s.exact = s.weigh(t, func(tuple int) aspif.Lit { return s.not(s.tuples[tuple].lit) }), append(s.exact, t)
	}
	if s.reached == nil {
		s.reached = map[threshold]aspif.Lit{}
	}
	s.reached[t] = lit
	return lit
}

// passing returns how many tuples of a minimum or maximum reach a threshold.
func (s *tupleSet) passing(t threshold) int {
	return sort.Search(len(s.tuples), func(i int) bool { return !s.passes(s.tuples[i].value, t) })
}

// weight is how much a tuple's being in the set helps a threshold.
func (s *tupleSet) weight(tuple *tuple, t threshold) int64 {
	weight := tuple.weight
	if !s.sums() && !s.passes(tuple.value, t) {
		weight = 0
	}
	if t.negated {
		return -weight
	}
	return weight
}

// need returns the weight that a threshold needs beyond the worst case, and how much
// the best case has to spare. Of both, only the sign counts when that settles the matter.
func (s *tupleSet) need(t threshold) (need, spare int64) {
	bound, isInt := s.machine.Terms.AsInt(t.bound)
	switch {
	case !s.sums():
		if !s.passes(s.extreme, t) {
			need = 1
		}
		spare = int64(s.passing(t)) - need
	case !isInt && s.passes(0, t), isInt && (bound < s.low || bound == s.low && !t.strict):
	case !isInt, bound > s.high || bound == s.high && t.strict:
		need, spare = 1, -1
	default:
		if need, spare = bound-s.low, s.high-bound; t.strict {
			need, spare = need+1, spare-1
		}
	}
	if !t.negated {
		return need, spare
	}
	if need <= 0 {
		return 1, -1
	}
	return spare + 1, need - 1
}

// weigh writes the weight rule for a threshold that is not settled.
// absent gives the literal for a tuple's not being in the set.
func (s *tupleSet) weigh(t threshold, absent func(tuple int) aspif.Lit) aspif.Lit {
	if s.dry {
		return perhaps
	}
	s.machine.Guard.Poll()
	need, spare := s.need(t)
	lits, weights := slices.Grow(s.spareLits[:0], len(s.tuples)), slices.Grow(s.spareWeights[:0], len(s.tuples))
	s.spareLits, s.spareWeights = lits, weights
	for i := range s.tuples {
		if weight := s.weight(&s.tuples[i], t); weight > 0 {
			lits, weights = append(lits, s.tuples[i].lit), append(weights, weight)
		} else if weight < 0 {
			lits, weights = append(lits, absent(i)), append(weights, -weight)
		}
	}
	if spare < slices.Min(weights) {
		return s.and(lits)
	}
	result := s.newAtom()
	s.add(aspif.Rule{Head: []aspif.Atom{result}, Body: lits, Weights: weights, Bound: need})
	s.spend(len(lits) / literalsPerInstance)
	return result
}

// literalsPerInstance is how many literals of a weight rule cost as much as one more rule.
const literalsPerInstance = 4
