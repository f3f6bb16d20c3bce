package split

import (
	"fmt"
	"slices"

	"github.com/aspjit/aspjit/internal/lang/ir"
	"github.com/aspjit/aspjit/internal/transform"
	"github.com/aspjit/aspjit/scc"
)

// A sketch is a split for a plan. It is the real one as long as each component is of a size that a run would get through
// in a moment. A larger one is cut short, so that the rules above it can still be estimated, if only from below.

// pollsPerInstance turns a number of instances into the work, in rows visited, that may go with them.
const pollsPerInstance = 20

// sketched returns how many instances of a component are grounded. Once the sketch is partial anyway, it hurries.
func (s *Split) sketched(c *scc.Component) float64 {
	tuned := s.Machine.Guard.Tuning()
	switch {
	case s.CutShort:
		return tuned.Spelling.Planned / 10
	case c != nil && c.Recursive && s.options.Numbers.Active():
		return max(tuned.Spelling.Planned, tuned.Numbers.Endless) // so that the sketch gives up on numbers where a run does
	}
	return tuned.Spelling.Planned
}

// bounded runs work, and reports whether it finished, which it always does outside a sketch.
func (s *Split) bounded(work func()) (done bool) {
	if !s.options.Sketch {
		work()
		return true
	}
	// The grounder's own bound is never met here. It tidies up after any interruption.
	return s.Machine.Guard.Within(int64(pollsPerInstance*s.sketched(nil)), func() { s.Grounder.Within(1<<62, work) })
}

func (s *Split) cutShort(c *scc.Component) {
	if !s.Placed(c) {
		s.assign(c, Ground, undecided)
	}
	s.CutShort, s.Decisions[c.Index].CutShort, s.Machine.Running = true, true, nil
}

// Sample gives a deferred component of a sketch some of its atoms, for the sake of estimates. All that it reads must have been
// sampled. It returns the rules that stand for the component in the end, and whether its tables are whole.
func (s *Split) Sample(c *scc.Component) (rules []*ir.Rule, whole bool) {
	d := &s.Decisions[c.Index]
	switch {
	case d.Layer == Lazy && c.IsConstraint():
		return s.Passes.Apply(transform.Checking, c.Rules), true
	case d.Layer < Lazy:
		return d.Grounded, !d.CutShort
	}
	const share = 0.3 // of what the ground layer gets
	s.bounded(func() { whole = s.Grounder.Within(share*s.sketched(nil), func() { s.Ground(c, c.Rules) }) })
	return d.Grounded, whole
}

// Advise says why a rule of a sketch is large, and what its author could change. size is what the passes have left of it.
// It returns nothing for a rule that is small, that only gives output, or that was evaluated in full.
func (s *Split) Advise(c *scc.Component, rule *ir.Rule, size float64) (sentences []string) {
	d := s.Decisions[c.Index]
	recursive := rule.Reads(func(pred ir.Pred) bool { return s.Graph.Of(pred) == c })
	large := size >= s.tuning.Small || d.CutShort && (recursive || len(c.Rules) == 1 || size >= s.sketched(nil)/2)
	if !large || d.Layer == Output || d.Layer == Fixed && !d.CutShort {
		return nil
	}
	if d.CutShort && recursive {
		atoms := s.Grounder.Relation(rule.Head[0].Pred).Len()
		sentences = append(sentences, fmt.Sprintf("The recursion had not ended after %d atoms. "+
			"If it computes ever new terms, bound them in its body.", atoms))
	}
	return slices.Concat(sentences, s.options.Numbers.WhyNot(rule), s.Passes.WhyLarge(c, rule))
}
