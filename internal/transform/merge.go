package transform

import (
	"slices"

	"github.com/aspjit/aspjit/internal/base/term"
	"github.com/aspjit/aspjit/internal/lang/ir"
	"github.com/aspjit/aspjit/internal/lang/keys"
	"github.com/aspjit/aspjit/internal/lang/unfold"
	"github.com/aspjit/aspjit/join"
)

// Tuples of the objective that only the facts tell apart hold under the same condition, and are paid for together:
//
//	:~ takes(S,A), takes(S,B), near(A,B). [5,S,A,B]     becomes     :~ n(A,B,N), near(A,B). [N*5,A,B]
//
// where n is a closed predicate with the number of students for each pair. No other rule may be able to give one of the tuples.

func (w *Workbench) mergeTuples([]*ir.Rule) Replacements {
	replaced := Replacements{}
	for _, c := range w.graph.Components {
		if len(c.Preds) == 0 || w.db.Tables[c.Preds[0]].Role != ir.Costs || len(c.Rules) > mostDemandRules || hinted(c) {
			continue
		}
		for i, rule := range c.Rules {
			m := w.newMerging(rule)
			if m == nil || w.mayRepeat(rule.Head[0].Atom, 0, slices.Concat(c.Rules[:i], c.Rules[i+1:])) || w.nearOverflow(rule) {
				continue
			}
			if counts, gains := w.countTuples(m); gains {
				replaced[rule] = []*ir.Rule{w.merged(m, counts)}
			}
		}
	}
	return replaced
}

// A merging is a rule of the objective, divided into the closed part that multiplies its tuples and the rest.
type merging struct {
	rule       *ir.Rule
	part, rest []ir.Literal
	// shared is what the part has in common with the rest and the weight, and counted what else the tuple has of it.
	shared, counted []ir.Var
}

// newMerging returns nil unless some variable of a tuple is in closed literals only, and the tuple determines its condition.
func (w *Workbench) newMerging(rule *ir.Rule) *merging {
	args := rule.Head[0].Args
	kept := ir.AppendVars(nil, args[:2]...)
	for _, arg := range args[2:] {
		if !unfold.Pattern(arg) {
			kept = ir.AppendVars(kept, arg)
		}
	}
	for _, l := range rule.Body {
		if l.Kind == ir.AggregateLiteral || w.varies(l) {
			kept = l.AppendVars(kept)
		}
	}
	inner := without(ir.AppendVars(nil, args[2:]...), kept)
	m := &merging{rule: rule, rest: rule.Body, counted: slices.Compact(slices.Sorted(slices.Values(inner)))}
	for i := 0; i < len(inner); i++ {
		if at := slices.IndexFunc(m.rest, func(l ir.Literal) bool { return l.Mentions(inner[i]) }); at >= 0 {
			inner, i = append(inner, without(m.rest[at].AppendVars(nil), slices.Concat(kept, inner))...), i-1
			m.part, m.rest = append(m.part, m.rest[at]), exceptAt(m.rest, at)
		}
	}
	m.shared = intersect(ir.BodyVars(m.part), kept)
	safe := len(join.SafeOrder(m.part)) == len(m.part)
	if len(m.part) == 0 || len(m.rest) == 0 || !safe || !subset(m.shared, keys.AppendTold(nil, args...)) {
		return nil
	}
	return m
}

// mostListed bounds the tuples that are listed in order to be counted.
const mostListed = 5_000_000

// countTuples returns a closed predicate with each binding of the shared variables and its number of tuples, if those are far fewer.
func (w *Workbench) countTuples(m *merging) (counts ir.Pred, gains bool) {
	width := len(m.shared)
	tuples := w.db.AddHelper(width + len(m.counted))
	listing := m.rule.Define(tuples, slices.Concat(m.shared, m.counted), m.part)
	if listing.Reads(func(pred ir.Pred) bool { return !w.evaluateEarly(pred, w.isCheap) }) {
		return 0, false
	}
	// Without the rest of the body, the part may have far more instances than the rule.
	if size := w.estimate(listing); size < w.spelling.MergedTuples || size > mostListed {
		return 0, false
	}
	defer w.db.Tables[tuples].Reset()
	w.insertPossible(listing)
	groups, sizes := join.NewRelation(width, w.machine.Guard), []int64(nil)
	for row := range w.db.Relation(tuples).Len() {
		group, fresh := groups.Insert(w.db.Relation(tuples).Row(row)[:width])
		if fresh {
			sizes = append(sizes, 0)
		}
		sizes[group]++
	}
	if float64(len(sizes))*w.spelling.MergeGain > float64(w.db.Relation(tuples).Len()) {
		return 0, false
	}
	counts = w.db.AddHelper(width + 1)
	for group, size := range sizes {
		w.db.Relation(counts).Append(append(slices.Clone(groups.Row(group)), w.machine.Terms.Int(size)))
	}
	return counts, true
}

// merged returns the rule over the counts. The old weight stays in the tuple, within a term that no other tuple has.
func (w *Workbench) merged(m *merging, counts ir.Pred) *ir.Rule {
	terms, args := w.machine.Terms, m.rule.Head[0].Args
	mark := unfold.Function(terms, terms.Constant("#merged", false), []ir.Term{ir.ConstTerm(term.Value(counts)), args[0]})
	s := unfold.NewSubstitution(terms)
	for _, v := range m.counted {
		s.Bind(v, ir.ConstTerm(0))
	}
	rule := m.rule.WithBody(m.rest)
	size := rule.NewVar()
	rule.Body = append(rule.Body, ir.Holds(counts, append(slices.Clip(m.shared), size)))
	weight := ir.Term{Kind: ir.Binary, Op: term.Multiply, Args: []ir.Term{ir.VarTerm(size), args[0]}, Pos: rule.Origin.Pos}
	tuple := s.Bind(m.counted[0], mark).Terms(args[1:])
	return derivation(rule, m.rule.Head[0].Pred, append([]ir.Term{weight}, tuple...), rule.Body)
}
