package split

import (
	"github.com/aspjit/aspjit/closures"
	"github.com/aspjit/aspjit/internal/ground"
	"github.com/aspjit/aspjit/internal/transform"
	"github.com/aspjit/aspjit/scc"
)

// Extend evaluates or grounds all rules of one step, and leaves the directives to its caller. A later step may read
// any predicate and add to it. So nothing is lazy, and no pass runs that has to see the whole program.
func Extend(m *closures.Machine, g *ground.Grounder, step *scc.Graph, options Options) *Split {
	options.inStep = true
	s := &Split{Machine: m, Grounder: g, Passes: transform.NewWorkbench(m, g.Database, step), options: options, tuning: &m.Guard.Tuning().Split}
	s.analyse(s.Passes.Graph())
	for _, c := range s.Graph.Components {
		if !g.Inconsistent {
			s.place(c)
		}
	}
	return s
}
