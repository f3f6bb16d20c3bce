package numbers

import (
	"slices"

	"github.com/aspjit/aspjit/internal/lang/ast"
	"github.com/aspjit/aspjit/internal/lang/ir"
	"github.com/aspjit/aspjit/internal/lang/unfold"
)

// A constraint on every point in time only has to be checked where something starts or ends:
//
//	busy(J,S..S+4) :- start(J,S).      :- busy(a,T), busy(b,T).
//
// becomes
//
//	:- start(a,S), start(b,U), T = S..S+4, T = U..U+4, T = S.        and the same with T = U.
//
// Each new constraint is a case of the old one. If T is only compared with bounds, then the least T that
// violates the old one is a point where one of those comparisons changes, and so it violates a new one.
// An atom of facts, such as time(T) or capacity(T,C), changes where a run of its points begins or ends.
// This is the task decomposition of Schutt et al., "Explaining the cumulative propagator", 2011.
//
// The same goes for any variable of which a rule asks only that it exists, in a body or in an element of an
// aggregate, and for the weight of a maximum, which is reached at a last point. turns.go finds the points.

// sweepAll puts the cases of such rules in their place, and returns them by rule.
func (l *layout) sweepAll() map[*ir.Rule][]*ir.Rule {
	swept := map[*ir.Rule][]*ir.Rule{}
	var rules []*ir.Rule
	for _, rule := range l.rules {
		l.guard.Poll()
		if cases := l.sweep(rule); cases != nil {
			l.tuning.Swept.Taken()
			swept[rule], rules = cases, append(rules, cases...)
		} else {
			rules = append(rules, rule)
		}
	}
	if l.rules = rules; len(swept) > 0 {
		l.dropUnread()
	}
	return swept
}

// dropUnread takes out the rules that the search no longer reads. They stay as they are, and are derived for each answer.
func (l *layout) dropUnread() {
	read := map[ir.Pred]bool{}
	for i, rule := range slices.Backward(l.rules) {
		if rule.Kind == ir.Normal && !read[rule.Head[0].Pred] && !l.observed(rule.Head[0].Pred) && l.unfoldable(rule.Head[0].Pred) != nil {
			l.rules[i] = nil
		} else {
			rule.VisitAtoms(func(atom *ir.Literal, _ bool) { read[atom.Pred] = true })
		}
	}
	l.rules = slices.DeleteFunc(l.rules, func(rule *ir.Rule) bool { return rule == nil })
}

// sweep returns the cases of a rule, or nil if it has no variable that runs past unknown bounds.
func (l *layout) sweep(rule *ir.Rule) []*ir.Rule {
	if rule.Origin.Hint != ast.NoHint || rule.Kind > ir.Choice || l.statesCover(rule) || !rule.Reads(l.nearValued) {
		return nil
	}
	if len(rule.Head) > 0 {
		head := rule.Head[0].Pred
		if l.best[head] != 0 || l.isGuessed(head) || l.potential(head) || slices.ContainsFunc(rule.Body, func(part ir.Literal) bool {
			return part.Kind == ir.AggregateLiteral && l.readsOwn(rule, &part)
		}) {
			return nil
		}
		if l.db.Tables[head].Role == ir.Costs {
			if rules := l.byLength(rule); rules != nil {
				return rules
			}
		}
	}
	return l.sweepDimensions(rule, mostDimensions)
}

// statesCover reports whether the proofs read a constraint as it is written.
func (l *layout) statesCover(rule *ir.Rule) bool {
	for _, covers := range l.covers {
		if slices.ContainsFunc(covers, func(c cover) bool { return slices.Contains(c.stated, rule) }) {
			return true
		}
	}
	return false
}

// nearValued reports whether a predicate is valued, or unfolds into one that is.
func (l *layout) nearValued(pred ir.Pred) bool {
	if _, known := l.near[pred]; !known {
		isNear := func(rule *ir.Rule) bool { return rule.Reads(l.nearValued) }
		l.near[pred] = l.valued[pred] != nil || slices.ContainsFunc(l.unfoldable(pred), isNear)
	}
	return l.near[pred]
}

// A rule is swept along at most mostDimensions variables, and along another only while it has at most fewCases.
const (
	mostDimensions = 3
	fewCases       = 8
)

// sweepDimensions sweeps one variable of a rule, and then more of each case. It returns nil if there is none.
func (l *layout) sweepDimensions(rule *ir.Rule, dimensions int) (all []*ir.Rule) {
	cases := l.sweepBody(rule)
	if cases == nil {
		cases = l.sweepElements(rule)
	}
	if dimensions == 1 || len(cases) > fewCases {
		return cases
	}
	for _, c := range cases {
		if more := l.sweepDimensions(c, dimensions-1); more != nil {
			all = append(all, more...)
		} else {
			all = append(all, c)
		}
	}
	return all
}

// sweepBody returns the cases of a rule for the first variable that its head lacks and that becomes unknown in one of them.
func (l *layout) sweepBody(rule *ir.Rule) (rules []*ir.Rule) {
	written := l.read(rule)
	for _, v := range ir.BodyVars(rule.Body) {
		if written.isUnknown(v) || slices.Contains(rule.HeadVars(), v) {
			continue
		}
		s := &sweeper{layout: l, draft: rule.WithBody(nil), point: ir.VarTerm(v), step: 1}
		rules = rules[:0]
		for _, body := range s.cases(rule.Body) {
			rules = append(rules, s.draft.WithBody(body))
		}
		if slices.ContainsFunc(rules, func(c *ir.Rule) bool { return l.read(c).isUnknown(v) }) {
			return rules
		}
	}
	return nil
}

// sweepElements returns a rule with the cases of one element in its place, if that makes a local variable unknown.
func (l *layout) sweepElements(rule *ir.Rule) []*ir.Rule {
	written := l.read(rule)
	for at, part := range rule.Body {
		for k := 0; part.Kind == ir.AggregateLiteral && part.Aggregate.Function != ir.All && k < len(part.Aggregate.Elements); k++ {
			for _, v := range ir.BodyVars(part.Aggregate.Elements[k].Condition) {
				if written.isUnknown(v) || slices.Contains(part.Aggregate.Globals, v) {
					continue
				}
				s := &sweeper{layout: l, draft: rule.WithBody(slices.Clone(rule.Body)), point: ir.VarTerm(v), inCondition: true}
				if points := s.sweepElement(&s.draft.Body[at], k); points != nil && slices.ContainsFunc(points, l.read(s.draft).isUnknown) {
					return []*ir.Rule{s.draft}
				}
			}
		}
	}
	return nil
}

// sweepElement puts the cases of an element in its place, and returns the names that the point has in them.
func (s *sweeper) sweepElement(aggregate *ir.Literal, k int) (points []ir.Var) {
	a := *aggregate.Aggregate
	e := a.Elements[k]
	switch s.step = 1; {
	case !s.isIn(e.Tuple...):
	case a.Function != ir.Min && a.Function != ir.Max || !s.isShiftOfPoint(e.Tuple[0]) || !unfold.Pattern(e.Tuple[1:]...):
		return nil
	case a.Function == ir.Max:
		s.step = -1
	}
	var cases []ir.Element
	for _, e.Condition = range s.cases(e.Condition) {
		names := s.apart(a.Globals, e.Condition)
		cases, points = append(cases, names.Element(e)), append(points, names.Term(s.point).Var)
	}
	a.Elements = slices.Concat(a.Elements[:k], cases, a.Elements[k+1:])
	aggregate.Aggregate = &a
	return points
}
