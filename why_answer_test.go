package aspjit_test

import (
	"context"
	"fmt"
	"slices"
	"strings"
	"sync"
	"testing"

	"github.com/aspjit/aspjit"
)

func TestEachAnswerExplainsItself(t *testing.T) {
	var asked sync.WaitGroup
	p := aspjit.MustCompile("{ a(X) : d(X) }. b(X) :- a(X). #show a/1.")
	for answer, err := range p.Solve(t.Context(), aspjit.Options{}, aspjit.Text("d(1..2).")) {
		if err != nil {
			t.Fatal(err)
		}
		want := "absent b(2) <blocked a(2)>"
		if answer.Contains(aspjit.Func("a", aspjit.Int(2))) {
			want = "derived b(2) <chosen a(2) <fact d(2)>>"
		}
		for range 2 {
			asked.Add(1)
			go func() {
				defer asked.Done()
				if e, err := answer.Why(t.Context(), "b(2)"); err != nil || outline(e) != want {
					t.Errorf("in %v, got %v, %v, want %s", answer, e, err, want)
				}
			}()
		}
	}
	asked.Wait()
}

func TestAnAnswerCanKeepItsHiddenGuess(t *testing.T) {
	kinds := map[string]int{}
	for answer, err := range aspjit.MustCompile("{a;b}. c :- a. #show c/0.").Solve(t.Context(), aspjit.Options{KeepHidden: true}) {
		if err != nil {
			t.Fatal(err)
		}
		e, err := answer.Why(t.Context(), "b")
		if err != nil {
			t.Fatal(err)
		}
		kinds[e.Kind]++
	}
	if kinds["chosen"] != 2 || kinds["absent"] != 2 {
		t.Errorf("got %v", kinds)
	}
}

func TestQuestionsTakeConstantsAndBlanks(t *testing.T) {
	const program = "#const n=2. #const p=7. p(1,f(a)). p(n,f(b)). p. -q(1). r(X,g(Y)) :- p(X,f(Y)), X > 1. #show. #show s(X) : p(X,_)."
	answer := verdictOn(t, program, "s(1) s(2)").Answer
	for question, want := range map[string]string{
		"p(n,_)":     "fact p(2,f(b))",
		"p(_,f(_))":  "fact p(1,f(a))",
		"p":          "fact p",
		"-q(_)":      "fact -q(1)",
		"r(n-1,_)":   "absent r(1,_) <blocked 1>1>",
		"r(_,h(_))":  "absent r(_,h(_))",
		"s(n)":       "derived s(2) <fact p(2,f(b))>",
		"p(X,_)":     "<question>:1:3: X is a variable",
		"p(_+1,_)":   "<question>:1:3: in a question",
		"p(1..2,_)":  "<question>:1:3: a single term",
		"unknown(_)": "absent unknown(_)",
	} {
		e, err := answer.Why(t.Context(), question)
		got := fmt.Sprint(err)
		if err == nil {
			got = outline(e)
		}
		if !strings.HasPrefix(strings.ReplaceAll(got, " ", ""), strings.ReplaceAll(want, " ", "")) {
			t.Errorf("%s\ngot  %s\nwant %s", question, got, want)
		}
	}
}

func TestWhyDerivesOnlyWhatTheQuestionNeeds(t *testing.T) {
	const program = "e(X,X+1) :- X = 1..100000. r(X,Y) :- e(X,Y). r(X,Z) :- r(X,Y), e(Y,Z). far :- r(1,100001). #show far/0."
	answer := verdictOn(t, program, "far").Answer
	for question, want := range map[string]string{"r(1,3)": "derived", "r(99998,100000)": "derived", "r(7,2)": "absent"} {
		if e, err := answer.Why(t.Context(), question); err != nil || e.Kind != want {
			t.Errorf("%s: got %v, %v", question, e, err)
		}
	}
}

func TestAnswersOfStepsAndSessionsAreExplained(t *testing.T) {
	var last *aspjit.Answer
	for last = range aspjit.MustCompile(counter).Solve(t.Context(), aspjit.Options{Limit: 1}) {
	}
	if e, err := last.WhyNot(t.Context(), aspjit.Options{}, "up(13)"); err != nil || outline(e) != "absent up(13) <impossible>" {
		t.Errorf("got %v, %v", e, err)
	}

	s, err := aspjit.MustCompile("#external e. a :- e. #show a/0.").NewSession(aspjit.Options{})
	if err != nil {
		t.Fatal(err)
	}
	var answers []*aspjit.Answer
	must := func(err error) {
		if t.Helper(); err != nil {
			t.Fatal(err)
		}
	}
	must(s.Ground(t.Context(), aspjit.Part{Name: "base"}))
	for _, truth := range []aspjit.Truth{aspjit.True, aspjit.False} {
		must(s.Assign(t.Context(), aspjit.Func("e"), truth))
		for answer, err := range s.Solve(t.Context(), aspjit.Options{}) {
			must(err)
			answers = append(answers, answer)
		}
	}
	for i, want := range []string{"derived a <external e>", "absent a <blocked e>"} {
		if e, err := answers[i].Why(t.Context(), "a"); err != nil || outline(e) != want {
			t.Errorf("got %v, %v, want %s", e, err, want)
		}
	}
}

func TestWhyNotIsAContrast(t *testing.T) {
	const program = `n(1..4). away(3).
1 { on(X) : n(X) } 1. { extra(1..5) }.
:- on(X), away(X).
:~ on(X). [X/4*7]`
	for _, c := range []struct{ answer, question, want string }{
		{"on(1) extra(2)", "on(3)", `on(3) is false
  it is impossible, because it conflicts with these:
    <program>:3:1: :- on(X), away(X).
      with X=3
  Given:
    <program>:1:10: away(3).
`},
		{"on(1) extra(2)", "on(4)", "on(4) is false\n  the best answer with it costs 7 more, with these changes:\n    remove on(1)\n    add on(4)\n  it is allowed"},
		{"on(1) extra(2)", "on(2)", "on(2) is false\n  an answer with it is as good, with these changes:\n    remove on(1)\n    add on(2)\n  it is allowed"},
		{"on(4)", "on(1)", "on(1) is false\n  this answer is not optimal: the best answer with it costs 7 less"},
		{"on(1)", "on(9)", "on(9) is false\n  it is impossible: whatever is chosen, no rule derives it\n  n(9) fails"},
		{"on(1)", "on(_)", "on(1) is chosen"},
	} {
		e, err := verdictOn(t, program+"#show on/1. #show extra/1.", c.answer).Answer.WhyNot(t.Context(), aspjit.Options{}, c.question)
		if err != nil || !strings.HasPrefix(e.String(), c.want) {
			t.Errorf("%s in %s: got %v, %v, want\n%s", c.question, c.answer, e, err, c.want)
		}
	}
}

func TestABoundCanExcludeAnAtomOfACycle(t *testing.T) {
	e, err := verdictOn(t, "1 { a } 1. b :- not a, not c. c :- not b.", "a c").Answer.WhyNot(t.Context(), aspjit.Options{}, "b")
	if err != nil || outline(e.Because[0]) != "impossible <1 { a } 1.>" {
		t.Errorf("got %v, %v", e, err)
	}
}

func TestAStoppedContrastSaysWhatItHas(t *testing.T) {
	answer := verdictOn(t, "{a(1..6)}. b :- 3 { a(X) }. :~ a(X). [X]", "").Answer
	var results []string
	for round := 0; round < 150 && !slices.Contains(results, "unproven false"); round++ {
		patience := round
		ctx, cancel := context.WithCancel(t.Context())
		e, err := answer.WhyNot(countdown{ctx, &patience, cancel}, aspjit.Options{}, "b")
		if cancel(); e != nil && e.Because[0].Kind == "costlier" {
			if contrast := e.Because[0]; contrast.Unproven && err == nil || !contrast.Unproven && contrast.Costs[0] != 6 {
				t.Fatalf("got %v, %v", e, err)
			}
			results = append(results, fmt.Sprint("unproven ", e.Because[0].Unproven))
		}
	}
	if !slices.Contains(results, "unproven true") || !slices.Contains(results, "unproven false") {
		t.Errorf("with more and more time, got %v", slices.Compact(results))
	}
}

func TestAConflictNamesThePlaceOfEachPart(t *testing.T) {
	for program, want := range map[string]string{
		"d(1..2). p(X) :- d(X), X > 1, not p(X).":           "1:10 X=2 | 1:1 d(2)",
		"#edge (a,b). #edge (b,c). #edge (b,a).":            "1:1; 1:27 |",
		"a | b. :- a. :- b.":                                "1:8; 1:14 | 1:1",
		"e(1,2).\ne(2,1; 2,3). #edge (X,Y) : e(X,Y).":       "2:14 X=1, Y=2 X=2, Y=1 | 1:1 e(1,2); 2:1 e(2,1)",
		"p(1). q. % p(2).\np(2). -p(2).":                    "2:7 X1=2 | 2:1 p(2); 2:7 -p(2)",
		"{a}. :- not a. p :- a. -p :- a.":                   "1:6 | 1:24; 1:16 p; 1:24 -p",
		"d(1..3). w(2). 1 { p(X) } :- d(X). :- p(X), w(X).": "1:36 X=2 | 1:16 X=2; 1:1 d(2); 1:10 w(2)",
		"n(a;b). off(b). 2 { on(N) : n(N), not off(N) }.":   "1:17 | 1:1 n(a) n(b); 1:9 off(b)",
		"#include <incmode>. #const imax=3. #program step(t). a(t). #program check(t). :- query(t), a(T), T < 2. :- query(t), not a(1).": "1:79 T=1 | 1:54 a(1); 1:1 query(2)",
	} {
		e, err := aspjit.MustCompile(program).WhyUnsatisfiable(t.Context(), aspjit.Options{})
		if err != nil {
			t.Fatal(err)
		}
		if got := places(e.Because) + " | " + places(e.Given); !slices.Equal(sortedFields(got), sortedFields(want)) {
			t.Errorf("%s\ngot  %s\nwant %s", program, got, want)
		}
	}
}

func TestAFactIsFoundInAnyFile(t *testing.T) {
	p, err := aspjit.Compiler{}.Compile(t.Context(),
		aspjit.Source{Name: "rules", Data: []byte("p(1). :- p(1), p(2), p(3), p(4).")},
		aspjit.Source{Name: "more", Data: []byte("\n p( 2 ).")})
	if err != nil {
		t.Fatal(err)
	}
	e, err := p.WhyUnsatisfiable(t.Context(), aspjit.Options{}, aspjit.Text("p(3)."), aspjit.Func("p", aspjit.Int(4)))
	if want := "Given:\n  the facts p(4)\n  <facts>:1:1: p(3).\n  more:2:2: p( 2 ). gives p(2)\n  rules:1:1: p(1).\n"; err != nil ||
		!strings.HasSuffix(e.String(), want) {
		t.Errorf("got %v, %v", e, err)
	}
}

func sortedFields(text string) []string {
	return slices.Sorted(slices.Values(strings.Fields(strings.ReplaceAll(text, ";", ""))))
}

func places(parts []*aspjit.Explanation) string {
	var texts []string
	for _, part := range parts {
		text := fmt.Sprintf("%d:%d %s", part.Rule.Position.Line, part.Rule.Position.Column, part.Text)
		for _, instance := range part.Because {
			text += " " + instance.Bindings.String()
		}
		texts = append(texts, text)
	}
	return strings.Join(texts, "; ")
}

func TestALargeConflictNamesTheDayAndThePeople(t *testing.T) {
	const program = `nurse(1..30). day(1..40). shift(early;late). need(D,S,4) :- day(D), shift(S).
{ works(N,D,S) : shift(S) } 1 :- nurse(N), day(D).
:- works(N,D,_), leave(N,D).
:- need(D,S,K), #count { N : works(N,D,S) } < K.
:- works(N,D,late), works(N,D+1,early).
leave(N,D) :- nurse(N), day(D), D != 9, (N+D)\7 = 0.
leave(1..23,9).`
	e, err := aspjit.MustCompile(program).WhyUnsatisfiable(t.Context(), aspjit.Options{})
	if err != nil {
		t.Fatal(err)
	}
	for _, want := range []string{
		"leave(N,D).\n    with N=1..23, D=9\n", "with D=9, S=early, K=4\n", "with N=24, D=9", "7:1: leave(1..23,9). gives leave(1,9)",
	} {
		if !strings.Contains(e.String(), want) {
			t.Errorf("no %q in\n%s", want, e)
		}
	}
}
