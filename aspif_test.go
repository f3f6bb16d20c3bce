package aspjit_test

import (
	"context"
	"encoding/binary"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"slices"
	"strconv"
	"strings"
	"testing"
	"time"
	"unicode/utf16"

	"github.com/aspjit/aspjit"
	"github.com/aspjit/aspjit/internal/ground/aspif"
	"github.com/aspjit/aspjit/internal/ground/aspif/aspiftest"
)

// shownBy returns each answer of a program as its atoms and its costs, sorted.
func shownBy(t *testing.T, p *aspjit.Program) (answers []string) {
	t.Helper()
	for answer, err := range p.Solve(t.Context(), aspjit.Options{OptMode: aspjit.Enumerate}) {
		if err != nil {
			t.Fatal(err)
		}
		answers = append(answers, fmt.Sprint(answer.Atoms, answer.Costs))
	}
	slices.Sort(answers)
	return answers
}

func TestAspifHasTheAnswersOfTheDefinition(t *testing.T) {
	for seed := range uint64(400) {
		ground := aspiftest.Random(seed, aspiftest.Shape{
			Atoms: 7, Rules: 10, Edges: 2, Levels: 2, Head: 3, Body: 3, Choice: 35, Disjunction: 20, Constraint: 10, Weighted: 30, Negation: 35,
		})
		var outputs []aspif.Output
		for atom := range aspif.Atom(ground.Atoms) {
			outputs = append(outputs, aspif.Output{Name: strconv.Itoa(int(atom + 1)), Condition: []aspif.Lit{atom + 1}})
		}
		var want []string
		for _, set := range aspiftest.Answers(ground) {
			var names []string
			for _, output := range outputs {
				if set.Holds(output.Condition[0]) {
					names = append(names, output.Name)
				}
			}
			want = append(want, fmt.Sprintf("%s %v", strings.Join(names, " "), aspiftest.Costs(ground, set)))
		}
		slices.Sort(want)
		var text, rules strings.Builder
		if err := ground.Write(&text, slices.Values(outputs), nil); err != nil {
			t.Fatal(err)
		}
		p := aspjit.MustCompile(text.String())
		if err := p.WriteGround(t.Context(), &rules, aspjit.FormatText, aspjit.Options{}); err != nil {
			t.Fatal(err)
		}
		beside := compileAll(t, text.String(), "#defined unused/0.")
		for form, p := range map[string]*aspjit.Program{"as aspif": p, "beside rules": beside, "as rules": aspjit.MustCompile(rules.String())} {
			if got := shownBy(t, p); !slices.Equal(got, want) {
				t.Fatalf("seed %d %s: got %q, want %q\n%s%s", seed, form, got, want, &text, &rules)
			}
		}
	}
}

func compileAll(t *testing.T, texts ...string) *aspjit.Program {
	t.Helper()
	var sources []aspjit.Source
	for i, text := range texts {
		sources = append(sources, aspjit.Source{Name: strconv.Itoa(i), Data: []byte(text)})
	}
	p, err := aspjit.Compiler{}.Compile(t.Context(), sources...)
	if err != nil {
		t.Fatal(err)
	}
	return p
}

func TestRulesReadTheShownAtomsOfAspif(t *testing.T) {
	// {a}. -b(n). A hidden atom follows from a, and d is shown where that is false.
	const ground = "asp 1 0 0\n1 1 1 1 0 0\n1 0 1 2 0 1 1\n4 1 a 1 1\n4 5 -b(n) 0\n4 1 d 1 -2\n4 1 3 1 1\n0\n"
	for rules, want := range map[string][]string{
		"z :- a. y(X) :- -b(X), d.":        {"-b(n) d y(n) []", "3 a -b(n) z []"},
		"#const n = 1. z :- a. #show z/0.": {"-b(n) d []", "3 a -b(n) z []"},
		":- d.":                            {"3 a -b(n) []"},
	} {
		if got := shownBy(t, compileAll(t, rules, ground)); !slices.Equal(got, want) {
			t.Errorf("%s: got %q, want %q", rules, got, want)
		}
	}
}

func TestAspifNames(t *testing.T) {
	for name, want := range map[string]string{
		`-p("50%",(1,),#inf)`: "", "-9223372036854775808": "", "x = y": "", "Upper": "", "a%b": "",
		"p(1, 2)": "p(1,2)", "p(X)": `"p(X)"`, `"open`: `"\"open"`, "1+2": `"1+2"`, "": `""`,
	} {
		if want == "" {
			want = name
		}
		// Each name is shown under two conditions, of which one holds.
		text := fmt.Sprintf("asp 1 0 0\n4 %d %s 1 1\n4 %[1]d %[2]s 1 -1\n0\n", len(name), name)
		if got := shownBy(t, aspjit.MustCompile(text)); !slices.Equal(got, []string{want + " []"}) {
			t.Errorf("%s: got %q", name, got)
		}
	}
}

func TestAspifAsWindowsSavesIt(t *testing.T) {
	text := "\ufeffasp 1 0 0\r\n4 7 p(\"é\") 0\r\n0\r\n"
	wide, _ := binary.Append(nil, binary.LittleEndian, utf16.Encode([]rune(text)))
	for _, saved := range []string{text, string(wide)} {
		if got := shownBy(t, aspjit.MustCompile(saved)); !slices.Equal(got, []string{`p("é") []`}) {
			t.Errorf("%q: got %q", saved, got)
		}
	}
}

func TestAspifKeepsACarriageReturnInAName(t *testing.T) {
	for _, end := range []string{"\n", "\r\n"} {
		text := strings.Join([]string{"asp 1 0 0", "4 8 p(\"a\rb\") 0", "0", ""}, end)
		if got := shownBy(t, aspjit.MustCompile(text)); !slices.Equal(got, []string{"p(\"a\rb\") []"}) {
			t.Errorf("%q: got %q", text, got)
		}
	}
	if got := shownBy(t, aspjit.MustCompile("asp 1 0 0\r4 1 a 0\r0\r")); !slices.Equal(got, []string{"a []"}) {
		t.Errorf("with carriage returns as line ends: got %q", got)
	}
}

func TestAspifExternalOutlastsRulesThatCannotDeriveIt(t *testing.T) {
	for rule, want := range map[string]string{"1 0 1 1 0 1 1": "a []", "1 0 1 1 0 1 -1": "a []", "1 0 2 1 2 0 1 2": "a []", "1 0 1 1 0 1 2": " []"} {
		if got := shownBy(t, aspjit.MustCompile("asp 1 0 0\n5 1 1\n"+rule+"\n4 1 a 1 1\n0\n")); !slices.Equal(got, []string{want}) {
			t.Errorf("%s: got %q, want %q", rule, got, want)
		}
	}
}

func TestAspifRefusesWhatNeedsRules(t *testing.T) {
	const text = "asp 1 0 0\n4 1 a 0\n0\n"
	ctx, p := t.Context(), aspjit.MustCompile(text)
	_, combined := aspjit.Compiler{}.Compile(ctx, aspjit.Source{Name: "other", Data: []byte(text)}, aspjit.Source{Name: "ground", Data: []byte(text)})
	_, why := p.Why(ctx, aspjit.Options{}, aspjit.Func("a"))
	_, whyNone := p.WhyUnsatisfiable(ctx, aspjit.Options{})
	_, eval := p.Eval(ctx)
	plan := p.WritePlan(ctx, io.Discard, aspjit.FormatText, aspjit.Options{})
	facts := p.WriteGround(ctx, io.Discard, aspjit.FormatText, aspjit.Options{}, aspjit.Text("b."))
	for i, err := range []error{combined, why, whyNone, eval, plan, facts} {
		if err == nil || !strings.Contains(err.Error(), ":1:1: this is a ground program in aspif") {
			t.Errorf("call %d: got %v", i, err)
		}
	}
}

// FuzzAspif solves whatever the reader accepts, and takes its atoms apart.
func FuzzAspif(f *testing.F) {
	f.Add("1 1 2 1 2 0 0\n1 0 2 3 4 1 2 2 1 2 -2 3\n2 0 1 3 -2\n3 1 1\n4 6 p(\"a\") 1 3\n4 1 q 2 1 -2\n5 9 0\n6 1 -9\n7 1 1 -1 2 0\n8 0 1 1 4\n0\n")
	f.Fuzz(func(t *testing.T, statements string) {
		ctx, cancel := context.WithTimeout(t.Context(), time.Second)
		defer cancel()
		p, err := aspjit.Compile(ctx, "asp 1 0 0\n"+statements)
		if err != nil {
			return
		}
		for answer, err := range p.Solve(ctx, aspjit.Options{Limit: 5, Project: len(statements)%2 == 0}) {
			if errors.Is(err, context.DeadlineExceeded) {
				return
			} else if err != nil {
				t.Fatal(err)
			}
			for atom := range answer.All() {
				if structured, err := atom.MarshalJSON(); err != nil || !json.Valid(structured) || !answer.Contains(atom) {
					t.Errorf("%q: %s, %v", atom, structured, err)
				}
			}
		}
	})
}

// A stoppingWriter ends a context at its first write, and counts the bytes.
type stoppingWriter struct {
	stop    func()
	written int
}

func (w *stoppingWriter) Write(data []byte) (int, error) {
	w.stop()
	time.Sleep(10 * time.Millisecond) // a guard hears of it from another goroutine
	w.written += len(data)
	return len(data), nil
}

func TestWritingAspifStopsAmongTheRules(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	w := &stoppingWriter{stop: cancel}
	err := aspjit.MustCompile("{ a(1..400) }. :- a(X), a(Y), a(X+Y). #show.").WriteGround(ctx, w, aspjit.FormatAspif, aspjit.Options{})
	if !errors.Is(err, context.Canceled) {
		t.Errorf("got %v after %d bytes", err, w.written)
	}
}
