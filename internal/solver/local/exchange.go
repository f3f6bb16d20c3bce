package local

import (
	"math/bits"
	"slices"
)

// Many moves are one thing: permute the values of an argument, in the true guesses that agree with a given one in
// some other arguments. For works(Nurse,Day,Shift), swapping two nurses on one day trades their shifts, and on a window of days a
// stretch of their rosters. For at(Job,Position), a rotation of positions moves a job, and a reflection reverses a piece.

// A permutation rearranges the coordinates between two ends.
type permutation uint8

const (
	swap    permutation = iota // of the ends alone
	rotate                     // the first end goes to the second, and the rest close up
	reflect                    // all change sides
)

// apply returns where a coordinate between the ends goes.
func (p permutation) apply(x, from, to int32) int32 {
	switch {
	case p != rotate:
		return from + to - x
	case x == from:
		return to
	case from < to:
		return x - 1
	}
	return x + 1
}

// An exchange is a kind of move on one axis of a grid.
type exchange struct {
	grid        *grid
	axis        int
	held        uint // a bit for each axis on which the guesses have to agree
	window      int  // an axis on which they have to be near, or none
	permutation permutation
}

// exchanges returns the kinds that a grid has.
func exchanges(g *grid) (all []exchange) {
	for a := range g.axes {
		others := (uint(1)<<len(g.axes) - 1) &^ (1 << a)
		for held := range others + 1 {
			if count := bits.OnesCount(held); held&^others != 0 || count > 1 && count < len(g.axes)-2 {
				continue
			}
			all = append(all, exchange{g, a, held, none, swap})
			if held != others && bits.OnesCount(held) <= 1 && len(g.axes[a].values) > 3 {
				all = append(all, exchange{g, a, held, none, rotate}, exchange{g, a, held, none, reflect})
			}
		}
		for window := range g.axes {
			if window != a && len(g.axes[window].values) > 3 {
				all = append(all, exchange{g, a, 0, window, swap})
			}
		}
	}
	return all
}

func (e exchange) draw(w *walker) bool {
	g := e.grid
	anchor := w.anchorIn(g)
	point, size := g.point(anchor), len(g.axes[e.axis].values)
	from, to := point[e.axis], int32(none)
	switch {
	case !w.truth[g.guesses[anchor].lit()] && e.permutation != reflect:
		from, to = e.partner(w, point), from
	case e.permutation == swap && w.chance(2):
		to = int32(w.below(size))
	default:
		to = w.near(from, size)
	}
	if from == none || to == none || from == to {
		return false
	}
	var window Interval
	if e.window != none {
		length := int64(2 + w.early(len(g.axes[e.window].values)-1))
		window.Low = int64(point[e.window]) - int64(w.below(int(length)))
		window.High = window.Low + length - 1
	}
	if e.held == (uint(1)<<len(g.axes)-1)&^(1<<e.axis) {
		return e.change(w, point, from, to)
	}
	if e.permutation == swap {
		return e.move(w, point, window, from, from, to) && e.move(w, point, window, to, from, to)
	}
	for x := min(from, to); x <= max(from, to); x++ {
		if !e.move(w, point, window, x, from, to) {
			return false
		}
	}
	return true
}

// change swaps the truth of two guesses that differ on the axis alone.
func (e exchange) change(w *walker, point []int32, from, to int32) bool {
	stride := e.grid.axes[e.axis].stride
	base := e.grid.code(point) - int64(point[e.axis])*stride
	old, next := e.grid.at(base+int64(from)*stride), e.grid.at(base+int64(to)*stride)
	w.plan.unset(old)
	w.plan.set(next)
	return old != 0 && next != 0 && !w.truth[next.lit()]
}

// move plans to take the guesses at one coordinate to where the permutation says. It fails if one has no place there.
func (e exchange) move(w *walker, anchor []int32, window Interval, x, from, to int32) bool {
	g, a := e.grid, &e.grid.axes[e.axis]
	shift := int64(e.permutation.apply(x, from, to)-x) * a.stride
	w.effort += int64(1+len(a.holders[x])) * effortOfPoint
	for _, index := range a.holders[x] {
		point := g.point(index)
		if !agree(point, anchor, e.held) || e.window != none && !window.holds(int64(point[e.window])) {
			continue
		}
		target := g.at(g.code(point) + shift)
		if target == 0 {
			return false
		}
		w.plan.unset(g.guesses[index])
		w.plan.set(target)
	}
	return true
}

const effortOfPoint = 4

func (i Interval) holds(x int64) bool { return i.Low <= x && x <= i.High }

func agree(a, b []int32, axes uint) bool {
	for ; axes != 0; axes &= axes - 1 {
		if i := bits.TrailingZeros(axes); a[i] != b[i] {
			return false
		}
	}
	return true
}

// partner returns the coordinate of a true guess that the exchange could take to a point, or none.
func (e exchange) partner(w *walker, point []int32) int32 {
	g, others := e.grid, (uint(1)<<len(e.grid.axes)-1)&^(1<<e.axis)
	candidates := g.members
	for i := range g.axes {
		if holders := g.axes[i].holders[point[i]]; i != e.axis && len(holders) < len(candidates) {
			candidates = holders
		}
	}
	for i, start := 0, w.below(len(candidates)); i < len(candidates); i++ {
		w.effort += effortOfPoint
		if other := g.point(candidates[(start+i)%len(candidates)]); agree(other, point, others) {
			return other[e.axis]
		}
	}
	return none
}

// A renaming swaps two values on all axes that have the same values, in all grids: two teams in all their
// matches, or two talks in both their room and their hour.
type renaming struct {
	axes    []gridAxis
	between bool // only in the guesses that have both values, as the matches of the two teams against each other do
}

type gridAxis struct {
	grid *grid
	axis int
}

func renamings(grids []*grid) (all []renaming) {
	var classes [][]gridAxis
	for _, g := range grids {
		for i, a := range g.axes {
			at := slices.IndexFunc(classes, func(class []gridAxis) bool {
				return slices.Equal(class[0].grid.axes[class[0].axis].values, a.values)
			})
			if at < 0 {
				at, classes = len(classes), append(classes, nil)
			}
			classes[at] = append(classes[at], gridAxis{g, i})
		}
	}
	for _, class := range classes {
		if len(class) > 1 {
			all = append(all, renaming{class, false})
			if class[0].grid == class[1].grid {
				all = append(all, renaming{class[:2], true})
			}
		}
	}
	return all
}

func (r renaming) draw(w *walker) bool {
	first := r.axes[w.below(len(r.axes))]
	point := first.grid.point(w.anchorIn(first.grid))
	x, y := point[first.axis], int32(w.below(len(first.grid.axes[first.axis].values)))
	if r.between {
		x, y = point[r.axes[0].axis], point[r.axes[1].axis]
	}
	for _, a := range r.axes {
		for _, value := range [...]int32{x, y} {
			for _, index := range a.grid.axes[a.axis].holders[value] {
				if !r.move(w, a.grid, index, x, y) {
					return false
				}
			}
		}
	}
	return x != y
}

func (r renaming) move(w *walker, g *grid, index, x, y int32) bool {
	w.effort += int64(len(r.axes)) * effortOfPoint
	point := g.point(index)
	code, renamed := g.code(point), 0
	for _, a := range r.axes {
		if a.grid == g && (point[a.axis] == x || point[a.axis] == y) {
			code, renamed = code+int64(x+y-2*point[a.axis])*g.axes[a.axis].stride, renamed+1
		}
	}
	if r.between && renamed < 2 {
		return true
	}
	w.plan.unset(g.guesses[index])
	w.plan.set(g.at(code))
	return g.at(code) != 0
}
