package scc_test

import (
	"math/rand/v2"
	"strings"
	"testing"

	"github.com/aspjit/aspjit/internal/lang/ir"
	"github.com/aspjit/aspjit/internal/testkit/testprog"
	"github.com/aspjit/aspjit/scc"
)

func TestComponentsAgainstReachability(t *testing.T) {
	const n = 9
	for seed := range uint64(200) {
		random := rand.New(rand.NewPCG(seed, 0))
		var edges [n][]int32
		var reach [n][n]bool
		for range random.IntN(2 * n) {
			from, to := random.IntN(n), random.Int32N(n)
			edges[from], reach[from][to] = append(edges[from], to), true
		}
		for via := range n {
			for pair := range n * n {
				reach[pair/n][pair%n] = reach[pair/n][pair%n] || reach[pair/n][via] && reach[via][pair%n]
			}
		}
		component, _ := scc.Components(n, func(node int32) []int32 { return edges[node] })
		for pair := range n * n {
			a, b := pair/n, pair%n
			if together := a == b || reach[a][b] && reach[b][a]; together != (component[a] == component[b]) || reach[a][b] && component[b] > component[a] {
				t.Fatalf("seed %d: nodes %d and %d have components %v", seed, a, b, component)
			}
		}
	}
}

func TestObstacles(t *testing.T) {
	for text, want := range map[string]string{
		"p :- q. {q}. :- p.":                "",
		"p :- p, q. p :- not q. {q}.":       "",
		"{p}.":                              "it is a choice of p/0",
		"p | q.":                            "disjunction over p/0, q/0",
		"p :- not q. q :- not p.":           "cycle through negation",
		"p :- #count { 1 : p } = 0.":        "cycle through an aggregate",
		"p :- q. {q}. r :- p. {s} :- r.":    "p/0 is needed by the rule at test.lp:1:22, which is a choice of s/0",
		"p :- q. {q}. #minimize { 1 : p }.": "part of the objective",
	} {
		program := testprog.Compile(t, text)
		g := scc.Analyse(program)
		c, got := g.Of(testprog.Pred(t, program, "p/0")), ""
		if obstacle := g.Obstacles(func(*scc.Component) string { return "" })[c.Index]; obstacle != nil {
			got = g.Explain(c, obstacle)
		}
		if (got == "") != (want == "") || !strings.Contains(got, want) {
			t.Errorf("%s: got %q, want %q", text, got, want)
		}
	}
}

func TestCheckCompilable(t *testing.T) {
	firstLine := func(rule *ir.Rule) bool { return rule.Origin.Pos.Line == 1 }
	for rest, want := range map[string]string{"#show x : p.": "", ":- p.": "p/0 is used by the rule at test.lp:2:6", "p :- not q.": "also defined"} {
		got := scc.Analyse(testprog.Compile(t, "p :- q.\n{q}. "+rest)).CheckCompilable(firstLine).Error()
		if (got == "") != (want == "") || !strings.Contains(got, want) {
			t.Errorf("%s: got %q, want %q", rest, got, want)
		}
	}
}
