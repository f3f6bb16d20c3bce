package rewrite

import (
	"slices"
	"testing"

	"github.com/aspjit/aspjit/grammar"
	"github.com/aspjit/aspjit/internal/base/term"
	"github.com/aspjit/aspjit/internal/lang/ast"
)

func parseTerm(t *testing.T, terms *term.Table, text string) ast.Term {
	t.Helper()
	parsed, err := grammar.ParseTerm(terms, "term", text)
	if err != nil {
		t.Fatal(err)
	}
	return parsed
}

func TestOptionsOverrideConstants(t *testing.T) {
	parsed := parse(t, "#const a = 1. #const b = 2. #const c = a*10. p(a,c,d).")
	p, err := Program(t.Context(), parsed, Options{Constants: map[string]ast.Term{
		"a": parseTerm(t, parsed.Terms, "b+1"),
		"d": parseTerm(t, parsed.Terms, "(x,a)"),
	}})
	if err != nil {
		t.Fatal(err)
	}
	if got := factLines(p); !slices.Equal(got, []string{"p(3,30,(x,3))."}) {
		t.Errorf("got %v", got)
	}
}

func TestEvaluate(t *testing.T) {
	p := mustRewrite(t, "#const n = 2. #const u = 1/0.", Options{})
	for text, want := range map[string]string{
		"n":             "n",
		"-n":            "-n",
		"-n(n+1,f(-n))": "-n(3,f(-2))",
		"p(X)":          "term:1:3: a ground term is needed here, but X is a variable",
		"p(1..2)":       "term:1:3: a single term is needed here, not an interval or a pool",
		"p(a+1)":        "term:1:3: operation undefined",
		"p(u)":          "term:1:3: constant u has no value",
		"p(n**64)":      "term:1:3: integer overflow",
	} {
		var got string
		if value, err := Evaluate(p.Terms, p.Constants, parseTerm(t, p.Terms, text)); err != nil {
			got = err.Error()
		} else {
			got = p.Terms.Format(value)
		}
		if got != want {
			t.Errorf("%s: got %s, want %s", text, got, want)
		}
	}
}

func TestReplaceConstants(t *testing.T) {
	p := mustRewrite(t, `#const n = 2. #const s = "x". #const g = f(a).`, Options{})
	value := func(text string) term.Value {
		v, err := Evaluate(p.Terms, nil, parseTerm(t, p.Terms, text))
		if err != nil {
			t.Fatal(err)
		}
		return v
	}
	// Each level mentions the one below twice, so the term is both deep and, as a tree, enormous.
	tower := func(v term.Value) term.Value {
		for range 100_000 {
			v = p.Terms.Function(term.Unit, []term.Value{v, v})
		}
		return v
	}
	got := []term.Value{7, value("n"), value("-g"), value(`n(h(-n,"n"),b)`), value("f(f(-s))"), tower(value("n"))}
	want := []term.Value{7, 2, value("-f(a)"), value(`n(h(-2,"n"),b)`), term.None, tower(2)}
	if ReplaceConstants(p.Terms, p.Constants, got); !slices.Equal(got, want) {
		t.Errorf("got %v, want %v", got, want)
	}
}
