package local

import (
	"cmp"
	"slices"
)

// A key is a set of guesses, its options, of which at most one may be true. No two keys share an option.
// All moves respect the keys, so their constraints need no watching: to set an option is to clear the last one.
type key struct {
	options   []node
	mandatory bool // one of them has to be true
}

// A place is where a guess stands in its key.
type place struct{ key, option int32 }

const none = -1

// An atMostOne is a constraint that could make a key.
type atMostOne struct {
	constraint node
	options    []node
}

// noteLimit notes a comparison if it allows at most one of some guesses. A condition that each of them needs changes nothing.
func (c *compiler) noteLimit(comparison node, tested lit, conditions []lit) {
	number, least := c.inputsOf(tested.node())[0].from.node(), -c.parts[tested.node()].offset
	inputs, wanted := c.inputsOf(number), int64(2)
	if tested.negative() {
		wanted = int64(len(inputs)) - 1 // of the negated options
	}
	if c.parts[number].kind != sum || c.parts[number].offset != 0 || least != wanted || len(conditions) > 1 {
		return
	}
	var options []node
	for _, in := range inputs {
		option := in.from.node()
		if in.weight != 1 || !c.isGuess(option) || in.from.negative() != tested.negative() ||
			len(conditions) == 1 && c.needs[option] != conditions[0] {
			return
		}
		options = append(options, option)
	}
	c.limits = append(c.limits, atMostOne{comparison, options})
}

// findKeys picks the keys greedily, the mandatory ones first, and drops their constraints.
func (c *compiler) findKeys() {
	atLeastOne := c.positiveClauses()
	type candidate struct {
		atMostOne
		clause node // that asks for one of the options, or 0
	}
	var candidates []candidate
	for _, l := range c.limits {
		if l.options = c.open(l.options); len(l.options) > 1 {
			clause := atLeastOne[l.options[0]]
			at := slices.IndexFunc(clause, func(n node) bool { return slices.Equal(c.open(c.negatedGuesses(n)), l.options) })
			if candidates = append(candidates, candidate{atMostOne: l}); at >= 0 {
				candidates[len(candidates)-1].clause = clause[at]
			}
		}
	}
	slices.SortStableFunc(candidates, func(a, b candidate) int { return cmp.Compare(min(b.clause, 1), min(a.clause, 1)) })
	c.places = slices.Repeat([]place{{none, none}}, len(c.atoms))
	for _, k := range candidates {
		c.meter.Spend(len(k.options))
		if slices.ContainsFunc(k.options, func(n node) bool { return c.places[n].key != none || c.fixed[n] != 0 }) {
			continue
		}
		for i, option := range k.options {
			c.places[option] = place{int32(len(c.keys)), int32(i)}
		}
		c.keys = append(c.keys, key{k.options, k.clause != 0})
		c.parts[k.constraint].kind, c.parts[k.clause].kind = unused, unused
	}
}

// open returns the guesses that may be true, in order.
func (c *compiler) open(guesses []node) []node {
	slices.Sort(guesses)
	return slices.DeleteFunc(slices.Compact(guesses), func(n node) bool { return c.fixed[n] < 0 })
}

// positiveClauses returns the constraints that ask for one of some guesses, by the first of those that may be true.
func (c *compiler) positiveClauses() map[node][]node {
	clauses := map[node][]node{}
	for n := range node(len(c.parts)) {
		if c.meter.Spend(1); c.parts[n].kind == constraint {
			if options := c.open(c.negatedGuesses(n)); len(options) > 1 {
				clauses[options[0]] = append(clauses[options[0]], n)
			}
		}
	}
	return clauses
}

// negatedGuesses returns the guesses of a constraint that forbids only their all being false, and otherwise nil.
func (c *compiler) negatedGuesses(n node) (guesses []node) {
	inputs := c.inputsOf(n)
	if c.parts[n].offset != -int64(len(inputs)) {
		return nil
	}
	for _, in := range inputs {
		for _, l := range [...]lit{in.from, in.with} {
			if l == always {
				continue
			} else if !l.negative() || !c.isGuess(l.node()) {
				return nil
			}
			guesses = append(guesses, l.node())
		}
	}
	return guesses
}
