package stable

import (
	"math"
	"slices"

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

// acyclic is the propagator and the check for edges.
//
// It keeps the present edges in a topological order (order.go), and rules out each edge that would
// close a cycle (Gebser, Janhunen and Rintanen, SAT Modulo Graphs: Acyclicity, 2014).
type acyclic struct {
	*setting
	possible          []Edge // the edges that can lie on a cycle
	byLit             multimap.Map[Edge]
	leaving, entering multimap.Map[arc] // the possible edges, by node

	present dag
	since   []int // for each edge of present: the place of its literal on the trail
	read    int   // literals of the trail that were read
	closers []Edge
	path    []sat.Lit
}

// forbidCycles makes the engine reject cycles of present edges.
func (in *setting) forbidCycles(edges []Edge) {
	nodes := 0
	for _, e := range edges {
		nodes = max(nodes, int(e.From)+1, int(e.To)+1)
	}
	successors := index(in, nodes, edges, func(e Edge) (int32, int32) { return e.From, e.To })
	component, _ := scc.Components(nodes, func(node int32) []int32 {
		in.meter.Spend(1 + len(successors.Get(node)))
		return successors.Get(node)
	})
	a := &acyclic{setting: in}
	for _, e := range edges {
		in.meter.Spend(1)
		if e.From == e.To {
			in.engine.AddClause([]sat.Lit{e.Lit.Not()})
		} else if e.Lit != sat.False && component[e.From] == component[e.To] {
			a.possible = append(a.possible, e)
		}
	}
	if len(a.possible) == 0 {
		return
	}
	a.present = newDag(nodes, in)
	a.byLit = index(in, 2*in.vars, a.possible, func(e Edge) (int32, Edge) { return int32(e.Lit), e })
	a.leaving = index(in, nodes, a.possible, func(e Edge) (int32, arc) { return e.From, arc{e.To, e.Lit} })
	a.entering = index(in, nodes, a.possible, func(e Edge) (int32, arc) { return e.To, arc{e.From, e.Lit} })
	in.engine.AddPropagator(a)
	in.engine.AddCheck(a)
}

func index[T any](in *setting, keys int, edges []Edge, entry func(Edge) (int32, T)) multimap.Map[T] {
	return multimap.Build(keys, func(add func(int32, T)) {
		for _, e := range edges {
			in.meter.Spend(1)
			if e.Lit != sat.False {
				add(entry(e))
			}
		}
	})
}

// Check rejects a candidate for each edge that closes a cycle with earlier ones, up to a total size of the clauses.
func (a *acyclic) Check(candidate sat.Assignment, add func([]sat.Lit)) error {
	if !slices.ContainsFunc(a.possible, func(e Edge) bool { return candidate.True(e.Lit) && !a.present.follows(e) }) {
		return nil
	}
	a.Undo(0)
	defer a.present.truncate(0)
	return limit.Catch(func() {
		room := len(a.possible)
		for _, e := range a.possible {
			a.meter.Spend(1)
			if !candidate.True(e.Lit) {
				continue
			}
			var ok bool
			a.path, ok = a.present.admit(e, append(a.path[:0], e.Lit))
			if ok {
				a.present.push(e)
				continue
			}
			for i, l := range a.path {
				a.path[i] = l.Not()
			}
			add(a.path)
			room -= len(a.path)
			if room < 0 {
				return
			}
		}
	})
}

// Propagate adds the newly present edges, and rules out those that would close a cycle through them.
func (a *acyclic) Propagate(search sat.Search) error {
	return limit.Catch(func() {
		for trail := search.Trail(); a.read < len(trail) && len(search.Trail()) == len(trail); a.read++ {
			for _, e := range a.byLit.Find(int32(trail[a.read])) {
				if !a.add(e, search) {
					a.Undo(a.read)
					return
				}
			}
		}
	})
}

// add returns false on a conflict.
func (a *acyclic) add(e Edge, search sat.Search) bool {
	a.meter.Spend(1)
	if a.present.follows(e) && a.present.connect(e.From, e.To) != noNode {
		a.tuning.Bypassed.Taken()
		return true // the path says all that e does, and lasts as long
	}
	var ok bool
	a.path, ok = a.present.admit(e, a.path[:0])
	if !ok {
		return search.Imply(e.Lit.Not(), a.path)
	}
	a.present.push(e)
	a.since = append(a.since, a.read)
	return a.forbidClosing(e, search)
}

// forbidClosing falsifies the edges from a node that e leads to, to a node that leads to e.
// It returns false on a conflict.
func (a *acyclic) forbidClosing(e Edge, search sat.Search) bool {
	// Most edges have few nodes on one side. Its open edges say how far to search the other side, if at all.
	near, far, rank := &a.present.forward, &a.present.backward, a.present.rank
	near.start(e.To)
	far.start(e.From)
	for !near.ended() {
		near.expand(rank, math.MaxInt64)
		if !near.ended() && far.steps < near.steps {
			near, far = far, near
		}
	}
	possible := &a.leaving
	if near == &a.present.backward {
		possible = &a.entering
	}
	values, first := search.Assignment(), far.sign*rank[far.found[0]]
	last := first
	a.closers = a.closers[:0]
	for _, node := range near.found {
		arcs := possible.Get(node)
		a.meter.Spend(len(arcs))
		for _, c := range arcs {
			if at := far.sign * rank[c.to]; at >= first && !values.False(c.lit) {
				a.closers, last = append(a.closers, Edge{node, c.to, c.lit}), max(last, at)
			}
		}
	}
	for len(a.closers) > 0 && !far.ended() {
		far.expand(rank, last)
	}
	for _, c := range a.closers {
		if far.reached[c.To] {
			a.tuning.Forbidden.Taken()
			a.path = far.appendPath(near.appendPath(append(a.path[:0], e.Lit), c.From), c.To)
			a.meter.Spend(len(a.path))
			if !search.Imply(c.Lit.Not(), a.path) {
				return false
			}
		}
	}
	return true
}

// Undo removes the edges whose literals are open again.
func (a *acyclic) Undo(n int) {
	a.read = min(a.read, n)
	kept, _ := slices.BinarySearch(a.since, n)
	a.since = a.since[:kept]
	a.present.truncate(kept)
}
