package gopher

import (
	"slices"
	"strconv"
	"strings"

	"github.com/crillab/gophersat/solver"

	"github.com/aspjit/aspjit/internal/base/limit"
	"github.com/aspjit/aspjit/internal/sat"
)

// An instance is one gophersat solver, with the translation to and from its variables.
//
// gophersat's Assume erases all unit clauses, and AppendClause simplifies by the last assumptions. So
// the solver never gets a unit clause: what is fixed after it was made is assumed anew in each search, and
// the assumptions are taken back before clauses are appended. A clause that it learns names the assumptions
// that it rests on, so it stays true. Assume also sizes an array that AppendClause forgets for a new variable.
type instance struct {
	solver *solver.Solver
	image  []solver.Lit // by variable of the formula: what stands for its positive literal, or 0 if it came fixed
	source []sat.Lit    // by variable of the solver: what its positive literal stands for

	taken     int   // how many clauses of the formula it has
	fixed     int   // how much of the formula's trail it never heard of
	conflicts int64 // spent of the slice
}

// The solver's first variables stand for nothing. The first is always assumed: each rebuild
// of gophersat's heap inserts it once for every variable. The others cause one conflict.
const (
	alwaysTrue    = solver.Lit(0)
	reservedCount = 4
)

// newSolver returns a solver without clauses, that is to get vars variables. The caller must hold the turn.
//
// gophersat restarts only when its latest clauses have a quarter more glue than the average of all, which may be
// never. An appended unit counts as a clause of glue 1, so enough of those, the primers, hold the average down.
// And it panics if it has learned nothing but units when it first forgets clauses, so it is made to learn one.
func newSolver(vars, primers int) *solver.Solver {
	// The solver starts short of at least one variable, whose arrival resets its heap.
	// Adding many is slow, but each primer takes time for all that it has.
	size := reservedCount
	if primers == 0 {
		size += max(vars-1, 0)
	}
	s := solver.New(solver.ParseSliceNb([][]int{{4, 3, 2}, {4, 3, -2}}, size))
	s.Solve()
	for range primers {
		s.Assume(nil)
		s.AppendClause(solver.NewClause([]solver.Lit{alwaysTrue}))
	}
	return s
}

// newInstance gives the open variables their images. gophersat decides the highest number first and makes
// it false, so the numbering sets the order, and the sign of an image sets the first phase.
// The literals of order are decided from the last to the first, each to be true. A variable may repeat.
func newInstance(s *solver.Solver, f *formula, order []sat.Lit) *instance {
	in := &instance{solver: s, image: make([]solver.Lit, len(f.reasons)), source: make([]sat.Lit, reservedCount), fixed: len(f.trail)}
	last := make([]int32, len(f.reasons))
	for i, l := range order {
		last[l.Var()] = int32(i)
	}
	for i, l := range order {
		if f.value[l] == 0 && last[l.Var()] == int32(i) {
			in.number(l)
		}
	}
	return in
}

// number gives the next variable of the solver to one of the formula, such that l is tried first.
func (in *instance) number(l sat.Lit) {
	in.image[l.Var()] = solver.Var(len(in.source)).SignedLit(!l.Negative())
	in.source = append(in.source, l.Not())
}

func (in *instance) imageOf(l sat.Lit) solver.Lit { return in.image[l.Var()] ^ solver.Lit(l&1) }

// catchUp appends the new clauses of f, which must be settled.
func (in *instance) catchUp(f *formula, meter *limit.Meter) {
	for v := sat.Var(len(in.image)); int(v) < len(f.reasons); v++ {
		in.image = append(in.image, 0)
		in.number(v.Lit().Not())
	}
	s := in.solver
	s.Certified = false
	s.Assume([]solver.Lit{alwaysTrue})
	// Each clause with a new variable rebuilds the heap, so one that is true brings in all.
	s.AppendClause(solver.NewClause([]solver.Lit{solver.Var(len(in.source) - 1).Lit(), alwaysTrue}))
	if in.taken == len(f.clauses) {
		return
	}
	// gophersat keeps and reorders what it is given.
	copies := make([]solver.Lit, 0, len(f.lits)-int(f.clauses[in.taken].start))
	for ; in.taken < len(f.clauses); in.taken++ {
		lits := f.litsOf(&f.clauses[in.taken])
		meter.Spend(len(lits))
		if slices.ContainsFunc(lits, f.value.True) {
			continue
		}
		for _, l := range lits {
			if !f.value.False(l) {
				copies = append(copies, in.imageOf(l))
			}
		}
		s.AppendClause(solver.NewClause(slices.Clip(copies)))
		copies = copies[len(copies):]
	}
}

// assumptions returns what the solver has to assume: lits, and what was fixed after it was made.
func (in *instance) assumptions(f *formula, lits []sat.Lit) []solver.Lit {
	images := []solver.Lit{alwaysTrue}
	for _, l := range slices.Concat(f.trail[in.fixed:], lits) {
		images = append(images, in.imageOf(l))
	}
	return images
}

// parse appends to clause the literals of a line of gophersat's certificate, such as "5 -7 0".
func (in *instance) parse(clause []sat.Lit, line string) []sat.Lit {
	for word := range strings.FieldsSeq(line) {
		n, err := strconv.Atoi(word)
		if err != nil {
			limit.Abort(err)
		}
		if n > 0 {
			clause = append(clause, in.source[n-1])
		} else if n < 0 {
			clause = append(clause, in.source[-n-1].Not())
		}
	}
	return clause
}

// holds reports whether a literal of f is true in a model of the solver.
func (in *instance) holds(f *formula, model []bool, l sat.Lit) bool {
	if f.value[l] != 0 {
		return f.value.True(l)
	}
	image := in.imageOf(l)
	return model[image.Var()] == image.IsPositive()
}
