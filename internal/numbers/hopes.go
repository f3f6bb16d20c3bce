package numbers

import (
	"context"
	"slices"

	"github.com/aspjit/aspjit/internal/ground"
	"github.com/aspjit/aspjit/internal/sat"
	"github.com/aspjit/aspjit/internal/solver/search"
)

// An arrival time follows the chosen edges from the depot, so the engine can reason about it only on routes that get there.
// Mostly every stop has one in every answer, but no constraint says so in a way that propagates, and the engine
// escapes from each late arrival into cycles that have no times at all. So a first answer is also sought under the hope
// that all keys on such cycles have a value.

// hopes is a search.Strategy that proposes literals until there is an answer, without those that are refuted.
type hopes struct{ literals []sat.Lit }

// Hopes returns the strategy for a first answer, or none if no value travels along guessed edges.
func (s *Solution) Hopes() []search.Strategy {
	b, h := s.builder, new(hopes)
	for _, p := range b.predicates() {
		for _, has := range b.db.Tables[p.has].Atoms {
			if b.cyclic && !p.guessed && b.graph.Of(p.pred).Recursive && has != ground.Always && s.literal(has).Var() != sat.True.Var() {
				h.literals = append(h.literals, s.literal(has))
			}
		}
	}
	if h.literals == nil {
		return nil
	}
	b.tuning.Hoped.Taken()
	return []search.Strategy{h}
}

func (h *hopes) Turn(_ context.Context, standing search.Standing, _ int64) (search.Finding, error) {
	h.literals = slices.DeleteFunc(slices.Clone(h.literals), func(l sat.Lit) bool { return slices.Contains(standing.Refuted, l) })
	if standing.Costs != nil || len(h.literals) == 0 {
		return search.Finding{Retired: true}, nil
	}
	return search.Finding{Proposal: h.literals}, nil
}

func (h *hopes) Detached() bool { return false }
