package session

import (
	"fmt"
	"slices"
	"strings"
	"testing"

	"github.com/aspjit/aspjit/grammar"
	"github.com/aspjit/aspjit/internal/solver/search"
)

func answersOf(t *testing.T, p *Program, options Options) (answers []string) {
	s := p.NewSession(options)
	err := s.Solve(t.Context(), func(*Input) error { return nil }, func(answer Answer) bool {
		var text []byte
		for _, group := range answer.Shown.Groups {
			for i := range group.Count {
				text = append(group.AppendAtom(text, answer.Shown.Terms, i), ' ')
			}
		}
		if options.OptMode == search.Enum || answer.Optimal || len(answer.Costs) == 0 {
			answers = append(answers, fmt.Sprint(string(text), slices.DeleteFunc(slices.Clone(answer.Costs), func(c int64) bool { return c == 0 })))
		}
		return true
	})
	if err != nil {
		t.Fatal(err)
	}
	slices.Sort(answers)
	return answers
}

func TestStratifiedProgramNeedsNoEngine(t *testing.T) {
	text := "e(1,2;2,3). t(X,Y) :- e(X,Y). t(X,Z) :- t(X,Y), e(Y,Z). :- t(X,X). :~ t(1,X). [X] #show t/2."
	p, err := Compile(t.Context(), []grammar.Input{{Name: "test.lp", Data: []byte(text)}}, grammar.Options{}, nil, nil)
	if err != nil {
		t.Fatal(err)
	}
	if got := answersOf(t, p, Options{}); strings.Join(got, "|") != "t(1,2) t(1,3) t(2,3) [5]" {
		t.Errorf("got %q", got)
	}
}

func TestPlanNamesPassesInTheUsersWords(t *testing.T) {
	text := `d(1..100). { p(X,1..100) } :- d(X).
clash(Row) :- p(Row,A), p(Row,B), A != B.
:- clash(Row).
hit(X) :- p(X,Y), p(Y,Z), p(Z,X).
:- hit(X), p(X+1,_).`
	p, err := Compile(t.Context(), []grammar.Input{{Name: "test.lp", Data: []byte(text)}}, grammar.Options{}, nil, nil)
	if err != nil {
		t.Fatal(err)
	}
	plan, err := p.NewSession(Options{}).Plan(t.Context(), func(*Input) error { return nil })
	if err != nil {
		t.Fatal(err)
	}
	var out strings.Builder
	plan.WriteText(&out)
	for _, want := range []string{"passes: forbidden predicates, at-most-one\n", "as:     :- p(Row,A), p(Row,B), A != B.\n", "passes: unfolding\n", "d(X) -> 1..100\n"} {
		if !strings.Contains(out.String(), want) || strings.Contains(out.String(), "_V") {
			t.Fatalf("want %q and no generated name in\n%s", want, out.String())
		}
	}
}
