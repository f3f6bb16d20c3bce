package integer_test

import (
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/aspjit/aspjit/internal/base/tuning"
	"github.com/aspjit/aspjit/internal/sat"
	"github.com/aspjit/aspjit/internal/sat/integer"
	"github.com/aspjit/aspjit/internal/sat/native"
)

// A system is variables with inequalities over them, each of which is required, forbidden or left open.
type system struct {
	engine sat.Engine
	solver *integer.Solver
	vars   []integer.Var
}

func newSystem(t *testing.T, count int, low, high int64) *system {
	s := &system{engine: native.New(0), solver: integer.New(t.Context(), &tuning.Default().Numbers, true)}
	for range count {
		s.vars = append(s.vars, s.solver.NewVar(low, high))
	}
	s.engine.AddPropagator(s.solver)
	return s
}

// atLeast returns the literal for a sum, with one factor for each variable, being at least bound.
func (s *system) atLeast(bound int64, factors ...int64) sat.Lit {
	var terms []integer.Term
	for i, factor := range factors {
		if factor != 0 {
			terms = append(terms, integer.Term{Var: s.vars[i], Factor: factor})
		}
	}
	lit := s.engine.NewVar().Lit()
	s.solver.Tie(s.solver.NewSum(terms, -1<<55, 1<<55), bound, lit)
	return lit
}

func TestSolutionsAreThoseOfBruteForce(t *testing.T) {
	const low, high = -3, 6
	for seed := range uint64(300) {
		random, s := rand.New(rand.NewPCG(seed, 0)), newSystem(t, 3, low, high)
		var clauses [][2][4]int64
		var over []sat.Var
		for range 2 + random.IntN(6) {
			var clause [2][4]int64
			var lits []sat.Lit
			for i := range clause {
				clause[i] = [4]int64{random.Int64N(9) - 4, 1 - 2*random.Int64N(2), random.Int64N(7) - 3, random.Int64N(3) - 1}
				lits = append(lits, s.atLeast(clause[i][0], clause[i][1:]...))
				over = append(over, lits[i].Var())
			}
			clauses = append(clauses, clause)
			s.engine.AddClause(lits)
		}
		holds := func(x, y, z int64) bool {
			return !slices.ContainsFunc(clauses, func(c [2][4]int64) bool {
				return c[0][1]*x+c[0][2]*y+c[0][3]*z < c[0][0] && c[1][1]*x+c[1][2]*y+c[1][3]*z < c[1][0]
			})
		}
		want, found := 0, map[[3]int64]bool{}
		for n := range int64(1000) {
			if holds(low+n%10, low+n/10%10, low+n/100) {
				want++
			}
		}
		s.engine.Enumerate(t.Context(), nil, over, func(model sat.Assignment) bool {
			value := s.solver.Values(model)
			point := [3]int64{value(s.vars[0]), value(s.vars[1]), value(s.vars[2])}
			if found[point] || !holds(point[0], point[1], point[2]) {
				t.Fatalf("seed %d: %v is wrong or repeated", seed, point)
			}
			found[point] = true
			return true
		})
		if len(found) != want {
			t.Fatalf("seed %d: got %d solutions, want %d", seed, len(found), want)
		}
	}
}

// One step at a time, each of these would take 10^15 of them.
func TestCyclesDoNotCreep(t *testing.T) {
	for name, inequalities := range map[string][][]int64{
		"differences":  {{1, 1, -1, 0}, {1, 0, 1, -1}, {-1, -1, 0, 1}},
		"multiples":    {{1, 3, -2, 0}, {0, 0, 2, -5}, {0, -3, 0, 5}},
		"even and odd": {{0, 1, -2, 0}, {0, -1, 2, 0}, {1, 1, 0, -2}, {-1, -1, 0, 2}},
	} {
		s := newSystem(t, 3, 0, 1e15)
		for _, q := range inequalities {
			s.engine.AddClause([]sat.Lit{s.atLeast(q[0], q[1:]...)})
		}
		if status, err := s.engine.Solve(t.Context(), nil, 10); status != sat.Unsatisfiable {
			t.Errorf("%s: got the status %v and %v", name, status, err)
		}
	}
}
