package respell

import (
	"slices"
	"strings"
	"testing"

	"github.com/aspjit/aspjit/internal/testkit/reference"
)

func answers(t *testing.T, text string) (all []string) {
	ground, err := reference.Ground(text)
	if err != nil {
		t.Fatalf("%v in\n%s", err, text)
	}
	found, err := ground.Answers()
	if err != nil {
		t.Fatal(err)
	}
	for _, answer := range found {
		all = append(all, strings.Join(answer.Shown, " ")+strings.Repeat("$", int(answer.Costs[0])))
	}
	return slices.Sorted(slices.Values(all))
}

func TestEachWayChangesTheTextAndKeepsTheAnswers(t *testing.T) {
	const text = `job(1;2). 1 { at(J,1..3) } 1 :- job(J). late(J) :- at(J,T), T > 1.
		:- at(1,T), at(2,U), U < T. :- #count { J : late(J) } > 1. #minimize { T,J : at(J,T) }.`
	want := answers(t, text)
	for _, way := range Ways() {
		respelt, changed, err := way.Apply(text)
		if err != nil || !changed {
			t.Fatalf("%s: changed is %v, and the error %v", way.Name, changed, err)
		}
		if got := answers(t, respelt); !slices.Equal(got, want) || len(got) != 3 {
			t.Errorf("%s: got %q, want %q, from\n%s", way.Name, got, want, respelt)
		}
	}
}
