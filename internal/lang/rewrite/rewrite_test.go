package rewrite

import (
	"context"
	"errors"
	"flag"
	"fmt"
	"os"
	"slices"
	"strings"
	"testing"

	"github.com/aspjit/aspjit/internal/base/source"
	"github.com/aspjit/aspjit/internal/lang/ast"
	"github.com/aspjit/aspjit/internal/lang/ir"
)

var update = flag.Bool("update", false, "record the results in testdata/examples.txt")

// TestExamples reads a program from each line of the file that is not a comment.
// The indented lines below a program are what it becomes.
func TestExamples(t *testing.T) {
	const path = "testdata/examples.txt"
	data, err := os.ReadFile(path)
	if err != nil {
		t.Fatal(err)
	}
	var recorded strings.Builder
	for line := range strings.Lines(string(data)) {
		if line[0] == '\t' {
			continue
		}
		result := line
		if line[0] != '%' && line[0] != '\n' {
			result += "\t" + strings.Join(describe(t, line), "\n\t") + "\n"
		}
		if _, after, found := strings.Cut(string(data), result); !*update && (!found || strings.HasPrefix(after, "\t") && result != line) {
			t.Errorf("got\n%s", result)
		}
		recorded.WriteString(result)
	}
	if *update {
		if err := os.WriteFile(path, []byte(recorded.String()), 0o644); err != nil {
			t.Fatal(err)
		}
	}
}

func describe(t *testing.T, text string) (lines []string) {
	p, err := Program(t.Context(), parse(t, text), Options{Warn: func(w source.Warning) {
		lines = append(lines, fmt.Sprintf("%s: %s: %s", w.Pos, w.Class, w.Message))
	}})
	if err != nil {
		return append(lines, strings.Split(err.Error(), "\n")...)
	}
	checkInvariants(t, p)
	if facts := factLines(p); len(facts) > 0 {
		lines = append(lines, "facts: "+strings.Join(facts, " "))
	}
	for _, rule := range p.Rules {
		lines = append(lines, p.FormatRule(rule))
	}
	return lines
}

func TestShownAndProjected(t *testing.T) {
	for _, c := range []struct{ directives, shown, projected string }{
		{"", "-a/0 a/0 b/0 c/1", ""},
		{"#show t : b.", "#show/1 -a/0 a/0 b/0 c/1", ""},
		{"#show t : b. #show.", "#show/1", ""},
		{"#show a/0. #show later/1.", "a/0 later/1", ""},
		{"#show -a/0. #project b/0.", "-a/0", "b/0"},
	} {
		p := mustRewrite(t, "{ a; -a }. b :- not c(_). :~ a. [1] #edge (1,2) : a. "+c.directives, Options{})
		names := func(selected func(ir.Predicate) bool) string {
			var list []string
			for _, pred := range p.Preds {
				if selected(pred) {
					list = append(list, pred.Signature.String())
				}
			}
			slices.Sort(list)
			return strings.Join(list, " ")
		}
		shown, projected := names(func(p ir.Predicate) bool { return p.Shown }), names(func(p ir.Predicate) bool { return p.Projected })
		if shown != c.shown || projected != c.projected || p.ShowAll != strings.Contains(c.shown, "c/1") || p.HasProject != (c.projected != "") {
			t.Errorf("%s: shown %q, projected %q, ShowAll %v, HasProject %v", c.directives, shown, projected, p.ShowAll, p.HasProject)
		}
	}
}

func TestRulesKeepTheirSource(t *testing.T) {
	p := mustRewrite(t, "{ p(1,2) }.\n%@lazy\na :- not p(1, _).\n-a.", Options{})
	helper, rule, implied := p.Rules[1], p.Rules[2], p.Rules[3]
	if o := rule.Origin; helper.Origin != o || o.Hint != ast.HintLazy || o.Text != "a :- not p(1, _)." {
		t.Errorf("origins %+v and %+v", helper.Origin, o)
	}
	if l := rule.Body[0]; l.Text != "not p(1, _)" || l.Pos.String() != "t.lp:3:6" || p.Preds[l.Pred].Role != ir.Helper {
		t.Errorf("literal %+v", l)
	}
	if o := implied.Origin; o.Text != ":- a, -a. % implied by classical negation" || o.Pos.Line != 4 {
		t.Errorf("origin %+v", o)
	}
}

func TestTheSyntaxTreeIsLeftAlone(t *testing.T) {
	parsed := parse(t, "#const c = 1. p(c). p(1+1;3). a; not b :- p(X), 1 { p(X..3) }.")
	rewrite := func() string {
		p, err := Program(t.Context(), parsed, Options{})
		if err != nil {
			t.Fatal(err)
		}
		return asSource(p)
	}
	rows := parsed.Facts.All[0]
	if first, second := rewrite(), rewrite(); first != second || rows.Count != 1 || rows.Values[0].Small() {
		t.Errorf("facts %+v; first\n%s\nthen\n%s", rows, first, second)
	}
}

// repeat joins copies of format for each i below n, with i in place of $ and i+1 in place of @.
func repeat(format, separator string, n int) string {
	parts := make([]string, n)
	for i := range parts {
		parts[i] = strings.ReplaceAll(strings.ReplaceAll(format, "$", fmt.Sprint(i)), "@", fmt.Sprint(i+1))
	}
	return strings.Join(parts, separator)
}

type largeProgram struct {
	name, text   string
	rules, facts int
}

func largePrograms(n int) []largeProgram {
	return []largeProgram{
		{"pooled facts", "e(" + repeat("$,$+1", ";", n) + ").", 0, n},
		{"facts with constants", "#const c = 1." + repeat("e($,f(c)).", " ", n), 0, n},
		{"rules", repeat("p@(X,Y) :- p$(X,Z), e(Z,Y), not q$(X), X < Y.", "\n", n), n, 0},
		{"constants", repeat("#const c$ = c@.", "\n", n) + "p(c0).", 0, 1},
		{"choice", "1 { " + repeat("p$(X) : q(X)", "; ", n) + " } 1.", n + 1, 0},
		{"assignments", "p(X0) :- " + repeat("X$ = X@*X@", ", ", n) + fmt.Sprintf(", q(X%d).", n), 1, 0},
		{"bounds", "p(X0) :- q(N), 0 < X0, " + repeat("X$ < X@", ", ", n) + fmt.Sprintf(", X%d < N.", n), 1, 0},
	}
}

func TestLargePrograms(t *testing.T) {
	for _, c := range largePrograms(1000) {
		if p := mustRewrite(t, c.text, Options{}); len(p.Rules) != c.rules || len(factLines(p)) != c.facts {
			t.Errorf("%s: %d rules and %d facts", c.name, len(p.Rules), len(factLines(p)))
		}
	}
}

func BenchmarkProgram(b *testing.B) {
	for _, n := range []int{1000, 50_000} {
		for _, c := range largePrograms(n) {
			b.Run(fmt.Sprint(c.name, "/", n), func(b *testing.B) {
				parsed := parse(b, c.text)
				for b.Loop() {
					if _, err := Program(b.Context(), parsed, Options{Warn: func(source.Warning) {}}); err != nil {
						b.Fatal(err)
					}
				}
			})
		}
	}
}

func TestExplodingPoolsAreRefused(t *testing.T) {
	terms, literals := repeat("(0;1)", ",", 80), repeat("q(0;1)", ",", 80)
	some := "(" + repeat("$", ";", 2000) + ")"
	for _, text := range []string{
		"p(" + terms + ").",
		"a :- " + literals + ".",
		"a :- b : " + literals + ".",
		"a :- #count { " + terms + " } > 0.",
		"a :- p(" + terms + ") : b.",
		"p(" + terms + ") : b.",
		"not p(" + terms + ") : b.",
		"a :- not 1 < f(" + terms + ") < 2.",
		"p(" + some + ") :- q(" + some + ").",
		"{ p(" + some + ") : q(" + some + ") }.",
	} {
		_, err := Program(t.Context(), parse(t, text), Options{})
		var list source.Errors
		if !errors.As(err, &list) || len(list) != 1 || !strings.HasPrefix(err.Error(), "t.lp:1:1: the pools in this statement") {
			t.Errorf("%.30s: %v", text, err)
		}
	}
}

func TestMistakesAreCapped(t *testing.T) {
	_, err := Program(t.Context(), parse(t, repeat("p(X$,Y$,Z$).", "\n", 100)), Options{})
	var list source.Errors
	if !errors.As(err, &list) || len(list) != source.MaxErrors {
		t.Errorf("got %v", err)
	}
}

func TestCancellationStopsTheWork(t *testing.T) {
	const statements = 1000
	cause := errors.New("enough")
	ctx, cancel := context.WithCancelCause(t.Context())
	defer cancel(nil)
	warnings := 0
	_, err := Program(ctx, parse(t, repeat("a :- #sum { : b } > $.", "\n", statements)), Options{Warn: func(source.Warning) {
		warnings++
		cancel(cause)
	}})
	if err != cause || warnings > pollInterval {
		t.Errorf("error %v after %d of %d statements", err, warnings, statements)
	}
}
