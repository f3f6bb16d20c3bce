package session

import (
	"strings"

	"github.com/aspjit/aspjit/internal/ground"
	"github.com/aspjit/aspjit/internal/ground/aspif"
	"github.com/aspjit/aspjit/internal/ground/split"
	"github.com/aspjit/aspjit/internal/lang/ir"
	"github.com/aspjit/aspjit/internal/solver/search"
)

// newTask says what the options ask of a problem, in its literals.
func (s *Session) newTask(p *problem) search.Task {
	o := s.options
	task := search.Task{
		OptMode: o.OptMode, EnumMode: o.EnumMode, Models: o.Models, Project: o.Project, Bound: o.Bound,
		Vars: p.mapping.Vars(), Guesses: p.mapping.Guesses(), Observed: p.literals(s.observed(p.layers.Grounder)), Tuning: s.program.tuning,
	}
	task.Gap, task.Workers, task.Strategies = o.Gap, o.Workers, s.moves(p)
	if !p.layers.Numbers.Partial() {
		task.Bounded = func(lower []int64) { s.Stats.Lower.Store(&lower) }
	}
	if s.optimises(p.layers) {
		task.Best = s.Outcome.Costs
	}
	if p.integers != nil {
		task.Strategies = append(task.Strategies, p.integers.Hopes()...)
	}
	for _, level := range s.objective(p.layers) {
		task.Objective = append(task.Objective, search.Level{Offset: level.Offset, Lits: p.literals(level.Lits), Weights: level.Weights})
		if cost := p.integerCosts[level.Priority]; cost != nil {
			task.Objective[len(task.Objective)-1].Integer = cost
		}
	}
	if p.schedule != nil {
		p.schedule.Assist(&task, o.Seed)
	}
	if o.Models < 0 && (s.optimises(p.layers) || o.EnumMode != search.Answers) {
		task.Models = 0
	} else if o.Models < 0 {
		task.Models = 1
	}
	return task
}

func (s *Session) objective(layers *split.Split) []aspif.Level {
	if s.options.OptMode == search.Ignore {
		return nil
	}
	return layers.Grounder.Program.Minimize
}

func (s *Session) optimises(layers *split.Split) bool {
	return len(s.objective(layers)) > 0 && s.options.OptMode != search.Enum
}

// observed returns the atoms that consequences are drawn about, or that answers are projected on.
func (s *Session) observed(g *ground.Grounder) (atoms []aspif.Atom) {
	consequences := s.options.EnumMode != search.Answers
	if !consequences && !s.options.Project {
		return nil
	}
	if !consequences && s.options.ProjectOn.declared(s) {
		return g.Projected()
	}
	for _, t := range g.Tables {
		for row := 0; t.Shown && row < len(t.Atoms); row++ {
			name := t.Name
			if t.Role == ir.ShowTerms {
				name = g.Name(t, row)
			}
			// clingo leaves names with a leading underscore out of a projection.
			if t.Atoms[row] != ground.Always && (consequences || t.Negated || !strings.HasPrefix(name, "_")) {
				atoms = append(atoms, t.Atoms[row])
			}
		}
	}
	return atoms
}
