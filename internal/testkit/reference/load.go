package reference

import (
	"fmt"
	"slices"

	"github.com/aspjit/aspjit/internal/base/term"
	"github.com/aspjit/aspjit/internal/lang/ast"
)

// load returns all statements, facts first, with constants replaced by their definitions.
func load(program *ast.Program) ([]ast.Statement, error) {
	var statements []ast.Statement
	for _, rows := range program.Facts.All {
		for row := range rows.Count {
			atom := functionTerm(program.Terms, rows.Name, rows.Negated, rows.Values[row*rows.Arity:][:rows.Arity])
			statements = append(statements, ast.Statement{Head: []ast.Element{{Literal: &ast.Literal{Term: atom}}}})
		}
	}
	statements = append(statements, program.Statements...)

	c := constants{definitions: map[string]ast.Term{}}
	for _, s := range statements {
		if _, defined := c.definitions[s.Name]; s.Kind == ast.Const && (s.Override || !defined) {
			c.definitions[s.Name] = s.Terms[0]
		}
	}
	for i := range statements {
		c.replaceInStatement(&statements[i])
	}
	return statements, c.err
}

func functionTerm(table *term.Table, name string, negated bool, args []term.Value) ast.Term {
	t := ast.Term{Kind: ast.Function, Name: name}
	for _, v := range args {
		arg := ast.Term{Kind: ast.Atomic, Value: v}
		if kind := table.Kind(v); kind == term.Constant || kind == term.Function {
			_, inner := table.Split(v)
			arg = functionTerm(table, table.Text(v), table.Negated(v), inner)
		}
		t.Args = append(t.Args, arg)
	}
	if negated {
		return ast.Term{Kind: ast.Unary, Op: term.Minus, Args: []ast.Term{t}}
	}
	return t
}

type constants struct {
	definitions map[string]ast.Term
	open        []string // the definitions being expanded
	err         error
}

func (c *constants) replaceInStatement(s *ast.Statement) {
	visit := func(t *ast.Term, isAtom bool) { *t = c.replace(*t, isAtom) }
	for i := range s.Terms {
		visit(&s.Terms[i], i == 0 && (s.Kind == ast.External || s.Kind == ast.ProjectAtom))
	}
	visitElements(s.Head, visit)
	if s.Aggregate != nil {
		visitLiteral(s.Aggregate, visit)
	}
	for i := range s.Body {
		visitLiteral(&s.Body[i], visit)
	}
}

func (c *constants) replace(t ast.Term, isAtom bool) ast.Term {
	if definition, ok := c.definitions[t.Name]; ok && t.Kind == ast.Function && len(t.Args) == 0 && !isAtom {
		if slices.Contains(c.open, t.Name) {
			c.err = fmt.Errorf("constant %s is defined by itself", t.Name)
			return t
		}
		c.open = append(c.open, t.Name)
		defer func() { c.open = c.open[:len(c.open)-1] }()
		return c.replace(definition, false)
	}
	t.Args = slices.Clone(t.Args)
	for i, arg := range t.Args {
		t.Args[i] = c.replace(arg, isAtom && t.Kind != ast.Function)
	}
	return t
}

// A visitor sees each outermost term.
type visitor func(t *ast.Term, isAtom bool)

func visitLiteral(l *ast.Literal, visit visitor) {
	visitGlobal(l, visit)
	visitElements(l.Elements, visit)
}

// visitGlobal leaves out the elements, whose variables may be local.
func visitGlobal(l *ast.Literal, visit visitor) {
	if l.Kind == ast.Atom || l.Kind == ast.Comparison {
		visit(&l.Term, l.Kind == ast.Atom)
	}
	for i := range l.Guards {
		visit(&l.Guards[i].Term, false)
	}
}

func visitElements(elements []ast.Element, visit visitor) {
	for _, e := range elements {
		for i := range e.Tuple {
			visit(&e.Tuple[i], false)
		}
		if e.Literal != nil {
			visitLiteral(e.Literal, visit)
		}
		for i := range e.Condition {
			visitLiteral(&e.Condition[i], visit)
		}
	}
}

// variables returns a visitor that calls found for each named variable.
func variables(found func(name string)) visitor {
	var visit visitor
	visit = func(t *ast.Term, _ bool) {
		if t.Kind == ast.Variable && t.Name != anonymous {
			found(t.Name)
		}
		for i := range t.Args {
			visit(&t.Args[i], false)
		}
	}
	return visit
}
