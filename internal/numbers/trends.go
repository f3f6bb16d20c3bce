package numbers

import (
	"slices"

	"github.com/aspjit/aspjit/internal/base/term"
	"github.com/aspjit/aspjit/internal/lang/ast"
	"github.com/aspjit/aspjit/internal/lang/ir"
)

// If a better value in a body never loses an instance and never worsens its head, then the best values follow from the
// best values (Zaniolo and others, 2017). This file checks that, by following each best value through the terms of a rule.

// A trend is how a term may change when the best values of a rule get better.
type trend uint8

const (
	steady trend = 0
	rises  trend = 1
	falls  trend = 2
	either       = rises | falls
)

func trendOf(direction int64) trend { return [...]trend{falls, steady, rises}[direction+1] }

func (t trend) direction() int64 { return [...]int64{rises: 1, falls: -1, either: 0}[t] }

func (t trend) reversed() trend { return t>>1 | t&rises<<1 }

func (r *reading) trend(terms ...ir.Term) (all trend) {
	for _, t := range terms {
		all |= r.trendOfTerm(t)
	}
	return all
}

func (r *reading) trendOfTerm(t ir.Term) trend {
	if t.Kind == ir.Variable {
		return r.trendOfSource(r.sources[t.Var])
	}
	var first, last trend
	for i, arg := range t.Args {
		if last = r.trend(arg); i == 0 {
			first = last
		} else if t.Kind == ir.Function {
			first |= last
		}
	}
	isPositive := func(t ir.Term) bool { return t.Kind == ir.Const && t.Value.Small() && t.Value > 0 }
	switch {
	case first|last == steady:
		return steady
	case t.Kind == ir.Function:
	case t.Op == term.Add:
		return first | last
	case t.Op == term.Subtract:
		return first | last.reversed()
	case t.Op == term.Minus:
		return first.reversed()
	case (t.Op == term.Multiply || t.Op == term.Divide) && isPositive(t.Args[1]):
		return first
	case t.Op == term.Multiply && isPositive(t.Args[0]):
		return last
	}
	return either
}

func (r *reading) trendOfSource(s source) (all trend) {
	switch {
	case s.literal == nil:
	case s.literal.Kind == ir.AtomLiteral:
		return trendOf(r.best[s.literal.Pred])
	case s.literal.Kind == ir.Comparison:
		return r.trend(s.literal.Args[1-s.at])
	case r.trend(ir.VarTerms(s.literal.Aggregate.Globals)...) != steady: // as in #max { T+D; E }
		for _, e := range s.literal.Aggregate.Elements {
			all |= r.trend(e.Tuple[:min(1, len(e.Tuple))]...)
		}
	}
	return all
}

// A doubtfulGuard is a test that a better value may fail. Its literal gives several tests, of which it is one.
type doubtfulGuard struct {
	literal   *ir.Literal
	fromEnd   int
	direction int64 // in which a member of a set moves
}

// contentWithBest reports whether a rule does the same as long as the best value of each key is there, and its doubtful guards hold.
func (r *reading) contentWithBest() (doubtful []doubtfulGuard, ok bool) {
	for i := range r.rule.Body {
		if l := &r.rule.Body[i]; l.Kind == ir.AggregateLiteral {
			ok = r.aggregatesBest(l)
		} else {
			var more []doubtfulGuard
			more, ok = r.survives(l)
			doubtful = append(doubtful, more...)
		}
		if !ok {
			return nil, false
		}
	}
	isBest := func(pred ir.Pred) bool { return r.best[pred] != 0 }
	for _, h := range r.rule.Head {
		for column, arg := range h.Args {
			if t := r.trend(arg); t != steady && (!r.isValue(h.Pred, column) || t != trendOf(r.best[h.Pred])) {
				return nil, false
			}
		}
		if slices.ContainsFunc(h.Condition, func(l ir.Literal) bool { return l.Reads(isBest) }) {
			return nil, false
		}
	}
	return doubtful, doubtful == nil || r.rule.Kind == ir.Normal && isBest(r.rule.Head[0].Pred)
}

// survives reports whether a literal that is no aggregate stays true when values get better, but for some doubtful guards.
func (r *reading) survives(l *ir.Literal) (doubtful []doubtfulGuard, ok bool) {
	if l.Kind == ir.AtomLiteral && r.best[l.Pred] != 0 {
		column := r.columns[l.Pred][0]
		return nil, l.Args[column].Kind == ir.Variable && r.sources[l.Args[column].Var] == source{l, column}
	}
	switch {
	case r.trend(l.Args...) == steady:
		return nil, true
	case l.Kind == ir.Comparison:
		if slices.ContainsFunc(l.Args, func(t ir.Term) bool { return t.Kind == ir.Variable && r.sources[t.Var].literal == l }) {
			return nil, r.trend(l.Args...) != either
		}
		if l.Relation.Holds(1) == l.Relation.Holds(-1) {
			return nil, false
		}
		greater, less := l.Args[0], l.Args[1]
		if l.Relation.Holds(-1) {
			greater, less = less, greater
		}
		doubtful, ok = r.staysAbove(greater, less, doubtfulGuard{literal: l})
		return doubtful, ok && (doubtful == nil || !l.Lenient)
	case l.Kind == ir.Range:
		low, lowOK := r.staysAbove(l.Args[0], l.Args[1], doubtfulGuard{literal: l, fromEnd: 1})
		high, highOK := r.staysAbove(l.Args[2], l.Args[0], doubtfulGuard{literal: l})
		return append(low, high...), lowOK && highOK
	}
	direction := r.trend(l.Args...).direction()
	return []doubtfulGuard{{literal: l, direction: direction}}, l.Binds() && r.columns[l.Pred] == nil && direction != 0 && !r.bindsAlone(l)
}

// staysAbove reports whether the difference of two terms moves one way. If that is down, the guard is doubtful.
func (r *reading) staysAbove(greater, less ir.Term, guard doubtfulGuard) (doubtful []doubtfulGuard, ok bool) {
	difference := r.trend(greater) | r.trend(less).reversed()
	if difference == falls {
		doubtful = []doubtfulGuard{guard}
	}
	return doubtful, difference != either
}

// aggregatesBest reports whether worse values add nothing that an aggregate would notice.
func (r *reading) aggregatesBest(l *ir.Literal) bool {
	a := l.Aggregate
	wanted := map[ir.AggregateFunction]trend{ir.Min: falls, ir.Max: rises}[a.Function]
	if r.trend(ir.VarTerms(a.Globals)...) != steady {
		return wanted != steady && r.handsOn(l)
	}
	for _, e := range a.Elements {
		for i := range e.Condition {
			if doubtful, ok := r.survives(&e.Condition[i]); !ok || doubtful != nil {
				return false
			}
		}
		if e.Then != nil {
			counterexample := e.Then.Negate()
			if doubtful, ok := r.survives(&counterexample); !ok || doubtful != nil {
				return false
			}
		}
		if r.trend(e.Tuple...) != steady && (wanted == steady || r.trend(e.Tuple[0])&^wanted != steady || !ir.Plain(e.Tuple[1:])) {
			return false
		}
	}
	return r.trend(guardTerms(a)...) == steady
}

// handsOn reports whether a minimum or maximum is assigned, and depends on best values by its weights alone. It then has their trend.
func (r *reading) handsOn(l *ir.Literal) bool {
	a := l.Aggregate
	if len(a.Guards) != 1 {
		return false
	}
	v := a.Guards[0].Term
	moves := func(part ir.Literal) bool {
		return r.trend(part.Args...) != steady || part.Kind == ir.AtomLiteral && r.best[part.Pred] != 0
	}
	return v.Kind == ir.Variable && r.sources[v.Var].literal == l && r.trend(v) != either &&
		!slices.ContainsFunc(a.Elements, func(e ir.Element) bool {
			return r.trend(e.Tuple[1:]...) != steady || slices.ContainsFunc(e.Condition, moves)
		})
}

// ownAtoms returns the atoms that a rule reads of the component of its head.
func (r *reading) ownAtoms() (own []*ir.Literal) {
	r.rule.VisitAtoms(func(atom *ir.Literal, _ bool) {
		if r.graph.Of(atom.Pred) == r.graph.Of(r.rule.Head[0].Pred) {
			own = append(own, atom)
		}
	})
	return own
}

func (r *reading) inOwnRecursion() bool { return r.ownAtoms() != nil }

// translates reports whether a recursive rule only adds something to one best value. A cycle of such rules improves
// a value for ever or not at all, so no best value has to be derived from a worse one of the same key.
func (r *reading) translates() bool {
	own, head := r.ownAtoms(), r.rule.Head[0]
	var adds func(t ir.Term) bool
	adds = func(t ir.Term) bool {
		switch s := r.sources[t.Var]; {
		case t.Kind == ir.Variable && s.literal != nil && s.literal.Kind == ir.Comparison:
			return adds(s.literal.Args[1-s.at])
		case t.Kind == ir.Variable:
			return s.literal == own[0]
		case t.Kind == ir.Binary && (t.Op == term.Add || t.Op == term.Subtract):
			return adds(t.Args[0]) && r.trend(t.Args[1]) == steady || t.Op == term.Add && adds(t.Args[1]) && r.trend(t.Args[0]) == steady
		}
		return false
	}
	return len(own) == 1 && own[0].Sign == ast.Positive && r.best[own[0].Pred] != 0 && adds(head.Args[r.columns[head.Pred][0]])
}
