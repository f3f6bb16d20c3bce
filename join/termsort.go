package join

import (
	"slices"

	"github.com/aspjit/aspjit/internal/base/limit"
	"github.com/aspjit/aspjit/internal/base/term"
	"github.com/aspjit/aspjit/internal/base/tuning"
)

// A sorter puts rows in the order of terms. Comparing two interned terms misses the cache several
// times, so it sorts by 32-bit keys instead, and refines each run of equal keys by the next key.
// An item holds a key in its upper half and a row number in its lower.
type sorter struct {
	guard  *limit.Guard
	tuning *tuning.Join
	terms  *term.Table
	depth  int
}

const (
	// keyedDepth is how far into functions and texts keys go.
	keyedDepth = 32
	rowMask    = 1<<32 - 1
)

// order returns the items for count rows that lie end to end in values, sorted.
func (s sorter) order(values []Value, arity, count int) []uint64 {
	items := limit.Make[uint64](s.guard, count)
	for row := range items {
		items[row] = uint64(row)
	}
	var byColumn func(items []uint64, column int)
	byColumn = func(items []uint64, column int) {
		if column < arity {
			s.byTerm(items, func(item uint64) Value { return values[int(item&rowMask)*arity+column] },
				func(run []uint64) { byColumn(run, column+1) })
		}
	}
	byColumn(items, 0)
	return items
}

// byKey sorts items by a key, and passes each run of several with one key to refine.
func (s sorter) byKey(items []uint64, key func(item uint64) uint32, refine func([]uint64)) {
	s.guard.Poll()
	for i, item := range items {
		items[i] = uint64(key(item))<<32 | item&rowMask
	}
	sortByHighHalf(s.guard, items)
	forRuns(items, func(a, b uint64) bool { return a>>32 == b>>32 }, refine)
}

func forRuns(items []uint64, same func(a, b uint64) bool, refine func([]uint64)) {
	for len(items) > 0 {
		n := 1
		for n < len(items) && same(items[0], items[n]) {
			n++
		}
		if n > 1 {
			refine(items[:n])
		}
		items = items[n:]
	}
}

// byTerm sorts items by a term of each, and passes each run of several with one term to tie.
func (s sorter) byTerm(items []uint64, termOf func(uint64) Value, tie func([]uint64)) {
	// Terms share their parts, so going through equal ones could take exponential time.
	if len(items) > 1 && !slices.ContainsFunc(items[1:], func(item uint64) bool { return termOf(item) != termOf(items[0]) }) {
		tie(items)
		return
	}
	if !slices.ContainsFunc(items, func(item uint64) bool { return !termOf(item).Small() }) {
		s.byKey(items, func(item uint64) uint32 { return uint32(termOf(item)) ^ 1<<31 }, tie)
		return
	}
	if s.depth++; len(items) < s.tuning.ComparedRows || s.depth > keyedDepth {
		s.byComparing(items, termOf, tie)
		return
	}
	s.tuning.KeyedSort.Taken()
	shape := func(item uint64) uint32 {
		v := termOf(item)
		_, args := s.terms.Split(v)
		key := uint32(s.terms.Kind(v))<<29 | uint32(len(args))
		if s.terms.Negated(v) {
			key |= 1 << 28
		}
		return key
	}
	s.byKey(items, shape, func(run []uint64) {
		if s.terms.Kind(termOf(run[0])) == term.Integer {
			s.byComparing(run, termOf, tie)
		} else {
			s.byText(run, 0, termOf, func(run []uint64) { s.byArgument(run, 0, termOf, tie) })
		}
	})
}

func (s sorter) byComparing(items []uint64, termOf func(uint64) Value, tie func([]uint64)) {
	slices.SortStableFunc(items, func(a, b uint64) int {
		s.guard.Poll()
		return s.terms.Compare(termOf(a), termOf(b))
	})
	forRuns(items, func(a, b uint64) bool { return termOf(a) == termOf(b) }, tie)
}

// byText sorts by the names or contents of terms from an offset on, three bytes and a length at a time.
func (s sorter) byText(items []uint64, offset int, termOf func(uint64) Value, tie func([]uint64)) {
	const width = 3
	s.byKey(items, func(item uint64) uint32 {
		var bytes [width]byte
		n := copy(bytes[:], s.terms.Text(termOf(item))[offset:])
		return uint32(bytes[0])<<24 | uint32(bytes[1])<<16 | uint32(bytes[2])<<8 | uint32(n)
	}, func(run []uint64) {
		switch {
		case byte(run[0]>>32) < width:
			tie(run)
		case len(run) < s.tuning.ComparedRows || offset > keyedDepth*width:
			s.byComparing(run, termOf, tie)
		default:
			s.byText(run, offset+width, termOf, tie)
		}
	})
}

// byArgument sorts terms with one functor and arity by their arguments from the given one on.
func (s sorter) byArgument(items []uint64, at int, termOf func(uint64) Value, tie func([]uint64)) {
	if _, args := s.terms.Split(termOf(items[0])); at == len(args) {
		tie(items)
		return
	}
	s.byTerm(items, func(item uint64) Value {
		_, args := s.terms.Split(termOf(item))
		return args[at]
	}, func(run []uint64) { s.byArgument(run, at+1, termOf, tie) })
}
