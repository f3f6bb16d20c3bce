package native

import (
	"context"

	"github.com/aspjit/aspjit/internal/sat"
)

// AddGrowth implements sat.Engine.
func (e *Engine) AddGrowth(g sat.Growth) { e.growths = append(e.growths, g) }

// Replicate implements sat.Engine. There is just one worker.
func (e *Engine) Replicate(func(sat.Engine) error) {}

// letGrow runs the growths that are due. The search then takes its assumptions again, and so an enumeration finds its place.
func (e *Engine) letGrow(ctx context.Context) error {
	e.backtrack(0)
	if err := sat.GrowIfDue(e.growths); err != nil {
		return err
	}
	return e.Load(ctx)
}
