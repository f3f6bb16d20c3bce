package closures

import (
	"math"
	"slices"
	"sort"

	"github.com/aspjit/aspjit/internal/lang/ir"
	"github.com/aspjit/aspjit/join"
)

// A rowSource finds the rows that a Scan visits.
type rowSource struct {
	fetch  func() []Value // entries, end to end
	stride int
	offset func(column int) int // of a column in an entry
	// first is the row of the first entry in a whole relation. It is nil for
	// an index, whose entries end with their row if that was asked for.
	first *int
}

// window returns the rows that a step reads in this run, in terms of step.Relation.
func (f *Frame) window(step *join.Step) *join.Window {
	w := new(join.Window)
	f.OnPrepare(func() {
		if step.View != nil {
			step.View.Refresh()
		}
		switch {
		case step.Window == nil:
			*w = join.Window{To: step.Relation.Len()}
		case step.View != nil:
			*w = step.View.Window(*step.Window)
		default:
			*w = *step.Window
		}
	})
	return w
}

func (f *Frame) rowSource(step *join.Step, withRows bool) rowSource {
	window, relation := f.window(step), step.Relation
	if len(step.Key) == 0 && step.SortBy < 0 {
		var values []Value
		f.OnPrepare(func() { values = relation.Values()[window.From*relation.Arity() : window.To*relation.Arity()] })
		return rowSource{func() []Value { return values }, relation.Arity(), func(column int) int { return column }, &window.From}
	}
	index := f.indexOf(step, withRows)
	f.OnPrepare(index.Refresh)
	source := rowSource{fetch: f.lookup(step, index), stride: index.Stride(), offset: index.Offset}
	if f.windowed(step) {
		source.fetch = within(window, source)
	} else if step.SortBy >= 0 {
		source.fetch = f.narrowed(step, index, source.fetch)
	}
	return source
}

// windowed reports whether a lookup has to keep to its window. Where an instance
// may repeat, reading a few rows too many is cheaper than storing each row's number.
func (f *Frame) windowed(step *join.Step) bool {
	return step.Window != nil && (step.First || !f.repeats)
}

func (f *Frame) indexOf(step *join.Step, withRows bool) *join.Index {
	return step.Relation.Index(join.IndexShape{Key: step.Key, WithRows: withRows || f.windowed(step), SortBy: step.SortBy})
}

func (f *Frame) lookup(step *join.Step, index *join.Index) func() []Value {
	slots, key := make(Slots, len(step.Key)), make([]Value, len(step.Key))
	for i, column := range step.Key {
		slots[i] = f.place(step.Columns[column])
	}
	if len(slots) == 1 {
		slot := slots[0]
		return func() []Value { return index.Lookup1(*slot) }
	}
	return func() []Value { return index.Lookup(slots.Load(key)) }
}

// within trims a group, whose entries are in the order of their rows, to a window.
func within(window *join.Window, source rowSource) func() []Value {
	fetch, stride := source.fetch, source.stride
	return func() []Value {
		entries := fetch()
		end := len(entries)
		for end > 0 && int(entries[end-1]) >= window.To {
			end -= stride
		}
		if window.From == 0 {
			return entries[:end]
		}
		start := end
		for start > 0 && int(entries[start-1]) >= window.From {
			start -= stride
		}
		return entries[start:end]
	}
}

// narrowed trims a sorted group to the bounds of the step.
func (f *Frame) narrowed(step *join.Step, index *join.Index, fetch func() []Value) func() []Value {
	f.tuning().Narrowed.Taken()
	stride, offset := index.Stride(), index.Offset(step.SortBy)
	for _, bound := range step.Bounds {
		whole, value, upper := fetch, f.boundValue(bound), bound.Upper
		fetch = func() []Value {
			entries := whole()
			limit, ok := value()
			if !ok || !index.Sorted() {
				return entries
			}
			if upper {
				limit++
			}
			at := stride * sort.Search(len(entries)/stride, func(i int) bool { return int64(entries[i*stride+offset]) >= limit })
			if upper {
				return entries[:at]
			}
			return entries[at:]
		}
	}
	return fetch
}

// Limits compiles the least and the greatest integer that the bounds of a step allow.
func (f *Frame) Limits(step *join.Step) func() (low, high int64) {
	values := make([]func() (int64, bool), len(step.Bounds))
	for i, bound := range step.Bounds {
		values[i] = f.boundValue(bound)
	}
	return func() (low, high int64) {
		low, high = math.MinInt64, math.MaxInt64
		for i, value := range values {
			if limit, ok := value(); ok && step.Bounds[i].Upper {
				high = min(high, limit)
			} else if ok {
				low = max(low, limit)
			}
		}
		return low, high
	}
}

// boundValue computes a bound, unless it involves something other than small integers.
func (f *Frame) boundValue(bound join.Bound) func() (int64, bool) {
	plus, minus := f.Vars(bound.Plus), f.Vars(bound.Minus)
	return func() (int64, bool) {
		sum, small := bound.Offset, true
		for _, slot := range plus {
			sum, small = sum+int64(*slot), small && slot.Small()
		}
		for _, slot := range minus {
			sum, small = sum-int64(*slot), small && slot.Small()
		}
		if bound.Divisor != 0 {
			sum /= bound.Divisor // either way of rounding keeps every integer within the bound
		}
		return sum, small
	}
}

// scanned returns the column in which a Scan binds t, or -1.
func scanned(step *join.Step, t ir.Term) int {
	if t.Kind != ir.Variable || !slices.Contains(step.Binds, t.Var) {
		return -1
	}
	return slices.IndexFunc(step.Columns, func(c ir.Term) bool { return c.Kind == ir.Variable && c.Var == t.Var })
}
