package session

import (
	"flag"
	"fmt"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/aspjit/aspjit/grammar"
	"github.com/aspjit/aspjit/internal/ground/split"
	"github.com/aspjit/aspjit/internal/sat"
	"github.com/aspjit/aspjit/internal/sat/gopher"
	"github.com/aspjit/aspjit/internal/sat/native"
	"github.com/aspjit/aspjit/internal/solver/search"
	"github.com/aspjit/aspjit/internal/testkit/randprog"
)

var programs = flag.Uint64("programs", 400, "how many random programs to solve")

func answersOf(t *testing.T, p *Program, options Options) (answers []string, s *Session) {
	s = p.NewSession(options)
	err := s.Solve(t.Context(), func(*Input) error { return nil }, func(answer Answer) bool {
		var text []byte
		for _, group := range answer.Shown.Groups {
			for i := range group.Count {
				text = append(group.AppendAtom(text, answer.Shown.Terms, i), ' ')
			}
		}
		if options.OptMode == search.Enum || answer.Optimal || len(answer.Costs) == 0 {
			answers = append(answers, fmt.Sprint(string(text), slices.DeleteFunc(slices.Clone(answer.Costs), func(c int64) bool { return c == 0 })))
		}
		return true
	})
	if err != nil {
		t.Fatal(err)
	}
	slices.Sort(answers)
	return answers, s
}

// longBodies returns a program with the kind of rules that rewriting works on, some of them nearly at-most-one constraints.
func longBodies(random *rand.Rand) string {
	pick := func(choices ...string) string { return choices[random.IntN(len(choices))] }
	fill := func(pattern string, vars []string) string {
		for strings.Contains(pattern, "?") {
			pattern = strings.Replace(pattern, "?", pick(vars...), 1)
		}
		return pattern
	}
	text := "d(1..3). {g(1,1..3); g(2..3,2); g(3,1)}. r(1). s(X,Y,(X*Y+X)\\3) :- d(X), d(Y). t(1,1,(1;2)). t(2,1..2,1). t(1,2,1).\n"
	for range 3 {
		vars := []string{"A", "B", "C", "D"}
		body := []string{pick("g(A,B)", "s(A,B,_)", "g(A,_), r(B)"), pick("g(B,C)", "C = B+1, C < 5", "C = 1..A", "g(C+1,A)"), pick("g(C,D)", "r(D)", "t(C,D,_)")}
		for range random.IntN(4) {
			body = append(body, fill(pick("? < ?", "? != ?", "?+? > 3", "not g(?,?)", "not r(?)", "g(?,?)", "not not r(?)", "#count { X : g(X,?) } < ?"), vars))
		}
		switch random.IntN(5) {
		case 0, 1:
			body = []string{pick("g(A,B)", "g(A,B), not r(B)", "g(A,X), s(A,X,B)"), pick("g(C,D)", "g(C,D), C = A+1", "r(C), d(D)", "g(A,C), d(D)")}
			for range 1 + random.IntN(2) {
				body = append(body, fill(pick("?", "?+?", "(?,f(?))", "4/(?-1)"), vars[:2])+pick(" < ", " <= ", " > ", " >= ")+fill(pick("?", "?", "2*?-1", "(?,f(?))"), vars[1:]))
			}
		case 2:
			body = []string{"g(A,B), g(D,C)", strings.ReplaceAll("F(A,B,S), F(A,C,T)", "F", pick("s", "t")), "B != C", pick("S < T", "S <= T", "S != T")}
		}
		head := fill(pick("", "", "r(?)", "{ r(?) }", "h(?,?)", "r(?) | h(?,1)"), vars)
		text += head + " :- " + strings.Join(body, ", ") + ".\n"
	}
	return text + ":- " + pick("g(K,A), g(K,B)", "g(A,K), g(B,L)", "h(A,K), h(B,K)", "g(A,K), g(K,B)") + pick(", A != B", ", A > B", ", A <= B", ", (A,K) != (B,K)") +
		pick("", ", r(A), r(B)", ", r(A)", ", not r(K)", ", s(A,A,G), s(B,B,G)", ", A\\2 = B\\2", ", s(A,B,1)") + "." +
		pick("", "", ":- h(_,_).", ":- h(A,B), A > B.", ":- h(A,A).", "bad(1/(A-1)) :- h(A,B). :- bad(_).", "bad :- h(2,_). :- bad.", ":- h(A,B), h(B,A), not g(A,B).",
			"ok(A,B) :- d(A), d(B), not h(A,B). "+pick("", "ok(1,2).", "ok(A,A) :- r(A).")+" :- g(A,B), not ok(B,A+1).",
			"ok(A) :- d(A), d(B), not h(A,B), not h(A,A). :- r(A), not ok(A).")
}

// TestSplitChangesNoAnswer lowers the thresholds until small programs are rewritten, made lazy and grounded again in mid-search.
func TestSplitChangesNoAnswer(t *testing.T) {
	engines := []func(uint64) sat.Engine{
		func(seed uint64) sat.Engine { return native.New(seed) },
		func(seed uint64) sat.Engine { return gopher.New(seed) },
	}
	seen := map[string]int{}
	for seed := range *programs {
		text := randprog.Generate(seed)
		if seed%3 == 0 {
			text = longBodies(rand.New(rand.NewPCG(seed, 0)))
		}
		p, err := Compile(t.Context(), []grammar.Input{{Name: "random.lp", Data: []byte(text)}}, grammar.Options{}, nil)
		if err != nil {
			t.Fatal(err)
		}
		options := Options{Engines: Engines{engines[seed%2], engines[0]}, OptMode: []search.OptMode{search.Enum, search.OptN}[seed/2%2], Split: split.Options{Mode: split.None}}
		want, _ := answersOf(t, p, options)
		for _, small := range []float64{0.5, 6, 1000} {
			options.Split = split.Options{Thresholds: split.Thresholds{Small: small, Rewrite: 1, Gain: 1e-3}}
			got, s := answersOf(t, p, options)
			if !slices.Equal(got, want) {
				t.Fatalf("seed %d, small %v: got %d answers, want %d\n%s", seed, small, len(got), len(want), text)
			}
			seen["promoted"] += int(s.Stats.Promotions)
			for _, d := range s.Decisions {
				for _, rewriting := range d.Rewritten {
					seen[rewriting.How]++
				}
			}
		}
	}
	if t.Log(seen); len(seen) < 3 || seen["promoted"] == 0 {
		t.Errorf("the programs did not exercise everything: %v", seen)
	}
}

func TestStratifiedProgramNeedsNoEngine(t *testing.T) {
	text := "e(1,2;2,3). t(X,Y) :- e(X,Y). t(X,Z) :- t(X,Y), e(Y,Z). :- t(X,X). :~ t(1,X). [X] #show t/2."
	p, err := Compile(t.Context(), []grammar.Input{{Name: "test.lp", Data: []byte(text)}}, grammar.Options{}, nil)
	if err != nil {
		t.Fatal(err)
	}
	if got, _ := answersOf(t, p, Options{}); strings.Join(got, "|") != "t(1,2) t(1,3) t(2,3) [5]" {
		t.Errorf("got %q", got)
	}
}
