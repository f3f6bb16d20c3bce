package portfolio

import (
	"context"
	"errors"
	"fmt"
	"math/rand/v2"
	"strings"
	"sync/atomic"
	"testing"
	"time"

	"github.com/aspjit/aspjit/internal/base/tuning"
	"github.com/aspjit/aspjit/internal/sat"
	"github.com/aspjit/aspjit/internal/sat/sattest"
)

// loaded returns a portfolio whose workers have what load adds.
func loaded(seed uint64, t *tuning.Tuning, load func(sat.Engine)) *Engine {
	e := New(seed, t, 2+int(seed%3))
	load(e)
	e.Replicate(func(worker sat.Engine) error { load(worker); return nil })
	return e
}

func eager() *tuning.Tuning {
	t := *tuning.Default()
	t.Engine.Solo, t.Engine.Round, t.Engine.OfferEvery = 0, 5, 0
	return &t
}

func TestContractUnderAnyTuning(t *testing.T) {
	var census tuning.Census
	random := rand.New(rand.NewPCG(1, 1))
	sattest.RunSmall(t, 3000, func(seed uint64) sat.Engine {
		return loaded(seed, census.Watch(tuning.Draw(random)), func(sat.Engine) {})
	})
	for _, path := range []string{"Engine.Raced", "Engine.Imported", "Engine.BranchTaken"} {
		if census.Uses()[path] == 0 {
			t.Errorf("%s was never reached", path)
		}
	}
}

// oneLit is a check that wants a literal true. It counts the candidates, without a lock.
type oneLit struct {
	lit        sat.Lit
	candidates int
}

func (c *oneLit) Check(candidate sat.Assignment, add func([]sat.Lit)) error {
	if c.candidates++; !candidate.True(c.lit) {
		add([]sat.Lit{c.lit})
	}
	return nil
}

func TestEachSolutionComesOnce(t *testing.T) {
	corner := sat.Var(1).Lit()
	for name, test := range map[string]struct {
		replicated, leaderOnly bool
		want                   int
	}{"no check": {want: 352}, "a check for each worker": {replicated: true, want: 28}, "the leader's check": {leaderOnly: true, want: 28}} {
		for seed := range uint64(6) {
			e := loaded(seed, eager(), func(e sat.Engine) {
				if sattest.Queens(e, 9); test.replicated {
					e.AddCheck(&oneLit{lit: corner})
				}
			})
			if test.leaderOnly {
				e.AddCheck(&oneLit{lit: corner})
			}
			count, distinct := 0, map[string]bool{}
			exhausted, err := e.Enumerate(t.Context(), nil, sattest.Vars(New(0, eager(), 1), 81), func(model sat.Assignment) bool {
				count++
				distinct[fmt.Sprint(model)] = true
				return e.Stats().Vars == 81
			})
			if count != test.want || len(distinct) != count || !exhausted || err != nil {
				t.Errorf("%s, seed %d: %d solutions, %d distinct, want %d (error %v)", name, seed, count, len(distinct), test.want, err)
			}
		}
	}
}

func TestFollowersAreLoadedOnlyForAHardSearch(t *testing.T) {
	for pigeons, want := range map[int]int64{3: 0, 9: 1} {
		var loads atomic.Int64
		e := loaded(0, tuning.Default(), func(e sat.Engine) { sattest.Matching(e, pigeons, pigeons-1); loads.Add(1) })
		if status, err := e.Solve(t.Context(), nil, 0); status != sat.Unsatisfiable || err != nil || loads.Load()-1 != want {
			t.Errorf("%d pigeons: status %d, error %v, %d followers loaded", pigeons, status, err, loads.Load()-1)
		}
	}
}

func TestCancellationStopsAllWorkers(t *testing.T) {
	stop := errors.New("stop")
	ctx, cancel := context.WithTimeoutCause(t.Context(), 30*time.Millisecond, stop)
	defer cancel()
	e := loaded(1, eager(), func(e sat.Engine) { sattest.Matching(e, 21, 20) })
	if status, err := e.Solve(ctx, nil, 0); status != sat.Unknown || err != stop {
		t.Errorf("Solve: status %d, error %v", status, err)
	}

	ctx, cancelNow := context.WithCancelCause(t.Context())
	defer cancelNow(nil)
	e, count := loaded(1, eager(), func(sat.Engine) {}), 0
	exhausted, err := e.Enumerate(ctx, nil, sattest.Vars(e, 60), func(sat.Assignment) bool {
		if count++; count == 500 {
			cancelNow(stop)
		}
		return true
	})
	if exhausted || err != stop || count != 500 {
		t.Errorf("Enumerate: exhausted %t, error %v, %d solutions", exhausted, err, count)
	}
}

func TestAFollowersFailureReachesTheCaller(t *testing.T) {
	hard := func(load func(sat.Engine) error) error {
		e := New(0, eager(), 2)
		sattest.Matching(e, 21, 20)
		e.Replicate(load)
		_, err := e.Solve(t.Context(), nil, 0)
		return err
	}
	failure := errors.New("no room")
	if err := hard(func(sat.Engine) error { return failure }); err != failure {
		t.Errorf("error %v", err)
	}
	defer func() {
		if r := recover(); !strings.Contains(fmt.Sprint(r), "a bug") {
			t.Errorf("recovered %v", r)
		}
	}()
	hard(func(sat.Engine) error { panic("a bug") })
}
