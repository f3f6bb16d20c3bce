package session

import (
	"context"
	"errors"

	"github.com/aspjit/aspjit/internal/base/facts"
	"github.com/aspjit/aspjit/internal/base/term"
	"github.com/aspjit/aspjit/internal/ground"
	"github.com/aspjit/aspjit/internal/ground/aspif"
	"github.com/aspjit/aspjit/internal/lang/ir"
)

// ErrNotExternal is the error for assigning an atom that is not external, or no longer.
var ErrNotExternal = errors.New("the atom is not external")

// Assign makes an external atom "true", "false" or "free" for the searches to come, or with "release" false for good.
func (s *Session) Assign(ctx context.Context, atom term.Value, truth string) (err error) {
	refused := false
	err = s.run(ctx, func() {
		g := s.grounded().layers.Grounder
		if ground := s.groundAtomOf(s.grounding, atom); g.Assignable(ground) {
			s.assign(atom, truth)
		} else {
			refused = !g.Inconsistent // in which case the grounder has stopped early, and nothing matters
		}
	})
	if refused {
		return ErrNotExternal
	}
	return err
}

// assign sets an atom from the last step on, if it is external.
func (s *Session) assign(atom term.Value, truth string) {
	s.script.steps[len(s.script.steps)-1].assigned[atom] = truth
	if g := s.grounding; g != nil && g.covered == len(s.script.steps) {
		g.layers.Grounder.Assign(s.groundAtomOf(g, atom), truth)
	}
}

func (s *Session) replayAssignments(g *grounding, step *step) {
	for atom, truth := range step.assigned {
		g.layers.Grounder.Assign(s.groundAtomOf(g, atom), truth)
	}
}

// groundAtomOf returns the atom that a table has for a term, which may be ground.Always, or else ground.Never.
func (s *Session) groundAtomOf(g *grounding, atom term.Value) aspif.Atom {
	pred, args, known := s.predOf(atom)
	if tables := g.layers.Grounder.Tables; known && int(pred) < len(tables) {
		if row := tables[pred].Relation.Find(args); row >= 0 {
			return tables[pred].Atom(row)
		}
	}
	return ground.Never
}

// Signatures returns the user's predicates in the steps so far.
func (s *Session) Signatures() (all []facts.Signature) {
	for _, p := range s.script.declared.Preds {
		if p.Role == ir.User && p.Defined {
			all = append(all, p.Signature)
		}
	}
	return all
}

// A PossibleAtom is an atom that grounding has not ruled out.
type PossibleAtom struct {
	Text           string
	Fact, External bool
}

// Possible grounds a predicate in full, and returns its atoms.
func (s *Session) Possible(ctx context.Context, signature facts.Signature) (atoms []PossibleAtom, err error) {
	pred, known := s.script.pred(signature)
	if !known || len(s.script.steps) == 0 {
		return nil, nil
	}
	err = s.run(ctx, func() {
		g := s.grounded(pred).layers.Grounder
		for row := 0; int(pred) < len(g.Tables) && row < g.Relation(pred).Len(); row++ {
			s.Machine.Guard.Poll()
			table := g.Tables[pred]
			atoms = append(atoms, PossibleAtom{g.Name(table, row), table.Atom(row) == ground.Always, g.Assignable(table.Atom(row))})
		}
	})
	return atoms, err
}
