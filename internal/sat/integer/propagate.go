package integer

import (
	"context"
	"slices"

	"github.com/aspjit/aspjit/internal/base/tuning"
	"github.com/aspjit/aspjit/internal/sat"
)

// A state is the bounds under an assignment, with the history of how they came about.
type state struct {
	*problem
	ctx    context.Context
	tuning *tuning.Numbers
	search sat.Search // nil while a solution is replayed, which needs no reasons

	lower   []int64 // by Var
	latest  []int32 // by Var: the index of its last change, or none
	changes []change
	read    int         // how much of the engine's trail
	rests   []restPoint // ascending

	queue  []int32 // rows whose terms have risen
	queued []bool  // by row

	explanation
}

// A change is a bound that has risen.
type change struct {
	bound
	previous int32   // the last change of the same variable
	row      int32   // the row that forced it, or byLiteral
	lit      sat.Lit // if byLiteral
	repeats  int32   // how often rows have raised the variable since the last rest point

	// While a conclusion is explained:
	pending bool
	needed  int64 // how much of the value
}

const (
	none      = -1
	byLiteral = -1
)

// A restPoint is a moment at which all consequences of the literals so far had been drawn.
type restPoint struct{ read, changes int }

func (s *state) start() {
	s.lower, s.latest, s.queued = slices.Clone(s.initial), slices.Repeat([]int32{none}, len(s.initial)), make([]bool, len(s.rows))
	s.wakeAll()
}

func (s *state) wakeAll() {
	for r := range s.rows {
		s.queue, s.queued[r] = append(s.queue, int32(r)), true
	}
}

// Propagate implements sat.Propagator.
func (s *state) Propagate(search sat.Search) error {
	if s.lower == nil {
		for _, triggers := range s.triggers {
			sortSteps(triggers)
		}
		s.start()
	}
	s.search = search
	for trail := search.Trail(); s.read < len(trail); s.read++ {
		lit := trail[s.read]
		for i := 0; int(lit) < len(s.meanings) && i < len(s.meanings[lit]); i++ {
			if ok := s.raise(change{bound: s.meanings[lit][i], row: byLiteral, lit: lit}); !ok {
				return nil
			}
		}
	}
	if ok := s.settle(); ok {
		s.rests = append(s.rests, restPoint{s.read, len(s.changes)})
	}
	return context.Cause(s.ctx)
}

// undo goes back to the last rest point within the first n literals. The engine
// may have taken several decisions since, so those that remain are read again.
func (s *state) undo(n int) {
	if s.lower == nil {
		return
	}
	for len(s.rests) > 0 && s.rests[len(s.rests)-1].read > n {
		s.rests = s.rests[:len(s.rests)-1]
	}
	for _, r := range s.queue {
		s.queued[r] = false
	}
	s.queue = s.queue[:0]
	rest := s.lastRest()
	if len(s.rests) == 0 {
		s.wakeAll()
	}
	for _, c := range slices.Backward(s.changes[rest.changes:]) {
		s.latest[c.v], s.lower[c.v] = c.previous, s.valueAt(c.v, c.previous)
	}
	s.read, s.changes = rest.read, s.changes[:rest.changes]
}

func (s *state) lastRest() restPoint {
	if len(s.rests) == 0 {
		return restPoint{}
	}
	return s.rests[len(s.rests)-1]
}

func (s *state) valueAt(v Var, change int32) int64 {
	if change == none {
		return s.initial[v]
	}
	return s.changes[change].value
}

// raise records a bound unless it is known, and wakes the rows of its variable. It returns false on a conflict.
func (s *state) raise(c change) bool {
	if c.value <= s.lower[c.v] {
		return true
	}
	c.previous, s.latest[c.v], s.lower[c.v] = s.latest[c.v], int32(len(s.changes)), c.value
	if c.row != byLiteral && int(c.previous) >= s.lastRest().changes {
		c.repeats = s.changes[c.previous].repeats + 1
	}
	s.changes = append(s.changes, c)
	if upper := -s.lower[c.v.negated()]; c.value > upper {
		s.need(c.v, upper+1)
		s.need(c.v.negated(), -upper)
		return s.conclude(sat.False)
	}
	for _, r := range s.watchers[c.v] {
		if !s.queued[r] {
			s.queue, s.queued[r] = append(s.queue, r), true
		}
	}
	return s.fire(c.bound, func(value int64) { s.need(c.v, value) })
}

// fire makes the triggers true that a bound has reached. explain adds why the variable is at least a value.
func (s *state) fire(b bound, explain func(value int64)) bool {
	for _, t := range s.triggers[b.v] {
		if s.search == nil || t.value > b.value {
			break
		}
		if !s.search.Assignment().True(t.lit) {
			explain(t.value)
			if ok := s.conclude(t.lit); !ok {
				return false
			}
		}
	}
	return true
}

// pollRows is how many rows are visited between two looks at the context.
const pollRows = 1 << 12

// settle visits rows until no bound rises. It returns false on a conflict, or when it is cancelled.
// Each round runs against the direction of the last, so a chain of rows takes two rounds whichever way its bounds flow.
func (s *state) settle() bool {
	for visits := 1; len(s.queue) > 0; {
		round := len(s.queue)
		for next := 0; next < round; next, visits = next+1, visits+1 {
			r := s.queue[next]
			s.queued[r] = false
			if ok := s.visit(r); !ok || visits%pollRows == 0 && s.ctx.Err() != nil {
				return false
			}
		}
		s.queue = slices.Delete(s.queue, 0, round)
		slices.Reverse(s.queue)
	}
	return true
}

// visit lets no term of a row exceed its own bound by more than the row has to spare.
// The terms add up to at most 0 and each is at least its lower bound, so one alone can rise by slack/factor at most.
func (s *state) visit(r int32) bool {
	terms, slack := s.rows[r], int64(0)
	for _, t := range terms {
		slack -= t.Factor * s.lower[t.Var]
	}
	if slack < 0 {
		s.needRow(terms, int32(len(s.changes)), none, -slack-1)
		return s.conclude(sat.False)
	}
	// A sum keeps no bounds but those of its literals, since the others would tell its terms nothing new.
	sum := bound{terms[0].Var.negated(), -s.lower[terms[0].Var] - slack}
	if ok := s.implyStep(sum.v, sum.value, r) && s.fire(sum, func(value int64) { s.needForced(bound{sum.v, value}, r, int32(len(s.changes))) }); !ok {
		return false
	}
	for _, t := range terms[1:] {
		v := t.Var.negated()
		if t.Factor*(-s.lower[v]-s.lower[t.Var]) <= slack {
			continue
		}
		c := change{bound: bound{v, -s.lower[t.Var] - slack/t.Factor}, row: r}
		if s.creeps(c.bound) {
			continue
		}
		if ok := s.raise(c) && s.ruleOutCycle() && s.implyStep(v, c.value, r); !ok {
			return false
		}
	}
	return true
}

// creeps reports whether a variable keeps rising, and a new bound would again take only a sliver of its values.
// Leaving that out loses nothing for good, since the variable is split in the end. A replay has no such end.
func (s *state) creeps(b bound) bool {
	const sliver = 16
	last := s.latest[b.v]
	if s.search == nil || int(last) < s.lastRest().changes || int(s.changes[last].repeats) < s.tuning.MostRepeats {
		return false
	}
	return b.value-s.lower[b.v] < (-s.lower[b.v.negated()]-s.lower[b.v])/sliver
}

// implyStep makes the highest literal of v true that a row forces by bounding v.
func (s *state) implyStep(v Var, value int64, r int32) bool {
	steps := s.steps[v]
	if s.search == nil || len(steps) == 0 || value < steps[0].value {
		return true
	}
	step := steps[s.stepsUpTo(v, value)-1]
	if s.search.Assignment().True(step.lit) {
		return true
	}
	s.needForced(bound{v, step.value}, r, int32(len(s.changes)))
	return s.conclude(step.lit)
}
