package transform

import (
	"slices"

	"github.com/aspjit/aspjit/internal/lang/ir"
	"github.com/aspjit/aspjit/internal/lang/unfold"
	"github.com/aspjit/aspjit/scc"
)

// inline spares a large hidden predicate of which its readers keep little, by joining its body with theirs:
//
//	two(A,B,C) :- e(A,B), e(B,C).     tri(A,B,C) :- two(A,B,C), e(C,A).
//
// becomes tri(A,B,C) :- e(A,B), e(B,C), e(C,A). An atom with one rule holds just if some instance of that body does.
// The readers change in their own components, and the rule is kept from deriving anything.
func (w *Workbench) inline(rules []*ir.Rule) Replacements {
	const mostReaders = 4
	c, rule := w.inHand, rules[0]
	if len(rules) != 1 || len(rule.Body) < 2 || c.Recursive || !w.hidden(c) || w.db.Tables[c.Preds[0]].Given > 0 ||
		rule.Reads(w.db.Deferred) || ir.HasAggregate(rule.Body) {
		return nil
	}
	if w.estimate(rule) < w.demandTuning.Inlined || !w.restrictable(c) || len(w.readers(c)) > mostReaders {
		return nil
	}
	if !w.ready(bodiesOf(w.readers(c))) {
		return nil
	}
	readers, budget := w.readers(c), w.effort(rule)/w.demandTuning.InlineGain
	joined := make([]*ir.Rule, len(readers))
	for i, reader := range readers {
		at := atomOf(reader, c.Preds[0])
		if at < 0 {
			return nil
		}
		joined[i] = unfold.Rule(w.machine.Terms, reader, at, rule)
		if joined[i] == nil || joined[i].Reads(w.missing) || w.machine.MayOverflow(w.db.Source(), joined[i]) {
			return nil
		}
		if budget -= w.effort(joined[i]); budget < 0 {
			return nil
		}
	}
	for i, reader := range readers {
		joined[i].Rewritten = &ir.Rewriting{Pass: inlining, From: reader}
		w.exchange(reader, joined[i])
	}
	return w.restrict(rules, new(demand))
}

const inlining = "inlining"

// effort estimates the work of deriving or grounding a rule, in rows visited.
func (w *Workbench) effort(rule *ir.Rule) float64 {
	const visitsPerInstance = 4
	estimate, _ := w.machine.Estimate(w.db.Source(), rule)
	return estimate.Visits + visitsPerInstance*(estimate.Instances+estimate.Elements)
}

// exchange replaces a rule in a component whose turn has not come.
func (w *Workbench) exchange(old, rule *ir.Rule) {
	c := w.graph.Components[slices.IndexFunc(w.graph.Components, func(c *scc.Component) bool { return slices.Contains(c.Rules, old) })]
	rules := slices.Clone(c.Rules)
	rules[slices.Index(rules, old)] = rule
	w.graph.Revise(c, rules)
	old.VisitAtoms(func(atom *ir.Literal, _ bool) {
		if readers := w.Uses(atom.Pred).Readers; slices.Contains(readers, old) {
			readers[slices.Index(readers, old)] = rule
		}
	})
}
