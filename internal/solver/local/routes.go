package local

import (
	"cmp"
	"slices"

	"github.com/aspjit/aspjit/internal/base/term"
)

// A graph reads the guesses of a grid as arcs, where two axes have much the same values. The true arcs then form
// routes: from a hub, which is a vertex with several arcs in or out, to a hub. The other axes label an arc, as with its vehicle.
type graph struct {
	grid       *grid
	tail, head int        // axes
	vertexOf   [2][]int32 // by coordinate of the tail and the head
	codes      [2][]int64 // by vertex: its part in the code of an arc from it and to it, or none
	neighbours [][]int32  // by vertex: the heads of its arcs, the cheapest first

	version int64 // of the grid, when the routes were traced
	stops   []stop
	stopOf  []int32 // by vertex that is no hub: its index in stops; none for a hub
	hubs    []int32
	outs    [][]int32 // by vertex: the indexes of its true arcs
	ins     []int32   // by vertex: how many true arcs end there
}

// A stop is a vertex on a route. A route begins and ends with a hub, or with none if it is open at that end.
type stop struct {
	vertex      int32
	arc         node  // to the next stop; 0 if either is none, and at the end
	first, last int32 // the ends of its route
	label       int64 // of its route
}

// Two axes make a graph if they share leastVertices values, and all but one in strayVertices of those of each.
const (
	leastVertices = 4
	strayVertices = 3
)

func graphs(g *grid, prices []float64) (all []*graph) {
	for tail := range g.axes {
		for head := tail + 1; head < len(g.axes); head++ {
			if r := newGraph(g, tail, head); r != nil {
				r.rankNeighbours(prices)
				all = append(all, r)
			}
		}
	}
	return all
}

func newGraph(g *grid, tail, head int) *graph {
	r, vertices := &graph{grid: g, tail: tail, head: head, version: none}, map[term.Value]int32{}
	ends := [...]*axis{&g.axes[tail], &g.axes[head]}
	for side, a := range ends {
		for _, v := range a.values {
			if _, known := vertices[v]; !known {
				vertices[v] = int32(len(vertices))
			}
			r.vertexOf[side] = append(r.vertexOf[side], vertices[v])
		}
	}
	if shared := len(ends[0].values) + len(ends[1].values) - len(vertices); shared < leastVertices ||
		(len(vertices)-shared)*strayVertices > len(vertices) {
		return nil
	}
	for side, a := range ends {
		r.codes[side] = slices.Repeat([]int64{none}, len(vertices))
		for x, v := range r.vertexOf[side] {
			r.codes[side][v] = int64(x) * a.stride
		}
	}
	r.stopOf, r.outs, r.ins = make([]int32, len(vertices)), make([][]int32, len(vertices)), make([]int32, len(vertices))
	return r
}

// ends returns the vertices and the label of the arc with some index.
func (r *graph) ends(index int32) (from, to int32, label int64) {
	point := r.grid.point(index)
	from, to = r.vertexOf[0][point[r.tail]], r.vertexOf[1][point[r.head]]
	return from, to, r.grid.code(point) - r.codes[0][from] - r.codes[1][to]
}

func (r *graph) rankNeighbours(prices []float64) {
	type neighbour struct {
		vertex int32
		price  float64
	}
	all := make([][]neighbour, len(r.stopOf))
	for index, arc := range r.grid.guesses {
		from, to, _ := r.ends(int32(index))
		all[from] = append(all[from], neighbour{to, prices[arc]})
	}
	r.neighbours = make([][]int32, len(all))
	seen := slices.Repeat([]int{none}, len(all))
	for from, list := range all {
		slices.SortStableFunc(list, func(a, b neighbour) int { return cmp.Compare(a.price, b.price) })
		for _, n := range list {
			if seen[n.vertex] != from {
				seen[n.vertex], r.neighbours[from] = from, append(r.neighbours[from], n.vertex)
			}
		}
	}
}

// trace finds the routes, unless the arcs are as they were.
func (r *graph) trace(w *walker) {
	if r.version == r.grid.version {
		return
	}
	w.effort += int64(len(r.grid.members)+len(r.outs)) * 3 * effortOfPoint
	r.version, r.stops, r.hubs = r.grid.version, r.stops[:0], r.hubs[:0]
	const unseen = none - 1
	for v := range r.outs {
		r.outs[v], r.ins[v], r.stopOf[v] = r.outs[v][:0], 0, unseen
	}
	for _, index := range r.grid.members {
		from, to, _ := r.ends(index)
		r.outs[from] = append(r.outs[from], index)
		r.ins[to]++
	}
	for v := range r.outs {
		if len(r.outs[v]) > 1 || r.ins[v] > 1 {
			r.stopOf[v], r.hubs = none, append(r.hubs, int32(v))
		}
	}
	for _, hub := range r.hubs {
		for _, index := range r.outs[hub] {
			r.follow(hub, index)
		}
	}
	for v := range int32(len(r.outs)) {
		if r.stopOf[v] == unseen && r.ins[v] == 0 {
			r.follow(none, v)
		}
	}
	// The rest are on cycles. Each is cut open at some vertex, which serves as its hub.
	for i, start := 0, w.below(len(r.outs)); i < len(r.outs); i++ {
		if v := int32((start + i) % len(r.outs)); r.stopOf[v] == unseen {
			r.stopOf[v], r.hubs = none, append(r.hubs, v)
			r.follow(v, r.outs[v][0])
		}
	}
}

// follow adds the route that leaves a hub by the arc with some index, or that starts from none at some vertex.
func (r *graph) follow(hub, start int32) {
	first, vertex, label := int32(len(r.stops)), start, int64(0)
	if r.stops = append(r.stops, stop{vertex: hub}); hub != none {
		_, vertex, label = r.ends(start)
		r.stops[first].arc = r.grid.guesses[start]
	}
	for vertex != none && r.stopOf[vertex] != none {
		r.stopOf[vertex] = int32(len(r.stops))
		s := stop{vertex: vertex}
		if vertex = none; len(r.outs[s.vertex]) > 0 {
			index := r.outs[s.vertex][0]
			_, vertex, label = r.ends(index)
			s.arc = r.grid.guesses[index]
		}
		r.stops = append(r.stops, s)
	}
	r.stops = append(r.stops, stop{vertex: vertex})
	for i := range r.stops[first:] {
		s := &r.stops[int(first)+i]
		s.first, s.last, s.label = first, int32(len(r.stops)-1), label
	}
}
