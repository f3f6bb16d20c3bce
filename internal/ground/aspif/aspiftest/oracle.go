package aspiftest

import (
	"slices"

	"github.com/aspjit/aspjit/internal/ground/aspif"
)

// A Set has bit a for each atom a in it.
type Set uint32

// Holds reports whether l is true in s.
func (s Set) Holds(l aspif.Lit) bool {
	if l < 0 {
		return !s.Holds(-l)
	}
	return s>>l&1 != 0
}

// SetOf returns the set of the atoms of p that are true.
func SetOf(p *aspif.Program, isTrue func(aspif.Atom) bool) (s Set) {
	for atom := aspif.Atom(1); int32(atom) <= p.Atoms; atom++ {
		if isTrue(atom) {
			s |= 1 << atom
		}
	}
	return s
}

// Answers returns in ascending order the sets that are minimal models of their reduct and have no cycle of edges.
func Answers(p *aspif.Program) (answers []Set) {
	rules := slices.Collect(p.Rules())
	for s := Set(0); s < 2<<p.Atoms; s += 2 {
		stable := satisfiesReduct(rules, s, s) && acyclic(p.Edges, s)
		for subset := s; stable && subset != 0; {
			subset = (subset - 1) & s
			stable = !satisfiesReduct(rules, subset, s)
		}
		if stable {
			answers = append(answers, s)
		}
	}
	return answers
}

// satisfiesReduct reports whether subset is a model of the reduct of rules by s.
func satisfiesReduct(rules []aspif.Rule, subset, s Set) bool {
	for _, r := range rules {
		if !applies(r, subset, s) {
			continue
		}
		var head Set
		for _, atom := range r.Head {
			head |= 1 << atom
		}
		if r.Choice && head&s&^subset != 0 || !r.Choice && head&subset == 0 {
			return false
		}
	}
	return true
}

func applies(r aspif.Rule, subset, s Set) bool {
	var sum int64
	for i, l := range r.Body {
		holds := l > 0 && subset.Holds(l) || l < 0 && s.Holds(l)
		if r.Weights == nil && !holds {
			return false
		}
		if r.Weights != nil && holds {
			sum += r.Weights[i]
		}
	}
	return r.Weights == nil || sum >= r.Bound
}

// acyclic drops the present edges that start where none ends, until that drops no more.
func acyclic(edges []aspif.Edge, s Set) bool {
	edges = slices.DeleteFunc(slices.Clone(edges), func(e aspif.Edge) bool { return !s.Holds(e.Condition) })
	for before := -1; len(edges) != before; {
		before = len(edges)
		var entered uint64
		for _, e := range edges {
			entered |= 1 << e.To
		}
		edges = slices.DeleteFunc(edges, func(e aspif.Edge) bool { return entered>>e.From&1 == 0 })
	}
	return len(edges) == 0
}

// Costs returns what s costs at each priority.
func Costs(p *aspif.Program, s Set) (costs []int64) {
	for _, level := range p.Minimize {
		cost := level.Offset
		for i, l := range level.Lits {
			if s.Holds(l) {
				cost += level.Weights[i]
			}
		}
		costs = append(costs, cost)
	}
	return costs
}
