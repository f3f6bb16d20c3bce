// Package audit tests each clause that a check or a propagator adds against known answer sets.
//
// Comparing answers finds a wrong nogood only if it cuts off an answer that the search has yet to reach.
// The audit fails at once, as CaDiCaL does when it is given a solution.
//
// A known answer gives values to the user's atoms only, and the engine has other variables too. So a second
// engine gets the same constraints and all audited clauses, and extends each answer to a witness. If a new clause
// is not true in a witness, that is sought anew, and the clause is wrong if there is none. This never blames a
// right clause, because the answer's own extension satisfies them all. It misses none where the other variables
// follow from the atoms, as they do by completion.
//
// What is added to the engine itself after the first search blocks an answer or bounds the cost, and is left out.
package audit

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"iter"
	"slices"

	"github.com/aspjit/aspjit/internal/base/tuning"
	"github.com/aspjit/aspjit/internal/sat"
	"github.com/aspjit/aspjit/internal/sat/native"
)

// An Auditor watches the engines of one run.
type Auditor struct {
	// Answers are some answer sets, each as its sorted atoms.
	Answers [][]string
	// ChecksOnly drops the propagators for which a check says the same, and which would leave that little to do.
	ChecksOnly bool
	// Clauses counts what was tested against at least one answer.
	Clauses int
}

// Wrap returns an engine like inner, whose searches end with an error at the first wrong clause.
// Inner must be empty. The literals of the user's atoms are read when the first search starts.
func (a *Auditor) Wrap(inner sat.Engine, atoms iter.Seq2[string, sat.Lit]) sat.Engine {
	plain := *tuning.Default()
	plain.Engine.DecomposedVars = 0 // the extender must make no variables of its own
	return &engine{Engine: inner, auditor: a, atoms: atoms, extender: native.NewTuned(0, &plain)}
}

type engine struct {
	sat.Engine
	auditor   *Auditor
	atoms     iter.Seq2[string, sat.Lit]
	extender  sat.Engine
	started   bool
	sealed    bool // the extender takes no more of the problem
	witnesses []witness
}

type witness struct {
	answer []string
	atoms  []sat.Lit
	values sat.Assignment
}

func (e *engine) NewVar() sat.Var { return e.mirror(e.Engine.NewVar()) }

// mirror gives the extender a new variable, and those that the engine has made for itself before it.
func (e *engine) mirror(v sat.Var) sat.Var {
	for e.extender.Stats().Vars < int64(v) {
		e.extender.NewVar()
	}
	return v
}

func (e *engine) AddClause(lits []sat.Lit) {
	if !e.sealed {
		e.extender.AddClause(lits)
	}
	e.Engine.AddClause(lits)
}

func (e *engine) AddAtLeast(condition sat.Lit, lits []sat.Lit, weights []int64, bound int64) {
	if !e.sealed {
		e.extender.AddAtLeast(condition, lits, weights, bound)
	}
	e.Engine.AddAtLeast(condition, lits, weights, bound)
}

// Replicate marks the end of the problem. A bound that follows could leave an answer only a witness that is no answer.
func (e *engine) Replicate(load func(sat.Engine) error) {
	e.sealed = true
	e.Engine.Replicate(load)
}

func (e *engine) AddGrowth(g sat.Growth) { e.Engine.AddGrowth(growth{g, e}) }

// A growth adds to the problem itself, so the extender gets that too.
type growth struct {
	sat.Growth
	of *engine
}

func (g growth) Grow() error {
	defer func(was bool) { g.of.sealed = was }(g.of.sealed)
	g.of.sealed = false
	return g.Growth.Grow()
}

func (e *engine) Solve(ctx context.Context, assumptions []sat.Lit, budget int64) (sat.Status, error) {
	e.start()
	return e.Engine.Solve(ctx, assumptions, budget)
}

func (e *engine) Implied(ctx context.Context, l sat.Lit) ([]sat.Lit, error) {
	e.start()
	return e.Engine.Implied(ctx, l)
}

func (e *engine) Enumerate(ctx context.Context, assumptions []sat.Lit, over []sat.Var, yield func(sat.Assignment) bool) (bool, error) {
	e.start()
	return e.Engine.Enumerate(ctx, assumptions, over, yield)
}

// start finds the witnesses. An answer has none if it was excluded beforehand, as by a bound.
func (e *engine) start() {
	if e.started {
		return
	}
	e.started, e.sealed = true, true
	for _, answer := range e.auditor.Answers {
		w := witness{answer: answer}
		for atom, lit := range e.atoms {
			if _, holds := slices.BinarySearch(answer, atom); holds {
				w.atoms = append(w.atoms, lit)
			} else {
				w.atoms = append(w.atoms, lit.Not())
			}
		}
		if e.extend(&w) {
			e.witnesses = append(e.witnesses, w)
		}
	}
}

// extend gives a witness new values, and reports whether there are any.
func (e *engine) extend(w *witness) bool {
	// Without checks, a budget or a deadline, a search cannot fail.
	status, _ := e.extender.Solve(context.Background(), w.atoms, 0)
	w.values = append(w.values[:0], e.extender.Model()...)
	return status == sat.Satisfiable
}

func (e *engine) audit(clause []sat.Lit, from string) error {
	if len(e.witnesses) == 0 {
		return nil
	}
	e.auditor.Clauses++
	e.extender.AddClause(clause)
	for i := range e.witnesses {
		w := &e.witnesses[i]
		if slices.ContainsFunc(clause, func(l sat.Lit) bool { return int(l) < len(w.values) && w.values.True(l) }) {
			continue
		}
		if !e.extend(w) {
			return fmt.Errorf("audit: %s gives the clause %v, which excludes the answer set %v", from, e.describe(clause), w.answer)
		}
	}
	return nil
}

func (e *engine) describe(clause []sat.Lit) (parts []string) {
	names := map[sat.Lit]string{}
	for atom, lit := range e.atoms {
		names[lit], names[lit.Not()] = atom, "not "+atom
	}
	for _, l := range clause {
		if names[l] == "" {
			names[l] = fmt.Sprint("literal ", l)
		}
		parts = append(parts, names[l]+";")
	}
	return parts
}

func (e *engine) AddCheck(c sat.Check) { e.Engine.AddCheck(check{c, e}) }

type check struct {
	inner sat.Check
	on    *engine
}

func (c check) Check(candidate sat.Assignment, add func([]sat.Lit)) error {
	var wrong error
	from, rejects, violated := fmt.Sprintf("the check %T", c.inner), false, false
	err := c.inner.Check(candidate, func(clause []sat.Lit) {
		rejects, violated = true, violated || !slices.ContainsFunc(clause, candidate.True)
		if wrong == nil {
			wrong = c.on.audit(clause, from)
		}
		add(clause)
	})
	if rejects && !violated && err == nil {
		return errors.New("audit: " + from + " rejects a candidate that satisfies all its clauses")
	}
	return cmp.Or(wrong, err)
}
