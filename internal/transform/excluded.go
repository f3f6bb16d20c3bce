package transform

import (
	"slices"

	"github.com/aspjit/aspjit/internal/lang/ast"
	"github.com/aspjit/aspjit/internal/lang/ir"
)

// excludedChoices keeps a choice from offering atoms that a constraint forbids on the facts alone:
//
//	{ at(C,T) } :- course(C), time(T).     :- at(C,T), away(C,T).
//
// gets "not x(C,T)" in its body, where x is a closed predicate of those atoms. No answer has
// one of them, so none is lost, and all that would have been grounded on top of them is spared.
func (w *Workbench) excludedChoices(rules []*ir.Rule) Replacements {
	c, tuned := w.inHand, w.demandTuning
	if c.Recursive || len(c.Preds) != 1 || len(rules) != 1 || rules[0].Kind != ir.Choice || w.Uses(c.Preds[0]).Potential {
		return nil
	}
	choice, head := rules[0], rules[0].Head[0]
	constraints := slices.DeleteFunc(w.readers(c), func(r *ir.Rule) bool { return !w.forbidsSingly(r, head.Pred) })
	evaluable := len(w.relaxed(choice.Body)) == len(choice.Body)
	if len(head.Args) == 0 || len(constraints) == 0 || len(constraints) > mostDemandRules || !evaluable {
		return nil
	}
	size := w.estimate(choice)
	if size < tuned.LargeChoice || size > tuned.HugeChoice || !w.ready(bodiesOf(constraints)) {
		return nil
	}
	offered, excluded, work := w.db.AddHelper(len(head.Args)), w.db.AddHelper(len(head.Args)), tuned.WorkPerRow*size+tuned.FreeWork
	defer w.db.Tables[offered].Reset()
	w.try([]*ir.Rule{derivation(choice, offered, head.Args, choice.Body)}, work, work)
	for _, constraint := range constraints {
		at := atomOf(constraint, head.Pred)
		body := slices.Clone(constraint.Body)
		body[at].Pred = offered
		rule := derivation(constraint, excluded, body[at].Args, body)
		// Any part of the excluded atoms will do, so the work may be cut short.
		if !rule.Reads(w.missing) && !rule.Reads(w.db.Open) && !w.machine.MayOverflow(w.db.Source(), rule) {
			w.try([]*ir.Rule{rule}, work, work)
		}
	}
	if count := w.db.Relation(excluded).Len(); count == 0 || count*tuned.ExcludedShare < w.db.Relation(offered).Len() {
		return nil
	}
	allowed := ir.Literal{Sign: ast.Not, Atom: ir.Atom{Pred: excluded, Args: head.Args}}
	return Replacements{choice: {choice.WithBody(append(slices.Clip(choice.Body), allowed))}}
}

// forbidsSingly reports whether a rule is a constraint with one atom of a predicate, and otherwise perhaps facts alone.
func (w *Workbench) forbidsSingly(rule *ir.Rule, pred ir.Pred) bool {
	atoms := 0
	for _, l := range rule.Body {
		switch c := w.graph.Of(l.Pred); {
		case l.Binds() && l.Pred == pred:
			atoms++
		case l.Kind == ir.AggregateLiteral, l.Kind == ir.AtomLiteral && c != nil && c.Guess != nil:
			return false
		}
	}
	return rule.Kind == ir.Constraint && atoms == 1
}
