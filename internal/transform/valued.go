package transform

import "github.com/aspjit/aspjit/internal/lang/ir"

// Valued names the pass whose rules are in no form that a user would know.
const Valued = "valued predicates"

// valueNumbers is the rewriting of package numbers, which has the example and the argument.
func (w *Workbench) valueNumbers([]*ir.Rule) Replacements {
	return w.Numbers.Rewrite(w.machine, w.db, w.graph, func(pred ir.Pred) bool { return w.graph.Of(pred) != nil && w.Uses(pred).Potential })
}
