package local

import (
	"slices"

	"github.com/aspjit/aspjit/internal/ground/aspif"
)

// A constraint should tell how far it is from holding. So one on a derived atom is restated
// on what that atom is made of, until it is a clause or compares a number with a bound.

const (
	fewInputs     = 3       // a gate of so many is taken apart even in a constraint of several literals
	deepestSplit  = 4       // and that so many times over
	widestCompare = 1 << 48 // numbers that range further could overflow a total
)

func (c *compiler) readConstraints() {
	index, implied := -1, &c.problem.Arithmetic
	var lits []lit
	for r := range c.problem.Program.Rules() {
		c.meter.Spend(1 + len(r.Body))
		index++
		if r.Choice || len(r.Head) == 1 || implied.FirstImplied <= index && index < implied.AfterImplied {
			continue
		}
		lits = lits[:0]
		if b := bodyOf(r); b.weights != nil {
			lits = append(lits, c.threshold(&b, 0))
		} else {
			for _, l := range r.Body {
				lits = append(lits, c.lit(l))
			}
		}
		for _, atom := range r.Head {
			lits = append(lits, c.lit(-atom))
		}
		c.forbid(lits...)
		c.keepMinimal(r.Head)
	}
	for _, l := range c.problem.Assumed {
		c.forbid(c.lit(-l))
	}
}

// keepMinimal lets at most one atom of a disjunction be true, if they have no other rules.
func (c *compiler) keepMinimal(head []aspif.Atom) {
	if len(head) > 1 && !slices.ContainsFunc(head, func(atom aspif.Atom) bool { return len(c.rulesOf.Get(int32(atom))) > 1 }) {
		c.forbid(c.threshold(&body{lits: head, weights: slices.Repeat([]int64{1}, len(head)), bound: 2}, 0))
	}
}

// forbid adds constraints by which not all lits hold. It overwrites them.
func (c *compiler) forbid(lits ...lit) {
	type task struct {
		lits  []lit
		depth int
	}
	pending := append(make([]task, 0, 4), task{lits, 0})
	for len(pending) > 0 {
		t := pending[len(pending)-1]
		pending = pending[:len(pending)-1]
		c.meter.Spend(len(t.lits))
		lits := conjoin(t.lits)
		if len(lits) == 1 {
			if lits[0] == never || c.forbidden[lits[0]] {
				continue
			}
			c.forbidden[lits[0]] = true
		}
		at, ways := c.splitOne(lits, t.depth)
		if at < 0 {
			c.addConstraint(lits)
			continue
		}
		if len(lits) > 1 {
			t.depth++
		}
		for _, way := range ways {
			pending = append(pending, task{slices.Concat(lits[:at], lits[at+1:], way), t.depth})
		}
	}
}

// splitOne finds a literal of a constraint that is better replaced by the ways in which it can hold. If there is none, at is -1.
func (c *compiler) splitOne(lits []lit, depth int) (at int, ways [][]lit) {
	if len(lits) > fewInputs || depth >= deepestSplit {
		return -1, nil
	}
	isTest := func(in input) bool {
		return c.parts[in.from.node()].kind == test || c.parts[in.with.node()].kind == test
	}
	for i, l := range lits {
		inputs := c.inputsOf(l.node())
		switch k := c.parts[l.node()].kind; {
		case k == gate && (len(lits) == 1 || len(inputs) <= fewInputs && slices.ContainsFunc(inputs, isTest)):
			if ways, ok := c.waysOf(l); ok {
				return i, ways
			}
		case k == test && !l.negative() && len(lits) == 1:
			if all := c.needsAll(l.node()); all != nil {
				return i, [][]lit{all}
			}
		}
	}
	return -1, nil
}

// waysOf returns the literal of a gate as a disjunction of conjunctions, if that is no longer than the gate.
func (c *compiler) waysOf(l lit) (ways [][]lit, ok bool) {
	inputs := c.inputsOf(l.node())
	var lits []lit
	for _, in := range inputs {
		if lits = append(lits, in.from); in.paired() {
			lits = append(lits, in.with)
		}
	}
	isConjunction := c.parts[l.node()].offset == -int64(len(inputs))
	switch {
	case isConjunction && !l.negative():
		return [][]lit{lits}, true
	case isConjunction:
		for _, l := range lits {
			ways = append(ways, []lit{l.not()})
		}
		return ways, true
	case !l.negative():
		for _, in := range inputs {
			ways = append(ways, []lit{in.from, in.with})
		}
		return ways, true
	}
	for i := range lits {
		lits[i] = lits[i].not()
	}
	return [][]lit{lits}, len(lits) == len(inputs)
}

// needsAll returns the literals of a test's sum if the test holds only with all of them, and otherwise nil.
func (c *compiler) needsAll(n node) (lits []lit) {
	number := c.inputsOf(n)[0].from.node()
	if c.parts[number].kind != sum || c.quantities[number].High != -c.parts[n].offset {
		return nil
	}
	for _, in := range c.inputsOf(number) {
		if in.weight <= 0 || c.parts[in.from.node()].kind.isNumber() {
			return nil
		}
		lits = append(lits, in.from)
	}
	return lits
}

func (c *compiler) addConstraint(lits []lit) {
	if len(lits) == 1 && c.isGuess(lits[0].node()) {
		if c.fixed[lits[0].node()] = -1; lits[0].negative() {
			c.fixed[lits[0].node()] = 1
		}
	}
	at := slices.IndexFunc(lits, func(l lit) bool { return c.parts[l.node()].kind == test })
	if at < 0 || len(lits) > 1+fewInputs || !c.addComparison(lits[at], slices.Concat(lits[:at], lits[at+1:])) {
		c.defineAll(c.reserve(), constraint, lits)
	}
}

// addComparison forbids a test while some conditions hold. Its total is the distance of the number from the bound.
// Each condition that fails takes off more than that can be.
func (c *compiler) addComparison(tested lit, conditions []lit) bool {
	number, least := c.inputsOf(tested.node())[0].from, -c.parts[tested.node()].offset
	q := c.quantities[number.node()]
	if q.High-q.Low > widestCompare {
		return false
	}
	inputs, offset, excuse := []input{single(number)}, -least, q.High-least+1
	if tested.negative() {
		inputs[0].weight, offset, excuse = -1, least-1, least-q.Low
	}
	for _, l := range conditions {
		inputs, offset = append(inputs, input{from: l, weight: max(excuse, 1)}), offset-max(excuse, 1)
	}
	c.noteLimit(c.define(c.reserve(), constraint, offset, inputs...), tested, conditions)
	return true
}
