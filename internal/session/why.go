package session

import (
	"context"

	"github.com/aspjit/aspjit/explain"
	"github.com/aspjit/aspjit/internal/base/facts"
	"github.com/aspjit/aspjit/internal/base/term"
	"github.com/aspjit/aspjit/internal/ground/split"
	"github.com/aspjit/aspjit/internal/lazy"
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
	err = s.run(ctx, func() {
		check(s.program.aspif.refuse("be explained"))
		program, answers := s.readFacts(load), &answers{session: s}
		layers := s.ground(program, s.options.Split)
		answers.searchIn(layers)
		if answers.last != nil {
			answers.world.Assign(answers.lastModel)
			node = explainAtom(program, layers, answers.world, atom(s.Machine.Terms))
		}
	})
	return node, err
}

// explainAtom explains an atom by the rules as they were written.
func explainAtom(written *Program, layers *split.Split, world *lazy.World, atom term.Value) *explain.Node {
	program := written.clone()
	program.Terms = layers.Machine.Terms
	functor, args := program.Terms.Split(atom)
	pred, known := written.preds[facts.Signature{Name: program.Terms.Text(functor), Arity: len(args), Negated: program.Terms.Negated(functor)}]
	if !known {
		return &explain.Node{Kind: explain.Absent, Text: program.Terms.Format(atom)}
	}
	world.Update(pred)
	for i, needed := range written.Graph.Below(func(c *scc.Component) bool { return c == written.Graph.Of(pred) }) {
		if needed {
			world.Update(written.Graph.Components[i].Preds...)
		}
	}
	model := &explain.Model{Machine: layers.Machine, Program: program, Graph: written.Graph, DB: layers.Grounder.Database, True: world.True}
	if world.True(pred).Contains(args) {
		return model.Why(pred, args)
	}
	return model.WhyNot(pred, args)
}
