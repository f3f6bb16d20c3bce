package ir

import (
	"slices"
	"strings"
)

// VisitLiterals calls visit for each literal of the body, of its aggregates and of the conditions in the head.
func (r *Rule) VisitLiterals(visit func(*Literal)) {
	var each func(literals []Literal)
	each = func(literals []Literal) {
		for i := range literals {
			if visit(&literals[i]); literals[i].Kind != AggregateLiteral {
				continue
			}
			for _, e := range literals[i].Aggregate.Elements {
				if each(e.Condition); e.Then != nil {
					visit(e.Then)
				}
			}
		}
	}
	each(r.Body)
	for _, h := range r.Head {
		each(h.Condition)
	}
}

// HasAggregate reports whether one of some literals is an aggregate or a conditional literal.
func HasAggregate(literals []Literal) bool {
	return slices.ContainsFunc(literals, func(l Literal) bool { return l.Kind == AggregateLiteral })
}

// Named reports whether people know a predicate: it is the user's, or a flat one that is named after one of those.
func (p Predicate) Named() bool {
	return p.Role == User || p.Role == Helper && !strings.HasPrefix(p.Name, "#")
}
