package transform

import (
	"strings"
	"testing"

	"github.com/aspjit/aspjit/internal/lang/ir"
	"github.com/aspjit/aspjit/internal/testkit/testprog"
	"github.com/aspjit/aspjit/scc"
)

func formatted(p *ir.Program) string {
	var rules []string
	for _, rule := range p.Rules {
		rules = append(rules, p.FormatRule(rule))
	}
	return strings.Join(rules, " ")
}

// That the answers stay the same is tested in package solve, on random programs.
func TestRules(t *testing.T) {
	const unchanged = ""
	for name, test := range map[string]struct{ program, want string }{
		"transitive": {
			"p(X,Y) :- e(X,Y). p(X,Z) :- p(X,Y), p(Y,Z).",
			"#step(X,Y) :- e(X,Y). p(X,Z) :- #step(X,Z). p(X,Z) :- p(X,Y), #step(Y,Z).",
		},
		"transitive under a test": {"p(X,Y) :- e(X,Y). p(X,Z) :- p(X,Y), p(Y,Z), X < Z.", unchanged},
		"transitive with a hint":  {"p(X,Y) :- e(X,Y).\n%@ground\np(X,Z) :- p(X,Y), p(Y,Z).", unchanged},
		"forbidden in two steps": {
			"clash(X) :- p(X), q(X). bad :- clash(X). :- bad.",
			":- p(X), q(X). :- clash(X). :- bad.",
		},
		"partly forbidden": {"clash(X,Y) :- p(X), q(Y). :- clash(X,X).", unchanged},
	} {
		t.Run(name, func(t *testing.T) {
			program := testprog.Compile(t, test.program)
			before := formatted(program)
			if test.want == unchanged {
				test.want = before
			}
			if got := formatted(Rules(scc.Analyse(program)).Graph.Program); got != test.want {
				t.Errorf("got  %s\nwant %s", got, test.want)
			}
			if after := formatted(program); after != before {
				t.Errorf("the original became %s", after)
			}
		})
	}
}
