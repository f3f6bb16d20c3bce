package transform

import "github.com/aspjit/aspjit/internal/lang/ir"

// Valued names the pass whose rules are in no form that a user would know.
const Valued = "valued predicates"

// restateMaxima and valueNumbers are the rewritings of package numbers, which has the examples and the arguments.
func (w *Workbench) restateMaxima([]*ir.Rule) Replacements {
	return w.Numbers.Restate(w.machine, w.db, w.graph, w.isPotential)
}

func (w *Workbench) valueNumbers([]*ir.Rule) Replacements {
	return w.Numbers.Rewrite(w.machine, w.db, w.graph, w.isPotential)
}

func (w *Workbench) isPotential(pred ir.Pred) bool {
	return w.graph.Of(pred) != nil && w.Uses(pred).Potential
}
