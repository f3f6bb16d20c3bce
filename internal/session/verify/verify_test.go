package verify

import (
	"errors"
	"strings"
	"testing"

	"github.com/aspjit/aspjit/closures"
	"github.com/aspjit/aspjit/explain"
	"github.com/aspjit/aspjit/grammar"
	"github.com/aspjit/aspjit/internal/base/limit"
	"github.com/aspjit/aspjit/internal/base/term"
	"github.com/aspjit/aspjit/internal/lang/ir"
	"github.com/aspjit/aspjit/internal/testkit/testprog"
)

var errSearch = errors.New("a search was asked for")

// noSolver refuses each search.
type noSolver struct{}

func (noSolver) Answers(*ir.Program, []ir.Pred, int) []Atoms { limit.Abort(errSearch); return nil }
func (noSolver) Best(*ir.Program, []ir.Pred) Atoms           { limit.Abort(errSearch); return nil }
func (noSolver) Conflict(*ir.Program) *explain.Node          { limit.Abort(errSearch); return nil }

func TestARecursionIsDerivedAsFarAsItIsAskedFor(t *testing.T) {
	program := testprog.Compile(t, "e(X,X+1) :- X = 1..4. r(X,Y) :- e(X,Y). r(X,Z) :- r(X,Y), e(Y,Z). :- not r(3,5).")
	m, r := Derive(&closures.Machine{Terms: program.Terms, Guard: new(limit.Guard)}, program, nil), testprog.Pred(t, program, "r/2")
	if needed, all := m.Needed(r).Len(), m.True(r).Len(); needed != 2 || all != 10 {
		t.Errorf("%d atoms are needed, and %d are true", needed, all)
	}
}

func TestOnlyHiddenGuessesAndHardCyclesTakeASearch(t *testing.T) {
	for _, c := range []struct{ program, answer, want string }{
		{"a :- not b. b :- not a. #show a/0.", "a", "valid"},
		{"a | b. c :- b. :- not c. #show a/0.", "", "valid"},
		{"{ v(s(1..3),0..9) }. #show. #show t(S,N) : v(s(S),N).", "t(1,2)", "valid"},
		{"{c}. a :- 1 { b; c }. b :- a.", "a b c", "valid"},
		{"a :- 1 { b; c }. b :- a. {c}.", "a b", "flawed"},
		{"w(1). a :- #sum { X : b, w(X); 1,c : c } > 0. b :- a. {c}.", "a b c w(1)", "valid"},
		{"{h}. {a}. :- a. #show a/0.", "a", "flawed"},
		{"{h}. a :- h. #show a/0.", "a", "search"},
		{"a | b. a :- b. b :- a.", "a b", "search"},
		{"a :- #sum { 1 : a; -1 : b } >= 0. b :- a. a :- b.", "a b", "search"},
	} {
		program := testprog.Compile(t, c.program)
		var answer []term.Value
		for _, word := range strings.Fields(c.answer) {
			v, _ := grammar.NewTermScanner(program.Terms).Scan(word)
			answer = append(answer, v)
		}
		got := "flawed"
		if err := limit.Catch(func() {
			if Verify(&closures.Machine{Terms: program.Terms, Guard: new(limit.Guard)}, program, answer, nil, noSolver{}).Model != nil {
				got = "valid"
			}
		}); err == errSearch {
			got = "search"
		} else if err != nil {
			t.Fatal(err)
		}
		if got != c.want {
			t.Errorf("%s\non %q: got %s, want %s", c.program, c.answer, got, c.want)
		}
	}
}
