package grammar

import (
	"context"
	"fmt"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/aspjit/aspjit/internal/base/term"
	"github.com/aspjit/aspjit/internal/lang/ast"
)

// groundValue evaluates the terms that a plain fact can hold, and is None for all others.
func groundValue(terms *term.Table, t ast.Term) term.Value {
	args := make([]term.Value, len(t.Args))
	for i, arg := range t.Args {
		if args[i] = groundValue(terms, arg); args[i] == term.None {
			return term.None
		}
	}
	switch {
	case t.Kind == ast.Atomic:
		return t.Value
	case t.Kind == ast.Function:
		return terms.Function(terms.Constant(t.Name, false), args)
	case t.Kind == ast.Unary && t.Op == term.Minus:
		value, _ := terms.Unary(term.Minus, args[0])
		return value
	}
	return term.None
}

// factsOf returns the atoms that s states, or nil if it is not a plain fact.
func factsOf(terms *term.Table, s ast.Statement) (atoms []string) {
	if s.Kind != ast.Rule || len(s.Head) != 1 || len(s.Body)+len(s.Head[0].Condition) > 0 {
		return nil
	}
	head := s.Head[0].Literal
	if head.Kind != ast.Atom || head.Sign != ast.Positive {
		return nil
	}
	atom, sign := head.Term, ""
	if atom.Kind == ast.Unary {
		atom, sign = atom.Args[0], "-"
	}
	alternatives := []ast.Term{atom}
	if atom.Kind == ast.Pool {
		alternatives = atom.Args
	}
	for _, alternative := range alternatives {
		value := groundValue(terms, alternative)
		if value == term.None {
			return nil
		}
		atoms = append(atoms, sign+terms.Format(value))
	}
	return atoms
}

// meaning lists what text says in a form that does not depend on who read its facts.
func meaning(text string, parserOnly bool) (lines []string, scanned int, err error) {
	l := newLoader(context.Background(), term.NewTable(), Options{})
	l.parserOnly = parserOnly
	program, err := l.load([]Input{{Data: []byte(text)}})
	if err != nil {
		return nil, 0, err
	}
	lines = scannedFacts(program)
	scanned = len(lines)
	for _, s := range program.Statements {
		if atoms := factsOf(program.Terms, s); atoms != nil {
			lines = append(lines, atoms...)
		} else {
			lines = append(lines, s.Pos.String()+formatter{program.Terms}.statement(s))
		}
	}
	slices.Sort(lines)
	return lines, scanned, nil
}

// compareWithParser returns how many facts the scanner took.
func compareWithParser(t *testing.T, text string) int {
	got, scanned, gotErr := meaning(text, false)
	want, _, wantErr := meaning(text, true)
	if !slices.Equal(got, want) || (gotErr == nil) != (wantErr == nil) {
		t.Errorf("%q\nscanner: %q, %v\n parser: %q, %v", text, got, gotErr, want, wantErr)
	}
	return scanned
}

// A factWriter writes random facts, and now and then something that is nearly one.
type factWriter struct{ *rand.Rand }

func (w factWriter) pick(choices ...string) string { return choices[w.IntN(len(choices))] }

func (w factWriter) token(choices ...string) string {
	if w.IntN(60) == 0 {
		return w.pick("", "X", "_", "not", "-", ",", ";", "(", ")", ".", "..", "00", "0x1", `"`, `"\t"`, "\"\xe9\"",
			"#sup", "18446744073709551617", "9223372036854775808", "-9223372036854775808", " :- a", "%*")
	}
	return w.pick("", "", "", "", " ", "\n", "\u00a0", "% a.\n", "%* . *%") + w.pick(choices...)
}

func (w factWriter) list(depth int, separators ...string) string {
	text := ""
	for i := range w.IntN(4) {
		if i > 0 {
			text += w.token(separators...)
		}
		text += w.term(depth)
	}
	return text
}

func (w factWriter) function(depth int, separators ...string) string {
	name := w.token("", "", "-") + w.token("a", "p", "nota", "_b'", "fX_1")
	if depth == 0 || w.IntN(4) == 0 {
		return name
	}
	return name + w.token("(") + w.list(depth-1, separators...) + w.token(")")
}

func (w factWriter) term(depth int) string {
	switch kind := w.IntN(5); {
	case kind == 0:
		return w.token("", "-") + w.token("0", "7", "1073741824", "9223372036854775807")
	case kind == 1:
		return w.token(`""`, `"a"`, `"%."`, `"\\\"\n"`, `"é"`)
	case kind == 2 && depth > 0:
		return w.token("(") + w.list(depth-1, ",") + w.token(")", ")", ",)")
	}
	return w.function(depth, ",")
}

func (w factWriter) facts() string {
	return w.function(3, ",", ",", ";") + w.token(".") + w.function(1, ",") + w.token(".")
}

func TestScannerAgreesWithParser(t *testing.T) {
	const programs = 10_000
	w, scanned := factWriter{rand.New(rand.NewPCG(1, 2))}, 0
	for range programs {
		scanned += compareWithParser(t, w.facts())
	}
	if scanned < programs {
		t.Errorf("the scanner took only %d facts of %d programs", scanned, programs)
	}
}

func FuzzFactScanner(f *testing.F) {
	w := factWriter{rand.New(rand.NewPCG(3, 4))}
	for range 50 {
		f.Add(w.facts())
	}
	f.Fuzz(func(t *testing.T, text string) { compareWithParser(t, text) })
}

func TestFactsAllocateOnlyToGrow(t *testing.T) {
	const count = 20_000
	var text strings.Builder
	for i := range count / 2 {
		fmt.Fprintf(&text, "p(%d,\"a\\\"%[1]d\",f(-c%[1]d,(1,2))). -q(%[1]d). %% note\n", i)
	}
	if got := testing.AllocsPerRun(1, func() { mustParse(t, text.String()) }); got > count/100 {
		t.Errorf("%d facts took %v allocations", count, got)
	}
}
