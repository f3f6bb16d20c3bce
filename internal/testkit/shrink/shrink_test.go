package shrink

import (
	"slices"
	"strings"
	"testing"

	"github.com/aspjit/aspjit/internal/testkit/reference"
)

func TestCutsLinesStatementsLiteralsAndElements(t *testing.T) {
	text := "d(1). d(2). d(3).\n{ a; b; c }.\nq :- a.\np(X) :- not b, d(X), X > 1, #count { 1 : a; 2 : c } < 5.\n:- a, c.\n"
	got := Program(text, func(text string) bool {
		answers, _ := reference.Solve(text)
		return slices.ContainsFunc(answers, func(a reference.Answer) bool {
			return slices.Contains(a.Shown, "p(2)") && slices.Contains(a.Shown, "c")
		})
	})
	if got := strings.Join(strings.Fields(got), ""); got != "d(2).{c}.p(X):-d(X)." {
		t.Errorf("got %s", got)
	}
}
