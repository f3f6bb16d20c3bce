package split

import (
	"fmt"
	"slices"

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
)

// Reason says why a component is in its layer.
func (s *Split) Reason(c *scc.Component) string {
	d := s.Decisions[c.Index]
	switch obstacle := s.obstacles[c.Index]; {
	case d.reason == unreached:
		return "it is never reached, because the facts already violate a constraint"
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
		return "it is compilable and too large to ground"
	case d.reason == readsDeferred:
		i := slices.IndexFunc(c.Reads, s.deferred)
		return fmt.Sprintf("it depends on the lazy rule at %s", c.Reads[i].Rules[0].Origin.Pos)
	case s.shown[c.Index]:
		return "it is only shown"
	}
	return "nothing checks or shows it, so it never runs"
}
