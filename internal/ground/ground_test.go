package ground

import (
	"strings"
	"testing"

	"github.com/aspjit/aspjit/closures"
	"github.com/aspjit/aspjit/internal/base/limit"
	"github.com/aspjit/aspjit/internal/lang/ir"
	"github.com/aspjit/aspjit/internal/testkit/testprog"
	"github.com/aspjit/aspjit/scc"
)

// What ground programs mean is tested from the outside, against the reference solver. These tests are about their size.

func newGrounder(p *ir.Program) *Grounder {
	guard := new(limit.Guard)
	return New(&closures.Machine{Terms: p.Terms, Guard: guard}, NewDatabase(p.Preds, guard))
}

func TestGroundText(t *testing.T) {
	for text, want := range map[string]string{
		"a. {b}. c :- a, b, not d. e :- not a.":            "a. { b }. c :- b.",
		"b :- not a, c. a :- not b.":                       "a.",
		"a :- not b. b :- not a.":                          "a :- not b. b :- not a.",
		"{a;b}. c :- 1 { a; b }, { a; b } 2.":              "{ a }. { b }. _aux(3) :- 1 <= #sum { 1,0 : a; 1,1 : b }. c :- _aux(3).",
		"r(1). r(X+1) :- r(X), X < 3, 1 { r(Y) : Y = X }.": "r(1). r(2). r(3).",
		"a. a | b.": "a.",
	} {
		p := testprog.Compile(t, text)
		g := newGrounder(p)
		for _, c := range scc.Analyse(p).Components {
			g.Ground(c.Rules)
		}
		var out strings.Builder
		if err := g.WriteText(&out, false); err != nil {
			t.Fatal(err)
		}
		rules, _, _ := strings.Cut(out.String(), "#show.")
		if got := strings.Join(strings.Fields(rules), " "); got != want {
			t.Errorf("%s\ngot  %s\nwant %s", text, got, want)
		}
	}
}

func TestRollbackAfterBudget(t *testing.T) {
	p := testprog.Compile(t, "n(0). {n(X+1)} :- n(X).")
	g := newGrounder(p)
	mark := g.Mark()
	if g.Within(100, func() { g.Ground(p.Rules) }) {
		t.Fatal("an endless grounding finished")
	}
	g.Rollback(mark)
	if table := g.Tables[testprog.Pred(t, p, "n/1")]; g.Program.Len() != 0 || table.Relation.Len() != 1 || table.Open() {
		t.Errorf("%d rules and %d atoms are left", g.Program.Len(), table.Relation.Len())
	}
}
