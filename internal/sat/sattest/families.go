package sattest

import (
	"math/rand/v2"

	"github.com/aspjit/aspjit/internal/sat"
)

// Vars returns n new variables.
func Vars(e sat.Engine, n int) []sat.Var {
	vars := make([]sat.Var, n)
	for i := range vars {
		vars[i] = e.NewVar()
	}
	return vars
}

// Lits returns the positive literals of vars.
func Lits(vars []sat.Var) []sat.Lit {
	lits := make([]sat.Lit, len(vars))
	for i, v := range vars {
		lits[i] = v.Lit()
	}
	return lits
}

// AtMostOne lets at most one of lits be true.
func AtMostOne(e sat.Engine, lits []sat.Lit) {
	negated := make([]sat.Lit, len(lits))
	for i, l := range lits {
		negated[i] = l.Not()
	}
	e.AddAtLeast(sat.True, negated, nil, int64(len(lits)-1))
}

// Matching gives each row exactly one column, and each column at most one row. It returns the
// cells row by row. With more rows than columns it is the pigeonhole problem, which is hard to refute.
func Matching(e sat.Engine, rows, columns int) []sat.Var {
	cells := Vars(e, rows*columns)
	for r := range rows {
		row := Lits(cells[r*columns:][:columns])
		e.AddClause(row)
		AtMostOne(e, row)
	}
	atMostOneEach(e, cells, columns, func(i int) int { return i % columns })
	return cells
}

func atMostOneEach(e sat.Engine, cells []sat.Var, groups int, groupOf func(cell int) int) {
	members := make([][]sat.Lit, groups)
	for i, v := range cells {
		members[groupOf(i)] = append(members[groupOf(i)], v.Lit())
	}
	for _, lits := range members {
		AtMostOne(e, lits)
	}
}

// Queens places n queens on a board, and returns its squares.
func Queens(e sat.Engine, n int) []sat.Var {
	cells := Matching(e, n, n)
	atMostOneEach(e, cells, 2*n, func(i int) int { return i/n + i%n })
	atMostOneEach(e, cells, 2*n, func(i int) int { return i/n - i%n + n })
	return cells
}

// Planted adds random clauses of three literals that a hidden assignment satisfies, and returns them.
func Planted(e sat.Engine, seed uint64, vars, clauses int) [][]sat.Lit {
	random := rand.New(rand.NewPCG(seed, 2))
	truth := Lits(Vars(e, vars))
	for i := range truth {
		truth[i] ^= sat.Lit(random.IntN(2))
	}
	all := make([][]sat.Lit, clauses)
	for i := range all {
		// The complement satisfies the clause as well, so that signs do not give the solution away.
		for _, flip := range []int{0, 1, random.IntN(2)} {
			all[i] = append(all[i], truth[random.IntN(vars)]^sat.Lit(flip))
		}
		e.AddClause(all[i])
	}
	return all
}
