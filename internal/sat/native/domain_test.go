package native

import (
	"fmt"
	"math/rand/v2"
	"testing"

	"github.com/aspjit/aspjit/internal/sat"
)

// An adviser compares the next decision with the advice, whenever propagation ends.
type adviser struct {
	engine *Engine
	advice []sat.Advice // one for each variable from 1 on
	asked  int
}

func (a *adviser) Undo(int) {}

func (a *adviser) Propagate(sat.Search) error {
	e := a.engine
	if len(e.trail) == len(e.vars) {
		return nil
	}
	a.asked++
	decision := e.order.domain.decision()
	chosen := a.advice[decision.Var()-1]
	leaning := chosen.Under(e.value.True)
	if sign := leaning[sat.Sign]; e.value[decision] != 0 || sign != 0 && (sign > 0) != (decision == chosen.Lit) {
		return fmt.Errorf("decided %d against %v", decision, chosen)
	}
	for _, other := range a.advice {
		if e.value[other.Lit] == 0 && other.Under(e.value.True)[sat.Level] > leaning[sat.Level] {
			return fmt.Errorf("decided %v before %v", chosen, other)
		}
	}
	return nil
}

func TestEveryDecisionFollowsAdvice(t *testing.T) {
	const vars, clauses = 70, 298 // hard enough for backjumps and restarts
	var asked int
	var restarts int64
	for seed := range uint64(30) {
		random, e := rand.New(rand.NewPCG(seed, 0)), New(seed)
		lit := func() sat.Lit { return sat.Lit(2 + random.IntN(2*vars)) }
		a := &adviser{engine: e}
		// With even seeds, the engine's own order picks among the variables of level 0.
		kinds, lowest := 2+2*int(seed%2), -int32(seed%2)
		for range vars {
			advice := sat.Advice{Lit: e.NewVar().Lit() + sat.Lit(random.IntN(2))}
			for range random.IntN(4) {
				bias := sat.Bias{Kind: sat.BiasKind(random.IntN(kinds)), Value: random.Int32N(4) - 1, Condition: []sat.Lit{sat.True, lit(), lit()}[random.IntN(3)]}
				if bias.Kind == sat.Level {
					bias.Value = max(bias.Value, lowest)
				}
				advice.Biases = append(advice.Biases, bias)
			}
			a.advice = append(a.advice, advice)
		}
		for range clauses {
			e.AddClause([]sat.Lit{lit(), lit(), lit()})
		}
		e.Steer(a.advice)
		e.AddPropagator(a)
		if _, err := e.Solve(t.Context(), nil, 0); err != nil {
			t.Fatalf("seed %d: %v", seed, err)
		}
		asked, restarts = asked+a.asked, restarts+e.stats.Restarts
	}
	if asked < 1000 || restarts == 0 {
		t.Errorf("only %d decisions and %d restarts were tested", asked, restarts)
	}
}
