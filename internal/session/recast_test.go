package session

import (
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/aspjit/aspjit/grammar"
	"github.com/aspjit/aspjit/internal/ground/split"
	"github.com/aspjit/aspjit/internal/sat"
	"github.com/aspjit/aspjit/internal/sat/native"
	"github.com/aspjit/aspjit/internal/solver/search"
)

// nearlyTransitive returns a transitive closure, which a changed variable or a further literal often spoils.
func nearlyTransitive(random *rand.Rand) string {
	pick := func(choices ...string) string { return choices[random.IntN(len(choices))] }
	shape := [][3]string{
		{"p(X,Y) :- e(X,Y,_). p(4,1).", "p(X,Z) :- p(X,Y), p(Y,Z)", "p(Y,X) :- p(X,Y)."},
		{"p(X,Y) :- e(X,Y,_).", "p(X,Z) :- p(Y,Z), p(X,Y)", "p(Y,Y) :- p(X,Y)."},
		{"p(X,K,Y) :- e(X,Y,K).", "p(X,K,Z) :- p(X,K,Y), p(Y,K,Z)", "p(Y,K,X) :- p(X,K,Y)."},
		{"p(X,K,Y,K\\2) :- e(X,Y,K).", "p(X,K,Z,M) :- p(X,K,Y,L), p(Y,L,Z,M)", "p(Y,L,X,K) :- p(X,K,Y,L)."},
		{"p(X,K,Y,K\\2) :- e(X,Y,K).", "p(X,K,Z,M) :- p(X,K,Y,L), p(L,Y,Z,M)", "p(Y,L,X,K) :- p(X,K,Y,L)."},
	}[random.IntN(5)]
	rules := []byte(shape[1] + pick("", "", ", X != Z", ", X != Y, Y != Z", ", X < Z", ", Y != 2", ", e(Y,_,_)") + ". " + pick("", shape[2]))
	if at := random.IntN(len(rules)); strings.Contains("XYZK", string(rules[at])) {
		rules[at] = pick("X", "Y", "Z", "K")[0]
	}
	edges := "e(1,2,1; 2,3,1; 3,1,2; 3,4,1; 2,2,2; 1,0,0; 4,2,2)"
	return pick(edges, "{"+edges+"}") + ". " + shape[0] + string(rules) + pick("", ":- p(1,1).", ":- not p(4,3), not p(1,1,3), not p(1,1,3,1).")
}

func TestSingleStepsChangeNoAnswer(t *testing.T) {
	engine := func(seed uint64) sat.Engine { return native.New(seed) }
	rewritten := uint64(0)
	for seed := range *programs {
		text := nearlyTransitive(rand.New(rand.NewPCG(seed, 1)))
		p, err := Compile(t.Context(), []grammar.Input{{Name: "random.lp", Data: []byte(text)}}, grammar.Options{}, nil)
		if err != nil && strings.Contains(err.Error(), "unsafe") {
			continue
		} else if err != nil {
			t.Fatal(err)
		}
		rewritten += uint64(len(p.recast.Steps))
		options := Options{Engines: Engines{engine, engine}, OptMode: search.Enum, Split: split.Options{Mode: split.None}}
		want, _ := answersOf(t, p, options)
		options.Split = split.Options{Thresholds: split.Thresholds{Small: []float64{10, 1000}[seed%2], Rewrite: 1000, Gain: 1}}
		if got, _ := answersOf(t, p, options); !slices.Equal(got, want) {
			t.Fatalf("seed %d: the answers differ for\n%s", seed, text)
		}
	}
	if rewritten < *programs/10 {
		t.Errorf("only %d programs were rewritten", rewritten)
	}
}
