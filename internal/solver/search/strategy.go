package search

import (
	"context"

	"github.com/aspjit/aspjit/internal/sat"
)

// A Strategy looks for better answers in a way of its own, in turns between those of the complete search.
// It need not be right: what it proposes counts only once the engine and its checks have made an answer of it.
type Strategy interface {
	// Turn goes on from where the last turn stopped, for about the given work, and does not use the engine.
	// The unit of work is the engine's tick, of which some 50 million take a second. An error ends the search.
	Turn(ctx context.Context, standing Standing, work int64) (Finding, error)
	// Detached reports that Turn touches only the strategy's own data, so that it may run beside the engine.
	// It is asked between turns, until it first says so.
	Detached() bool
}

// A Standing is how far the search has come. Its slices are never changed, so a strategy may keep them.
type Standing struct {
	Costs []int64 // of the best answer; nil before the first
	// Model is the best answer that the engine has accepted, or nil. Version rises whenever it is replaced.
	Model   sat.Assignment
	Version int64
	Values  []int64 // the integers of Model, if the task says how to get them
	// Level is the priority in hand, as an index into Costs. Those before it are at their optimum, and Lower bounds its own cost.
	Level int
	Lower int64
	// Refuted, if the engine has refuted the strategy's last proposal, is literals of it that hold together in no better answer.
	Refuted []sat.Lit
}

// A Finding is the result of one turn.
type Finding struct {
	Work int64 // what the turn took
	// Proposal, unless it is empty, is literals that are thought to hold in a better answer. The engine assumes them and finds the rest.
	Proposal []sat.Lit
	// Costs, unless it is nil, belongs to an answer that the strategy has itself had checked and passed on. The search has to beat it.
	Costs []int64
	// Lower, if Bounded is set, is a proven bound on the cost at Standing.Level, for the answers that are optimal at the levels before it.
	Lower   int64
	Bounded bool
	Expert  bool // the strategy is made for this very problem, as far as it can tell, so the others get few turns
	Retired bool // the strategy wants no more turns
}
