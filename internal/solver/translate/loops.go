package translate

import (
	"slices"

	"github.com/aspjit/aspjit/internal/base/multimap"
	"github.com/aspjit/aspjit/internal/ground/aspif"
	"github.com/aspjit/aspjit/internal/sat"
	"github.com/aspjit/aspjit/internal/solver/stable"
	"github.com/aspjit/aspjit/scc"
)

// acyclic is the component of the atoms that lie on no positive cycle.
const acyclic = -1

// findComponents numbers the positive cycles' components from 0, and sorts each head by them.
func (t *translator) findComponents() {
	graph := t.positiveGraph()
	found, count := scc.Components(graph.Keys(), func(node int32) []int32 {
		t.meter.Spend(1 + len(graph.Get(node)))
		return graph.Get(node)
	})
	number := make([]int32, count) // from 1, for the components that hold an edge
	t.component = make([]int32, t.atoms)
	var cyclic int32
	for atom := range t.allAtoms {
		c := found[atom]
		if number[c] == 0 && slices.ContainsFunc(graph.Get(int32(atom)), func(next int32) bool { return found[next] == c }) {
			cyclic++
			number[c] = cyclic
		}
		t.component[atom] = number[c] + acyclic
	}
	for i := range t.allRules {
		if r := &t.rules[i]; r.heads > 1 {
			slices.SortFunc(t.head(r), t.compareHeads)
		}
	}
}

// positiveGraph leads from heads to positive body atoms. A rule with several heads
// has a node of its own between them, which keeps the size linear.
//
// An atom that a rule derives from nothing, as {a}. does, is in no unfounded set. No edge leaves it.
func (t *translator) positiveGraph() multimap.Map[int32] {
	nodes, founded := int(t.atoms), make([]bool, t.atoms)
	for i := range t.allRules {
		r := &t.rules[i]
		if r.heads > 1 {
			nodes++
		}
		if !r.dead && (r.kind == choice || r.heads == 1) && t.holds(r) && !slices.ContainsFunc(t.body(r), isPositive) {
			for _, atom := range t.head(r) {
				founded[atom] = true
			}
		}
	}
	return multimap.Build(nodes, func(add func(int32, int32)) {
		next := t.atoms
		for i := range t.allRules {
			r := &t.rules[i]
			if r.dead || r.heads == 0 || r.body == 0 || r.heads == 1 && founded[t.head(r)[0]] {
				continue
			}
			from := int32(t.head(r)[0])
			if r.heads > 1 {
				from = next
				next++
				for _, atom := range t.head(r) {
					if !founded[atom] {
						add(int32(atom), from)
					}
				}
			}
			for _, l := range t.body(r) {
				if l > 0 && t.value[l] >= 0 {
					add(from, int32(l))
				}
			}
		}
	})
}

// describeLoops adds to loops the atoms on positive cycles, and their rules.
func (t *translator) describeLoops(loops *stable.Loops) {
	if !slices.ContainsFunc(t.component[1:], func(c int32) bool { return c != acyclic }) {
		return
	}
	node := make([]int32, t.atoms)
	for atom := range t.allAtoms {
		if c := t.component[atom]; c != acyclic {
			node[atom] = loops.AddAtom(t.lits[atom], c)
		}
	}
	supports, size := 0, 0
	for i := range t.allRules {
		if r := &t.rules[i]; !r.dead && slices.ContainsFunc(t.head(r), func(atom aspif.Atom) bool { return t.component[atom] != acyclic }) {
			supports, size = supports+1, size+int(r.heads+r.body)
		}
	}
	loops.Reserve(supports, size)
	var s stable.Support
	for i := range t.allRules {
		r := &t.rules[i]
		head := t.head(r)
		for from, to := 0, 0; from < len(head) && !r.dead; from = to {
			c := t.component[head[from]]
			for s.Heads = s.Heads[:0]; to < len(head) && t.component[head[to]] == c; to++ {
				s.Heads = append(s.Heads, node[head[to]])
			}
			if c == acyclic {
				continue
			}
			s.Disjunctive = r.kind == disjunction && len(s.Heads) > 1
			if r.kind == disjunction && len(s.Heads) < len(head) {
				s.Lit = t.shiftedLit(i, from, to, unset)
			} else {
				s.Lit = t.bodyLit(r, unset)
			}
			if s.Lit != sat.False {
				t.splitBody(r, c, node, &s)
				loops.AddSupport(s)
			}
		}
	}
}

// splitBody sets the inner atoms of s and, if they are weighted, its sum.
func (t *translator) splitBody(r *rule, component int32, node []int32, s *stable.Support) {
	isInner := func(l aspif.Lit) bool { return l > 0 && t.component[l] == component }
	s.Inner, s.Sum = s.Inner[:0], nil
	for _, l := range t.body(r) {
		if isInner(l) {
			s.Inner = append(s.Inner, node[l])
		}
	}
	if r.sum == noSum || len(s.Inner) == 0 {
		return
	}
	s.Sum = &stable.Sum{Bound: t.sums[r.sum].bound}
	for j, l := range t.body(r) {
		if weight := t.sums[r.sum].weights[j]; isInner(l) {
			s.Sum.InnerWeights = append(s.Sum.InnerWeights, weight)
		} else {
			s.Sum.Outer = append(s.Sum.Outer, t.lit(l))
			s.Sum.OuterWeights = append(s.Sum.OuterWeights, weight)
		}
	}
}
