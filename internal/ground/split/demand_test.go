package split

import (
	"fmt"
	"strings"
	"testing"

	"github.com/aspjit/aspjit/closures"
	"github.com/aspjit/aspjit/internal/base/limit"
	"github.com/aspjit/aspjit/internal/base/tuning"
	"github.com/aspjit/aspjit/internal/ground"
	"github.com/aspjit/aspjit/internal/testkit/testprog"
	"github.com/aspjit/aspjit/scc"
)

// Each of these programs is quadratic or worse as it is written. The random tests show that the answers are
// right. This one shows that the default thresholds take the way out, by counting the rows visited and the literals written.
func TestWorkGrowsWithTheData(t *testing.T) {
	const (
		graph = "e(I,(I*I+7*J)\\n) :- I=0..n-1, J=1..3. "
		hub   = "e(0,I;I,0;I,I+1) :- I=1..n. "
		left  = graph + "p(X,Y) :- e(X,Y). p(X,Z) :- p(X,Y), e(Y,Z). "
		right = graph + "p(X,Y) :- e(X,Y). p(X,Z) :- e(X,Y), p(Y,Z). "
		walks = graph + "len(1,0). len(Y,D+1+X\\3) :- len(X,D), e(X,Y), D < n. "
	)
	for _, c := range []struct{ path, rules string }{
		{"magic sets", left + "q(Y) :- p(1,Y)."},
		{"magic sets", left + "r(Y,X) :- p(X,Y). q(X) :- e(X,_), start(S), not r(X,S). start(X) :- e(1,X)."},
		{"magic sets", left + "q(X) :- p(X,Y), mode(other). mode(this)."},
		{"magic sets", "up(I,I/2) :- I=2..n. s(X,X) :- up(_,X). s(X,Y) :- up(X,P), s(P,Q), up(Y,Q). q(Y) :- s(n,Y)."},
		{"Demand.FromSeeds", left + "both(X,Y) :- p(X,Y), p(Y,X). q(Y) :- both(8,Y)."},
		{"Demand.FromSeeds", right + "q(Y) :- p(1,Y)."},
		{"Demand.FromSeeds", left + "q(X) :- p(X,8)."},
		{"Demand.FromSeeds", graph + "{ u(X,Y) } :- e(X,Y). p(X,Y) :- u(X,Y). p(X,Z) :- u(X,Y), p(Y,Z). { q(T) } :- e(1,T), not p(1,T)."},
		{"Demand.FromSeeds", graph + "v(0..n). p(X,X) :- v(X). p(X,Z) :- e(X,Y), p(Y,Z), v(Z). q(Y) :- p(1,Y)."},
		{"best values", walks + "q(M) :- len(X,_), M = #min { D : len(X,D) }."},
		{"best values", walks + "w(X,D) :- len(X,D), len(X,E), E < D. q(D) :- len(X,D), not w(X,D)."},
		{"best values", graph + "t(0..n). len(1,0). len(Y,T) :- len(X,T-1), e(X,Y), t(T). q(D) :- len(X,D), D <= E : len(X,E)."},
		{"best values", "e(I,I+J,I*J\\7) :- I=1..n, J=1..3. len(1,0). len(Y,D+W) :- len(X,D), e(X,Y,W). q(M) :- M = #max { D : len(_,D) }."},
		{"best values", hub + "low(v(X),v(X)) :- e(X,_). low(v(Y),L) :- low(v(X),L), e(X,Y). q(M) :- low(X,_), M = #min { L : low(X,L) }."},
		{"inlining", hub + "two(A,B,C) :- e(A,B), e(B,C). q(A) :- two(A,B,C), e(C,A)."},
		{"factors", "1 { at(L,R,P) : R=1..n/10, P=1..n/10 } 1 :- L=1..30. :- at(L,_,P), at(L+1,_,P)."},
		{"Join.Rivalled", hub + "q(f(A,B,C)) :- e(A,B), e(B,C), e(C,A)."},
		{"Join.Cut", hub + "q(Z) :- e(X,A), e(A,B), e(B,C), e(C,Z), X < A."},
		{"Join.Unified", "v(1..n,0). t(f(I,I)) :- I=1..n. v(E,A+B) :- t(E), E = f(L,R), v(L,A), v(R,B). q(E) :- v(E,_)."},
		{"Aggregates.SumLadder", "{ g(1..n) }. { q(N) } :- N = #count { X : g(X) }."},
		{"Aggregates.ExtremeLadder", "{ g(1..n) }. { q(N) } :- N = #max { X : g(X) }."},
		{"Aggregates.Bounded", "{ g(1..50) }. top(n). { q(S) } :- S = #sum { 2**X : g(X) }, top(T), S <= T."},
	} {
		var work [2]float64
		for i, n := range []int{1000, 4000} {
			var uses int64
			if work[i], uses = measure(t, fmt.Sprintf("#const n=%d. #show q/1. %s", n, c.rules), c.path); uses == 0 {
				t.Errorf("%s\n%s was not taken for n=%d", c.rules, c.path, n)
			}
		}
		if work[1] > 8*work[0] {
			t.Errorf("%s\nfour times the data took %.0f, against %.0f", c.rules, work[1], work[0])
		}
	}
}

func TestLikeRulesAndElementsAreFolded(t *testing.T) {
	var chain, elements strings.Builder
	for i := range 1000 {
		fmt.Fprintf(&chain, "p(%d) :- p(%d). ", i+1, i)
		fmt.Fprintf(&elements, "p(%d); ", i)
	}
	for _, rules := range []string{"{ p(0) }. " + chain.String(), "{ p(0..1000) }. p(-1) :- 2 { " + elements.String() + "p(-1) }."} {
		if work, uses := measure(t, rules, "folding"); uses == 0 || work > 50_000 {
			t.Errorf("%.40s... was folded %d times, and took %.0f", rules, uses, work)
		}
	}
}

// measure splits a program, and returns the rows visited plus the literals written, and the uses of a path or pass.
func measure(t *testing.T, text, path string) (work float64, uses int64) {
	var census tuning.Census
	p := testprog.Compile(t, text)
	m := &closures.Machine{Terms: p.Terms, Guard: limit.NewGuard(census.Watch(tuning.Default()))}
	g := ground.New(m, ground.NewDatabase(p.Preds, m.Guard))
	Run(m, g, scc.Analyse(p), Options{})
	return float64(m.Work) + float64(g.Program.Size()), census.Uses()[path]
}
