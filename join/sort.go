package join

import (
	"slices"

	"github.com/aspjit/aspjit/internal/base/limit"
	"github.com/aspjit/aspjit/internal/base/term"
)

// Sorted returns a copy of the rows, end to end, in the order of terms.
func (r *Relation) Sorted(terms *term.Table) []Value {
	if r.count > r.tuning.LinearRows*2 {
		return r.gather(sorter{guard: r.guard, tuning: r.tuning, terms: terms}.order(r.values, r.arity, r.count))
	}
	// Evaluating a small program sorts many tiny relations, in which any more would cost the most.
	sorted := slices.Clone(r.values)
	for end := r.arity; end < len(sorted); end += r.arity {
		for at := end; at > 0 && before(terms, sorted[at:at+r.arity], sorted[at-r.arity:at]); at -= r.arity {
			for k := at; k < at+r.arity; k++ {
				sorted[k], sorted[k-r.arity] = sorted[k-r.arity], sorted[k]
			}
		}
	}
	return sorted
}

func before(terms *term.Table, a, b []Value) bool {
	for i, v := range a {
		if v != b[i] {
			return terms.Compare(v, b[i]) < 0
		}
	}
	return false
}

// orderBy returns the row numbers, in the low halves, ordered by the raw values of a column.
func (r *Relation) orderBy(column int) []uint64 {
	low, _ := r.Extent(column)
	items := limit.Make[uint64](r.guard, r.count)
	for row := range items {
		items[row] = uint64(uint32(r.values[row*r.arity+column]-low))<<32 | uint64(row)
	}
	sortByHighHalf(r.guard, items)
	return items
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

// sortByHighHalf sorts items whose lower halves are ascending already.
func sortByHighHalf(guard *limit.Guard, items []uint64) {
	t := &guard.Tuning().Join
	if len(items) < t.RadixRows {
		slices.Sort(items)
		return
	}
	t.Radix.Taken()
	const digit = 11
	var used uint64
	for _, item := range items {
		used |= item ^ items[0]
	}
	result, spare := items, limit.Make[uint64](guard, len(items))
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
	copy(result, items)
}
