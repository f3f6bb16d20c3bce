package ground

import (
	"cmp"
	"slices"

	"github.com/aspjit/aspjit/internal/ground/aspif"
)

// KeepExternalsOpen leaves external atoms free in the ground program, so that they can be assigned between searches.
func (g *Grounder) KeepExternalsOpen() { g.open = map[aspif.Atom]string{} }

// Assignable reports whether an atom is external, and has been neither released nor defined by a rule.
func (g *Grounder) Assignable(atom aspif.Atom) bool {
	return g.open[atom] != "" && g.open[atom] != "release"
}

// Assign makes an atom that is assignable "true", "false" or "free", or with "release" false for good.
func (g *Grounder) Assign(atom aspif.Atom, truth string) {
	if g.Assignable(atom) {
		g.open[atom] = truth
	}
}

// Assumptions returns the literals that a search has to assume for the external atoms, by ascending atom.
func (g *Grounder) Assumptions() (lits []aspif.Lit) {
	for atom, truth := range g.open {
		if truth == "true" {
			lits = append(lits, atom)
		} else if truth != "free" {
			lits = append(lits, -atom)
		}
	}
	slices.SortFunc(lits, func(a, b aspif.Lit) int { return cmp.Compare(max(a, -a), max(b, -b)) })
	return lits
}

// closeReleased returns the atoms that have been released, ascending, and forgets that they were external.
func (g *Grounder) closeReleased() (released []aspif.Atom) {
	for atom, truth := range g.open {
		if truth == "release" {
			released = append(released, atom)
			delete(g.open, atom)
		}
	}
	slices.Sort(released)
	return released
}

// HasExternals reports whether some external atom is kept open.
func (g *Grounder) HasExternals() bool { return len(g.open) > 0 }
