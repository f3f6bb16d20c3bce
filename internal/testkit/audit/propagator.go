package audit

import (
	"cmp"
	"fmt"
	"slices"

	"github.com/aspjit/aspjit/internal/sat"
)

func (e *engine) AddPropagator(p sat.Propagator) {
	watched := &propagator{Propagator: p, on: e, name: fmt.Sprintf("the propagator %T", p)}
	if c, ok := p.(sat.Completer); ok {
		// What follows bounds the cost. It may exclude an answer in a way that only this propagator can tell.
		e.sealed = true
		e.Engine.AddPropagator(completer{watched, c})
	} else if !e.auditor.ChecksOnly {
		e.Engine.AddPropagator(watched)
	}
}

type propagator struct {
	sat.Propagator
	on   *engine
	name string
}

func (p *propagator) Propagate(s sat.Search) error { return p.watch(s, p.Propagator.Propagate) }

func (p *propagator) watch(s sat.Search, run func(sat.Search) error) error {
	watched := &search{Search: s, by: p}
	err := run(watched)
	return cmp.Or(watched.wrong, err)
}

type completer struct {
	*propagator
	inner sat.Completer
}

func (c completer) Complete(s sat.Search) error { return c.watch(s, c.inner.Complete) }

func (c completer) Branch(s sat.Search, proposed sat.Lit, idle bool) (chosen sat.Lit, err error) {
	err = c.watch(s, func(watched sat.Search) (err error) {
		chosen, err = c.inner.Branch(watched, proposed, idle)
		return err
	})
	return chosen, err
}

// A search is what an audited propagator sees during one call.
type search struct {
	sat.Search
	by    *propagator
	wrong error
}

func (s *search) audit(clause []sat.Lit) {
	if s.wrong == nil {
		s.wrong = s.by.on.audit(clause, s.by.name)
	}
}

func (s *search) Imply(lit sat.Lit, because []sat.Lit) bool {
	clause := []sat.Lit{lit}
	for _, l := range because {
		clause = append(clause, l.Not())
	}
	if slices.ContainsFunc(because, func(l sat.Lit) bool { return !s.Assignment().True(l) }) {
		s.wrong = cmp.Or(s.wrong, fmt.Errorf("audit: the reason that %s gives for the first of %v is not true",
			s.by.name, s.by.on.describe(clause)))
		return true
	}
	s.audit(clause)
	return s.Search.Imply(lit, because)
}

// Deduce asks for the reason at once.
func (s *search) Deduce(lit sat.Lit, by sat.Explainer, note int32) { s.Imply(lit, by.Explain(note)) }

// Level is never 0, because a reason would leave out what holds there, such as a bound on the cost, which the answers need not meet.
func (s *search) Level() int { return s.Search.Level() + 1 }

func (s *search) NewVar(flags sat.VarFlags) sat.Var {
	return s.by.on.mirror(s.Search.NewVar(flags))
}

func (s *search) AddClause(lits []sat.Lit) {
	s.audit(lits)
	s.Search.AddClause(lits)
}

func (s *search) Learn(lits []sat.Lit) {
	s.audit(lits)
	s.Search.Learn(lits)
}
