package numbers

import (
	"fmt"
	"slices"

	"github.com/aspjit/aspjit/internal/base/term"
	"github.com/aspjit/aspjit/internal/ground"
	"github.com/aspjit/aspjit/internal/lang/ir"
	"github.com/aspjit/aspjit/internal/lang/unfold"
)

// An objective that pays for each unit of time pays for the length of an interval:
//
//	late(J,T) :- end(J,E), due(J,D), T = D+1..E.        :~ late(J,T). [3,J,T]
//
// becomes
//
//	:~ end(J,E), due(J,D). [3,J,"the points from D+1 to E"]
//
// After grounding, the tuples that differ only in their points make one group. If its intervals all begin or all end
// at the same place, they cover as many points as the longest, which is a maximum. Otherwise the statement is refused.

// byLength returns the rules that stand for one of the objective, or nil if its tuple has no point that runs between unknown bounds.
func (l *layout) byLength(rule *ir.Rule) []*ir.Rule {
	tuple, written := rule.Head[0].Args, l.read(rule)
	for at := 2; at < len(tuple) && l.selection.refused[node{statement: rule.Origin}] == ""; at++ {
		s := &sweeper{layout: l, draft: rule.WithBody(nil), point: tuple[at]}
		if s.point.Kind != ir.Variable || written.isUnknown(s.point.Var) || s.isIn(tuple[:at]...) || s.isIn(tuple[at+1:]...) {
			continue
		}
		if rules, sets := s.lengths(rule, at); rules != nil {
			for _, set := range sets {
				l.meanings[set] = true
			}
			return rules
		}
	}
	return nil
}

// lengths returns the variants of a rule with the bounds of the point at its place in the tuple, and the closed predicates among them.
func (s *sweeper) lengths(rule *ir.Rule, at int) (rules []*ir.Rule, sets []ir.Pred) {
	for _, body := range s.unfolded(rule.Body) {
		var bounds []ir.Term
		for _, l := range body {
			if !s.mentions(l) {
				continue
			}
			more := s.boundsOf(l)
			if bounds = append(bounds, more...); more == nil {
				return nil, nil
			} else if l.Binds() {
				sets = append(sets, l.Pred)
			}
		}
		args := slices.Clone(rule.Head[0].Args)
		args[at] = quoted(s.points, []int{rule.Origin.Index}, bounds...)
		variant := derive(s.draft, atom(rule.Head[0].Pred, args...), slices.DeleteFunc(body, s.mentions)...)
		if r := s.read(variant); !r.unknown(args[at]) || r.unknown(args[:at]...) || r.unknown(args[at+1:]...) {
			return nil, nil
		}
		rules = append(rules, variant)
	}
	s.counted[rule.Origin.Index] = rule.Origin
	return rules, sets
}

// boundsOf returns the tuples (relation, term) that a literal requires of the point, or the set that it must be in. It may be nil.
func (s *sweeper) boundsOf(l ir.Literal) []ir.Term {
	bound := func(relation term.Relation, t ir.Term) ir.Term {
		return unfold.Function(s.terms, term.Unit, []ir.Term{ir.ConstTerm(term.Value(relation)), t})
	}
	if l.Binds() && len(l.Args) == 1 && l.Args[0].Same(s.point) && s.isClosed(l.Pred) {
		return []ir.Term{quoted(s.column, []int{int(l.Pred), 0})}
	}
	switch begins, ends := s.limits(l); {
	case begins == nil && ends == nil:
		return nil
	case l.Kind == ir.Range:
		return []ir.Term{bound(term.GreaterEqual, l.Args[1]), bound(term.LessEqual, l.Args[2])}
	case l.Args[0].Same(s.point):
		return []ir.Term{bound(l.Relation, l.Args[1])}
	}
	return []ir.Term{bound(l.Relation.Flip(), l.Args[0])}
}

// A stretch is the points of one tuple: those that are at least each of some sums, and at most each of some others.
type stretch struct {
	element
	lows, highs []sum
}

// weighPoints returns what the tuples with points cost, and the other tuples.
func (b *builder) weighPoints(elements []element) (cost sum, others []element) {
	var groups [][]stretch
	index, places := map[string]int{}, map[int]term.Value{} // some points for each place that has them
	for _, e := range elements {
		at := slices.IndexFunc(e.tuple, b.isPoints)
		if at < 0 {
			others = append(others, e)
			continue
		}
		key := keyWithout(e.tuple, at)
		if _, known := index[key]; !known {
			index[key], groups = len(groups), append(groups, nil)
		}
		groups[index[key]], places[at] = append(groups[index[key]], b.stretchOf(e, e.tuple[at])), e.tuple[at]
	}
	parts := make([]sum, len(groups))
	for i, group := range groups {
		b.guard.Poll()
		b.tuning.Counted.Taken()
		parts[i] = b.longest(group).times(b.value(group[0].tuple[0]).offset)
	}
	for at, points := range places {
		// Another tuple might be one of the points, and must not be paid for twice.
		for _, e := range elements {
			_, inGroup := index[keyWithout(e.tuple, at)]
			if !b.isPoints(e.tuple[at]) && b.value(e.tuple[at]).number != ground.Never && (inGroup || b.mayEqualAny(e.tuple, at, groups)) {
				b.refusePoints(points)
			}
		}
	}
	return addAll(parts), others
}

func (b *builder) isPoints(t term.Value) bool {
	functor, _ := b.terms.Split(t)
	return functor == b.points
}

func keyWithout(tuple []term.Value, at int) string { return fmt.Sprint(tuple[:at], tuple[at+1:]) }

// mayEqualAny reports whether a tuple has unknowns, and could agree with some group in all places but one.
func (b *builder) mayEqualAny(tuple []term.Value, at int, groups [][]stretch) bool {
	varies := func(t term.Value) bool { return b.isPoints(t) || b.hasUnknown(t) }
	if !slices.ContainsFunc(tuple, varies) {
		return false
	}
	return slices.ContainsFunc(groups, func(group []stretch) bool {
		b.guard.Poll()
		for i, t := range group[0].tuple {
			if i != at && t != tuple[i] && !varies(tuple[i]) {
				return false
			}
		}
		return b.isPoints(group[0].tuple[at])
	})
}

func (b *builder) hasUnknown(t term.Value) bool {
	_, args := b.terms.Split(t)
	return b.isQuoted(t) || slices.ContainsFunc(args, b.hasUnknown)
}

func (b *builder) refusePoints(points term.Value) {
	_, args := b.terms.Split(points)
	refuse(scattered, node{statement: b.counted[int(args[0])]})
}

func (b *builder) stretchOf(e element, points term.Value) stretch {
	s := stretch{element: e}
	_, bounds := b.terms.Split(points)
	for _, bound := range bounds[1:] {
		functor, args := b.terms.Split(bound)
		if functor == b.column {
			set := b.integersOf(bound)
			if set.others || len(set.parts) != 1 {
				b.refusePoints(points)
			}
			s.lows, s.highs = append(s.lows, constant(set.parts[0].low)), append(s.highs, constant(set.parts[0].high))
			continue
		}
		v, relation, gap := b.value(args[1]), term.Relation(args[0]), constant(1)
		if v.isTerm() {
			b.refusePoints(points)
		}
		if relation.Holds(0) {
			gap = sum{}
		}
		if relation.Holds(1) {
			s.lows = append(s.lows, v.plus(1, gap))
		} else {
			s.highs = append(s.highs, v.minus(gap))
		}
	}
	return s
}

// longest returns how many points some stretches cover.
func (b *builder) longest(group []stretch) sum {
	differs := func(side func(stretch) []sum) bool {
		return slices.ContainsFunc(group, func(s stretch) bool { return !slices.EqualFunc(side(s), side(group[0]), sum.equals) })
	}
	if differs(func(s stretch) []sum { return s.lows }) && differs(func(s stretch) []sum { return s.highs }) {
		b.refusePoints(group[0].tuple[slices.IndexFunc(group[0].tuple, b.isPoints)])
	}
	extreme := func(sums []sum, sign int64) sum {
		cases := make([]branch, len(sums))
		for i, s := range sums {
			cases[i] = branch{ground.Always, s.times(sign)}
		}
		if len(cases) == 1 {
			return sums[0]
		}
		return b.maximum(cases, ground.Always).times(sign)
	}
	lengths := []branch{{ground.Always, sum{}}}
	for _, s := range group {
		lengths = append(lengths, branch{s.condition, extreme(s.highs, -1).minus(extreme(s.lows, 1)).plus(1, constant(1))})
	}
	return b.maximum(lengths, ground.Always)
}
