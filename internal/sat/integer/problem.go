package integer

import (
	"cmp"
	"slices"

	"github.com/aspjit/aspjit/internal/sat"
)

// A Var is a variable or a sum, times two, plus one if it is negated. So every bound is a lower bound.
type Var int32

// Negated returns -v.
func (v Var) Negated() Var { return v ^ 1 }

// A Term is a multiple of a variable.
type Term struct {
	Var    Var
	Factor int64
}

// A row says that its terms, whose factors are positive, add up to at most 0. The first is a negated sum.
type row []Term

// isDifference reports whether a row is that of a sum or a difference of two variables, which have a faster path.
func (r row) isDifference() bool { return len(r) == 3 && r[1].Factor == 1 && r[2].Factor == 1 }

// A watcher is a row that a variable is in, with its factor there.
type watcher struct {
	row    int32
	factor int64
}

// A Step says that Lit is true if some variable is at least Value.
type Step struct {
	Value int64
	Lit   sat.Lit
}

// A bound says that a variable is at least a value.
type bound struct {
	v     Var
	value int64
}

// A problem is the variables and what ties them together. Only its steps grow during the search.
type problem struct {
	initial  []int64   // by Var: its bound
	steps    [][]Step  // by Var, ascending: literals that are true just if it is at least their value
	triggers [][]Step  // by Var, ascending once the search has begun: literals that follow from a bound, but do not imply it
	meanings [][]bound // by literal

	rows     []row       // two for each sum
	rowOf    []int32     // by Var: the row that a sum is the first term of, or none
	watchers [][]watcher // by Var: the rows that it is in, but for those of differences
	costs    []Var       // the sums that are minimised

	resources []Resource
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
		r := append(make(row, 0, 1+len(terms)), Term{sum.Negated() ^ sign, 1})
		for _, t := range terms {
			if t.Factor < 0 {
				t = Term{t.Var.Negated(), -t.Factor}
			}
			r = append(r, Term{t.Var ^ sign, t.Factor})
		}
		for i := 0; i < len(r) && !r.isDifference(); i++ {
			s.watchers[r[i].Var] = append(s.watchers[r[i].Var], watcher{int32(len(s.rows)), r[i].Factor})
		}
		s.rowOf[r[0].Var], s.rows = int32(len(s.rows)), append(s.rows, r)
	}
	return sum
}

// Minimise hints that a sum is a cost, before the search.
func (s *Solver) Minimise(sum Var) { s.costs = append(s.costs, sum) }

func (p *problem) add(low, high int64) Var {
	p.initial, p.steps, p.triggers = append(p.initial, low, -high), append(p.steps, nil, nil), append(p.triggers, nil, nil)
	p.watchers, p.rowOf = append(p.watchers, nil, nil), append(p.rowOf, none, none)
	return Var(len(p.initial) - 2)
}

// Tie says that lit is true just if v is at least value, which its first bounds must leave open.
// The engine needs clauses by which each such literal implies the one for the next lower value.
func (s *Solver) Tie(v Var, value int64, lit sat.Lit) {
	for range 2 {
		s.mean(lit, bound{v, value})
		s.steps[v] = slices.Insert(s.steps[v], s.stepsUpTo(v, value), Step{value, lit})
		if s.next != nil {
			s.expect(v)
		}
		v, value, lit = v.Negated(), 1-value, lit.Not()
	}
}

// TieAll is Tie for many values, before the search. It sorts once, where Tie would move the steps for each value.
func (s *Solver) TieAll(v Var, values []int64, literal func(value int64) sat.Lit) {
	for _, value := range values {
		lit := literal(value)
		s.mean(lit, bound{v, value})
		s.mean(lit.Not(), bound{v.Negated(), 1 - value})
		s.steps[v], s.steps[v.Negated()] = append(s.steps[v], Step{value, lit}), append(s.steps[v.Negated()], Step{1 - value, lit.Not()})
	}
	sortSteps(s.steps[v])
	sortSteps(s.steps[v.Negated()])
}

func sortSteps(steps []Step) {
	slices.SortFunc(steps, func(a, b Step) int { return cmp.Compare(a.Value, b.Value) })
}

// Confine keeps v from low to high whenever condition is true. That takes no literal for either bound,
// on which the engine would have to decide where the condition is false. It has to come before the search.
func (s *Solver) Confine(condition sat.Lit, v Var, low, high int64) {
	for _, b := range [...]bound{{v, low}, {v.Negated(), -high}} {
		if b.value > s.initial[b.v] {
			s.mean(condition, b)
			s.triggers[b.v.Negated()] = append(s.triggers[b.v.Negated()], Step{1 - b.value, condition.Not()})
		}
	}
}

func (p *problem) mean(lit sat.Lit, b bound) {
	if missing := int(lit|1) + 1 - len(p.meanings); missing > 0 {
		p.meanings = append(p.meanings, make([][]bound, missing)...)
	}
	p.meanings[lit] = append(p.meanings[lit], b)
}

func (p *problem) meaningsOf(lit sat.Lit) []bound {
	if int(lit) < len(p.meanings) {
		return p.meanings[lit]
	}
	return nil
}

// stepsUpTo returns how many steps of v are at most value.
func (p *problem) stepsUpTo(v Var, value int64) int { return countUpTo(p.steps[v], value) }

func countUpTo(steps []Step, value int64) int {
	low, high := 0, len(steps)
	for low < high {
		if middle := (low + high) >> 1; steps[middle].Value <= value {
			low = middle + 1
		} else {
			high = middle
		}
	}
	return low
}

// A Difference is a sum that is To - From, for two variables that are not negated.
type Difference struct{ Sum, From, To Var }

// Differences returns all sums of that kind.
func (s *Solver) Differences() (all []Difference) {
	for sum, terms := range s.Binaries {
		switch [2]int64{terms[0].Factor, terms[1].Factor} {
		case [2]int64{-1, 1}:
			all = append(all, Difference{sum, terms[0].Var, terms[1].Var})
		case [2]int64{1, -1}:
			all = append(all, Difference{sum, terms[1].Var, terms[0].Var})
		}
	}
	return all
}

// Binaries yields the sums of two terms. Their variables are not negated, and the earlier one comes first.
func (s *Solver) Binaries(yield func(sum Var, terms [2]Term) bool) {
	for r := 0; r < len(s.rows); r += 2 {
		if len(s.rows[r]) != 3 {
			continue
		}
		terms := [2]Term(s.rows[r][1:])
		for i, t := range terms {
			if t.Var&1 != 0 {
				terms[i] = Term{t.Var.Negated(), -t.Factor}
			}
		}
		if terms[0].Var > terms[1].Var {
			terms[0], terms[1] = terms[1], terms[0]
		}
		if !yield(s.rows[r][0].Var.Negated(), terms) {
			return
		}
	}
}

// Range returns the first bounds of v.
func (s *Solver) Range(v Var) (low, high int64) { return s.initial[v], -s.initial[v.Negated()] }

// Steps returns the literals that are tied to v, ascending. They are valid until the next search.
func (s *Solver) Steps(v Var) []Step { return s.steps[v] }

// IsBound reports whether a literal is tied to a sum, or to a variable with more than two values.
func (s *Solver) IsBound(lit sat.Lit) bool {
	b, tied := s.tiedTo(lit)
	return tied && s.initial[b.v]+s.initial[b.v.Negated()] < -1
}

// Triggers returns the literals that follow from bounds on v because of Confine.
func (s *Solver) Triggers(v Var) []Step { return s.triggers[v] }
