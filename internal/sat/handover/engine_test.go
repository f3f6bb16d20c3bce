package handover

import (
	"testing"

	"github.com/aspjit/aspjit/internal/sat"
	"github.com/aspjit/aspjit/internal/sat/sattest"
)

// The budgets vary, so that the hand-over falls in loading, in solving and in enumerating.
func TestContract(t *testing.T) {
	work := int64(0)
	sattest.Run(t, 3000, func(seed uint64) sat.Engine {
		if work += 7; work > 7*3000 {
			return New(seed)
		}
		return newEngine(seed, work%5000)
	})
}

func TestWhichEngineAnswers(t *testing.T) {
	for _, test := range []struct {
		name  string
		build func(sat.Engine)
		want  string
	}{
		{"tiny and easy", func(e sat.Engine) { sattest.Queens(e, 5) }, "gophersat"},
		{"tiny and hard", func(e sat.Engine) { sattest.Matching(e, 8, 7) }, "native"},
		{"large and easy", func(e sat.Engine) { sattest.Vars(e, workBudget) }, "native"},
	} {
		e := New(0)
		test.build(e)
		if status, err := e.Solve(t.Context(), nil, 0); status == sat.Unknown || e.Stats().Engine != test.want {
			t.Errorf("%s: status %d and error %v from %s, want %s", test.name, status, err, e.Stats().Engine, test.want)
		}
	}
}

func TestLargeProblemIsStoredOnce(t *testing.T) {
	e := New(0)
	first := e.first
	sattest.Queens(e, 200)
	if stored := first.Stats(); stored.Vars+stored.Constraints > workBudget || e.first != nil {
		t.Errorf("gophersat was given %+v", stored)
	}
}

func TestHandOverDuringEnumeration(t *testing.T) {
	const vars = 12
	e := New(0)
	over := sattest.Vars(e, vars)
	found, byEngine := map[[2*vars + 2]int8]bool{}, map[string]int{}
	exhausted, err := e.Enumerate(t.Context(), over, func(a sat.Assignment) bool {
		found[[2*vars + 2]int8(a)] = true
		byEngine[e.Stats().Engine]++
		return true
	})
	first, second := byEngine["gophersat"], byEngine["native"]
	if !exhausted || err != nil || len(found) != 1<<vars || first+second != 1<<vars || first == 0 || first > 100 {
		t.Errorf("%d distinct solutions from %v (exhausted %t, error %v)", len(found), byEngine, exhausted, err)
	}
}
