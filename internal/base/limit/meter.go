package limit

import (
	"context"
	"errors"
	"math"
	"runtime"
)

// meterSteps is the work between two looks at the context: well under a millisecond.
const meterSteps = 1 << 12

// ErrSteps is what a meter aborts with when it has counted all the steps that it was given.
var ErrSteps = errors.New("the budget of work is spent")

// A Meter lets long loops notice cancellation by counting their steps. Unlike a Guard it
// needs no release, so it suits what an engine keeps. It belongs to one goroutine.
type Meter struct {
	ctx  context.Context
	left int   // until the next look
	due  int64 // the steps that will have been counted by then
	most int64
}

// NewMeter returns a meter that follows ctx.
func NewMeter(ctx context.Context) *Meter { return NewMeterWithin(ctx, math.MaxInt64) }

// NewMeterWithin returns a meter that also aborts, with ErrSteps, soon after it has counted more than so many steps.
func NewMeterWithin(ctx context.Context, steps int64) *Meter { return &Meter{ctx: ctx, most: steps} }

// Spend counts steps of work, and now and then aborts if the context is done. After that it always does.
func (m *Meter) Spend(steps int) {
	m.left -= steps
	if m.left < 0 {
		m.look()
	}
}

// Spent returns the steps that were counted.
func (m *Meter) Spent() int64 { return m.due - int64(m.left) }

// Left returns the steps that may yet be counted.
func (m *Meter) Left() int64 { return max(m.most-m.Spent(), 0) }

func (m *Meter) look() {
	if cooperative {
		runtime.Gosched()
	}
	if m.ctx.Err() != nil {
		Abort(context.Cause(m.ctx))
	}
	if m.Spent() > m.most {
		Abort(ErrSteps)
	}
	m.due, m.left = m.Spent()+meterSteps, meterSteps
}
