package native

import (
	"math/bits"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/aspjit/aspjit/internal/base/tuning"
	"github.com/aspjit/aspjit/internal/sat"
	"github.com/aspjit/aspjit/internal/sat/sattest"
)

func TestAnEmptyColumnIsRefutedWithoutSearch(t *testing.T) {
	const n = 30
	e := New(0)
	var empty []sat.Lit
	for i, cell := range sattest.Matching(e, n, n) {
		if i%n == 7 {
			empty = append(empty, cell.Lit().Not())
		}
	}
	expect(t, e, sat.Unsatisfiable, 2, empty...)
}

// The boards are square or nearly so, have holes and forced cells, and lack some of their constraints.
func TestCountingLosesNoSolution(t *testing.T) {
	var census tuning.Census
	for seed := range uint64(1500) {
		random := rand.New(rand.NewPCG(seed, 0))
		e := NewTuned(seed, census.Watch(tuning.Draw(random)))
		rows, columns := 2+random.IntN(2), 3+random.IntN(3)/2
		cells := sattest.Vars(e, rows*columns)
		var some, single []uint // sets of cells, of which at least or at most one is true
		line := func(first, step, length int) (lits []sat.Lit, set uint) {
			for i := range length {
				if cell := first + i*step; random.IntN(12) > 0 {
					lits, set = append(lits, cells[cell].Lit()), set|1<<cell
				}
			}
			return lits, set
		}
		for row := range rows {
			lits, set := line(row*columns, 1, columns)
			e.AddClause(lits)
			if some = append(some, set); random.IntN(2) == 0 {
				sattest.AtMostOne(e, lits)
				single = append(single, set)
			}
		}
		for column := range columns {
			lits, set := line(column, columns, rows)
			sattest.AtMostOne(e, lits)
			single = append(single, set)
		}
		if cell := random.IntN(3 * len(cells)); cell < len(cells) {
			e.AddClause([]sat.Lit{cells[cell].Lit()})
			some = append(some, 1<<cell)
		}
		want := 0
		for board := range uint(1) << len(cells) {
			if !slices.ContainsFunc(some, func(set uint) bool { return board&set == 0 }) &&
				!slices.ContainsFunc(single, func(set uint) bool { return bits.OnesCount(board&set) > 1 }) {
				want++
			}
		}
		got := 0
		if _, err := e.Enumerate(t.Context(), nil, cells, func(sat.Assignment) bool { got++; return true }); got != want || err != nil {
			t.Fatalf("seed %d: %d solutions, want %d (error %v)", seed, got, want, err)
		}
	}
	if census.Uses()["Engine.Matched"] == 0 {
		t.Error("no clause was derived")
	}
}
