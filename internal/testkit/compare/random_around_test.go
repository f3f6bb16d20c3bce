package compare

import (
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/aspjit/aspjit"
)

// checkAround has the search around a guess take turns from the first instance on, at times from a start that is an answer or nearly one.
func checkAround(t *trial) error {
	eager := *t.tuning
	eager.Around.Lead, eager.Around.LeadCandidates, eager.Around.Pause = 0, 0, 1+t.random.Int64N(8)
	eager.Around.ShortestTurn, eager.Around.MovesLead = oneOf[int64](t.random, 300, 3000), oneOf[int64](t.random, 0, 0, 3000)
	t.program, t.options.Lazy = Tuned(t.compiled, &eager), aspjit.LazyAuto
	if t.options.Solver == aspjit.SolverGophersat {
		t.options.Solver = aspjit.SolverNative
	}
	if t.random.IntN(3) == 0 {
		start := slices.DeleteFunc(slices.Clone(oneOf(t.random, t.atoms...)), func(string) bool { return t.random.IntN(8) == 0 })
		t.options.Start = aspjit.Text(strings.Join(append(start, ""), ". "))
	}
	if costly(t.subject) {
		return checkOptimization(t)
	}
	t.options.Limit = aspjit.FirstOrBest
	got, err := t.solve()
	if err == nil && len(got) != 1 {
		err = fmt.Errorf("%d answers, want one", len(got))
	}
	return errors.Join(err, among(got, Expected(t.want)))
}
