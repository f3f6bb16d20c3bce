package transform

import (
	"strings"
	"testing"

	"github.com/aspjit/aspjit/closures"
	"github.com/aspjit/aspjit/internal/base/limit"
	"github.com/aspjit/aspjit/internal/ground"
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

// That the answers stay the same is tested at the top level, on random programs.
func TestRules(t *testing.T) {
	const unchanged = ""
	for name, test := range map[string]struct{ program, want string }{
		"transitive": {
			"p(X,Y) :- e(X,Y). p(X,Z) :- p(X,Y), p(Y,Z).",
			"#part(X,Y) :- e(X,Y). p(X,Z) :- #part(X,Z). p(X,Z) :- p(X,Y), #part(Y,Z).",
		},
		"transitive under a test": {"p(X,Y) :- e(X,Y). p(X,Z) :- p(X,Y), p(Y,Z), X < Z.", unchanged},
		"transitive with a hint":  {"p(X,Y) :- e(X,Y).\n%@ground\np(X,Z) :- p(X,Y), p(Y,Z).", unchanged},
		"forbidden in two steps": {
			"clash(X) :- p(X), q(X). bad :- clash(X). :- bad.",
			":- p(X), q(X). :- clash(X). :- bad.",
		},
		"forbidden in a directive": {"bad :- g. :- bad. #external e : bad.", unchanged},
		"partly forbidden":         {"clash(X,Y) :- p(X), q(Y). :- clash(X,X).", unchanged},
	} {
		t.Run(name, func(t *testing.T) {
			program := testprog.Compile(t, test.program)
			before := formatted(program)
			if test.want == unchanged {
				test.want = before
			}
			m := &closures.Machine{Terms: program.Terms, Guard: new(limit.Guard)}
			w := NewWorkbench(m, ground.NewDatabase(program.Preds, m.Guard), scc.Analyse(program))
			w.Apply(Whole, program.Rules)
			if got := formatted(w.Graph().Program); got != test.want {
				t.Errorf("got  %s\nwant %s", got, test.want)
			}
			if after := formatted(program); after != before {
				t.Errorf("the original became %s", after)
			}
		})
	}
}
