package search

import (
	"context"
	"fmt"
	"runtime/debug"
	"slices"
	"sync/atomic"

	"github.com/aspjit/aspjit/internal/sat"
)

// A team is the strategies of a task. Each has an account, as the complete search has, and whoever has been
// charged least gets the next turn. A strategy's work is cheap while it finds answers, and gets dearer as it stalls.
type team struct {
	members  []*member
	complete float64 // what the complete search has been charged
	idle     int     // the workers that no strategy has
	version  int64   // of best
	best     sat.Assignment
	values   []int64
}

// A member is a strategy with its account.
type member struct {
	strategy Strategy
	charged  float64
	useful   int64 // its work up to its last success
	stalled  int64 // and since then
	checking int64 // what the engine took over its last proposal
	refuted  []sat.Lit
	expert   bool

	aside bool     // it runs beside the engine
	away  *absence // nil unless it is running now
}

// An absence is the turns that a strategy takes on a goroutine of its own, until it has news or there is news for it.
type absence struct {
	standing Standing
	outdated atomic.Bool
	cancel   context.CancelFunc
	done     chan struct{}

	// Once done is closed:
	finding  Finding
	err      error
	panicked string
}

func newTeam(strategies []Strategy, workers int) (t team) {
	t.idle = workers - 1
	for _, s := range strategies {
		t.members = append(t.members, &member{strategy: s})
	}
	return t
}

// dismiss stops the strategies that run beside the engine, and waits for them.
func (t *team) dismiss() {
	for _, m := range t.members {
		if m.away != nil {
			m.away.cancel()
			<-m.away.done
		}
	}
}

func (t *team) runsAside() bool {
	return slices.ContainsFunc(t.members, func(m *member) bool { return m.aside })
}

// neediest returns the member whose turn it is, or nil if it is that of the complete search.
func (t *team) neediest() (next *member) {
	least := t.complete
	for _, m := range t.members {
		if !m.aside && m.charged < least {
			next, least = m, m.charged
		}
	}
	return next
}

// consultTeam gives the strategies the turns that they are owed, after the complete search has done some work.
// It ends early once settled says that the priority in hand needs no more.
func (r *run) consultTeam(work int64, settled func() bool) error {
	t := &r.team
	t.complete += float64(work)
	for _, m := range slices.Clone(t.members) {
		if !m.aside && t.idle > 0 && m.strategy.Detached() {
			m.aside, t.idle = true, t.idle-1
		}
		if m.aside && !settled() {
			if err := r.visit(m); err != nil {
				return err
			}
		}
	}
	for m := t.neediest(); m != nil && !settled(); m = t.neediest() {
		r.tuning.StrategyTurn.Taken()
		standing := r.standingFor(m)
		finding, err := m.strategy.Turn(r.ctx, standing, r.turnOf(m))
		if err == nil {
			err = r.take(m, standing, finding)
		}
		if err != nil {
			return err
		}
	}
	return nil
}

// turnOf returns the length of a strategy's next turn. It is short at first, so that an easy
// problem pays little, and never long, since what a turn finds is lost if the search is stopped in it.
func (r *run) turnOf(m *member) int64 {
	shortest := int64(r.tuning.FirstTurn) * workPerTurnUnit
	return min(shortest+(m.useful+m.stalled)/2, r.tuning.LongestTurn) + 4*m.checking
}

func (r *run) standingFor(m *member) Standing {
	standing := r.standing()
	standing.Refuted, m.refuted = m.refuted, nil
	return standing
}

func (r *run) standing() Standing {
	return Standing{
		Costs: slices.Clone(r.outcome.Costs), Model: r.team.best, Version: r.team.version, Values: r.team.values,
		Level: r.level, Lower: r.outcome.Lower[r.level],
	}
}

// visit takes what a strategy has found beside the engine, if it has come back, and sends it off again.
func (r *run) visit(m *member) error {
	if a := m.away; a != nil {
		select {
		case <-a.done:
		default:
			a.outdated.Store(a.standing.Level != r.level || !slices.Equal(a.standing.Costs, r.outcome.Costs))
			return nil
		}
		a.cancel()
		if m.away = nil; a.panicked != "" {
			panic(a.panicked) // here the caller can recover from it
		} else if a.err != nil {
			return a.err
		}
		if err := r.take(m, a.standing, a.finding); err != nil || a.finding.Retired {
			return err
		}
	}
	r.tuning.StrategyAside.Taken()
	ctx, cancel := context.WithCancel(r.ctx)
	m.away = &absence{standing: r.standingFor(m), cancel: cancel, done: make(chan struct{})}
	go m.away.work(ctx, m.strategy, r.turnOf(m))
	return nil
}

func (a *absence) work(ctx context.Context, strategy Strategy, turn int64) {
	defer close(a.done)
	defer func() {
		if r := recover(); r != nil {
			a.panicked = fmt.Sprintf("%v\n\nin a strategy:\n%s", r, debug.Stack())
		}
	}()
	for standing, total := a.standing, int64(0); ; standing.Refuted = nil {
		a.finding, a.err = strategy.Turn(ctx, standing, turn)
		f := &a.finding
		total += f.Work
		f.Work = total
		news := len(f.Proposal) > 0 || f.Costs != nil || f.Bounded && f.Lower > standing.Lower || f.Retired
		if news || a.err != nil || a.outdated.Load() || ctx.Err() != nil {
			return
		}
	}
}

// take makes use of a finding, and charges the strategy for it.
func (r *run) take(m *member, standing Standing, f Finding) (err error) {
	before := slices.Clone(r.outcome.Costs)
	if f.Costs != nil && r.improvedBy(f.Costs) {
		r.outcome.Costs = slices.Clone(f.Costs)
	}
	if f.Bounded && standing.Level == r.level {
		r.outcome.Lower[r.level] = max(r.outcome.Lower[r.level], f.Lower)
	}
	work := max(f.Work, workPerTurnUnit)
	if len(f.Proposal) > 0 {
		start := r.work()
		m.refuted, err = r.consider(f.Proposal)
		m.checking = r.work() - start
		work += m.checking
	}
	m.expert = f.Expert
	m.charged += float64(work) * r.priceOf(m)
	if m.stalled += work; !slices.Equal(before, r.outcome.Costs) {
		r.tuning.StrategyFound.Taken()
		m.useful, m.stalled = m.useful+m.stalled, 0
	}
	if f.Retired {
		r.team.members = slices.DeleteFunc(r.team.members, func(other *member) bool { return other == m })
	}
	if err != nil {
		return err
	}
	return r.publish()
}

// Once the gap is within one part in nearProof of the cost, stalling counts that many times.
const nearProof = 6

// priceOf returns how many times its work a strategy is charged. It starts at 1, falls to a third while the strategy keeps
// finding answers, and rises as it stalls. Until there is an answer nobody has anything to show, so stalling counts for less.
func (r *run) priceOf(m *member) float64 {
	patience := float64(m.useful + r.tuning.LongestTurn)
	stalled := float64(m.stalled)
	if d := r.descent; d != nil && d.upper()-d.lower <= d.upper()/nearProof {
		stalled *= nearProof // little is left to gain, and the proof may be near
	}
	price := (1 + stalled/patience) * max(float64(r.tuning.LongestTurn)/patience, 1.0/3)
	if r.outcome.Costs == nil {
		price = min(price, 2)
	}
	price = min(price, float64(r.tuning.DearestStrategy))
	if !m.expert && slices.ContainsFunc(r.team.members, func(other *member) bool { return other.expert }) {
		price *= float64(r.tuning.BesideExpert)
	}
	return price
}

// consider has the engine make an answer of a proposal, and returns the literals to blame if it has no better one.
// The bound is left out at first, because a proposal may also gain at a later priority.
func (r *run) consider(proposal []sat.Lit) (refuted []sat.Lit, err error) {
	try := func(assumptions []sat.Lit) (notBetter bool) {
		r.overhead += int64(len(assumptions)) * workPerAssumption
		var status sat.Status
		switch status, err = r.solveWithin(assumptions, int64(r.tuning.ProposalConflicts)); status {
		case sat.Satisfiable:
			notBetter = !r.improvedBy(r.costsOf(r.engine.Model()))
			err = r.offer(r.engine.Model())
		case sat.Unsatisfiable:
			refuted = slices.Clone(r.engine.Core())
		}
		return notBetter
	}
	if notBetter := try(proposal); notBetter && r.descent != nil {
		d := r.descent
		d.askForAnyBetter()
		try(append([]sat.Lit{d.improving}, proposal...))
		refuted = slices.DeleteFunc(refuted, func(l sat.Lit) bool { return l == d.improving })
	}
	return refuted, err
}
