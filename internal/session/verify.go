package session

import (
	"context"
	"slices"

	"github.com/aspjit/aspjit/explain"
	"github.com/aspjit/aspjit/internal/base/facts"
	"github.com/aspjit/aspjit/internal/base/limit"
	"github.com/aspjit/aspjit/internal/base/term"
	"github.com/aspjit/aspjit/internal/lang/ir"
	"github.com/aspjit/aspjit/internal/session/verify"
	"github.com/aspjit/aspjit/internal/solver/search"
)

// Verify checks an answer against the rules as they were written. answer interns what it shows.
func (s *Session) Verify(ctx context.Context, load Loader, answer func(*term.Table) []term.Value) (verdict verify.Verdict, err error) {
	err = s.run(ctx, func() {
		limit.Check(s.program.aspif.refuse("verify an answer"))
		verdict = verify.Verify(s.Machine, s.withFacts(s.loadProgram(load)), answer(s.Machine.Terms), sideSolver{s})
	})
	return verdict, err
}

// withFacts returns a program that holds the facts and the terms of this session, and shows what its answers do.
func (s *Session) withFacts(p *Program) *ir.Program {
	program := p.clone()
	program.Preds, program.Terms = slices.Clone(program.Preds), s.Machine.Terms
	for _, given := range s.input.Facts.All {
		pred := &program.Preds[p.preds[given.Signature]]
		if own := pred.Facts; own != nil {
			given = &facts.Rows{Signature: own.Signature, Pos: own.Pos, Values: slices.Concat(own.Values, given.Values), Count: own.Count + given.Count}
		}
		pred.Facts = given
	}
	for i := 0; s.options.ShowAll && i < len(program.Preds); i++ {
		program.Preds[i].Shown = program.Preds[i].Role == ir.User
	}
	return program
}

// A sideSolver solves the verifier's programs, each in a session of its own.
type sideSolver struct{ outer *Session }

func noFacts(*Input) error { return nil }

func (side sideSolver) session(program *ir.Program, options Options) *Session {
	outer := side.outer.options
	options.Engine, options.Split.Mode, options.Seed, options.Threads = outer.Engine, outer.Split.Mode, outer.Seed, outer.Threads
	options.aside = true
	p := newProgram(program)
	p.tuning = side.outer.program.tuning
	return p.NewSession(options)
}

func (side sideSolver) Answers(program *ir.Program, wanted []ir.Pred, most int) []verify.Atoms {
	return side.solve(program, wanted, Options{Models: int64(most), OptMode: search.Ignore})
}

func (side sideSolver) Best(program *ir.Program, wanted []ir.Pred) verify.Atoms {
	options := Options{Models: -1, Keep: KeepLast}
	if side.outer.options.OptMode == search.Ignore {
		options.OptMode = search.Ignore
	}
	if found := side.solve(program, wanted, options); len(found) > 0 {
		return found[0]
	}
	return nil
}

func (side sideSolver) solve(program *ir.Program, wanted []ir.Pred, options Options) (found []verify.Atoms) {
	showing := *program
	showing.Preds = slices.Clone(program.Preds)
	for _, pred := range wanted {
		showing.Preds[pred].Shown = true
	}
	var answers []*Atoms
	limit.Check(side.session(&showing, options).Solve(side.outer.ctx, noFacts, func(answer Answer) bool {
		answers = append(answers, answer.Shown)
		return true
	}))
	for _, answer := range answers {
		found = append(found, side.outer.relationsOf(answer, program, wanted))
	}
	return found
}

func (side sideSolver) Conflict(program *ir.Program) []*explain.Node {
	s := side.session(program, Options{})
	conflict, err := s.WhyUnsatisfiable(side.outer.ctx, noFacts)
	limit.Check(err)
	copied := copier(side.outer.Machine.Terms, s.Machine.Terms)
	for _, statement := range conflict.Children {
		for _, instance := range statement.Children {
			instance.Instance.Values = copied(instance.Instance.Values)
		}
	}
	return conflict.Children
}
