package session

import (
	"github.com/aspjit/aspjit/internal/ground"
	"github.com/aspjit/aspjit/internal/ground/aspif"
	"github.com/aspjit/aspjit/internal/lang/ir"
	"github.com/aspjit/aspjit/internal/solver/local"
	"github.com/aspjit/aspjit/internal/solver/search"
)

// keptForMoves returns a copy of the rules that outlives them, if a local search could use it.
func (s *Session) keptForMoves(rules *aspif.Program) *aspif.Program {
	if !s.suitsMoves(rules) {
		return nil
	}
	kept := *rules
	return &kept
}

func (s *Session) suitsMoves(rules *aspif.Program) bool {
	return len(rules.Minimize) > 0 && rules.Size() <= s.program.tuning.Local.MostLiterals
}

// moves returns the local search as a strategy, if the problem suits it.
func (s *Session) moves(p *problem) []search.Strategy {
	rules := p.keptRules
	if p.translation != nil {
		rules = &p.layers.Grounder.Program
	}
	if rules == nil || !s.suitsMoves(rules) {
		return nil
	}
	return []search.Strategy{local.New(movesSource{s, p, rules}, &s.program.tuning.Local, s.options.Seed)}
}

// A movesSource is a local.Source.
type movesSource struct {
	session *Session
	problem *problem
	rules   *aspif.Program
}

// Incomplete counts the wait against the lazy constraints, so that those which are not too large get grounded.
func (m movesSource) Incomplete(lost int64) bool { return m.problem.lazy.Hinders(lost) }

func (m movesSource) Describe() local.Problem {
	s, p := m.session, m.problem
	described := local.Problem{
		Program: m.rules, Lit: p.mapping.Lit, Terms: s.Machine.Terms, Assumed: p.layers.Grounder.Assumptions(), Bound: s.options.Bound,
	}
	for _, a := range s.options.Assume {
		atom := s.groundAtomOf(&grounding{layers: p.layers}, a.Atom(s.Machine.Terms))
		if atom == ground.Always || atom == ground.Never {
			continue
		} else if !a.Holds {
			atom = -atom
		}
		described.Assumed = append(described.Assumed, atom)
	}
	for _, t := range p.layers.Grounder.Tables {
		if t.Atoms != nil && t.Role != ir.ShowTerms {
			described.Tables = append(described.Tables, local.Table{Atoms: t.Atoms, Row: t.Relation.Row})
		}
	}
	if p.integers != nil {
		described.Arithmetic = p.integers.Arithmetic(p.layers.Numbers)
	}
	return described
}
