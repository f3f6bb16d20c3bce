package portfolio

import (
	"context"
	"slices"

	"github.com/aspjit/aspjit/internal/base/tuning"
	"github.com/aspjit/aspjit/internal/sat"
)

// waitingSolutions is how far the workers may get ahead of the caller.
const waitingSolutions = 32

// Enumerate implements sat.Engine. The workers race for the first solution, which is often the only one wanted.
func (e *Engine) Enumerate(ctx context.Context, assumptions []sat.Lit, over []sat.Var, yield func(sat.Assignment) bool) (bool, error) {
	if e.load == nil {
		return e.leader.Enumerate(ctx, assumptions, over, yield)
	}
	scouted := e.common > 0
	if status, err := e.Solve(ctx, assumptions, 0); status != sat.Satisfiable {
		return err == nil, err
	}
	if scouted { // over does not tell the solutions apart, so the leader finds the first one again
		e.leader.Guide(e.Model())
		return e.leader.Enumerate(ctx, assumptions, over, yield)
	}
	first, unique := slices.Clone(e.Model()), e.winner.Forced()
	if more := yield(first); !more || unique {
		return unique, nil
	}
	e.leader.Guide(first)
	isFirst := func(model sat.Assignment) bool {
		return !slices.ContainsFunc(over, func(v sat.Var) bool { return model[v.Lit()] != first[v.Lit()] })
	}
	yieldOthers := func(model sat.Assignment) bool { return isFirst(model) || yield(model) }
	if e.weakened || len(e.growths) > 0 { // neither allows the caller to work beside the leader
		return e.leader.Enumerate(ctx, assumptions, over, yieldOthers)
	}
	return e.enumerateBranches(ctx, assumptions, over, yieldOthers)
}

// A split is an enumeration whose branches are walked by different workers. They are disjoint
// and cover the tree, because a worker leaves out just the branches that another has taken.
type split struct {
	ctx  context.Context
	stop context.CancelCauseFunc
	over []sat.Var
	crew crew

	idle             chan *follower
	solutions, spare chan sat.Assignment
	prepare          func(*follower) error
	tuning           *tuning.Engine
}

// enumerateBranches yields on the caller's goroutine, while all workers run on others.
func (e *Engine) enumerateBranches(
	ctx context.Context, assumptions []sat.Lit, over []sat.Var, yield func(sat.Assignment) bool,
) (bool, error) {
	s := &split{over: over, tuning: e.tuning, idle: make(chan *follower, 1+len(e.followers))}
	s.ctx, s.stop = context.WithCancelCause(ctx)
	s.solutions, s.spare = make(chan sat.Assignment, waitingSolutions), make(chan sat.Assignment, waitingSolutions+maxWorkers+1)
	for _, f := range e.followers {
		s.idle <- f
	}
	s.prepare = func(f *follower) error {
		if f.engine == e.leader {
			return nil
		}
		return e.catchUp(s.ctx, f)
	}
	e.ofLeader, e.away, e.racing, e.end = e.leader.Stats(), true, true, e.changes.End()
	s.walk(&follower{engine: e.leader}, assumptions)
	go func() {
		s.crew.running.Wait()
		close(s.solutions)
	}()
	defer func() {
		s.stop(errOver)
		for range s.solutions { // until no worker waits to send
		}
		s.crew.wait()
		e.away, e.racing = false, false
		e.countFollowers()
		if context.Cause(s.ctx) != errOver {
			e.dismissFollowers() // one of them may be half loaded
		}
	}()
	for model := range s.solutions {
		if s.ctx.Err() != nil {
			break
		}
		if !yield(model) {
			return false, nil
		}
		s.spare <- model
	}
	return s.ctx.Err() == nil, context.Cause(s.ctx)
}

// walk has a worker enumerate a branch, and become idle again.
func (s *split) walk(f *follower, branch []sat.Lit) {
	s.crew.start(func() {
		err := s.prepare(f)
		if err == nil {
			_, err = f.engine.EnumerateBranch(s.ctx, branch, s.over, s.send, s.offer)
		}
		if err != nil {
			s.stop(err)
			return
		}
		s.idle <- f
	})
}

func (s *split) send(model sat.Assignment) bool {
	var buffer sat.Assignment
	select {
	case buffer = <-s.spare:
	default:
	}
	s.solutions <- append(buffer[:0], model...)
	return true
}

func (s *split) offer(branch []sat.Lit) bool {
	select {
	case f := <-s.idle:
		s.tuning.BranchTaken.Taken()
		s.walk(f, branch)
		return true
	default:
		return false
	}
}
