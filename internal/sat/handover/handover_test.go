package handover_test

import (
	"testing"

	"github.com/aspjit/aspjit/internal/base/tuning"
	"github.com/aspjit/aspjit/internal/sat"
	"github.com/aspjit/aspjit/internal/sat/handover"
	"github.com/aspjit/aspjit/internal/sat/sattest"
)

func within(seed uint64, work int64) *handover.Engine {
	return handover.New(seed, tuning.Default(), func() int64 { return work })
}

// The budgets end before the first search, between two, and in the middle of an enumeration.
func TestContract(t *testing.T) {
	sattest.RunSmall(t, 1000, func(seed uint64) sat.Engine { return within(seed, []int64{30_000, 0, 3000, 10_000, 100_000}[seed%5]) })
}

func TestTheBudgetDecidesWhoAnswers(t *testing.T) {
	for work, want := range map[int64]string{100_000: "native", 1 << 40: "gophersat"} {
		e := within(0, work)
		sattest.Matching(e, 8, 7)
		status, err := e.Solve(t.Context(), nil, 0)
		if stats := e.Stats(); status != sat.Unsatisfiable || err != nil || stats.Engine != want || stats.Why == "" {
			t.Errorf("within %d: status %d, error %v, %+v; want a refutation by %s", work, status, err, stats, want)
		}
	}
}

// notAllFalse rejects the candidate in which no variable is true, and counts how often.
type notAllFalse struct {
	lits     []sat.Lit
	rejected int
}

func (c *notAllFalse) Check(candidate sat.Assignment, add func([]sat.Lit)) error {
	for _, l := range c.lits {
		if candidate.True(l) {
			return nil
		}
	}
	c.rejected++
	add(c.lits)
	return nil
}

func TestNogoodsAreHandedOver(t *testing.T) {
	check := new(notAllFalse)
	e := handover.New(0, tuning.Default(), func() int64 { return 1_000_000 * int64(1-check.rejected) })
	for _, v := range sattest.Vars(e, 3) {
		check.lits = append(check.lits, v.Lit())
	}
	e.AddCheck(check)
	status, err := e.Solve(t.Context(), nil, 0)
	if status != sat.Satisfiable || err != nil || e.Stats().Engine != "native" || check.rejected != 1 {
		t.Errorf("status %d, error %v, %+v, after %d rejections", status, err, e.Stats(), check.rejected)
	}
}
