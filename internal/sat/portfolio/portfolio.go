// Package portfolio is a SAT engine that lets several native engines search side by side.
//
// All workers have the same variables and constraints, the bounds of an optimisation included, so whatever one of
// them learns holds for all. They search in rounds (race.go). Between two rounds none of them runs, and that is
// when they exchange lemmas, so the engines need no locks. An enumeration is split into branches (enumerate.go).
//
// The first worker is the leader. It works alone until a search turns out hard; only then are the followers
// loaded, and what was added later is replayed to them from a log. Checks and propagators that were added after
// Replicate belong to the leader alone and run on the caller's goroutine. The followers then solve a weaker problem:
// their lemmas and cores hold, but their solutions are only proposals.
//
// Workers with integer variables each make literals of their own, so they cannot share all. The followers are then scouts:
// they exchange no lemmas, propose values for the first variables only, and leave as soon as anything is added.
package portfolio

import (
	"context"

	"github.com/aspjit/aspjit/internal/base/tuning"
	"github.com/aspjit/aspjit/internal/sat"
	"github.com/aspjit/aspjit/internal/sat/native"
)

// maxWorkers is the size of the largest portfolio. Each worker reads the lemmas of all others.
const maxWorkers = 64

// An Engine implements sat.Engine. Like any other, it is for use by one goroutine.
type Engine struct {
	tuning    *tuning.Engine
	leader    *native.Engine
	followers []*follower

	load     func(sat.Engine) error           // nil while the leader has to work alone
	changes  sat.Log                          // what the leader was given since the followers last worked
	end      sat.Mark                         // of those changes, while followers work
	lemmas   map[*native.Engine]native.Lemmas // what each worker has learned in the last round
	guide    sat.Assignment                   // the last one since then, if any
	weakened bool                             // the leader has checks that the followers lack
	growths  []sat.Growth
	common   sat.Var // if the followers are scouts, the last variable that all workers have; otherwise 0
	racing   bool    // followers are at work, so nothing can be added

	winner *native.Engine // has the result of the last search
	// The counts of the workers when they last rested. The leader's is used only while it runs on another goroutine.
	ofFollowers, ofLeader sat.Stats
	away                  bool
}

type follower struct {
	engine  *native.Engine
	loaded  bool
	applied sat.Mark // how much of the changes it has had
}

var _ sat.Engine = (*Engine)(nil)

// New returns an engine without constraints. It has the given number of workers once Replicate is called.
func New(seed uint64, t *tuning.Tuning, workers int) *Engine {
	e := &Engine{tuning: &t.Engine, leader: native.NewTuned(seed, t)}
	for member := 1; member < min(workers, maxWorkers); member++ {
		f := &follower{engine: native.NewTuned(seed+uint64(member), t)}
		f.engine.Join(member)
		e.followers = append(e.followers, f)
	}
	e.winner = e.leader
	return e
}

// Replicate implements sat.Engine.
func (e *Engine) Replicate(load func(sat.Engine) error) {
	if len(e.followers) == 0 {
		return
	}
	if e.load = load; !e.leader.Completes() {
		e.leader.Join(0)
	} else if e.common, e.weakened = sat.Var(e.leader.Stats().Vars), true; e.common == 0 {
		e.dismissFollowers()
	}
	for _, f := range e.followers {
		if e.common > 0 {
			f.engine.Leave()
		}
	}
}

// logs reports whether what is being added has to be recorded for the followers. Scouts could not follow it, and are dismissed.
func (e *Engine) logs() bool {
	if e.common > 0 {
		e.dismissFollowers()
	}
	return e.load != nil
}

// dismissFollowers leaves all further work to the leader.
func (e *Engine) dismissFollowers() {
	e.load, e.followers, e.changes, e.weakened = nil, nil, sat.Log{}, false
	e.common = 0
	e.leader.Leave()
}

// catchUp gives a follower all that the leader has.
func (e *Engine) catchUp(ctx context.Context, f *follower) error {
	if !f.loaded {
		if err := e.load(f.engine); err != nil {
			return err
		}
		f.loaded = true
	}
	e.changes.Replay(f.applied, e.end, f.engine)
	f.applied = e.end
	return f.engine.Load(ctx)
}

// NewVar implements sat.Engine.
func (e *Engine) NewVar() sat.Var {
	if e.logs() {
		e.changes.NewVar()
	}
	return e.leader.NewVar()
}

// AddClause implements sat.Engine.
func (e *Engine) AddClause(lits []sat.Lit) {
	if e.leader.AddClause(lits); e.logs() {
		e.changes.AddClause(lits)
	}
}

// AddAtLeast implements sat.Engine.
func (e *Engine) AddAtLeast(condition sat.Lit, lits []sat.Lit, weights []int64, bound int64) {
	if e.leader.AddAtLeast(condition, lits, weights, bound); e.logs() {
		e.changes.AddAtLeast(condition, lits, weights, bound)
	}
}

// AddCheck implements sat.Engine.
func (e *Engine) AddCheck(c sat.Check) {
	e.leader.AddCheck(c)
	e.weakened = e.load != nil
}

// AddPropagator implements sat.Engine.
func (e *Engine) AddPropagator(p sat.Propagator) {
	e.leader.AddPropagator(p)
	if _, completes := p.(sat.Completer); completes && e.load != nil {
		e.dismissFollowers()
	}
	e.weakened = e.load != nil
}

// AddGrowth implements sat.Engine. It waits until the followers are at rest.
func (e *Engine) AddGrowth(g sat.Growth) {
	e.growths = append(e.growths, g)
	e.leader.AddGrowth(restingGrowth{g, e})
}

type restingGrowth struct {
	sat.Growth
	of *Engine
}

func (g restingGrowth) Due() bool { return !g.of.racing && g.Growth.Due() }

// Advance implements sat.Engine. The followers keep to their own ways.
func (e *Engine) Advance() { e.leader.Advance() }

// Prefer implements sat.Engine. The followers keep to their own ways.
func (e *Engine) Prefer(lits []sat.Lit) { e.leader.Prefer(lits) }

// Steer implements sat.Engine. The order of the solutions then matters, so the leader goes on alone.
func (e *Engine) Steer(advice []sat.Advice) bool {
	e.dismissFollowers()
	return e.leader.Steer(advice)
}

// Guide implements sat.Engine.
func (e *Engine) Guide(near sat.Assignment) {
	if e.leader.Guide(near); e.load != nil && e.common == 0 {
		e.guide = append(e.guide[:0], near...)
	}
}

// Model implements sat.Engine.
func (e *Engine) Model() sat.Assignment { return e.winner.Model() }

// Core implements sat.Engine.
func (e *Engine) Core() []sat.Lit { return e.winner.Core() }

// Implied implements sat.Engine.
func (e *Engine) Implied(ctx context.Context, l sat.Lit) ([]sat.Lit, error) {
	return e.leader.Implied(ctx, l)
}

// Probe implements sat.Engine.
func (e *Engine) Probe(ctx context.Context, work func(sat.Prober)) error {
	return e.leader.Probe(ctx, work)
}

// Stats implements sat.Engine. It counts the work of all workers.
func (e *Engine) Stats() sat.Stats {
	if e.away {
		return e.ofLeader.Plus(e.ofFollowers)
	}
	return e.leader.Stats().Plus(e.ofFollowers)
}

// countFollowers brings the count of the followers' work up to date. They must be at rest.
func (e *Engine) countFollowers() {
	e.ofFollowers = sat.Stats{}
	for _, f := range e.followers {
		e.ofFollowers = e.ofFollowers.Plus(f.engine.Stats())
	}
}
