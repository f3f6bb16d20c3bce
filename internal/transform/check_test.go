package transform

import (
	"slices"
	"strings"
	"testing"

	"github.com/aspjit/aspjit/closures"
	"github.com/aspjit/aspjit/internal/base/limit"
	"github.com/aspjit/aspjit/internal/base/term"
	"github.com/aspjit/aspjit/internal/ground"
	"github.com/aspjit/aspjit/internal/lang/ir"
	"github.com/aspjit/aspjit/internal/testkit/testprog"
	"github.com/aspjit/aspjit/scc"
)

func TestPassesStandInTheOrderThatTheyNeed(t *testing.T) {
	names := PassNames()
	if !slices.IsSortedFunc(passes(), func(a, b Pass) int { return int(a.Stage) - int(b.Stage) }) {
		t.Error("the list is not in the order of the stages")
	}
	if len(slices.Compact(slices.Sorted(slices.Values(names)))) < len(names) {
		t.Error("two passes have one name")
	}
	for _, need := range order() {
		if first, then := slices.Index(names, need.first), slices.Index(names, need.then); first < 0 || then <= first {
			t.Errorf("%q has to come before %q, because %s", need.first, need.then, need.why)
		}
	}
}

func TestCheckFindsFaultyRules(t *testing.T) {
	program := testprog.Compile(t, "p(X) :- q(X), X = 1..3, #count { Y : r(X,Y) } > 1.")
	m := &closures.Machine{Terms: program.Terms, Guard: new(limit.Guard)}
	w, from := NewWorkbench(m, ground.NewDatabase(program.Preds, m.Guard), scc.Analyse(program)), program.Rules[0]
	of := func(r *ir.Rule, kind ir.LiteralKind) *ir.Literal {
		return &r.Body[slices.IndexFunc(r.Body, func(l ir.Literal) bool { return l.Kind == kind })]
	}
	sum := ir.Term{Kind: ir.Binary, Op: term.Add, Args: []ir.Term{ir.VarTerm(0), ir.ConstTerm(1)}}
	for want, spoil := range map[string]func(*ir.Rule){
		"":                     func(*ir.Rule) {},
		"unsafe":               func(r *ir.Rule) { r.Body = nil },
		"not of its kind":      func(r *ir.Rule) { r.Kind = ir.Constraint },
		"no origin":            func(r *ir.Rule) { r.Origin = nil },
		"not declared":         func(r *ir.Rule) { r.Vars = nil },
		"does not fit":         func(r *ir.Rule) { of(r, ir.AtomLiteral).Args = nil },
		"has arithmetic":       func(r *ir.Rule) { of(r, ir.AtomLiteral).Args = []ir.Term{sum} },
		"variable on its left": func(r *ir.Rule) { of(r, ir.Range).Args = []ir.Term{sum, sum, sum} },
		"omits a global": func(r *ir.Rule) {
			aggregate := *of(r, ir.AggregateLiteral).Aggregate
			aggregate.Globals, of(r, ir.AggregateLiteral).Aggregate = nil, &aggregate
		},
	} {
		rule := from.WithBody(slices.Clone(from.Body))
		spoil(rule)
		if err := w.check("test", from, rule); (err == nil) != (want == "") || err != nil && !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %q", err, want)
		}
	}
}
