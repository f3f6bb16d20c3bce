package native

import (
	"context"
	"slices"

	"github.com/aspjit/aspjit/internal/sat"
)

// Probe implements sat.Engine. It leaves the saved phases as they were.
func (e *Engine) Probe(ctx context.Context, work func(sat.Prober)) error {
	e.setAssumptions(nil)
	if err := e.Load(ctx); err != nil {
		return err
	}
	if e.refuted = e.refuted || !e.propagate(); e.refuted {
		return nil
	}
	saved := slices.Clone(e.phases.saved)
	work(&prober{engine: e})
	e.backtrack(0)
	copy(e.phases.saved, saved)
	return context.Cause(ctx)
}

// A prober gives each assumption a level.
type prober struct {
	engine *Engine
	failed int // the level of the first conflict, or 0
}

func (p *prober) Assume(l sat.Lit) bool {
	e := p.engine
	if p.failed == 0 && !e.value.False(l) {
		e.decide(l)
		if e.propagate() {
			return true
		}
	} else {
		e.decide(sat.True)
	}
	if p.failed == 0 {
		p.failed = e.level()
	}
	return false
}

func (p *prober) Retract(n int) {
	if p.engine.backtrack(n); n < p.failed {
		p.failed = 0
	}
}

func (p *prober) Assignment() sat.Assignment { return p.engine.value }

func (p *prober) Trail() []sat.Lit { return p.engine.trail }

func (p *prober) Ticks() int64 { return p.engine.ticks }
