package transform

import (
	"slices"

	"github.com/aspjit/aspjit/internal/base/term"
	"github.com/aspjit/aspjit/internal/lang/ir"
	"github.com/aspjit/aspjit/internal/lang/keys"
	"github.com/aspjit/aspjit/scc"
)

// knowledge is what passes have worked out about the graph. It lasts until the graph is analysed again.
type knowledge struct {
	uses   []Uses // by predicate
	closed []bool // by component
	keys   *keys.Analysis
}

// closed reports whether the atoms of a predicate follow from the facts alone, whether or not they have been derived yet.
func (w *Workbench) closed(pred ir.Pred) bool {
	if w.known.closed == nil {
		w.known.closed = make([]bool, len(w.graph.Components))
		for _, c := range w.graph.Components {
			w.known.closed[c.Index] = c.Guess == nil && !slices.ContainsFunc(c.Rules, func(r *ir.Rule) bool {
				return r.Reads(func(read ir.Pred) bool { return w.graph.Of(read) != c && !w.closed(read) })
			})
		}
	}
	c := w.graph.Of(pred)
	return (c == nil || w.known.closed[c.Index]) && w.db.Tables[pred].Role <= ir.Helper && !w.db.Varies(pred)
}

// varies reports whether a literal reads a predicate that is not closed.
func (w *Workbench) varies(l ir.Literal) bool {
	return l.Reads(func(pred ir.Pred) bool { return !w.closed(pred) })
}

// searched reports for each component whether the search has to see it, as opposed to one that only gives output.
func (w *Workbench) searched() []bool {
	return w.graph.Below(func(c *scc.Component) bool {
		return c.IsConstraint() || c.Guess != nil ||
			slices.ContainsFunc(c.Preds, func(p ir.Pred) bool { return w.db.Tables[p].Role > ir.ShowTerms || w.db.Tables[p].Projected })
	})
}

// pinned reports whether it matters which atoms of a predicate are possible, so that its rules have to stay as they are.
func (w *Workbench) pinned(pred ir.Pred) bool {
	return w.Uses(pred).Potential || w.db.Tables[pred].Projected
}

// unfoldable reports whether a component is one predicate whose atoms hold just where the body of one of its rules does.
func (w *Workbench) unfoldable(c *scc.Component) bool {
	if len(c.Preds) != 1 || c.Recursive || c.Guess != nil || hinted(c) {
		return false
	}
	table := w.db.Tables[c.Preds[0]]
	return table.Given == 0 && table.Role <= ir.Helper && !w.pinned(c.Preds[0])
}

// keys returns the analysis of keys for the graph.
func (w *Workbench) keys() *keys.Analysis {
	if w.known.keys == nil {
		w.known.keys = keys.New(w.machine.Terms, w.machine.Guard, w.graph, w.atomsOf)
	}
	return w.known.keys
}

func (w *Workbench) atomsOf(pred ir.Pred) keys.Atoms {
	table, c := w.db.Tables[pred], w.graph.Of(pred)
	if !w.whole {
		// By now passes may have kept predicates to what their readers ask for, so only the rows can tell.
		settled := table.Finished() && !w.db.Varies(pred) && (c == nil || w.placed[c])
		return keys.Atoms{Rows: table.Relation, Count: table.Relation.Len(), Complete: settled, Unknown: !settled}
	}
	if w.closed(pred) && w.evaluateEarly(pred, w.isCheap) {
		return keys.Atoms{Rows: table.Relation, Count: table.Relation.Len(), Complete: true}
	}
	return keys.Atoms{Rows: table.Relation, Count: table.Given, Unknown: c == nil || w.Uses(pred).Potential}
}

// isCheap reports whether a closed component, all that it reads being known, is small enough to need no later pass.
func (w *Workbench) isCheap(c *scc.Component) bool {
	return !c.Recursive && len(c.Rules) <= mostDemandRules && w.estimate(c.Rules...) <= w.spelling.Cheap
}

// nearOverflow reports whether a rule that reads atoms yet to be derived might report an overflow, which
// leaving out or regrouping its arithmetic could hide. Without huge numbers that takes a power or a call, as a rule.
func (w *Workbench) nearOverflow(rule *ir.Rule) bool {
	const huge = 1 << 52
	var grows func(t ir.Term) bool
	grows = func(t ir.Term) bool {
		unbounded := t.Op == term.Power || t.Op == term.Result || t.Op == term.Results
		return t.Kind > ir.Function && unbounded || slices.ContainsFunc(t.Args, grows)
	}
	found := slices.ContainsFunc(rule.Head, func(h ir.HeadAtom) bool { return slices.ContainsFunc(h.Args, grows) })
	rule.VisitLiterals(func(l *ir.Literal) { found = found || slices.ContainsFunc(l.Args, grows) })
	return found || w.machine.Terms.Largest() > huge
}
