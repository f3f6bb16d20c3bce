package local

import (
	"math"

	"github.com/aspjit/aspjit/internal/base/tuning"
)

// A move is a kind of change, from which the walker can draw.
type move interface {
	// draw plans one change, or reports that it has found none.
	draw(w *walker) bool
}

// A simple move needs no grid.
type simple uint8

const (
	flipAny      simple = iota // invert a guess
	changeKey                  // give a key another option
	mendViolated               // change what a violation is blamed on
	lowerCost                  // change what a cost is blamed on
	nudge                      // move a variable up or down
	swapValues                 // of two variables
)

func (m simple) draw(w *walker) bool {
	switch m {
	case flipAny:
		w.flip(node(1 + w.below(len(w.atoms)-1)))
	case changeKey:
		w.plan.set(w.otherOption(int32(w.below(len(w.keys)))))
	case mendViolated:
		x := w.someViolated()
		return x != 0 && w.push(x, -1-w.cells[x].total)
	case lowerCost:
		return w.push(w.costs[w.below(len(w.costs))], -1)
	case nudge:
		x := w.variables[w.below(len(w.variables))]
		q := w.quantities[x]
		return w.shiftVariable(x, int64(1+w.early(int(min(q.High-q.Low, math.MaxInt32))))*int64(1-2*w.below(2)))
	case swapValues:
		at := w.below(len(w.variables))
		other := w.near(int32(at), len(w.variables))
		if other == none {
			return false
		}
		x, y := w.variables[at], w.variables[other]
		return w.shiftVariable(x, w.value[y]-w.value[x]) && w.shiftVariable(y, w.value[x]-w.value[y])
	}
	return true
}

// An arm is a kind of move with its record. The arms share the effort by how far their kept moves have lately changed the
// cost, up or down, for the effort that they took (Hustin, 1988). That favours large changes while it is hot, and fine ones later.
type arm struct {
	move    move
	kept    tuning.Path
	repairs bool // it goes on to mend what it has broken

	share, credit  float64
	reward, effort float64 // fading sums
}

// armsFor returns all kinds of move that a walker can make.
func armsFor(w *walker, t *tuning.Local) (arms []arm) {
	add := func(m move, kept tuning.Path, mayRepair bool) {
		if arms = append(arms, arm{move: m, kept: kept}); mayRepair {
			arms = append(arms, arm{move: m, kept: kept, repairs: true})
		}
	}
	for m, applies := range [...]bool{
		flipAny: len(w.atoms) > 1, changeKey: len(w.keys) > 0, mendViolated: true, lowerCost: len(w.costs) > 0,
		nudge: len(w.variables) > 0, swapValues: len(w.variables) > 1,
	} {
		if applies {
			add(simple(m), t.Simple, true)
		}
	}
	for _, g := range w.grids {
		for _, e := range exchanges(g) {
			add(e, t.Exchanged, e.permutation == swap && e.window == none)
		}
		for _, r := range graphs(g, w.prices) {
			for how := range reroutings {
				add(reroute{r, how}, t.Rerouted, true)
			}
		}
	}
	for _, r := range renamings(w.grids) {
		add(r, t.Renamed, true)
	}
	reshare(arms)
	return arms
}

const (
	evenShare = 0.15 // of the effort goes to all arms alike
	fading    = 0.9  // is what is left of a record after each sharing
)

func reshare(arms []arm) {
	total := 0.0
	for i := range arms {
		a := &arms[i]
		rate := a.reward / (a.effort + 1)
		a.share = rate * rate // many arms are much alike, and would swamp the one that is best
		a.reward, a.effort = a.reward*fading, a.effort*fading
		total += a.share
	}
	for i := range arms {
		if a, even := &arms[i], 1/float64(len(arms)); total > 0 {
			a.share = evenShare*even + (1-evenShare)*a.share/total
		} else {
			a.share = even
		}
	}
}
