package why

import (
	"fmt"
	"slices"
	"testing"

	"github.com/aspjit/aspjit/closures"
	"github.com/aspjit/aspjit/internal/base/limit"
	"github.com/aspjit/aspjit/internal/lang/ir"
	"github.com/aspjit/aspjit/internal/session/verify"
	"github.com/aspjit/aspjit/internal/testkit/testprog"
	"github.com/aspjit/aspjit/scc"
)

func TestInstancesAreToldApartByWhatIsSmall(t *testing.T) {
	for text, want := range map[string]string{
		"n(1..3). { c(X,1..2) } :- n(X). :- n(X), c(X,C), C > 1.":                  "[C X] 3",
		"n(1..90). { c(X,1..3) } :- n(X). :- n(X), c(X,C), C > 1.":                 "[X] 90",
		"{ w(1..9,1..9) }. :- w(N,D), w(N,D+1).":                                   "[D N] 72",
		"j(1..2). { s(J,0..900) } :- j(J). :- s(J,T), s(K,U), j(J), j(K), T < U.":  "[J K] 4",
		"{ s(1..2,0..900) }. :- s(1,T), s(2,U), T < U.":                            "[] 1",
		"n(1..200). { p(X) } :- n(X). :- n(X), n(Y), p(X), not p(Y), X + Y != 10.": "[X] 200",
	} {
		program := testprog.Compile(t, text)
		machine := &closures.Machine{Terms: program.Terms, Guard: new(limit.Guard)}
		rule := program.Rules[slices.IndexFunc(program.Rules, func(r *ir.Rule) bool { return r.Kind == ir.Constraint })]
		s := newLister(machine, scc.Analyse(program), verify.Derive(machine, program, nil)).instances(rule)
		var names []string
		for _, v := range s.vars {
			names = append(names, rule.Vars[v])
		}
		if got := fmt.Sprint(slices.Sorted(slices.Values(names)), len(s.rows)); got != want {
			t.Errorf("%s\ngot %s, want %s", text, got, want)
		}
	}
}

func TestOnlyRulesThatCanLeaveNoAnswerAreSuspects(t *testing.T) {
	program := testprog.Compile(t, "{a}. b :- not a. c :- c, b. d :- not d, c. e | f. g :- 1 { g }. #edge (1,2) : a. :- b.")
	var suspects []string
	for _, rule := range program.Rules {
		if NewConflict(nil, program, nil).restricts(rule) {
			suspects = append(suspects, rule.Origin.Text)
		}
	}
	if want := []string{"d :- not d, c.", "e | f.", "g :- 1 { g }.", "#edge (1,2) : a.", ":- b."}; !slices.Equal(suspects, want) {
		t.Errorf("got %q, want %q", suspects, want)
	}
}
