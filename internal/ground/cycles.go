package ground

import (
	"github.com/aspjit/aspjit/internal/base/multimap"
	"github.com/aspjit/aspjit/scc"
)

// PositiveCycles returns for each atom a number that it shares with just the atoms
// that lie on a positive cycle with it. The number is 0 if there are no others.
func (g *Grounder) PositiveCycles() []int32 {
	// Each rule is a node between its head and its body, after those of the atoms.
	atoms := int(g.Program.Atoms) + 1
	graph := multimap.Build(atoms+g.Program.Len(), func(add func(int32, int32)) {
		node := int32(atoms)
		for rule := range g.Program.Rules() {
			g.machine.Guard.Poll()
			for _, atom := range rule.Head {
				add(int32(atom), node)
			}
			for _, l := range rule.Body {
				if l > 0 {
					add(node, int32(l))
				}
			}
			node++
		}
	})
	component, count := scc.Components(graph.Keys(), graph.Get)
	sizes := make([]int32, count)
	for _, c := range component[:atoms] {
		sizes[c]++
	}
	for atom, c := range component[:atoms] {
		if component[atom] = c + 1; sizes[c] == 1 {
			component[atom] = 0
		}
	}
	return component[:atoms]
}
