package around

import (
	"cmp"
	"slices"
)

// A neighbourhood sets free the atoms that have one of a few values of some sort, such as those of three nurses or of five days
// in a row. The other picks are given as facts, so what is left to ground is small, however the program is written.
// Its values lie around a violation, a costly tuple or a pick. Each kind grows while it is solved to the end, and shrinks while it is not.

// A kind of neighbourhood is the sorts that it restricts.
type kind struct {
	slices []slice
	size   float64 // how many values of each it takes
	effort int64   // multiplies the budgets while there is no answer; it doubles when even the smallest is not solved
}

// A slice is some values of a sort: integers in a row if window is set, and otherwise any.
type slice struct {
	sort   sort
	window bool
	values []Value
}

type neighbourhoods struct {
	kinds   []kind
	chooser bandit
	// They get a turn when the moves have done more work than they have been charged. Their price falls with each success.
	charged, price float64
	advancesBefore int64 // as the last one ended
}

const (
	firstPrice, leastPrice, mostPrice = 4, 0.2, 24
	priceRise, priceFall              = 1.3, 3
	growth                            = 1.25
	firstEffort, mostEffort           = 3, 12
)

func (s *Search) listKinds() {
	var all []slice
	for _, g := range s.guesses {
		for _, column := range g.variedColumns() {
			if !slices.ContainsFunc(all, func(other slice) bool { return s.sorts.same(other.sort, g.sorts[column]) }) && column < g.leaves {
				if all = append(all, slice{sort: g.sorts[column]}); g.numeric(column) {
					all = append(all, slice{sort: g.sorts[column], window: true})
				}
			}
		}
	}
	for i, first := range all {
		s.kinds = append(s.kinds, kind{[]slice{first}, 1, firstEffort})
		for _, second := range all[:i] {
			if first.window != second.window && !s.sorts.same(first.sort, second.sort) {
				s.kinds = append(s.kinds, kind{[]slice{first, second}, 3, firstEffort})
			}
		}
	}
	s.chooser, s.price, s.charged = newBandit(len(s.kinds)), firstPrice, float64(s.tuning.MovesLead)
}

// groundNeighbourhood solves a neighbourhood of the best answer, or of the picks in hand while there is none.
func (s *Search) groundNeighbourhood() {
	start, advances, answered := s.machine.Work, s.Advances, s.Answered()
	movesHelp := answered || advances > s.advancesBefore
	arm := -1
	if !answered || s.returnToBest() {
		var aim target
		if !answered {
			aim = s.anyViolation()
		}
		centre := s.centre(aim)
		arm = s.kindFor(centre)
		s.solve(&s.kinds[arm], centre, aim)
	}
	if answered {
		s.model.Undo(0) // the round goes on where it was
	}
	s.model.Commit()
	work, gain := s.machine.Work-start, 0.0
	if s.Advances > advances {
		gain, s.price = 1, max(s.price/priceFall, leastPrice)
	} else {
		s.price = min(s.price*priceRise, mostPrice)
	}
	if arm >= 0 {
		s.chooser.note(arm, gain, work)
		s.chooser.revise()
	}
	if s.advancesBefore = s.Advances; !movesHelp {
		work /= firstPrice
	}
	s.charged += float64(work) * s.price
}

// kindFor draws a kind of neighbourhood. For a violation it prefers one of the sorts that the violation has.
func (s *Search) kindFor(centre []clue) (arm int) {
	const tries = 16
	foreign := func(part slice) bool {
		return !slices.ContainsFunc(centre, func(c clue) bool { return s.sorts.same(c.sort, part.sort) })
	}
	for range tries {
		if arm = s.chooser.draw(s.random); s.violated == 0 || !slices.ContainsFunc(s.kinds[arm].slices, foreign) {
			break
		}
	}
	return arm
}

func (s *Search) solve(k *kind, centre []clue, aim target) {
	for i := range k.slices {
		s.choose(&k.slices[i], centre, int(k.size+s.random.Float64()))
	}
	request := Request{Program: s.restricted(k.slices), Wanted: s.guessed, Start: s.inHand, Effort: 1}
	if aim.constraint != nil {
		request.Effort = k.effort
		// Mostly one violation has to end, which is far easier to find than the fewest violations.
		if request.Any = aim.key != nil && s.random.IntN(4) > 0; request.Any {
			request.Program.Rules = append(request.Program.Rules, aim.forbid())
		}
	}
	solution := s.solver(request)
	switch s.machine.Work += solution.Work; {
	case solution.Exhausted && solution.Work < s.tuning.NeighbourhoodRows/2:
		k.size = min(k.size*growth, float64(1+s.size()))
	case solution.Atoms == nil && !solution.Exhausted && k.size == 1:
		k.effort = min(2*k.effort, mostEffort)
	case !solution.Exhausted:
		k.size = max(k.size/growth, 1)
	}
	if solution.Atoms == nil {
		return
	}
	s.tuning.Grounded.Taken()
	mark, violated := s.model.Mark(), s.violated
	if s.pickAll(solution.Atoms) && s.violated <= violated {
		s.noteAnswer()
	} else {
		s.model.Undo(mark)
	}
}

// A clue is a value with its sort.
type clue struct {
	sort  sort
	value Value
}

// centre returns the values of a violation, or else half of the time those of a costly tuple.
func (s *Search) centre(aim target) (clues []clue) {
	if aim.constraint != nil {
		for i, sort := range aim.sorts {
			clues = append(clues, clue{sort, aim.violations.Row(aim.row)[i]})
		}
		return clues
	}
	if len(s.costPreds) == 0 || s.random.IntN(2) == 0 {
		return nil
	}
	pred := s.costPreds[s.random.IntN(len(s.costPreds))]
	tuples := s.model.Relation(pred)
	rows := tuples.Index(nil).Rows(nil)
	if len(rows) == 0 {
		return nil
	}
	a, b := tuples.Row(rows[s.random.IntN(len(rows))]), tuples.Row(rows[s.random.IntN(len(rows))])
	if cmp.Or(s.machine.Terms.Compare(a[1], b[1]), s.machine.Terms.Compare(a[0], b[0])) < 0 {
		a = b
	}
	for i, v := range a {
		clues = append(clues, clue{s.sorts.of(argument{pred: pred, arity: len(a), position: i}), v})
	}
	return clues
}

// choose gives a slice about so many values, among them those that the centre has of its sort.
func (s *Search) choose(part *slice, centre []clue, count int) {
	part.values = part.values[:0]
	for _, c := range centre {
		if s.sorts.same(c.sort, part.sort) {
			part.values = append(part.values, c.value)
		}
	}
	for tries := 4 * count; tries > 0 && len(part.values) < count; tries-- {
		if v, ok := s.anyValue(part.sort); ok && !slices.Contains(part.values, v) {
			part.values = append(part.values, v)
		}
		if part.window && len(part.values) > 0 {
			break
		}
	}
	if part.window && len(part.values) > 0 && modest(part.values[0]) {
		low := part.values[0] - Value(s.random.IntN(count))
		part.values = part.values[:0]
		for i := range Value(count) {
			part.values = append(part.values, low+i)
		}
	}
}

// anyValue returns a value of a sort that a pick or an offer has.
func (s *Search) anyValue(wanted sort) (Value, bool) {
	first := s.random.IntN(len(s.guesses))
	for i := range s.guesses {
		g := s.guesses[(first+i)%len(s.guesses)]
		if list := s.columnsOfSort(g, wanted); len(list) > 0 {
			a, ok := g.offers.draw(s.random, atom{}, 0)
			if rows := g.picks.rows(); len(rows) > 0 && s.random.IntN(2) == 0 {
				a, ok = g.picks.atom(rows[s.random.IntN(len(rows))]), true
			}
			return a[list[s.random.IntN(len(list))]], ok
		}
	}
	return 0, false
}

func (p *problem) columnsOfSort(g *guess, wanted sort) (list []int) {
	for column, given := range g.sorts {
		if p.sorts.same(wanted, given) {
			list = append(list, column)
		}
	}
	return list
}
