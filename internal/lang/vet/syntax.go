package vet

import (
	"strings"

	"github.com/aspjit/aspjit/internal/base/facts"
	"github.com/aspjit/aspjit/internal/base/term"
	"github.com/aspjit/aspjit/internal/lang/ast"
)

const anonymous = "_"

// An atom is one alternative of an atom as it was written.
type atom struct {
	facts.Signature
	args []ast.Term
}

// atomsOf returns the alternatives of an atom, of which a pool has several.
func atomsOf(t ast.Term) []atom {
	switch t.Kind {
	case ast.Function:
		return []atom{{facts.Signature{Name: t.Name, Arity: len(t.Args)}, t.Args}}
	case ast.Unary, ast.Pool:
		var all []atom
		for _, arg := range t.Args {
			for _, a := range atomsOf(arg) {
				a.Negated = a.Negated != (t.Kind == ast.Unary)
				all = append(all, a)
			}
		}
		return all
	}
	return nil
}

// plainAtom returns the atom of a literal, unless it has none or a pool of them.
func plainAtom(l *ast.Literal) (atom, bool) {
	if l.Kind == ast.Atom {
		if all := atomsOf(l.Term); len(all) == 1 {
			return all[0], true
		}
	}
	return atom{}, false
}

func binds(l *ast.Literal) bool { return l.Kind == ast.Atom && l.Sign == ast.Positive }

func isConstant(t ast.Term) bool { return t.Kind == ast.Function && t.Name != "" && len(t.Args) == 0 }

// headElements returns the disjuncts or the choices of a statement, or the atom that it declares external.
func headElements(s *ast.Statement) []ast.Element {
	switch s.Kind {
	case ast.AggregateRule:
		return s.Aggregate.Elements
	case ast.External:
		return []ast.Element{{Literal: &ast.Literal{Term: s.Terms[0]}}}
	}
	return s.Head
}

// A link is one comparison of a chain such as 1 < X < 5.
type link struct {
	left, right ast.Term
	relation    term.Relation
}

// linksOf returns the comparisons that hold whenever l does.
func linksOf(l *ast.Literal) []link {
	if l.Kind != ast.Comparison || l.Sign == ast.Not && len(l.Guards) > 1 {
		return nil
	}
	links, left := make([]link, len(l.Guards)), l.Term
	for i, guard := range l.Guards {
		links[i], left = link{left, guard.Term, guard.Relation}, guard.Term
		if l.Sign == ast.Not {
			links[i].relation = guard.Relation.Negate()
		}
	}
	return links
}

// walk visits terms and all terms inside them.
func walk(visit func(ast.Term), terms ...ast.Term) {
	for _, t := range terms {
		visit(t)
		walk(visit, t.Args...)
	}
}

// variablesIn returns each occurrence of a variable in terms.
func variablesIn(terms ...ast.Term) (variables []ast.Term) {
	walk(func(t ast.Term) {
		if t.Kind == ast.Variable {
			variables = append(variables, t)
		}
	}, terms...)
	return variables
}

// outerTerms returns the terms of literals that are outside their elements.
func outerTerms(literals ...ast.Literal) (terms []ast.Term) {
	for _, l := range literals {
		if l.Kind == ast.Atom || l.Kind == ast.Comparison {
			terms = append(terms, l.Term)
		}
		for _, guard := range l.Guards {
			terms = append(terms, guard.Term)
		}
	}
	return terms
}

// elementTerms returns all terms of an element.
func elementTerms(e ast.Element) []ast.Term {
	terms := append(outerTerms(e.Condition...), e.Tuple...)
	if e.Literal != nil {
		terms = append(terms, outerTerms(*e.Literal)...)
	}
	return terms
}

// scopes divides a statement into the terms whose variables are global, and the elements, which may have their own.
func scopes(s *ast.Statement) (global []ast.Term, elements []ast.Element) {
	global = append(outerTerms(s.Body...), s.Terms...)
	for _, e := range s.Head {
		if len(e.Condition) == 0 {
			global = append(global, outerTerms(*e.Literal)...)
		} else {
			elements = append(elements, e)
		}
	}
	if s.Aggregate != nil {
		global, elements = append(global, outerTerms(*s.Aggregate)...), append(elements, s.Aggregate.Elements...)
	}
	for _, l := range s.Body {
		elements = append(elements, l.Elements...)
	}
	return global, elements
}

// A nameSet holds names of variables.
type nameSet map[string]bool

func (names nameSet) add(terms ...ast.Term) nameSet {
	for _, v := range variablesIn(terms...) {
		if v.Name != anonymous {
			names[v.Name] = true
		}
	}
	return names
}

// covers reports whether the set has every variable of terms.
func (names nameSet) covers(terms ...ast.Term) bool {
	for _, v := range variablesIn(terms...) {
		if !names[v.Name] {
			return false
		}
	}
	return true
}

// format writes a term, with brackets around each operation inside another.
func (c *checker) format(t ast.Term) string {
	var text strings.Builder
	c.write(&text, t)
	return text.String()
}

func (c *checker) write(text *strings.Builder, t ast.Term) {
	list := func(open, separator, end string) {
		text.WriteString(open)
		for i, arg := range t.Args {
			if i > 0 {
				text.WriteString(separator)
			}
			if (t.Kind == ast.Binary || t.Kind == ast.Unary) && (arg.Kind == ast.Binary || arg.Kind == ast.Interval) && end == "" {
				arg = ast.Term{Kind: ast.Pool, Args: []ast.Term{arg}}
			}
			c.write(text, arg)
		}
		text.WriteString(end)
	}
	switch {
	case t.Kind == ast.Atomic:
		text.WriteString(c.terms.Format(t.Value))
	case t.Kind == ast.Variable || isConstant(t):
		text.WriteString(t.Name)
	case t.Kind == ast.Function:
		list(t.Name+"(", ",", ")")
	case t.Kind == ast.Call:
		list("@"+t.Name+"(", ",", ")")
	case t.Kind == ast.Pool:
		list("(", ";", ")")
	case t.Kind == ast.Interval:
		list("", "..", "")
	case t.Kind == ast.Binary:
		list("", t.Op.String(), "")
	case t.Op == term.Absolute:
		list("|", "", "|")
	default:
		list(t.Op.String(), "", "")
	}
}

// alike reports whether one name could be a slip for the other:
// they differ in case, or by a wrong, missing, extra or swapped letter.
func alike(a, b string) bool {
	const shortest = 3 // shorter names are all alike
	a, b = strings.ToLower(a), strings.ToLower(b)
	if a == b || min(len(a), len(b)) < shortest {
		return a == b
	}
	for a != "" && b != "" && a[0] == b[0] {
		a, b = a[1:], b[1:]
	}
	for a != "" && b != "" && a[len(a)-1] == b[len(b)-1] {
		a, b = a[:len(a)-1], b[:len(b)-1]
	}
	if strings.ContainsAny(a+b, "0123456789'") {
		return false // Day1 and Day2 differ on purpose
	}
	return len(a) <= 1 && len(b) <= 1 || len(a) == 2 && len(b) == 2 && a[0] == b[1] && a[1] == b[0]
}
