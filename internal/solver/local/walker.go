package local

import (
	"cmp"
	"math"
	"math/bits"
	"math/rand/v2"
	"slices"

	"github.com/aspjit/aspjit/internal/base/limit"
)

// A walker tries moves on a network, and keeps those that the temperature allows.
type walker struct {
	*network
	objective
	plan   plan
	random rand.PCG
	grids  []*grid
	seats  []seat   // by guess
	ranked [][]node // by key: its options, the cheapest first

	temperature float64
	strictness  float64 // what a penalty of 1 is worth in cost
	aimed       bool    // the present move is meant to mend a violation
	mostEffort  int64   // for settling one move
}

const (
	effortOfTrial = 50
	// One move may take so many times the effort of changing every node once.
	mostSweeps = 8
	// A trial that mends what it breaks takes up to longestRepair more steps, and stops at each with a chance of one in repairPatience.
	longestRepair  = 16
	repairPatience = 6
)

func newWalker(p *Problem, seed uint64, meter *limit.Meter) *walker {
	c, lits := compile(p, meter)
	w := &walker{objective: newObjective(c), plan: newPlan(c), random: *rand.NewPCG(seed, 1), seats: make([]seat, len(c.atoms))}
	c.sortInputs(w.prices)
	wiring := wire(c, meter)
	w.network = newNetwork(c, wiring, w.markCrowded(c))
	w.mostEffort = mostSweeps * int64(len(c.parts)*effortOfChange+len(c.inputs)*effortOfAdd)
	w.grids = newGrids(p, c, lits, meter)
	for _, g := range w.grids {
		for index, guess := range g.guesses {
			w.seats[guess] = seat{g, int32(index)}
		}
	}
	for _, k := range c.keys {
		w.ranked = append(w.ranked, slices.SortedStableFunc(slices.Values(k.options), func(a, b node) int {
			return cmp.Compare(w.prices[a], w.prices[b])
		}))
	}
	return w
}

// cost is the costs at all priorities as one number.
func (w *walker) cost() (total float64) {
	for i, level := range w.costs {
		total += w.scales[i] * float64(w.cells[level].total)
	}
	return total
}

// slopedCost adds the crowding, which fades with the temperature so that in the end only the true costs count.
func (w *walker) slopedCost() float64 {
	return w.cost() + w.crowding*min(1, w.temperature/(w.typical*fadingHeat))
}

// A verdict is what came of a trial.
type verdict struct {
	drawn, kept bool
	change      float64 // in the cost with the penalties
}

// try draws a move, and keeps it by the rule of Metropolis. The allowance is drawn first, so
// that most moves can be refused on their cost, before any work is spent on the constraints.
func (w *walker) try(a *arm) verdict {
	w.effort += effortOfTrial
	w.plan.clear()
	w.aimed = false
	if w.plan.trial = w.plan.round; !a.move.draw(w) || !w.plan.resolve(w.network) {
		return verdict{}
	}
	allowance := -w.temperature * math.Log(w.fraction())
	cost, relief, deadline := w.slopedCost(), 0.0, w.effort+w.mostEffort
	if w.aimed {
		relief = w.strictness * w.penalty // the others seldom gain any
	}
	if !a.repairs && w.linear && w.plan.price(w.prices)-relief > allowance {
		return verdict{drawn: true}
	}
	w.plan.carryOut(w.network)
	change := func() float64 { return w.slopedCost() - cost + w.strictness*(w.penalty-w.penaltyBefore) }
	hopeful := a.repairs || w.settle(w.costLevel, deadline) && w.slopedCost()-cost-relief <= allowance
	settled := hopeful && w.settle(math.MaxInt32, deadline)
	for steps := 0; settled && a.repairs && change() > allowance && steps < longestRepair && w.mendOne(); steps++ {
		if settled = w.settle(math.MaxInt32, deadline); w.chance(repairPatience) {
			break
		}
	}
	if v := (verdict{true, true, change()}); settled && v.change <= allowance {
		w.keep()
		return v
	}
	w.undo()
	return verdict{drawn: true}
}

// mendOne makes a change towards satisfying a constraint that the present trial has broken, and reports whether it has found one.
func (w *walker) mendOne() bool {
	for i, start := 0, w.below(len(w.broken)); i < len(w.broken); i++ {
		w.effort += 2 * effortOfLook
		if x := w.broken[(start+i)%len(w.broken)]; w.cells[x].total >= 0 {
			if w.plan.clear(); !w.push(x, -1-w.cells[x].total) || !w.plan.resolve(w.network) {
				return false
			}
			w.plan.carryOut(w.network)
			return true
		}
	}
	return false
}

// keep commits the changes, and tells the grids.
func (w *walker) keep() {
	for _, x := range w.flipped {
		if int(x) < len(w.seats) && w.seats[x].grid != nil {
			s := w.seats[x]
			if on := w.truth[x.lit()]; on != s.grid.has(s.index) {
				w.effort += 2 * effortOfChange
				s.grid.note(s.index, on)
			}
		}
	}
	w.commit()
}

// A state is the values of the guesses and the variables.
type state struct {
	truth  []bool // by literal
	values []int64
}

func (w *walker) save(s *state) {
	s.truth, s.values = append(s.truth[:0], w.truth[:2*len(w.atoms)]...), s.values[:0]
	for _, x := range w.variables {
		s.values = append(s.values, w.value[x])
	}
	w.effort += int64(len(s.truth)/16 + len(s.values))
}

// load comes as near to a state as the keys allow. It reports false if the network does not come to rest there.
func (w *walker) load(s *state) bool {
	w.effort += int64(len(w.atoms)) * effortOfAdd
	wanted := func(g node) bool { return w.fixed[g] > 0 || w.fixed[g] == 0 && s.truth[g.lit()] }
	for g := node(1); w.isGuess(g); g++ {
		if w.truth[g.lit()] && !wanted(g) {
			w.setTruth(g, false)
		}
	}
	for g := node(1); w.isGuess(g); g++ {
		if k := w.places[g].key; !w.truth[g.lit()] && wanted(g) && (k == none || w.chosen[k] == none) {
			w.setTruth(g, true)
		}
	}
	for k, key := range w.keys {
		if key.mandatory && w.chosen[k] == none {
			w.setTruth(key.options[w.below(len(key.options))], true)
		}
	}
	for i, x := range w.variables {
		w.setValue(x, s.values[i])
	}
	settled := w.settle(math.MaxInt32, w.effort+w.mostEffort)
	w.keep()
	return settled
}

// suspect returns, for half of the trials while there is a violation, a guess that could be to blame for one. Otherwise it returns 0.
func (w *walker) suspect() node {
	if w.violations == 0 || w.chance(2) {
		return 0
	}
	if x := w.someViolated(); x != 0 {
		if g, _ := w.blame(x, -1-w.cells[x].total); w.isGuess(g) {
			return g
		}
	}
	return 0
}

// someViolated returns a violated constraint, or 0.
func (w *walker) someViolated() node {
	for len(w.violated) > 0 {
		at := w.below(len(w.violated))
		x := w.violated[at]
		if w.cells[x].total >= 0 {
			w.aimed = true
			return x
		}
		w.cells[x].listed, w.violated[at] = false, w.violated[len(w.violated)-1]
		w.violated = w.violated[:len(w.violated)-1]
	}
	return 0
}

// anchorIn returns the index of a guess to make a move around: a suspect, or else a true one.
func (w *walker) anchorIn(g *grid) int32 {
	if s := w.seats[w.suspect()]; s.grid == g {
		return s.index
	} else if len(g.members) == 0 {
		return int32(w.below(len(g.guesses)))
	}
	return g.members[w.below(len(g.members))]
}

// below returns a random number from 0 up to n, or 0 if n is.
func (w *walker) below(n int) int {
	high, _ := bits.Mul64(w.random.Uint64(), uint64(n))
	return int(high)
}

// early is below, with each doubling of the number about as likely as the last.
func (w *walker) early(n int) int {
	random := w.random.Uint64()
	size := 2 << (random & 0xffff * uint64(bits.Len(uint(max(n, 1)-1)|1)) >> 16)
	high, _ := bits.Mul64(random, uint64(min(size, n)))
	return int(high)
}

// near returns a coordinate that tends to be close to another, or none.
func (w *walker) near(x int32, size int) int32 {
	distance := int32(1 + w.early(size-1))
	if w.chance(2) {
		distance = -distance
	}
	if x += distance; x < 0 || int(x) >= size {
		return none
	}
	return x
}

func (w *walker) chance(oneIn int) bool { return w.below(oneIn) == 0 }

// fraction returns a random number above 0, and at most 1.
func (w *walker) fraction() float64 { return float64(w.random.Uint64()>>11+1) / (1 << 53) }
