package session

import (
	"context"
	"slices"

	"github.com/aspjit/aspjit/internal/ground"
	"github.com/aspjit/aspjit/internal/lang/ir"
)

// Whole returns all true atoms of the user's predicates, and the terms of #show statements.
func (q *Inquiry) Whole(ctx context.Context) (atoms, terms *Atoms, err error) {
	if q.basis != nil && showsJustItsAtoms(q.basis.script.declared) {
		return q.Shown, nil, nil
	}
	err = q.serve(ctx, func(s *Session) {
		tables := ground.NewDatabase(q.program.Preds, s.Machine.Guard).Tables
		list := func(role ir.Role) *Atoms {
			wanted := func(t *ground.Table) bool { return t.Role == role }
			return newShowing(s.Machine.Terms, s.Machine.Guard, tables, wanted).atoms(q.model.True)
		}
		atoms, terms = list(ir.User), list(ir.ShowTerms)
	}, nil)
	return atoms, terms, err
}

func showsJustItsAtoms(p *ir.Program) bool {
	return !slices.ContainsFunc(p.Preds, func(pred ir.Predicate) bool {
		return pred.Role == ir.ShowTerms || pred.Role == ir.User && !pred.Shown
	})
}
