package numbers

import (
	"encoding/binary"
	"slices"

	"github.com/aspjit/aspjit/internal/base/term"
	"github.com/aspjit/aspjit/internal/ground"
	"github.com/aspjit/aspjit/internal/ground/aspif"
	"github.com/aspjit/aspjit/internal/lang/ir"
)

// An element is a tuple, some of whose terms may be quoted, and the condition for its being in a set.
type element struct {
	tuple     []term.Value
	condition aspif.Lit
}

func (b *builder) totalValue(t term.Value, total total) value {
	var elements []element
	for _, row := range b.rowsOf(total.elements, []term.Value{t}) {
		table := b.db.Tables[total.elements]
		b.prepare(table.Relation.Row(row)[1])
		_, tuple := b.terms.Split(table.Relation.Row(row)[1])
		elements = append(elements, element{tuple, table.Atom(row)})
	}
	switch total.function {
	case ir.Min:
		least := b.greatest(elements, -1)
		return value{least.times(-1), least.number, term.Sup}
	case ir.Max:
		return b.greatest(elements, 1)
	}
	return number(b.weigh(elements, total.function))
}

// weigh returns the count or the sum of a set of tuples.
func (b *builder) weigh(elements []element, function ir.AggregateFunction) sum {
	var parts []sum
	for _, e := range b.withoutRepeats(elements) {
		weight := number(constant(1))
		if function != ir.Count {
			weight = b.value(e.tuple[0])
		}
		counts := b.and(e.condition, weight.number)
		if function == ir.SumPlus {
			counts = b.and(counts, b.atLeast(weight.sum, 1))
		}
		parts = append(parts, b.provided(counts, weight.sum))
	}
	return addAll(parts)
}

// provided returns the sum that is x where a condition holds, and otherwise 0.
func (b *builder) provided(condition aspif.Lit, x sum) sum {
	switch {
	case len(x.terms) == 0 || condition == ground.Never:
		return b.truth(condition).times(x.offset)
	case condition == ground.Always:
		return x
	}
	cases := []branch{{condition, x}, {not(condition), sum{}}}
	y := b.newUnknown(quantity{cases: cases, estimate: func() interval { return b.bounds(x).hull(interval{}) }})
	b.later(func() {
		b.requireEqual(condition, y, x)
		b.requireEqual(not(condition), y, sum{})
	})
	return y
}

// greatest returns the maximum of the weights times sign. That of no weights is #inf.
func (b *builder) greatest(elements []element, sign int64) value {
	cases, conditions := make([]branch, len(elements)), make([]aspif.Lit, len(elements))
	for i, e := range elements {
		// The least term is no candidate for a maximum. Any other that is no number might win.
		weight := b.value(e.tuple[0])
		if neutral := sign > 0 && weight.otherwise == term.Inf || sign < 0 && weight.otherwise == term.Sup; weight.isTerm() && !neutral {
			refuse(notInteger)
		}
		conditions[i] = b.and(e.condition, weight.number)
		cases[i] = branch{conditions[i], weight.times(sign)}
	}
	some := b.or(conditions...)
	if some == ground.Never {
		return value{number: some, otherwise: term.Inf}
	}
	return value{b.maximum(cases, some), some, term.Inf}
}

// maximum returns the greatest of the cases that hold. The literal some says whether any does.
func (b *builder) maximum(cases []branch, some aspif.Lit) sum {
	y := b.newUnknown(quantity{cases: cases, estimate: func() interval {
		all, floor := nothing(), int64(-far)
		for _, c := range cases {
			values := b.bounds(c.sum)
			if values.empty() && c.condition == ground.Always {
				return nothing() // so that the estimates on a cycle only ever grow
			}
			if all = all.hull(values); c.condition == ground.Always {
				floor = max(floor, values.low)
			}
		}
		return interval{max(all.low, floor), all.high}
	}})
	b.later(func() {
		b.restAtLeast(y, some)
		reached := []aspif.Lit{not(some)}
		for _, c := range cases {
			b.confine(c.condition, y.minus(c.sum), interval{0, largest})
			reached = append(reached, b.and(c.condition, b.atLeast(c.minus(y), 0)))
		}
		b.require(reached...)
	})
	return y
}

const (
	// mostPairs bounds the pairs of tuples in one set that may turn out equal.
	mostPairs = 1 << 20
	// mostLeaves bounds a tuple when it is written out. Terms share their parts, so that can be exponentially long.
	mostLeaves = 1 << 12
)

// withoutRepeats lets a tuple count only if no earlier one in the set equals it. Those of a set are
// grouped by their leaves, leaving out the places in which some tuple of the same shape is quoted.
func (b *builder) withoutRepeats(elements []element) []element {
	shapes, leaves, quotedAt := make([]string, len(elements)), make([][]term.Value, len(elements)), map[string][]bool{}
	for i, e := range elements {
		var shape []byte
		b.flatten(e.tuple, &shape, &leaves[i])
		shapes[i] = string(shape)
		if quotedAt[shapes[i]] == nil {
			quotedAt[shapes[i]] = make([]bool, len(leaves[i]))
		}
		for k, leaf := range leaves[i] {
			quotedAt[shapes[i]][k] = quotedAt[shapes[i]][k] || b.isQuoted(leaf)
		}
	}
	groups, pairs, result := map[string][]int{}, 0, slices.Clone(elements)
	for i := range elements {
		b.guard.Poll()
		key := []byte(shapes[i])
		for k, leaf := range leaves[i] {
			if !quotedAt[shapes[i]][k] {
				key = binary.AppendVarint(key, int64(leaf))
			}
		}
		first := []aspif.Lit{elements[i].condition}
		for _, earlier := range groups[string(key)] {
			same := []aspif.Lit{elements[earlier].condition}
			for k, leaf := range leaves[i] {
				same = append(same, b.order(leaf, term.Equal, leaves[earlier][k]))
			}
			first = append(first, not(b.and(same...)))
		}
		if pairs += len(first) - 1; pairs > mostPairs {
			refuse(sameTuples)
		}
		groups[string(key)], result[i].condition = append(groups[string(key)], i), b.and(first...)
	}
	return result
}

// flatten appends the functors and arities in terms to shape, and the rest to leaves.
func (b *builder) flatten(terms []term.Value, shape *[]byte, leaves *[]term.Value) {
	if len(*leaves) > mostLeaves {
		refuse(sameTuples)
	}
	*shape = binary.AppendUvarint(*shape, uint64(len(terms)))
	for _, t := range terms {
		if functor, args := b.terms.Split(t); len(args) > 0 && !b.isQuoted(t) {
			*shape = binary.AppendVarint(*shape, int64(functor))
			b.flatten(args, shape, leaves)
		} else {
			*shape, *leaves = append(*shape, 0), append(*leaves, t)
		}
	}
}
