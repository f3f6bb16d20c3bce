package instances

import (
	"cmp"
	"maps"
	"slices"
)

type pair struct{ from, to int }

func comparePairs(a, b pair) int { return cmp.Or(cmp.Compare(a.from, b.from), cmp.Compare(a.to, b.to)) }

// pairs returns distinct random pairs of different nodes, in order.
func (g *generator) pairs(nodes, count int) []pair {
	found := map[pair]bool{}
	for len(found) < min(count, nodes*(nodes-1)) {
		if p := (pair{g.between(1, nodes), g.between(1, nodes)}); p.from != p.to {
			found[p] = true
		}
	}
	return slices.SortedFunc(maps.Keys(found), comparePairs)
}

func (g *generator) relation(name string, pairs []pair) {
	for _, p := range pairs {
		g.line("%s(%d,%d).", name, p.from, p.to)
	}
}

func (g *generator) graph(nodes, edges int) {
	g.numbered("node", nodes)
	g.relation("edge", g.pairs(nodes, edges))
}

func (g *generator) generation(nodes, edges int) {
	for _, p := range g.pairs(nodes, edges) {
		g.line("par(%d,%d).", max(p.from, p.to), min(p.from, p.to))
	}
	g.relation("sib", g.pairs(nodes, edges/4))
}

func (g *generator) joins(values, rows int) {
	for _, name := range []string{"d1", "d2", "c2", "c3", "c4"} {
		g.relation(name, g.pairs(values, rows))
	}
}

// kcut starts from a random tree, so that the graph is connected.
func (g *generator) kcut(nodes, edges, size int) {
	g.numbered("node", nodes)
	for node := 2; node <= nodes; node++ {
		g.line("edge(%d,%d).", g.between(1, node-1), node)
	}
	g.relation("edge", g.pairs(nodes, edges-nodes+1))
	g.line("size(%d).", size)
}

func (g *generator) mincut(nodes, edges int) {
	g.numbered("node", nodes)
	for _, p := range g.pairs(nodes, edges) {
		g.line("edge(%d,%d,%d).", p.from, p.to, g.between(1, 9))
	}
	g.line("source(1).\nsink(%d).", nodes)
}

// hamilton plants a cycle among the random edges.
func (g *generator) hamilton(nodes, edges int) {
	tour := g.Perm(nodes)
	all := g.pairs(nodes, edges)
	for i, node := range tour {
		all = append(all, pair{node + 1, tour[(i+1)%nodes] + 1})
	}
	slices.SortFunc(all, comparePairs)
	g.numbered("node", nodes)
	g.relation("edge", slices.Compact(all))
}
