package compare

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

// The values of two options that change no answer.
var (
	LazyModes = []aspjit.Lazy{aspjit.LazyAuto, aspjit.LazyAll, aspjit.LazyNone}
	Solvers   = []aspjit.Solver{aspjit.SolverAuto, aspjit.SolverGophersat, aspjit.SolverNative}
)

// Observed is an answer as both sides can state it: levels that cost nothing are left out.
func Observed(shown []string, costs []int64) string {
	return fmt.Sprint(strings.Join(slices.Sorted(slices.Values(shown)), " "), slices.DeleteFunc(slices.Clone(costs), func(c int64) bool { return c == 0 }))
}

// Expected returns the answers of the reference solver as sorted lines.
func Expected(answers []reference.Answer) []string {
	var lines []string
	for _, a := range answers {
		var costs []int64
		for _, priority := range slices.Backward(slices.Sorted(maps.Keys(a.Costs))) {
			costs = append(costs, a.Costs[priority])
		}
		lines = append(lines, Observed(a.Shown, costs))
	}
	return slices.Sorted(slices.Values(lines))
}

// ShownIn returns the shown atoms of an answer as text.
func ShownIn(answer *aspjit.Answer) (shown []string) {
	for atom := range answer.All() {
		shown = append(shown, atom.String())
	}
	return shown
}

// SolveAll returns the answers in the order in which they came.
func SolveAll(t testing.TB, p *aspjit.Program, options aspjit.Options, facts ...aspjit.Facts) (answers []*aspjit.Answer) {
	t.Helper()
	for answer, err := range p.Solve(context.Background(), options, facts...) {
		if err != nil {
			t.Fatal(err)
		}
		answers = append(answers, answer)
	}
	return answers
}

// OnlyOptimal drops the answers that have costs and are not proven optimal.
func OnlyOptimal(answers []*aspjit.Answer) []*aspjit.Answer {
	return slices.DeleteFunc(answers, func(a *aspjit.Answer) bool { return len(a.Costs) > 0 && !a.Optimal })
}

// Found returns answers as sorted lines, in the form of [Expected].
func Found(answers []*aspjit.Answer) (lines []string) {
	for _, answer := range answers {
		lines = append(lines, Observed(ShownIn(answer), answer.Costs))
	}
	return slices.Sorted(slices.Values(lines))
}

// Differ describes how two sorted lists differ, or returns nil.
func Differ(what string, got, want []string) error {
	if slices.Equal(got, want) {
		return nil
	}
	only := func(these, others []string) []string {
		these = slices.DeleteFunc(slices.Clone(these), func(s string) bool { return slices.Contains(others, s) })
		return these[:min(len(these), 2)]
	}
	return fmt.Errorf("%s: got %d, want %d\nunexpected %.400q\nmissing    %.400q", what, len(got), len(want), only(got, want), only(want, got))
}

// Same ends the test unless two sorted lists are equal.
func Same(t *testing.T, what string, got, want []string) {
	t.Helper()
	if err := Differ(what, got, want); err != nil {
		t.Fatal(err)
	}
}
