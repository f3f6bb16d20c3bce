package around

import (
	"github.com/aspjit/aspjit/internal/base/term"
	"github.com/aspjit/aspjit/internal/lang/ir"
)

// A sort is a class of arguments that rules join or compare, such as all that hold a day.
// A violation and a guessed atom are near each other if they have the same value of some sort.
type sort int

// sorts finds the classes by union and find.
type sorts struct {
	parents []sort
	places  map[argument]sort
}

// An argument belongs to a predicate, or to a function symbol wherever that occurs.
type argument struct {
	pred            ir.Pred
	functor         term.Value
	arity, position int
}

func newSorts(rules []*ir.Rule) *sorts {
	s := &sorts{places: map[argument]sort{}}
	for _, rule := range rules {
		s.add(rule)
	}
	return s
}

func (s *sorts) fresh() sort {
	s.parents = append(s.parents, sort(len(s.parents)))
	return sort(len(s.parents) - 1)
}

func (s *sorts) find(a sort) sort {
	for s.parents[a] != a {
		s.parents[a], a = s.parents[s.parents[a]], s.parents[a]
	}
	return a
}

func (s *sorts) same(a, b sort) bool { return s.find(a) == s.find(b) }

func (s *sorts) of(place argument) sort {
	if _, known := s.places[place]; !known {
		s.places[place] = s.fresh()
	}
	return s.places[place]
}

// leaves returns the sorts of all that is no function in the arguments of a predicate or function.
func (s *sorts) leaves(owner argument, args []ir.Term) (sorts []sort) {
	for i, arg := range args {
		if owner.arity, owner.position = len(args), i; arg.Kind == ir.Function {
			sorts = append(sorts, s.leaves(argument{pred: -1, functor: arg.Value}, arg.Args)...)
		} else {
			sorts = append(sorts, s.of(owner))
		}
	}
	return sorts
}

// add merges the sorts that a rule relates, and returns those of its variables.
func (s *sorts) add(rule *ir.Rule) []sort {
	r := ruleSorts{s, make([]sort, len(rule.Vars))}
	for v := range r.vars {
		r.vars[v] = s.fresh()
	}
	for _, h := range rule.Head {
		r.arguments(argument{pred: h.Pred}, h.Args)
	}
	r.literals(rule.Body)
	return r.vars
}

type ruleSorts struct {
	*sorts
	vars []sort
}

func (r ruleSorts) literals(body []ir.Literal) {
	for _, l := range body {
		switch l.Kind {
		case ir.AtomLiteral:
			r.arguments(argument{pred: l.Pred}, l.Args)
		case ir.Comparison:
			r.merge(r.term(l.Args[0]), r.term(l.Args[1]))
		case ir.AggregateLiteral:
			for _, e := range l.Aggregate.Elements {
				if r.literals(e.Condition); e.Then != nil {
					r.literals([]ir.Literal{*e.Then})
				}
			}
		}
	}
}

func (r ruleSorts) arguments(owner argument, args []ir.Term) {
	for i, arg := range args {
		owner.arity, owner.position = len(args), i
		r.merge(r.of(owner), r.term(arg))
	}
}

// term returns the sort of a term. That of a sum or difference is the sort of what comes first, as in T+1.
func (r ruleSorts) term(t ir.Term) sort {
	switch {
	case t.Kind == ir.Variable:
		return r.vars[t.Var]
	case t.Kind == ir.Function:
		r.arguments(argument{pred: -1, functor: t.Value}, t.Args)
	case t.Kind == ir.Binary && (t.Op == term.Add || t.Op == term.Subtract):
		return r.term(t.Args[0])
	}
	return r.fresh()
}

func (r ruleSorts) merge(a, b sort) { r.parents[r.find(a)] = r.find(b) }
