package unfold

import (
	"slices"
	"testing"

	"github.com/aspjit/aspjit/internal/lang/ir"
	"github.com/aspjit/aspjit/internal/testkit/testprog"
)

func TestRule(t *testing.T) {
	const never = ""
	for text, want := range map[string]string{
		"p(X,Y) :- q(X,Y,Z), r(Z). :- p(A,B), s(B).":            ":- s(B), q(A,B,Z), r(Z).",
		"p(X) :- q(X,Y). :- p(X), s(X,Y).":                      ":- s(X,Y), q(X,Y').",
		"p(X,X) :- q(X). :- p(A,B), s(A,B).":                    ":- s(B,B), q(B).",
		"p(f(X),a) :- q(X). :- p(T,K), s(T,K).":                 ":- s(f(X),a), q(X).",
		"p(X) :- q(g(X)). :- p(1).":                             ":- q(g(1)).",
		"p(f(1,X)) :- q(X). :- p(f(1,2)).":                      ":- q(2).",
		"p(X+1) :- q(X). :- p(A), s(A).":                        ":- s(A), q(X), A = X+1.",
		"p(X) :- X = 1..3. :- p(2).":                            ":- X = 1..3, 2 = X.",
		"p(X,N) :- q(X), N = #count { Y : r(X,Y) }. :- p(a,2).": ":- q(a), #count { Y : r(a,Y) } = 2.",
		"p(f(X)) :- q(X). :- p(g(A)).":                          never,
		"p(X) :- q(X), X < 2. :- p(3).":                         never,
		"p(X,X) :- q(X). :- p(1,2).":                            never,
	} {
		program := testprog.Compile(t, text)
		definition, reader := program.Rules[0], program.Rules[1]
		got, at := never, slices.IndexFunc(reader.Body, func(l ir.Literal) bool { return l.Pred == definition.Head[0].Pred })
		if unfolded := Rule(program.Terms, reader, at, definition); unfolded != nil {
			got = program.FormatRule(unfolded)
		}
		if got != want {
			t.Errorf("%s\ngot  %s\nwant %s", text, got, want)
		}
	}
}

func TestInto(t *testing.T) {
	for text, want := range map[string]bool{
		":- p(X), q(X). :- p(1), p(A), q(A).":       true, // after a first match that fails
		":- p(X), X < 3. :- p(f(A)), 3 > f(A).":     true,
		":- p(f(X)). :- p(f(1)).":                   true,
		":- p(X), q(X). :- p(A), q(B).":             false,
		":- p(1). :- p(A).":                         false,
		":- p(X), not q(X). :- p(A), not not q(A).": false,
		":- p(X), X < 3. :- p(A), A <= 3.":          false,
	} {
		program := testprog.Compile(t, text)
		if _, got := NewSubstitution(program.Terms).Into(program.Rules[0].Body, program.Rules[1].Body); got != want {
			t.Errorf("%s: got %v", text, got)
		}
	}
}
