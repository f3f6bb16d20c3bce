// Package local looks for good answers of a ground program by local search.
//
// The program becomes a circuit (compile.go, constraints.go, arithmetic.go) whose inputs are the guesses and whose outputs are the
// violations and the costs. A network (wiring.go, network.go) keeps its values up to date as the inputs change. A walker
// tries moves on it: those that any program has (arms.go, blame.go), and those that the arguments of the guessed atoms suggest
// (exchange.go, reroute.go). Simulated annealing decides which to keep (anneal.go), with weights on the violations (penalties.go).
//
// Nothing here has to be exact. A find is only proposed to the engine, which makes an answer of it or refutes it.
package local

import (
	"context"
	"slices"

	"github.com/aspjit/aspjit/internal/base/limit"
	"github.com/aspjit/aspjit/internal/base/tuning"
	"github.com/aspjit/aspjit/internal/solver/search"
)

const (
	effortPerTick   = 8  // of the engine's work
	waitingDiscount = 2  // a turn that it could not take is worth that much less to it
	expertSpan      = 4  // it counts as the expert until it has worked so many times as long as up to its last answer
	buildingTicks   = 10 // for each literal of the program
)

// A Search is a search.Strategy. It builds nothing before its first turn.
type Search struct {
	source Source // nil once the network is built
	tuning *tuning.Local
	seed   uint64

	*annealer
	link        link
	version     int64   // of the last standing that was read
	proposed    []int64 // the costs of the last turn's proposal, or nil
	lastSuccess int64   // the effort up to the last proposal that became an answer
	refusals    int     // proposals in a row that have come to nothing
}

// New returns a search for the problem of a source.
func New(source Source, t *tuning.Local, seed uint64) *Search {
	return &Search{source: source, tuning: t, seed: seed}
}

// Detached implements search.Strategy. Describing the problem and reading an answer's integers touch what the engine uses.
func (s *Search) Detached() bool {
	return s.annealer != nil && len(s.variables) == 0
}

// Turn implements search.Strategy.
func (s *Search) Turn(ctx context.Context, standing search.Standing, work int64) (found search.Finding, err error) {
	err = limit.Catch(func() { found = s.turn(limit.NewMeter(ctx), standing, work) })
	return found, err
}

func (s *Search) turn(meter *limit.Meter, standing search.Standing, work int64) (found search.Finding) {
	if s.hearVerdict(standing); s.source != nil {
		if s.source.Incomplete(work / waitingDiscount) {
			return search.Finding{Work: work}
		}
		found.Work, found.Retired = s.build(meter, standing)
	}
	if found.Retired = found.Retired || s.refusals >= s.tuning.MostRefusals; found.Retired {
		s.annealer, s.link = nil, link{}
		return found
	}
	s.adopt(standing)
	s.firstOpen = standing.Level
	start := s.effort
	for s.effort-start < work*effortPerTick && !(standing.Costs == nil && s.hasNews(standing)) {
		before := s.effort
		s.round()
		meter.Spend(int(s.effort-before) / effortPerTick)
	}
	if s.hasNews(standing) {
		s.tuning.Proposed.Taken()
		found.Proposal, s.proposed = s.link.proposal(s.walker, &s.best), slices.Clone(s.bestCosts)
	}
	// It makes the moves of the search around a guess far more cheaply, but is no match for one on schedules.
	s.found, found.Expert = false, len(s.variables) == 0 && s.effort < expertSpan*s.lastSuccess
	found.Work += (s.effort - start) / effortPerTick
	return found
}

// hasNews reports whether the best state is worth proposing.
func (s *Search) hasNews(standing search.Standing) bool {
	bounded := min(len(s.link.bound), len(s.bestCosts))
	return s.found && slices.Compare(s.bestCosts[:bounded], s.link.bound[:bounded]) <= 0 &&
		(standing.Costs == nil || slices.Compare(s.bestCosts, standing.Costs) < 0)
}

// build makes the network. That starts at the best answer, or else anywhere.
func (s *Search) build(meter *limit.Meter, standing search.Standing) (work int64, failed bool) {
	p := s.source.Describe()
	if s.source = nil; p.Program.Size() > s.tuning.MostLiterals {
		return 0, true
	}
	s.annealer = newAnnealer(newWalker(&p, s.seed, meter), s.tuning)
	s.link = newLink(&p, s.circuit)
	s.countPaths()
	s.save(&s.best)
	for i, x := range s.variables {
		s.best.values[i] = s.quantities[x].Low
	}
	s.adopt(standing)
	settled := s.load(&s.best)
	if s.violations == 0 {
		s.noteFeasible()
	}
	return buildingTicks * int64(p.Program.Size()), !settled || len(s.atoms) == 1 && len(s.variables) == 0
}

func (s *Search) countPaths() {
	has := func(k kind) bool { return slices.ContainsFunc(s.parts, func(p part) bool { return p.kind == k }) }
	for path, taken := range map[*tuning.Path]bool{
		&s.tuning.Tabulated: len(s.entries) > 0, &s.tuning.Crowded: has(crowded), &s.tuning.Founded: has(founded),
	} {
		if taken {
			path.Taken()
		}
	}
}

// hearVerdict takes in what the engine has made of the last proposal. One fails where the
// program has more to it than the circuit knows, as with #edge or cycles through disjunctions.
func (s *Search) hearVerdict(standing search.Standing) {
	switch {
	case s.proposed == nil:
	case standing.Costs != nil && slices.Compare(standing.Costs, s.proposed) <= 0:
		s.refusals, s.lastSuccess = 0, s.effort
	default:
		s.refusals, s.bestCosts, s.version = s.refusals+1, nil, 0
	}
	s.proposed = nil
}

// adopt has the next cycle start from the engine's answer, if that is better than the best state.
func (s *Search) adopt(standing search.Standing) {
	if standing.Model == nil || standing.Version == s.version || !s.link.covers(standing.Model) {
		return
	}
	if s.version = standing.Version; s.bestCosts == nil || slices.Compare(standing.Costs, s.bestCosts) < 0 {
		s.bestCosts = slices.Clone(standing.Costs)
		s.link.read(s.circuit, standing.Model, &s.best)
	}
}
