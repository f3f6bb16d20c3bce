package gopher

import (
	"cmp"
	"slices"

	"github.com/aspjit/aspjit/internal/base/limit"
	"github.com/aspjit/aspjit/internal/sat"
)

// A cone is the part of a formula that needs a search. gophersat pays for every variable in each conflict and
// each search, and a program with lazy constraints has many that nothing has touched yet.
//
// A variable outside the cone has its phase as its value. Each clause outside rests on such a variable, which
// satisfies it, and no clause inside has one. So any model of the cone is one of the formula.
type cone struct {
	phase  []sat.Lit // by variable: its literal that is tried first
	rank   []int32   // by variable: the higher, the sooner it is decided
	inside []bool    // by variable

	resting []int32 // by variable: the first clause that rests on it
	next    []int32 // by clause: the next that rests on the same variable
	fixed   int     // how much of the formula's trail was read
	ranks   int32
	queue   []sat.Var // those whose clauses need another to rest on
}

// newCone returns an empty cone. order holds a literal of each variable, of which the last one counts.
func newCone(f *formula, order []sat.Lit) cone {
	var c cone
	c.grow(f)
	for i, l := range order {
		c.phase[l.Var()], c.rank[l.Var()] = l, int32(i)
	}
	c.ranks = int32(len(order))
	return c
}

func (c *cone) grow(f *formula) {
	for v := sat.Var(len(c.phase)); int(v) < len(f.reasons); v++ {
		c.phase, c.rank = append(c.phase, v.Lit().Not()), append(c.rank, c.ranks)
		c.inside, c.resting = append(c.inside, false), append(c.resting, noClause)
		c.ranks++
	}
}

// widen takes in what the new clauses, the newly fixed variables and the assumptions call for.
// It returns the phases of the variables that have entered, by rank, and the clauses.
func (c *cone) widen(f *formula, assumptions []sat.Lit, meter *limit.Meter) (lits []sat.Lit, clauses []int32) {
	c.grow(f)
	enter := func(l sat.Lit) {
		if v := l.Var(); !c.inside[v] && f.value[l] == 0 {
			c.inside[v], c.queue, lits = true, append(c.queue, v), append(lits, c.phase[v])
		}
	}
	place := func(at int32) {
		clause := f.litsOf(&f.clauses[at])
		meter.Spend(len(clause))
		if slices.ContainsFunc(clause, f.value.True) {
			return
		}
		if i := slices.IndexFunc(clause, func(l sat.Lit) bool { return c.satisfies(f, l) }); i >= 0 {
			v := clause[i].Var()
			c.next[at], c.resting[v] = c.resting[v], at
			return
		}
		clauses = append(clauses, at)
		for _, l := range clause {
			enter(l)
		}
	}
	for _, l := range f.trail[c.fixed:] {
		c.queue = append(c.queue, l.Var())
	}
	c.fixed = len(f.trail)
	for _, l := range assumptions {
		if !c.satisfies(f, l) {
			enter(l)
		}
	}
	for len(c.next) < len(f.clauses) {
		c.next = append(limit.Grow(nil, c.next, 1), noClause)
		place(int32(len(c.next) - 1))
	}
	for i := 0; i < len(c.queue); i++ {
		for first := &c.resting[c.queue[i]]; *first != noClause; {
			at := *first
			*first = c.next[at]
			place(at)
		}
	}
	c.queue = c.queue[:0]
	slices.SortFunc(lits, func(a, b sat.Lit) int { return cmp.Compare(c.rank[a.Var()], c.rank[b.Var()]) })
	slices.Sort(clauses)
	return lits, clauses
}

// satisfies reports whether l is true by its phase.
func (c *cone) satisfies(f *formula, l sat.Lit) bool {
	return c.phase[l.Var()] == l && !c.inside[l.Var()] && f.value[l] == 0
}

// skipLearned passes over the newest clauses, which the solver has learned and so has already.
func (c *cone) skipLearned(f *formula) {
	c.next = append(c.next, make([]int32, len(f.clauses)-len(c.next))...)
}
