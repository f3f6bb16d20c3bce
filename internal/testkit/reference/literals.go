package reference

import (
	"github.com/aspjit/aspjit/internal/lang/ast"
)

func withSign(sign ast.Sign, f formula) formula {
	switch sign {
	case ast.Not:
		return not(f)
	case ast.NotNot:
		return not(not(f))
	}
	return f
}

// closedLiteral returns one formula for each value of a literal whose global variables are bound.
func (g *grounder) closedLiteral(l *ast.Literal, b *binding) []formula {
	var formulas []formula
	decided := func(value bool) {
		if value != (l.Sign == ast.Not) {
			formulas = append(formulas, and())
		} else {
			formulas = append(formulas, or())
		}
	}
	switch l.Kind {
	case ast.True, ast.False:
		decided(l.Kind == ast.True)
	case ast.Atom:
		for _, pattern := range g.values(&l.Term, b) {
			if l.Sign == ast.Positive && pattern.hasWildcard() {
				g.unsafe()
			}
			formulas = append(formulas, withSign(l.Sign, g.anyAtom(pattern)))
		}
	case ast.Comparison:
		if l.Sign == ast.Not && len(l.Guards) > 1 && g.someLinkFails(l, b) {
			decided(false)
			break
		}
		for _, left := range g.values(&l.Term, b) {
			for _, links := range g.guards(l.Guards, b) {
				decided(chainHolds(left, links))
			}
		}
	case ast.Conditional:
		formulas = append(formulas, g.conditional(&l.Elements[0], b))
	case ast.Aggregate:
		unguarded := g.aggregateOf(l, b)
		for _, guards := range g.guards(l.Guards, b) {
			formulas = append(formulas, withSign(l.Sign, guarded(unguarded, guards)))
		}
	}
	return formulas
}

func (g *grounder) anyAtom(pattern symbol) formula {
	if !pattern.hasWildcard() {
		return g.atom(pattern)
	}
	var atoms []formula
	for _, n := range g.domain[pattern.name] {
		if pattern.covers(g.atoms[n]) {
			atoms = append(atoms, atomFormula(n))
		}
	}
	return or(atoms...)
}

// someLinkFails is what makes a negated chain true, even where the terms of its other links are undefined.
func (g *grounder) someLinkFails(chain *ast.Literal, b *binding) bool {
	left := chain.Term
	for _, link := range chain.Guards {
		for _, pair := range g.tuples([]ast.Term{left, link.Term}, b) {
			if !holds(link.Relation, compare(pair[0], pair[1])) {
				return true
			}
		}
		left = link.Term
	}
	return false
}

func chainHolds(left symbol, links []guard) bool {
	for _, link := range links {
		if !holds(link.relation, compare(left, link.bound)) {
			return false
		}
		left = link.bound
	}
	return true
}

// conditional says that each instance of the condition implies some instance of the literal.
func (g *grounder) conditional(e *ast.Element, b *binding) formula {
	// The first part is true, but keeps estimates from relying on a list that may yet grow.
	implications := []formula{not(or())}
	g.instances(e.Condition, b, func(b *binding, condition formula) {
		var consequences []formula
		g.instances([]ast.Literal{*e.Literal}, b, func(_ *binding, f formula) { consequences = append(consequences, f) })
		implications = append(implications, implies(condition, or(consequences...)))
	})
	return and(implications...)
}

// guards returns every way to pick one value for each guard.
func (g *grounder) guards(written []ast.Guard, b *binding) [][]guard {
	terms := make([]ast.Term, len(written))
	for i, w := range written {
		terms[i] = w.Term
	}
	var sets [][]guard
	for _, bounds := range g.tuples(terms, b) {
		set := make([]guard, len(bounds))
		for i, bound := range bounds {
			set[i] = guard{written[i].Relation, bound}
		}
		sets = append(sets, set)
	}
	return sets
}

func guarded(a aggregate, guards []guard) formula {
	a.guards = guards
	return formula{connective: aggregation, aggregate: &a}
}

// aggregateOf collects the tuples of an aggregate and leaves out its guards.
func (g *grounder) aggregateOf(l *ast.Literal, b *binding) aggregate {
	var set symbolSet
	for i, e := range l.Elements {
		literals := e.Condition
		if e.Literal != nil {
			literals = append([]ast.Literal{*e.Literal}, literals...)
		}
		g.instances(literals, b, func(b *binding, condition formula) {
			if l.Function == ast.Braces {
				set.add(g.identify(e.Literal, i, b, condition.parts[0]), condition)
				return
			}
			for _, terms := range g.tuples(e.Tuple, b) {
				set.add(apply("", terms), condition)
			}
		})
	}
	return aggregate{function: l.Function, tuples: set.members, work: g.budget}
}

// identify returns the tuple by which braces count an instance f of a literal: its sign and atom,
// or for want of an atom the element's position and the values of the literal's variables.
func (g *grounder) identify(l *ast.Literal, position int, b *binding, f formula) symbol {
	for f.connective == negation {
		f = f.parts[0]
	}
	sign := number(int64(l.Sign))
	if f.connective == proposition {
		return apply("atom", []symbol{sign, g.atoms[f.atom]})
	}
	if l.Kind == ast.Atom {
		return apply("pattern", append(g.values(&l.Term, b), sign))
	}
	key := []symbol{number(int64(position))}
	visitGlobal(l, variables(func(name string) {
		value, _ := b.lookup(name)
		key = append(key, value)
	}))
	return apply("element", key)
}
