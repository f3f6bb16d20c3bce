package around

import (
	"math"
	"math/rand/v2"
	"slices"
)

// A draft draws a move, into the drops and adds of the guesses.
type draft struct {
	*guess  // the one in hand
	guesses []*guess
	random  *rand.Rand
	void    bool // the move has turned out impossible
	work    int64

	// The move should concern atoms that agree with near in the columns of focus.
	near   atom
	focus  columns
	excess int64 // of the violation that it is to repair, or 0
}

func (d *draft) drop(a atom) { d.drops = append(d.drops, a) }
func (d *draft) add(a atom)  { d.adds = append(d.adds, a) }

// replace gives a pick another value in one column.
func (d *draft) replace(a atom, column int, v Value) {
	if a[column] != v {
		d.drop(a)
		a[column] = v
		d.add(a)
	}
}

func (d *draft) chance(p float64) bool { return d.random.Float64() < p }

// magnitude returns a number from 1 to most, of which each order of magnitude is as likely as the next.
func (d *draft) magnitude(most int) Value {
	return Value(math.Exp(d.random.Float64() * math.Log(float64(max(most, 1))+1)))
}

func (d *draft) signed(v Value) Value { return v * Value(1-2*d.random.IntN(2)) }

func (d *draft) oneOf(rows []int32) (atom, bool) {
	if len(rows) == 0 {
		return atom{}, false
	}
	return d.picks.atom(rows[d.random.IntN(len(rows))]), true
}

// focused returns what draw finds in focus. While that is nothing, it lets go of one column after the other.
func (d *draft) focused(draw func(columns) (atom, bool)) (atom, bool) {
	for focus := d.focus; ; focus &^= 1 << d.random.IntN(d.width) {
		if a, ok := draw(focus); ok || focus == 0 {
			return a, ok
		}
	}
}

// picked returns a pick in focus.
func (d *draft) picked() (atom, bool) {
	return d.focused(func(focus columns) (atom, bool) { return d.partner(d.near, focus) })
}

// possible returns an offer in focus.
func (d *draft) possible() (atom, bool) {
	return d.focused(func(focus columns) (atom, bool) { return d.offers.draw(d.random, d.near, focus) })
}

// offered returns an atom in focus that is on offer and not picked. What was picked before is likelier to be of use than the rest.
func (d *draft) offered() (atom, bool) {
	const again = 0.3
	a, ok := d.possible()
	if d.focus == 0 && len(d.left) > 0 && d.chance(again) {
		a, ok = d.left[d.random.IntN(len(d.left))], true
	}
	return a, ok && !d.picks.has(&a)
}

// partner returns a pick that agrees with an atom in some columns.
func (d *draft) partner(a atom, shared columns) (atom, bool) {
	return d.oneOf(d.picks.like(&a, shared))
}

// span returns about how far apart the integers of a column are, as a sample shows it.
func (d *draft) span(a atom, column int) int {
	if b, ok := d.offers.draw(d.random, a, 0); ok && modest(b[column]) {
		return int(max(a[column]-b[column], b[column]-a[column])) + 1
	}
	return 1
}

// begin clears the last move.
func (d *draft) begin(g *guess) {
	d.guess, d.void, d.work = g, false, drawWork
	for _, g := range d.guesses {
		g.drops, g.adds = g.drops[:0], g.adds[:0]
	}
}

// size takes out what the move would both drop and add, and returns how many changes are left. That is 0 if one is not on offer.
func (d *draft) size() int {
	adds, drops := 0, 0
	for _, g := range d.guesses {
		d.work += int64(len(g.adds) * (4 + len(g.drops)/4))
		g.adds = slices.DeleteFunc(g.adds, func(a atom) bool {
			if i := slices.Index(g.drops, a); i >= 0 {
				g.drops = slices.Delete(g.drops, i, i+1)
				return true
			}
			return g.picks.has(&a)
		})
		adds, drops = adds+len(g.adds), drops+len(g.drops)
	}
	several := adds > 1 || drops > 1 // then an atom may come on offer by the move itself
	if d.void || slices.ContainsFunc(d.guesses, func(g *guess) bool {
		return slices.ContainsFunc(g.adds, func(a atom) bool { return !g.offers.has(&a, several) })
	}) {
		return 0
	}
	return adds + drops
}
