package session

import (
	"slices"

	"github.com/aspjit/aspjit/internal/ground/aspif"
	"github.com/aspjit/aspjit/internal/ground/split"
	"github.com/aspjit/aspjit/internal/solver/search"
)

// A search for one answer, or for ever better ones, may begin on a partial model of the numbers: its answers are right, but
// it may lack some. Only when that search runs out is the program grounded without assumptions, and searched for the rest.

// mayAssumeNumbers reports whether the options ask for such a search of a program, and for no bound that would need all answers.
func (s *Session) mayAssumeNumbers(program *Program) bool {
	o := &s.options
	optimises := o.OptMode == search.Opt && hasObjective(program.Program)
	return !o.aside && o.EnumMode == search.Answers && !o.Project && len(o.Assume) == 0 && o.Gap == 0 && !o.Heuristics &&
		(o.OptMode == search.Opt || o.OptMode == search.Ignore) && (o.Models < 0 || o.Models == 1 || o.Models == 0 && optimises)
}

// searchFully is searchAll for a grounding whose numbers may be partial.
func (a *answers) searchFully(g *grounding) {
	s, partial := a.session, g.layers.Numbers
	if !partial.Partial() {
		a.searchAll(g)
		return
	}
	optimises := s.optimises(g.layers)
	// An objective may turn out to have no instance, and then all answers are wanted.
	if optimises || s.options.Models != 0 {
		if outcome, ranOut := a.searchPartial(g); !ranOut || s.Outcome.Answers > 0 && (!optimises || s.options.Models == 1) {
			return
		} else if partial.ProveComplete() {
			s.Outcome = outcome
			return
		}
	}
	s.program.tuning.Numbers.Completed.Taken()
	a.showLast() // its assignment will mean nothing to the next engine
	before := s.objective(g.layers)
	a.around, s.grounding, s.options.Split.AssumeNumbers = nil, nil, false
	g = s.grounded()
	if s.Outcome.Answers == 0 {
		a.searchAll(g)
	} else if a.carryCosts(before, g.layers); s.optimises(g.layers) && (g.layers.Grounder.Program.Atoms > 0 || g.layers.Numbers != nil) {
		a.searchAll(g)
	} else { // no answer can differ in its costs
		s.Outcome.Exhausted, s.Outcome.OptimumProven, s.Outcome.OptimalAnswers = true, true, 1
	}
}

// searchPartial searches, and takes from the session's outcome what only a complete search could claim. It returns the whole outcome.
func (a *answers) searchPartial(g *grounding) (outcome search.Outcome, ranOut bool) {
	s, audited := a.session, a.session.program
	if audited.audit != nil {
		s.program = audited.Audited(nil) // it rightly lacks some answers
	}
	defer func() {
		s.program = audited
		outcome, ranOut = s.Outcome, s.Outcome.Exhausted || s.Outcome.OptimumProven
		s.Outcome.Exhausted, s.Outcome.OptimumProven, s.Outcome.OptimalAnswers, s.Outcome.Lower = false, false, 0, nil
	}()
	a.searchAll(g)
	return outcome, ranOut
}

// carryCosts restates the best costs for the priorities of another grounding. At one that either lacks, the answer pays nothing.
func (a *answers) carryCosts(before []aspif.Level, layers *split.Split) {
	var costs []int64
	for _, level := range a.session.objective(layers) {
		cost := int64(0)
		if at := slices.IndexFunc(before, func(l aspif.Level) bool { return l.Priority == level.Priority }); at >= 0 {
			cost = a.session.Outcome.Costs[at]
		}
		costs = append(costs, cost)
	}
	if costs != nil {
		if a.noteCosts(costs); a.last != nil {
			a.last.Costs = costs
		}
	}
}
