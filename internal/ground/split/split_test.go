package split

import (
	"slices"
	"testing"

	"github.com/aspjit/aspjit/closures"
	"github.com/aspjit/aspjit/internal/base/limit"
	"github.com/aspjit/aspjit/internal/ground"
	"github.com/aspjit/aspjit/internal/testkit/testprog"
	"github.com/aspjit/aspjit/internal/transform"
	"github.com/aspjit/aspjit/scc"
)

func TestChoices(t *testing.T) {
	const guess = "d(1..100). { p(X,Y) } :- d(X), d(Y). s(X,Y,(X*Y)\\5) :- d(X), d(Y).\n"
	for _, c := range []struct {
		mode      Mode
		rules     string // the first is in question
		want      string
		mostRules int
	}{
		{Auto, "q(X) :- d(X), not s(X,X,0).", "fixed", 10_000},
		{Auto, ":- p(X,Y), p(Y,X), X < Y.", "ground", 15_000},
		{None, ":- p(X,_), p(_,X).", "ground", 30_100},
		{All, ":- p(X,Y), p(Y,X), X < Y.", "lazy", 10_000},
		{Auto, "%@lazy\n:- p(X,X).", "lazy", 10_000},
		{All, "%@ground\n:- p(X,X).", "ground", 10_100},
		{Auto, ":- p(X,Y), p(Y,Z), not p(X,Z).", "lazy", 10_000},
		{Auto, "r(X,Z) :- r(X,Y), p(Y,Z). r(X,X) :- d(X). :- not r(1,2).", "lazy", 10_000},
		{Auto, "q(X) :- p(X,X).", "output", 10_000},
		{None, "q(X) :- p(X,X).", "ground", 10_100},
		{All, "q(X) :- p(X,X). #minimize { 1,X : q(X) }.", "ground", 10_200},
		{Auto, ":- p(X,A), p(X,B), A != B.", "ground as an at-most-one constraint", 10_200},
		{Auto, ":- p(A,X), d(A), p(B,X), d(B), A < B.", "ground as an at-most-one constraint", 10_200},
		{Auto, ":- p(A,B), p(C,D), A-B = C-D, A != C.", "ground as an at-most-one constraint", 10_400},
		{Auto, ":- p(X,A), p(X,B), A != B, A != 1.", "lazy", 10_000},
		{Auto, ":- p(A,B), p(B,C), p(C,D), p(D,E), d(A), d(E).", "ground decomposed", 60_000},
		{Auto, "{ q(A) } :- p(A,B), p(B,C), p(C,D), d(D).", "ground decomposed", 50_000},
		{Auto, ":- p(A,B), p(C,D), A < C, B > D.", "ground decomposed", 60_000},
		{Auto, ":- p(K,A), p(K+1,B), B <= A+3.", "ground decomposed", 45_000},
		{Auto, ":- p(M,V), s(M,W,S), s(M,V,T), W != V, S > T, p(N,W), s(W,M,U), s(W,N,Z), U >= Z.", "ground decomposed", 50_000},
	} {
		p := testprog.Compile(t, guess+c.rules)
		m := &closures.Machine{Terms: p.Terms, Guard: new(limit.Guard)}
		g := ground.New(m, ground.NewDatabase(p.Preds, m.Guard))
		s := Run(m, g, scc.Analyse(p), Options{Mode: c.mode})
		got := ""
		for _, component := range s.Graph.Components {
			if d, rule := s.Decisions[component.Index], component.Rules[0]; rule.Origin.Pos.Line > 1 && rule.Origin.Pos.Column == 1 {
				got = d.Layer.String()
				if i := slices.IndexFunc(d.Grounded, s.Passes.Shrunk); i >= 0 && slices.Contains(d.Grounded[i].Passes(), transform.AtMostOne) {
					got += " as an at-most-one constraint"
				} else if i >= 0 {
					got += " decomposed"
				}
			}
		}
		if got != c.want || g.Program.Len() > c.mostRules {
			t.Errorf("%s\ngot %q with %d rules, want %q with at most %d", c.rules, got, g.Program.Len(), c.want, c.mostRules)
		}
	}
}

func TestImpossibleHintIsRefused(t *testing.T) {
	err := CheckHints(scc.Analyse(testprog.Compile(t, "{a}.\n%@lazy\nb :- a.\n{c} :- b.")))
	const want = "test.lp:3:1: this rule cannot be lazy: b/0 is needed by the rule at test.lp:4:1, which is a choice of c/0"
	if err == nil || err.Error() != want {
		t.Errorf("got %v", err)
	}
}
