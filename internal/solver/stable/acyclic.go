package stable

import (
	"github.com/aspjit/aspjit/internal/base/limit"
	"github.com/aspjit/aspjit/internal/base/multimap"
	"github.com/aspjit/aspjit/internal/sat"
	"github.com/aspjit/aspjit/scc"
)

// An Edge is present when Lit is true. Nodes are numbered densely from 0.
type Edge struct {
	From, To int32
	Lit      sat.Lit
}

// forbidCycles makes the engine reject cycles of present edges.
func (in *setting) forbidCycles(edges []Edge) {
	engine, vars := in.engine, in.vars
	a := &acyclic{meter: in.meter}
	for _, e := range edges {
		a.nodes = max(a.nodes, int(e.From)+1, int(e.To)+1)
	}
	component := a.components(edges, func(l sat.Lit) bool { return l != sat.False })
	for _, e := range edges {
		if e.From == e.To {
			engine.AddClause([]sat.Lit{e.Lit.Not()})
		} else if e.Lit != sat.False && component[e.From] == component[e.To] {
			a.edges = append(a.edges, e)
		}
	}
	if len(a.edges) == 0 {
		return
	}
	a.forward = newWalk(a.nodes, a.edges, func(e Edge) Edge { return e })
	a.backward = newWalk(a.nodes, a.edges, func(e Edge) Edge { return Edge{e.To, e.From, e.Lit} })
	a.byLit = multimap.Build(2*vars, func(add func(int32, Edge)) {
		for _, e := range a.edges {
			add(int32(e.Lit), e)
		}
	})
	engine.AddPropagator(a)
	engine.AddCheck(a)
}

// acyclic is the propagator and the check for edges.
type acyclic struct {
	meter             *limit.Meter
	nodes             int
	edges             []Edge // those that can lie on a cycle
	byLit             multimap.Map[Edge]
	forward, backward walk
	read              int // literals of the trail that were read
	path              []sat.Lit
}

func (a *acyclic) components(edges []Edge, present func(sat.Lit) bool) []int32 {
	successors := multimap.Build(a.nodes, func(add func(int32, int32)) {
		for _, e := range edges {
			a.meter.Spend(1)
			if present(e.Lit) {
				add(e.From, e.To)
			}
		}
	})
	component, _ := scc.Components(a.nodes, successors.Get)
	return component
}

// Check rejects a candidate for a short cycle in each component of its graph.
func (a *acyclic) Check(candidate sat.Assignment, add func([]sat.Lit)) error {
	return limit.Catch(func() { a.check(candidate, add) })
}

func (a *acyclic) check(candidate sat.Assignment, add func([]sat.Lit)) {
	component := a.components(a.edges, candidate.True)
	rejected := make([]bool, a.nodes)
	for _, e := range a.edges {
		c := component[e.From]
		if !candidate.True(e.Lit) || component[e.To] != c || rejected[c] {
			continue
		}
		rejected[c] = true
		a.forward.explore(e.To, candidate, component)
		a.path = a.forward.appendPath(append(a.path[:0], e.Lit), e.From)
		for i, l := range a.path {
			a.path[i] = l.Not()
		}
		add(a.path)
	}
}

// Propagate removes the edges that would close a cycle through a newly present one.
func (a *acyclic) Propagate(search sat.Search) error {
	return limit.Catch(func() { a.propagate(search) })
}

func (a *acyclic) propagate(search sat.Search) {
	for trail := search.Trail(); a.read < len(trail); {
		l := trail[a.read]
		a.read++
		if int(l) >= a.byLit.Keys() {
			continue
		}
		for _, e := range a.byLit.Get(int32(l)) {
			if !a.forbidClosing(e, search) {
				return
			}
		}
		if len(search.Trail()) > len(trail) {
			break
		}
	}
}

// forbidClosing falsifies each edge from a node that e leads to, to a node that leads to e.
// It returns false on a conflict.
func (a *acyclic) forbidClosing(e Edge, search sat.Search) bool {
	values := search.Assignment()
	a.forward.explore(e.To, values, nil)
	if a.forward.reached[e.From] {
		return search.Imply(e.Lit.Not(), a.forward.appendPath(a.path[:0], e.From))
	}
	a.backward.explore(e.From, values, nil)
	a.meter.Spend(len(a.edges))
	near, far := &a.forward, &a.backward
	if len(far.order) < len(near.order) {
		near, far = far, near
	}
	for _, node := range near.order {
		for _, closing := range near.leaving.Get(node) {
			if far.reached[closing.To] && !values.False(closing.Lit) {
				a.path = far.appendPath(near.appendPath(append(a.path[:0], e.Lit), node), closing.To)
				if !search.Imply(closing.Lit.Not(), a.path) {
					return false
				}
			}
		}
	}
	return true
}

// Undo rewinds the trail.
func (a *acyclic) Undo(n int) { a.read = min(a.read, n) }

// A walk is a breadth-first search along present edges.
type walk struct {
	leaving multimap.Map[Edge]
	order   []int32 // the reached nodes
	reached []bool
	via     []Edge // the edge by which a node was reached
}

func newWalk(nodes int, edges []Edge, orient func(Edge) Edge) walk {
	leaving := multimap.Build(nodes, func(add func(int32, Edge)) {
		for _, e := range edges {
			e = orient(e)
			add(e.From, e)
		}
	})
	return walk{leaving: leaving, reached: make([]bool, nodes), via: make([]Edge, nodes)}
}

// explore visits what start leads to, within its component if components are given.
func (w *walk) explore(start int32, values sat.Assignment, component []int32) {
	mark(w.reached, w.order, false)
	w.order, w.reached[start] = append(w.order[:0], start), true
	for next := 0; next < len(w.order); next++ {
		for _, e := range w.leaving.Get(w.order[next]) {
			if values.True(e.Lit) && !w.reached[e.To] && (component == nil || component[e.To] == component[start]) {
				w.reached[e.To], w.via[e.To] = true, e
				w.order = append(w.order, e.To)
			}
		}
	}
}

// appendPath appends the literals of the edges between the start and a reached node.
func (w *walk) appendPath(path []sat.Lit, node int32) []sat.Lit {
	for ; node != w.order[0]; node = w.via[node].From {
		path = append(path, w.via[node].Lit)
	}
	return path
}
