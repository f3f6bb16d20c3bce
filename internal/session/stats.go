package session

import (
	"cmp"
	"fmt"
	"strconv"
	"sync/atomic"
	"time"

	"github.com/aspjit/aspjit/closures"
	"github.com/aspjit/aspjit/internal/ground"
	"github.com/aspjit/aspjit/internal/lazy"
	"github.com/aspjit/aspjit/internal/sat"
)

// A Phase is a part of a session.
type Phase int32

const (
	Loading Phase = iota
	Grounding
	Translating
	Searching
	Showing
	phases
)

func (p Phase) String() string {
	return [...]string{"loading", "grounding", "translating", "searching", "showing"}[p]
}

// Stats describe a session. Other goroutines may read the atomic fields.
type Stats struct {
	Phase  atomic.Int32
	Costs  atomic.Pointer[[]int64] // of the latest answer
	Lower  atomic.Pointer[[]int64] // the latest bound on the costs
	Times  [phases]time.Duration   // Searching includes Lazy.Time
	Lazy   lazy.Stats
	Engine sat.Stats

	whyEngine    string
	since        time.Time
	machine      *closures.Machine
	atoms, rules int64 // of the ground layer, when it was last complete
	grounder     atomic.Pointer[ground.Grounder]
}

// Size returns the tuples that have been derived and the rules that have been grounded so far. Any goroutine may call it.
func (s *Stats) Size() (tuples, rules int64) {
	if g := s.grounder.Load(); g != nil {
		return s.machine.Tuples.Load(), g.Size.Load()
	}
	return 0, 0
}

func (s *Stats) enter(phase Phase) {
	now := time.Now()
	if g := s.grounder.Load(); Phase(s.Phase.Load()) == Grounding {
		s.atoms, s.rules = int64(g.Program.Atoms), int64(g.Program.Len())
	}
	s.Times[s.Phase.Swap(int32(phase))] += now.Sub(s.since)
	s.since = now
}

// Figures returns each statistic as a name and a text.
func (s *Stats) Figures() [][2]string {
	seconds := func(d time.Duration) string { return fmt.Sprintf("%.3fs", d.Seconds()) }
	count := func(n int64) string { return strconv.FormatInt(n, 10) }
	tuples, _ := s.Size()
	return [][2]string{
		{"Load time", seconds(s.Times[Loading])},
		{"Ground time", seconds(s.Times[Grounding])},
		{"Translate time", seconds(s.Times[Translating])},
		{"Search time", seconds(s.Times[Searching] - s.Lazy.Time)},
		{"Check time", seconds(s.Lazy.Time)},
		{"Output time", seconds(s.Times[Showing])},
		{"Tuples", count(tuples)},
		{"Ground atoms", count(s.atoms)},
		{"Ground rules", count(s.rules)},
		{"Candidates", count(s.Lazy.Candidates.Load())},
		{"Nogoods", count(s.Lazy.Nogoods)},
		{"Late groundings", count(s.Lazy.Promotions)},
		{"Engine", cmp.Or(s.Engine.Engine, "none")},
		{"Because", cmp.Or(s.Engine.Why, "there was no search")},
		{"Variables", count(s.Engine.Vars)},
		{"Constraints", count(s.Engine.Constraints)},
		{"Choices", count(s.Engine.Choices)},
		{"Conflicts", count(s.Engine.Conflicts)},
		{"Restarts", count(s.Engine.Restarts)},
	}
}
