package local

import (
	"github.com/aspjit/aspjit/internal/base/term"
	"github.com/aspjit/aspjit/internal/ground/aspif"
	"github.com/aspjit/aspjit/internal/sat"
)

// A Source has a problem. It is used only within turns that are not detached.
type Source interface {
	// Incomplete reports that some constraints are not in the ground program, and is told how much work is lost by that.
	// The search waits for them, since it would run straight to where they are violated.
	Incomplete(lost int64) bool
	Describe() Problem
}

// A Problem is a ground program that an engine holds too.
type Problem struct {
	Program *aspif.Program
	Lit     func(aspif.Lit) sat.Lit // the engine's literal
	Assumed []aspif.Lit             // they hold in every answer of this search
	Bound   []int64                 // if set, only answers that cost at most this count

	// Tables give the atoms their arguments, which suggest moves. An atom need not be in any.
	Tables []Table
	Terms  *term.Table

	Arithmetic Arithmetic
}

// A Table is the atoms of one predicate.
type Table struct {
	Atoms []aspif.Atom // by row; 0 for a fact
	Row   func(row int) []term.Value
}

// Arithmetic is the integer variables of a program, as functions of each other. The zero value has none.
type Arithmetic struct {
	Unknowns []Unknown
	Forms    []Form
	Costs    map[int64]Sum // by priority, in addition to its literals
	// The constraints from rule FirstImplied up to rule AfterImplied only restate what the fields above say.
	FirstImplied, AfterImplied int
	// Values returns the value of each guessed unknown in a solution of the engine.
	Values func(sat.Assignment) func(unknown int) int64
}

// An Unknown is an integer from Low to High. It is the truth of an Atom, or a value in Domain that is guessed
// while Present holds, or else the greatest of the Cases that apply, divided by Divisor, or the product of the Factors.
// Otherwise it is Low.
type Unknown struct {
	Low, High int64
	Atom      aspif.Atom
	Domain    []Interval // ascending
	Present   aspif.Lit  // 0 always holds
	Cases     []Case
	Factors   []Sum
	Divisor   int64 // 0 is as good as 1
}

// An Interval is the integers from Low to High.
type Interval struct{ Low, High int64 }

// A Case is a sum that applies while a condition holds, or always if that is 0.
type Case struct {
	Condition aspif.Lit
	Sum
}

// A Sum is a constant plus multiples of unknowns.
type Sum struct {
	Offset int64
	Terms  []Addend
}

// An Addend is a multiple of the unknown with some index.
type Addend struct {
	Unknown int
	Factor  int64
}

// A Form is a sum with the atoms that test it. The program has a free choice for each of those.
type Form struct {
	Sum
	Tests []Test
}

// A Test is an atom that is true just if its form is at least some value.
type Test struct {
	Atom  aspif.Atom
	Least int64
}
