// Package integer gives an engine integer variables and sums of them, by lazy clause generation
// (Ohrimenko, Stuckey and Codish, 2009).
//
// The engine sees only literals that stand for "x >= 7", where x is a variable or a sum. This package keeps the
// bounds that follow from them on a trail of its own, as CP-SAT does, and traces each consequence back to
// literals. So a bound needs no literal, and the work does not depend on how large the numbers are.
// A new literal is made only to split a variable that is still open when the engine has assigned all others.
package integer

import (
	"cmp"
	"context"
	"slices"

	"github.com/aspjit/aspjit/internal/base/tuning"
	"github.com/aspjit/aspjit/internal/sat"
)

// A Var is a variable or a sum, times two, plus one if it is negated. So every bound is a lower bound.
type Var int32

func (v Var) negated() Var { return v ^ 1 }

// A Term is a multiple of a variable.
type Term struct {
	Var    Var
	Factor int64
}

// A row says that its terms, whose factors are positive, add up to at most 0. The first is a negated sum.
type row []Term

// A step says that lit is true just if some variable is at least value.
type step struct {
	value int64
	lit   sat.Lit
}

// A bound says that a variable is at least a value.
type bound struct {
	v     Var
	value int64
}

// A problem is the variables and what ties them together. Only its steps grow during the search.
type problem struct {
	initial  []int64   // by Var: its bound
	steps    [][]step  // by Var, ascending
	triggers [][]step  // by Var, ascending once the search has begun: literals that follow from a bound, but do not imply it
	rows     []row     // two for each sum
	watchers [][]int32 // by Var: the rows that it is in
	meanings [][]bound // by literal
}

// A Solver implements sat.Completer. All values, and the magnitudes of each sum's terms together, must stay below 2^61.
type Solver struct {
	state
	flags  sat.VarFlags
	splits []split // one for each variable that is no sum
	fixed  int     // how many of the first of them have one value

	// The last result of Values, which is asked about one solution for each predicate and priority.
	replayed sat.Assignment
	values   func(Var) int64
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

// NewVar adds a variable with values from low to high. Open variables are split in the order of these calls.
func (s *Solver) NewVar(low, high int64) Var {
	v := s.add(low, high)
	s.splits = append(s.splits, split{v: v, last: low, stride: 1})
	return v
}

// NewSum adds a sum of distinct variables, which has to lie between low and high. It cannot be part of another.
func (s *Solver) NewSum(terms []Term, low, high int64) Var {
	sum := s.add(low, high)
	for _, sign := range [...]Var{0, 1} {
		r := row{{sum.negated() ^ sign, 1}}
		for _, t := range terms {
			if t.Factor < 0 {
				t = Term{t.Var.negated(), -t.Factor}
			}
			r = append(r, Term{t.Var ^ sign, t.Factor})
		}
		for _, t := range r {
			s.watchers[t.Var] = append(s.watchers[t.Var], int32(len(s.rows)))
		}
		s.rows = append(s.rows, r)
	}
	return sum
}

func (p *problem) add(low, high int64) Var {
	p.initial, p.steps, p.watchers = append(p.initial, low, -high), append(p.steps, nil, nil), append(p.watchers, nil, nil)
	p.triggers = append(p.triggers, nil, nil)
	return Var(len(p.initial) - 2)
}

// Tie says that lit is true just if v is at least value, which its first bounds must leave open.
// The engine needs clauses by which each such literal implies the one for the next lower value.
func (s *Solver) Tie(v Var, value int64, lit sat.Lit) {
	for range 2 {
		s.mean(lit, bound{v, value})
		s.steps[v] = slices.Insert(s.steps[v], s.stepsUpTo(v, value), step{value, lit})
		v, value, lit = v.negated(), 1-value, lit.Not()
	}
}

// TieAll is Tie for many values, before the search. It sorts once, where Tie would move the steps for each value.
func (s *Solver) TieAll(v Var, values []int64, literal func(value int64) sat.Lit) {
	for _, value := range values {
		lit := literal(value)
		s.mean(lit, bound{v, value})
		s.mean(lit.Not(), bound{v.negated(), 1 - value})
		s.steps[v], s.steps[v.negated()] = append(s.steps[v], step{value, lit}), append(s.steps[v.negated()], step{1 - value, lit.Not()})
	}
	sortSteps(s.steps[v])
	sortSteps(s.steps[v.negated()])
}

func sortSteps(steps []step) {
	slices.SortFunc(steps, func(a, b step) int { return cmp.Compare(a.value, b.value) })
}

// Confine keeps v from low to high whenever condition is true. That takes no literal
// for either bound, on which the engine would have to decide where the condition is false.
func (s *Solver) Confine(condition sat.Lit, v Var, low, high int64) {
	for _, b := range [...]bound{{v, low}, {v.negated(), -high}} {
		if b.value > s.initial[b.v] {
			s.mean(condition, b)
			s.triggers[b.v.negated()] = append(s.triggers[b.v.negated()], step{1 - b.value, condition.Not()})
		}
	}
}

func (p *problem) mean(lit sat.Lit, b bound) {
	if missing := int(lit) + 1 - len(p.meanings); missing > 0 {
		p.meanings = append(p.meanings, make([][]bound, missing)...)
	}
	p.meanings[lit] = append(p.meanings[lit], b)
}

// stepsUpTo returns how many steps of v are at most value.
func (p *problem) stepsUpTo(v Var, value int64) int {
	steps := p.steps[v]
	low, high := 0, len(steps)
	for low < high {
		if middle := (low + high) / 2; steps[middle].value <= value {
			low = middle + 1
		} else {
			high = middle
		}
	}
	return low
}

// Complete implements sat.Completer. It offers to fix an open variable at its least value. When that was
// refuted the last time, it takes twice as many values at once, so that a variable cannot creep upwards.
func (s *Solver) Complete(search sat.Search) error {
	for ; s.fixed < len(s.splits); s.fixed++ {
		next := &s.splits[s.fixed]
		low, high := s.lower[next.v], -s.lower[next.v.negated()]
		if low == high {
			continue
		}
		if low != next.last {
			next.stride = 1
		}
		next.last = low + min(next.stride, (high-low+1)/2)
		next.stride = 2 * (next.last - low)
		s.tuning.Split.Taken()
		s.insertStep(next.v, next.last, search.NewVar(s.flags).Lit(), search.AddClause)
		break
	}
	return nil
}

// insertStep is Tie for a new variable of the engine, with the clauses that it needs.
func (s *Solver) insertStep(v Var, value int64, lit sat.Lit, addClause func([]sat.Lit)) {
	steps, at := s.steps[v], s.stepsUpTo(v, value)
	if at > 0 {
		addClause([]sat.Lit{lit.Not(), steps[at-1].lit})
	}
	if at < len(steps) {
		addClause([]sat.Lit{steps[at].lit.Not(), lit})
	}
	s.Tie(v, value, lit)
}

// AtLeast returns the literal for a bound on a variable or sum. Between searches, it makes one if there is none.
func (s *Solver) AtLeast(engine sat.Engine, v Var, value int64) sat.Lit {
	switch at := s.stepsUpTo(v, value); {
	case value <= s.initial[v]:
		return sat.True
	case value > -s.initial[v.negated()]:
		return sat.False
	case at > 0 && s.steps[v][at-1].value == value:
		return s.steps[v][at-1].lit
	}
	lit := engine.NewVar().Lit()
	s.insertStep(v, value, lit, engine.AddClause)
	return lit
}

// Undo implements sat.Propagator.
func (s *Solver) Undo(n int) {
	s.fixed = 0
	s.undo(n)
}

// Values returns the value of each variable in a solution of the engine, which may be a copy of an old one.
// Complete has split until propagation fixed every variable, so the literals of a solution determine them again.
func (s *Solver) Values(model sat.Assignment) func(Var) int64 {
	if s.replayed != nil && slices.Equal(model, s.replayed) {
		return s.values
	}
	replay := state{problem: s.problem, ctx: context.Background(), tuning: s.tuning}
	replay.start()
	for lit, bounds := range s.meanings[:min(len(s.meanings), len(model))] {
		for _, b := range bounds {
			if model.True(sat.Lit(lit)) {
				replay.raise(change{bound: b, row: byLiteral})
			}
		}
	}
	replay.settle()
	lower := replay.lower
	s.replayed, s.values = slices.Clone(model), func(v Var) int64 { return lower[v] }
	return s.values
}
