package transform

import (
	"slices"

	"github.com/aspjit/aspjit/internal/base/term"
	"github.com/aspjit/aspjit/internal/lang/ir"
	"github.com/aspjit/aspjit/internal/lang/unfold"
	"github.com/aspjit/aspjit/scc"
)

// A sum of totals is a sum of their elements:
//
//	#sum { L,W : load(W,L) }     becomes     #sum { H,W,J : worker(W), does(W,J), hours(J,H) }
//
// An element adds up as a rule of the objective does, so it is read as one: its tuple and the globals of the sum are the head.

// withoutInnerTotals returns a rule in whose sums no total is left, and reports whether there is one.
func (t *totals) withoutInnerTotals(c *scc.Component, rule *ir.Rule) (*ir.Rule, bool) {
	draft := rule.WithBody(slices.Clone(rule.Body))
	for at, l := range rule.Body {
		if l.Kind != ir.AggregateLiteral || !l.Reads(t.isTotal) {
			continue
		}
		if l.Aggregate.Function != ir.Sum || l.Reads(func(p ir.Pred) bool { return t.graph.Of(p) == c }) {
			return nil, false
		}
		// Each round leaves the totals of the next level down.
		for i := 0; i < len(l.Aggregate.Elements); i++ {
			if e := l.Aggregate.Elements[i]; rule.WithBody(e.Condition).Reads(t.isTotal) {
				inner, ok := t.innerElements(c, draft, l.Aggregate, i)
				if !ok || len(l.Aggregate.Elements)+len(inner) > t.spelling.UnfoldedLength {
					return nil, false
				}
				l, i = withElements(l, slices.Concat(l.Aggregate.Elements[:i], inner, l.Aggregate.Elements[i+1:])), i-1
			}
		}
		l.Text = ""
		draft.Body[at] = l
	}
	return draft, !draft.Reads(t.isTotal)
}

// innerElements returns the elements that stand for one of a sum in a draft.
func (t *totals) innerElements(c *scc.Component, draft *ir.Rule, sum *ir.Aggregate, at int) (elements []ir.Element, ok bool) {
	e, terms := sum.Elements[at], t.machine.Terms
	given := ir.Holds(t.db.AddHelper(len(sum.Globals)), sum.Globals)
	asRule := derivation(draft, given.Pred, slices.Concat(e.Tuple, given.Args), append(slices.Clip(e.Condition), given))
	cases, ok := t.unfoldAll(asRule, func(l ir.Literal) bool { return l.Binds() && t.isTotal(l.Pred) })
	if !ok {
		return nil, false
	}
	var rivals [][]ir.Term // the other tuples, without their weights
	for _, other := range slices.Concat(sum.Elements[:at], sum.Elements[at+1:]) {
		rivals = append(rivals, other.Tuple[1:])
	}
	// The mark keeps the new, longer tuples apart from all others.
	mark := unfold.Function(terms, terms.Constant("#inner", false), []ir.Term{ir.ConstTerm(term.Value(given.Pred))})
	for _, one := range cases {
		own := one.Head[0].Args[1:len(e.Tuple)]
		if slices.ContainsFunc(rivals, func(other []ir.Term) bool { return unfold.MayEqual(terms, own, other) }) || t.nearOverflow(one) {
			return nil, false
		}
		rivals = append(rivals, own)
		parts, ok := t.newSumming(c, one).summands()
		if !ok || one.WithBody(parts[0].Body).Reads(t.isTotal) || ir.HasAggregate(parts[0].Body) {
			return nil, false
		}
		for i, part := range parts {
			if i == 0 && part.Head[0].Args[0].Same(ir.ConstTerm(0)) {
				continue
			}
			element := asElement(unfold.Apart(terms, draft, part).Rule(part), given)
			if i > 0 {
				element.Tuple = append(element.Tuple, mark)
			} else {
				element.Tuple = element.Tuple[:len(e.Tuple)]
			}
			elements = append(elements, element)
		}
	}
	return elements, true
}

// asElement returns the element for a rule that shares no variable with a sum. The atom given ties it to the globals of that.
func asElement(rule *ir.Rule, given ir.Literal) ir.Element {
	e := ir.Element{Tuple: slices.Clip(rule.Head[0].Args)}
	for _, l := range rule.Body {
		if !l.Binds() || l.Pred != given.Pred {
			e.Condition = append(e.Condition, l)
			continue
		}
		for i, arg := range l.Args {
			e.Condition = append(e.Condition, ir.Compare(arg, term.Equal, given.Args[i]))
		}
	}
	return e
}
