package rewrite

import (
	"cmp"

	"github.com/aspjit/aspjit/internal/base/term"
	"github.com/aspjit/aspjit/internal/lang/ast"
	"github.com/aspjit/aspjit/internal/lang/ir"
)

// call lowers the call of a function, which like an interval has any number of values. It becomes
// a range over the numbers of its results, and an operation that has a single value:
//
//	p(@f(X)) :- q(X).   =>   p(V) :- q(X), I = 1..Results(f(X)), V = Result(f(X),I).
//
// So no later phase knows of calls: to them this is arithmetic that cannot be solved for X.
func (r *rewriter) call(t ast.Term, scope *conjunction) ir.Term {
	if r.out.Functions[t.Name] == nil {
		r.errorf(t.Pos, "the function @%s is not defined; a Go program can register it, and python -m aspjit finds it in a #script", t.Name)
	}
	called := r.function(r.terms.Constant(cmp.Or(r.out.Redefined[t.Name], t.Name), false), r.termList(t.Args, scope))
	number, value := r.fresh(), r.fresh()
	scope.add(
		rangeOf(number, ir.ConstTerm(1), ir.Term{Kind: ir.Unary, Op: term.Results, Args: []ir.Term{called}, Pos: t.Pos}, t.Pos),
		compare(value, term.Equal, ir.Term{Kind: ir.Binary, Op: term.Result, Args: []ir.Term{called, number}, Pos: t.Pos}, t.Pos),
	)
	return value
}
