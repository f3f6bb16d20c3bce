package transform

import (
	"slices"

	"github.com/aspjit/aspjit/internal/lang/ir"
	"github.com/aspjit/aspjit/internal/lang/keys"
)

// atMostOne recognises a constraint whose body is two copies of one condition and a test that they differ:
//
//	:- p(K,A), ok(A), p(K,B), ok(B), A != B.    becomes    :- d(K), #count { A : p(K,A), ok(A) } > 1.
//
// where d holds the possible values of K. A test such as f(A) = f(B) adds f(A) to K.
// Two instances of the condition that differ in A exist just if the count passes 1.
func (w *Workbench) atMostOne(rule *ir.Rule) []*ir.Rule {
	limit, ok := keys.PairLimit(rule, w.db.Open)
	if !ok {
		return nil
	}
	half := limit.Count.Elements[0].Condition
	count := ir.Literal{Kind: ir.AggregateLiteral, Pos: half[0].Pos, Aggregate: limit.Count}
	binders := half
	if !subset(ir.BodyVars(half), safeVars(half)) {
		binders = slices.Concat(half, slices.DeleteFunc(slices.Clone(limit.Shared), func(l ir.Literal) bool { return !l.Binds() }))
	}
	if !subset(ir.BodyVars(half), safeVars(binders)) {
		return nil
	}
	body := append(slices.Clip(limit.Shared), w.possibleValues(limit.Draft, limit.Count.Globals, binders), count)
	return w.firstGain(rule, []*ir.Rule{limit.Draft.WithBody(body)})
}
