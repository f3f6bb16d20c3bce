package search_test

import (
	"context"
	"fmt"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/aspjit/aspjit/internal/base/tuning"
	"github.com/aspjit/aspjit/internal/ground/aspif/aspiftest"
	"github.com/aspjit/aspjit/internal/sat"
	"github.com/aspjit/aspjit/internal/sat/native"
	"github.com/aspjit/aspjit/internal/solver/search"
	"github.com/aspjit/aspjit/internal/solver/translate/translatetest"
)

// A gambler proposes literals at random, and now and then knows a true bound.
type gambler struct {
	random  *rand.Rand
	vars    []sat.Var
	optimum []int64 // nil if there is no answer
}

func (g *gambler) Detached() bool { return true }

func (g *gambler) Turn(_ context.Context, s search.Standing, work int64) (search.Finding, error) {
	f := search.Finding{Work: work, Retired: g.random.IntN(20) == 0}
	for _, v := range g.vars {
		if g.random.IntN(3) == 0 {
			f.Proposal = append(f.Proposal, v.Lit()^sat.Lit(g.random.IntN(2)))
		}
	}
	if g.optimum != nil && g.random.IntN(3) == 0 {
		f.Lower, f.Bounded = g.optimum[s.Level]-g.random.Int64N(3), true
	}
	return f, nil
}

func TestStrategiesChangeNoResult(t *testing.T) {
	translatetest.ForEngines(t, 1000, func(t *testing.T, maker translatetest.Maker, programs uint64) {
		for seed := range programs {
			l := translatetest.Load(t, aspiftest.Random(seed, shape), maker, seed%3)
			l.Engine = &fickle{Engine: l.Engine, random: rand.New(rand.NewPCG(seed, 3))}
			c := newTrial(l, seed)
			c.task.Tuning, c.task.Workers = tuning.Draw(rand.New(rand.NewPCG(seed, 7))), int(seed%3)
			var optimum []int64
			if len(c.wanted) > 0 {
				optimum = aspiftest.Costs(c.Program, c.wanted[0])
			}
			for i := range uint64(2) {
				c.task.Strategies = append(c.task.Strategies, &gambler{rand.New(rand.NewPCG(seed, i)), c.task.Vars, optimum})
			}
			var wrong error
			c.task.Bounded = func(lower []int64) {
				if optimum != nil && slices.Compare(lower, optimum) > 0 {
					wrong = fmt.Errorf("the bound %d is above the optimum %d", lower, optimum)
				}
			}
			if err := c.run(t.Context()); err != nil || wrong != nil {
				t.Fatalf("seed %d: %v, %v for\n%s", seed, err, wrong, translatetest.Text(l.Program))
			}
		}
	})
}

// A prophet knows a bound and nothing else.
type prophet struct{ lower int64 }

func (prophet) Detached() bool { return false }

func (p prophet) Turn(context.Context, search.Standing, int64) (search.Finding, error) {
	return search.Finding{Lower: p.lower, Bounded: true, Retired: true}, nil
}

func TestAGapEndsTheSearchBeforeTheProof(t *testing.T) {
	noLead := *tuning.Default()
	noLead.Search.Lead = 0
	for gap, proven := range map[float64]bool{0: true, 5: true, 10: false} {
		engine := native.New(0)
		a, b := engine.NewVar().Lit(), engine.NewVar().Lit()
		engine.AddClause([]sat.Lit{a, b})
		engine.AddClause([]sat.Lit{a.Not(), b.Not()})
		task := search.Task{
			Objective:  []search.Level{{Lits: []sat.Lit{a, b}, Weights: []int64{100, 100}}},
			Strategies: []search.Strategy{prophet{90}}, Gap: gap, Tuning: &noLead,
		}
		outcome, err := search.Run(t.Context(), engine, task, func(search.Answer) bool { return true })
		want := map[bool]int64{true: 100, false: 90}[proven]
		if err != nil || outcome.OptimumProven != proven || outcome.Exhausted != proven || outcome.Lower[0] != want {
			t.Errorf("a gap of %v%% gives %+v and %v", gap, outcome, err)
		}
	}
}
