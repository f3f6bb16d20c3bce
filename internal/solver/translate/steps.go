package translate

import (
	"context"

	"github.com/aspjit/aspjit/internal/base/limit"
	"github.com/aspjit/aspjit/internal/base/tuning"
	"github.com/aspjit/aspjit/internal/ground/aspif"
	"github.com/aspjit/aspjit/internal/sat"
	"github.com/aspjit/aspjit/internal/solver/stable"
)

// Steps adds a program to one engine, a step at a time.
//
// A step is translated as a small program of its own, in which the earlier atoms that it reads are free
// choices whose literals are given. Its gates and positive cycles join those of the steps before.
type Steps struct {
	*Mapping
	ctx        context.Context
	tuning     *tuning.Tuning
	newEngine  func() sat.Engine
	circuit    circuit
	conditions *stable.Conditions
	components int32 // of the positive cycles so far
	relays     *relays
}

// NewSteps returns a translation of the empty program. The arguments are those of Load.
func NewSteps(ctx context.Context, tune *tuning.Tuning, engine sat.Engine, newEngine func() sat.Engine) *Steps {
	return &Steps{
		Mapping: &Mapping{}, conditions: &stable.Conditions{}, ctx: ctx, tuning: tune, newEngine: newEngine,
		circuit: newCircuit(engine, &tune.Completion, limit.NewMeter(ctx)), relays: &relays{Engine: engine},
	}
}

// Known returns 1 if the translation has found an atom true in every answer, -1 if false, and otherwise 0.
// What an engine has learned does not count, so this does not depend on the search.
func (s *Steps) Known(atom aspif.Atom) int8 { return s.circuit.fixed[s.lits[atom]] }

// Add translates a step. The engine must have no decision, or else the next search must begin with an assumption that is new.
func (s *Steps) Add(step *aspif.Step) error {
	return limit.Catch(func() {
		m := s.newModule(step)
		t := &translator{program: program{meter: s.circuit.meter}, tuning: &s.tuning.Completion, circuit: s.circuit, inputs: m.inputs}
		t.translate(&m.program)
		for _, atom := range m.borrowed {
			t.circuit.equate(s.lits[atom], t.lits[m.local[atom]])
		}
		before := s.components
		s.addLoops(t)
		s.circuit, s.vars, s.guesses = t.circuit, t.circuit.vars, append(s.guesses, t.guesses...)
		if step.Earlier == 0 {
			s.lits = t.lits
		} else {
			s.lits = append(s.lits, t.lits[1:][:step.Rules.Atoms-step.Earlier]...)
		}
		if s.components > before || len(step.Rules.Edges) > 0 {
			s.attach(step.Rules.Edges)
		}
	})
}

// addLoops adds the cycles of a step to the conditions, with their components after the earlier ones.
func (s *Steps) addLoops(t *translator) {
	first := s.components
	for atom := range t.allAtoms {
		if t.component[atom] != acyclic {
			t.component[atom] += first
			s.components = max(s.components, t.component[atom]+1)
		}
	}
	t.describeLoops(&s.conditions.Loops)
}

// attach replaces the checks and propagators by new ones for all steps.
// One set for each step would have the whole trail read once for each step.
func (s *Steps) attach(edges []aspif.Edge) {
	s.conditions.Edges, s.conditions.Vars = nil, len(s.circuit.fixed)/2
	for _, e := range edges {
		s.circuit.meter.Spend(1)
		s.conditions.Edges = append(s.conditions.Edges, stable.Edge{From: e.From, To: e.To, Lit: s.Lit(e.Condition)})
	}
	s.relays.clear()
	limit.Check(s.conditions.Attach(s.ctx, &s.tuning.Stability, s.relays, s.newEngine))
}

// A module is a step with its atoms numbered from 1: first the new ones, then those that it borrows from earlier steps.
type module struct {
	program  aspif.Program
	borrowed []aspif.Atom
	local    map[aspif.Atom]aspif.Atom // of each borrowed atom
	inputs   map[aspif.Atom]sat.Lit    // by local atom
}

func (s *Steps) newModule(step *aspif.Step) *module {
	m := &module{local: map[aspif.Atom]aspif.Atom{}, inputs: map[aspif.Atom]sat.Lit{}}
	earlier := aspif.Atom(step.Earlier)
	if earlier == 0 {
		if m.program = step.Rules.Shared(); len(step.Open) > 0 {
			m.program.Add(aspif.Rule{Choice: true, Head: step.Open})
		}
		return m
	}
	m.program.Atoms = step.Rules.Atoms - step.Earlier
	renumber := func(into, lits []aspif.Lit) []aspif.Lit {
		for _, l := range lits {
			atom := atomOf(l)
			if atom > earlier {
				into = append(into, signedAs(l, atom-earlier))
				continue
			}
			if m.local[atom] == 0 {
				m.local[atom], m.borrowed = m.program.NewAtom(), append(m.borrowed, atom)
			}
			into = append(into, signedAs(l, m.local[atom]))
		}
		return into
	}
	renumber(nil, step.Closed)
	var head, body []aspif.Lit
	for rule := range step.Rules.Rules() {
		s.circuit.meter.Spend(1 + len(rule.Body))
		head, body = renumber(head[:0], rule.Head), renumber(body[:0], rule.Body)
		rule.Head, rule.Body = head, body
		m.program.Add(rule)
	}
	for _, atom := range m.borrowed[len(step.Closed):] {
		if known := s.Known(atom); known >= 0 {
			m.program.Add(aspif.Rule{Choice: known == 0, Head: []aspif.Atom{m.local[atom]}})
			m.inputs[m.local[atom]] = s.lits[atom]
		}
	}
	if len(step.Open) > 0 {
		m.program.Add(aspif.Rule{Choice: true, Head: renumber(nil, step.Open)})
	}
	return m
}
