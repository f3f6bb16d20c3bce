package rewrite

import (
	"slices"

	"github.com/aspjit/aspjit/internal/base/facts"
	"github.com/aspjit/aspjit/internal/base/source"
	"github.com/aspjit/aspjit/internal/base/term"
	"github.com/aspjit/aspjit/internal/lang/ast"
	"github.com/aspjit/aspjit/internal/lang/ir"
)

// A conjunction is a body or a condition.
type conjunction []ir.Literal

func (c *conjunction) add(literals ...ir.Literal) { *c = append(*c, literals...) }

// with returns c and more, leaving c free to be shared.
func (c conjunction) with(more ...ir.Literal) conjunction { return append(slices.Clip(c), more...) }

func compare(left ir.Term, relation term.Relation, right ir.Term, pos source.Pos) ir.Literal {
	return ir.Literal{Kind: ir.Comparison, Relation: relation, Atom: ir.Atom{Args: []ir.Term{left, right}}, Pos: pos}
}

func rangeOf(v, low, high ir.Term, pos source.Pos) ir.Literal {
	return ir.Literal{Kind: ir.Range, Atom: ir.Atom{Args: []ir.Term{v, low, high}}, Pos: pos}
}

// body lowers a body without pools. Conditional literals come last, as they may need the rest.
func (r *rewriter) body(literals []ast.Literal) conjunction {
	body := make(conjunction, 0, len(literals))
	for i := range literals {
		switch l := &literals[i]; l.Kind {
		case ast.Aggregate:
			r.bodyAggregate(l, &body)
		case ast.Conditional:
		default:
			r.literal(l, &body)
		}
	}
	domain := body
	for i := range literals {
		if l := &literals[i]; l.Kind == ast.Conditional {
			r.conditional(l, domain, &body)
		}
	}
	return body
}

// condition lowers literals that have no pools and no elements.
func (r *rewriter) condition(literals []ast.Literal) conjunction {
	var condition conjunction
	for i := range literals {
		r.literal(&literals[i], &condition)
	}
	return condition
}

// literal lowers an atom, a truth value or a comparison that is not a negated chain.
func (r *rewriter) literal(l *ast.Literal, scope *conjunction) {
	if l.Kind == ast.Atom {
		scope.add(r.atomLiteral(l, scope))
	} else if v, interval, ok := asRange(l); ok {
		lowered := r.interval(r.term(v, scope), interval, scope)
		lowered.Pos, lowered.Text = l.Pos, l.Text
		scope.add(lowered)
	} else {
		scope.add(r.comparisons(l, scope)...)
	}
}

// asRange recognises X = a..b, which needs no variable of its own for the interval.
func asRange(l *ast.Literal) (v, interval ast.Term, ok bool) {
	if l.Kind != ast.Comparison || l.Sign == ast.Not || len(l.Guards) != 1 || l.Guards[0].Relation != term.Equal {
		return v, interval, false
	}
	v, interval = l.Term, l.Guards[0].Term
	if v.Kind != ast.Variable {
		v, interval = interval, v
	}
	return v, interval, v.Kind == ast.Variable && interval.Kind == ast.Interval
}

// comparisons returns the links of a chain, each negated if l is. Truth values are comparisons too:
//
//	A < B <= C   =>   A < B, B <= C
//	not A < B    =>   A >= B
//	#false       =>   0 != 0
func (r *rewriter) comparisons(l *ast.Literal, scope *conjunction) []ir.Literal {
	var links []ir.Literal
	link := func(left ir.Term, relation term.Relation, right ir.Term) {
		if l.Sign == ast.Not {
			relation = relation.Negate()
		}
		lowered := compare(left, relation, right, l.Pos)
		lowered.Text = l.Text
		links = append(links, lowered)
	}
	switch l.Kind {
	case ast.True:
		link(ir.ConstTerm(0), term.Equal, ir.ConstTerm(0))
	case ast.False:
		link(ir.ConstTerm(0), term.NotEqual, ir.ConstTerm(0))
	default:
		left := r.term(l.Term, scope)
		for _, guard := range l.Guards {
			right := r.term(guard.Term, scope)
			link(left, guard.Relation, right)
			left = right
		}
	}
	return links
}

// atomLiteral lowers an atom that is read, not derived.
func (r *rewriter) atomLiteral(l *ast.Literal, scope *conjunction) ir.Literal {
	lowered := ir.Literal{Sign: l.Sign, Atom: r.atom(l.Term, scope), Pos: l.Pos, Text: l.Text}
	r.noteRead(lowered.Pred, l.Term.Pos)
	if l.Sign != ast.Positive {
		lowered.Atom = r.project(lowered.Atom)
	}
	return lowered
}

// headAtom lowers an atom that is derived.
func (r *rewriter) headAtom(t ast.Term, scope *conjunction) ir.Atom {
	atom := r.atom(t, scope)
	r.usage[atom.Pred].defined = true
	return atom
}

func (r *rewriter) atom(t ast.Term, scope *conjunction) ir.Atom {
	function, negated := stripMinus(t)
	signature := facts.Signature{Name: function.Name, Arity: len(function.Args), Negated: negated}
	return ir.Atom{Pred: r.pred(signature, ir.User, t.Pos), Args: r.termList(function.Args, scope)}
}

// conditional lowers a conditional literal. A pool in its condition makes several of them:
//
//	p(X) : q(X;X+1)   =>   p(X) : q(X); p(X) : q(X+1)
func (r *rewriter) conditional(l *ast.Literal, domain conjunction, body *conjunction) {
	e := l.Elements[0]
	for condition := range r.unpoolCondition(e.Condition) {
		then := r.consequence(e.Literal, domain, condition)
		body.add(forAll(condition, then, l))
	}
}

func forAll(condition conjunction, then ir.Literal, written *ast.Literal) ir.Literal {
	all := &ir.Aggregate{Function: ir.All, Elements: []ir.Element{{Condition: condition, Then: &then}}}
	return ir.Literal{Kind: ir.AggregateLiteral, Aggregate: all, Pos: written.Pos, Text: written.Text}
}

// consequence lowers what a conditional literal demands. One alternative of a pool is enough, or one
// value of an interval or of a variable that the condition does not have. That takes a helper:
//
//	a :- b, p(X,Y) : q(X).   =>   a :- b, h(X) : q(X).   h(X) :- b, q(X), p(X,Y).
func (r *rewriter) consequence(l *ast.Literal, domain, condition conjunction) ir.Literal {
	known, firstNew := r.namedIn(l), ir.Var(len(r.vars))
	var ways []conjunction
	for _, alternative := range orItself(r.disjuncts(*l), *l) {
		way := r.condition([]ast.Literal{alternative})
		if last := &way[len(way)-1]; last.Kind == ir.AtomLiteral {
			last.Atom = r.project(last.Atom)
		}
		ways = append(ways, way)
	}
	if len(ways) == 1 && len(ways[0]) == 1 {
		isNew := func(t ir.Term) bool { return t.Kind == ir.Variable && t.Var >= firstNew }
		if only := ways[0][0]; only.Kind != ir.Range && !contains(isNew, only.Args...) {
			return only
		}
	}
	helper := r.helper(known)
	for _, way := range ways {
		r.derive(helper, slices.Concat(domain, condition, way))
	}
	return ir.Literal{Atom: helper, Pos: l.Pos, Text: l.Text}
}
