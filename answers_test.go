package aspjit_test

import (
	"context"
	"fmt"
	"maps"
	"slices"
	"strings"
	"testing"

	"github.com/aspjit/aspjit"
	"github.com/aspjit/aspjit/internal/testkit/reference"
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

// differ describes how two sorted lists differ, or returns nil.
func differ(what string, got, want []string) error {
	if slices.Equal(got, want) {
		return nil
	}
	only := func(these, others []string) []string {
		these = slices.DeleteFunc(slices.Clone(these), func(s string) bool { return slices.Contains(others, s) })
		return these[:min(len(these), 2)]
	}
	return fmt.Errorf("%s: got %d, want %d\nunexpected %.400q\nmissing    %.400q", what, len(got), len(want), only(got, want), only(want, got))
}

func same(t *testing.T, what string, got, want []string) {
	t.Helper()
	if err := differ(what, got, want); err != nil {
		t.Fatal(err)
	}
}
