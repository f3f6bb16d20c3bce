package audit

import (
	"maps"
	"slices"
	"strings"
	"testing"

	"github.com/aspjit/aspjit/internal/sat"
	"github.com/aspjit/aspjit/internal/sat/native"
)

// requiring enforces one clause, as a check or as a propagator.
type requiring []sat.Lit

func (r requiring) Check(candidate sat.Assignment, add func([]sat.Lit)) error {
	if !slices.ContainsFunc(r, candidate.True) {
		add(r)
	}
	return nil
}

func (r requiring) Propagate(s sat.Search) error {
	if s.Assignment().False(r[1]) && !s.Assignment().True(r[0]) {
		s.Imply(r[0], []sat.Lit{r[1].Not()})
	}
	return nil
}

func (requiring) Undo(int) {}

func TestOnlyAClauseThatExcludesAnAnswerIsBlamed(t *testing.T) {
	// The one answer is {a}. The variable "same" is equivalent to a, and "free" may be anything.
	const a, b, same, free sat.Lit = 2, 4, 6, 8
	for _, c := range []struct {
		clause requiring
		wrong  bool
	}{
		{requiring{a, b}, false},
		{requiring{same, b}, false},
		{requiring{free, b}, false},
		{requiring{free.Not(), b}, false},
		{requiring{a.Not(), b}, true},
		{requiring{same.Not(), b}, true},
	} {
		for _, propagates := range []bool{false, true} {
			auditor := Auditor{Answers: [][]string{{"a"}}}
			e := auditor.Wrap(native.New(0), maps.All(map[string]sat.Lit{"a": a, "b": b}))
			for range 4 {
				e.NewVar()
			}
			e.AddClause([]sat.Lit{a, same.Not()})
			e.AddClause([]sat.Lit{a.Not(), same})
			if e.AddCheck(c.clause); propagates {
				e.AddPropagator(c.clause)
			}
			_, err := e.Solve(t.Context(), []sat.Lit{c.clause[1].Not(), c.clause[0].Not()}, 0)
			if (err != nil) != c.wrong || auditor.Clauses == 0 || c.wrong && strings.Contains(err.Error(), "propagator") != propagates {
				t.Errorf("%v as a propagator %v: got %v after %d clauses", c.clause, propagates, err, auditor.Clauses)
			}
		}
	}
}
