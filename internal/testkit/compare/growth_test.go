package compare

import (
	"fmt"
	"runtime"
	"slices"
	"strings"
	"testing"

	"github.com/aspjit/aspjit"
	"github.com/aspjit/aspjit/internal/base/tuning"
	"github.com/aspjit/aspjit/internal/testkit/testcase"
)

// repeated joins n copies of a text, in which # stands for 1 to n and @ for the number before.
func repeated(n int, text string) string {
	var all strings.Builder
	for i := range n {
		all.WriteString(strings.NewReplacer("#", fmt.Sprint(i+1), "@", fmt.Sprint(i)).Replace(text))
	}
	return all.String()
}

// TestNoWalkIsExponential passes by ending: written out, each of these programs has a term with 2**40 parts or more.
func TestNoWalkIsExponential(t *testing.T) {
	const guesses = "1 { x(0..999) } 1. 1 { y(0..999) } 1. #show x/1. #show y/1. "
	deep := func(inner string) string { return strings.Repeat("f(", 40) + inner + strings.Repeat(")", 40) }
	huge := "seed(a). huge(T40) :- seed(T0)" + repeated(40, ", T# = f(T@,T@)") + ". "
	for name, c := range map[string]struct {
		text    string
		answers int
	}{
		"deep terms":   {guesses + ":- x(A), y(B), " + deep("A+998") + " > " + deep("B") + ".", 3},
		"shared parts": {guesses + huge + ":- x(A), y(B), huge(T), (T,A+998) > (T,B).", 3},
		"equations":    {guesses + ":- x(A), y(B), A+998 > B. :- x(A0)" + repeated(40, ", A# = A@+A@-A@") + ", A40 > 0.", 2},
		"a warning":    {guesses + huge + ":- x(A), y(B), A+998 > B. :- huge(T), T+1 > 0.", 3},
		"minus signs": {
			"e(1..20,1..20). d(1,0). d(Y," + strings.Repeat("-(0-", 40) + "C" + strings.Repeat(")", 40) + ") :- d(X,C), e(X,Y). " +
				"best(M) :- M = #min { C : d(20,C) }. #show best/1.", 1,
		},
	} {
		if got := len(SolveAll(t, aspjit.MustCompile(c.text), aspjit.Options{Warn: func(aspjit.Warning) {}})); got != c.answers {
			t.Errorf("%s: got %d answers, want %d", name, got, c.answers)
		}
	}
}

// TestMemoryGrowsLinearly counts allocated bytes, which stand for the work too, and do not depend on the machine's load.
func TestMemoryGrowsLinearly(t *testing.T) {
	for name, program := range map[string]func(n int) string{
		"one large family": func(n int) string {
			return "d(1..3). 1 { p0(X) : d(X) } 1. " + repeated(20*n, "1 { p#(X) : d(X) } 1. :- p#(X), p@(Y), X < Y. ")
		},
		"many families": func(n int) string {
			return repeated(n, "1 { x#(K,0..999) } 1 :- K = 1..2. :- x#(1,A), x#(2,B), A+B != 1500+A\\7. ")
		},
		"a falling chain": func(n int) string {
			return fmt.Sprintf("1 { s(J,0..10000000) } 1 :- J = 1..%d. :- s(J,A), s(J+1,B), A < B+5.", 50*n)
		},
	} {
		allocated := func(n int) uint64 {
			p := aspjit.MustCompile(program(n))
			var before, after runtime.MemStats
			runtime.ReadMemStats(&before)
			SolveAll(t, p, aspjit.Options{Limit: 1})
			runtime.ReadMemStats(&after)
			return after.TotalAlloc - before.TotalAlloc
		}
		if small, large := allocated(10), allocated(40); large > 6*small {
			t.Errorf("%s: four times the size takes %d bytes, against %d", name, large, small)
		}
	}
}

func TestSparseSumHasOnlyItsOwnValues(t *testing.T) {
	p := aspjit.MustCompile(`w(I,I*I*I*37+I) :- I = 1..13. { g(I) } :- w(I,_).
		s(S) :- S = #sum { W,I : g(I), w(I,W) }. :- s(S), S < 300000. #show s/1.`)
	if got := len(SolveAll(t, p, aspjit.Options{Project: true})); got != 24 {
		t.Errorf("got %d sums, want 24", got)
	}
}

// TestLargeRecordedAnswers is for programs that are large enough for the default thresholds, and too large for every mode.
func TestLargeRecordedAnswers(t *testing.T) {
	cases, err := testcase.LoadAll("testdata/large")
	if err != nil {
		t.Fatal(err)
	}
	for _, c := range cases {
		var want []string
		for _, answer := range c.Answers {
			want = append(want, answer+"[]")
		}
		slices.Sort(want)
		for _, solver := range Solvers {
			Same(t, c.Name, Found(SolveAll(t, aspjit.MustCompile(c.Text), aspjit.Options{Solver: solver})), want)
		}
	}
}

func TestEveryBoundOnAProduct(t *testing.T) {
	for bounds, want := range map[[2]string]int{
		{"0", ""}: 16, {"0 <", ""}: 15, {"", "< 2"}: 5, {"0", "1"}: 5, {"1", "2"}: 10, {"-1 <", "<= 1"}: 5, {"", "!= 2"}: 10, {"", "= 1"}: 4,
	} {
		p := aspjit.MustCompile("room(1..5). period(1..5). " + bounds[0] + " { at(R,P) : room(R), period(P) } " + bounds[1] +
			". :- at(R,_), R > 2. :- at(_,P), P > 2.")
		eager := *tuning.Default()
		eager.Demand.LargeProduct, eager.Demand.ProductGain = 0, 0
		if got := len(SolveAll(t, Tuned(p, &eager), aspjit.Options{})); got != want {
			t.Errorf("%s { } %s: got %d answers, want %d", bounds[0], bounds[1], got, want)
		}
	}
}

// TestComparisonsNarrowRanges passes by ending: each product has 10**16 members or more.
func TestComparisonsNarrowRanges(t *testing.T) {
	for body, want := range map[string]int{
		"A = 1..m, B = 1..m, A+B < 4":                 3,
		"A = 1..m, B = 1..m, 2*A+3*B <= 8":            3,
		"A = 1..m, B = 1..m, C = 1..m, A+B+C = 5":     6,
		"A = -m..m, B = -m..0, A-B < 2, A > -1":       3,
		"n(N), A = 1..N, B = 1..N, A+B > 2*N-2":       3,
		"A = 1..m, B = 1..m, S = A+B, S = 2..3":       3,
		"A = 1..m, B = 1..m, -3*A-2*B >= -7, A+0 < x": 2,
	} {
		p := aspjit.MustCompile("#const m = 100000000. n(m). #show p/2. p(A,B) :- " + body + ".")
		if got := len(ShownIn(SolveAll(t, p, aspjit.Options{})[0])); got != want {
			t.Errorf("%s: got %d atoms, want %d", body, got, want)
		}
	}
}
