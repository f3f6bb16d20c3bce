package aspjit

import (
	"cmp"
	"context"
	"slices"

	"github.com/aspjit/aspjit/internal/session"
)

// Vet compiles sources and returns their likely mistakes, in the order of their places. It grounds and solves nothing.
//
// The findings include the likely mistakes among what Warn would receive, and Warn is not called.
// Those that only Vet makes have the classes
// "lone-variable", "kind-mismatch", "collapsing-tuples", "never-fires" and "undefined-constant".
// A predicate that gets further facts with each call should be declared with #defined.
func (c Compiler) Vet(ctx context.Context, sources ...Source) ([]Warning, error) {
	var findings []Warning
	c.Warn = func(w Warning) { findings = append(findings, w) }
	inputs, options := c.parsing(ctx, sources)
	err := session.Vet(ctx, inputs, options, c.Constants, internalFunctions(c.Functions))
	return inOrder(findings), publicError(err)
}

// inOrder sorts warnings by their places, and keeps the first at each.
func inOrder(warnings []Warning) []Warning {
	slices.SortStableFunc(warnings, func(a, b Warning) int {
		return cmp.Or(cmp.Compare(a.Position.File, b.Position.File), a.Position.Line-b.Position.Line, a.Position.Column-b.Position.Column)
	})
	return slices.CompactFunc(warnings, func(a, b Warning) bool { return a.Position == b.Position })
}
