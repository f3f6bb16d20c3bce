package grammar

import (
	"context"
	"fmt"
	"strings"
	"testing"

	"github.com/aspjit/aspjit/internal/base/term"
	"github.com/aspjit/aspjit/internal/lang/ast"
)

func parseText(text string) (*ast.Program, error) {
	return Parse(context.Background(), []Input{{Name: "test.lp", Data: []byte(text)}}, Options{})
}

func mustParse(t testing.TB, text string) *ast.Program {
	t.Helper()
	program, err := parseText(text)
	if err != nil {
		t.Fatalf("%.200q: %v", text, err)
	}
	return program
}

func scannedFacts(program *ast.Program) (atoms []string) {
	for _, rows := range program.Facts.All {
		functor := program.Terms.Constant(rows.Name, rows.Negated)
		for i := range rows.Count {
			args := rows.Values[i*rows.Arity:][:rows.Arity]
			atoms = append(atoms, string(program.Terms.AppendFunction(nil, functor, args)))
		}
	}
	return atoms
}

// format shows the structure of a program: its facts, then its statements.
func format(program *ast.Program) string {
	var parts []string
	for _, atom := range scannedFacts(program) {
		parts = append(parts, "fact "+atom)
	}
	for _, s := range program.Statements {
		parts = append(parts, formatter{program.Terms}.statement(s))
	}
	return strings.Join(parts, ". ")
}

type formatter struct{ terms *term.Table }

func join[T any](list []T, separator string, show func(T) string) string {
	parts := make([]string, len(list))
	for i, item := range list {
		parts[i] = show(item)
	}
	return strings.Join(parts, separator)
}

func (f formatter) statement(s ast.Statement) string {
	words := []string{
		[]string{"", "lazy", "ground"}[s.Hint],
		[]string{"", "", "minimize", "const", "hide", "show-signature", "show", "defined", "external",
			"project-signature", "project", "edge", "heuristic"}[s.Kind],
		s.Name, join(s.Head, " | ", f.element), join(s.Terms, ",", f.term),
	}
	if s.Kind == ast.AggregateRule {
		words = append(words, f.literal(*s.Aggregate))
	}
	if s.Signature.Name != "" {
		words = append(words, s.Signature.String())
	}
	if s.Override {
		words = append(words, "override")
	}
	if len(s.Body) > 0 || s.Kind == ast.Rule && len(s.Head) == 0 {
		words = append(words, ":-", join(s.Body, " & ", f.literal))
	}
	return strings.Join(strings.Fields(strings.Join(words, " ")), " ")
}

func (f formatter) element(e ast.Element) string {
	text := join(e.Tuple, ",", f.term)
	if e.Literal != nil {
		text += " " + f.literal(*e.Literal)
	}
	if len(e.Condition) > 0 {
		text += " if " + join(e.Condition, ",", f.literal)
	}
	return strings.TrimSpace(text)
}

func (f formatter) literal(l ast.Literal) string {
	text := strings.Repeat("not ", int(l.Sign))
	switch l.Kind {
	case ast.True:
		text += "#true"
	case ast.False:
		text += "#false"
	case ast.Conditional:
		text += "[" + f.element(l.Elements[0]) + "]"
	case ast.Aggregate:
		text += []string{"", "count", "sum", "sum+", "min", "max"}[l.Function] + "{" + join(l.Elements, "; ", f.element) + "}"
	default:
		text += f.term(l.Term)
	}
	return text + join(l.Guards, "", func(g ast.Guard) string { return g.Relation.String() + f.term(g.Term) })
}

func (f formatter) term(t ast.Term) string {
	switch t.Kind {
	case ast.Atomic:
		return f.terms.Format(t.Value)
	case ast.Unary:
		return fmt.Sprintf("[%v%s]", t.Op, f.term(t.Args[0]))
	case ast.Binary:
		return "[" + join(t.Args, t.Op.String(), f.term) + "]"
	case ast.Interval:
		return "[" + join(t.Args, "..", f.term) + "]"
	case ast.Pool:
		return "[" + join(t.Args, ";", f.term) + "]"
	}
	if t.Name != "" && len(t.Args) == 0 {
		return t.Name
	}
	return t.Name + "(" + join(t.Args, ",", f.term) + ")"
}
