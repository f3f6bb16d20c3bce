package gopher

import (
	"context"
	"errors"
	"math"
	"math/rand/v2"
	"slices"
	"strings"
	"sync"
	"testing"
	"time"

	"github.com/aspjit/aspjit/internal/base/tuning"
	"github.com/aspjit/aspjit/internal/sat"
	"github.com/aspjit/aspjit/internal/sat/native"
	"github.com/aspjit/aspjit/internal/sat/sattest"
)

// The suite's problems repeat variables, add weights between searches, and cancel hard searches.
func TestContract(t *testing.T) {
	sattest.Run(t, 2000, func(seed uint64) sat.Engine { return New(seed) })
}

func expect(t *testing.T, e *Engine, want sat.Status, assumptions ...sat.Lit) {
	t.Helper()
	if status, err := e.Solve(t.Context(), assumptions, 0); status != want {
		t.Errorf("status %d, want %d (error %v)", status, want, err)
	}
}

func TestEnginesRunConcurrently(t *testing.T) {
	var group sync.WaitGroup
	for seed := range uint64(6) {
		group.Add(1)
		go func() {
			defer group.Done()
			refutable, satisfiable := New(seed), New(seed)
			sattest.Matching(refutable, 7, 6)
			sattest.Planted(satisfiable, seed, 150, 680)
			expect(t, refutable, sat.Unsatisfiable)
			expect(t, satisfiable, sat.Satisfiable)
		}()
	}
	group.Wait()
}

func TestWaitingForTheTurnCanBeCancelled(t *testing.T) {
	turn <- struct{}{}
	defer func() { <-turn }()
	ctx, cancel := context.WithTimeout(t.Context(), time.Millisecond)
	defer cancel()
	if _, err := New(0).Solve(ctx, nil, 0); !errors.Is(err, context.DeadlineExceeded) {
		t.Errorf("error %v", err)
	}
}

func TestAssumptionsKeepUnits(t *testing.T) {
	e := New(0)
	l := e.NewVar().Lit()
	e.AddClause([]sat.Lit{l})
	expect(t, e, sat.Unsatisfiable, l.Not())
	expect(t, e, sat.Satisfiable)
}

func TestConflictsOverLateVariables(t *testing.T) {
	e := New(0)
	expect(t, e, sat.Satisfiable)
	sattest.Planted(e, 1, 100, 450)
	expect(t, e, sat.Satisfiable)
}

func TestAppendedClausesMayRepeatVariables(t *testing.T) {
	for seed := range uint64(20) {
		clauses := sattest.Planted(New(0), seed, 30, 140)
		e := New(seed)
		sattest.Vars(e, 30)
		for _, clause := range clauses {
			e.AddClause(slices.Concat(clause[:1], clause, clause))
			e.AddClause([]sat.Lit{clause[0], clause[0].Not()})
			expect(t, e, sat.Satisfiable)
		}
	}
}

// gophersat's parser would need minutes for this chain.
func TestFixedVariablesStayOutOfTheSolver(t *testing.T) {
	e := New(0)
	chain := sattest.Lits(sattest.Vars(e, 200_000))
	for _, i := range rand.New(rand.NewPCG(1, 1)).Perm(len(chain) - 1) {
		e.AddClause([]sat.Lit{chain[i].Not(), chain[i+1]})
	}
	e.AddClause(chain[:1])
	expect(t, e, sat.Satisfiable)
	if len(e.instance.source) != reservedCount || !e.Model().True(chain[len(chain)-1]) {
		t.Errorf("the solver has %d variables", len(e.instance.source))
	}
}

func TestContractUnderAnyTuning(t *testing.T) {
	var census tuning.Census
	random := rand.New(rand.NewPCG(1, 1))
	sattest.RunSmall(t, 500, func(seed uint64) sat.Engine { return NewTuned(seed, census.Watch(tuning.Draw(random))) })
	for path, uses := range census.Uses() {
		if strings.HasPrefix(path, "Gophersat.") && uses == 0 {
			t.Errorf("no problem took the path %s", path)
		}
	}
}

// The holes can be closed one by one. Refuting the assumptions takes a search, and the idle ones have no part in it.
func TestOneSolverGivesCoresUnderChangingAssumptions(t *testing.T) {
	e := New(0)
	const pigeons = 5
	closed, idle := sattest.Lits(sattest.Vars(e, pigeons+1)), sattest.Lits(sattest.Vars(e, 10))
	holes := make([][]sat.Lit, len(closed))
	for range pigeons {
		places := sattest.Lits(sattest.Vars(e, len(closed)))
		e.AddClause(places)
		for h, l := range places {
			e.AddClause([]sat.Lit{closed[h].Not(), l.Not()})
			holes[h] = append(holes[h], l)
		}
	}
	for _, hole := range holes {
		sattest.AtMostOne(e, hole)
	}
	expect(t, e, sat.Satisfiable)
	first := e.instance
	for h := range pigeons {
		expect(t, e, sat.Unsatisfiable, slices.Concat(idle, closed[h:h+2])...)
		if !slices.Equal(e.Core(), closed[h:h+2]) {
			t.Errorf("core %v, want %v", e.Core(), closed[h:h+2])
		}
		expect(t, e, sat.Satisfiable, closed[h], e.NewVar().Lit())
	}
	if e.instance != first {
		t.Error("the solver was replaced")
	}
}

// Each pair of variables causes a conflict that teaches a unit.
func TestLearningNothingButUnits(t *testing.T) {
	e := New(0)
	e.slice = math.MaxInt32
	for range 2100 {
		l := sattest.Lits(sattest.Vars(e, 2))
		e.AddClause([]sat.Lit{l[0], l[1]})
		e.AddClause([]sat.Lit{l[0].Not(), l[1]})
		e.AddClause([]sat.Lit{l[0], l[1].Not()})
	}
	expect(t, e, sat.Satisfiable)
	if e.Stats().Conflicts != 2100 {
		t.Errorf("%+v", e.Stats())
	}
}

func TestVariablesThatNeedNoSearchStayOutOfTheSolver(t *testing.T) {
	e := New(0)
	chain := sattest.Lits(sattest.Vars(e, 1000))
	for i, l := range chain[1:] {
		e.AddClause([]sat.Lit{chain[i].Not(), l})
	}
	for _, length := range []int{1, 10, 500} {
		expect(t, e, sat.Satisfiable, chain[len(chain)-length])
		if got := len(e.instance.source) - reservedCount; got != length || !e.Model().True(chain[999]) || e.Model().True(chain[0]) {
			t.Errorf("%d variables for the last %d links", got, length)
		}
	}
}

func TestBoundsOnOneSumShareItsEncoding(t *testing.T) {
	e := New(0)
	lits := sattest.Lits(sattest.Vars(e, 40))
	for bound := range int64(30) {
		e.AddAtLeast(e.NewVar().Lit(), lits, nil, 2+bound)
		expect(t, e, sat.Satisfiable)
	}
	if auxiliaries := len(e.outer) - len(e.inner); auxiliaries > 40*40/2 {
		t.Errorf("%d auxiliary variables", auxiliaries)
	}
}

func TestPhasesSurviveARebuild(t *testing.T) {
	e := New(0)
	lits := sattest.Lits(sattest.Vars(e, 2))
	expect(t, e, sat.Satisfiable, lits[0])
	e.instance = nil
	expect(t, e, sat.Satisfiable)
	if !e.Model().True(lits[0]) || !e.Model().False(lits[1]) {
		t.Errorf("model %v", e.Model())
	}
}

func TestMatchingProblemsDoNotGetStuck(t *testing.T) {
	for _, disliked := range []int{30, 70, 100} {
		e := New(0)
		sattest.Marriage(e, 1, 60, disliked)
		if status, err := e.Solve(t.Context(), nil, 3000); status != sat.Satisfiable {
			t.Errorf("%d%% disliked: status %d, error %v", disliked, status, err)
		}
	}
}

func TestPrimedSolverRestarts(t *testing.T) {
	e := New(0)
	e.stalls, e.slice = 1, 1500
	sattest.Matching(e, 7, 6)
	expect(t, e, sat.Unsatisfiable)
	if stats := e.Stats(); e.stalls != 1 || stats.Restarts < stats.Conflicts/100 {
		t.Errorf("%d stalls, %+v", e.stalls, stats)
	}
}

func TestExclusiveLiteralsArePickedAfterAStall(t *testing.T) {
	e := New(0)
	e.stalls = 1
	lits := sattest.Lits(sattest.Vars(e, 20))
	sattest.AtMostOne(e, lits)
	expect(t, e, sat.Satisfiable)
	if !slices.ContainsFunc(lits, e.Model().True) {
		t.Errorf("model %v", e.Model())
	}
}

func TestAddersAgreeWithTheSum(t *testing.T) {
	random := rand.New(rand.NewPCG(2, 2))
	tune := *tuning.Default()
	tune.Gophersat.Nodes = 0
	for range 100 {
		e := NewTuned(0, &tune)
		lits := sattest.Lits(sattest.Vars(e, 6))
		weights, total := make([]int64, len(lits)), int64(0)
		for i, bits := 0, 1+random.IntN(60); i < len(weights); i++ {
			weights[i] = 1 + random.Int64N(1<<bits)
			total += weights[i]
		}
		bound := 1 + random.Int64N(total)
		e.AddAtLeast(sat.True, lits, weights, bound)
		for range 10 {
			want, sum := sat.Unsatisfiable, int64(0)
			assumptions := slices.Clone(lits)
			for i := range lits {
				if random.IntN(2) == 0 {
					sum += weights[i]
				} else {
					assumptions[i] = lits[i].Not()
				}
			}
			if sum >= bound {
				want = sat.Satisfiable
			}
			expect(t, e, want, assumptions...)
		}
	}
}

// Problems that are too large for brute force have real conflicts, whose clauses outlive their assumptions.
func TestLongDialoguesAgreeWithTheNativeEngine(t *testing.T) {
	for seed := range uint64(12) {
		random := rand.New(rand.NewPCG(seed, 3))
		e, oracle := New(seed%2), native.New(0)
		var lits []sat.Lit
		draw := func(n int) (drawn []sat.Lit) {
			for range n {
				drawn = append(drawn, lits[random.IntN(len(lits))]^sat.Lit(random.IntN(2)))
			}
			return drawn
		}
		for step := range 100 {
			for len(lits) < 60+step/4 {
				lits = append(lits, e.NewVar().Lit())
				oracle.NewVar()
			}
			for oracle.Stats().Constraints < int64(180+2*step) {
				clause := draw(3)
				e.AddClause(clause)
				oracle.AddClause(clause)
			}
			assumptions := draw(random.IntN(7))
			got, err := e.Solve(t.Context(), assumptions, 0)
			if assumptions = e.Core(); got == sat.Satisfiable {
				assumptions = slices.Clone(lits)
				for i, l := range lits {
					if e.Model().False(l) {
						assumptions[i] = l.Not()
					}
				}
			}
			if want, _ := oracle.Solve(t.Context(), assumptions, 0); got != want {
				t.Fatalf("seed %d, step %d: status %d, but %d for its model or core (error %v)", seed, step, got, want, err)
			}
		}
	}
}
