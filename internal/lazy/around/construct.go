package around

import (
	"math"
	"slices"
)

// The first guess gives each key that the bounds of a choice leave short some of its offers, all in one change. The first key gets its
// first offer, the last its last, and the others theirs in between. So the values are used evenly, and neighbours get like values.
// That is often near an answer: it makes a permutation, starts tasks in the order of their numbers, and cuts a graph into blocks.

// construct makes the first guess, within some work. Choices that rest on others take a pass each.
func (s *Search) construct(work int64) {
	for range s.guesses {
		served := make([]bool, len(s.guesses))
		for _, c := range s.constraints {
			if g := c.bounded; g != nil && !served[g.number] && c.violations.Len() > 0 && g.picks.len() == 0 {
				served[g.number] = true
				s.deal(c, g)
			}
		}
		if !s.model.Settle(work) {
			s.model.Undo(0)
			return
		}
		s.model.Commit()
	}
}

// mostDealt bounds the picks for one key.
const mostDealt = 1000

// deal picks for the key of each violation as many offers as it lacks.
func (s *Search) deal(c *constraint, g *guess) {
	rows := slices.Clone(c.all.Rows(nil))
	slices.SortFunc(rows, func(a, b int32) int {
		return slices.CompareFunc(c.violations.Row(a), c.violations.Row(b), s.machine.Terms.Compare)
	})
	for i, row := range rows {
		var key atom
		known := columns(0)
		for _, l := range c.links[g.number] {
			if free := slices.IndexFunc(l.columns, func(column int) bool { return !known.has(column) }); free >= 0 {
				key[l.columns[free]], known = c.violations.Row(row)[l.key], known|1<<l.columns[free]
			}
		}
		lacking := min(c.excess(c.violations.Row(row)), mostDealt)
		for turn := range lacking {
			s.dealOne(g, key, known, (float64(turn)+(float64(i)+0.5)/float64(len(rows)))/float64(lacking))
		}
	}
}

// dealOne picks the offer that is at some share of all that agree with a key.
func (s *Search) dealOne(g *guess, key atom, known columns, share float64) {
	a, found := g.offers.choose(key, known, func(count int) int {
		whole, rest := math.Modf(share * float64(count))
		share = rest
		return int(whole)
	})
	if found && g.offers.barred(&a) {
		a, found = g.offers.draw(s.random, key, known)
	}
	if s.machine.Work += drawWork; found {
		s.model.Set(g.picks.relation, a[:g.width], true)
	}
}
