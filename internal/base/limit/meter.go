package limit

import "context"

// meterSteps is the work between two looks at the context: well under a millisecond.
const meterSteps = 1 << 12

// A Meter lets long loops notice cancellation by counting their steps. Unlike a Guard it
// needs no release, so it suits what an engine keeps. It belongs to one goroutine.
type Meter struct {
	ctx  context.Context
	left int
}

// NewMeter returns a meter that follows ctx.
func NewMeter(ctx context.Context) *Meter { return &Meter{ctx: ctx} }

// Spend counts steps of work, and now and then aborts if the context is done. After that it always does.
func (m *Meter) Spend(steps int) {
	m.left -= steps
	if m.left < 0 {
		m.look()
	}
}

func (m *Meter) look() {
	if m.ctx.Err() != nil {
		Abort(context.Cause(m.ctx))
	}
	m.left = meterSteps
}
