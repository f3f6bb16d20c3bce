package keys

import (
	"testing"

	"github.com/aspjit/aspjit/internal/base/limit"
	"github.com/aspjit/aspjit/internal/lang/ir"
	"github.com/aspjit/aspjit/internal/testkit/testprog"
	"github.com/aspjit/aspjit/join"
	"github.com/aspjit/aspjit/scc"
)

// firstDeterminesLast asks about p/3, in a program in which only the predicates without rules are complete.
func firstDeterminesLast(t *testing.T, text string) bool {
	program, guard := testprog.Compile(t, "j(1). j(2). t(1). t(2). d(1,5). d(2,5). e(1,5). e(1,6). "+text), new(limit.Guard)
	graph := scc.Analyse(program)
	atoms := func(pred ir.Pred) Atoms {
		rows := join.NewRelation(program.Preds[pred].Arity, guard)
		if facts := program.Preds[pred].Facts; facts != nil {
			rows.InsertAll(facts.Values, facts.Count)
		}
		return Atoms{Rows: rows, Count: rows.Len(), Complete: graph.Of(pred) == nil}
	}
	return New(program.Terms, guard, graph, atoms).Determines(testprog.Pred(t, program, "p/3"), []int{0}, 2)
}

func TestDetermines(t *testing.T) {
	const (
		free  = "{ p(J,X,Y) } :- j(J), t(X), t(Y). "
		start = "{ s(J,T) : t(T) } 1 :- j(J). "
		fill  = "{ fill(T) } :- t(T). p(0,a,5). p(T,a,L+1) :- p(T-1,a,L), fill(T). "
		moves = "p(0,a,0). p(T+1,a,X+D) :- p(T,a,X), m(T,D). p(T+1,a,X) :- p(T,a,X), n(T), not m(T,_). n(0). n(1). "
	)
	for name, c := range map[string]struct {
		program string
		want    bool
	}{
		"facts":                     {"p(1,a,5). p(1,b,5). p(2,a,6).", true},
		"facts with two values":     {"p(1,a,5). p(1,b,6).", false},
		"a bounded choice":          {"1 { p(J,X,Y) : t(X), t(Y) } 1 :- j(J).", true},
		"a choice of two":           {"{ p(J,X,Y) : t(X), t(Y) } 2 :- j(J).", false},
		"a choice and a fact":       {"{ p(J,X,Y) : t(X), t(Y) } 1 :- j(J). p(1,7,7).", false},
		"a choice for each row":     {"{ p(J,X,Y) : t(X), t(Y), Y < D } 1 :- e(J,D).", false},
		"a choice for the one row":  {"{ p(J,X,Y) : t(X), t(Y), Y < D } 1 :- d(J,D).", true},
		"a count":                   {free + ":- j(J), #count { Y : p(J,_,Y) } > 1.", true},
		"a count of other values":   {free + ":- j(J), #count { X : p(J,X,_) } > 1.", false},
		"a pair":                    {free + ":- p(J,_,Y), p(J,_,V), Y < V.", true},
		"a pair of tuples":          {free + ":- p(J,X,Y), p(J,U,V), (X,Y) != (U,V).", true},
		"two pairs in a chain":      {free + ":- p(J,X,_), p(J,U,_), X != U. :- p(J,X,Y), p(J,X,V), Y != V.", true},
		"half of that chain":        {free + ":- p(J,X,Y), p(J,X,V), Y != V.", false},
		"a pair under a condition":  {free + "{ on }. :- p(J,_,Y), p(J,_,V), Y != V, on.", false},
		"a pair of a projection":    {free + "y(J,Y) :- p(J,_,Y). :- y(J,Y), y(J,V), Y != V.", true},
		"an external":               {"#external p(J,1,Y) : j(J), t(Y).", false},
		"a computed value":          {start + "p(J,a,T+D) :- s(J,T), d(J,D).", true},
		"one from two rows":         {start + "p(J,a,T+D) :- s(J,T), e(J,D).", false},
		"a key that is not told":    {start + "p(J/2,a,T) :- s(J,T).", false},
		"an aggregate":              {start + "p(J,a,N) :- j(J), N = #count { T : s(J,T) }.", true},
		"rules that exclude":        {start + "p(J,a,T) :- s(J,T), T >= 2. p(J,a,7) :- s(J,T), 2 > T.", true},
		"rules that overlap":        {start + "p(J,a,T) :- s(J,T), T >= 2. p(J,a,7) :- s(J,T), T <= 2.", false},
		"a frame axiom":             {fill + "p(T,a,L) :- p(T-1,a,L), t(T), not fill(T).", true},
		"a frame without exception": {fill + "p(T,a,L) :- p(T-1,a,L), t(T).", false},
		"a second start":            {fill + "p(1,a,9).", false},
		"one move at a time":        {moves + "{ m(T,D) : t(D) } 1 :- n(T).", true},
		"two moves at a time":       {moves + "{ m(T,D) : t(D) } :- n(T).", false},
	} {
		if got := firstDeterminesLast(t, c.program); got != c.want {
			t.Errorf("%s: got %v for %s", name, got, c.program)
		}
	}
}
