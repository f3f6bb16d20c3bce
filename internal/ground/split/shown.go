package split

import (
	"slices"

	"github.com/aspjit/aspjit/internal/lang/ast"
	"github.com/aspjit/aspjit/internal/lang/ir"
	"github.com/aspjit/aspjit/scc"
)

// GroundShown grounds what is shown and has been left for later, so that the search can see it.
// It reports false, and changes nothing, if that is too large or was asked to be lazy.
func (s *Split) GroundShown() bool {
	g := s.Grounder
	if g.Inconsistent {
		return true
	}
	unwanted := func(c *scc.Component) bool { return !s.shown[c.Index] || !s.deferred(c) }
	components := slices.DeleteFunc(slices.Clone(s.Graph.Components), unwanted)
	isValues := func(pred ir.Pred) bool { return g.Tables[pred].Role == ir.Values }
	mark := g.Mark()
	for _, c := range components {
		valued := slices.ContainsFunc(c.Rules, func(r *ir.Rule) bool { return r.Reads(isValues) })
		allowance := s.Affordable(s.Machine.Guard.Tuning().Lazy.ShownRules)
		if valued || s.options.Mode == All || c.Hinted(ast.HintLazy) || !s.tryGrounding(c, allowance, true) {
			g.Rollback(mark)
			return false
		}
	}
	for _, c := range components {
		s.assign(c, Ground, promoted)
	}
	return true
}
