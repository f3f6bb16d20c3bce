package translate

import (
	"slices"

	"github.com/aspjit/aspjit/internal/base/multimap"
	"github.com/aspjit/aspjit/internal/ground/aspif"
)

// A valuation is unit propagation on the completion, before that is built. It ignores conflicts:
// the completion is later stated in full for the values found, so the engine meets them again.
type valuation struct {
	*program
	occurrences multimap.Map[occurrence] // by key of the literal
	possible    []int32                  // by rule: its heads that are not known to be false
	queue       []aspif.Lit
}

// An occurrence is the index of a rule with a conjunction or, complemented, of an element.
type occurrence int32

// An element is a literal of a weight body.
type element struct{ rule, index int32 }

func key(l aspif.Lit) int32 { return int32(atomOf(l))<<1 | int32(uint32(l)>>31) }

// findValues fixes what atoms it can, marks dead rules, and removes false atoms from heads.
func (p *program) findValues() {
	v := valuation{program: p, possible: make([]int32, len(p.rules))}
	elements := v.index()
	p.value = make([]int8, p.atoms)
	p.live = make([]int32, p.atoms)
	for atom := range p.allAtoms {
		p.live[atom] = int32(len(p.rulesOf.Get(int32(atom))))
		if p.live[atom] == 0 {
			v.assign(-atom)
		}
	}
	for i := range p.allRules {
		v.possible[i] = p.rules[i].heads
		v.review(i)
	}
	for len(v.queue) > 0 {
		l := v.queue[len(v.queue)-1]
		v.queue = v.queue[:len(v.queue)-1]
		v.propagateBodies(l, elements)
		v.propagateHeads(l)
	}
	for i := range p.allRules {
		if r := &p.rules[i]; v.possible[i] < r.heads {
			r.heads = int32(len(slices.DeleteFunc(p.head(r), func(atom aspif.Atom) bool { return p.value[atom] < 0 })))
		}
	}
}

func (v *valuation) index() (elements []element) {
	v.occurrences = multimap.Build(2*int(v.atoms), func(add func(int32, occurrence)) {
		elements = elements[:0]
		for i := range v.allRules {
			r := &v.rules[i]
			for j, l := range v.body(r) {
				if r.sum == noSum {
					add(key(l), occurrence(i))
				} else {
					add(key(l), ^occurrence(len(elements)))
					elements = append(elements, element{i, int32(j)})
				}
			}
		}
	})
	return elements
}

func (v *valuation) assign(l aspif.Lit) {
	if atom := atomOf(l); v.value[atom] == 0 {
		v.meter.Spend(1)
		v.value[atom] = int8(l / atom)
		v.queue = append(v.queue, l)
	}
}

func (v *valuation) propagateBodies(l aspif.Lit, elements []element) {
	for _, at := range v.occurrences.Get(key(l)) {
		if at >= 0 {
			v.rules[at].open--
			v.review(int32(at))
			continue
		}
		e := elements[^at]
		s := &v.sums[v.rules[e.rule].sum]
		if s.need > 0 {
			s.need -= s.weights[e.index]
			v.review(e.rule)
		}
	}
	for _, at := range v.occurrences.Get(key(-l)) {
		if at >= 0 {
			v.kill(&v.rules[at])
			continue
		}
		e := elements[^at]
		s := &v.sums[v.rules[e.rule].sum]
		s.spare -= s.weights[e.index]
		if s.spare < 0 {
			v.kill(&v.rules[e.rule])
		}
	}
}

func (v *valuation) propagateHeads(l aspif.Lit) {
	if l > 0 {
		v.requireLastSupport(l)
		return
	}
	for _, i := range v.rulesOf.Get(int32(-l)) {
		v.possible[i]--
		v.review(i)
	}
}

// review makes true the last literal that can satisfy a rule.
func (v *valuation) review(i int32) {
	r := &v.rules[i]
	v.meter.Spend(1)
	switch {
	case r.dead || r.kind == choice:
	case v.possible[i] == 1 && v.holds(r):
		for _, atom := range v.head(r) {
			v.assign(atom)
		}
	case v.possible[i] == 0 && r.sum == noSum && r.open == 1:
		for _, l := range v.body(r) {
			v.assign(-l)
		}
	}
}

func (v *valuation) kill(r *rule) {
	v.meter.Spend(1)
	if r.dead {
		return
	}
	r.dead = true
	for _, atom := range v.head(r) {
		v.live[atom]--
		if v.live[atom] == 0 {
			v.assign(-atom)
		} else if v.value[atom] > 0 {
			v.requireLastSupport(atom)
		}
	}
}

// requireLastSupport makes the body true if a true atom has one rule left.
func (v *valuation) requireLastSupport(atom aspif.Atom) {
	if v.live[atom] != 1 {
		return
	}
	if r := v.liveRule(atom); r != nil && r.sum == noSum && r.open > 0 {
		for _, l := range v.body(r) {
			v.assign(l)
		}
	}
}

// liveRule returns the first rule of an atom that is not dead, if any.
func (p *program) liveRule(atom aspif.Atom) *rule {
	for _, i := range p.rulesOf.Get(int32(atom)) {
		if r := &p.rules[i]; !r.dead {
			return r
		}
	}
	return nil
}
