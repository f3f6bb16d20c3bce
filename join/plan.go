package join

import (
	"slices"

	"github.com/aspjit/aspjit/internal/base/limit"
	"github.com/aspjit/aspjit/internal/base/term"
	"github.com/aspjit/aspjit/internal/lang/ir"
)

// A Query asks for the instances of a body.
type Query struct {
	Body     []ir.Literal
	Access   []Access // for each literal
	Vars     int      // variables are below this
	Given    []ir.Var // bound before the query starts
	Wanted   []ir.Var // instances that agree on these, and on the open literals, are interchangeable
	Cutting  Cutting
	OneOrder bool // no step may have rivals
	Terms    *term.Table
	Guard    *limit.Guard
}

// Access says how one literal is to be read.
type Access struct {
	Relation *Relation // of an atom
	Window   *Window   // the rows to read, which may change between runs; nil for all
	// Open marks a literal whose truth is the caller's business. The plan finds
	// an open atom's row, and expects no other open literal to reject anything.
	Open  bool
	First bool // start here: the window is small
	Late  bool // bind the variables elsewhere, if that is at all reasonable
	// Sample marks a relation that only lends its statistics. The caller reads the real one, so equations give it no view.
	Sample bool
}

// A Plan is a body in the order of its evaluation.
type Plan struct {
	Steps []Step
	// Enough is the number of steps after which the rest need to succeed only once.
	Enough int
	// Distinct is set if no two instances agree on all the wanted variables.
	Distinct bool
	// MayOverflow is set if no instance may be skipped, since that could hide an overflow.
	MayOverflow bool
	// Cost estimates the rows that one run visits.
	Cost float64
}

// OncePerBinding reports whether one run reaches an aggregate at most once for each binding of its globals.
func (p *Plan) OncePerBinding(aggregate *Step) bool {
	globals := aggregate.Literal.Aggregate.Globals
	for _, step := range p.Steps {
		if step.Literal == aggregate.Literal {
			break
		}
		isLocal := func(v ir.Var) bool { return !slices.Contains(globals, v) }
		if (step.Enumerates() || step.Assigns >= 0) && slices.ContainsFunc(step.Binds, isLocal) {
			return false
		}
	}
	return len(globals) > 0
}

// StepKind says what a step does.
type StepKind uint8

const (
	Scan      StepKind = iota // bind variables to each row that has the Key
	Probe                     // find the row of a positive atom whose arguments are all known
	Negation                  // test an atom under "not" or "not not"
	Filter                    // test a comparison, or that a number is in a range
	Match                     // bind the variables of Pattern to fit Value
	Enumerate                 // bind a variable to each number of a range
	Aggregate                 // compute an aggregate, then bind or test its guards
)

// A Step evaluates one literal.
type Step struct {
	Kind    StepKind
	Literal *ir.Literal
	Access
	Fanout float64  // expected results for each time it is reached
	Binds  []ir.Var // the variables that it is the first to bind

	// A Scan or Probe reads Columns, all constants or distinct variables, from Relation.
	// If View is set then Relation is the view's, while Window is still on the view's source.
	View    *View
	Columns []ir.Term
	Key     []int // the columns that are known beforehand
	// A Scan may skip the rows whose column SortBy breaks Bounds, an Enumerate such numbers,
	// and an Aggregate such values of its Pattern. Later steps test the same.
	SortBy int
	Bounds []Bound

	// Rivals are other orders for a Scan and the steps after it, all of one length. Each starts with a Scan.
	Rivals [][]Step
	// Cut, unless it is nil, stands before the step.
	Cut *Cut

	Pattern, Value ir.Term
	// Assigns is the guard that an Aggregate binds by matching, or -1.
	Assigns int

	position int // of Literal in the body
}

// Enumerates reports whether the step can succeed more than once.
func (s *Step) Enumerates() bool { return s.Kind == Scan || s.Kind == Enumerate }

// Span is the number of steps that the rivals of a step stand for, or 1.
func (s *Step) Span() int {
	if s.Rivals == nil {
		return 1
	}
	return len(s.Rivals[0])
}

// A Cut is the variables that alone decide what the rest of a plan does.
type Cut struct {
	Vars []ir.Var
	tail bool
}

// InTail reports whether the rest only has to hold, so that its result is good for as long as its relations are.
func (c *Cut) InTail() bool { return c.tail }

// A Bound says that a column is at least, or at most, a sum.
type Bound struct {
	Upper       bool
	Offset      int64
	Plus, Minus []ir.Var
	// Divisor, unless it is 0, divides the sum. Only the bounds of an Enumerate have one.
	Divisor int64
}
