package aspjit_test

import (
	"context"
	"errors"
	"fmt"
	"slices"
	"strings"
	"testing"

	"github.com/aspjit/aspjit"
)

func verdictOn(t *testing.T, program, answer string) *aspjit.Verdict {
	t.Helper()
	atoms, err := aspjit.ParseAnswer(t.Context(), aspjit.Source{Name: "answer", Data: []byte(answer)})
	if err != nil {
		t.Fatal(err)
	}
	// Whatever is grounded by mistake runs into this.
	ctx, cancel := aspjit.WithMemoryLimit(t.Context(), 1000<<20)
	defer cancel()
	verdict, err := aspjit.MustCompile(program).Verify(ctx, aspjit.Options{}, atoms)
	if err != nil {
		t.Fatalf("%s: %v", program, err)
	}
	return verdict
}

const counter = `#include <incmode>.
#program step(t). { up(t) }.
#program check(t). :- query(t), #count { T : up(T) } < 12.
#show up/1.`

func TestVerifyAcceptsAnAnswerAtItsCost(t *testing.T) {
	for _, c := range []struct {
		program, answer string
		costs           []int64
	}{
		{"{a;b}. :~ a. [2@1] :~ b. [3]", "b", []int64{0, 3}},
		{"{a}. b :- a. :- not b. #show a/0.", "a", nil},
		{"{a}. b :- a. #show a/0.", "a b", nil},
		{"{h(1..3)}. a :- h(X), X > 1. :~ h(X). [X] #show a/0.", "a", []int64{2}},
		{"a | b. a :- b. b :- a.", "a b", nil},
		{"a :- #sum { 1 : a; -1 : b } >= 0. b :- a. a :- b.", "a b", nil},
		{"#external e. [free] #external f. [true] a :- e, f.", "a e f", nil},
		{"1 { at(1..2,0..1000000000) } 2. #show. #show t(J,T) : at(J,T). :~ at(_,T). [T]", "t(1,7) t(2,999999999)", []int64{1000000006}},
		{"e(X,X+1) :- X = 1..100000. r(X,Y) :- e(X,Y). r(X,Z) :- r(X,Y), e(Y,Z). n(N) :- N = #count { Y : r(2,Y) }. #show n/1.", "n(99999)", nil},
		{"n(0). n(X+1) :- n(X), X < 9. p(f(f(a))). p(X) :- p(f(X)). last :- n(9), p(a). #show last/0.", "last", nil},
		{counter, "up(1..12).", nil},
		{counter, "up(1..5;20..26).", nil},
	} {
		if v := verdictOn(t, c.program, c.answer); !v.Valid || !slices.Equal(v.Costs, c.costs) || v.Answer == nil {
			t.Errorf("%s\n%s has the costs %v and the flaws %v, want %v", c.program, c.answer, v.Costs, v.Flaws, c.costs)
		}
	}
}

func TestVerifyNamesEachFlaw(t *testing.T) {
	for _, c := range []struct{ program, answer, want string }{
		{"{p(1..3)}. :- p(X), X > 1.", "p(1) p(2) p(3)", "violated 1:12 X=2; violated 1:12 X=3"},
		{"d(1;2). 1 { p(X,1..3) } 2 :- d(X). #show p/2.", "p(1,1..3).", "out-of-bounds 3 1:9 X=1; out-of-bounds 0 1:9 X=2"},
		{"d(1). p(X+1) :- d(X).", "d(1)", "missing p(2) 1:7 X=1"},
		{"a. {b}.", "b", "missing a"},
		{"a | b.", "", "violated 1:1"},
		{"{p(1..2)}.", "p(3) q", "unfounded q; unfounded p(3) 1:1"},
		{"d(1). {p(X)} :- d(X). #show p/1.", "p(2)", "unfounded p(2) <blocked d(2)> 1:7"},
		{"a :- b. b :- a.", "a b", "needless a 1:1; needless b 1:9"},
		{"a | b. :- a, not b. :- b, not a.", "a b", "needless"},
		{"#external e.", "e", "unfounded e"},
		{"{a}. {-a}.", "a -a", "violated 1:7"},
		{"{e(1,2;2,1;2,3)}. #edge (X,Y) : e(X,Y).", "e(1,2) e(2,1) e(2,3)", "cycle <edge (1,2); edge (2,1)>"},
		{"#edge (c,c).", "", "cycle <edge (c,c)>"},
		{"{h}. a :- h. b :- not h. #show a/0. #show b/0.", "a b", "incompletable"},
		{"{h;g}. {a}. :- a, h. :- not h. #show a/0.", "a", "incompletable <:- a, h.; :- not h.>"},
		{"{a}. h(0). h(X+1) :- h(X), not h(X-1), a. :- h(1). #show a/0.", "a", "violated 1:43"},
		{"{a}. #show. #show x : a.", "y", "unfounded y 1:13"},
		{counter, "up(1..11).", "violated 3:20"},
	} {
		var flaws []string
		v := verdictOn(t, c.program, c.answer)
		for _, flaw := range v.Flaws {
			text := outline(flaw)
			if at := flaw.Rule.Position; at.Line > 0 {
				text += fmt.Sprintf(" %d:%d %v", at.Line, at.Column, flaw.Bindings)
			}
			flaws = append(flaws, strings.TrimSpace(text))
		}
		if got := strings.Join(flaws, "; "); v.Valid || v.Answer != nil || !strings.HasPrefix(got, c.want) {
			t.Errorf("%s\non %s\ngot  %s\nwant %s", c.program, c.answer, got, c.want)
		}
	}
}

func TestVerifyAbridgesManyFlaws(t *testing.T) {
	flaws := verdictOn(t, "{p(1..3000)}. :- p(X), p(Y), p(Z), X < Y, Y < Z.", "p(1..3000).").Flaws
	if len(flaws) != 101 || flaws[100].Kind != "omitted" {
		t.Errorf("got %d flaws", len(flaws))
	}
}

func TestVerifyCanBeStoppedInADerivation(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	functions := map[string]aspjit.Function{"stop": func(context.Context, ...aspjit.Term) ([]aspjit.Term, error) {
		cancel()
		return []aspjit.Term{aspjit.Int(0)}, nil
	}}
	endless := aspjit.Source{Name: "p", Data: []byte("n(@stop()). n(X+1) :- n(X). :- n(X), X < 0. #show.")}
	p, err := aspjit.Compiler{Functions: functions}.Compile(t.Context(), endless)
	if err != nil {
		t.Fatal(err)
	}
	if _, err := p.Verify(ctx, aspjit.Options{}, nil); !errors.Is(err, context.Canceled) {
		t.Errorf("got %v", err)
	}
}

func TestParseAnswer(t *testing.T) {
	for text, want := range map[string]string{
		"":                                     "[]",
		"a -b(1,\"x. y%\")\n  3 (1, 2)\r\n":    `[a -b(1,"x. y%") 3 (1,2)]`,
		"Answer: 1\ra b\rSATISFIABLE\r":        "[a b]",
		"% edited.\na %* b. *% c":              "[a c]",
		"\ufeffp(1..2). q(\"a\"; b). % rest\n": `[q("a") q(b) p(1) p(2)]`,
		"Answer: 1\na\nOptimization: 2\nAnswer: 2\nb c\nOptimization: 1\nOPTIMUM FOUND\n\nModels : 2\n":   "[b c]",
		"clingo version 5.8.0\nSolving...\nAnswer: 1 (Time: 0.001s)\n\nSATISFIABLE\n\nTime : 0.001s\n":    "[]",
		"a\nOptimization: 2\nb\nOptimization: 1\nOPTIMUM FOUND\n":                                         "[b]",
		`{"Call":[{"Witnesses":[{"Value":["a"]},{"Value":["b","p(\"x\")"]}]},{}],"Result":"SATISFIABLE"}`: `[b p("x")]`,
		"UNSATISFIABLE\n\nModels : 0\n": "answer:1:1: this is the output of a run that printed no answer",
		"a\n p(X)":                      "answer:2:2: this is not a ground atom or term",
		"a p(1":                         "answer:1:3: this is not a ground atom or term",
		"a. b :- a.":                    "answer:1:4: only facts",
		`{"atoms":[]}`:                  "answer:1:1: of the forms of JSON",
	} {
		atoms, err := aspjit.ParseAnswer(t.Context(), aspjit.Source{Name: "answer", Data: []byte(text)})
		got := fmt.Sprint(atoms)
		if err != nil {
			got = err.Error()
		}
		if !strings.HasPrefix(got, want) {
			t.Errorf("%q\ngot  %s\nwant %s", text, got, want)
		}
	}
}

func TestADisjunctWithARecursiveConditionSupportsNothing(t *testing.T) {
	p := aspjit.MustCompile("{ h }. { c } :- not h. c : c; c.")
	for answer, want := range map[string]bool{"c": true, "c h": false} {
		atoms, _ := aspjit.ParseAnswer(t.Context(), aspjit.Source{Data: []byte(answer)})
		if verdict, err := p.Verify(t.Context(), aspjit.Options{}, atoms); err != nil || verdict.Valid != want {
			t.Errorf("%s: got %+v, %v", answer, verdict, err)
		}
	}
}
