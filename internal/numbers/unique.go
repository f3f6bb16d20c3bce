package numbers

import (
	"slices"

	"github.com/aspjit/aspjit/internal/base/term"
	"github.com/aspjit/aspjit/internal/lang/ir"
	"github.com/aspjit/aspjit/internal/lang/keys"
)

// A cover is a keys.Cover of a guessed predicate. That it reaches every atom is proved after grounding.
type cover struct {
	constraint *ir.Rule   // has its variables
	stated     []*ir.Rule // the constraints that it follows from
	atom       ir.Atom
	body       []ir.Literal // under which the atom is covered; it has the atom
	group      []ir.Var     // atoms exclude each other if they are covered with the same values of these
}

// findGuesses adds the columns of the choices that have a cover. If a predicate has covers
// for different columns, as a permutation has, the bounds of its own choice decide.
func (a *analysis) findGuesses() {
	for _, found := range keys.Covers(a.graph.Program.Terms, a.rules, a.graph.Definition) {
		pred, c := found.Atom.Pred, cover{found.Constraint, found.Constraints, found.Atom, found.Body, found.Group}
		if len(found.Draft.Vars) > len(found.Constraint.Vars) {
			c.constraint = found.Draft
		}
		if a.isClosed(pred) || !a.readsOnlyBelow(c) {
			continue
		}
		for _, column := range found.Columns {
			if a.covers[pred] == nil && !a.isValue(pred, column) && a.eligible(pred, column, true) {
				a.addColumn(pred, column)
			}
		}
		if a.columns[pred] != nil && !slices.ContainsFunc(a.columns[pred], func(i int) bool { return !slices.Contains(found.Columns, i) }) {
			a.covers[pred] = append(a.covers[pred], c)
		}
	}
}

// readsOnlyBelow reports whether the conditions of a cover are settled no later than its predicate is.
// Within its recursion they must be positive, so that they hold for good once they do.
func (a *analysis) readsOnlyBelow(c cover) bool {
	own, itself := a.graph.Of(c.atom.Pred), 0
	for _, l := range c.body {
		late := l.Reads(func(pred ir.Pred) bool { return a.varies(pred) && a.graph.Of(pred).Index >= own.Index })
		if late && (!l.Binds() || a.graph.Of(l.Pred) != own) {
			return false
		}
		if late {
			itself++
		}
	}
	return itself == 1 || own.Recursive
}

// isCover reports whether a rule only keeps the values of one key apart.
func (a *analysis) isCover(rule *ir.Rule) bool {
	return !ir.HasAggregate(rule.Body) && rule.Reads(func(pred ir.Pred) bool {
		return slices.ContainsFunc(a.covers[pred], func(c cover) bool { return slices.Contains(c.stated, rule) })
	})
}

func hasOperation(t ir.Term) bool {
	return t.Kind > ir.Variable && (t.Kind != ir.Function || slices.ContainsFunc(t.Args, hasOperation))
}

func isEquation(l ir.Literal) bool {
	return l.Kind == ir.Comparison && l.Relation == term.Equal && !l.Lenient
}
