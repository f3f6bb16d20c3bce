package instances

import (
	"io"
	"slices"
	"strings"
	"testing"

	"github.com/aspjit/aspjit/bench/encodings"
	"github.com/aspjit/aspjit/internal/testkit/reference"
)

func text(t *testing.T, instance string, seed uint64) string {
	t.Helper()
	var out strings.Builder
	if err := Write(&out, instance, seed); err != nil {
		t.Fatal(err)
	}
	return out.String()
}

func solve(t *testing.T, instance string) []string {
	t.Helper()
	encoding, err := encodings.FS.ReadFile(Family(instance) + ".lp")
	if err != nil {
		t.Fatal(err)
	}
	answers, err := reference.Solve(string(encoding) + text(t, instance, 1))
	if err != nil {
		t.Fatalf("%s: %v", instance, err)
	}
	return reference.Canonical(answers)
}

func TestTinyInstancesHaveAnswers(t *testing.T) {
	for _, instance := range []string{
		"closure 5 6", "generation 5 8", "joins 3 4", "pointsto 8", "abduction 2 1", "kcut 4 8 2",
		"removal 3 1", "mincut 4 6", "queens 4", "colouring 3 3 3", "hamilton 5 3", "hanoi 2",
		"qbf 2 2 200", "cnf 4 6", "langford 3", "knapsack 4", "ordering 4 9",
		"tour 3", "cover 3 4", "layout 3", "project 1 1", "flexible 1 1",
	} {
		if len(solve(t, instance)) == 0 {
			t.Errorf("%s has no answer", instance)
		}
	}
}

func TestVariantsHaveTheAnswersOfTheirOriginals(t *testing.T) {
	for original, variant := range map[string]string{"marriage 3 40": "marriage-loop 3 40", "packing 3 2": "packing-free 3 3 2"} {
		if want, got := solve(t, original), solve(t, variant); len(want) == 0 || !slices.Equal(got, want) {
			t.Errorf("%s has %q, but %s has %q", variant, got, original, want)
		}
	}
}

func TestSizes(t *testing.T) {
	for _, c := range []struct {
		instance, part string
		count          int
	}{
		{"closure 50 200", "par(", 200},
		{"closure 3 200", "par(", 6},
		{"kcut 20 50 5", "edge(", 50},
		{"marriage 10 30", ",5).", 2 * 10 * 7},
		{"packing-free 200 100 20", "square(", 20},
		{"abduction 20 6", "observed(", 6},
		{"abduction-terms 1500 20", ":-", 1500},
	} {
		if got := strings.Count(text(t, c.instance, 1), c.part); got != c.count {
			t.Errorf("%s has %q %d times, want %d", c.instance, c.part, got, c.count)
		}
	}
}

func TestSeedDecidesTheInstance(t *testing.T) {
	const instance = "hamilton 30 60"
	if first := text(t, instance, 1); first != text(t, instance, 1) || first == text(t, instance, 2) {
		t.Error("instances must be equal exactly if their seeds are")
	}
}

func TestBadNamesAreRefused(t *testing.T) {
	for _, instance := range []string{"", "nothing 1", "closure 1", "closure 0 1", "closure a b", "marriage 5 101", "hanoi 99"} {
		if Write(io.Discard, instance, 1) == nil {
			t.Errorf("%q is accepted", instance)
		}
	}
}
