// Package integer gives an engine integer variables and sums of them, by lazy clause generation
// (Ohrimenko, Stuckey and Codish, 2009).
//
// The engine sees only literals that stand for "x >= 7", where x is a variable or a sum. This package keeps the
// bounds that follow from them on a trail of its own, as CP-SAT does, and traces a consequence back to literals when a
// conflict asks for it. So a bound needs no literal, and the work does not depend on how large the numbers are.
//
// Three kinds of constraint raise bounds, the cheapest first: differences of two variables (difference.go), other
// sums (propagate.go), and resources that tasks share (resource.go, energy.go). Variables that stand for
// times are decided from the earliest on (branch.go). Once all literals are assigned, the lower bounds are
// often a solution. If not, a new literal splits a variable that is still open.
package integer

import (
	"context"
	"slices"

	"github.com/aspjit/aspjit/internal/base/tuning"
	"github.com/aspjit/aspjit/internal/sat"
)

// A Solver implements sat.Completer. All values, and the magnitudes of each sum's terms together, must stay below 2^61.
type Solver struct {
	state
	flags    sat.VarFlags
	splits   []split // one for each variable that is no sum
	fixed    int     // how many of the first of them have one value
	violated int     // the last row that the lower bounds did not satisfy
	agenda   agenda

	// The last result of Values, which is asked about one solution for each predicate and priority.
	replayed sat.Assignment
	values   []int64
}

// A split remembers where a variable was last split.
type split struct {
	v            Var
	last, stride int64
}

var _ sat.Completer = (*Solver)(nil)

// New returns a solver without variables. If distinguishes is set, answers differ if their integers do.
func New(ctx context.Context, t *tuning.Numbers, distinguishes bool) *Solver {
	s := &Solver{state: state{problem: new(problem), ctx: ctx, tuning: t}}
	if distinguishes {
		s.flags = sat.Distinguishes
	}
	return s
}

// Complete implements sat.Completer. Unless the lower bounds will do, it offers to fix an open variable at its least value.
func (s *Solver) Complete(search sat.Search) error {
	if !(s.flags == sat.Distinguishes && search.Enumerates()) && s.lowerBoundsSolve() {
		return nil
	}
	for ; s.fixed < len(s.splits); s.fixed++ {
		if next := &s.splits[s.fixed]; !s.isFixed(next.v) {
			s.split(search, next)
			break
		}
	}
	return nil
}

// lowerBoundsSolve reports whether every sum is within its bounds when each variable has its least value.
func (s *Solver) lowerBoundsSolve() bool {
	for range len(s.rows) / 2 {
		terms := s.rows[s.violated]
		sum := terms[0].Var.Negated()
		s.work += int64(len(terms))
		if value := s.atLowerBounds(sum); value < s.lower[sum] || value > s.upper(sum) {
			return false
		}
		s.violated = (s.violated + 2) % len(s.rows)
	}
	return true
}

// atLowerBounds returns the value that v has when each variable has its least value.
func (s *state) atLowerBounds(v Var) (value int64) {
	if r := s.rowOf[v.Negated()]; r != none {
		for _, t := range s.rows[r][1:] {
			value += t.Factor * s.least(t.Var)
		}
		return value
	}
	return s.least(v)
}

// least is atLowerBounds for what is no sum.
func (s *state) least(v Var) int64 {
	if v&1 != 0 {
		return -s.lower[v.Negated()]
	}
	return s.lower[v]
}

// split returns an open literal that keeps a variable at its least value. When that was refuted
// the last time, it takes twice as many values at once, so that a variable cannot creep upwards.
func (s *Solver) split(search sat.Search, at *split) sat.Lit {
	low, high := s.lower[at.v], s.upper(at.v)
	if low != at.last {
		at.stride = 1
	}
	at.last = low + min(at.stride, (high-low+1)/2)
	at.stride = 2 * (at.last - low)
	if next := s.stepsUpTo(at.v, low); next < len(s.steps[at.v]) && s.steps[at.v][next].Value <= at.last {
		return s.steps[at.v][next].Lit.Not()
	}
	s.tuning.Split.Taken()
	lit := search.NewVar(s.flags).Lit()
	s.insertStep(at.v, at.last, lit, search.AddClause)
	return lit.Not()
}

// insertStep is Tie for a new variable of the engine, with the clauses that it needs.
func (s *Solver) insertStep(v Var, value int64, lit sat.Lit, addClause func([]sat.Lit)) {
	steps, at := s.steps[v], s.stepsUpTo(v, value)
	if at > 0 {
		addClause([]sat.Lit{lit.Not(), steps[at-1].Lit})
	}
	if at < len(steps) {
		addClause([]sat.Lit{steps[at].Lit.Not(), lit})
	}
	s.Tie(v, value, lit)
}

// AtLeast returns the literal for a bound on a variable or sum. Between searches, it makes one if there is none.
func (s *Solver) AtLeast(engine sat.Engine, v Var, value int64) sat.Lit {
	switch at := s.stepsUpTo(v, value); {
	case value <= s.initial[v]:
		return sat.True
	case value > -s.initial[v.Negated()]:
		return sat.False
	case at > 0 && s.steps[v][at-1].Value == value:
		return s.steps[v][at-1].Lit
	}
	lit := engine.NewVar().Lit()
	s.insertStep(v, value, lit, engine.AddClause)
	return lit
}

// Undo implements sat.Propagator.
func (s *Solver) Undo(n int) {
	s.fixed = 0
	s.agenda.undo(n)
	s.undo(n)
}

// Values returns the value of each variable in a solution of the engine, which may be a copy of an old one.
// The lower bounds were a solution then, and propagating all constraints from its literals leads to them again.
func (s *Solver) Values(model sat.Assignment) func(Var) int64 {
	values := s.AllValues(model)
	return func(v Var) int64 { return values[v] }
}

// AllValues is Values as a slice by Var, which is never changed.
func (s *Solver) AllValues(model sat.Assignment) []int64 {
	if s.replayed != nil && slices.Equal(model, s.replayed) {
		return s.values
	}
	replay := state{problem: s.problem, ctx: context.Background(), tuning: s.tuning, truth: model}
	replay.start()
	for lit, bounds := range s.meanings[:min(len(s.meanings), len(model))] {
		for i := 0; model.True(sat.Lit(lit)) && i < len(bounds); i++ {
			if bounds[i].v != presence {
				replay.raise(change{bound: bounds[i], row: byLiteral})
			}
		}
	}
	replay.settle()
	s.replayed, s.values = slices.Clone(model), replay.lower
	return s.values
}
