package session

import (
	"context"

	"github.com/aspjit/aspjit/explain"
	"github.com/aspjit/aspjit/internal/base/facts"
	"github.com/aspjit/aspjit/internal/base/term"
	"github.com/aspjit/aspjit/internal/lang/ir"
	"github.com/aspjit/aspjit/internal/solver/search"
	"github.com/aspjit/aspjit/scc"
)

// Why explains why an atom is or is not in the answer that a search ends on: the first, or the optimum.
// atom interns the atom. If there is no answer, the node is nil.
func (s *Session) Why(ctx context.Context, load Loader, atom func(*term.Table) term.Value) (node *explain.Node, err error) {
	s.options.EnumMode, s.options.Project, s.options.Keep = search.Answers, false, KeepLast
	if s.options.Models <= 0 && s.options.OptMode == search.OptN {
		s.options.OptMode = search.Opt
	}
	if s.options.Models == 0 {
		s.options.Models = -1
	}
	l := &loop{Session: s, history: history{keepsModel: true}}
	err = s.run(ctx, func() {
		s.prepare(load)
		if l.solve(); l.last == nil {
			return
		}
		value := atom(s.Terms)
		functor, args := s.Terms.Split(value)
		pred, known := s.program.preds[facts.Signature{Name: s.Terms.Text(functor), Arity: len(args), Negated: s.Terms.Negated(functor)}]
		if !known {
			node = &explain.Node{Kind: explain.Absent, Text: s.Terms.Format(value)}
			return
		}
		s.world.Assign(l.lastModel)
		s.world.Update(s.dependencies(pred)...)
		program := *s.program.Program
		program.Terms = s.Terms
		model := &explain.Model{Machine: s.Machine, Program: &program, Graph: s.program.Graph, DB: s.Database, True: s.world.True}
		if s.world.True(pred).Contains(args) {
			node = model.Why(pred, args)
		} else {
			node = model.WhyNot(pred, args)
		}
	})
	return node, err
}

// dependencies returns a predicate and all that it depends on.
func (s *Session) dependencies(pred ir.Pred) []ir.Pred {
	written := s.program.Graph
	preds, root := []ir.Pred{pred}, written.Of(pred)
	for i, needed := range written.Below(func(c *scc.Component) bool { return c == root }) {
		if needed {
			preds = append(preds, written.Components[i].Preds...)
		}
	}
	return preds
}
