package ground

import (
	"maps"
	"slices"

	"github.com/aspjit/aspjit/internal/ground/aspif"
)

// An aggregate that is compared with many bounds, as an assigned one is, would need a weight rule over all its tuples
// for each. A ladder defines them all at once, in linear size. Its rungs are guessed, each implies the one below,
// and two weight constraints say that the sum lies between the last true rung and the first false one:
//
//	sum >= Σ (bound[k] - bound[k-1]) rung[k]     sum < bound[1] + Σ (bound[k+1] - bound[k]) rung[k]
//
// So the tuples fix the rungs, and no answer is added. A guess supports itself, so this is not for recursion.

// wantsLadder reports whether one more threshold is better put on a ladder.
func (s *tupleSet) wantsLadder() bool {
	const roomForTwice = 1 << 61
	t := &s.machine.Guard.Tuning().Aggregates
	return !s.dry && s.conditions == nil && s.high-s.low < roomForTwice &&
		len(s.reached) >= t.ExactThresholds && (len(s.reached)+1)*len(s.tuples) > t.ExactLiterals
}

// rung returns a literal for a threshold that is not settled. That of a sum is defined by closeLadders.
func (s *tupleSet) rung(t threshold) aspif.Lit {
	if !s.sums() {
		return s.anyOfFirst(s.passing(t))
	}
	if s.rungs == nil {
		s.rungs, s.ladders = map[int64]aspif.Lit{}, append(s.ladders, s)
	}
	need, _ := s.need(t)
	if _, ok := s.rungs[need]; !ok {
		s.rungs[need] = s.newAtom()
		s.add(aspif.Rule{Choice: true, Head: []aspif.Atom{s.rungs[need]}})
	}
	return s.rungs[need]
}

// anyOfFirst is the ladder of a minimum or maximum, whose tuples are sorted: a chain of disjunctions.
func (s *tupleSet) anyOfFirst(count int) aspif.Lit {
	if s.prefixes == nil {
		s.machine.Guard.Tuning().Aggregates.ExtremeLadder.Taken()
		s.prefixes = []aspif.Lit{Never}
	}
	for n := len(s.prefixes) - 1; n < count; n++ {
		s.prefixes = append(s.prefixes, s.or([]aspif.Lit{s.prefixes[n], s.tuples[n].lit}))
	}
	return s.prefixes[count]
}

// closeLadders defines the rungs that were handed out since the last call.
func (g *Grounder) closeLadders() {
	for _, s := range g.ladders {
		g.machine.Guard.Poll()
		g.machine.Guard.Tuning().Aggregates.SumLadder.Taken()
		s.closeLadder()
	}
	g.ladders = nil
}

func (s *tupleSet) closeLadder() {
	// Thresholds with a rule of their own join in, since they propagate sooner.
	rungs := s.rungs
	for _, t := range s.exact {
		if need, _ := s.need(t); rungs[need] == Always {
			rungs[need] = s.reached[t]
		}
	}
	s.rungs = nil
	bounds, spread := slices.Sorted(maps.Keys(rungs)), s.high-s.low
	atLeast, atMost := aspif.Rule{Bound: bounds[len(bounds)-1]}, aspif.Rule{Bound: spread - bounds[0] + 1}
	put := func(r *aspif.Rule, l aspif.Lit, weight int64) {
		r.Body, r.Weights = append(r.Body, l), append(r.Weights, weight)
	}
	for _, t := range s.tuples {
		if t.weight < 0 {
			t.lit, t.weight = -t.lit, -t.weight
		}
		put(&atLeast, t.lit, t.weight)
		put(&atMost, -t.lit, t.weight)
	}
	bounds = slices.Concat([]int64{0}, bounds, []int64{spread + 1})
	for k := 1; k < len(bounds)-1; k++ {
		rung := rungs[bounds[k]]
		put(&atLeast, -rung, bounds[k]-bounds[k-1])
		put(&atMost, rung, bounds[k+1]-bounds[k])
		if k > 1 {
			s.add(aspif.Rule{Body: []aspif.Lit{rung, -rungs[bounds[k-1]]}})
		}
	}
	for _, r := range []aspif.Rule{atLeast, atMost} {
		r.Head = []aspif.Atom{s.newAtom()}
		s.add(r)
		s.add(aspif.Rule{Body: []aspif.Lit{-r.Head[0]}})
		s.instances += int64(len(r.Body) / literalsPerInstance)
	}
}
