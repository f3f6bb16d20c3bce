package rewrite

import (
	"slices"

	"github.com/aspjit/aspjit/internal/base/term"
	"github.com/aspjit/aspjit/internal/lang/ast"
	"github.com/aspjit/aspjit/internal/lang/ir"
)

// lift returns a copy of literals in which whatever binds by matching can be matched:
//
//	p(X+1)                   =>   V = X+1, p(V)
//	f(X,X*X) = T             =>   V = X*X, f(X,V) = T
//	X = #sum { ... } < X*X   =>   V = X, V < X*X, #sum { ... } = V
//
// It does not look inside elements.
func (r *rewriter) lift(literals conjunction) conjunction {
	if len(literals) == 0 {
		return nil
	}
	lifted := make(conjunction, 0, len(literals))
	for _, l := range literals {
		r.liftLiteral(l, &lifted)
	}
	return lifted
}

func (r *rewriter) liftLiteral(l ir.Literal, scope *conjunction) {
	switch {
	case l.Sign != ast.Positive:
	case l.Kind == ir.AtomLiteral:
		l.Args = r.liftAll(l.Args, isOperation, scope)
	case l.Kind == ir.Comparison && l.Relation == term.Equal:
		l.Args = []ir.Term{r.liftUnsolvable(l.Args[0], scope), r.liftUnsolvable(l.Args[1], scope)}
	case l.Kind == ir.AggregateLiteral && slices.ContainsFunc(l.Aggregate.Guards, assigns):
		aggregate := *l.Aggregate
		var value ir.Term
		if len(aggregate.Guards) == 1 {
			value = r.liftUnsolvable(aggregate.Guards[0].Term, scope)
		} else {
			value = r.fresh()
			for _, guard := range aggregate.Guards {
				r.liftLiteral(compare(value, guard.Relation, guard.Term, l.Pos), scope)
			}
		}
		aggregate.Guards = []ir.Guard{{Relation: term.Equal, Term: value}}
		l.Aggregate = &aggregate
	}
	scope.add(l)
}

// assigns reports whether guard could bind a variable.
func assigns(guard ir.Guard) bool { return guard.Relation == term.Equal && guard.Term.Kind != ir.Const }

// liftUnsolvable frees the arguments of a function from the arithmetic that matching cannot solve.
func (r *rewriter) liftUnsolvable(t ir.Term, scope *conjunction) ir.Term {
	if t.Kind == ir.Function {
		t.Args = r.liftAll(t.Args, r.unsolvable, scope)
	}
	return t
}

func (r *rewriter) unsolvable(t ir.Term) bool {
	if !isOperation(t) {
		return false
	}
	_, ok := r.linear(t)
	return !ok
}

// liftAll replaces the selected terms, also inside functions, by variables that scope equates with them.
// The scope then fails wherever one of them is undefined.
func (r *rewriter) liftAll(terms []ir.Term, selected func(ir.Term) bool, scope *conjunction) []ir.Term {
	if !contains(isOperation, terms...) {
		return terms
	}
	return r.liftedCopy(terms, selected, scope)
}

func (r *rewriter) liftedCopy(terms []ir.Term, selected func(ir.Term) bool, scope *conjunction) []ir.Term {
	lifted := slices.Clone(terms)
	for i, t := range terms {
		if t.Kind == ir.Function {
			lifted[i].Args = r.liftedCopy(t.Args, selected, scope)
		} else if selected(t) {
			lifted[i] = r.fresh()
			scope.add(compare(lifted[i], term.Equal, t, t.Pos))
		}
	}
	return lifted
}
