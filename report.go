package aspjit

import (
	"cmp"
	"slices"
	"time"

	"github.com/aspjit/aspjit/internal/session"
	"github.com/aspjit/aspjit/internal/solver/search"
)

// A Report sums up a search. Under #include <incmode>, Answers counts those of all steps, and the verdicts are about the last.
type Report struct {
	Answers int64
	// Exhausted says that nothing was left to find: there is no answer, all were
	// found, the optimum is proven, or the consequences are exact.
	Exhausted     bool
	Unsatisfiable bool // there is no answer
	OptimumProven bool
	// OptimalAnswers is how many answers were found that are proven optimal.
	OptimalAnswers int64
	Costs          []int64 // of the last answer
	// LowerBound is set by a search that optimises: no answer has lexicographically lower costs. It is Costs once the optimum is proven.
	LowerBound []int64
	// Gap is how far Costs may be above the optimum, in per cent of the cost,
	// at the highest priority at which Costs and LowerBound differ. It is 0 without an answer.
	Gap float64
	// Core, if the search is Unsatisfiable, is those of [Options.Assume] that are to blame: no answer satisfies them all.
	// It need not be minimal. If it is empty, there is no answer whatever is assumed.
	Core []Literal

	// Stats describe the work, for people. Their names and order may differ between releases.
	Stats []Stat
	// Profile has the cost of each rule that ran, the costliest first, if Options.Profile is set.
	Profile []RuleProfile
}

// A Stat is a named figure.
type Stat struct{ Name, Value string }

// A RuleProfile is what one statement cost.
type RuleProfile struct {
	Rule      Rule
	Time      time.Duration
	Tuples    int64 // that it derived, over all candidates
	Instances int64 // ground rules that it gave
	Nogoods   int64 // that it added by rejecting candidates
}

func report(s *session.Session, assumed []Literal) Report {
	o := s.Outcome
	r := Report{
		Answers: s.EarlierAnswers + o.Answers, Unsatisfiable: o.Exhausted && o.Answers == 0, Exhausted: o.Exhausted,
		OptimumProven: o.OptimumProven, OptimalAnswers: o.OptimalAnswers, Costs: o.Costs,
	}
	if r.OptimumProven {
		r.LowerBound = slices.Clone(o.Costs)
	} else if !r.Unsatisfiable {
		r.LowerBound, r.Gap = o.Lower, search.Gap(o.Lower, o.Costs)
	}
	for _, i := range s.Core {
		r.Core = append(r.Core, assumed[i])
	}
	for _, figure := range s.Stats.Figures() {
		r.Stats = append(r.Stats, Stat{figure[0], figure[1]})
	}
	for origin, cost := range s.Machine.Profile {
		r.Profile = append(r.Profile, RuleProfile{publicRule(origin), cost.Time, cost.Tuples, cost.Instances, cost.Nogoods})
	}
	slices.SortFunc(r.Profile, func(a, b RuleProfile) int {
		return cmp.Or(cmp.Compare(b.Time, a.Time), a.Rule.Position.Line-b.Rule.Position.Line)
	})
	return r
}

// Progress is the state of a search that is running.
type Progress struct {
	Phase       string // for people, such as "grounding"
	Tuples      int64
	GroundRules int64
	Candidates  int64
	Costs       []int64 // of the latest answer
	LowerBound  []int64 // as in Report
	Gap         float64 // as in Report
}

const progressInterval = 200 * time.Millisecond

// watch reports on a session until the function that it returns is called.
func watch(s *session.Session, tell func(Progress)) (stop func()) {
	done, finished := make(chan struct{}), make(chan struct{})
	go func() {
		defer close(finished)
		for ticks := time.Tick(progressInterval); ; {
			select {
			case <-done:
				return
			case <-ticks:
				p := Progress{Phase: session.Phase(s.Stats.Phase.Load()).String(), Candidates: s.Stats.Lazy.Candidates.Load()}
				p.Tuples, p.GroundRules = s.Stats.Size()
				if costs := s.Stats.Costs.Load(); costs != nil {
					p.Costs = *costs
				}
				if lower := s.Stats.Lower.Load(); lower != nil {
					p.LowerBound, p.Gap = *lower, search.Gap(*lower, p.Costs)
				}
				tell(p)
			}
		}
	}()
	return func() {
		close(done)
		<-finished
	}
}
