package local

import (
	"slices"

	"github.com/aspjit/aspjit/internal/base/limit"
	"github.com/aspjit/aspjit/internal/ground/aspif"
	"github.com/aspjit/aspjit/internal/sat"
)

// A compiler turns a problem into a circuit. A derived atom becomes a gate over its bodies. A guessed atom is set
// by the moves, and constraints hold it to its rules: it needs a body, and a body that is no choice makes it true.
type compiler struct {
	circuit
	*dependencies
	problem *Problem
	meter   *limit.Meter

	lits      []lit               // by atom
	supported map[aspif.Atom]node // for a guess on a positive cycle: it is true and founded
	sums      map[uint64]node     // by the hash of their inputs
	forbidden map[lit]bool
	limits    []atMostOne
	needs     []lit // by guess: the body that it needs, if that is one literal
}

const unset lit = -1

func compile(p *Problem, meter *limit.Meter) (*circuit, []lit) {
	c := &compiler{
		dependencies: analyse(p, meter), problem: p, meter: meter,
		supported: map[aspif.Atom]node{}, sums: map[uint64]node{}, forbidden: map[lit]bool{},
	}
	c.reserve()
	c.giveGuesses()
	c.giveAssumed()
	gates := c.giveDerived()
	unknowns := c.defineArithmetic()
	for _, atom := range gates {
		c.defineDerived(atom)
	}
	c.holdGuesses()
	c.readConstraints()
	c.defineCosts(unknowns)
	c.findKeys()
	c.pairCosts(meter)
	c.addGuards(meter)
	result := c.circuit
	return &result, c.lits
}

func (c *compiler) lit(l aspif.Lit) lit {
	if l < 0 {
		return c.lits[-l].not()
	}
	return c.lits[l]
}

func (c *compiler) giveGuesses() {
	c.lits, c.atoms = slices.Repeat([]lit{unset}, len(c.roles)), []aspif.Atom{0}
	c.lits[0] = always
	for atom := range aspif.Atom(len(c.roles)) {
		switch {
		case c.roles[atom] != guessed:
		case c.problem.Lit(atom) == sat.False:
			c.lits[atom] = never
		default:
			c.lits[atom], c.atoms = c.define(c.reserve(), guess, 0).lit(), append(c.atoms, atom)
		}
	}
	c.fixed, c.needs = make([]int8, len(c.atoms)), make([]lit, len(c.atoms))
	for _, atom := range c.atoms[1:] {
		if c.cyclic[atom] {
			c.supported[atom] = c.reserve()
		}
	}
}

// giveAssumed makes true the external atoms, which have no rules, that the search assumes.
func (c *compiler) giveAssumed() {
	for _, l := range c.problem.Assumed {
		if l > 0 && len(c.rulesOf.Get(int32(l))) == 0 {
			c.lits[l] = always
		}
	}
}

// giveDerived gives all other atoms their literals, and returns those that need a gate of their own.
func (c *compiler) giveDerived() (gates []aspif.Atom) {
	var chain []aspif.Atom
	for first := range aspif.Atom(len(c.roles)) {
		for atom := first; c.lits[atom] == unset; {
			c.meter.Spend(1)
			rules := c.rulesOf.Get(int32(atom))
			switch {
			case c.roles[atom] == tested:
				c.lits[atom] = c.reserve().lit()
			case len(rules) == 0:
				c.lits[atom] = never
			case slices.ContainsFunc(rules, func(i int32) bool { return c.bodies[i].isEmpty() }):
				c.lits[atom] = always
			case len(rules) == 1 && c.bodies[rules[0]].isLiteral() && !c.cyclic[atom]:
				chain, atom = append(chain, atom), atomOf(c.bodies[rules[0]].lits[0])
			default:
				c.lits[atom], gates = c.reserve().lit(), append(gates, atom)
			}
		}
		for _, atom := range slices.Backward(chain) {
			c.lits[atom] = c.lit(c.bodies[c.rulesOf.Get(int32(atom))[0]].lits[0])
		}
		chain = chain[:0]
	}
	return gates
}

// bodiesOf returns an input for each wanted body of an atom that can hold.
func (c *compiler) bodiesOf(head aspif.Atom, wanted func(*body) bool) (inputs []input) {
	for _, i := range c.rulesOf.Get(int32(head)) {
		if b := &c.bodies[i]; wanted(b) {
			if in := c.inputFor(b, head); in.from != never {
				inputs = append(inputs, in)
			}
		}
	}
	return inputs
}

// read returns the literal by which a rule for head reads l. Within a cycle, only what is founded counts.
func (c *compiler) read(l aspif.Lit, head aspif.Atom) lit {
	if l > 0 && c.cyclic[l] && c.loop[l] == c.loop[head] && c.supported[l] != 0 {
		return c.supported[l].lit()
	}
	return c.lit(l)
}

// inputFor returns the input that is 1 while a body holds.
func (c *compiler) inputFor(b *body, head aspif.Atom) input {
	c.meter.Spend(1 + len(b.lits))
	if b.weights != nil {
		return single(c.threshold(b, head))
	}
	lits := make([]lit, 0, 8)
	for _, l := range b.lits {
		lits = append(lits, c.read(l, head))
	}
	return c.conjunction(lits...)
}

// conjunction returns the input that is 1 while all lits hold. It overwrites them.
func (c *compiler) conjunction(lits ...lit) input {
	switch lits = conjoin(lits); {
	case len(lits) == 0:
		return single(always)
	case len(lits) == 1:
		return single(lits[0])
	case c.isPair(lits):
		return input{lits[0], lits[1], 1}
	}
	return single(c.defineAll(c.reserve(), gate, lits).lit())
}

// isPair reports whether a conjunction is best made one input. One with a test is better off with a guard.
func (c *compiler) isPair(lits []lit) bool {
	return len(lits) == 2 && c.parts[lits[0].node()].kind != test && c.parts[lits[1].node()].kind != test
}

// conjoin simplifies a conjunction in place. One that cannot hold becomes never alone.
func conjoin(lits []lit) []lit {
	slices.Sort(lits)
	lits = slices.Compact(lits)
	for i, l := range lits {
		if l == never || i > 0 && l == lits[i-1].not() {
			return append(lits[:0], never)
		}
	}
	if len(lits) > 0 && lits[0] == always {
		return lits[1:]
	}
	return lits
}

// defineAll defines a gate or a constraint whose total is 0 if all lits hold, and less otherwise.
func (c *compiler) defineAll(n node, k kind, lits []lit) node {
	if c.isPair(lits) {
		return c.define(n, k, -1, input{lits[0], lits[1], 1})
	}
	c.define(n, k, -int64(len(lits)))
	for _, l := range lits {
		c.inputs = append(c.inputs, single(l))
	}
	c.parts[n].count = int32(len(lits))
	return n
}

// defineDerived defines the gate of a derived atom.
func (c *compiler) defineDerived(atom aspif.Atom) {
	n, before := c.lits[atom].node(), node(len(c.parts))
	inputs := c.bodiesOf(atom, func(*body) bool { return true })
	if last := node(len(c.parts) - 1); len(inputs) == 1 && inputs[0] == single(last.lit()) && last >= before {
		c.parts[n], c.parts, c.quantities = c.parts[last], c.parts[:last], c.quantities[:last] // the node that was made for the only body
		return
	}
	c.define(n, gate, -1, inputs...)
}

// either returns the literal that is true if one of the inputs is.
func (c *compiler) either(inputs []input) lit {
	switch {
	case len(inputs) == 0:
		return never
	case slices.Contains(inputs, single(always)):
		return always
	case len(inputs) == 1 && !inputs[0].paired():
		return inputs[0].from
	}
	return c.define(c.reserve(), gate, -1, inputs...).lit()
}

// threshold returns the literal of a weight body. Bodies that differ only in their bounds share a sum.
func (c *compiler) threshold(b *body, head aspif.Atom) lit {
	inputs, bound, hash := make([]input, 0, len(b.lits)), b.bound, uint64(0)
	var total int64
	for i, l := range b.lits {
		switch from := c.read(l, head); from {
		case always:
			bound -= b.weights[i]
		case never:
		default:
			inputs, total = append(inputs, input{from: from, weight: b.weights[i]}), total+b.weights[i]
			hash = (hash ^ hash>>32 ^ uint64(from) ^ uint64(b.weights[i])<<32) * 0x9e3779b97f4a7c15
		}
	}
	switch {
	case bound <= 0:
		return always
	case bound > total:
		return never
	case !slices.ContainsFunc(inputs, func(in input) bool { return in.weight < bound }):
		for i := range inputs {
			inputs[i].weight = 1
		}
		return c.either(inputs)
	}
	if known := c.sums[hash]; known == 0 || !slices.Equal(c.inputsOf(known), inputs) {
		c.sums[hash] = c.defineSum(c.reserve(), 0, inputs)
	}
	return c.define(c.reserve(), test, -bound, single(c.sums[hash].lit())).lit()
}

// holdGuesses ties each guess to its rules.
func (c *compiler) holdGuesses() {
	type held struct{ guess, chosen, forced lit }
	var all []held
	for atom := range aspif.Atom(len(c.roles)) {
		if c.roles[atom] != guessed {
			continue
		}
		h := held{guess: c.lits[atom], forced: c.either(c.bodiesOf(atom, func(b *body) bool { return !b.choice }))}
		if h.guess != never {
			h.chosen = c.either(c.bodiesOf(atom, func(b *body) bool { return b.choice }))
			c.needs[h.guess.node()] = h.chosen
		}
		if n := c.supported[atom]; n != 0 {
			c.define(n, gate, -1, single(h.forced), c.conjunction(h.guess, h.chosen))
		}
		all = append(all, h)
	}
	// Constraints look into gates, so those have to be defined first.
	for _, h := range all {
		c.forbid(h.forced, h.guess.not())
		c.forbid(h.guess, h.chosen.not(), h.forced.not())
	}
	for guess, atom := range c.atoms {
		if guess > 0 && c.problem.Lit(atom) == sat.True {
			c.forbid(node(guess).lit().not())
		}
	}
}

// defineCosts makes a node for each priority.
func (c *compiler) defineCosts(unknowns []lit) {
	for _, level := range c.problem.Program.Minimize {
		c.meter.Spend(len(level.Lits))
		integers := c.problem.Arithmetic.Costs[level.Priority]
		inputs := addends(integers, unknowns)
		for i, l := range level.Lits {
			inputs = append(inputs, input{from: c.lit(l), weight: level.Weights[i]})
		}
		offset := level.Offset
		if integers.Terms != nil {
			offset = integers.Offset // which includes that of the level
		}
		c.costs = append(c.costs, c.define(c.reserve(), cost, offset, inputs...))
	}
}
