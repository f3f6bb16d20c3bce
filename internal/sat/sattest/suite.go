package sattest

import (
	"context"
	"errors"
	"slices"
	"testing"
	"time"

	"github.com/aspjit/aspjit/internal/sat"
)

var (
	errMissedUndo = errors.New("the trail shrank without a call of Undo")
	errStop       = errors.New("stop")
)

// A Factory makes the engine under test.
type Factory func(seed uint64) sat.Engine

// Run holds an engine to the contract, on the given number of random problems and some fixed ones.
func Run(t *testing.T, problems uint64, factory Factory) {
	RunSmall(t, problems, factory)
	t.Run("Planted", func(t *testing.T) { testPlanted(t, factory) })
	t.Run("Budget", func(t *testing.T) { testBudget(t, factory) })
	t.Run("Cancel", func(t *testing.T) { testCancel(t, factory) })
	t.Run("CheckError", func(t *testing.T) { testCheckError(t, factory) })
}

// RunSmall is the part of Run that asks for right answers alone, which any tuning has to pass.
func RunSmall(t *testing.T, problems uint64, factory Factory) {
	t.Run("BruteForce", func(t *testing.T) {
		for seed := range problems {
			if err := exercise(newProblem(factory(seed%5), seed, 2+int(seed%10))); err != nil {
				t.Fatalf("seed %d: %v", seed, err)
			}
		}
	})
	t.Run("Queens", func(t *testing.T) { testQueens(t, factory) })
}

// exercise alternates between adding constraints and solving, and then enumerates.
func exercise(p *problem) error {
	tighten := p.addAtLeast()
	for range p.random.IntN(6) {
		for range p.random.IntN(p.vars) {
			switch kind := p.random.IntN(20); {
			case kind == 0 && p.vars < 14:
				p.addVar()
			case kind == 1:
				p.addHidden()
			case kind < 4:
				tighten()
			case kind == 4:
				p.engine.Prefer(p.lits(3))
			case kind < 8:
				tighten = p.addAtLeast()
			default:
				p.engine.AddClause(p.clause())
			}
		}
		assumptions := p.lits(p.random.IntN(6))
		for range p.random.IntN(4) {
			if err := errors.Join(p.probe(p.lits(p.random.IntN(2))), p.solve(assumptions, p.random.Int64N(3))); err != nil {
				return err
			}
			assumptions = append(assumptions[:p.random.IntN(len(assumptions)+1)], p.lits(p.random.IntN(3))...)
		}
	}
	return p.enumerate()
}

func (p *problem) possible(lits []sat.Lit) bool {
	return slices.ContainsFunc(p.solutions, func(w world) bool { return w.holdsAll(lits) })
}

func (p *problem) probe(lits []sat.Lit) error {
	for _, l := range lits {
		implied, err := p.engine.Implied(context.Background(), l)
		if err != nil {
			return err
		}
		wrong := func(m sat.Lit) bool { return int(m.Var()) <= p.vars && p.possible([]sat.Lit{l, m.Not()}) }
		if slices.ContainsFunc(implied, wrong) {
			return errors.New("an implied literal does not follow")
		}
	}
	return nil
}

func (p *problem) solve(assumptions []sat.Lit, budget int64) error {
	status, err := p.engine.Solve(context.Background(), assumptions, budget)
	switch {
	case err != nil:
		return err
	case status == sat.Satisfiable:
		if w := p.world(p.engine.Model()); !slices.Contains(p.solutions, w) || !w.holdsAll(assumptions) {
			return errors.New("the model is no solution")
		}
	case status == sat.Unsatisfiable:
		core := p.engine.Core()
		if slices.ContainsFunc(core, func(l sat.Lit) bool { return !slices.Contains(assumptions, l) }) {
			return errors.New("the core holds a literal that was not assumed")
		}
		if p.possible(core) {
			return errors.New("the core has a solution")
		}
	case budget == 0:
		return errors.New("gave up without a budget")
	}
	return nil
}

func (p *problem) enumerate() error {
	var over []sat.Var
	var mask world
	share := p.random.IntN(6)
	for v := range sat.Var(p.vars + 1) {
		if p.random.IntN(4) < share {
			over, mask = append(over, v), mask|1<<v
		}
	}
	solutions, left := map[world]bool{}, map[world]bool{}
	for _, w := range p.solutions {
		solutions[w], left[w&mask] = true, true
	}
	var fault error
	wanted := 1 + p.random.IntN(min(4*len(left)+1, 300))
	exhausted, err := p.engine.Enumerate(context.Background(), nil, over, func(a sat.Assignment) bool {
		w := p.world(a)
		if !solutions[w] || !left[w&mask] || wanted == 0 {
			fault = errors.New("enumerated a wrong, repeated or unwanted solution")
		}
		delete(left, w&mask)
		wanted--
		return wanted > 0
	})
	if exhausted && len(left) > 0 || !exhausted && wanted > 0 {
		fault = errors.New("the enumeration ended early")
	}
	return errors.Join(err, fault)
}

func testQueens(t *testing.T, factory Factory) {
	// The second count is of the ways to fill the first row that extend to a solution.
	for squares, want := range map[int]int{81: 352, 9: 9, 0: 1} {
		e, count := factory(0), 0
		exhausted, err := e.Enumerate(t.Context(), nil, Queens(e, 9)[:squares], func(sat.Assignment) bool {
			count++
			return true
		})
		if count != want || !exhausted || err != nil {
			t.Errorf("over %d squares: %d solutions, want %d (exhausted %t, error %v)", squares, count, want, exhausted, err)
		}
	}
}

func testPlanted(t *testing.T, factory Factory) {
	for seed := range uint64(4) {
		e, twin := factory(seed), factory(seed)
		clauses := Planted(e, seed, 180, 810)
		Planted(twin, seed, 180, 810)
		for _, e := range []sat.Engine{e, twin} {
			if status, err := e.Solve(t.Context(), nil, 0); status != sat.Satisfiable {
				t.Fatalf("seed %d: status %d, error %v", seed, status, err)
			}
		}
		for _, clause := range clauses {
			if !slices.ContainsFunc(clause, e.Model().True) {
				t.Fatalf("seed %d: the model violates %v", seed, clause)
			}
		}
		if !slices.Equal(e.Model(), twin.Model()) || e.Stats() != twin.Stats() {
			t.Errorf("seed %d: two runs differ: %+v and %+v", seed, e.Stats(), twin.Stats())
		}
	}
}

func testBudget(t *testing.T, factory Factory) {
	e := factory(0)
	Matching(e, 8, 7)
	if status, err := e.Solve(t.Context(), nil, 20); status != sat.Unknown || err != nil || e.Stats().Conflicts != 20 {
		t.Fatalf("with a budget of 20: status %d, error %v, %+v", status, err, e.Stats())
	}
	if status, err := e.Solve(t.Context(), nil, 0); status != sat.Unsatisfiable || len(e.Core()) > 0 {
		t.Fatalf("without a budget: status %d, error %v, core %v", status, err, e.Core())
	}
}

func testCancel(t *testing.T, factory Factory) {
	e := factory(0)
	Matching(e, 21, 20)
	ctx, cancel := context.WithTimeoutCause(t.Context(), 20*time.Millisecond, errStop)
	defer cancel()
	if status, err := e.Solve(ctx, nil, 0); status != sat.Unknown || err != errStop {
		t.Errorf("Solve: status %d, error %v", status, err)
	}

	e = factory(0)
	ctx, stop := context.WithCancelCause(t.Context())
	defer stop(nil)
	exhausted, err := e.Enumerate(ctx, nil, Vars(e, 60), func(sat.Assignment) bool {
		stop(errStop)
		return true
	})
	if exhausted || err != errStop {
		t.Errorf("Enumerate: exhausted %t, error %v", exhausted, err)
	}
}

type failingCheck struct{}

func (failingCheck) Check(sat.Assignment, func([]sat.Lit)) error { return errStop }

func testCheckError(t *testing.T, factory Factory) {
	e := factory(0)
	e.AddCheck(failingCheck{})
	if status, err := e.Solve(t.Context(), nil, 0); status != sat.Unknown || err != errStop {
		t.Errorf("status %d, error %v", status, err)
	}
}
