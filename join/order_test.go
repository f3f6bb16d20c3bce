package join

import (
	"strings"
	"testing"

	"github.com/aspjit/aspjit/internal/base/limit"
	"github.com/aspjit/aspjit/internal/lang/ir"
	"github.com/aspjit/aspjit/internal/testkit/testprog"
)

// planOf plans a rule over big/2, which is a square of 100 by 100, and small/1 with 3 rows.
func planOf(t *testing.T, text string) Plan {
	p := testprog.Compile(t, text)
	big, small := NewRelation(2, new(limit.Guard)), NewRelation(1, new(limit.Guard))
	for i := range Value(10_000) {
		big.Append([]Value{i / 100, i % 100})
		small.Insert([]Value{i % 3})
	}
	rule := p.Rules[0]
	access := make([]Access, len(rule.Body))
	for i, l := range rule.Body {
		if l.Kind == ir.AtomLiteral {
			access[i].Relation = map[int]*Relation{1: small, 2: big}[len(l.Args)]
		}
	}
	return Order(&Query{Body: rule.Body, Access: access, Vars: len(rule.Vars), Wanted: rule.HeadVars(), Terms: p.Terms, Guard: new(limit.Guard)})
}

func TestOrderFollowsSizes(t *testing.T) {
	var order []string
	for _, step := range planOf(t, "h(X,Z) :- big(Y,Z), not small(Y), big(X,Y), small(X).").Steps {
		order = append(order, step.Literal.Text)
	}
	if got := strings.Join(order, " "); got != "small(X) big(X,Y) not small(Y) big(Y,Z)" {
		t.Errorf("got %s", got)
	}
}

func TestUnusedVariablesAreProjected(t *testing.T) {
	plan := planOf(t, "h(X,Y) :- big(X,_), big(_,Y).")
	if plan.Steps[0].Relation.Len() != 100 || plan.Steps[1].Relation.Len() != 100 || !plan.Distinct {
		t.Errorf("got %+v", plan)
	}
}

func TestTailNeedsOneMatch(t *testing.T) {
	if plan := planOf(t, "h(X) :- small(X), big(X,Y), big(Y,Z), Z != X."); plan.Enough != 1 {
		t.Errorf("enough after %d steps, want 1", plan.Enough)
	}
}

func TestComparisonsNarrowAScan(t *testing.T) {
	plan := planOf(t, "h(X,Y) :- small(X), big(X,Y), W = Y+2, X < W, Y <= X+5.")
	bounds := plan.Steps[1].Bounds
	if len(bounds) != 2 || bounds[0].Upper || bounds[0].Offset != -1 || !bounds[1].Upper || bounds[1].Offset != 5 {
		t.Errorf("got %+v, want X-1 <= Y <= X+5", bounds)
	}
}
