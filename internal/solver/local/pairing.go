package local

import (
	"cmp"
	"slices"

	"github.com/aspjit/aspjit/internal/base/limit"
)

// A cost such as flow times distance has a gate for each of its values, which is true for some pairs of options of two
// keys. At most one of those pairs holds, so each can be charged by itself. A move then costs one look-up for each other key.

// mostPairs bounds the pairs of options that one input of a gate is multiplied out into.
const mostPairs = 32

// pairCosts replaces each such gate in the costs by its pairs.
func (c *circuit) pairCosts(meter *limit.Meter) {
	for _, level := range c.costs {
		var inputs []input
		for _, in := range c.inputsOf(level) {
			meter.Spend(1 + int(c.parts[in.from.node()].count))
			pairs := c.optionPairs(in.from)
			if pairs == nil {
				inputs = append(inputs, in)
			}
			for _, p := range pairs {
				inputs = append(inputs, input{p.from, p.with, in.weight})
			}
		}
		c.define(level, cost, c.parts[level].offset, inputs...)
	}
}

// optionPairs returns the distinct pairs of options for which a literal is true, or nil if it depends on more than two keys.
func (c *circuit) optionPairs(l lit) (pairs []input) {
	if !c.isDisjunction(l) {
		return nil
	}
	for _, in := range c.inputsOf(l.node()) {
		firsts, seconds := c.optionsOf(in.from), c.optionsOf(in.with)
		if firsts == nil || seconds == nil || len(firsts)*len(seconds) > mostPairs {
			return nil
		}
		if c.keyOf(firsts[0].from) > c.keyOf(seconds[0].from) {
			firsts, seconds = seconds, firsts
		}
		for _, first := range firsts {
			for _, second := range seconds {
				pairs = append(pairs, input{first.from, second.from, 1})
			}
		}
	}
	strays := func(p input) bool {
		from, with := c.keyOf(p.from), c.keyOf(p.with)
		return from == with || from != c.keyOf(pairs[0].from) || with != c.keyOf(pairs[0].with)
	}
	if slices.ContainsFunc(pairs, strays) {
		return nil
	}
	slices.SortFunc(pairs, func(a, b input) int { return cmp.Or(cmp.Compare(a.from, b.from), cmp.Compare(a.with, b.with)) })
	return slices.Compact(pairs)
}

// optionsOf returns a literal as a disjunction of options, or nil.
func (c *circuit) optionsOf(l lit) []input {
	if c.keyOf(l) != none {
		return []input{single(l)}
	}
	isOther := func(in input) bool { return in.paired() || c.keyOf(in.from) == none }
	if inputs := c.inputsOf(l.node()); c.isDisjunction(l) && len(inputs) <= mostPairs && !slices.ContainsFunc(inputs, isOther) {
		return inputs
	}
	return nil
}

func (c *circuit) isDisjunction(l lit) bool {
	p := c.parts[l.node()]
	return !l.negative() && p.kind == gate && p.offset == -1 && p.count > 0
}

// keyOf returns the key of which a literal is an option, or none.
func (c *circuit) keyOf(l lit) int32 {
	if l.negative() || !c.isGuess(l.node()) {
		return none
	}
	return c.places[l.node()].key
}
