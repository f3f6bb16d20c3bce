package integer

import (
	"cmp"
	"math"
	"slices"

	"github.com/aspjit/aspjit/internal/sat"
)

// The energy of a task is its length times its demand. The tasks that have to run between two times cannot have more
// energy than the resource has then. On a machine, a task that would overload such a set has to come after all of it,
// which is edge finding (Carlier and Pinson, 1989). This takes quadratic time, so it is skipped ever more often while it finds nothing.

// A pace says how many chances to weigh a resource are to be skipped.
type pace struct{ skip, interval int }

// A load is about the tasks that end by a deadline, from some place in the order of the earliest starts on.
type load struct {
	energy   int64
	tightest int   // the place from which they leave the least room, or none
	reach    int64 // the energy that the resource has had when they can be done at the earliest
}

// alwaysWeighed is the level up to which nothing is skipped. A bound on the cost is assumed there.
const alwaysWeighed = 3

// weigh reasons on the energy of a resource. It returns false on a conflict.
func (s *state) weigh(r *Resource, p *pace) bool {
	if s.search != nil && s.search.Level() > alwaysWeighed && p.skip > 0 {
		p.skip--
		return true
	}
	s.look(r)
	ok := s.weighDeadlines(r)
	if ok && r.Capacity == 1 {
		s.mirror()
		ok = s.weighDeadlines(r)
	}
	if ok {
		p.interval = min(p.interval+1+p.interval/8, s.tuning.LongestPause)
	} else {
		p.interval /= 2
	}
	p.skip = p.interval
	return ok
}

func (s *state) weighDeadlines(r *Resource) bool {
	slices.SortFunc(s.windows, func(a, b window) int { return cmp.Compare(a.earliest, b.earliest) })
	s.loads = slices.Grow(s.loads[:0], len(s.windows)+1)[:len(s.windows)+1]
	for i := range s.windows {
		s.work += int64(2 + len(s.windows)/2)
		if deadline := s.windows[i].deadline(); !s.weighUpTo(r.Capacity, deadline) || s.cancelled() {
			return false
		}
	}
	return true
}

func (w *window) deadline() int64 { return w.latest + w.Length }

func (w *window) energy() int64 { return w.Length * w.Demand }

func (w *window) endsBy(deadline int64) bool { return w.present && w.deadline() <= deadline }

// weighUpTo tests the tasks that have to end by a deadline, alone and with each other task.
func (s *state) weighUpTo(capacity, deadline int64) bool {
	windows, loads, limit := s.windows, s.loads, capacity*deadline
	l := load{tightest: none, reach: math.MinInt64}
	loads[len(windows)] = l
	for i := len(windows) - 1; i >= 0; i-- {
		if w := &windows[i]; w.endsBy(deadline) {
			if l.energy += w.energy(); capacity*w.earliest+l.energy > l.reach {
				l.tightest, l.reach = i, capacity*w.earliest+l.energy
			}
		}
		loads[i] = l
	}
	if l.reach > limit {
		s.tuning.Overloaded.Taken()
		first := len(s.premises)
		s.premiseLoad(l.tightest, windows[l.tightest].earliest, deadline, DivideUp(l.reach, capacity)-1)
		return s.concludeFrom(first, sat.False)
	}
	// from is the place, up to the task in hand, from which a set that includes it leaves the least room.
	from, reach := none, int64(math.MinInt64)
	for i := range windows {
		w := &windows[i]
		if own := capacity*w.earliest + loads[i].energy; own > reach {
			from, reach = i, own
		}
		overloads := !w.endsBy(deadline) && reach+w.energy() > limit
		if overloads && !s.exclude(w, capacity, from, deadline, DivideUp(reach+w.energy(), capacity)-1) {
			return false
		}
	}
	return true
}

// exclude draws the consequence of a task's having no room among those from a place on that end by the deadline, nor by the later one.
func (s *state) exclude(w *window, capacity int64, from int, deadline, later int64) bool {
	first, begin, after := len(s.premises), s.windows[from].earliest, s.loads[from]
	switch {
	case !w.present && w.deadline() <= later && !s.truth.False(w.Present):
		s.premiseLoad(from, begin, deadline, later)
		s.premiseFrom(w, begin)
		s.premiseBy(w, later-w.Length)
		return s.concludeFrom(first, w.Present.Not())
	case w.present && capacity == 1 && after.reach > s.lower[w.v]+w.shift:
		s.tuning.EdgeFound.Taken()
		s.premiseLoad(from, begin, deadline, later)
		s.premiseFrom(w, begin)
		for i := after.tightest; i < len(s.windows); i++ {
			if s.windows[i].endsBy(deadline) {
				s.premiseFrom(&s.windows[i], s.windows[after.tightest].earliest)
			}
		}
		return s.delay(w, after.reach, first)
	}
	return true
}

// premiseLoad adds the premises that the tasks from a place on that end by the deadline all run between begin and end.
func (s *state) premiseLoad(from int, begin, deadline, end int64) {
	for i := from; i < len(s.windows); i++ {
		if w := &s.windows[i]; w.endsBy(deadline) {
			s.premiseWithin(w, begin, end-w.Length)
		}
	}
}
