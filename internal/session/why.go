package session

import (
	"context"

	"github.com/aspjit/aspjit/explain"
	"github.com/aspjit/aspjit/internal/base/facts"
	"github.com/aspjit/aspjit/internal/base/limit"
	"github.com/aspjit/aspjit/internal/base/term"
	"github.com/aspjit/aspjit/internal/ground/split"
	"github.com/aspjit/aspjit/internal/lang/ir"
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
		limit.Check(s.program.aspif.refuse("be explained"))
		program, answers := s.readFacts(load), &answers{session: s}
		asked := atom(s.Machine.Terms)
		s.options.Split.Explained = program.behind(s.Machine.Terms, asked)
		layers := s.ground(program, s.options.Split)
		answers.searchIn(layers)
		if answers.last != nil {
			answers.world.Assign(answers.lastModel)
			node = explainAtom(program, layers, answers.world, asked)
		}
	})
	return node, err
}

// behind returns the predicate of an atom, if the program has it, and then all that rules define and it depends on.
func (p *Program) behind(terms *term.Table, atom term.Value) []ir.Pred {
	functor, args := terms.Split(atom)
	pred, known := p.preds[facts.Signature{Name: terms.Text(functor), Arity: len(args), Negated: terms.Negated(functor)}]
	if !known {
		return nil
	}
	preds := []ir.Pred{pred}
	for i, needed := range p.Graph.Below(func(c *scc.Component) bool { return c == p.Graph.Of(pred) }) {
		if needed {
			preds = append(preds, p.Graph.Components[i].Preds...)
		}
	}
	return preds
}

// explainAtom explains an atom by the rules as they were written.
func explainAtom(written *Program, layers *split.Split, world *lazy.World, atom term.Value) *explain.Node {
	program := written.clone()
	program.Terms = layers.Machine.Terms
	preds := written.behind(program.Terms, atom)
	if preds == nil {
		return &explain.Node{Kind: explain.Absent, Text: program.Terms.Format(atom)}
	}
	world.Update(preds...)
	_, args := program.Terms.Split(atom)
	pred := preds[0]
	model := &explain.Model{Machine: layers.Machine, Program: program, Graph: written.Graph, DB: layers.Grounder.Database, True: world.True}
	if world.True(pred).Contains(args) {
		return model.Why(pred, args)
	}
	return model.WhyNot(pred, args)
}
