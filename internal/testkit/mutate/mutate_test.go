package mutate

import (
	"math/rand/v2"
	"slices"
	"strings"
	"testing"
)

const sample = `d(1,7). % naïve
1 { p(X) : d(X,_) } 1.
:- p(X), not q(X+2,Y), d(Y,_), X < Y, #sum { Z : p(Z) } > 4.
`

func TestEachKindChangesItsOwnPart(t *testing.T) {
	p, err := Parse(sample)
	if err != nil {
		t.Fatal(err)
	}
	want := map[Kind][]string{
		Bound: {"1 { p(X) : d(X,_) } 1", "#sum { Z : p(Z) } > 4"}, Relation: {"<"}, Constant: {"2"}, Fact: {"1", "7"}, Operator: {"+", "#sum "},
	}
	for _, kind := range Kinds() {
		var parts []string
		for _, s := range p.sites[kind] {
			parts = append(parts, p.textOf(s.span))
		}
		if len(parts) == 0 || want[kind] != nil && !slices.Equal(parts, want[kind]) {
			t.Errorf("the sites of the kind %s are %q, want %q", kind, parts, want[kind])
		}
	}
}

func TestMutantsFollowTheGrammarAndReachNearMisses(t *testing.T) {
	p, _ := Parse(sample)
	random, all := rand.New(rand.NewPCG(1, 0)), ""
	for range 500 {
		mutant := p.Mutant(random, 1)
		if _, err := Parse(mutant); err != nil {
			t.Fatalf("%v in\n%s", err, mutant)
		}
		all += strings.Join(strings.Fields(mutant), " ")
	}
	for _, near := range []string{"1 { p(X) : d(X,_) } 2.", "X <= Y", "p(X), q(X+2,Y)", "#true", "d(1,8)"} {
		if !strings.Contains(all, near) {
			t.Errorf("no mutant has %s", near)
		}
	}
}

func TestMiniatureKeepsAritiesAndSmallNumbers(t *testing.T) {
	got := Miniature(rand.New(rand.NewPCG(1, 0)), "#const n=400. p(2,400). % 99\n#show p/14.")
	size := got[len("#const n="):][:1]
	if want := "#const n=" + size + ". p(2," + size + "). \n#show p/14."; got != want {
		t.Errorf("got %q, want %q", got, want)
	}
}
