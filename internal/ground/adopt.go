package ground

import (
	"slices"

	"github.com/aspjit/aspjit/internal/base/term"
	"github.com/aspjit/aspjit/internal/ground/aspif"
	"github.com/aspjit/aspjit/internal/lang/ir"
)

// A Given is a program that something else has grounded. Grounders share it, and only read it.
type Given struct {
	Program aspif.Program
	Project []aspif.Atom
	// Terms, all different, are shown where their Atoms are true or Always.
	Terms []term.Value
	Atoms []aspif.Atom
}

// Adopt takes the place of grounding. shown is an empty predicate of shown terms.
func (g *Grounder) Adopt(given *Given, shown ir.Pred) {
	g.Program, g.projected = given.Program.Shared(), slices.Clip(given.Project)
	g.Size.Store(int64(g.Program.Len()))
	t := g.Tables[shown]
	t.Relation.AppendAll(given.Terms, len(given.Terms))
	t.Atoms, t.Shown = slices.Clip(given.Atoms), true
}
