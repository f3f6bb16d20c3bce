package numbers

import (
	"slices"

	"github.com/aspjit/aspjit/internal/base/term"
	"github.com/aspjit/aspjit/internal/lang/ast"
	"github.com/aspjit/aspjit/internal/lang/ir"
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
// This is the task decomposition of Schutt et al., "Explaining the cumulative propagator", 2011.

// mostSwept bounds the literals that unfolding may add to a constraint.
const mostSwept = 40

// sweepAll puts the cases of such constraints in their place among the rules, and returns them by constraint.
func (l *layout) sweepAll() map[*ir.Rule][]*ir.Rule {
	swept := map[*ir.Rule][]*ir.Rule{}
	var rules []*ir.Rule
	for _, rule := range l.rules {
		if cases := l.sweep(rule); cases != nil {
			l.tuning.Swept.Taken()
			swept[rule], rules = cases, append(rules, cases...)
		} else {
			rules = append(rules, rule)
		}
	}
	// What the search no longer reads keeps its rule, and is derived for each answer.
	for i := len(rules) - 1; i >= 0 && len(swept) > 0; i-- {
		if rule := rules[i]; rule.Kind == ir.Normal && l.definition(rule.Head[0].Pred) != nil && !l.observed(rule.Head[0].Pred) &&
			!slices.ContainsFunc(rules, func(r *ir.Rule) bool { return r.Reads(func(pred ir.Pred) bool { return pred == rule.Head[0].Pred }) }) {
			rules = slices.Delete(rules, i, i+1)
		}
	}
	l.rules = rules
	return swept
}

// sweep returns the cases of a constraint, or nil if it has no variable that runs past unknown bounds.
func (l *layout) sweep(rule *ir.Rule) []*ir.Rule {
	if rule.Kind != ir.Constraint || rule.Origin.Hint != ast.NoHint {
		return nil
	}
	for _, covers := range l.covers {
		if slices.ContainsFunc(covers, func(c cover) bool { return c.constraint == rule }) {
			return nil // the proofs read it as it is written
		}
	}
	for _, v := range ir.BodyVars(rule.Body) {
		s := &sweeper{layout: l, draft: rule.WithBody(nil), point: ir.VarTerm(v)}
		if cases := s.cases(rule.Body); slices.ContainsFunc(cases, func(c *ir.Rule) bool { return l.read(c).isUnknown(v) }) {
			return cases
		}
	}
	return nil
}

// definition returns the rule whose body can stand for the atoms of a predicate, or nil.
func (l *layout) definition(pred ir.Pred) *ir.Rule {
	c := l.graph.Of(pred)
	if c == nil || len(c.Rules) != 1 || c.Recursive || l.valued[pred] != nil || l.db.Relation(pred).Len() > 0 {
		return nil
	}
	rule := c.Rules[0]
	if rule.Kind != ir.Normal || rule.Origin.Hint != ast.NoHint || slices.ContainsFunc(rule.Body, func(part ir.Literal) bool { return part.Kind == ir.AggregateLiteral }) {
		return nil
	}
	return rule
}

// A sweeper takes one variable out of a constraint.
type sweeper struct {
	*layout
	draft *ir.Rule // holds the variables, which grow
	point ir.Term
	added int
}

func (s *sweeper) mentions(l ir.Literal) bool { return l.Mentions(s.point.Var) }

func (s *sweeper) isIn(terms ...ir.Term) bool {
	return slices.Contains(ir.AppendVars(nil, terms...), s.point.Var)
}

// cases returns a constraint for each point at which the body may begin to hold, or nil if those are not known.
func (s *sweeper) cases(body []ir.Literal) (cases []*ir.Rule) {
	body = s.unfolded(body)
	if !slices.ContainsFunc(body, func(l ir.Literal) bool { return l.Kind == ir.Range && l.Args[0].Same(s.point) }) {
		return nil
	}
	var points [][]ir.Literal
	for i, l := range body {
		switch {
		case !s.mentions(l):
		case l.Kind == ir.AggregateLiteral:
			aggregate, changes, ok := s.changes(*l.Aggregate)
			if !ok {
				return nil
			}
			body[i].Aggregate, points = &aggregate, append(points, changes...)
		default:
			begins, ends := s.limits(l)
			if begins == nil && ends == nil {
				return nil
			}
			for _, t := range begins {
				points = append(points, []ir.Literal{ir.Compare(s.point, term.Equal, t)})
			}
		}
	}
	for _, point := range points {
		cases = append(cases, s.draft.WithBody(slices.Concat(point, body)))
	}
	return cases
}

// limits returns the points at which a literal begins and ceases to hold. There are none unless it is a bound.
func (s *sweeper) limits(l ir.Literal) (begins, ends []ir.Term) {
	next := func(t ir.Term) ir.Term {
		return ir.Term{Kind: ir.Binary, Op: term.Add, Args: []ir.Term{t, ir.ConstTerm(1)}}
	}
	if l.Kind == ir.Range && l.Args[0].Same(s.point) && !s.isIn(l.Args[1:]...) {
		return l.Args[1:2], []ir.Term{next(l.Args[2])}
	}
	side := slices.IndexFunc(l.Args, s.point.Same)
	if l.Kind != ir.Comparison || side < 0 || s.isIn(l.Args[1-side]) || l.Relation.Holds(1) == l.Relation.Holds(-1) || l.Lenient {
		return nil, nil
	}
	limit, isLower := l.Args[1-side], l.Relation.Holds(1-2*side)
	if isLower != l.Relation.Holds(0) {
		limit = next(limit)
	}
	if isLower {
		return []ir.Term{limit}, nil
	}
	return nil, []ir.Term{limit}
}

// changes returns an aggregate unfolded, and conjunctions that give all points at which its value may change.
func (s *sweeper) changes(a ir.Aggregate) (unfolded ir.Aggregate, points [][]ir.Literal, ok bool) {
	a.Elements = slices.Clone(a.Elements)
	for i := range a.Elements {
		e := &a.Elements[i]
		e.Condition, e.Tuple = s.unfolded(e.Condition), slices.Clone(e.Tuple)
		for k, t := range e.Tuple {
			if t.Same(s.point) && len(a.Elements) == 1 && (k > 0 || a.Function == ir.Count) {
				e.Tuple[k] = ir.ConstTerm(0) // it tells no two tuples apart
			}
		}
		if s.isIn(e.Tuple...) || e.Then != nil && s.mentions(*e.Then) {
			return a, nil, false
		}
		others := slices.DeleteFunc(slices.Clone(e.Condition), s.mentions)
		for _, l := range e.Condition {
			begins, ends := s.limits(l)
			if s.mentions(l) && begins == nil && ends == nil {
				return a, nil, false
			}
			for _, t := range slices.Concat(begins, ends) {
				kept := map[ir.Var]ir.Var{}
				for _, v := range a.Globals {
					kept[v] = v
				}
				points = append(points, s.renamed(append(slices.Clip(others), ir.Compare(s.point, term.Equal, t)), kept))
			}
		}
	}
	return a, points, !s.isIn(guardTerms(&a)...)
}

// unfolded returns literals with the definition of each positive atom that has the point in its place.
func (s *sweeper) unfolded(literals []ir.Literal) (result []ir.Literal) {
	for _, l := range literals {
		if !l.Binds() || !s.mentions(l) || s.definition(l.Pred) == nil || s.added > mostSwept {
			result = append(result, l)
			continue
		}
		rule, names := s.definition(l.Pred), map[ir.Var]ir.Var{}
		var equations []ir.Literal
		for i, arg := range rule.Head[0].Args {
			if _, named := names[arg.Var]; arg.Kind == ir.Variable && !named && l.Args[i].Kind == ir.Variable {
				names[arg.Var] = l.Args[i].Var
			} else {
				equations = append(equations, ir.Compare(l.Args[i], term.Equal, s.renamedTerms([]ir.Term{arg}, names)[0]))
			}
		}
		s.added += len(rule.Body)
		result = slices.Concat(result, s.unfolded(s.renamed(rule.Body, names)), equations)
	}
	return result
}

// renamed returns literals that are no aggregates under other names. A variable that has none yet gets a new one.
func (s *sweeper) renamed(literals []ir.Literal, names map[ir.Var]ir.Var) []ir.Literal {
	literals = slices.Clone(literals)
	for i := range literals {
		literals[i].Args = s.renamedTerms(literals[i].Args, names)
	}
	return literals
}

func (s *sweeper) renamedTerms(terms []ir.Term, names map[ir.Var]ir.Var) []ir.Term {
	terms = slices.Clone(terms)
	for i, t := range terms {
		if _, named := names[t.Var]; t.Kind == ir.Variable && !named {
			names[t.Var] = s.draft.NewVar()
		}
		if terms[i].Args = s.renamedTerms(t.Args, names); t.Kind == ir.Variable {
			terms[i].Var = names[t.Var]
		}
	}
	return terms
}
