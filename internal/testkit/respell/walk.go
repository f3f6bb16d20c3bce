package respell

import (
	"slices"

	"github.com/aspjit/aspjit/internal/base/facts"
	"github.com/aspjit/aspjit/internal/lang/ast"
)

// A change gives the image of each outermost term, and is told whether that is an atom.
type change func(t ast.Term, isAtom bool) ast.Term

func (c change) term(t ast.Term) ast.Term { return c(t, false) }

func (c change) literal(l ast.Literal) ast.Literal {
	if l.Kind == ast.Atom || l.Kind == ast.Comparison {
		l.Term = c(l.Term, l.Kind == ast.Atom)
	}
	l.Guards = mapped(l.Guards, func(g ast.Guard) ast.Guard { return ast.Guard{Relation: g.Relation, Term: c.term(g.Term)} })
	l.Elements = mapped(l.Elements, c.element)
	return l
}

func (c change) element(e ast.Element) ast.Element {
	if e.Literal != nil {
		literal := c.literal(*e.Literal)
		e.Literal = &literal
	}
	e.Tuple, e.Condition = mapped(e.Tuple, c.term), mapped(e.Condition, c.literal)
	return e
}

func (c change) statement(s ast.Statement) ast.Statement {
	if s.Aggregate != nil {
		aggregate := c.literal(*s.Aggregate)
		s.Aggregate = &aggregate
	}
	s.Head, s.Body = mapped(s.Head, c.element), mapped(s.Body, c.literal)
	return s
}

// subterms returns all terms in some literals, at any depth.
func subterms(literals ...ast.Literal) (found []ast.Term) {
	var collect change
	collect = func(t ast.Term, _ bool) ast.Term {
		found = append(found, t)
		mapped(t.Args, collect.term)
		return t
	}
	mapped(literals, collect.literal)
	return found
}

// has reports whether some literals have a term of one of some kinds.
func has(literals []ast.Literal, kinds ...ast.TermKind) bool {
	return slices.ContainsFunc(subterms(literals...), func(t ast.Term) bool { return slices.Contains(kinds, t.Kind) })
}

// variablesOf returns the names of the variables in some literals, sorted and each once. "_" is none.
func variablesOf(literals ...ast.Literal) (names []string) {
	for _, t := range subterms(literals...) {
		if t.Kind == ast.Variable && t.Name != "_" {
			names = append(names, t.Name)
		}
	}
	return slices.Compact(slices.Sorted(slices.Values(names)))
}

// simple reports whether literals have no local variables.
func simple(literals []ast.Literal) bool {
	return !slices.ContainsFunc(literals, func(l ast.Literal) bool { return l.Kind == ast.Aggregate || l.Kind == ast.Conditional })
}

// signaturesOf returns the predicates of an atom, which may be a pool.
func signaturesOf(atom ast.Term) (signatures []facts.Signature) {
	if atom.Kind == ast.Function {
		return []facts.Signature{{Name: atom.Name, Arity: len(atom.Args)}}
	}
	for _, part := range atom.Args {
		for _, signature := range signaturesOf(part) {
			signature.Negated = signature.Negated != (atom.Kind == ast.Unary)
			signatures = append(signatures, signature)
		}
	}
	return signatures
}

// defined returns the predicates of the atoms in a head.
func defined(s ast.Statement) (signatures []facts.Signature) {
	heads := s.Head
	if s.Aggregate != nil {
		heads = s.Aggregate.Elements
	}
	for _, e := range heads {
		if e.Literal.Kind == ast.Atom {
			signatures = append(signatures, signaturesOf(e.Literal.Term)...)
		}
	}
	return signatures
}

// mentioned returns the predicates of all atoms in a statement, once for each atom.
func mentioned(s ast.Statement) (signatures []facts.Signature) {
	change(func(t ast.Term, isAtom bool) ast.Term {
		if isAtom {
			signatures = append(signatures, signaturesOf(t)...)
		}
		return t
	}).statement(s)
	return signatures
}
