package native

import (
	"context"
	"slices"

	"github.com/aspjit/aspjit/internal/base/limit"
	"github.com/aspjit/aspjit/internal/sat"
)

// search extends the trail to a solution. After Unsatisfiable, either e.refuted is set, or
// e.conflict is false under the assumptions of the levels that remain, or it is empty and
// the next assumption is false.
func (e *Engine) search(ctx context.Context, budget int64) (sat.Status, error) {
	until := int64(never)
	if budget > 0 && budget < until-e.stats.Conflicts {
		until = e.stats.Conflicts + budget
	}
	done, effort := ctx.Done(), limit.EffortOf(ctx)
	for !e.refuted {
		select {
		case <-done:
			return sat.Unknown, context.Cause(ctx)
		default:
		}
		if len(e.arena) > maxArena {
			return sat.Unknown, errTooLarge
		}
		if effort.Spent(e.stats.Conflicts, e.stats.Restarts) {
			return sat.Unknown, limit.ErrEffort
		}
		if e.stats.Conflicts >= until {
			return sat.Unknown, nil
		}
		consistent, err := e.infer()
		switch {
		case err != nil:
			return sat.Unknown, err
		case !consistent:
			if !e.resolve() {
				return sat.Unsatisfiable, nil
			}
		case e.unsettled():
		case slices.ContainsFunc(e.growths, sat.Growth.Due):
			if err := e.letGrow(ctx); err != nil {
				return sat.Unknown, err
			}
		case e.simplifyDue():
			e.simplify()
		case e.level() < len(e.assumptions):
			if !e.assume() {
				return sat.Unsatisfiable, nil
			}
		case len(e.trail) < len(e.vars):
			if err := e.branch(ctx); err != nil {
				return sat.Unknown, err
			}
		default:
			if ok, err := e.accepted(); err != nil {
				return sat.Unknown, err
			} else if ok {
				return sat.Satisfiable, nil
			}
			e.stats.Conflicts++
			e.noteRejection()
		}
	}
	return sat.Unsatisfiable, nil
}

// infer does one round of inference, the cheapest kind first. It returns false on a conflict.
func (e *Engine) infer() (bool, error) {
	if len(e.queue.clauses) > 0 {
		// The propagators are asked before any decision, also if the clauses have changed nothing.
		if consistent := e.drain(); !consistent || e.unsettled() {
			return consistent, nil
		}
	}
	if !e.propagate() {
		return false, nil
	}
	return e.consult()
}

// branch makes a decision, unless some housekeeping is due.
func (e *Engine) branch(ctx context.Context) error {
	switch {
	case e.phases.freshPreference:
		e.phases.freshPreference = false
		e.backtrack(e.floor())
	case e.phases.stale:
		e.ticks += int64(len(e.vars) / 8)
		e.phases.followGuide()
	case e.rephasing.due(e.restarts.conflicts):
		e.rephase()
	case e.restarts.due(e.tuning):
		e.restart()
	case e.restarts.conflicts >= e.reduction.nextReduce:
		e.reduce()
	case len(e.decomposition.due) > 0 && !e.sharing.member && !e.enumerating:
		e.Decompose(e)
	case e.vivification.due:
		e.vivify(ctx)
	case e.order.domain != nil:
		e.stats.Choices++
		e.decide(e.order.domain.decision())
	default:
		return e.choose()
	}
	return nil
}

// assume decides the next assumption, unless it is false.
func (e *Engine) assume() bool {
	l := e.assumptions[e.level()]
	if e.value.False(l) {
		return e.fail()
	}
	e.decide(l)
	return true
}

// resolve learns from e.conflict and jumps back. It returns false if only assumptions are to blame.
func (e *Engine) resolve() bool {
	e.stats.Conflicts++
	highest := 0
	for _, l := range e.conflict {
		highest = max(highest, e.levelOf(l))
	}
	e.backtrack(highest)
	if highest <= len(e.assumptions) {
		e.refuted = highest == 0
		return false
	}
	if e.host.failed {
		e.host.failed = false
		e.keepReason(e.conflict)
	}
	if e.restarts.stable {
		e.phases.noteConsistent(e.trail[:e.levels[highest-1].trail])
	}
	learned := e.analyze()
	glue := e.glue(learned)
	e.restarts.noteConflict(glue, highest-len(e.assumptions))
	e.export(learned, glue)
	e.stats.Depth += int64(highest - len(e.assumptions))
	e.ticks += int64(len(learned))
	e.order.decay()
	if len(learned) == 1 {
		e.backtrack(0)
		e.assign(learned[0], decided)
		return true
	}
	e.bestWatchFirst(learned[1:])
	e.backtrack(e.jumpTarget(highest, max(e.levelOf(learned[1]), e.floor())))
	e.assign(learned[0], e.attach(learned, glue))
	return true
}

// findCore traces the failure of a search back to the assumptions.
func (e *Engine) findCore() {
	e.core = nil
	if e.refuted {
		return
	}
	if len(e.conflict) == 0 {
		failed := e.assumptions[e.level()]
		e.core, e.conflict = append(e.core, failed), append(e.conflict, failed)
	}
	e.core = e.appendDecisions(e.core, e.conflict)
	e.backtrack(max(e.level()-1, 0)) // the last level may be half propagated
}

// jumpTarget returns the level to go on from after a conflict, given the one at which the learned clause has its consequence.
// A very long jump would throw away decisions that are only made again, so it is cut to one level (Nadel and Ryvchin,
// SAT 2018). The consequence then stands higher than it could, and may be missed later, but its clause is still watched.
func (e *Engine) jumpTarget(conflict, asserting int) int {
	if conflict-asserting <= e.tuning.LongestJump {
		return asserting
	}
	e.tuning.JumpCut.Taken()
	return conflict - 1
}
