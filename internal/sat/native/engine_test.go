package native

import (
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/aspjit/aspjit/internal/base/tuning"
	"github.com/aspjit/aspjit/internal/sat"
	"github.com/aspjit/aspjit/internal/sat/sattest"
)

func TestContract(t *testing.T) {
	sattest.Run(t, 10_000, func(seed uint64) sat.Engine { return New(seed) })
}

// portfolioPaths take several engines. The random comparison holds the product to reaching them.
var portfolioPaths = []string{"Engine.Raced", "Engine.Imported", "Engine.BranchTaken", "Engine.Scouted"}

func TestInvariantsUnderAnyTuning(t *testing.T) {
	var census tuning.Census
	random := rand.New(rand.NewPCG(1, 1))
	sattest.RunSmall(t, 6000, func(seed uint64) sat.Engine {
		return audited(NewTuned(seed, census.Watch(tuning.Draw(random))), 3)
	})
	for name, uses := range census.Uses() {
		if strings.HasPrefix(name, "Engine.") && uses == 0 && !slices.Contains(portfolioPaths, name) {
			t.Errorf("%s was never reached", name)
		}
	}
}

func expect(t testing.TB, e *Engine, want sat.Status, budget int64, assumptions ...sat.Lit) {
	t.Helper()
	if status, err := e.Solve(t.Context(), assumptions, budget); status != want || err != nil {
		t.Fatalf("status %d, want %d (error %v, %+v)", status, want, err, e.Stats())
	}
}

func TestAssignmentProblemsNeedLittleSearch(t *testing.T) {
	for seed := range uint64(5) {
		queens, marriage := New(seed), New(seed)
		sattest.Queens(queens, 120)
		sattest.Marriage(marriage, seed, 100, 25*int(seed))
		expect(t, queens, sat.Satisfiable, 1000)
		expect(t, marriage, sat.Satisfiable, 3000)
	}
}

func TestCoreNamesOnlyTheCulprits(t *testing.T) {
	e := New(0)
	lits := sattest.Lits(sattest.Vars(e, 10))
	e.AddAtLeast(lits[0], []sat.Lit{lits[3].Not(), lits[5].Not(), lits[7].Not()}, []int64{2, 1, 2}, 2)
	expect(t, e, sat.Unsatisfiable, 0, lits...)
	if core := slices.Sorted(slices.Values(e.Core())); !slices.Equal(core, []sat.Lit{lits[0], lits[3], lits[7]}) {
		t.Errorf("core %v", core)
	}
}

func TestTighterBoundsRetireTheEarlier(t *testing.T) {
	for _, conditional := range []bool{false, true} {
		e := audited(New(0), 1)
		lits := sattest.Lits(sattest.Vars(e, 100))
		for bound := range int64(90) {
			condition := sat.True
			if conditional {
				condition = e.NewVar().Lit()
			}
			e.AddAtLeast(condition, lits, nil, bound+2)
			expect(t, e, sat.Satisfiable, 0, condition)
			if conditional {
				e.AddClause([]sat.Lit{condition.Not()})
			}
		}
		if n := len(e.watches[lits[0]].all); n != 1 {
			t.Errorf("conditional %t: a literal is in %d constraints", conditional, n)
		}
	}
}

// fanOut makes all its targets true once all its sources are.
type fanOut struct{ sources, targets []sat.Lit }

func (f fanOut) Undo(int) {}

func (f fanOut) Propagate(search sat.Search) error {
	if search.Assignment().True(f.sources[len(f.sources)-1]) {
		for _, l := range f.targets {
			search.Imply(l, f.sources)
		}
	}
	return nil
}

func TestConsequencesShareTheirReason(t *testing.T) {
	e := New(0)
	f := fanOut{sattest.Lits(sattest.Vars(e, 200)), sattest.Lits(sattest.Vars(e, 200))}
	e.AddPropagator(f)
	expect(t, e, sat.Satisfiable, 0, f.sources...)
	if n := len(e.host.reasons); n != reasonHeader+len(f.sources) || slices.ContainsFunc(f.targets, e.Model().False) {
		t.Errorf("the reasons take %d words", n)
	}
}

func TestEnumerationKeepsFewClauses(t *testing.T) {
	e, count, most := New(0), 0, 0
	_, err := e.Enumerate(t.Context(), nil, sattest.Queens(e, 11), func(sat.Assignment) bool {
		count, most = count+1, max(most, len(e.clauses))
		return true
	})
	if count != 2680 || most > e.tuning.FirstReduce || err != nil {
		t.Errorf("%d solutions, up to %d clauses, error %v", count, most, err)
	}
}

func TestConflictsDoNotAllocate(t *testing.T) {
	const conflicts = 2000
	e := New(0)
	sattest.Matching(e, 13, 12)
	expect(t, e, sat.Unknown, 5*conflicts)
	if n := testing.AllocsPerRun(2, func() { expect(t, e, sat.Unknown, conflicts) }); n > conflicts/20 {
		t.Errorf("%v allocations in %d conflicts", n, conflicts)
	}
}

func BenchmarkLoad(b *testing.B) {
	const vars = 1_000_000
	clauses := sattest.Planted(New(0), 0, vars, 2*vars)
	b.ReportAllocs()
	for b.Loop() {
		e := New(0)
		for range vars {
			e.NewVar()
		}
		for _, clause := range clauses {
			e.AddClause(clause)
		}
		if err := e.Load(b.Context()); err != nil {
			b.Fatal(err)
		}
	}
}

func TestPreferredLiteralsComeTrue(t *testing.T) {
	e := New(0)
	a, b, c := e.NewVar().Lit(), e.NewVar().Lit(), e.NewVar().Lit()
	e.AddClause([]sat.Lit{a, b, c})
	for _, preferred := range [][]sat.Lit{nil, {a, b, c}, {a.Not(), b, c.Not()}} {
		e.Prefer(preferred)
		if status, err := e.Solve(t.Context(), nil, 0); status != sat.Satisfiable || slices.ContainsFunc(preferred, e.Model().False) {
			t.Errorf("preferring %v gives status %d, error %v and model %v", preferred, status, err, e.Model())
		}
	}
}

func TestABoundAndACapacityAreRefutedByTheirSum(t *testing.T) {
	const items = 200
	e, random := audited(New(0), 1), rand.New(rand.NewPCG(1, 1))
	taken := sattest.Lits(sattest.Vars(e, items))
	left, sizes, gains, total := make([]sat.Lit, items), make([]int64, items), make([]int64, items), int64(0)
	for i, l := range taken {
		left[i], sizes[i] = l.Not(), 50+random.Int64N(50)
		gains[i], total = 2*sizes[i]-random.Int64N(3), total+sizes[i]
	}
	e.AddAtLeast(sat.True, left, sizes, total-total/2)
	expect(t, e, sat.Satisfiable, 0)
	e.AddAtLeast(sat.True, taken, gains, total+1) // more than twice the room
	expect(t, e, sat.Unsatisfiable, 1)
}

func TestACountingArgumentIsLearnedOverNewVariables(t *testing.T) {
	const groups, size = 14, 8
	e := New(0)
	var none []sat.Lit
	for range groups {
		group := sattest.Lits(sattest.Vars(e, size))
		e.AddClause(group)
		for _, l := range group {
			none = append(none, l.Not())
		}
	}
	e.AddAtLeast(sat.True, none, nil, int64(len(none)-groups+1)) // fewer are true than there are groups
	expect(t, e, sat.Unsatisfiable, 20_000)
}
