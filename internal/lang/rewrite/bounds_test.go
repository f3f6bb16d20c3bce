package rewrite

import (
	"fmt"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/aspjit/aspjit/internal/testkit/reference"
)

// Inferred ranges must lose none of the solutions that a search of a whole square finds.
func TestInferredRangesLoseNothing(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	pick := func(choices ...string) string { return choices[random.IntN(len(choices))] }
	side := func() string {
		return fmt.Sprintf("%s%+d", pick("X", "Y", "N", "2*X", "-3*Y", "X+Y", "X-2*Y", "N-X", "1", "1"), 1+random.IntN(7)*random.IntN(2)-9*random.IntN(2))
	}
	solved := 0
	for range 600 {
		body := "n(N), |X| < 8, |Y| < 8"
		for range 5 {
			body += ", " + side() + pick("<", "<=", ">", ">=", "<", ">", "=") + side()
		}
		const facts = "n(-3;4). "
		p, err := Program(t.Context(), parse(t, facts+"p(N,X,Y) :- "+body+"."), Options{})
		if err != nil {
			continue
		}
		checkInvariants(t, p)
		got, err := reference.Solve(asSource(p))
		if err != nil {
			continue // the ranges are too wide for it
		}
		want, err := reference.Solve(facts + "p(N,X,Y) :- X = -7..7, Y = -7..7, " + body + ".")
		if err != nil || !slices.Equal(got[0].Shown, want[0].Shown) {
			t.Fatalf("%s\nbecame\n%s\ngot %v, want %v, error %v", body, asSource(p), got, want, err)
		}
		if len(want[0].Shown) > 2 {
			solved++
		}
	}
	if solved < 10 {
		t.Errorf("only %d rules were safe and had solutions", solved)
	}
}
