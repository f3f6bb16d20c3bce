package join

import (
	"slices"

	"github.com/aspjit/aspjit/internal/limit"
	"github.com/aspjit/aspjit/internal/term"
)

// radixRows is the size from which a radix sort beats comparisons.
const radixRows = 512

// Sorted returns a copy of the rows, end to end, in the order of terms.
func (r *Relation) Sorted(terms *term.Table) []Value {
	items := limit.Make[uint64](r.guard, r.count)
	for row := range items {
		items[row] = uint64(row)
	}
	if r.count < radixRows {
		slices.SortFunc(items, func(a, b uint64) int {
			return slices.CompareFunc(r.Row(int(a)), r.Row(int(b)), terms.Compare)
		})
	} else {
		for column := r.arity - 1; column >= 0; column-- {
			rank := r.ranks(column, terms)
			for i, item := range items {
				items[i] = uint64(rank(r.Row(int(uint32(item)))[column]))<<32 | item&(1<<32-1)
			}
			items = sortByHighHalf(r.guard, items)
		}
	}
	return r.gather(items)
}

// orderBy returns the row numbers, in the low halves, ordered by the raw values of a column.
func (r *Relation) orderBy(column int) []uint64 {
	low, _ := r.Extent(column)
	items := limit.Make[uint64](r.guard, r.count)
	for row := range items {
		items[row] = uint64(uint32(r.values[row*r.arity+column]-low))<<32 | uint64(row)
	}
	return sortByHighHalf(r.guard, items)
}

// GroupedBy returns the rows, end to end, so that those with one value in a column are
// next to each other. It makes a copy only if they are not in that order already.
func (r *Relation) GroupedBy(column int) []Value {
	for i := column + r.arity; i < len(r.values); i += r.arity {
		if r.values[i] < r.values[i-r.arity] {
			return r.gather(r.orderBy(column))
		}
	}
	return r.values
}

func (r *Relation) gather(items []uint64) []Value {
	values := limit.Make[Value](r.guard, len(r.values))
	for i, item := range items {
		if i%pollRows == 0 {
			r.guard.Poll()
		}
		for k, v := range r.Row(int(uint32(item))) {
			values[i*r.arity+k] = v
		}
	}
	return values
}

// ranks returns a numbering of a column's values that follows the order of terms.
func (r *Relation) ranks(column int, terms *term.Table) func(Value) uint32 {
	low, high := r.Extent(column)
	if high.Small() {
		return func(v Value) uint32 { return uint32(v - low) }
	}
	values := NewRelation(1, r.guard)
	for row := range r.count {
		values.Insert(r.Row(row)[column : column+1])
	}
	ordered := slices.Clone(values.values)
	slices.SortFunc(ordered, func(a, b Value) int {
		r.guard.Poll()
		return terms.Compare(a, b)
	})
	rank := make([]uint32, len(ordered))
	for i, v := range ordered {
		rank[values.Find1(v)] = uint32(i)
	}
	return func(v Value) uint32 { return rank[values.Find1(v)] }
}

// sortByHighHalf sorts stably by the upper 32 bits, in items or in a new slice.
func sortByHighHalf(guard *limit.Guard, items []uint64) []uint64 {
	if len(items) < radixRows {
		slices.SortStableFunc(items, func(a, b uint64) int { return int(a>>32) - int(b>>32) })
		return items
	}
	const digit = 11
	var used uint64
	for _, item := range items {
		used |= item
	}
	spare := limit.Make[uint64](guard, len(items))
	for shift := 32; shift < 64 && used>>shift != 0; shift += digit {
		guard.Poll()
		var starts [1 << digit]int
		for _, item := range items {
			starts[item>>shift%(1<<digit)]++
		}
		next := 0
		for d, count := range starts {
			starts[d], next = next, next+count
		}
		for _, item := range items {
			d := item >> shift % (1 << digit)
			spare[starts[d]] = item
			starts[d]++
		}
		items, spare = spare, items
	}
	return items
}
