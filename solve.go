package aspjit

import (
	"context"
	"iter"
	"slices"

	"github.com/aspjit/aspjit/internal/session"
)

// An Answer is what one answer set shows. It stays valid after the search.
type Answer struct {
	Atoms
	// Number counts the answers of a search from 1.
	Number int64
	// Costs has the cost at each priority, highest first. It is empty without an objective.
	Costs []int64
	// Optimal reports that no answer has lower costs.
	Optimal bool
	// Open is how many atoms an estimate of the consequences may yet gain or lose.
	Open int

	inquiry *session.Inquiry
}

// Solve returns the answer sets of the program together with facts.
//
// The search runs while the sequence is iterated, on the caller's goroutine, and leaving the loop
// ends it. If the program is unsatisfiable, the sequence is empty. An error comes last, with a nil answer.
func (p *Program) Solve(ctx context.Context, options Options, facts ...Facts) iter.Seq2[*Answer, error] {
	return answersOf(options,
		func(work func(*session.Session) error) error { return p.withSession(options, work) },
		func(s *session.Session, yield func(session.Answer) bool) error {
			return s.Solve(ctx, loader(facts), yield)
		})
}

// answersOf returns the answers of a search, in the session that within provides.
func answersOf(
	options Options, within func(work func(*session.Session) error) error, search func(*session.Session, func(session.Answer) bool) error,
) iter.Seq2[*Answer, error] {
	return func(yield func(*Answer, error) bool) {
		more := true
		pass := func(answer *Answer) bool {
			more = more && (answer == nil || yield(answer, nil))
			return more
		}
		err := within(func(s *session.Session) error {
			var held *Answer
			var basis *session.Basis
			release := func() bool {
				if held != nil {
					held.Optimal = s.Outcome.OptimumProven
					pass(held)
				}
				held = nil
				return more
			}
			s.AfterStep = release
			err := search(s, func(found session.Answer) bool {
				basis = s.Basis(basis)
				costs := slices.Clone(found.Costs)
				answer := &Answer{newAtoms(found.Shown), found.Number, costs, found.Optimal, found.Open, basis.Inquire(found)}
				previous := held
				held = nil
				if found.Improves && options.Yield == YieldSettled {
					held, answer = answer, nil
				}
				return pass(previous) && pass(answer)
			})
			release()
			return err
		})
		if err != nil && more {
			yield(nil, err)
		}
	}
}
