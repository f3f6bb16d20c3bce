package verify

import (
	"github.com/aspjit/aspjit/closures"
	"github.com/aspjit/aspjit/explain"
	"github.com/aspjit/aspjit/internal/lang/ir"
	"github.com/aspjit/aspjit/scc"
)

// Derive returns the model that follows from a guess, which it does not check.
// Of a predicate that is guessed and not given, and of those that depend on it, the model knows only that it [Model.IsOpen].
func Derive(machine *closures.Machine, program *ir.Program, guess Atoms) *Model {
	m := newModel(machine, program, nil)
	for pred, atoms := range guess {
		m.atoms[pred], m.stated[pred] = atoms, true
	}
	m.planHidden()
	return m
}

// Explainer returns the model in the form that derivations are read from, with all atoms that one about a question can need.
func (m *Model) Explainer(question ir.Atom) *explain.Model {
	m.ask(question)
	m.Needed(question.Pred)
	for i, needed := range m.written.Below(func(c *scc.Component) bool { return c == m.written.Of(question.Pred) }) {
		for k := 0; needed && k < len(m.written.Components[i].Preds); k++ {
			m.Needed(m.written.Components[i].Preds[k])
		}
	}
	return m.forPeople()
}

func (m *Model) forPeople() *explain.Model {
	return &explain.Model{Machine: m.machine, Program: m.written.Program, Graph: m.written, DB: m.db, True: m.Needed}
}
