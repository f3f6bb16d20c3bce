package rewrite

import (
	"errors"
	"slices"

	"github.com/aspjit/aspjit/internal/base/source"
	"github.com/aspjit/aspjit/internal/base/term"
	"github.com/aspjit/aspjit/internal/lang/ast"
	"github.com/aspjit/aspjit/internal/lang/ir"
)

// term lowers a term without pools. Constants are replaced and folded, and each interval
// becomes a variable with a Range in scope:
//
//	#const n = 2.  p(n+1, 1..n).   =>   p(3,V) :- V = 1..2.
func (r *rewriter) term(t ast.Term, scope *conjunction) ir.Term {
	switch t.Kind {
	case ast.Variable:
		return ir.VarTerm(r.variable(t))
	case ast.Function:
		if len(t.Args) == 0 {
			return r.constant(t)
		}
		return r.function(r.terms.Constant(t.Name, false), r.termList(t.Args, scope))
	case ast.Unary:
		return r.operation(t.Op, t.Pos, r.term(t.Args[0], scope))
	case ast.Binary:
		return r.operation(t.Op, t.Pos, r.term(t.Args[0], scope), r.term(t.Args[1], scope))
	case ast.Interval:
		v := r.fresh()
		scope.add(r.interval(v, t, scope))
		return v
	case ast.Call:
		return r.call(t, scope)
	}
	return ir.ConstTerm(t.Value)
}

func (r *rewriter) termList(terms []ast.Term, scope *conjunction) []ir.Term {
	if len(terms) == 0 {
		return nil
	}
	lowered := make([]ir.Term, len(terms))
	for i, t := range terms {
		lowered[i] = r.term(t, scope)
	}
	return lowered
}

func (r *rewriter) interval(v ir.Term, t ast.Term, scope *conjunction) ir.Literal {
	return rangeOf(v, r.term(t.Args[0], scope), r.term(t.Args[1], scope), t.Pos)
}

func (r *rewriter) constant(t ast.Term) ir.Term {
	name := r.terms.Constant(t.Name, false)
	switch value, defined := r.out.Constants[name]; {
	case !defined:
		return ir.ConstTerm(name)
	case value == term.None:
		return r.operation(term.Add, t.Pos, ir.ConstTerm(name), ir.ConstTerm(0)) // as undefined as the definition
	default:
		return ir.ConstTerm(value)
	}
}

func (r *rewriter) function(functor term.Value, args []ir.Term) ir.Term {
	if values, ok := valuesOf(args); ok {
		return ir.ConstTerm(r.terms.Function(functor, values))
	}
	return ir.Term{Kind: ir.Function, Value: functor, Args: args}
}

// operation folds what it can. An operation that fails is kept, because it matters only if it is reached.
func (r *rewriter) operation(op term.Operator, pos source.Pos, operands ...ir.Term) ir.Term {
	if values, ok := valuesOf(operands); ok {
		if value, err := apply(r.terms, op, values...); err == nil {
			return ir.ConstTerm(value)
		}
	}
	if len(operands) == 2 {
		return ir.Term{Kind: ir.Binary, Op: op, Args: operands, Pos: pos}
	}
	if t := operands[0]; op == term.Minus && t.Kind == ir.Function {
		t.Value = r.terms.Constant(r.terms.Text(t.Value), !r.terms.Negated(t.Value))
		return t
	}
	return ir.Term{Kind: ir.Unary, Op: op, Args: operands, Pos: pos}
}

// valuesOf returns the values of terms if all of them are constant.
func valuesOf(terms []ir.Term) ([]term.Value, bool) {
	if slices.ContainsFunc(terms, func(t ir.Term) bool { return t.Kind != ir.Const }) {
		return nil, false
	}
	values := make([]term.Value, len(terms))
	for i, t := range terms {
		values[i] = t.Value
	}
	return values, true
}

func isOperation(t ir.Term) bool { return t.Kind == ir.Unary || t.Kind == ir.Binary }

func (r *rewriter) integer(t ir.Term) (int64, bool) {
	if t.Kind != ir.Const {
		return 0, false
	}
	return r.terms.AsInt(t.Value)
}

// neverInteger reports whether t is something other than an integer under every binding.
func (r *rewriter) neverInteger(t ir.Term) bool {
	return t.Kind == ir.Function || t.Kind == ir.Const && r.terms.Kind(t.Value) != term.Integer
}

// neverDefined reports whether t is an operation that is undefined under every binding.
func (r *rewriter) neverDefined(t ir.Term) bool {
	if !isOperation(t) || t.Op == term.Results || t.Op == term.Result {
		return false
	}
	if values, ok := valuesOf(t.Args); ok {
		_, err := apply(r.terms, t.Op, values...)
		return errors.Is(err, term.ErrUndefined)
	}
	return r.neverInteger(t.Args[0]) || r.neverInteger(t.Args[len(t.Args)-1])
}

// A linearTerm is factor*variable + offset. Matching can solve it for its variable.
type linearTerm struct {
	factor, offset int64
	variable       ir.Var
}

// linear recognises one occurrence of a variable under minus signs, additions and
// subtractions of integers, and multiplications by integers other than 0.
func (r *rewriter) linear(t ir.Term) (linearTerm, bool) {
	switch {
	case t.Kind == ir.Variable:
		return linearTerm{factor: 1, variable: t.Var}, true
	case t.Kind == ir.Unary && t.Op == term.Minus:
		return r.scaled(t.Args[0], -1, 0)
	case t.Kind != ir.Binary:
		return linearTerm{}, false
	}
	inner := t.Args[0]
	n, onRight := r.integer(t.Args[1])
	if !onRight {
		var ok bool
		if n, ok = r.integer(t.Args[0]); !ok {
			return linearTerm{}, false
		}
		inner = t.Args[1]
	}
	switch {
	case t.Op == term.Add:
		return r.scaled(inner, 1, n)
	case t.Op == term.Subtract && onRight:
		return r.scaled(inner, 1, -n)
	case t.Op == term.Subtract:
		return r.scaled(inner, -1, n)
	case t.Op == term.Multiply && n != 0:
		return r.scaled(inner, n, 0)
	}
	return linearTerm{}, false
}

// scaled returns factor*t + offset, if t is linear and the result fits.
func (r *rewriter) scaled(t ir.Term, factor, offset int64) (linearTerm, bool) {
	l, ok := r.linear(t)
	var c calculator
	l.factor, l.offset = c.times(factor, l.factor), c.plus(c.times(factor, l.offset), offset)
	return l, ok && !c.overflow
}

// A calculator does integer arithmetic and remembers whether any of it overflowed.
type calculator struct{ overflow bool }

func (c *calculator) plus(x, y int64) int64  { return c.check(term.Add.Apply(x, y)) }
func (c *calculator) times(x, y int64) int64 { return c.check(term.Multiply.Apply(x, y)) }

func (c *calculator) check(n int64, err error) int64 {
	c.overflow = c.overflow || err != nil
	return n
}
