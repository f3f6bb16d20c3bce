package session

import (
	"maps"
	"slices"

	"github.com/aspjit/aspjit/internal/base/limit"
	"github.com/aspjit/aspjit/internal/base/source"
	"github.com/aspjit/aspjit/internal/base/term"
	"github.com/aspjit/aspjit/internal/ground"
	"github.com/aspjit/aspjit/internal/ground/aspif"
	"github.com/aspjit/aspjit/internal/lang/ast"
	"github.com/aspjit/aspjit/internal/lang/ir"
	"github.com/aspjit/aspjit/internal/sat"
	"github.com/aspjit/aspjit/internal/solver/search"
	"github.com/aspjit/aspjit/join"
)

// An Assumption is that an atom is true, or false, in the answers of one search.
type Assumption struct {
	Atom  func(*term.Table) term.Value // interns it
	Holds bool
}

// assumedPreds returns the predicates that the assumptions are about.
func (s *Session) assumedPreds() (preds []ir.Pred) {
	for _, a := range s.options.Assume {
		limit.Check(s.program.aspif.refuse("be solved under assumptions"))
		if pred, _, known := s.predOf(a.Atom(s.Machine.Terms)); known {
			preds = append(preds, pred)
		}
	}
	return preds
}

// assumed returns the literal of each assumption. literal may be nil if there is no ground atom.
func (s *Session) assumed(g *grounding, literal func(aspif.Lit) sat.Lit) []sat.Lit {
	lits := make([]sat.Lit, len(s.options.Assume))
	for i, a := range s.options.Assume {
		switch atom := s.groundAtomOf(g, a.Atom(s.Machine.Terms)); atom {
		case ground.Always:
			lits[i] = sat.True
		case ground.Never:
			lits[i] = sat.False
		default:
			lits[i] = literal(atom)
		}
		if !a.Holds {
			lits[i] = lits[i].Not()
		}
	}
	return lits
}

// findCore leaves in s.Core assumptions that no answer satisfies together, after a search that has found none.
// It takes a search of its own, in which the engine can use what it has just learned.
func (s *Session) findCore(p *problem, externals, assumed []sat.Lit) {
	scope := search.NewScope(p.engine, externals)
	status, err := scope.Solve(s.ctx, assumed, 0)
	limit.Check(err)
	core := assumed // if only the bound on the costs has left no answer
	if status == sat.Unsatisfiable {
		core = scope.Core()
	}
	p.idle += scope.Close()
	blamed := map[sat.Lit]bool{}
	for _, lit := range core {
		blamed[lit] = true
	}
	for i, lit := range assumed {
		if blamed[lit] {
			s.Core, blamed[lit] = append(s.Core, i), false
		}
	}
}

// withAssumptions returns a program with a constraint for each assumption, for a use that involves no core.
func (s *Session) withAssumptions(program *Program) *Program {
	if len(s.options.Assume) == 0 {
		return program
	}
	limit.Check(s.program.aspif.refuse("be solved under assumptions"))
	rules, file := program.clone(), &source.File{Name: "<assumptions>"}
	for i, a := range s.options.Assume {
		atom := a.Atom(s.Machine.Terms)
		l := ir.Literal{Text: s.Machine.Terms.Format(atom)}
		if a.Holds {
			l.Sign, l.Text = ast.Not, "not "+l.Text
		}
		origin := &ir.Origin{Index: rules.Ranks + i, Pos: source.Pos{File: file}, Text: ":- " + l.Text + "."}
		rule := &ir.Rule{Kind: ir.Constraint, Origin: origin}
		functor, args := s.Machine.Terms.Split(atom)
		if pred, known := program.preds[signatureOf(s.Machine.Terms, functor, len(args))]; known {
			l.Atom = groundAtom(pred, args)
			rule.Body = []ir.Literal{l}
		} else if !a.Holds {
			continue
		}
		rules.Rules = append(rules.Rules, rule)
	}
	return program.sibling(rules)
}

const (
	startRounds    = 32    // how often a start is relaxed
	startConflicts = 2_000 // for each try
)

func (s *Session) guideToStart(g *grounding, engine sat.Engine, literal func(aspif.Lit) sat.Lit) {
	if s.options.Start != nil {
		s.guide(engine, literalsOf(g.layers.Grounder, s.startAtoms(), literal))
	}
}

// guide has an engine look for answers near some literals first. Where they are no answer, those to blame are left open.
func (s *Session) guide(engine sat.Engine, wanted []sat.Lit) {
	for round := 0; round < startRounds && len(wanted) > 0; round++ {
		status, err := engine.Solve(s.ctx, wanted, startConflicts)
		limit.Check(err)
		if status == sat.Satisfiable {
			engine.Guide(engine.Model())
			return
		}
		core := slices.Sorted(slices.Values(engine.Core()))
		if status == sat.Unknown || len(core) == 0 {
			return
		}
		wanted = slices.DeleteFunc(wanted, func(l sat.Lit) bool {
			_, blamed := slices.BinarySearch(core, l)
			return blamed
		})
	}
}

// startAtoms returns the atoms of Options.Start, by predicate.
func (s *Session) startAtoms() map[ir.Pred]*join.Relation {
	atoms := map[ir.Pred]*join.Relation{}
	for _, rows := range s.readInput(s.options.Start) {
		if pred, known := s.script.pred(rows.Signature); known {
			atoms[pred] = join.NewRelation(rows.Arity, s.Machine.Guard)
			atoms[pred].InsertAll(rows.Values, rows.Count)
		}
	}
	return atoms
}

// literalsOf returns the ground atoms among the given ones, and then the negations of all others of their predicates.
func literalsOf(g *ground.Grounder, atoms map[ir.Pred]*join.Relation, literal func(aspif.Lit) sat.Lit) []sat.Lit {
	var present, absent []sat.Lit
	for _, pred := range slices.Sorted(maps.Keys(atoms)) {
		table := g.Tables[pred]
		for row, atom := range table.Atoms {
			if atom != ground.Always && atoms[pred].Find(table.Relation.Row(row)) >= 0 {
				present = append(present, literal(atom))
			} else if atom != ground.Always {
				absent = append(absent, literal(atom).Not())
			}
		}
	}
	return slices.DeleteFunc(append(present, absent...), func(l sat.Lit) bool { return l.Var() == sat.True.Var() })
}
