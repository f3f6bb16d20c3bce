package local

import (
	"cmp"
	"slices"

	"github.com/aspjit/aspjit/internal/base/limit"
	"github.com/aspjit/aspjit/internal/base/multimap"
	"github.com/aspjit/aspjit/scc"
)

// wiring leads from each node to those that read it.
type wiring struct {
	edges multimap.Map[edge] // by node
	pairs multimap.Map[pair] // by literal
	steps multimap.Map[step] // by number, ascending

	// The pairs of a literal with the options of one key form a table, in which only the chosen option is looked up.
	tables  multimap.Map[table] // by literal
	entries []edge

	levels    []int32 // by node: above those of its inputs, but the same around a cycle
	costLevel int32   // the costs depend on no node above it
}

// An edge adds a multiple of each change to a total.
type edge struct {
	to     node
	weight int64
}

// A pair adds to a total while another literal holds too.
type pair struct {
	other  lit
	to     node
	weight int64
}

// A step is a test of a number.
type step struct {
	least int64
	to    node
}

// A table has an entry for each option of a key, from first on: what to add, and to which node, or to 0.
type table struct{ key, first int32 }

// A table pays if it replaces leastTable pairs, and one in sparsestTable of its entries is used.
const (
	leastTable    = 3
	sparsestTable = 4
)

// wire connects the nodes that a cost or a constraint depends on, and marks the others unused.
func wire(c *circuit, meter *limit.Meter) *wiring {
	costed := c.below(meter, c.costs)
	var constraints []node
	for n, p := range c.parts {
		if p.kind == constraint {
			constraints = append(constraints, node(n))
		}
	}
	for n, constrained := range c.below(meter, constraints) {
		if p := &c.parts[n]; !constrained && !costed[n] && p.kind != guess && p.kind != variable {
			p.kind = unused
		}
	}
	c.findDormant(meter)
	w := new(wiring)
	w.findLevels(c, costed, meter)
	w.connectEdges(c, meter)
	w.connectSteps(c, meter)
	w.connectPairs(c, meter)
	return w
}

// below marks some nodes and all that they depend on.
func (c *circuit) below(meter *limit.Meter, roots []node) []bool {
	reached, stack := make([]bool, len(c.parts)), slices.Clone(roots)
	for len(stack) > 0 {
		n := stack[len(stack)-1]
		stack, reached[n] = stack[:len(stack)-1], true
		meter.Spend(1 + int(c.parts[n].count))
		for _, in := range c.inputsOf(n) {
			for _, from := range [...]node{in.from.node(), in.with.node()} {
				if !reached[from] {
					stack, reached[from] = append(stack, from), true
				}
			}
		}
	}
	return reached
}

// eachInput visits the inputs of all nodes in use.
func (c *circuit) eachInput(meter *limit.Meter, visit func(n node, k kind, in input)) {
	for n, p := range c.parts {
		if meter.Spend(1 + int(p.count)); p.kind != unused {
			for _, in := range c.inputsOf(node(n)) {
				visit(node(n), p.kind, in)
			}
		}
	}
}

// findLevels puts what the costs depend on first, so that a move can be refused before the rest is worked out.
func (w *wiring) findLevels(c *circuit, costed []bool, meter *limit.Meter) {
	reads := multimap.Build(len(c.parts), func(add func(int32, int32)) {
		c.eachInput(meter, func(n node, k kind, in input) {
			for _, from := range [...]node{in.from.node(), in.with.node()} {
				if k != constraint && k != cost && int(from) >= len(c.atoms) {
					add(int32(n), int32(from))
				}
			}
		})
	})
	component, count := scc.Components(reads.Keys(), reads.Get)
	members := multimap.Build(count, func(add func(int32, node)) {
		for n, k := range component {
			add(k, node(n))
		}
	})
	w.levels = make([]int32, len(c.parts))
	for _, forCosts := range [...]bool{true, false} {
		floor := w.costLevel + 1
		for k := range int32(count) {
			if meter.Spend(1); costed[members.Get(k)[0]] == forCosts {
				w.placeComponent(c, members.Get(k), &reads, component, floor)
			}
		}
		if forCosts {
			w.costLevel = slices.Max(w.levels)
		}
	}
}

func (w *wiring) placeComponent(c *circuit, members []node, reads *multimap.Map[int32], component []int32, level int32) {
	cyclic := false
	for _, n := range members {
		for _, from := range reads.Get(int32(n)) {
			level, cyclic = max(level, w.levels[from]+1), cyclic || component[from] == component[n]
		}
	}
	for _, n := range members {
		if w.levels[n] = level; cyclic && c.parts[n].kind == gate && !c.dormant[n] {
			c.parts[n].kind = founded
		}
	}
}

func (w *wiring) connectEdges(c *circuit, meter *limit.Meter) {
	w.edges = multimap.Build(len(c.parts), func(add func(int32, edge)) {
		c.eachInput(meter, func(n node, k kind, in input) {
			switch {
			case c.dormant[n]:
			case k == guarded:
				if in.from == c.quantities[n].guard {
					add(int32(in.from.node()), edge{n, 0})
				}
			case k == greatest:
				add(int32(in.with.node()), edge{n, 0})
			case k == test || in.paired():
			case in.from.negative():
				add(int32(in.from.node()), edge{n, -in.weight})
			default:
				add(int32(in.from.node()), edge{n, in.weight})
			}
		})
	})
}

func (w *wiring) connectSteps(c *circuit, meter *limit.Meter) {
	w.steps = multimap.Build(len(c.parts), func(add func(int32, step)) {
		c.eachInput(meter, func(n node, k kind, in input) {
			if k == test && !c.dormant[n] {
				add(int32(in.from.node()), step{-c.parts[n].offset, n})
			}
		})
	})
	for n := range int32(len(c.parts)) {
		slices.SortFunc(w.steps.Get(n), func(a, b step) int { return cmp.Compare(a.least, b.least) })
	}
}

func (w *wiring) connectPairs(c *circuit, meter *limit.Meter) {
	all := multimap.Build(2*len(c.parts), func(add func(int32, pair)) {
		c.eachInput(meter, func(n node, k kind, in input) {
			if k == greatest {
				add(int32(in.from), pair{in.with, n, 0})
			} else if in.paired() && k != guarded {
				add(int32(in.from), pair{in.with, n, in.weight})
				add(int32(in.with), pair{in.from, n, in.weight})
			}
		})
		for n := range node(len(c.parts)) {
			if c.parts[n].kind == guarded {
				guard := c.quantities[n].guard
				c.eachSource(n, func(from node) {
					if from != guard.node() {
						add(int32(from.lit()), pair{guard, n, 0})
					}
				})
			}
		}
	})
	type owned struct {
		owner int32
		table
	}
	var tables []owned
	counts, firsts := make([]int, len(c.keys)), make([]int32, len(c.keys))
	for l := int32(2); l < int32(all.Keys()); l++ {
		meter.Spend(1 + len(all.Get(l)))
		w.tabulate(c, all.Get(l), counts, firsts, func(t table) { tables = append(tables, owned{l, t}) })
	}
	w.tables = multimap.Build(all.Keys(), func(add func(int32, table)) {
		for _, t := range tables {
			add(t.owner, t.table)
		}
	})
	w.pairs = multimap.Build(all.Keys(), func(add func(int32, pair)) {
		for l := range int32(all.Keys()) {
			for _, p := range all.Get(l) {
				if p.to != 0 {
					add(l, p)
				}
			}
		}
	})
}

// tabulate moves what it can of one literal's pairs into new tables, and clears those. The slices by key are scratch.
func (w *wiring) tabulate(c *circuit, pairs []pair, counts []int, firsts []int32, made func(table)) {
	eachOption := func(visit func(*pair, place)) {
		for i := range pairs {
			if other := pairs[i].other; c.keyOf(other) != none {
				visit(&pairs[i], c.places[other.node()])
			}
		}
	}
	eachOption(func(_ *pair, at place) { counts[at.key], firsts[at.key] = 0, none })
	eachOption(func(_ *pair, at place) { counts[at.key]++ })
	eachOption(func(p *pair, at place) {
		size := len(c.keys[at.key].options)
		if counts[at.key] < max(leastTable, size/sparsestTable) {
			return
		}
		if firsts[at.key] == none {
			firsts[at.key], w.entries = int32(len(w.entries)), append(w.entries, make([]edge, size)...)
			made(table{at.key, firsts[at.key]})
		}
		if entry := &w.entries[firsts[at.key]+at.option]; entry.to == 0 || entry.to == p.to {
			*entry, p.to = edge{p.to, entry.weight + p.weight}, 0
		}
	})
}
