package rewrite

import (
	"iter"
	"math"
	"slices"

	"github.com/aspjit/aspjit/internal/lang/ast"
)

// maxPoolGrowth is the number of terms and literals that multiplying out pools may add to one
// statement, beyond one for each byte of its text. So a list of facts can have any length.
const maxPoolGrowth = 1 << 21

// unpool yields a statement for each way to pick from the pools outside elements:
//
//	p(1;2) :- q(a;b).   =>   p(1) :- q(a).  p(1) :- q(b).  p(2) :- q(a).  p(2) :- q(b).
//
// A pool inside an element repeats only that element, when it is lowered.
// Each statement is valid until the next is yielded.
func (r *rewriter) unpool(s ast.Statement) iter.Seq[*ast.Statement] {
	return func(yield func(*ast.Statement) bool) {
		// A statement has only one of the three kinds of head.
		heads := product(r, s.Head, r.unpoolHead)
		terms := product(r, s.Terms, r.unpoolTerm)
		var aggregates []ast.Literal
		if s.Aggregate != nil {
			aggregates = r.unpoolLiteral(*s.Aggregate)
		}
		count := max(1, len(heads), len(terms), len(aggregates))
		bodies := r.conjunctions(s.Body)
		if !r.mayGrow(boundedProduct(max(0, len(bodies)-1), count-1, len(s.Body))) {
			return
		}
		for i := range count {
			switch {
			case heads != nil:
				s.Head = heads[i]
			case terms != nil:
				s.Terms = terms[i]
			case aggregates != nil:
				s.Aggregate = &aggregates[i]
			}
			for _, s.Body = range bodies {
				r.poll()
				if !yield(&s) {
					return
				}
			}
		}
	}
}

// mayGrow counts size against maxPoolGrowth.
func (r *rewriter) mayGrow(size int) bool {
	if r.poolRoom = max(r.poolRoom-size, -1); r.poolRoom < 0 {
		r.errorf(r.origin.Pos, "the pools in this statement multiply out to more than %d parts; "+
			"put their alternatives in a predicate and use variables", maxPoolGrowth)
		return false
	}
	return true
}

// boundedProduct multiplies sizes, and stops at a size for which there is never room.
func boundedProduct(sizes ...int) int {
	result := int64(1)
	for _, size := range sizes {
		result = min(result*int64(size), math.MaxInt32)
	}
	return int(result)
}

// product returns each way to replace every item by one of its alternatives.
// Here and in the unpool methods, nil means that there is nothing to replace,
// and an empty list that the statement has grown too large.
func product[T any](r *rewriter, items []T, alternatives func(T) []T) [][]T {
	var factors [][]T
	count := 1
	for i, item := range items {
		factor := alternatives(item)
		if factor == nil {
			continue
		}
		if factors == nil {
			factors = make([][]T, len(items))
		}
		factors[i] = factor
		count = boundedProduct(count, len(factor))
	}
	if factors == nil {
		return nil
	}
	if !r.mayGrow(boundedProduct(count, len(items))) {
		return [][]T{}
	}
	rows, cells := make([][]T, count), slices.Repeat(items, count)
	for n := range rows {
		rows[n] = slices.Clip(cells[n*len(items):][:len(items)])
		for i, rest := len(items)-1, n; i >= 0; i-- {
			if factor := factors[i]; factor != nil {
				rows[n][i], rest = factor[rest%len(factor)], rest/len(factor)
			}
		}
	}
	return rows
}

// variants returns a copy of original for each part, put in place by set.
func variants[T, Part any](original T, parts []Part, set func(*T, Part)) []T {
	if parts == nil {
		return nil
	}
	copies := make([]T, len(parts))
	for i, part := range parts {
		copies[i] = original
		set(&copies[i], part)
	}
	return copies
}

// orItself turns "nothing to replace" into a list of one alternative.
func orItself[T any](alternatives []T, original T) []T {
	if alternatives == nil {
		return []T{original}
	}
	return alternatives
}

func (r *rewriter) unpoolTerm(t ast.Term) []ast.Term {
	if t.Kind != ast.Pool {
		return variants(t, product(r, t.Args, r.unpoolTerm), func(t *ast.Term, args []ast.Term) { t.Args = args })
	}
	alternatives := make([]ast.Term, 0, len(t.Args))
	for _, arg := range t.Args {
		alternatives = append(alternatives, orItself(r.unpoolTerm(arg), arg)...)
	}
	return alternatives
}

// unpoolLiteral leaves the elements of aggregates and conditional literals alone.
func (r *rewriter) unpoolLiteral(l ast.Literal) []ast.Literal {
	if len(l.Guards) == 0 {
		return variants(l, r.unpoolTerm(l.Term), func(l *ast.Literal, t ast.Term) { l.Term = t })
	}
	operands := append(make([]ast.Guard, 0, 4), ast.Guard{Term: l.Term})
	rows := product(r, append(operands, l.Guards...), func(g ast.Guard) []ast.Guard {
		return variants(g, r.unpoolTerm(g.Term), func(g *ast.Guard, t ast.Term) { g.Term = t })
	})
	return variants(l, rows, func(l *ast.Literal, row []ast.Guard) { l.Term, l.Guards = row[0].Term, row[1:] })
}

func (r *rewriter) unpoolHead(e ast.Element) []ast.Element {
	if len(e.Condition) > 0 {
		return nil
	}
	return r.unpoolElementLiteral(e)
}

func (r *rewriter) unpoolElementLiteral(e ast.Element) []ast.Element {
	if e.Literal == nil {
		return nil
	}
	return variants(e, r.unpoolLiteral(*e.Literal), func(e *ast.Element, l ast.Literal) { e.Literal = &l })
}

// disjuncts returns the literals of which one must hold for l to hold.
// Apart from pools, a negated chain has several:
//
//	not A < B < C   =>   not A < B, or not B < C
func (r *rewriter) disjuncts(l ast.Literal) []ast.Literal {
	alternatives := r.unpoolLiteral(l)
	if l.Kind != ast.Comparison || l.Sign != ast.Not || len(l.Guards) == 1 {
		return alternatives
	}
	links := []ast.Literal{}
	for _, chain := range orItself(alternatives, l) {
		link := chain
		for i, guard := range chain.Guards {
			link.Guards = chain.Guards[i : i+1]
			links = append(links, link)
			link.Term = guard.Term
		}
	}
	return links
}

// conjunctions returns the alternatives of a body or a condition.
func (r *rewriter) conjunctions(literals []ast.Literal) [][]ast.Literal {
	return orItself(product(r, literals, r.disjuncts), literals)
}

// unpoolElements yields the alternatives of the elements of an aggregate:
//
//	{ p(1;2) : q(a;b) }   =>   { p(1) : q(a); p(1) : q(b); p(2) : q(a); p(2) : q(b) }
//
// Each has a scope of its own for as long as it is yielded.
func (r *rewriter) unpoolElements(elements []ast.Element) iter.Seq[ast.Element] {
	return func(yield func(ast.Element) bool) {
		for _, e := range elements {
			tuples := orItself(product(r, e.Tuple, r.unpoolTerm), e.Tuple)
			literals := orItself(r.unpoolElementLiteral(e), e)
			conditions := r.conjunctions(e.Condition)
			count := boundedProduct(len(tuples), len(literals), len(conditions))
			if count > 1 && !r.mayGrow(boundedProduct(count, 1+len(e.Condition))) {
				return
			}
			for _, e := range literals {
				for _, e.Tuple = range tuples {
					for _, e.Condition = range conditions {
						r.poll()
						scope := r.openScope()
						more := yield(e)
						r.closeScope(scope)
						if !more {
							return
						}
					}
				}
			}
		}
	}
}

// unpoolCondition yields the lowered alternatives of a condition, each in a scope of its own.
func (r *rewriter) unpoolCondition(condition []ast.Literal) iter.Seq[conjunction] {
	return func(yield func(conjunction) bool) {
		for e := range r.unpoolElements([]ast.Element{{Condition: condition}}) {
			if !yield(r.condition(e.Condition)) {
				return
			}
		}
	}
}
