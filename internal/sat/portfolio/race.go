package portfolio

import (
	"cmp"
	"context"
	"errors"
	"math"
	"slices"

	"github.com/aspjit/aspjit/internal/sat"
	"github.com/aspjit/aspjit/internal/sat/native"
)

// errOver stops the workers when one of them has finished its round.
var errOver = errors.New("the round is over")

// An outcome is how a worker's round ended.
type outcome struct {
	status sat.Status
	err    error
}

// Solve implements sat.Engine. The budget is in the leader's conflicts.
func (e *Engine) Solve(ctx context.Context, assumptions []sat.Lit, budget int64) (sat.Status, error) {
	isPrivate := func(l sat.Lit) bool { return e.common > 0 && l.Var() > e.common }
	if e.winner = e.leader; e.load == nil || slices.ContainsFunc(assumptions, isPrivate) {
		return e.leader.Solve(ctx, assumptions, budget)
	}
	left, round := cmp.Or(budget, math.MaxInt64), int64(e.tuning.Round)
	if solo := min(left, int64(e.tuning.Solo)); solo > 0 {
		if status, err := e.leader.Solve(ctx, assumptions, solo); status != sat.Unknown || err != nil {
			return status, err
		}
		left -= solo
	}
	for left > 0 {
		if slices.ContainsFunc(e.growths, sat.Growth.Due) {
			if status, err := e.leader.Solve(ctx, assumptions, 1); status != sat.Unknown || err != nil {
				return status, err
			}
		}
		if e.load == nil { // a growth has dismissed the scouts
			return e.leader.Solve(ctx, assumptions, min(budget, left))
		}
		length := min(left, round)
		outcomes := e.race(ctx, assumptions, length)
		if status, err := e.judge(ctx, outcomes); status != sat.Unknown || err != nil {
			return status, err
		}
		// A proposal takes the leader away from its own search, so ever fewer are considered.
		if i := slices.IndexFunc(outcomes, func(o outcome) bool { return o.status == sat.Satisfiable }); i > 0 {
			if accepted, err := e.consider(ctx, e.followers[i-1].engine.Model()); err != nil {
				return sat.Unknown, err
			} else if accepted {
				return sat.Satisfiable, nil
			}
			round += round/2 + 1
		}
		left -= length
	}
	return sat.Unknown, nil
}

// race runs one round, which ends when the leader has had so many conflicts or any
// worker has a result. It returns the outcome of the leader, and then those of the followers.
func (e *Engine) race(ctx context.Context, assumptions []sat.Lit, conflicts int64) []outcome {
	e.tuning.Raced.Taken()
	if e.common == 0 {
		e.leader.Decompose(e)
		e.exchange()
	} else {
		e.tuning.Scouted.Taken()
	}
	e.racing, e.end = true, e.changes.End()
	round, end := context.WithCancelCause(ctx)
	outcomes, weakened := make([]outcome, 1+len(e.followers)), e.weakened
	var crew crew
	defer func() {
		end(errOver)
		crew.wait()
		e.racing, e.changes, e.guide = false, sat.Log{}, e.guide[:0]
		for _, f := range e.followers {
			f.applied = sat.Mark{}
		}
		e.countFollowers()
	}()
	for i, f := range e.followers {
		crew.start(func() {
			o := &outcomes[1+i]
			// Loading is not cut short by the end of the round, or a long load would never finish.
			if o.err = e.catchUp(ctx, f); o.err == nil {
				e.importLemmas(f.engine)
				if len(e.guide) > 0 {
					f.engine.Guide(e.guide)
				}
				o.status, o.err = f.engine.Solve(round, assumptions, 0)
			}
			if o.status != sat.Satisfiable || !weakened {
				end(errOver)
			}
		})
	}
	outcomes[0].status, outcomes[0].err = e.leader.Solve(round, assumptions, conflicts)
	return outcomes
}

// exchange gathers the lemmas of all workers. The followers import them after the variables that they may mention.
func (e *Engine) exchange() {
	e.lemmas = map[*native.Engine]native.Lemmas{e.leader: slices.Clone(e.leader.Export())}
	for _, f := range e.followers {
		e.lemmas[f.engine] = slices.Clone(f.engine.Export())
	}
	e.importLemmas(e.leader)
}

func (e *Engine) importLemmas(into *native.Engine) {
	for from, lemmas := range e.lemmas {
		if from != into {
			into.Import(lemmas)
		}
	}
}

// judge finds the result of a round, if it has one. An error comes
// first, since the check that returned it may have been left in any state.
func (e *Engine) judge(ctx context.Context, outcomes []outcome) (sat.Status, error) {
	for _, o := range outcomes {
		if o.err != nil && o.err != errOver {
			e.dismissFollowers() // one of them may be half loaded
			return sat.Unknown, o.err
		}
	}
	for i, o := range outcomes {
		if i == 0 && o.status != sat.Unknown {
			return o.status, nil
		}
		if o.status == sat.Unsatisfiable || o.status == sat.Satisfiable && !e.weakened {
			e.winner = e.followers[i-1].engine
			return o.status, nil
		}
	}
	return sat.Unknown, context.Cause(ctx)
}

// consider has the leader's checks judge a follower's solution. If they reject it, the followers are told why.
func (e *Engine) consider(ctx context.Context, proposal sat.Assignment) (accepted bool, err error) {
	if e.common > 0 {
		proposal = proposal[:e.common.Lit().Not()+1]
	}
	lits := make([]sat.Lit, 0, len(proposal)/2)
	for l := range sat.Lit(len(proposal)) {
		if proposal.True(l) {
			lits = append(lits, l)
		}
	}
	status, err := e.leader.Solve(ctx, lits, 0)
	if status == sat.Unsatisfiable {
		clause := slices.Clone(e.leader.Core())
		for i, l := range clause {
			clause[i] = l.Not()
		}
		if e.leader.AddClause(clause); e.load != nil {
			e.changes.AddClause(clause)
		}
	}
	return status == sat.Satisfiable, err
}
