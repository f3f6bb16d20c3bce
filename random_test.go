package aspjit_test

import (
	"context"
	"errors"
	"flag"
	"fmt"
	"maps"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/aspjit/aspjit"
	"github.com/aspjit/aspjit/internal/testkit/clingo"
	"github.com/aspjit/aspjit/internal/testkit/randprog"
	"github.com/aspjit/aspjit/internal/testkit/reference"
)

var (
	programCount = flag.Uint64("programs", 200, "how many random programs to compare")
	firstSeed    = flag.Uint64("first", 1, "the seed of the first random program")
	withClingo   = flag.Bool("clingo", false, "compare random programs with clingo too")
)

var (
	lazyModes = []aspjit.Lazy{aspjit.LazyAuto, aspjit.LazyAll, aspjit.LazyNone}
	solvers   = []aspjit.Solver{aspjit.SolverAuto, aspjit.SolverGophersat, aspjit.SolverNative}
)

// observed is an answer as both sides can state it: levels that cost nothing are left out.
func observed(shown []string, costs []int64) string {
	return fmt.Sprint(strings.Join(slices.Sorted(slices.Values(shown)), " "), slices.DeleteFunc(slices.Clone(costs), func(c int64) bool { return c == 0 }))
}

func expected(answers []reference.Answer) []string {
	var lines []string
	for _, a := range answers {
		var costs []int64
		for _, priority := range slices.Backward(slices.Sorted(maps.Keys(a.Costs))) {
			costs = append(costs, a.Costs[priority])
		}
		lines = append(lines, observed(a.Shown, costs))
	}
	return slices.Sorted(slices.Values(lines))
}

func shownIn(answer *aspjit.Answer) (shown []string) {
	for atom := range answer.All() {
		shown = append(shown, atom.String())
	}
	return shown
}

// solveAll returns the answers in the order in which they came.
func solveAll(t testing.TB, p *aspjit.Program, options aspjit.Options, facts ...aspjit.Facts) (answers []*aspjit.Answer) {
	t.Helper()
	for answer, err := range p.Solve(context.Background(), options, facts...) {
		if err != nil {
			t.Fatal(err)
		}
		answers = append(answers, answer)
	}
	return answers
}

func onlyOptimal(answers []*aspjit.Answer) []*aspjit.Answer {
	return slices.DeleteFunc(answers, func(a *aspjit.Answer) bool { return len(a.Costs) > 0 && !a.Optimal })
}

func found(answers []*aspjit.Answer) (lines []string) {
	for _, answer := range answers {
		lines = append(lines, observed(shownIn(answer), answer.Costs))
	}
	return slices.Sorted(slices.Values(lines))
}

func same(t *testing.T, what string, got, want []string) {
	t.Helper()
	if !slices.Equal(got, want) {
		only := func(these, others []string) []string {
			these = slices.DeleteFunc(slices.Clone(these), func(s string) bool { return slices.Contains(others, s) })
			return these[:min(len(these), 2)]
		}
		t.Fatalf("%s: got %d, want %d\nunexpected %q\nmissing    %q", what, len(got), len(want), only(got, want), only(want, got))
	}
}

// forRandomPrograms runs check on each random program that the reference solver can handle.
func forRandomPrograms(t *testing.T, check func(t *testing.T, seed uint64, text string, want []reference.Answer)) {
	generate := randprog.Generate
	if *withClingo {
		generate = randprog.Generate54
	}
	solved := uint64(0)
	for seed := *firstSeed; seed < *firstSeed+*programCount; seed++ {
		text := generate(seed)
		want, err := reference.Solve(text)
		if errors.Is(err, reference.ErrTooLarge) {
			continue
		}
		solved++
		t.Run(fmt.Sprint(seed), func(t *testing.T) {
			defer func() {
				if t.Failed() {
					t.Log("in the program\n" + text)
				}
			}()
			if err != nil {
				t.Fatal(err)
			}
			check(t, seed, text, want)
		})
	}
	t.Logf("compared %d programs", solved)
	if solved < *programCount*9/10 {
		t.Errorf("the reference solved only %d of %d programs", solved, *programCount)
	}
}

func TestRandomPrograms(t *testing.T) {
	var differing []uint64
	forRandomPrograms(t, func(t *testing.T, seed uint64, text string, want []reference.Answer) {
		p, err := aspjit.Compile(context.Background(), text)
		if err != nil {
			t.Fatal(err)
		}
		for i, lazy := range lazyModes {
			for _, solver := range solvers {
				got := solveAll(t, p, aspjit.Options{Lazy: lazy, Solver: solver, OptMode: aspjit.Enumerate})
				same(t, fmt.Sprintf("lazy %d, solver %d", lazy, solver), found(got), expected(want))
			}
			checkModes(t, p, aspjit.Options{Lazy: lazy, Solver: solvers[(int(seed)+i)%len(solvers)]}, want)
		}
		var ground strings.Builder
		if err := p.WriteGround(context.Background(), &ground, aspjit.FormatText, aspjit.Options{}); err != nil {
			t.Fatal(err)
		}
		again := solveAll(t, aspjit.MustCompile(ground.String()), aspjit.Options{OptMode: aspjit.Enumerate})
		same(t, "the ground program as text", found(again), expected(want))
		if *withClingo && !checkWithClingo(t, p, text, want) {
			differing = append(differing, seed)
		}
	})
	if *withClingo {
		t.Logf("clingo differs from the definition on the seeds %v", differing)
	}
	if len(differing) > 1+int(*programCount)/500 {
		t.Errorf("clingo differs on %d programs, more than its known faults explain", len(differing))
	}
}

func checkModes(t *testing.T, p *aspjit.Program, base aspjit.Options, want []reference.Answer) {
	options := base
	options.OptMode = aspjit.AllOptimal
	optimal := onlyOptimal(solveAll(t, p, options))
	same(t, "optimal answers", found(optimal), expected(reference.Optimal(want)))

	if improving := solveAll(t, p, base); len(improving) > 0 {
		last := improving[len(improving)-1]
		if !slices.Contains(found(optimal), found([]*aspjit.Answer{last})[0]) || len(last.Costs) > 0 && !last.Optimal {
			t.Fatalf("the search ended on %v at cost %v, optimal: %v", last, last.Costs, last.Optimal)
		}
	}

	options.OptMode, options.Project = aspjit.IgnoreCosts, true
	if got, want := len(solveAll(t, p, options)), len(reference.Projections(want)); got != want {
		t.Fatalf("got %d projections, want %d", got, want)
	}

	if options.Project = false; len(want) == 0 {
		return
	}
	occurrences := map[string]int{}
	for _, answer := range want {
		for _, symbol := range answer.Shown {
			occurrences[symbol]++
		}
	}
	for mode, least := range map[aspjit.EnumMode]int{aspjit.Brave: 1, aspjit.Cautious: len(want)} {
		options.EnumMode, options.Yield = mode, aspjit.YieldLast
		consequences := slices.DeleteFunc(slices.Sorted(maps.Keys(occurrences)), func(symbol string) bool { return occurrences[symbol] < least })
		same(t, fmt.Sprint("consequences ", mode), found(solveAll(t, p, options)), []string{observed(consequences, nil)})
	}
}

const clingoPatience = 10 * time.Second

// checkWithClingo has clingo solve the program and its ground form as aspif. The product already agrees with
// the definition, and clingo 5.4 does not always, so its own grounding of the program only counts the differences.
func checkWithClingo(t *testing.T, p *aspjit.Program, text string, want []reference.Answer) (agrees bool) {
	var ground strings.Builder
	if err := p.WriteGround(context.Background(), &ground, aspjit.FormatAspif, aspjit.Options{}); err != nil {
		t.Fatal(err)
	}
	// On disjunctive programs, each setting of clasp 3.3 loses or repeats answers now and then.
	clasp, err := clingo.SolveGround(ground.String(), clingoPatience)
	for _, setting := range []string{"--no-gamma", "--eq=0"} {
		if err != nil || !slices.Equal(expected(clasp), expected(want)) {
			t.Log("asking clasp again with", setting)
			clasp, err = clingo.SolveGround(ground.String(), clingoPatience, setting)
		}
	}
	if err != nil {
		t.Fatal(err)
	}
	same(t, "clasp on the ground program", expected(clasp), expected(want))
	theirs, err := clingo.Solve(text, clingoPatience)
	return err == nil && slices.Equal(expected(theirs), expected(want))
}
