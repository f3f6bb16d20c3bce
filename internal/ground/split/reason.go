package split

import (
	"fmt"
	"slices"

	"github.com/aspjit/aspjit/internal/lang/ir"
	"github.com/aspjit/aspjit/scc"
)

// A reason is why a component is in its layer.
type reason uint8

const (
	unreached reason = iota
	stratified
	asked
	small
	promoted
	large
	recursive
	readsDeferred
	unchecked
	undecided // a sketch has cut it short before that
)

// Reason says why a rule is in the layer of its component.
func (s *Split) Reason(c *scc.Component, rule *ir.Rule) string {
	d := s.Decisions[c.Index]
	switch obstacle := s.obstacles[c.Index]; {
	case d.reason == unreached:
		return "it is never reached, because the facts already violate a constraint"
	case d.reason == undecided:
		return "it took too long to find out"
	case d.reason == recursive:
		return "it is recursive, and this solver would check its loops on whole candidates anyway"
	case d.reason == stratified:
		return "it is stratified over facts alone"
	case d.Layer == Ground && obstacle != nil:
		return s.Graph.Explain(c, obstacle)
	case d.reason == asked && d.Layer == Ground:
		return "grounding everything was asked for"
	case d.reason == asked:
		return "it is compilable, and laziness was asked for"
	case d.reason == small && slices.ContainsFunc(d.Grounded, s.Passes.Shrunk):
		return "it is small once it is rewritten"
	case d.reason == small:
		return "it is small"
	case d.reason == promoted:
		return "it kept rejecting candidates"
	case d.reason == large:
		return s.whyTooLarge(c, rule)
	case d.reason == readsDeferred:
		i := slices.IndexFunc(c.Reads, s.deferred)
		return fmt.Sprintf("it depends on the lazy rule at %s", c.Reads[i].Rules[0].Origin.Pos)
	case s.shown[c.Index]:
		return "it is only shown"
	}
	return "nothing checks or shows it, so it never runs"
}

// whyTooLarge tells a rule that has many instances from one that is only lazy because of its company, or of its join.
func (s *Split) whyTooLarge(c *scc.Component, rule *ir.Rule) string {
	estimate, _ := s.Machine.Estimate(s.Grounder.Source(), rule)
	switch {
	case estimate.Instances+estimate.Elements >= s.tuning.Small/10:
		return "it is compilable and too large to ground"
	case len(c.Rules) > 1:
		return "it is compilable, and the rules for its predicate are together too large to ground"
	case estimate.Size() >= s.tuning.Small/10:
		return fmt.Sprintf("it is compilable, and finding its instances would take a walk through about %.0f rows", estimate.Visits)
	}
	return "it is compilable, and grounding it was given up, although a sample finds few instances"
}
