package search

import (
	"errors"
	"maps"
	"slices"

	"github.com/aspjit/aspjit/internal/sat"
)

// ErrConditionalAdvice says that the engine cannot follow advice that depends on a partial assignment.
var ErrConditionalAdvice = errors.New(
	"gophersat cannot follow a #heuristic whose condition is open during the search: use the native solver")

// takeAdvice passes the advice to the engine. If that takes none, its signs are kept as tiers.
func (r *run) takeAdvice() error {
	if len(r.task.Advice) == 0 || r.engine.Steer(r.task.Advice) {
		return nil
	}
	byLevel := map[int32][]sat.Lit{}
	for _, a := range r.task.Advice {
		if slices.ContainsFunc(a.Biases, func(b sat.Bias) bool { return b.Kind <= sat.Sign && b.Condition != sat.True }) {
			return ErrConditionalAdvice
		}
		if leaning := a.Unconditional(); leaning[sat.Sign] > 0 {
			byLevel[leaning[sat.Level]] = append(byLevel[leaning[sat.Level]], a.Lit)
		} else if leaning[sat.Sign] < 0 {
			byLevel[leaning[sat.Level]] = append(byLevel[leaning[sat.Level]], a.Lit.Not())
		}
	}
	for _, level := range slices.Backward(slices.Sorted(maps.Keys(byLevel))) {
		r.tiers = append(r.tiers, byLevel[level])
	}
	return nil
}

// record enumerates with a clause against each answer. Under Task.Minimal, the clause also rules out every answer
// that has more of the observed literals. The advice makes each answer that is found minimal among those that are left.
func (r *run) record(over []sat.Var) error {
	distinguishing := r.task.Observed
	if !r.task.Minimal {
		distinguishing = make([]sat.Lit, 0, 2*len(over))
		for _, v := range over {
			distinguishing = append(distinguishing, v.Lit(), v.Lit().Not())
		}
	}
	var clause []sat.Lit
	for {
		model, err := r.solveAsAdvised()
		if model == nil {
			r.outcome.Exhausted = err == nil
			return err
		}
		clause = clause[:0]
		for _, l := range distinguishing {
			if l != sat.True && model.True(l) {
				clause = append(clause, l.Not())
			}
		}
		r.outcome.Exhausted = len(clause) == 0
		if err := r.report(model, r.costsOf(model)); err != nil || r.outcome.Exhausted {
			return err
		}
		r.require(clause...)
	}
}

// solveAsAdvised returns a model, or nil if there is none. Tier by tier it then asks for models with more of the
// wanted literals, until there is none. An engine that decided those literals first could have found the last.
func (r *run) solveAsAdvised() (sat.Assignment, error) {
	if status, err := r.engine.Solve(r.ctx, nil, 0); status != sat.Satisfiable {
		return nil, err
	}
	if r.tiers == nil {
		return r.engine.Model(), nil
	}
	model := slices.Clone(r.engine.Model())
	var kept []sat.Lit
	for _, missing := range r.tiers {
		for status := sat.Satisfiable; status == sat.Satisfiable; {
			kept = append(kept, slices.DeleteFunc(slices.Clone(missing), model.False)...)
			if missing = slices.DeleteFunc(slices.Clone(missing), model.True); len(missing) == 0 {
				break
			}
			more := r.newLit()
			r.require(append(slices.Clip(missing), more.Not())...)
			var err error
			if status, err = r.engine.Solve(r.ctx, append(slices.Clip(kept), more), 0); err != nil {
				return nil, err
			} else if status == sat.Satisfiable {
				model = append(model[:0], r.engine.Model()...)
			}
			r.require(more.Not())
		}
	}
	return model, nil
}
