package clingo

import (
	"flag"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/aspjit/aspjit/internal/testkit/randprog"
	"github.com/aspjit/aspjit/internal/testkit/reference"
)

var (
	programs  = flag.Uint64("programs", 50, "how many random programs to give to the reference solver and to clingo")
	firstSeed = flag.Uint64("first-seed", 0, "the seed of the first of them")
)

const limit = 10 * time.Second

func TestParse(t *testing.T) {
	priorities := prioritiesOf("asp 1 0 0\n2 -1 1 1 4\n2 7 1 2 3\n2 -1 0\n0\n")
	answers, err := parse("Solving...\nAnswer: 1\n\nOptimization: 0 0\nAnswer: 2\nq p(\"a b\") q\nOptimization: 3 -4\nSATISFIABLE\n", priorities)
	want := []string{"", `p("a b") q [3@7] [-4@-1]`}
	if got := reference.Canonical(answers); err != nil || !slices.Equal(got, want) {
		t.Errorf("got %q, %v; want %q", got, err, want)
	}
}

func TestReferenceAgreesWithClingo(t *testing.T) {
	if !Available() {
		t.Skip("clingo is not installed")
	}
	for seed := *firstSeed; seed < *firstSeed+*programs; seed++ {
		text := randprog.Generate54(seed)
		ours, err := reference.Solve(text)
		if err != nil {
			t.Logf("seed %d: %v", seed, err)
			continue
		}
		theirs, err := Solve(text, limit)
		if got, want := reference.Canonical(ours), reference.Canonical(theirs); err != nil || !slices.Equal(got, want) {
			t.Errorf("seed %d:\n%sreference: %q\nclingo:    %q, %v", seed, text, got, want, err)
			continue
		}
		if !strings.Contains(text, "#project") {
			continue
		}
		projections := reference.Projections(ours)
		if theirs, err = Solve(text, limit, "--project"); err != nil || len(theirs) != len(projections) {
			t.Errorf("seed %d:\n%sthe reference has %d projections, clingo %d, %v", seed, text, len(projections), len(theirs), err)
		}
	}
}
