package stable

import (
	"slices"

	"github.com/aspjit/aspjit/internal/sat"
)

// Loops is the part of a program that lies on positive cycles. The zero Loops is empty.
type Loops struct {
	lit       []sat.Lit // of each atom; atoms may share one, and it may be constant
	component []int32   // of each atom
	supports  []support
	atoms     []int32 // each support's heads, then its inner atoms
}

// A Support is a rule as one component sees it.
type Support struct {
	// Lit is true just if the body holds and, in a disjunction, no head outside the component does.
	Lit   sat.Lit
	Heads []int32 // the distinct heads in the component
	Inner []int32 // the positive body atoms in the component
	// Disjunctive says that the rule derives one of several Heads, rather than each on its own.
	Disjunctive bool
	Sum         *Sum // nil if the body is a conjunction
}

// A Sum is the rest of a weight body.
type Sum struct {
	InnerWeights []int64
	Outer        []sat.Lit // the body literals other than the inner atoms
	OuterWeights []int64
	Bound        int64
}

type support struct {
	lit                      sat.Lit
	disjunctive              bool
	headsAt, innerAt, endsAt int32
	sum                      *Sum
}

// AddAtom adds an atom and returns its number. Components are numbered densely from 0.
func (p *Loops) AddAtom(lit sat.Lit, component int32) int32 {
	p.lit = append(p.lit, lit)
	p.component = append(p.component, component)
	return int32(len(p.lit) - 1)
}

// Reserve makes room for more supports, with size heads and inner atoms in all.
func (p *Loops) Reserve(supports, size int) {
	p.supports, p.atoms = slices.Grow(p.supports, supports), slices.Grow(p.atoms, size)
}

// AddSupport adds a rule. It copies Heads and Inner and keeps Sum.
func (p *Loops) AddSupport(s Support) {
	headsAt := int32(len(p.atoms))
	p.atoms = append(append(p.atoms, s.Heads...), s.Inner...)
	p.supports = append(p.supports, support{
		lit: s.Lit, disjunctive: s.Disjunctive, sum: s.Sum,
		headsAt: headsAt, innerAt: headsAt + int32(len(s.Heads)), endsAt: int32(len(p.atoms)),
	})
}

func (p *Loops) heads(s *support) []int32 { return p.atoms[s.headsAt:s.innerAt] }
func (p *Loops) inner(s *support) []int32 { return p.atoms[s.innerAt:s.endsAt] }

// slack returns by how much a weight body can exceed its bound without
// its false literals and the inner atoms that are excluded.
func (p *Loops) slack(s *support, values sat.Assignment, excluded []bool) int64 {
	slack := -s.sum.Bound
	for i, l := range s.sum.Outer {
		if !values.False(l) {
			slack += s.sum.OuterWeights[i]
		}
	}
	for i, atom := range p.inner(s) {
		if !excluded[atom] && !values.False(p.lit[atom]) {
			slack += s.sum.InnerWeights[i]
		}
	}
	return slack
}

// needs reports whether no assignment lets s hold without an atom of set.
func (p *Loops) needs(s *support, set []bool) bool {
	if s.sum == nil {
		return slices.ContainsFunc(p.inner(s), func(atom int32) bool { return set[atom] })
	}
	var rest int64
	for _, weight := range s.sum.OuterWeights {
		rest += weight
	}
	for i, atom := range p.inner(s) {
		if !set[atom] {
			rest += s.sum.InnerWeights[i]
		}
	}
	return rest < s.sum.Bound
}

// elements passes on the inner atoms of s and, for a weight body, its other literals.
func (p *Loops) elements(s *support, yield func(sat.Lit)) {
	if s.sum != nil {
		for _, l := range s.sum.Outer {
			yield(l)
		}
	}
	for _, atom := range p.inner(s) {
		yield(p.lit[atom])
	}
}
