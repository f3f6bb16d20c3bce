package around

import (
	"math/bits"
	"slices"
)

// Moves know nothing of the constraints. Each kind keeps some counts of the picks the same, such as the number
// for each value of a column, and there is one for each way to choose the columns. The search learns which are of use.

// A move draws a change to the picks of a guess.
type move struct {
	guess *guess
	draw  func(*draft)
	// chased is set if the violations that it causes are to be repaired before it is judged.
	chased bool
	// trusted is how many picks it may change without more ado. That grows when it has done well with so many.
	trusted *int
}

// mostColumns is how many columns of a guess are told apart, since the kinds of move grow with their cube.
const mostColumns = 5

// movesOf returns the moves of a guess. Those that change a single atom come first.
func (p *problem) movesOf(g *guess) (draws []func(*draft)) {
	draws = append(draws, addOne, dropOne)
	varied := g.variedColumns()
	all := columns(0)
	for _, column := range varied {
		all |= 1 << column
	}
	for kept := range all {
		if n := bits.OnesCount16(uint16(kept)); kept&^all == 0 && (n <= 2 || n == len(varied)-1) {
			draws = append(draws, func(d *draft) { d.change(kept) }, func(d *draft) { d.put(kept) })
		}
	}
	for _, column := range varied {
		draws = append(draws, p.movesAlong(g, column, slices.DeleteFunc(slices.Clone(varied), func(c int) bool { return c == column }))...)
	}
	return draws
}

// movesAlong returns the moves that change one column of several picks.
func (p *problem) movesAlong(g *guess, column int, others []int) (draws []func(*draft)) {
	numeric := g.numeric(column)
	if numeric {
		draws = append(draws, func(d *draft) { d.nudge(column) }, func(d *draft) { d.fill(column) })
	}
	for _, within := range append([]int{none}, others...) {
		shared := columns(0)
		if within != none {
			shared = 1 << within
		}
		// Picks that differ in just this column have nothing to trade.
		if trades := len(others) > 1 || within == none && len(others) == 1; trades && numeric {
			draws = append(draws, func(d *draft) { d.swap(column, shared) }, func(d *draft) { d.transfer(column, shared) })
		} else if trades {
			draws = append(draws, func(d *draft) { d.swap(column, shared) })
		}
		if within > column && p.sorts.same(g.sorts[column], g.sorts[within]) {
			draws = append(draws, routeMoves(column, within)...)
		}
		for _, spreads := range [...]bool{false, true} {
			if spreads && !g.spreads(column, within) {
				break
			}
			draws = append(draws, mappingMoves(scope{column, within, false, spreads}, numeric)...)
			if within != none && g.numeric(within) {
				draws = append(draws, mappingMoves(scope{column, within, true, spreads}, numeric)...)
			}
		}
	}
	return draws
}

// spreads reports whether a mapping of a column concerns any other.
func (g *guess) spreads(column, within int) bool {
	count := 0
	for _, alike := range g.alike {
		if within == none || len(alike[within]) > 0 && !slices.Contains(alike[column], alike[within][0]) {
			count += len(alike[column])
		}
	}
	return count > 1
}

// variedColumns returns the columns in which the offers differ, or may come to.
func (g *guess) variedColumns() (varied []int) {
	for column := g.width - 1; column >= 0 && len(varied) < mostColumns; column-- {
		f := g.offers.column(column)
		differs, rows := f.varies, f.rows()
		for i := 1; i < len(rows) && !differs; i++ {
			differs = f.row(rows[i])[column] != f.row(rows[0])[column]
		}
		if differs {
			varied = append(varied, column)
		}
	}
	return varied
}

// numeric reports whether a column seems to hold integers.
func (g *guess) numeric(column int) bool {
	f := g.offers.column(column)
	rows := f.rows()
	return column < g.leaves && (len(rows) == 0 || f.row(rows[len(rows)/2])[column].Small())
}

func addOne(d *draft) {
	if a, ok := d.offered(); ok {
		d.add(a)
	}
}

func dropOne(d *draft) {
	if a, ok := d.picked(); ok {
		d.drop(a)
	}
}

// change replaces a pick by an offer that agrees with it in some columns.
func (d *draft) change(kept columns) {
	if a, ok := d.picked(); ok {
		if b, ok := d.offers.draw(d.random, a, kept); ok && !d.picks.has(&b) {
			d.drop(a)
			d.add(b)
		}
	}
}

// put picks an offer, in place of a pick that agrees with it in some columns if there is one.
func (d *draft) put(kept columns) {
	if b, ok := d.offered(); ok {
		if a, ok := d.partner(b, kept); ok {
			d.drop(a)
		}
		d.add(b)
	}
}

// swap has two picks that agree in some columns trade their values in another.
func (d *draft) swap(column int, shared columns) {
	if a, ok := d.picked(); ok {
		b, _ := d.partner(a, shared)
		d.replace(a, column, b[column])
		d.replace(b, column, a[column])
	}
}
