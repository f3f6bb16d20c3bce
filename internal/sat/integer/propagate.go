package integer

import (
	"context"
	"math"
	"slices"

	"github.com/aspjit/aspjit/internal/base/tuning"
	"github.com/aspjit/aspjit/internal/sat"
)

// A state is the bounds under an assignment, with the history of how they came about.
type state struct {
	*problem
	ctx    context.Context
	tuning *tuning.Numbers
	search sat.Search     // nil while a solution is replayed, which needs no reasons
	truth  sat.Assignment // of the search, or the solution
	visits int            // of rows and variables
	work   int64          // the ticks that the engine has yet to be told of
	spent  int64          // and those that it has been
	inVain int64          // those of them that have found no cycle

	lower   []int64 // by Var
	settled []int64 // by Var: its bound at level 0, which needs no reason
	next    []int64 // by Var: no step or trigger lies above its bound and below this
	latest  []int32 // by Var: the index of its last change, or none
	changes []change
	read    int         // how much of the engine's trail
	rests   []restPoint // ascending
	rest    restPoint   // the last of them

	waiting worklist[int32] // the rows whose terms have risen
	margins []int64         // by row: its terms can rise by at least so much before it has anything to say
	graph
	sharing
	explanation
}

// A change is a bound that has risen.
type change struct {
	bound
	next     int64 // as it was before
	previous int32 // the last change of the same variable
	row      int32 // the row that forced it, or byLiteral or byResource
	source   int32 // the literal, the index of the first premise, or for a difference the change that it follows from
	repeats  int32 // how often rows have raised the variable since the last rest point

	// While a conclusion is explained:
	pending bool
	needed  int64 // how much of the value
}

const (
	none       = -1
	byLiteral  = -1
	byResource = -2
)

// A restPoint is a moment at which the sums had no more to say about the literals so far. It holds the heights of the stacks.
type restPoint struct{ read, changes, activated, deductions, premises int }

// A worklist holds each of some small numbers at most once.
type worklist[T ~int32] struct {
	items  []T
	listed []bool
}

func (w *worklist[T]) add(item T) {
	if !w.listed[item] {
		w.items, w.listed[item] = append(w.items, item), true
	}
}

func (w *worklist[T]) clear() {
	for _, item := range w.items {
		w.listed[item] = false
	}
	w.items = w.items[:0]
}

// endRound drops the first n items, which are no longer listed. The next round runs against the
// direction of this one, so that a chain takes two rounds whichever way its bounds flow.
func (w *worklist[T]) endRound(n int) {
	w.items = w.items[:copy(w.items, w.items[n:])]
	slices.Reverse(w.items)
}

func (s *state) start() {
	s.lower, s.settled, s.latest = slices.Clone(s.initial), slices.Clone(s.initial), slices.Repeat([]int32{none}, len(s.initial))
	s.next = slices.Repeat([]int64{math.MinInt64}, len(s.initial))
	s.waiting.listed, s.margins = make([]bool, len(s.rows)), make([]int64, len(s.rows))
	s.startSharing()
	s.startGraph()
	s.wakeAll()
}

func (s *state) wakeAll() {
	for r, terms := range s.rows {
		if !terms.isDifference() {
			s.waiting.add(int32(r))
		}
	}
	for v := range Var(len(s.lower)) {
		s.wake(v)
	}
}

func (s *state) upper(v Var) int64 { return -s.lower[v.Negated()] }

func (s *state) isFixed(v Var) bool { return s.lower[v] == s.upper(v) }

// expect forgets where the next step of v is, now and at all earlier times, because it has a new one.
func (s *state) expect(v Var) {
	s.next[v] = math.MinInt64
	for at := s.latest[v]; at != none; at = s.changes[at].previous {
		s.changes[at].next = math.MinInt64
	}
}

// Propagate implements sat.Propagator.
func (s *state) Propagate(search sat.Search) error {
	if s.search, s.truth = search, search.Assignment(); s.lower == nil {
		for _, triggers := range s.triggers {
			sortSteps(triggers)
		}
		s.start()
	}
	if ok := s.readTrail() && s.settle(); ok {
		s.takeRest()
	}
	search.Spend(s.work)
	s.spent, s.work = s.spent+s.work, 0
	return context.Cause(s.ctx)
}

func (s *state) readTrail() bool {
	if missing := len(s.meanings)/2 - len(s.positions); missing > 0 {
		s.positions = append(s.positions, make([]int32, missing)...)
	}
	for trail := s.search.Trail(); s.read < len(trail); s.read++ {
		lit := trail[s.read]
		for _, b := range s.meaningsOf(lit) {
			s.positions[lit.Var()] = int32(s.read)
			if b.v == presence {
				s.crowded.add(int32(b.value))
			} else if b.value > s.lower[b.v] && !s.raise(change{bound: b, row: byLiteral, source: int32(lit)}) {
				return false
			}
		}
	}
	return true
}

// takeRest sets a rest point. At level 0 it also drops the history.
func (s *state) takeRest() {
	if s.search.Level() == 0 {
		for _, c := range s.changes {
			s.settled[c.v], s.latest[c.v] = s.lower[c.v], none
		}
		s.changes, s.activated, s.rests = s.changes[:0], s.activated[:0], s.rests[:0]
		s.deductions, s.premises = s.deductions[:0], s.premises[:0]
	}
	s.rest = restPoint{s.read, len(s.changes), len(s.activated), len(s.deductions), len(s.premises)}
	if top := len(s.rests) - 1; top >= 0 && s.rests[top].read == s.read {
		s.rests = s.rests[:top]
	}
	s.rests = append(s.rests, s.rest)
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
	if s.rest = (restPoint{}); len(s.rests) > 0 {
		s.rest = s.rests[len(s.rests)-1]
	}
	for i := len(s.changes) - 1; i >= s.rest.changes; i-- {
		c := &s.changes[i]
		s.latest[c.v], s.lower[c.v], s.next[c.v] = c.previous, s.valueAt(c.v, c.previous), c.next
	}
	s.work += int64(len(s.changes) - s.rest.changes)
	s.read, s.changes = s.rest.read, s.changes[:s.rest.changes]
	s.deductions, s.premises = s.deductions[:s.rest.deductions], s.premises[:s.rest.premises]
	s.waiting.clear()
	s.undoGraph()
	s.crowded.clear()
	if len(s.rests) == 0 {
		s.wakeAll()
	}
}

func (s *state) valueAt(v Var, change int32) int64 {
	if change == none {
		return s.settled[v]
	}
	return s.changes[change].value
}

// raise records a bound unless it is known, and wakes the constraints on its variable. It returns false on a conflict.
func (s *state) raise(c change) bool {
	if c.value <= s.lower[c.v] {
		return true
	}
	rise := c.value - s.lower[c.v]
	c.previous, c.next, s.latest[c.v], s.lower[c.v] = s.latest[c.v], s.next[c.v], int32(len(s.changes)), c.value
	if c.row >= 0 && int(c.previous) >= s.rest.changes {
		c.repeats = s.changes[c.previous].repeats + 1
	}
	s.changes = append(s.changes, c)
	s.work += 3
	if upper := s.upper(c.v); c.value > upper {
		s.need(c.v, upper+1)
		s.need(c.v.Negated(), -upper)
		return s.refute()
	}
	for _, w := range s.watchers[c.v] {
		if s.margins[w.row] = max(s.margins[w.row]-w.factor*rise, -1); s.margins[w.row] < 0 {
			s.waiting.add(w.row)
		}
	}
	s.wake(c.v)
	return c.value < s.next[c.v] || s.announce(c.bound, none)
}

// wake has the differences and the resources of a variable or sum looked at.
func (s *state) wake(v Var) {
	if r := s.rowOf[v]; r == none {
		s.risen.add(v)
		s.crowd(v)
	} else if s.rows[r].isDifference() {
		s.widened.add(r)
	}
}

// announce makes the literals true that follow from a bound: the highest step that it reaches, and its triggers.
// The bound is either recorded, or forced on a sum by the row r. A sum keeps no bounds but those of its
// literals, since the others would tell its terms nothing new.
func (s *state) announce(b bound, r int32) bool {
	if s.search == nil {
		return true
	}
	s.work += 2
	steps, triggers, next := s.steps[b.v], s.triggers[b.v], int64(math.MaxInt64)
	if reached := countUpTo(steps, b.value); reached > 0 && !s.deduce(steps[reached-1], b.v, r) {
		return false
	}
	if at := countUpTo(steps, s.lower[b.v]); at < len(steps) {
		next = steps[at].Value
	}
	for _, t := range triggers {
		if t.Value > s.lower[b.v] {
			next = min(next, t.Value)
		}
		if t.Value > b.value {
			break
		} else if !s.deduce(t, b.v, r) {
			return false
		}
	}
	s.next[b.v] = next
	return true
}

// settle propagates until no bound rises. It returns false on a conflict, or when it is cancelled.
// The resources wait until the engine has nothing cheaper to add.
func (s *state) settle() bool {
	for ok := true; ok; {
		switch {
		case len(s.widened.items)+len(s.risen.items) > 0:
			ok = s.pushAll()
		case len(s.waiting.items) > 0:
			ok = s.visitAll()
		case len(s.moved.items) > 0:
			ok = s.compareAll()
		case len(s.crowded.items) > 0 && (s.search == nil || s.read == len(s.search.Trail())):
			ok = s.share()
		default:
			return true
		}
	}
	return false
}

// pollRows is how many rows are visited between two looks at the context.
const pollRows = 1 << 12

func (s *state) visitAll() bool {
	round := len(s.waiting.items)
	for i := range round {
		r := s.waiting.items[i]
		s.waiting.listed[r] = false
		if ok := s.visit(r); !ok || s.cancelled() {
			return false
		}
	}
	s.waiting.endRound(round)
	return true
}

func (s *state) cancelled() bool {
	s.visits++
	return s.visits%pollRows == 0 && s.ctx.Err() != nil
}

// visit lets no term of a row exceed its own bound by more than the row has to spare.
// The terms add up to at most 0 and each is at least its lower bound, so one alone can rise by slack/factor at most.
func (s *state) visit(r int32) bool {
	terms, slack := s.rows[r], int64(0)
	for _, t := range terms {
		slack -= t.Factor * s.lower[t.Var]
	}
	s.work += int64(2 + len(terms)/4)
	if slack < 0 {
		s.needRow(terms, int32(len(s.changes)), none, -slack-1)
		return s.refute()
	}
	sum := bound{terms[0].Var.Negated(), -s.lower[terms[0].Var] - slack}
	if sum.value >= s.next[sum.v] && !s.announce(sum, r) {
		return false
	}
	// The margin has to hold after backtracking too, so it goes by the widest that a term can become again.
	widest := int64(0)
	s.margins[r] = -1
	for _, t := range terms[1:] {
		v := t.Var.Negated()
		widest = max(widest, t.Factor*(-s.settled[v]-s.settled[t.Var]))
		if t.Factor*(-s.lower[v]-s.lower[t.Var]) <= slack {
			continue
		}
		c := change{bound: bound{v, -s.lower[t.Var] - slack/t.Factor}, row: r, source: none}
		if !s.creeps(c.bound) && !(s.raise(c) && s.ruleOutCycle()) {
			return false
		}
	}
	if s.margins[r] = slack - widest; s.search != nil && s.next[sum.v] < math.MaxInt64 {
		s.margins[r] = min(s.margins[r], s.next[sum.v]-1-sum.value)
	}
	return true
}

// creeps reports whether a variable keeps rising, and a new bound would again take only a sliver of its values.
// Leaving that out loses nothing for good, since the variable is split in the end. A replay has no such end.
func (s *state) creeps(b bound) bool {
	const sliver = 16
	last := s.latest[b.v]
	if s.search == nil || int(last) < s.rest.changes || int(s.changes[last].repeats) < s.tuning.MostRepeats {
		return false
	}
	return b.value-s.lower[b.v] < (s.upper(b.v)-s.lower[b.v])/sliver
}
