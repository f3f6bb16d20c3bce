package gopher

import (
	"context"
	"math"

	"github.com/aspjit/aspjit/internal/base/limit"
)

// Work is counted in steps of about the time that it takes to read one literal, so a budget ends at the same point in every run.
const (
	workPerRound    = 2000 // of the loop, which starts a goroutine
	workPerConflict = 400
	// gophersat goes through all its variables in each conflict.
	varsPerWork = 2
)

// A budget is the work that an engine has done and may do.
type budget struct {
	spent   int64
	allowed func() int64 // nil if there is no limit
}

// Limit makes searches fail with limit.ErrSteps once the work of the engine passes what allowed returns. It is then of no more use.
func (e *Engine) Limit(allowed func() int64) { e.budget.allowed = allowed }

// Work returns the work done so far.
func (e *Engine) Work() int64 { return e.budget.spent }

// meter returns a meter for what is left, which has to be settled.
func (b *budget) meter(ctx context.Context) *limit.Meter {
	if b.allowed == nil {
		return limit.NewMeterWithin(ctx, math.MaxInt64)
	}
	return limit.NewMeterWithin(ctx, b.allowed()-b.spent)
}

func (b *budget) settle(meter *limit.Meter) { b.spent += meter.Spent() }

func conflictPrice(in *instance) int64 { return workPerConflict + int64(len(in.source)/varsPerWork) }
