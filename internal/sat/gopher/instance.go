package gopher

import (
	"context"
	"slices"

	"github.com/crillab/gophersat/solver"

	"github.com/aspjit/aspjit/internal/sat"
)

// maxAppendedUnits is the most unit clauses that one round appends.
// gophersat rebuilds its heap for each, so a new instance is cheaper than many.
const maxAppendedUnits = 16

// gophersat restarts only when its latest clauses have a quarter more glue than the average of all,
// which may be never. An appended unit counts as a clause of glue 1. So after a stall, a solver is
// primed with enough dummy units to hold the average down, and restart it, throughout its slice.
const (
	slicePerPrimer = 3
	maxPrimers     = 500
)

// An instance is one gophersat solver, with the translation to and from its variables.
type instance struct {
	assumptions []sat.Lit
	refuted     bool
	// gophersat scans its top-level assignments for every clause appended,
	// so it never hears of the fixed variables.
	fixed   sat.Assignment
	image   []solver.Lit // by open variable: what stands for its positive literal
	vars    int
	primers int // extra variables, each appended as a unit

	solver    *solver.Solver   // nil before the first run
	waiting   []*solver.Clause // what the next run hands to the solver
	taken     int              // how many of the engine's clauses have been translated
	conflicts int64            // spent of the slice
}

// rebuild replaces the instance by one of all the constraints.
func (e *Engine) rebuild(ctx context.Context, assumptions []sat.Lit) error {
	f, err := e.formula(ctx, assumptions)
	if err != nil {
		return err
	}
	consistent, err := f.propagate(ctx)
	if err != nil {
		return err
	}
	in := &instance{assumptions: slices.Clone(assumptions), refuted: !consistent, fixed: f.fixed, taken: e.clauses.len()}
	e.instance = in
	e.number(in, f.rivals)
	if e.stalls > 0 {
		in.primers = int(min(e.slice/slicePerPrimer, maxPrimers))
	}
	for i := 0; i < f.len() && consistent; i++ {
		if err := cancelled(ctx, i); err != nil {
			return err
		}
		in.translate(f.at(i))
	}
	return nil
}

// formula returns the constraints and the assumptions as clauses.
func (e *Engine) formula(ctx context.Context, assumptions []sat.Lit) (*formula, error) {
	f := newFormula(&e.clauses, int(e.stats.Vars))
	// gophersat's Assume erases unit clauses, so assumptions go in as units.
	for _, l := range assumptions {
		f.add(l)
	}
	for i := range f.len() {
		if clause := f.at(i); len(clause) == 1 && f.fixed[clause[0]] == 0 {
			f.fix(clause[0])
		}
	}
	for _, c := range e.atLeast {
		if ctx.Err() != nil {
			return nil, context.Cause(ctx)
		}
		f.encode(c)
	}
	return f, nil
}

// number gives the open variables their images. gophersat decides the highest number first and
// makes it false, so the numbering sets the order, and the sign of an image sets the first phase.
//
// After two stalls in three it starts by picking among rivals. Ruling them out one at a time
// leaves a matching problem with just too few options, which is very hard to refute.
func (e *Engine) number(in *instance, rivals []sat.Lit) {
	in.image = make([]solver.Lit, len(in.fixed)/2)
	others := make([]sat.Lit, len(in.image))
	for v := range others {
		if others[v] = sat.Var(v).Lit(); 2*v >= len(e.candidate) || e.candidate.False(others[v]) {
			others[v] = others[v].Not()
		}
	}
	if e.stalls%3 == 0 {
		rivals = nil
	}
	others = slices.DeleteFunc(others, func(l sat.Lit) bool { return in.fixed[l] != 0 })
	// Number 0 stays unused: each rebuild of gophersat's heap inserts it once for every variable.
	in.vars = 1 + len(others)
	next := solver.Var(in.vars)
	for _, lits := range [][]sat.Lit{rivals, others} {
		if e.stalls > 0 || e.seeded {
			e.random.Shuffle(len(lits), func(i, j int) { lits[i], lits[j] = lits[j], lits[i] })
		} else {
			slices.Reverse(lits)
		}
		for _, l := range lits {
			if in.fixed[l] == 0 && in.image[l.Var()] == 0 {
				next--
				in.image[l.Var()] = next.SignedLit(!l.Negative())
			}
		}
	}
}

// translate queues a clause for the solver, and reports whether it is a unit.
// It makes a copy, because gophersat keeps and reorders what it is given.
func (in *instance) translate(clause []sat.Lit) (unit bool) {
	if slices.ContainsFunc(clause, in.fixed.True) {
		return false
	}
	lits := make([]solver.Lit, 0, len(clause))
	for _, l := range clause {
		if !in.fixed.False(l) {
			lits = append(lits, in.image[l.Var()]^solver.Lit(l&1))
		}
	}
	in.refuted = in.refuted || len(lits) == 0
	in.waiting = append(in.waiting, solver.NewClause(lits))
	return len(lits) == 1
}

// catchUp translates the new clauses. It returns false if a new instance would be cheaper.
func (in *instance) catchUp(clauses *clauseList) bool {
	for units := 0; in.taken < clauses.len(); in.taken++ {
		if in.translate(clauses.at(in.taken)) {
			if units++; units > maxAppendedUnits {
				return false
			}
		}
	}
	return true
}

// load hands the waiting clauses to the solver, unless it is interrupted.
func (in *instance) load(ctx context.Context) error {
	waiting := in.waiting
	in.waiting = nil
	if in.solver == nil {
		// The parser would simplify the clauses again, in quadratic time.
		problem := solver.ParseSliceNb(nil, in.vars+in.primers)
		problem.Clauses = waiting
		in.solver, waiting = solver.New(problem), nil
		for v := range in.primers {
			waiting = append(waiting, solver.NewClause([]solver.Lit{solver.Var(in.vars + v).Lit()}))
		}
	}
	for _, c := range waiting {
		if ctx.Err() != nil {
			return context.Cause(ctx)
		}
		in.solver.AppendClause(c)
	}
	return nil
}

// assignment translates a model into one of the engine's variables, in the space of buffer.
func (in *instance) assignment(buffer sat.Assignment, model []bool, vars int) sat.Assignment {
	a := append(buffer[:0], in.fixed[:2*vars+2]...)
	for v, image := range in.image[:vars+1] {
		if l := sat.Var(v).Lit(); a[l] == 0 {
			if model[image.Var()] != image.IsPositive() {
				l = l.Not()
			}
			a[l], a[l.Not()] = 1, -1
		}
	}
	return a
}
