package translate

import (
	"slices"

	"github.com/aspjit/aspjit/internal/ground/aspif"
	"github.com/aspjit/aspjit/internal/sat"
)

// The states of an atom that has no literal yet.
const (
	unset   sat.Lit = -1 - iota
	waiting         // for the literals of its bodies
)

// complete gives each atom its literal and states the completion.
//
// Guessed and fixed atoms get theirs first. Any other atom is a function of its bodies, and takes
// the literal of that gate, so those are defined in the order of their dependencies.
func (t *translator) complete() {
	given := t.giveLits()
	var stack []aspif.Atom
	for atom := range t.allAtoms {
		if t.lits[atom] == unset && t.alias[atom] == 0 {
			stack = t.defineFrom(append(stack, atom))
		}
	}
	given = append(given, t.giveIsolated()...)
	for atom := range t.allAtoms {
		t.lits[atom] = t.lit(atom)
	}
	for _, atom := range given {
		t.define(atom)
	}
	for i := range t.allRules {
		switch r := &t.rules[i]; {
		case r.dead || r.kind == choice:
		case r.heads == 0 && r.sum != noSum:
			t.bodyLit(r, sat.False)
		case r.kind == exactlyOne:
			t.requireOne(r)
		case !slices.ContainsFunc(t.head(r), t.needsSupport):
			t.requireAny(r) // otherwise the definition of a head has said so
		}
	}
	if t.bypass {
		t.forbidBypassing()
	}
}

// forbidBypassing states the constraints that were not copied.
func (t *translator) forbidBypassing() {
	for r := range t.source.Rules() {
		t.meter.Spend(1 + len(r.Body))
		if !t.bypasses(r) {
			continue
		}
		t.tuning.Bypassed.Taken()
		t.conjuncts = t.conjuncts[:0]
		for _, l := range r.Body {
			t.conjuncts = append(t.conjuncts, t.Lit(l))
		}
		t.circuit.forbid(t.conjuncts)
	}
}

func (t *translator) needsSupport(atom aspif.Atom) bool { return t.roles[atom]&free == 0 }

// requireAny makes a head of r true if its body is.
func (t *translator) requireAny(r *rule) {
	if r.sum == noSum {
		t.bodyLits(r)
	} else {
		body := t.bodyLit(r, unset)
		t.conjuncts = append(t.conjuncts[:0], body)
	}
	for _, atom := range t.head(r) {
		t.conjuncts = append(t.conjuncts, t.lit(-atom))
	}
	t.circuit.forbid(t.conjuncts)
}

// lit returns the literal of l, whose root must have one.
func (t *translator) lit(l aspif.Lit) sat.Lit { return t.Lit(t.root(l)) }

// defineFrom defines the atom on the stack after those that it depends on, and returns the empty stack.
func (t *translator) defineFrom(stack []aspif.Lit) []aspif.Lit {
	for len(stack) > 0 {
		t.meter.Spend(1)
		top := stack[len(stack)-1]
		stack = stack[:len(stack)-1]
		if top < 0 {
			t.define(-top)
			continue
		}
		if t.lits[top] != unset {
			continue
		}
		t.lits[top] = waiting
		stack = append(stack, -top)
		for _, i := range t.rulesOf.Get(int32(top)) {
			if r := &t.rules[i]; !r.dead {
				t.meter.Spend(1 + int(r.body))
				for _, l := range t.body(r) {
					if atom := atomOf(t.root(l)); t.lits[atom] == unset {
						stack = append(stack, atom)
					} else if t.lits[atom] == waiting {
						t.lits[atom] = t.circuit.newLit() // to break the cycle
					}
				}
			}
		}
	}
	return stack
}

// define states that an atom is true only if one of its rules supports it, and
// that it is true if a rule other than a choice does. For a free atom it states nothing.
func (t *translator) define(atom aspif.Atom) {
	rules := t.rulesOf.Get(int32(atom))
	t.meter.Spend(1 + len(rules))
	chosen, always := false, false
	for _, i := range rules {
		switch r := &t.rules[i]; {
		case r.dead:
		case r.kind != disjunction:
			chosen, always = true, always || t.holds(r)
		case r.heads == 1 && t.holds(r):
			t.circuit.equate(t.lit(atom), sat.True)
			return
		}
	}
	if always {
		t.roles[atom] |= free
		return
	}
	if chosen {
		t.defineChosen(atom, rules)
		return
	}
	t.supports = t.supports[:0]
	for _, i := range rules {
		if r := &t.rules[i]; r.dead {
			continue
		} else if t.live[atom] == 1 {
			t.settle(atom, t.supportLit(i, atom, max(t.lits[atom], unset)))
			return
		}
		t.supports = append(t.supports, t.supportLit(i, atom, unset))
	}
	t.settle(atom, t.circuit.or(t.supports, max(t.lits[atom], unset)))
}

// settle gives an atom the literal of its definition.
func (t *translator) settle(atom aspif.Atom, l sat.Lit) {
	if t.lits[atom] < 0 {
		t.lits[atom] = l
	} else {
		t.circuit.equate(t.lits[atom], l)
	}
}

// defineChosen defines an atom that has a choice rule.
func (t *translator) defineChosen(atom aspif.Atom, rules []int32) {
	head := t.lits[atom]
	t.supports = append(t.supports[:0], head.Not())
	for _, i := range rules {
		switch r := &t.rules[i]; {
		case r.dead:
		case r.kind != disjunction && r.sum == noSum && r.heads == 1 && t.live[atom] == 1:
			for _, l := range t.body(r) {
				t.circuit.add(head.Not(), t.lit(l))
			}
			return
		case r.kind != disjunction:
			t.supports = append(t.supports, t.bodyLit(r, unset))
		default:
			support := t.supportLit(i, atom, unset)
			t.supports = append(t.supports, support)
			t.circuit.add(support.Not(), head)
		}
	}
	t.circuit.add(t.supports...)
}

// requireOne makes one head of r true if its body is, and never two.
func (t *translator) requireOne(r *rule) {
	body := t.bodyLit(r, unset)
	t.supports = t.supports[:0]
	for _, atom := range t.head(r) {
		t.supports = append(t.supports, t.lit(atom))
	}
	t.circuit.atLeast(t.supports, nil, 2, sat.False)
	t.circuit.add(append(t.supports, body.Not())...)
}

// bodyLits returns the literals of a body in a buffer that the next call reuses.
func (t *translator) bodyLits(r *rule) []sat.Lit {
	t.meter.Spend(1 + int(r.body))
	t.conjuncts = slices.Grow(t.conjuncts[:0], int(r.body)+1)
	for _, l := range t.body(r) {
		t.conjuncts = append(t.conjuncts, t.lit(l))
	}
	return t.conjuncts
}

// bodyLit returns a literal that is true just if the body of r is. Unless out is unset, so is out.
func (t *translator) bodyLit(r *rule, out sat.Lit) sat.Lit {
	switch {
	case r.lit != unset:
		return t.circuit.equate(out, r.lit)
	case r.sum == noSum:
		r.lit = t.circuit.and(t.bodyLits(r), out)
	default:
		r.lit = t.circuit.atLeast(t.bodyLits(r), t.sums[r.sum].weights, t.sums[r.sum].bound, out)
	}
	return r.lit
}
