package integer

import (
	"cmp"
	"slices"
	"sort"

	"github.com/aspjit/aspjit/internal/sat"
)

// A Resource says that the demands of the tasks that run at any one time add up to at most its capacity.
// With a capacity of 1 it is a machine. The capacity times the span of all its times must stay below 2^61.
type Resource struct {
	Tasks    []Task
	Capacity int64
}

// A Task runs from Start for Length if Present is true. Its length and demand are positive. Tasks of
// one resource may share a variable, as the ways to do one job do, if at most one of them can be present.
type Task struct {
	Start          Var
	Length, Demand int64
	Present        sat.Lit
}

// AddResource adds a resource before the search. It only helps: the other constraints have to imply it.
func (s *Solver) AddResource(r Resource) {
	for _, t := range r.Tasks {
		if t.Present != sat.True {
			s.mean(t.Present, bound{presence, int64(len(s.resources))})
		}
	}
	s.resources = append(s.resources, r)
}

// A literal whose meaning has this in place of a variable makes a task of some resource present.
const presence Var = -1

// sharing is the state of the resources.
type sharing struct {
	users   [][]int32       // by half a Var: the resources that it has a task of
	crowded worklist[int32] // resources whose tasks have changed
	pacing  []pace          // by resource

	windows []window // scratch
	events  []event
	profile []level
	loads   []load
}

// A window is where a task can be now, as time runs forwards or backwards. It starts at v + shift.
type window struct {
	*Task
	v                Var
	shift            int64
	earliest, latest int64 // start
	present          bool
}

// An event changes the use of a resource. A level is its use from one time up to another.
type (
	event struct{ at, change int64 }
	level struct{ from, to, use int64 }
)

func (s *state) startSharing() {
	s.users, s.crowded.listed, s.pacing = make([][]int32, len(s.lower)/2), make([]bool, len(s.resources)), make([]pace, len(s.resources))
	for i, r := range s.resources {
		for _, t := range r.Tasks {
			if users := &s.users[t.Start/2]; !slices.Contains(*users, int32(i)) {
				*users = append(*users, int32(i))
			}
		}
	}
}

func (s *state) crowd(v Var) {
	for _, r := range s.users[v/2] {
		s.crowded.add(r)
	}
}

func (s *state) isCumulative(r int32) bool { return s.resources[r].Capacity > 1 }

// shareResource reports whether two variables start tasks of a resource that is no machine.
func (s *state) shareResource(x, y Var) bool {
	return slices.ContainsFunc(s.users[x/2], func(r int32) bool { return s.isCumulative(r) && slices.Contains(s.users[y/2], r) })
}

// share propagates one resource. It returns false on a conflict.
func (s *state) share() bool {
	r := s.crowded.items[0]
	s.crowded.items, s.crowded.listed[r] = slices.Delete(s.crowded.items, 0, 1), false
	resource, before := &s.resources[r], len(s.changes)
	if s.isCumulative(r) && !s.keepTimetable(resource) || s.cancelled() {
		return false
	}
	return len(s.changes) > before || s.weigh(resource, &s.pacing[r])
}

// look sets the windows of the tasks that may be present, with time running forwards.
func (s *state) look(r *Resource) {
	s.windows = s.windows[:0]
	for i := range r.Tasks {
		if t := &r.Tasks[i]; !s.truth.False(t.Present) {
			s.windows = append(s.windows, window{t, t.Start, 0, s.lower[t.Start], s.upper(t.Start), s.truth.True(t.Present)})
		}
	}
	s.work += int64(len(r.Tasks))
}

// mirror turns time round in the windows, so that the rules for starts serve for ends.
func (s *state) mirror() {
	for i := range s.windows {
		w := &s.windows[i]
		w.v, w.shift, w.earliest, w.latest = w.v.Negated(), -w.shift-w.Length, -w.latest-w.Length, -w.earliest-w.Length
	}
}

// keepTimetable adds up the parts of the tasks that must run at certain times, and moves each task past
// the times that have no room for it (Schutt, Feydy, Stuckey and Wallace, "Explaining the cumulative propagator", 2011).
func (s *state) keepTimetable(r *Resource) bool {
	s.look(r)
	peak := s.drawProfile()
	if peak.use > r.Capacity {
		first, middle := len(s.premises), peak.from+(peak.to-peak.from)/2
		s.premiseUse(middle, middle+1, r.Capacity, nil)
		return s.concludeFrom(first, sat.False)
	}
	for range 2 {
		for i := range s.windows {
			w := &s.windows[i]
			if w.Demand+peak.use > r.Capacity && (w.earliest < w.latest || !w.present) && !s.makeRoom(w, r.Capacity) {
				return false
			}
		}
		s.mirror()
		slices.Reverse(s.profile)
		for i, l := range s.profile {
			s.profile[i] = level{-l.to, -l.from, l.use}
		}
	}
	return true
}

// drawProfile sets the levels at which anything must run, and returns the highest.
func (s *state) drawProfile() (peak level) {
	s.events, s.profile = s.events[:0], s.profile[:0]
	for _, w := range s.windows {
		if end := w.earliest + w.Length; w.present && w.latest < end {
			s.events = append(s.events, event{w.latest, w.Demand}, event{end, -w.Demand})
		}
	}
	slices.SortFunc(s.events, func(a, b event) int { return cmp.Compare(a.at, b.at) })
	s.work += 3 * int64(len(s.events))
	use := int64(0)
	for i, e := range s.events {
		if use += e.change; use > 0 && i+1 < len(s.events) && s.events[i+1].at > e.at {
			if s.profile = append(s.profile, level{e.at, s.events[i+1].at, use}); use > peak.use {
				peak = s.profile[len(s.profile)-1]
			}
		}
	}
	return peak
}

// makeRoom moves a task past the levels that it does not fit on. If it may be absent, it is only made so where none fits.
func (s *state) makeRoom(w *window, capacity int64) bool {
	start, first := w.earliest, len(s.premises)
	at := sort.Search(len(s.profile), func(i int) bool { return s.profile[i].to > start })
	for s.work += 2; at < len(s.profile) && s.profile[at].from < start+w.Length && start <= w.latest; at++ {
		l := s.profile[at]
		if own := w.present && w.latest <= l.from && l.to <= w.earliest+w.Length; own || l.use+w.Demand <= capacity {
			continue
		}
		// Whatever start it takes from this one up to the end of the level, it meets the times from here to that end.
		met := min(l.to, start+w.Length) - 1
		s.premiseUse(met, l.to, capacity-w.Demand, w)
		if w.present || start == w.earliest {
			s.premiseFrom(w, met+1-w.Length)
		}
		if start = l.to; w.present {
			s.tuning.Timetabled.Taken()
			if !s.delay(w, start, first) {
				return false
			}
			first = len(s.premises)
		}
	}
	if w.present || start <= w.latest {
		s.premises = s.premises[:first]
		return true
	}
	s.premiseBy(w, start-1)
	return s.concludeFrom(first, w.Present.Not())
}

// premiseUse adds the premises for tasks that run all the way from one time to another, and use more than room.
func (s *state) premiseUse(from, to, room int64, except *window) {
	for i := 0; room >= 0; i++ {
		if w := &s.windows[i]; w != except && w.present && w.latest <= from && to <= w.earliest+w.Length {
			room -= w.Demand
			s.premiseWithin(w, to-w.Length, from)
		}
	}
	s.work += int64(len(s.windows) / 4)
}

// premiseWithin adds the premises for a task's being present, and starting from one time to another.
func (s *state) premiseWithin(w *window, earliest, latest int64) {
	s.premisePresent(w)
	s.premiseFrom(w, earliest)
	s.premiseBy(w, latest)
}

func (s *state) premisePresent(w *window) {
	if w.Present != sat.True {
		s.premises = append(s.premises, bound{literalPremise, int64(w.Present)})
	}
}

func (s *state) premiseFrom(w *window, earliest int64) {
	s.premises = append(s.premises, bound{w.v, earliest - w.shift})
}

func (s *state) premiseBy(w *window, latest int64) {
	s.premises = append(s.premises, bound{w.v.Negated(), w.shift - latest})
}

// delay raises the start of a task that is present, because of the premises from first on. It returns false on a conflict.
func (s *state) delay(w *window, start int64, first int) bool {
	s.premisePresent(w)
	s.premises = append(s.premises, bound{v: endOfPremises})
	return s.raise(change{bound: bound{w.v, start - w.shift}, row: byResource, source: int32(first)})
}

// concludeFrom implies lit because of the premises from first on. It returns false on a conflict.
func (s *state) concludeFrom(first int, lit sat.Lit) bool {
	if s.truth.True(lit) || s.search == nil {
		s.premises = s.premises[:first]
		return true
	}
	s.needPremises(first)
	s.premises = s.premises[:first]
	return s.conclude(lit)
}
