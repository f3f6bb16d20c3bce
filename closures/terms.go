package closures

import (
	"errors"
	"fmt"

	"github.com/aspjit/aspjit/internal/base/source"
	"github.com/aspjit/aspjit/internal/base/term"
	"github.com/aspjit/aspjit/internal/lang/ir"
)

// An expression computes a term, or term.None if it is undefined.
type expression func() Value

// An operation is a term at its place in a chain.
type operation struct {
	ir.Term
	rest *remainder
}

// place returns where a constant or variable is kept.
func (f *Frame) place(t ir.Term) *Value {
	if t.Kind == ir.Variable {
		return f.Var(t.Var)
	}
	slot := f.Slot()
	*slot = t.Value
	return slot
}

func (f *Frame) places(terms []ir.Term) Slots {
	slots := make(Slots, len(terms))
	for i, t := range terms {
		slots[i] = f.place(t)
	}
	return slots
}

// WithTerms compiles a step that computes terms and, if all are defined, goes on to the step that use builds.
func (f *Frame) WithTerms(terms []ir.Term, use func(Slots) Step) Step {
	slots := make(Slots, len(terms))
	for i, t := range terms {
		if t.Kind <= ir.Variable {
			slots[i] = f.place(t)
		} else {
			slots[i] = f.Slot()
		}
	}
	next := use(slots)
	for i := len(terms) - 1; i >= 0; i-- {
		if terms[i].Kind > ir.Variable {
			next = store(slots[i], f.expression(terms[i]), next)
		}
	}
	return next
}

func store(slot *Value, compute expression, next Step) Step {
	return func() bool {
		v := compute()
		*slot = v
		return v != term.None && next()
	}
}

func (f *Frame) expression(t ir.Term) expression {
	switch t.Kind {
	case ir.Function:
		return f.function(t)
	case ir.Unary:
		if t.Op == term.Results {
			return f.countResults(t)
		}
		op, operand := &operation{t, f.rest}, f.expression(t.Args[0])
		return func() Value { return f.unary(op, operand()) }
	case ir.Binary:
		if t.Op == term.Result {
			return f.pickResult(t)
		}
		op := &operation{t, f.rest}
		if ir.Plain(t.Args) {
			return f.plainBinary(op)
		}
		left, right := f.expression(t.Args[0]), f.expression(t.Args[1])
		return func() Value { return f.binary(op, left(), right()) }
	}
	slot := f.place(t)
	return func() Value { return *slot }
}

func (f *Frame) function(t ir.Term) expression {
	terms, functor, args := f.Terms, t.Value, make([]Value, len(t.Args))
	var result Value
	build := f.WithTerms(t.Args, func(slots Slots) Step {
		return func() bool {
			f.needTerms()
			result = terms.Function(functor, slots.Load(args))
			return true
		}
	})
	return func() Value {
		if build() {
			return result
		}
		return term.None
	}
}

// plainBinary inlines the commonest arithmetic. Small integers cannot overflow 32 bits by one addition.
func (f *Frame) plainBinary(t *operation) expression {
	x, y := f.place(t.Args[0]), f.place(t.Args[1])
	switch t.Op {
	case term.Add:
		return func() Value {
			if a, b := *x, *y; a.Small() && b.Small() && (a + b).Small() {
				return a + b
			}
			return f.binary(t, *x, *y)
		}
	case term.Subtract:
		return func() Value {
			if a, b := *x, *y; a.Small() && b.Small() && (a - b).Small() {
				return a - b
			}
			return f.binary(t, *x, *y)
		}
	}
	return func() Value { return f.binary(t, *x, *y) }
}

func (f *Frame) binary(t *operation, a, b Value) Value {
	if a.Small() && b.Small() {
		if n, err := t.Op.Apply(int64(a), int64(b)); err == nil && term.FitsSmall(n) {
			return Value(n)
		}
	} else if a == term.None || b == term.None {
		return term.None
	}
	f.needTerms()
	v, err := f.Terms.Binary(t.Op, a, b)
	if err != nil {
		op := t.Op
		f.fail(t, err, func() string { return f.Terms.Brief(a) + op.String() + f.Terms.Brief(b) })
	}
	return v
}

func (f *Frame) unary(t *operation, a Value) Value {
	if a == term.None {
		return a
	}
	if !a.Small() || !(-a).Small() {
		f.needTerms()
	}
	v, err := f.Terms.Unary(t.Op, a)
	if err != nil {
		op := t.Op
		f.fail(t, err, func() string {
			if op == term.Absolute {
				return "|" + f.Terms.Brief(a) + "|"
			}
			return op.String() + "(" + f.Terms.Brief(a) + ")"
		})
	}
	return v
}

// fail reports an operation that had no result.
func (f *Frame) fail(t *operation, err error, text func() string) {
	switch {
	case f.Quiet:
	case errors.Is(err, term.ErrOverflow):
		if !t.rest.decidedWithout(&t.Term) {
			f.doubt(t.rest, func() error { return source.Errorf(t.Pos, "integer overflow: %s does not fit in 64 bits", text()) })
		}
	default:
		f.undefined(t.Pos, text)
	}
}

func (f *Frame) undefined(pos source.Pos, text func() string) {
	if !f.Quiet {
		f.Notice(pos, func() string {
			return fmt.Sprintf("operation undefined: %s has no value, so this instance is dropped", text())
		})
	}
}
