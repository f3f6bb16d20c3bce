package explain

import (
	"slices"
	"strings"
	"testing"

	"github.com/aspjit/aspjit/internal/base/tuning"
)

// nogood explains the program's last rule, a violated constraint without global variables.
func (f *fixture) nogood() string {
	x := NewExplainer(f.Machine, f.DB, f.atoms, f)
	x.NextRound()
	var names []string
	for _, l := range x.Violation(f.Program.Rules[len(f.Program.Rules)-1], nil)(nil) {
		if l > 0 {
			names = append(names, f.names[l])
		} else {
			names = append(names, "-"+f.names[-l])
		}
	}
	slices.Sort(names)
	return strings.Join(names, " ")
}

const reach = "{ e(1,2; 1,3; 2,3; 2,4; 3,4; 4,3; 4,5; 6,7) }. r(1). r(Y) :- r(X), e(X,Y). "

func TestNogoodsHaveJustEnoughLiterals(t *testing.T) {
	for _, c := range []struct{ what, rules, chosen, want string }{
		{"one derivation", "{ a; b; c }. p :- a, not b. p :- c. :- p.", "a", "-b a"},
		{"no circle", reach + ":- r(3).", "e(1,2) e(2,4) e(4,3) e(3,4)", "e(1,2) e(2,4) e(4,3)"},
		{"the cut", reach + ":- not r(5).", "e(1,2) e(3,4) e(4,5)", "-e(1,3) -e(2,3) -e(2,4)"},
		{"one literal for two instances", "{ a; b; c }. p :- b, a. p :- a. :- not p.", "", "-a"},
		{"no fact", "{ g(1..3) }. ok(1;2). p :- g(X), ok(X). :- not p.", "g(3)", "-g(1) -g(2)"},
		{"nothing at all", "{ a }. p :- q. q. :- p.", "a", ""},
		{"the heaviest tuples", "{ g(1..6) }. :- #sum { X : g(X) } > 8.", "g(1) g(2) g(4) g(6)", "g(4) g(6)"},
		{"negative weights", "{ a; b; c }. :- #sum { 5 : a; -1 : b; -4 : c } > 3.", "a", "-c a"},
		{"both sides of a value", "{ g(1..3) }. :- #count { X : g(X) } = 1.", "g(2)", "-g(1) -g(3) g(2)"},
		{"one side of !=", "{ g(1..3) }. :- #count { X : g(X) } != 1.", "g(1) g(2)", "g(1) g(2)"},
		{"an extreme", "{ g(1..4) }. :- #min { X : g(X) } = 2.", "g(2) g(4)", "-g(1) g(2)"},
	} {
		if got := newFixture(t, tuning.Default(), c.rules, c.chosen).nogood(); got != c.want {
			t.Errorf("%s: got the nogood %q, want %q", c.what, got, c.want)
		}
	}
}

func TestNogoodGetsCoarseWhenPatienceEnds(t *testing.T) {
	const rules = "{ g(1..3) }. p(X) :- g(X). q :- p(1). :- not q."
	impatient := *tuning.Default()
	impatient.Nogoods.Patience = 0
	exact, coarse := newFixture(t, tuning.Default(), rules, "g(3)").nogood(), newFixture(t, &impatient, rules, "g(3)").nogood()
	if exact != "-g(1)" || coarse != "-g(1) -g(2)" {
		t.Errorf("got %q, and %q without patience", exact, coarse)
	}
}

func TestGoingBackThroughArithmeticEnds(t *testing.T) {
	if got := newFixture(t, tuning.Default(), "{ g }. n(9) :- g. n(X+1) :- n(X), X < 12. :- not n(10).", "").nogood(); got != "-g" {
		t.Errorf("got the nogood %q", got)
	}
}
