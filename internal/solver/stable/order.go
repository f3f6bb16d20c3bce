package stable

import (
	"cmp"
	"slices"

	"github.com/aspjit/aspjit/internal/base/limit"
	"github.com/aspjit/aspjit/internal/base/tuning"
	"github.com/aspjit/aspjit/internal/sat"
)

// A dag is a graph without cycles, whose edges come and go as on a stack.
//
// Each edge leads to a node of higher rank, and removing one keeps that so. An edge that goes against the
// ranks starts a search from both of its ends, among the ranks between them. The side that ends first is moved
// past the other (Haeupler et al., Incremental Cycle Detection, Topological Ordering, and Strong Component
// Maintenance, 2012). Ranks have gaps, so that moving a node touches no other.
type dag struct {
	forward, backward side
	rank              []int64
	edges             []Edge
	tuning            *tuning.Stability
}

// A side is the graph or its reverse, with a breadth-first search in it.
type side struct {
	arcs  [][]arc
	sign  int64 // ranks times this rise along the arcs
	meter *limit.Meter

	found    []int32
	expanded int // how many of found
	steps    int // arcs that the search has followed
	reached  []bool
	via      []arc // by reached node: the way back to the start
}

type arc struct {
	to  int32
	lit sat.Lit
}

// maxRank leaves room for the difference of two ranks, and for one move beyond it.
const maxRank = 1 << 61

func newDag(nodes int, in *setting) dag {
	newSide := func(sign int64) side {
		return side{arcs: make([][]arc, nodes), sign: sign, meter: in.meter, reached: make([]bool, nodes), via: make([]arc, nodes)}
	}
	g := dag{forward: newSide(1), backward: newSide(-1), rank: make([]int64, nodes), tuning: in.tuning}
	for node := range g.rank {
		g.rank[node] = int64(node) * int64(g.tuning.RankGap)
	}
	return g
}

func (g *dag) follows(e Edge) bool { return g.rank[e.From] < g.rank[e.To] }

// push adds an edge that follows the ranks.
func (g *dag) push(e Edge) {
	g.edges = append(g.edges, e)
	g.forward.arcs[e.From] = append(g.forward.arcs[e.From], arc{e.To, e.Lit})
	g.backward.arcs[e.To] = append(g.backward.arcs[e.To], arc{e.From, e.Lit})
}

// truncate keeps the first n edges.
func (g *dag) truncate(n int) {
	for _, e := range g.edges[n:] {
		leaving, entering := &g.forward.arcs[e.From], &g.backward.arcs[e.To]
		*leaving, *entering = (*leaving)[:len(*leaving)-1], (*entering)[:len(*entering)-1]
	}
	g.edges = g.edges[:n]
}

const noNode = -1

// connect searches for a path, and returns a node on it that both sides have reached. If it returns
// noNode, there is none and one side has ended.
func (g *dag) connect(from, to int32) int32 {
	near, far := &g.forward, &g.backward
	near.start(from)
	far.start(to)
	for !near.ended() && !far.ended() {
		if far.steps < near.steps {
			near, far = far, near
		}
		known := len(near.found)
		near.expand(g.rank, near.sign*g.rank[far.found[0]])
		for _, node := range near.found[known:] {
			if far.reached[node] {
				return node
			}
		}
	}
	return noNode
}

// admit changes the ranks so that e follows them. If it would close a cycle, admit instead
// appends the literals of the rest of that cycle to path.
func (g *dag) admit(e Edge, path []sat.Lit) (cycle []sat.Lit, ok bool) {
	if g.follows(e) {
		return path, true
	}
	if middle := g.connect(e.To, e.From); middle != noNode {
		return g.backward.appendPath(g.forward.appendPath(path, middle), middle), false
	}
	g.tuning.Reordered.Taken()
	if g.forward.ended() {
		g.move(&g.forward, e.From)
	} else {
		g.move(&g.backward, e.To)
	}
	return path, true
}

// move puts the nodes that s has found just past a node, in their order, and before all else that they lead to.
func (g *dag) move(s *side, past int32) {
	slices.SortFunc(s.found, func(a, b int32) int { return cmp.Compare(s.sign*g.rank[a], s.sign*g.rank[b]) })
	gap := g.room(s, past)
	if gap == 0 || max(g.rank[past], -g.rank[past]) > maxRank {
		g.spread(int64(max(g.tuning.RankGap, len(s.found)+1)))
		gap = g.room(s, past)
	}
	for i, node := range s.found {
		g.rank[node] = g.rank[past] + s.sign*gap*int64(i+1)
	}
}

// room returns how far apart move can put the nodes.
func (g *dag) room(s *side, past int32) int64 {
	gap := int64(g.tuning.RankGap)
	for _, node := range s.found {
		for _, a := range s.arcs[node] {
			if !s.reached[a.to] {
				gap = min(gap, s.sign*(g.rank[a.to]-g.rank[past])/int64(len(s.found)+1))
			}
		}
	}
	return gap
}

// spread gives the ranks even gaps. Equal ranks stay equal.
func (g *dag) spread(gap int64) {
	g.tuning.Spread.Taken()
	ranks := slices.Clone(g.rank)
	slices.Sort(ranks)
	for node, rank := range g.rank {
		g.forward.meter.Spend(1)
		place, _ := slices.BinarySearch(ranks, rank)
		g.rank[node] = int64(place) * gap
	}
}

func (s *side) start(node int32) {
	mark(s.reached, s.found, false)
	s.found, s.expanded, s.steps = append(s.found[:0], node), 0, 0
	s.reached[node], s.via[node] = true, arc{to: noNode}
}

func (s *side) ended() bool { return s.expanded == len(s.found) }

// expand follows the arcs of the next node, to those whose signed rank is at most limit.
func (s *side) expand(rank []int64, limit int64) {
	node := s.found[s.expanded]
	s.expanded++
	s.steps += 1 + len(s.arcs[node])
	s.meter.Spend(1 + len(s.arcs[node]))
	for _, a := range s.arcs[node] {
		if !s.reached[a.to] && s.sign*rank[a.to] <= limit {
			s.reached[a.to], s.via[a.to] = true, arc{node, a.lit}
			s.found = append(s.found, a.to)
		}
	}
}

// appendPath appends the literals of the edges between the start and a reached node.
func (s *side) appendPath(path []sat.Lit, node int32) []sat.Lit {
	for back := s.via[node]; back.to != noNode; back = s.via[back.to] {
		path = append(path, back.lit)
	}
	return path
}
