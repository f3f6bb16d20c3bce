package aspjit_test

import (
	"testing"

	"github.com/aspjit/aspjit"
	"github.com/aspjit/aspjit/internal/testkit/compare"
)

func TestRandomDecisionsGiveVariedAnswers(t *testing.T) {
	for name, text := range map[string]string{
		"walls":    "{ wall(1..8,1..8) }. :- wall(X,Y), wall(X+1,Y), wall(X,Y+1).",
		"colours":  "1 { colour(N,1..4) } 1 :- N = 1..20. :- colour(N,C), colour(N+1,C).",
		"integers": "1 { x(K,0..9999) } 1 :- K = 1..5. :- x(K,A), x(K+1,B), B < A+5.",
	} {
		p := aspjit.MustCompile(text)
		for _, options := range []aspjit.Options{
			{RandomSigns: true}, {RandomDecisions: 0.5}, {RandomSigns: true, Solver: aspjit.SolverGophersat},
			{RandomDecisions: 1, Solver: aspjit.SolverGophersatFirst}, {RandomSigns: true, Workers: 2},
		} {
			const seeds = 8
			seen := map[string]bool{}
			for options.Limit = 1; options.Seed < seeds; options.Seed++ {
				first := compare.Found(compare.SolveAll(t, p, options))
				compare.Same(t, "the same seed", compare.Found(compare.SolveAll(t, p, options)), first)
				seen[first[0]] = true
			}
			if len(seen) < seeds-1 {
				t.Errorf("%s: %d seeds give %d answers under %+v", name, seeds, len(seen), options)
			}
		}
	}
}

func TestRandomDecisionsKeepAllAnswers(t *testing.T) {
	p := aspjit.MustCompile("1 { q(X,1..6) } 1 :- X = 1..6. :- q(X,Y), q(Z,Y), X < Z. :- q(X,Y), q(Z,W), X < Z, Z-X = |W-Y|. { extra(1..3) }.")
	want := compare.Found(compare.SolveAll(t, p, aspjit.Options{}))
	for seed := range uint64(5) {
		compare.Same(t, "at random", compare.Found(compare.SolveAll(t, p, aspjit.Options{Seed: seed, RandomSigns: true, RandomDecisions: 0.25 * float64(seed)})), want)
	}
}

func TestGoodEnoughEndsAnOptimisation(t *testing.T) {
	p := aspjit.MustCompile("{ a(1..30) }. :~ X = 1..30, not a(X). [1,X] :- a(X), a(X+1).")
	var report aspjit.Report
	answers := compare.SolveAll(t, p, aspjit.Options{GoodEnough: []int64{25}, Report: &report})
	for i, answer := range answers {
		if enough := answer.Costs[0] <= 25; enough != (i == len(answers)-1) {
			t.Errorf("answer %d of %d costs %v", i+1, len(answers), answer.Costs)
		}
	}
	if len(answers) == 0 || report.OptimumProven || report.Exhausted {
		t.Errorf("got %+v", report)
	}
}

func TestAnExternalOutlastsARuleThatCannotDeriveIt(t *testing.T) {
	for _, rule := range []string{"a :- a.", "a :- not a.", "{ b }. a :- b, not b. :- b."} {
		for _, prefix := range []string{"", "#include <incmode>. #show a/0. "} {
			p := aspjit.MustCompile(prefix + "#external a. [true] " + rule)
			compare.Same(t, prefix+rule, compare.Found(compare.SolveAll(t, p, aspjit.Options{})), []string{"a[]"})
		}
	}
}
