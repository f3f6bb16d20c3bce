package rewrite

import (
	"errors"

	"github.com/aspjit/aspjit/internal/base/source"
	"github.com/aspjit/aspjit/internal/base/term"
	"github.com/aspjit/aspjit/internal/lang/ast"
)

// Evaluate returns the value of one ground term without pools or intervals. Constants are
// replaced inside it, but not its own name, so that it can be an atom. The error is a source.Errors.
func Evaluate(terms *term.Table, constants map[term.Value]term.Value, t ast.Term) (term.Value, error) {
	e := evaluator{terms, constants}
	if name, _ := stripMinus(t); isConstant(name) {
		e.constants = nil
	}
	value, failed := e.value(t)
	if failed != nil {
		return term.None, source.Errors{failed.Error}
	}
	return value, nil
}

// stripMinus removes the minus signs before t, and reports whether their number is odd.
func stripMinus(t ast.Term) (rest ast.Term, negated bool) {
	for t.Kind == ast.Unary && t.Op == term.Minus {
		t, negated = t.Args[0], !negated
	}
	return t, negated
}

type evaluator struct {
	terms     *term.Table
	constants map[term.Value]term.Value
}

// A failure says why a term has no value.
type failure struct {
	*source.Error
	undefined bool // the term is legal, but its arithmetic has no result
}

func (e evaluator) value(t ast.Term) (term.Value, *failure) {
	switch t.Kind {
	case ast.Atomic:
		return t.Value, nil
	case ast.Variable:
		return term.None, &failure{Error: source.Errorf(t.Pos, "a ground term is needed here, but %s is a variable", t.Name)}
	case ast.Interval, ast.Pool:
		return term.None, &failure{Error: source.Errorf(t.Pos, "a single term is needed here, not an interval or a pool")}
	case ast.Call:
		return term.None, &failure{Error: source.Errorf(t.Pos, "a single term is needed here, not a call of @%s", t.Name)}
	}
	args := make([]term.Value, len(t.Args))
	for i, arg := range t.Args {
		var failed *failure
		if args[i], failed = e.value(arg); failed != nil {
			return term.None, failed
		}
	}
	if t.Kind != ast.Function {
		value, err := apply(e.terms, t.Op, args...)
		if err != nil {
			return term.None, &failure{source.Errorf(t.Pos, "%v", err), errors.Is(err, term.ErrUndefined)}
		}
		return value, nil
	}
	value := e.terms.Function(e.terms.Constant(t.Name, false), args)
	switch replacement, defined := e.constants[value]; {
	case !defined:
		return value, nil
	case replacement == term.None:
		return term.None, &failure{source.Errorf(t.Pos, "constant %s has no value", t.Name), true}
	default:
		return replacement, nil
	}
}

// apply applies op to one or two operands.
func apply(terms *term.Table, op term.Operator, operands ...term.Value) (term.Value, error) {
	if len(operands) == 1 {
		return terms.Unary(op, operands[0])
	}
	return terms.Binary(op, operands[0], operands[1])
}
