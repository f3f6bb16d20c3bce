// Package stable supplies what a program's completion misses.
//
// A model of the completion is stable if no set of its atoms is unfounded, that is, derived
// only from itself. Such a set lies within one component of the positive dependency graph.
// Source pointers find it in polynomial time (sources.go, repair.go, unfounded.go), unless one
// disjunction has two heads in the component; that takes a second search (minimal.go,
// derive.go, tester.go). The package also keeps the #edge graph free of cycles (acyclic.go, order.go).
//
// Each condition is a sat.Check, which is exact by itself. Where it pays, a sat.Propagator
// draws the same conclusions early.
package stable

import (
	"context"

	"github.com/aspjit/aspjit/internal/base/limit"
	"github.com/aspjit/aspjit/internal/base/tuning"
	"github.com/aspjit/aspjit/internal/sat"
)

// Conditions is what the completion of a program misses. Attach only reads it, so engines may share one.
type Conditions struct {
	Vars  int // the literals are of the variables below this
	Loops Loops
	Edges []Edge
}

// A setting is what the checks of one engine have in common.
type setting struct {
	ctx       context.Context
	meter     *limit.Meter
	tuning    *tuning.Stability
	vars      int
	engine    sat.Engine // whose candidates are checked
	newEngine func() sat.Engine
}

// Attach makes engine, which holds the completion, accept only stable models. Head cycles are searched
// with engines from newEngine. Once ctx is cancelled the checks fail, and engine cannot be used again.
func (c *Conditions) Attach(ctx context.Context, t *tuning.Stability, engine sat.Engine, newEngine func() sat.Engine) error {
	s := &setting{ctx, limit.NewMeter(ctx), t, c.Vars, engine, newEngine}
	return limit.Catch(func() {
		s.requireFounded(&c.Loops)
		s.forbidCycles(c.Edges)
	})
}

func (s *setting) requireFounded(p *Loops) {
	if len(p.lit) == 0 {
		return
	}
	u := newUnfounded(s, p)
	for _, atom := range u.findFirstSources() {
		s.engine.AddClause([]sat.Lit{p.lit[atom].Not()})
	}
	s.engine.AddPropagator(u)
	s.engine.AddCheck(u)
	if m := newMinimality(&u.sources); m != nil {
		s.engine.AddPropagator(m)
		s.engine.AddCheck(m)
	}
}
