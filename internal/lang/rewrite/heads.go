package rewrite

import (
	"slices"

	"github.com/aspjit/aspjit/internal/base/term"
	"github.com/aspjit/aspjit/internal/lang/ast"
	"github.com/aspjit/aspjit/internal/lang/ir"
)

func isPositiveAtom(l *ast.Literal) bool { return l.Kind == ast.Atom && l.Sign == ast.Positive }

// shiftNegatedHeads moves the head literals that derive nothing and have no condition to the body:
//
//	a; not b; X < 3 :- c(X).   =>   a :- c(X), not not b, not X < 3.
func (r *rewriter) shiftNegatedHeads(s ast.Statement) ast.Statement {
	shifts := func(e ast.Element) bool { return len(e.Condition) == 0 && !isPositiveAtom(e.Literal) }
	if !slices.ContainsFunc(s.Head, shifts) {
		return s
	}
	s.Body = slices.Clip(s.Body)
	for _, e := range s.Head {
		if shifts(e) {
			s.Body = append(s.Body, r.complement(e.Literal))
		}
	}
	s.Head = slices.DeleteFunc(slices.Clone(s.Head), shifts)
	return s
}

// complement returns the body literal that holds where the head literal l fails.
func (r *rewriter) complement(l *ast.Literal) ast.Literal {
	r.refuseAnonymous(l)
	opposite := *l
	opposite.Sign, opposite.Text = ast.Not, "not "+l.Text
	if l.Sign == ast.Not {
		opposite.Sign = ast.NotNot
	}
	return opposite
}

// refuseAnonymous keeps "_" in the head literal l from gaining the meaning that it has in a body.
func (r *rewriter) refuseAnonymous(l *ast.Literal) {
	walkLiteral(l, func(t ast.Term) {
		if t.Kind == ast.Variable && t.Name == anonymous {
			r.reportUnsafe(variable{name: anonymous, pos: t.Pos})
		}
	})
}

// disjunction lowers a rule whose head is not an aggregate. An interval in an atom
// without a condition repeats the rule:
//
//	p(1..2); q :- b.   =>   p(V); q :- b, V = 1..2.
func (r *rewriter) disjunction(head []ast.Element, domain conjunction) {
	var atoms []ir.HeadAtom
	body := slices.Clip(domain)
	for _, e := range head {
		if len(e.Condition) == 0 {
			atoms = append(atoms, ir.HeadAtom{Atom: r.headAtom(e.Literal.Term, &body)})
			continue
		}
		for condition := range r.unpoolCondition(e.Condition) {
			if isPositiveAtom(e.Literal) {
				atoms = append(atoms, ir.HeadAtom{Atom: r.conditionalAtom(e.Literal, domain, condition), Condition: condition})
			} else {
				body.add(r.unsatisfied(e.Literal, domain, condition))
			}
		}
	}
	r.emit(ir.Rule{Kind: ir.Disjunction, Head: atoms, Body: body})
}

// conditionalAtom lowers a head atom that has a condition. With a pool, an interval or a call
// it stands for all of its atoms together, and so does a helper:
//
//	p(1..X) : q(X) :- b.   =>   h(X) : q(X) :- b.   p(V) :- h(X), V = 1..X.
//	                            h(X) :- b, q(X), p(V) : V = 1..X.
func (r *rewriter) conditionalAtom(l *ast.Literal, domain, condition conjunction) ir.Atom {
	several := false
	walk(l.Term, func(t ast.Term) {
		several = several || t.Kind == ast.Pool || t.Kind == ast.Interval || t.Kind == ast.Call
	})
	if !several {
		return r.headAtom(l.Term, nil)
	}
	helper := r.helper(r.namedIn(l))
	allHold := slices.Concat(domain, condition)
	for _, t := range orItself(r.unpoolTerm(l.Term), l.Term) {
		var instances conjunction
		atom := r.headAtom(t, &instances)
		atom.Args = r.liftAll(atom.Args, isOperation, &instances)
		r.derive(atom, instances.with(ir.Literal{Atom: helper, Pos: l.Pos}))
		allHold.add(forAll(instances, ir.Literal{Atom: atom, Pos: l.Pos, Text: l.Text}, l))
	}
	r.derive(helper, allHold)
	return helper
}

// unsatisfied returns the body literal for a head literal that has a condition and derives nothing:
//
//	a; not p(X) : q(X) :- b.   =>   a :- b, not #count { : q(X), not h(X) } > 0.
//	                                h(X) :- b, q(X), not not p(X).
func (r *rewriter) unsatisfied(l *ast.Literal, domain, condition conjunction) ir.Literal {
	fails, opposite := r.helper(r.namedIn(l)), r.complement(l)
	for _, alternative := range orItself(r.disjuncts(opposite), opposite) {
		r.derive(fails, slices.Concat(domain, condition, r.condition([]ast.Literal{alternative})))
	}
	holds := ir.Literal{Sign: ast.Not, Atom: fails, Pos: l.Pos, Text: l.Text}
	return ir.Literal{Kind: ir.AggregateLiteral, Sign: ast.Not, Pos: l.Pos, Text: opposite.Text, Aggregate: &ir.Aggregate{
		Function: ir.Count,
		Guards:   []ir.Guard{{Relation: term.Greater, Term: ir.ConstTerm(0)}},
		Elements: []ir.Element{{Condition: condition.with(holds)}},
	}}
}
