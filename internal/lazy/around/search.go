// Package around searches around a guess, for programs that are too large to ground. It finds answers and better
// answers, and proves nothing.
//
// With the guess given, a program is a function that closures can evaluate: problem.go turns it into one from picked atoms to
// violations and costs, and package upkeep follows each change. The search starts with no pick and repairs violations, under
// weights that grow where they persist. Then it anneals (anneal.go). It learns which moves (moves.go) pay, and which repair
// each constraint. Between moves it has neighbourhoods grounded and solved (neighbourhood.go).
//
// What it finds is an answer set unless an atom supports itself through an aggregate, so the caller checks it.
package around

import (
	"math"
	"math/rand/v2"
	"slices"

	"github.com/aspjit/aspjit/closures"
	"github.com/aspjit/aspjit/internal/base/limit"
	"github.com/aspjit/aspjit/internal/base/tuning"
	"github.com/aspjit/aspjit/internal/ground"
	"github.com/aspjit/aspjit/internal/lang/ir"
	"github.com/aspjit/aspjit/join"
	"github.com/aspjit/aspjit/scc"
)

// A Search is the picks in hand, and the best answer so far. Its methods leave by limit.Abort, as chains do.
type Search struct {
	*problem
	// Moves counts those that were tried. Improvements counts the answers that were the best so far.
	Moves, Improvements int64
	// Advances counts those, and before them the picks that had fewer violations than any before.
	Advances int64

	tuning   *tuning.Around
	random   *rand.Rand
	moves    []move
	anywhere bandit // draws the moves that aim at no violation
	levels   []level
	violated int
	fewest   int  // violations, so far
	begun    bool // the picks are no longer the empty set that it starts with
	solver   Solver
	moving   int64 // the work that moves have done
	schedule
	neighbourhoods
	trial
}

// Atoms gives the true atoms of a predicate, or nil if it does not know them.
type Atoms func(ir.Pred) *join.Relation

// New prepares a search. db holds the facts of the program. It fails with ErrUnsuited, or with upkeep.ErrTooLarge
// if the fixed rules and the choices have more instances than the allowance.
func New(m *closures.Machine, db *ground.Database, graph *scc.Graph, allowance int64, seed uint64, solver Solver) (s *Search, err error) {
	err = limit.Catch(func() {
		s = &Search{problem: newProblem(m, db, graph, allowance), tuning: &m.Guard.Tuning().Around, random: rand.New(rand.NewPCG(seed, 0))}
		s.draft, s.usualWork, s.solver = draft{random: s.random, guesses: s.guesses}, 1, solver
		s.listKinds()
		s.listMoves()
		s.anywhere = newBandit(len(s.moves))
		s.watchCosts()
		s.watchCrowds()
		for _, c := range s.constraints {
			s.watchViolations(c)
		}
		s.startRepair()
		s.fewest = s.violated
		s.noteAnswer()
	})
	return s, err
}

// listMoves lists each move by itself, and in the second half each with a chase.
func (s *Search) listMoves() {
	for _, g := range s.guesses {
		for _, draw := range s.movesOf(g) {
			trusted := firstTrusted
			s.moves = append(s.moves, move{guess: g, draw: draw, trusted: &trusted})
		}
	}
	for _, m := range s.moves {
		m.chased = true
		s.moves = append(s.moves, m)
	}
}

func (s *Search) watchViolations(c *constraint) {
	c.attach(s.problem)
	c.repairs, c.sequels = newBandit(len(s.moves)), newBandit(len(s.moves)/2)
	s.violated += c.violations.Len()
	c.violations.Watch = func(row int32, present bool) {
		violation := c.violations.Row(row)
		excess := c.excess(violation)
		if present {
			s.violated, s.penalty, c.moved = s.violated+1, s.penalty+c.penalty(violation, excess), c.moved+excess-1
			s.caused = append(s.caused, target{c, row})
		} else {
			s.violated, s.penalty, c.moved = s.violated-1, s.penalty-c.penalty(violation, excess), c.moved-excess+1
		}
	}
}

// Answered reports whether there is a best answer.
func (s *Search) Answered() bool { return s.Improvements > 0 }

// Violations returns how many instances of constraints the picks in hand violate.
func (s *Search) Violations() int { return s.violated }

// Cost returns the cost of the best answer at a priority.
func (s *Search) Cost(priority int64) int64 {
	if i := slices.IndexFunc(s.levels, func(l level) bool { return l.priority == priority }); i >= 0 {
		return s.levels[i].best
	}
	return 0
}

// Priorities returns those that the fixed atoms allow, and those at which some picks have had a cost. They may repeat.
func (s *Search) Priorities() []int64 {
	priorities := slices.Clone(s.priorities)
	for _, l := range s.levels {
		priorities = append(priorities, l.priority)
	}
	return priorities
}

// Run searches for about so much work. It returns early with the first answer.
func (s *Search) Run(work int64) {
	deadline, answered := s.machine.Work+work, s.Answered()
	if !s.begun && !answered {
		s.construct(4 * max(work, s.tuning.SetupRows))
		s.fewest = s.violated
		s.noteAnswer()
	}
	for s.begun = true; s.machine.Work < deadline && answered == s.Answered(); {
		s.machine.Guard.Poll()
		if s.solver != nil && len(s.kinds) > 0 && s.charged < float64(s.moving) {
			s.groundNeighbourhood()
			continue
		}
		if s.Answered() && !s.calibrated {
			s.calibrate()
		}
		s.try()
		if s.Moves++; s.Moves >= s.epochEnd || s.moving >= s.epochWork {
			s.endEpoch()
		}
	}
}

// noteAnswer keeps the picks in hand if they are the best answer so far.
func (s *Search) noteAnswer() {
	if s.violated < s.fewest && s.violated > 0 {
		s.fewest = s.violated
		s.Advances++
	}
	if s.violated > 0 || s.Answered() && !s.cheaper() {
		return
	}
	s.fewest = 0
	s.Advances++
	for _, g := range s.guesses {
		g.keep()
	}
	for i := range s.levels {
		s.levels[i].best = s.levels[i].cost
	}
	if s.Improvements++; s.Improvements == 1 {
		s.startAnnealing()
	}
}

// settleAll draws the consequences of a large change, and takes it back if they do not come to an end.
func (s *Search) settleAll() bool {
	const workPerRow = 20
	settled := s.model.Settle(workPerRow * s.tuning.SetupRows)
	if !settled {
		s.model.Undo(0)
	}
	return settled
}

func (s *Search) returnToBest() bool {
	for _, g := range s.guesses {
		g.restore(s.model)
	}
	return s.settleAll()
}

// Best returns the atoms of the best answer in the components that guess, and the fixed atoms that the search has needed.
func (s *Search) Best() Atoms {
	atoms := map[ir.Pred]*join.Relation{}
	for _, pred := range s.fixed {
		atoms[pred] = s.db.Relation(pred)
	}
	if s.returnToBest() {
		for _, pred := range s.stated {
			atoms[pred] = s.inHand(pred)
		}
		s.model.Undo(0)
	}
	return func(pred ir.Pred) *join.Relation { return atoms[pred] }
}

// Offer has the search consider an answer that was found elsewhere.
// If there is none yet, the search goes on from it, also if it needs repair.
func (s *Search) Offer(atoms Atoms) {
	answered := s.Answered()
	s.begun = true
	s.pickAll(atoms)
	s.noteAnswer()
	if answered {
		s.model.Undo(0)
	}
	s.model.Commit()
}

// Start has a search that has not run yet begin from some atoms, and not from none.
func (s *Search) Start(atoms Atoms) {
	s.Improvements, s.fewest = 0, math.MaxInt
	s.startRepair()
	s.Offer(atoms)
}

// Guessed returns the predicates that Offer asks for.
func (s *Search) Guessed() []ir.Pred { return s.guessed }

// size is about how many decisions an answer makes.
func (s *Search) size() (size int) {
	for _, g := range s.guesses {
		size += max(g.picks.len(), int(math.Sqrt(float64(g.offers.factors[0].len()))))
	}
	return size
}

// anyViolation draws a constraint that is violated, and one of its violations. The bounds of choices tend to come first.
func (s *Search) anyViolation() target {
	var chosen *constraint
	odds := 0
	for _, c := range s.constraints {
		share := min(c.violations.Len(), 4)
		if c.bounded != nil {
			share *= 4
		}
		if odds += share; share > 0 && s.random.IntN(odds) < share {
			chosen = c
		}
	}
	rows := chosen.all.Rows(nil)
	return target{chosen, rows[s.random.IntN(len(rows))]}
}
