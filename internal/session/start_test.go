package session

import (
	"testing"

	"github.com/aspjit/aspjit/grammar"
)

// The start has the search around a guess give the first answer, and that reads each declaration by itself.
func TestTheLastDeclarationOfAnExternalCountsInAStart(t *testing.T) {
	text := "#external e. [true] #external e. [false] d :- e. { p }. :~ p. [1]"
	p, err := Compile(t.Context(), []grammar.Input{{Name: "test.lp", Data: []byte(text)}}, grammar.Options{}, nil, nil)
	if err != nil {
		t.Fatal(err)
	}
	start := func(in *Input) error { return in.AddText("start", "p.") }
	err = p.NewSession(Options{Models: -1, Start: start}).Solve(t.Context(), noFacts, func(answer Answer) bool {
		for _, group := range answer.Shown.Groups {
			if group.Name != "p" {
				t.Errorf("answer %d has %s", answer.Number, group.Name)
			}
		}
		return true
	})
	if err != nil {
		t.Fatal(err)
	}
}
