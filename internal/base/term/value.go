// Package term represents ground terms as 32-bit values.
//
// Small integers stand for themselves. Every other term is interned in a Table,
// so two terms are equal exactly when their values are, and a tuple of terms
// is a run of plain integers that can be hashed and copied without looking inside.
package term

import "math"

// A Value is a ground term. Unless it is Small it has meaning only with its Table.
type Value int32

const (
	minSmall   = -1 << 30
	firstEntry = 1 << 30
)

const (
	// None is no term: the result of an undefined operation.
	None Value = math.MinInt32
	// Inf and Sup are #inf and #sup, the same in every table.
	Inf Value = firstEntry
	Sup Value = firstEntry + 1
	// Unit is the empty tuple, and the functor of all other tuples.
	Unit Value = firstEntry + 2
)

// Small reports whether v is an integer that stands for itself.
func (v Value) Small() bool { return uint32(v-minSmall) < firstEntry-minSmall }

// FitsSmall reports whether Value(n) is the integer n.
func FitsSmall(n int64) bool { return uint64(n-minSmall) < firstEntry-minSmall }

// Kind classifies terms. Kinds are declared in clingo's order of terms.
type Kind uint8

const (
	Infimum  Kind = iota
	Integer       // 64 bits
	Constant      // a, -a or ()
	String
	Function // f(x), -f(x) or a tuple, with at least one argument
	Supremum
)
