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
	solver *solver.Solver // nil before the first search
	cone   cone
	image  []solver.Lit // by variable of the formula: what stands for its positive literal, or 0
	source []sat.Lit    // by variable of the solver: what its positive literal stands for

	carried   []solver.Lit // what every search has to assume
	fixed     int          // how much of the formula's trail that covers
	conflicts int64        // spent of the slice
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

// newInstance returns an instance that is to decide the literals of order from the last to the first, each to be true.
func newInstance(f *formula, order []sat.Lit) *instance {
	return &instance{cone: newCone(f, order), source: make([]sat.Lit, reservedCount), carried: []solver.Lit{alwaysTrue}}
}

func (in *instance) imageOf(l sat.Lit) solver.Lit { return in.image[l.Var()] ^ solver.Lit(l&1) }

// appendImages appends the images of those lits that the solver knows.
func (in *instance) appendImages(images []solver.Lit, lits []sat.Lit) []solver.Lit {
	for _, l := range lits {
		if in.image[l.Var()] != 0 {
			images = append(images, in.imageOf(l))
		}
	}
	return images
}

// number gives images to the variables of lits. gophersat decides the highest number first and
// makes it false, so the numbering sets the order, and the sign of an image sets the first phase.
func (in *instance) number(f *formula, lits []sat.Lit) {
	in.image = append(in.image, make([]solver.Lit, len(f.reasons)-len(in.image))...)
	for _, l := range lits {
		in.image[l.Var()] = solver.Var(len(in.source)).SignedLit(!l.Negative())
		in.source = append(in.source, l.Not())
	}
	in.carried, in.fixed = in.appendImages(in.carried, f.trail[in.fixed:]), len(f.trail)
}

// load appends clauses of f, which must be settled.
func (in *instance) load(f *formula, clauses []int32, meter *limit.Meter) {
	s := in.solver
	s.Certified = false
	s.Assume([]solver.Lit{alwaysTrue})
	// Each clause with a new variable rebuilds the heap, so one that is true brings in all.
	s.AppendClause(solver.NewClause([]solver.Lit{solver.Var(len(in.source) - 1).Lit(), alwaysTrue}))
	size := 0
	for _, at := range clauses {
		size += int(f.clauses[at].size)
	}
	copies := make([]solver.Lit, 0, size) // gophersat keeps and reorders what it is given
	for _, at := range clauses {
		lits := f.litsOf(&f.clauses[at])
		meter.Spend(len(lits))
		for _, l := range lits {
			if !f.value.False(l) {
				copies = append(copies, in.imageOf(l))
			}
		}
		s.AppendClause(solver.NewClause(slices.Clip(copies)))
		copies = copies[len(copies):]
	}
}

// parse appends to clause the literals of a line of gophersat's certificate, such as "5 -7 0".
func (in *instance) parse(clause []sat.Lit, line string) []sat.Lit {
	for word := range strings.FieldsSeq(line) {
		n, err := strconv.Atoi(word)
		limit.Check(err)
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
	if in.image[l.Var()] == 0 {
		return in.cone.phase[l.Var()] == l
	}
	image := in.imageOf(l)
	return model[image.Var()] == image.IsPositive()
}
