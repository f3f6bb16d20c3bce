package numbers

import (
	"slices"

	"github.com/aspjit/aspjit/internal/base/term"
	"github.com/aspjit/aspjit/internal/lang/ast"
	"github.com/aspjit/aspjit/internal/lang/ir"
	"github.com/aspjit/aspjit/internal/lang/unfold"
	"github.com/aspjit/aspjit/join"
)

// mostSwept bounds the literals that unfolding may add to a rule, in all its variants.
const mostSwept = 100

// unfoldable returns the rules that a sweep puts in the place of the atoms of a predicate, or nil.
func (l *layout) unfoldable(pred ir.Pred) []*ir.Rule {
	rules := l.definitions(pred)
	if l.isClosed(pred) || l.valued[pred] != nil || slices.ContainsFunc(rules, func(r *ir.Rule) bool { return ir.HasAggregate(r.Body) }) {
		return nil
	}
	return rules
}

// A sweeper takes one variable out of a conjunction.
type sweeper struct {
	*layout
	draft       *ir.Rule // holds the variables, which grow
	point       ir.Term
	step        term.Value // 1 to find the first points at which it holds, and -1 for the last
	inCondition bool       // no aggregate may be added
	added       int
}

func (s *sweeper) mentions(l ir.Literal) bool { return l.Mentions(s.point.Var) }

func (s *sweeper) isIn(terms ...ir.Term) bool {
	return slices.Contains(ir.AppendVars(nil, terms...), s.point.Var)
}

// isShiftOfPoint reports whether a term is the point, or that and a constant.
func (s *sweeper) isShiftOfPoint(t ir.Term) bool {
	return t.Same(s.point) || t.Kind == ir.Binary && t.Op <= term.Subtract && t.Args[0].Same(s.point) && t.Args[1].Kind == ir.Const
}

// cases returns a conjunction for each point at which another may begin to hold, or nil if those are not known.
func (s *sweeper) cases(written []ir.Literal) (cases [][]ir.Literal) {
	for _, body := range s.unfolded(written) {
		var points [][]ir.Literal
		for i, l := range body {
			if !s.mentions(l) {
				continue
			}
			begins, ends := s.turns(l, nil)
			if l = s.asCount(l); l.Kind == ir.AggregateLiteral {
				aggregate, changes, ok := s.changes(*l.Aggregate)
				if !ok {
					return nil
				}
				l.Aggregate = &aggregate
				body[i], begins = l, changes
			} else if begins == nil && ends == nil {
				return nil
			}
			points = append(points, begins...)
		}
		if !slices.ContainsFunc(body, func(l ir.Literal) bool { return s.mentions(l) && (l.Binds() || l.Kind == ir.Range) }) {
			return nil // nothing gives the points a least one
		}
		for _, point := range points {
			cases = append(cases, slices.Concat(point, body))
		}
	}
	return cases
}

// asCount returns a negated atom that can be unfolded as "its count is 0", and any other literal as it is.
func (s *sweeper) asCount(l ir.Literal) ir.Literal {
	if l.Kind != ir.AtomLiteral || l.Sign != ast.Not || !unfold.Pattern(l.Args...) || s.unfoldable(l.Pred) == nil || s.inCondition {
		return l
	}
	return ir.Literal{Kind: ir.AggregateLiteral, Aggregate: &ir.Aggregate{
		Function: ir.Count, Guards: []ir.Guard{{Relation: term.LessEqual, Term: ir.ConstTerm(0)}},
		Elements: []ir.Element{{Condition: []ir.Literal{{Atom: l.Atom}}}}, Globals: ir.BodyVars([]ir.Literal{l}),
	}}
}

// turns returns conjunctions that give the points at which a literal begins and ceases to hold. The context binds the
// variables of its bounds. There are none unless it is a bound, or an atom of facts that has the point as one argument.
func (s *sweeper) turns(l ir.Literal, context []ir.Literal) (begins, ends [][]ir.Literal) {
	if at := slices.IndexFunc(l.Args, s.point.Same); l.Kind == ir.AtomLiteral && at >= 0 {
		if !s.isClosed(l.Pred) || !unfold.Pattern(l.Args...) || s.isIn(l.Args[:at]...) || s.isIn(l.Args[at+1:]...) {
			return nil, nil
		}
		with := func(point ir.Term) ir.Literal {
			return ir.Literal{Atom: atom(l.Pred, slices.Concat(l.Args[:at], []ir.Term{point}, l.Args[at+1:])...)}
		}
		// A point that is no integer has none before it, and so is a run of its own.
		last := ir.VarTerm(s.draft.NewVar())
		first := [][]ir.Literal{{with(s.point), with(shifted(s.point, -s.step)).Negate()}}
		after := [][]ir.Literal{{with(last), ir.Compare(s.point, term.Equal, shifted(last, s.step)), with(s.point).Negate()}}
		if l.Sign == ast.Not {
			return after, first
		}
		return first, after
	}
	from, to := s.limits(l)
	if s.step < 0 {
		from, to = to, from
		for i := range from {
			from[i] = shifted(from[i], -1)
		}
	}
	for _, t := range from {
		begins = append(begins, append(slices.Clip(context), ir.Compare(s.point, term.Equal, t)))
	}
	for _, t := range to {
		ends = append(ends, append(slices.Clip(context), ir.Compare(s.point, term.Equal, t)))
	}
	return begins, ends
}

func shifted(t ir.Term, by term.Value) ir.Term {
	return ir.Term{Kind: ir.Binary, Op: term.Add, Args: []ir.Term{t, ir.ConstTerm(by)}}
}

// limits returns the points at which a literal begins and ceases to hold. There are none unless it is a bound.
func (s *sweeper) limits(l ir.Literal) (begins, ends []ir.Term) {
	if l.Kind == ir.Range && l.Args[0].Same(s.point) && !s.isIn(l.Args[1:]...) {
		return []ir.Term{l.Args[1]}, []ir.Term{shifted(l.Args[2], 1)}
	}
	side := slices.IndexFunc(l.Args, s.point.Same)
	if l.Kind != ir.Comparison || side < 0 || s.isIn(l.Args[1-side]) || l.Relation.Holds(1) == l.Relation.Holds(-1) || l.Lenient {
		return nil, nil
	}
	limit, isLower := l.Args[1-side], l.Relation.Holds(1-2*side)
	if isLower != l.Relation.Holds(0) {
		limit = shifted(limit, 1)
	}
	if isLower {
		return []ir.Term{limit}, nil
	}
	return nil, []ir.Term{limit}
}

// changes returns an aggregate unfolded, and conjunctions that give all points at which its value may change.
func (s *sweeper) changes(a ir.Aggregate) (unfolded ir.Aggregate, points [][]ir.Literal, ok bool) {
	written := a.Elements
	a.Elements = nil
	for _, e := range written {
		e.Tuple = slices.Clone(e.Tuple)
		for k, t := range e.Tuple {
			if t.Same(s.point) && len(written) == 1 && (k > 0 || a.Function == ir.Count) {
				e.Tuple[k] = ir.ConstTerm(0) // it tells no two tuples apart
			}
		}
		variants := s.unfolded(e.Condition)
		if s.isIn(e.Tuple...) || e.Then != nil && (s.mentions(*e.Then) || len(variants) != 1) {
			return a, nil, false
		}
		for _, e.Condition = range variants {
			changes, ok := s.changesOf(e.Condition, a.Globals)
			if !ok {
				return a, nil, false
			}
			// Each element has local variables of its own.
			a.Elements, points = append(a.Elements, s.apart(a.Globals, e.Condition).Element(e)), append(points, changes...)
		}
	}
	return a, points, !s.isIn(guardTerms(&a)...) && a.Elements != nil
}

// changesOf returns conjunctions over new variables that give all points at which an instance of a condition begins or ceases to hold.
func (s *sweeper) changesOf(condition []ir.Literal, globals []ir.Var) (points [][]ir.Literal, ok bool) {
	given := ir.Holds(0, slices.DeleteFunc(slices.Clone(globals), func(v ir.Var) bool { return v == s.point.Var }))
	context := join.SafeOrder(append([]ir.Literal{given}, slices.DeleteFunc(slices.Clone(condition), s.mentions)...))[1:]
	for _, l := range condition {
		if !s.mentions(l) {
			continue
		}
		begins, ends := s.turns(l, context)
		if begins == nil && ends == nil {
			return nil, false
		}
		for _, point := range slices.Concat(begins, ends) {
			if len(join.SafeOrder(append([]ir.Literal{given}, point...))) <= len(point) {
				return nil, false
			}
			points = append(points, s.apart(globals, point).Literals(point))
		}
	}
	return points, true
}

// apart returns new names for the variables of some literals, but for the given ones.
func (s *sweeper) apart(given []ir.Var, literals []ir.Literal) unfold.Substitution {
	names := unfold.NewSubstitution(s.terms)
	for _, v := range ir.BodyVars(literals) {
		if !slices.Contains(given, v) {
			names.Bind(v, ir.VarTerm(s.draft.NewVar()))
		}
	}
	return names
}

// unfolded returns conjunctions, one of which holds just if some literals do. The positive atoms that have the point are unfolded.
func (s *sweeper) unfolded(literals []ir.Literal) (variants [][]ir.Literal) {
	at := slices.IndexFunc(literals, func(l ir.Literal) bool { return l.Binds() && s.mentions(l) && s.unfoldable(l.Pred) != nil })
	if at < 0 || s.added > mostSwept {
		return [][]ir.Literal{slices.Clone(literals)}
	}
	for _, rule := range s.unfoldable(literals[at].Pred) {
		if body, possible := unfold.Body(s.terms, s.draft, literals[at].Atom, rule); possible {
			s.added += len(body) + 1
			variants = append(variants, s.unfolded(slices.Concat(literals[:at], body, literals[at+1:]))...)
		}
	}
	return variants
}
