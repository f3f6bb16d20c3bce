package split

import (
	"github.com/aspjit/aspjit/closures"
	"github.com/aspjit/aspjit/internal/ground"
	"github.com/aspjit/aspjit/scc"
)

// Extend evaluates or grounds all rules of one step, and leaves the directives to its caller. A later step may read
// any predicate and add to it. So nothing is lazy, and no pass runs that has to see the whole program.
func Extend(m *closures.Machine, g *ground.Grounder, step *scc.Graph, options Options) *Split {
	options.inStep = true
	s := newSplit(m, g, step, options)
	s.analyse(s.Passes.Graph())
	for _, c := range s.Graph.Components {
		if !g.Inconsistent {
			s.place(c)
		}
	}
	return s
}
