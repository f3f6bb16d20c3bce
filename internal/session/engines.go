package session

import (
	"cmp"
	"fmt"

	"github.com/aspjit/aspjit/internal/base/limit"
	"github.com/aspjit/aspjit/internal/ground/split"
	"github.com/aspjit/aspjit/internal/sat"
	"github.com/aspjit/aspjit/internal/sat/gopher"
	"github.com/aspjit/aspjit/internal/sat/handover"
	"github.com/aspjit/aspjit/internal/sat/native"
	"github.com/aspjit/aspjit/internal/sat/portfolio"
)

// An Engine says what proposes candidates.
type Engine uint8

const (
	Native         Engine = iota
	Gophersat             // for everything, and so with no integer variables
	GophersatFirst        // its loop for as long as its budget lasts, and then the native engine
)

// newEngine returns the engine for the search of a ground layer. A lent one is to serve several searches, or one under assumptions.
func (s *Session) newEngine(layers *split.Split, lent bool) sat.Engine {
	o, tuning := &s.options, s.program.tuning
	if s.Stats.whyEngine = s.whyNotGophersat(layers); lent && s.Stats.whyEngine == "" {
		s.Stats.whyEngine = "gophersat learns little that serves another search"
	}
	alone := o.Engine == Gophersat || o.Heuristics || o.random()
	if alone && o.Workers > 1 {
		s.warn("there is just one worker, because the search runs on gophersat, follows a heuristic or decides at random")
	}
	switch {
	case o.Engine == Gophersat:
		return gopher.NewTuned(o.Seed, tuning)
	case s.Stats.whyEngine == "":
		return handover.New(o.Seed, tuning, s.loopAllowance(layers))
	case o.Workers > 1 && !alone:
		return portfolio.New(o.Seed, tuning, o.Workers)
	}
	engine := native.NewTuned(o.Seed, tuning)
	engine.Randomize(o.Chance)
	return engine
}

// newSideEngine returns an engine for one of the many small questions beside the search.
func (s *Session) newSideEngine() sat.Engine {
	if s.options.Engine == Gophersat {
		return gopher.NewTuned(0, s.program.tuning)
	}
	return native.NewTuned(0, s.program.tuning)
}

// whyNotGophersat says why the search does not start with the loop on gophersat and its budget. It is empty if it does.
func (s *Session) whyNotGophersat(layers *split.Split) string {
	switch o := &s.options; {
	case o.Engine != GophersatFirst:
		return "it was asked for"
	case layers.Numbers != nil:
		return "gophersat has no integer variables"
	case o.Heuristics:
		return "gophersat follows no heuristic"
	case o.random():
		return "gophersat makes no random decisions"
	case o.Workers > 1:
		return "gophersat has just one worker"
	case limit.EffortOf(s.ctx).Limited():
		return "gophersat cannot keep a solve limit"
	}
	return ""
}

// planEngine says which engine would start the search of a ground layer, or nothing if none is needed.
func (s *Session) planEngine(layers *split.Split) string {
	switch why := s.whyNotGophersat(layers); {
	case layers.Grounder.Program.Atoms == 0 && layers.Numbers == nil:
		return ""
	case s.options.Engine == Gophersat:
		return "gophersat, because " + why
	case why != "":
		return "native, because " + why
	case int64(layers.Grounder.Program.Size())*s.program.tuning.Handover.WorkPerLiteral > s.loopBudget(layers):
		return "native, because " + handover.TooLarge
	}
	return fmt.Sprintf("gophersat, for up to %d steps of work, and native for what that does not finish", s.loopBudget(layers))
}

// loopBudget returns the work that the loop on gophersat may do. It suits programs that
// are hard to ground and easy to satisfy, so its budget grows with what grounding has saved.
func (s *Session) loopBudget(layers *split.Split) int64 {
	t := &s.program.tuning.Handover
	return int64(min(float64(t.Work)+t.WorkPerSaved*layers.Saved, float64(t.MostWork)))
}

// loopAllowance returns what the lazy rules have left of that budget, at any time.
func (s *Session) loopAllowance(layers *split.Split) func() int64 {
	budget, start := s.loopBudget(layers), s.Machine.Work
	return func() int64 { return budget - (s.Machine.Work-start)*s.program.tuning.Handover.WorkPerRow }
}

// noteEngine records the work of an engine.
func (s *Stats) noteEngine(engine sat.Engine) {
	s.Engine = engine.Stats()
	s.Engine.Why = cmp.Or(s.Engine.Why, s.whyEngine)
}
