package search

import (
	"slices"

	"github.com/aspjit/aspjit/internal/sat"
)

// estimateFrom makes the consequences those of a single answer.
func (r *run) estimateFrom(model sat.Assignment) {
	for i := range r.estimate {
		r.estimate[i] = model.True(r.task.Observed[i])
	}
}

// gatherConsequences asks for answers that change the estimate, until there is none.
func (r *run) gatherConsequences() error {
	// A witness is a literal that changes the estimate by being true in an answer.
	brave := r.task.EnumMode == Brave
	witnesses := slices.Clone(r.task.Observed)
	for i, l := range witnesses {
		if r.estimate[i] = !brave; !brave {
			witnesses[i] = l.Not()
		}
	}
	slices.Sort(witnesses)
	witnesses = slices.DeleteFunc(slices.Compact(witnesses), func(l sat.Lit) bool { return l == sat.False })

	wishes := wishes{run: r, count: 1}
	status, err := r.engine.Solve(r.ctx, nil, 0)
	for status == sat.Satisfiable {
		model := r.engine.Model()
		for i, l := range r.task.Observed {
			if model.True(l) == brave {
				r.estimate[i] = brave
			}
		}
		witnesses = slices.DeleteFunc(witnesses, model.True)
		r.outcome.Exhausted = len(witnesses) == 0
		if err := r.report(model, r.costsOf(model)); err != nil || r.outcome.Exhausted {
			return err
		}
		if status, err = wishes.many(witnesses); status != sat.Satisfiable && err == nil {
			status, err = wishes.one(witnesses)
		}
	}
	r.outcome.Exhausted = err == nil
	return err
}

// wishes finds answers with new witnesses. Left alone, an engine stays close to its last
// answer and gives one witness at a time, so it is asked for many as long as that succeeds.
type wishes struct {
	*run
	count       int     // how many witnesses to ask for
	pause, wait int     // the rounds to sit out after the next failure, and now
	some        sat.Lit // switches on the latest request for any witness
}

func (w *wishes) many(witnesses []sat.Lit) (sat.Status, error) {
	if w.some != sat.True {
		w.require(w.some.Not())
		w.some = sat.True
	}
	if w.wait > 0 {
		w.wait--
		return sat.Unknown, nil
	}
	w.count = min(2*w.count, len(witnesses))
	status, err := w.solveWithin(witnesses[:w.count], int64(w.tuning.ManyWitnesses))
	if status == sat.Satisfiable {
		w.tuning.SettledMany.Taken()
		w.pause = 0
	} else {
		slices.Reverse(witnesses)
		w.count, w.wait, w.pause = max(1, w.count/4), w.pause, 2*w.pause+1
	}
	return status, err
}

func (w *wishes) one(witnesses []sat.Lit) (sat.Status, error) {
	w.some = w.newLit()
	w.lits = append(append(w.lits[:0], w.some.Not()), witnesses...)
	w.engine.AddClause(w.lits)
	return w.engine.Solve(w.ctx, []sat.Lit{w.some}, 0)
}
