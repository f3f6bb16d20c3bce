package session

import (
	"context"
	"iter"
	"slices"

	"github.com/aspjit/aspjit/internal/base/limit"
	"github.com/aspjit/aspjit/internal/base/term"
	"github.com/aspjit/aspjit/internal/lang/ir"
	"github.com/aspjit/aspjit/internal/session/verify"
)

// An Interner adds some terms to a table, and returns them.
type Interner func(*term.Table) []term.Value

// Verify checks what an answer shows against the rules as they were written.
// If it is right, the session becomes part of the inquiry about it.
func (s *Session) Verify(ctx context.Context, load Loader, answer Interner) (verdict verify.Verdict, q *Inquiry, err error) {
	err = s.runAsWritten(ctx, func() {
		limit.Check(s.program.aspif.refuse("verify an answer"))
		atoms, tried := answer(s.Machine.Terms), false
		for program := range s.programsFor(load, atoms) {
			next := verify.Verify(s.Machine, s.withFacts(s.withAssumptions(program)), atoms, nil, sideSolver{s})
			if !tried || len(next.Flaws) < len(verdict.Flaws) {
				verdict, tried = next, true
			}
			if next.Model != nil {
				groups := (&showing{terms: s.Machine.Terms, guard: s.Machine.Guard}).mergeTerms(nil, atoms)
				shown := &Atoms{Terms: s.Machine.Terms.Snapshot(), Groups: groups}
				q = &Inquiry{Shown: shown, session: s, program: program, atoms: atoms, model: next.Model}
				return
			}
		}
	})
	return verdict, q, err
}

// runAsWritten is run for work whose rules have predicates that no grounder knows.
func (s *Session) runAsWritten(ctx context.Context, work func()) error {
	return s.run(ctx, func() {
		defer func() {
			if rule := s.Machine.Running; rule != nil {
				s.Machine.Running = &ir.Rule{Origin: rule.Origin}
			}
		}()
		work()
	})
}

// programsFor yields the program that an answer should be one of. Under incmode, an answer
// does not say in which step it was found, so it yields the steps up to each that is likely.
func (s *Session) programsFor(load Loader, answer []term.Value) iter.Seq[*Program] {
	return func(yield func(*Program) bool) {
		if s.program.Steps == nil {
			yield(s.loadFacts(load))
			return
		}
		steps, next := s.newStepper(load), int64(0)
		for _, last := range steps.likelyLast(answer) {
			for ; next <= last; next++ {
				steps.add(next)
			}
			rules, err := s.equivalent()
			if limit.Check(err); !yield(s.program.sibling(rules)) {
				return
			}
		}
	}
}

// likelyLast returns the first few steps, and those at and just after the largest number in any argument of an answer.
// All are within imin and imax, and so small that the answer could say something about most steps before.
func (st *stepper) likelyLast(answer []term.Value) (steps []int64) {
	const first, idle, slack = 8, 3, 100
	type argument struct {
		functor  term.Value
		position int
	}
	terms, largest := st.session.Machine.Terms, map[argument]int64{}
	for _, v := range answer {
		functor, args := terms.Split(v)
		for i, arg := range args {
			if n, ok := terms.AsInt(arg); ok && n <= int64(2*len(answer)+slack) {
				largest[argument{functor, i}] = max(largest[argument{functor, i}], n)
			}
		}
	}
	add := func(from, count int64) {
		for t := from; t < from+count; t++ {
			steps = append(steps, max(min(max(t, st.least-1), st.most-1), 0))
		}
	}
	add(0, first)
	for _, n := range largest {
		add(n, 1+idle)
	}
	slices.Sort(steps)
	return slices.Compact(steps)
}

// withFacts returns a program that holds the facts and the terms of this session, and shows what its answers do.
func (s *Session) withFacts(p *Program) *ir.Program {
	program := p.clone()
	program.Preds, program.Terms = slices.Clone(program.Preds), s.Machine.Terms
	for _, given := range s.input.Facts.All {
		pred := &program.Preds[p.preds[given.Signature]]
		if own := pred.Facts; own != nil {
			both := *given
			both.Values, both.Count = slices.Concat(own.Values, given.Values), own.Count+given.Count
			given = &both
		}
		pred.Facts = given
	}
	for i := 0; s.options.ShowAll && i < len(program.Preds); i++ {
		program.Preds[i].Shown = program.Preds[i].Role == ir.User
	}
	return program
}
