package lazy

import (
	"sync"

	"github.com/aspjit/aspjit/internal/base/limit"
	"github.com/aspjit/aspjit/internal/sat"
)

// A Layer is the lazy constraints in one engine: its check, its propagator, and the growth that grounds those which cost too much.
// The checks of the engine's workers take turns with it, since all chains of a program share one machine.
type Layer struct {
	turn       sync.Mutex
	world      *World
	engine     sat.Engine
	seed       uint64
	stats      *Stats
	extend     func(ground func()) error
	checker    *Checker // nil once no constraint is lazy
	propagator *Propagator
}

// Attach gives the lazy constraints of a world to an engine. It returns nil if there are none.
// For a promotion, extend has to call ground, and add the rules that this makes to the engine.
func Attach(w *World, engine sat.Engine, seed uint64, stats *Stats, extend func(ground func()) error) *Layer {
	l := &Layer{world: w, engine: engine, seed: seed, stats: stats, extend: extend}
	if l.compile(); l.checker == nil {
		return nil
	}
	engine.AddCheck(l)
	engine.AddPropagator(l)
	engine.AddGrowth(l)
	return l
}

func (l *Layer) compile() {
	if l.checker = NewChecker(l.world, l.seed, l.stats); l.checker != nil {
		l.checker.allowPromotion(l.engine)
		l.propagator = l.checker.Propagator()
	}
}

// Check implements sat.Check.
func (l *Layer) Check(candidate sat.Assignment, add func(clause []sat.Lit)) error {
	if l.checker == nil {
		return nil
	}
	l.turn.Lock()
	defer l.turn.Unlock()
	return l.checker.Check(candidate, add)
}

// Propagate implements sat.Propagator.
func (l *Layer) Propagate(search sat.Search) error {
	if l.checker == nil {
		return nil
	}
	l.turn.Lock()
	defer l.turn.Unlock()
	return l.propagator.Propagate(search)
}

// Undo implements sat.Propagator.
func (l *Layer) Undo(n int) {
	if l.checker != nil {
		l.turn.Lock()
		defer l.turn.Unlock()
		l.propagator.Undo(n)
	}
}

// Hinders reports whether a constraint is still lazy. If so, it is charged the work that somebody who
// needs it grounded has lost by waiting, which brings its promotion nearer. A nil layer hinders nobody.
func (l *Layer) Hinders(work int64) bool {
	if l == nil || l.checker == nil {
		return false
	}
	l.turn.Lock()
	defer l.turn.Unlock()
	for _, k := range l.checker.constraints {
		k.effort += work / int64(len(l.checker.constraints))
	}
	l.checker.promoter.chargeConflicts(nil, 0)
	return true
}

// Due implements sat.Growth.
func (l *Layer) Due() bool { return l.checker != nil && len(l.checker.promoter.requests) > 0 }

// Grow implements sat.Growth. It grounds the constraints that have asked for it.
func (l *Layer) Grow() error {
	l.stats.Promotions++
	l.world = l.world.successor()
	return limit.Catch(func() {
		limit.Check(l.extend(func() {
			for _, r := range l.checker.promoter.requests {
				l.world.layers.Promote(r.constraint, r.allowance)
			}
		}))
		l.compile()
	})
}

// ForWorker returns the check for a further worker of the engine, which may run on another goroutine.
func (l *Layer) ForWorker() sat.Check { return workerCheck{l} }

type workerCheck struct{ layer *Layer }

func (w workerCheck) Check(candidate sat.Assignment, add func(clause []sat.Lit)) error {
	l := w.layer
	if l.checker == nil {
		return nil
	}
	l.turn.Lock()
	defer l.turn.Unlock()
	l.checker.tuning.WorkerChecked.Taken()
	return limit.Catch(func() { l.checker.evaluate(candidate, add) })
}
