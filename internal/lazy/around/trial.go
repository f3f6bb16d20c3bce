package around

import (
	"math"
	"slices"
)

// A trial is the move in hand, with the moves that have chased its violations.
type trial struct {
	draft     draft
	penalty   float64  // what it has added
	caused    []target // violations that have come, and may have gone again
	edits     []edit
	usualWork float64
}

// A target is a violation. Its constraint is nil if a move has none.
type target struct {
	*constraint
	row int32
}

type edit struct {
	guess   *guess
	atom    atom
	dropped bool
}

const (
	drawWork     = 30
	firstTrusted = 6
	sideways     = 0.02 // the merit of a move that changes nothing that counts
	// A chase has up to chaseDepth moves, and makes chaseTries for each.
	chaseDepth, chaseTries = 6, 4
	// tolerance is what sums of weights may be off by, in temperatures.
	tolerance = 1e-6
)

// try draws a move, and keeps it if the energy that it adds is within a random allowance.
func (s *Search) try() {
	start, aim, chooser := s.machine.Work, target{}, &s.anywhere
	if s.violated > 0 && s.random.Float64() < s.focus {
		aim = s.anyViolation()
		chooser = &aim.repairs
	}
	s.begin()
	arm, gain := chooser.draw(s.random), 0.0
	if s.apply(s.moves[arm], aim) {
		if s.Moves%4 == 0 {
			s.observe()
		}
		size := len(s.edits)
		allowance := s.temperature * (s.random.ExpFloat64() + tolerance)
		if s.moves[arm].chased {
			s.chase(allowance)
		}
		if s.sampleUphill(); s.energy() <= allowance {
			if gain = s.merit(aim); gain > sideways {
				*s.moves[arm].trusted = max(*s.moves[arm].trusted, size*3/2)
			}
			s.accept()
		} else {
			s.model.Undo(0)
		}
	}
	work := s.machine.Work - start
	s.usualWork += (float64(work) - s.usualWork) / 256
	s.moving += work
	chooser.note(arm, gain, work)
}

func (s *Search) begin() {
	s.penalty, s.caused, s.edits = 0, s.caused[:0], s.edits[:0]
	for i := range s.levels {
		s.levels[i].before, s.levels[i].slope = s.levels[i].cost, 0
	}
	for _, c := range s.constraints {
		c.moved = 0
	}
}

// energy returns what the trial has added to the weighted violations and, once there is an answer, to the cost.
func (s *Search) energy() float64 {
	if !s.Answered() {
		return s.penalty
	}
	return s.penalty + s.costChange()
}

// merit returns how much an accepted trial speaks for its kind of move.
func (s *Search) merit(aim target) float64 {
	const most = 3
	change := s.energy()
	if change > 0 && (aim.constraint != nil || !s.Answered()) {
		return sideways
	}
	return sideways + min(math.Abs(change)/s.temperature, most)
}

// apply draws a move and draws its consequences. It reports whether there was one to make.
func (s *Search) apply(m move, aim target) bool {
	d := &s.draft
	d.begin(m.guess)
	d.aimAt(aim)
	m.draw(d)
	size := d.size()
	valid := size > 0 && d.chance(math.Pow(float64(*m.trusted)/float64(size), 2)) && !s.undoes()
	if s.machine.Work += d.work; !valid {
		return false
	}
	mark, edits := s.model.Mark(), len(s.edits)
	for _, g := range s.guesses {
		for _, a := range g.drops {
			s.edits = append(s.edits, edit{g, a, true})
		}
		for _, a := range g.adds {
			s.edits = append(s.edits, edit{g, a, false})
		}
	}
	for i := edits; i < len(s.edits); i++ {
		e := &s.edits[i]
		s.model.Set(e.guess.picks.relation, e.atom[:e.guess.width], !e.dropped)
	}
	// A recursion that computes may never end for picks that are no answer.
	const patience, least = 64, 1 << 20
	settled := s.model.Settle(int64(patience*s.usualWork) + min(least, s.tuning.SetupRows))
	if !settled {
		s.model.Undo(mark)
		s.edits = s.edits[:edits]
	}
	return settled
}

// undoes reports whether the draft would take back a part of the trial.
func (s *Search) undoes() bool {
	return slices.ContainsFunc(s.edits, func(e edit) bool {
		return slices.Contains(e.guess.drops, e.atom) || slices.Contains(e.guess.adds, e.atom)
	})
}

// aimAt puts in focus the atoms that have most of the values of a violation, or integers near them.
func (d *draft) aimAt(aim target) {
	const blamed, ignored, shifted = 0.7, 0.08, 0.12
	if d.focus, d.excess = 0, 0; aim.constraint == nil {
		return
	}
	tuple, links := aim.violations.Row(aim.row), aim.links
	d.excess = aim.constraint.excess(tuple)
	if c := aim.culprits; c != nil && d.chance(blamed) {
		if rows := c.of(tuple, len(aim.sorts)); len(rows) > 0 {
			tuple, links = c.elements.Row(rows[d.random.IntN(len(rows))]), c.links
		}
	}
	for _, l := range links[d.number] {
		column, v := l.columns[d.random.IntN(len(l.columns))], tuple[l.key]
		if d.chance(ignored) || d.focus.has(column) && d.chance(0.5) {
			continue
		}
		if modest(v) && d.chance(shifted) {
			v += d.signed(d.magnitude(8))
		}
		d.near[column], d.focus = v, d.focus|1<<column
	}
}

// chase makes further moves against the violations that the trial has caused, as an ejection chain does.
func (s *Search) chase(allowance float64) {
	for range chaseDepth {
		s.caused = slices.DeleteFunc(s.caused, func(t target) bool { return !t.violations.Present(t.row) })
		if len(s.caused) == 0 || s.energy() <= allowance || !s.followUp(s.caused[s.random.IntN(len(s.caused))]) {
			return
		}
		s.tuning.Chased.Taken()
	}
}

// followUp looks for a move that lowers the energy, or that ends a violation and does not raise it.
func (s *Search) followUp(aim target) bool {
	mark, before, edits := s.model.Mark(), s.energy(), len(s.edits)
	for range chaseTries {
		start, arm, gain := s.machine.Work, aim.sequels.draw(s.random), 0.0
		if s.apply(s.moves[arm], aim) {
			switch after := s.energy(); {
			case aim.violations.Present(aim.row) || after > before+tolerance*s.temperature:
				s.model.Undo(mark)
				s.edits = s.edits[:edits]
			case after < before-tolerance*s.temperature:
				gain = 1
			default:
				gain = 0.3
			}
		}
		if aim.sequels.note(arm, gain, s.machine.Work-start); gain > 0 {
			return true
		}
	}
	return false
}

// observe learns the usual size of changes.
func (s *Search) observe() {
	for _, c := range s.constraints {
		c.step.note(c.moved)
	}
	for i := min(s.annealed, len(s.levels)); i < len(s.levels); i++ { // the steps of the others are in the energy
		s.levels[i].step.note(s.levels[i].cost - s.levels[i].before)
	}
}

// A usual is the size that some changes have lately had. It is a mean of logarithms, which a few huge ones do not sway.
type usual struct {
	size  float64
	count int
}

func (u *usual) note(change int64) {
	const memory = 32
	if change != 0 {
		u.count = min(u.count+1, memory)
		u.size *= math.Pow(math.Abs(float64(change))/u.size, 1/float64(u.count))
	}
}

func (s *Search) accept() {
	s.tuning.Moved.Taken()
	s.progress -= s.penalty
	for _, e := range s.edits {
		if g := e.guess; e.dropped && len(g.left) < 4*g.picks.len() {
			g.left = append(g.left, e.atom)
		} else if e.dropped && len(g.left) > 0 {
			g.left[s.random.IntN(len(g.left))] = e.atom
		}
	}
	s.model.Commit()
	s.noteAnswer()
}
