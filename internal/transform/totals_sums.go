package transform

import (
	"maps"
	"slices"

	"github.com/aspjit/aspjit/internal/base/term"
	"github.com/aspjit/aspjit/internal/lang/ir"
	"github.com/aspjit/aspjit/internal/lang/keys"
	"github.com/aspjit/aspjit/internal/lang/unfold"
	"github.com/aspjit/aspjit/scc"
)

// A summing takes the variables out of a rule that stand for its aggregates, by following the sums that they are in.
type summing struct {
	*Workbench
	draft      *ir.Rule // its body grows by what takes the place of the literals in rest
	known      []ir.Var
	aggregates []ir.Literal
	values     map[ir.Var]linear
	rest       []ir.Literal // the literals that have an unknown
	failed     bool
}

// A linear is a known term plus multiples of aggregates, by their places. All its terms are integers, unless it is bare.
type linear struct {
	constant ir.Term
	factors  map[int]ir.Term
	bare     bool // it is one aggregate as it stands
}

func (w *Workbench) newSumming(c *scc.Component, rule *ir.Rule) *summing {
	s := &summing{Workbench: w, draft: rule.WithBody(nil), values: map[ir.Var]linear{}}
	s.known = safeVars(slices.DeleteFunc(slices.Clone(rule.Body), func(l ir.Literal) bool { return w.assigns(c, l) }))
	for _, l := range rule.Body {
		switch {
		case subset(l.AppendVars(nil), s.known):
			s.draft.Body = append(s.draft.Body, l)
		case w.assigns(c, l) && subset(l.Aggregate.Globals, s.known):
			// A variable may be equated with several aggregates, so each gets one of its own.
			own := s.draft.NewVar()
			s.values[own] = linear{ir.ConstTerm(0), map[int]ir.Term{len(s.aggregates): ir.ConstTerm(1)}, true}
			s.aggregates = append(s.aggregates, l)
			s.rest = append(s.rest, ir.Compare(l.Aggregate.Guards[0].Term, term.Equal, ir.VarTerm(own)))
		default:
			s.rest = append(s.rest, l)
		}
	}
	return s
}

// rules returns what stands for the rule, if it can do without its unknowns. apart says whether its tuples of the objective are its own.
func (s *summing) rules(apart func() bool) (rules []*ir.Rule, ok bool) {
	s.followEquations()
	if !slices.ContainsFunc(s.draft.HeadVars(), s.hasValue) {
		for _, l := range s.rest {
			s.compare(l)
		}
		return []*ir.Rule{s.draft}, !s.failed
	}
	if s.db.Tables[s.draft.Head[0].Pred].Role != ir.Costs || !apart() {
		return nil, false
	}
	if rules, ok = s.summands(); !ok {
		return nil, false
	}
	s.spelling.SumOfCosts.Taken()
	byLength := map[int]ir.Pred{} // new predicates, whose tuples equal no others
	for _, rule := range rules[1:] {
		head := &rule.Head[0]
		if _, ok := byLength[len(head.Args)]; !ok {
			byLength[len(head.Args)] = s.db.AddHelper(len(head.Args))
			s.db.Tables[byLength[len(head.Args)]].Role = ir.Costs
		}
		head.Pred = byLength[len(head.Args)]
	}
	return rules, true
}

func (s *summing) followEquations() {
	for i := 0; i < len(s.rest); i++ {
		if s.define(s.rest[i]) {
			s.rest, i = exceptAt(s.rest, i), -1
		}
	}
}

func (s *summing) hasValue(v ir.Var) bool { _, has := s.values[v]; return has }

func (s *summing) isKnown(terms ...ir.Term) bool {
	return subset(ir.AppendVars(nil, terms...), s.known)
}

// define reports whether a literal gives a new variable its value, and notes that.
func (s *summing) define(l ir.Literal) bool {
	isNew := func(v ir.Var) bool { return !s.hasValue(v) && !slices.Contains(s.known, v) }
	for side := 0; side < 2 && l.Kind == ir.Comparison && l.Relation == term.Equal && !l.Lenient; side++ {
		v, t := l.Args[side], l.Args[1-side]
		if v.Kind == ir.Variable && isNew(v.Var) && !slices.ContainsFunc(ir.AppendVars(nil, t), isNew) {
			s.values[v.Var] = s.linear(t)
			return true
		}
	}
	return false
}

// linear reads a term that has an unknown.
func (s *summing) linear(t ir.Term) linear {
	if value, ok := s.values[t.Var]; ok && t.Kind == ir.Variable {
		return value
	}
	switch {
	case t.Kind == ir.Unary && t.Op == term.Minus:
		return s.scaled(s.integer(t.Args[0]), ir.ConstTerm(-1))
	case t.Kind != ir.Binary:
	case t.Op == term.Add:
		return s.plus(s.integer(t.Args[0]), s.integer(t.Args[1]))
	case t.Op == term.Subtract:
		return s.plus(s.integer(t.Args[0]), s.scaled(s.integer(t.Args[1]), ir.ConstTerm(-1)))
	case t.Op == term.Multiply && s.isKnown(t.Args[0]):
		return s.scaled(s.integer(t.Args[1]), s.integer(t.Args[0]).constant)
	case t.Op == term.Multiply && s.isKnown(t.Args[1]):
		return s.scaled(s.integer(t.Args[0]), s.integer(t.Args[1]).constant)
	}
	s.failed = true
	return linear{constant: ir.ConstTerm(0)}
}

// integer reads an operand. Where a known one is no integer, the draft now has no instance, as the rule had none.
func (s *summing) integer(t ir.Term) linear {
	if s.isKnown(t) {
		if t.Kind != ir.Const || !t.Value.Small() {
			t = s.name(ir.Term{Kind: ir.Binary, Op: term.Subtract, Args: []ir.Term{t, ir.ConstTerm(0)}, Pos: s.draft.Origin.Pos})
		}
		return linear{constant: t}
	}
	value := s.linear(t)
	for i := range value.factors {
		function := s.aggregates[i].Aggregate.Function
		s.failed = s.failed || function != ir.Sum && function != ir.Count
	}
	value.bare = false
	return value
}

// name returns a variable of the draft that equals a term.
func (s *summing) name(t ir.Term) ir.Term {
	v := s.draft.Equate([]ir.Term{t})[0]
	s.known = append(s.known, v)
	return ir.VarTerm(v)
}

// apply returns a constant or a variable for the sum or the product of two such integers.
func (s *summing) apply(op term.Operator, a, b ir.Term) ir.Term {
	neutral := ir.ConstTerm(0)
	if op == term.Multiply {
		neutral = ir.ConstTerm(1)
	}
	if a.Same(neutral) {
		return b
	} else if b.Same(neutral) {
		return a
	}
	if a.Kind == ir.Const && b.Kind == ir.Const {
		if value, err := s.machine.Terms.Binary(op, a.Value, b.Value); err == nil && value.Small() {
			return ir.ConstTerm(value)
		}
	}
	return s.name(ir.Term{Kind: ir.Binary, Op: op, Args: []ir.Term{a, b}, Pos: s.draft.Origin.Pos})
}

func (s *summing) scaled(value linear, by ir.Term) linear {
	product := linear{constant: value.constant, factors: map[int]ir.Term{}}
	if !value.constant.Same(ir.ConstTerm(0)) {
		product.constant = s.apply(term.Multiply, value.constant, by)
	}
	for _, i := range slices.Sorted(maps.Keys(value.factors)) {
		product.factors[i] = s.apply(term.Multiply, value.factors[i], by)
	}
	return product
}

func (s *summing) plus(a, b linear) linear {
	sum := linear{constant: s.apply(term.Add, a.constant, b.constant), factors: map[int]ir.Term{}}
	maps.Copy(sum.factors, a.factors)
	for _, i := range slices.Sorted(maps.Keys(b.factors)) {
		if sum.factors[i] = b.factors[i]; a.has(i) {
			sum.factors[i] = s.apply(term.Add, a.factors[i], b.factors[i])
		}
	}
	return sum
}

func (l linear) has(aggregate int) bool { _, ok := l.factors[aggregate]; return ok }

// compare adds to the draft an aggregate whose guard says what a comparison does.
func (s *summing) compare(l ir.Literal) {
	if s.failed = s.failed || l.Kind != ir.Comparison || l.Lenient; s.failed {
		return
	}
	left, guard := l.Args[0], ir.Guard{Relation: l.Relation, Term: l.Args[1]}
	if s.isKnown(left) {
		left, guard = l.Args[1], ir.Guard{Relation: l.Relation.Flip(), Term: left}
	} else if !s.isKnown(guard.Term) {
		left, guard.Term = ir.Term{Kind: ir.Binary, Op: term.Subtract, Args: l.Args}, ir.ConstTerm(0)
	}
	value := s.linear(left)
	if s.failed = s.failed || len(value.factors) == 0; s.failed {
		return
	}
	places := slices.Sorted(maps.Keys(value.factors))
	literal, a := s.aggregates[places[0]], &ir.Aggregate{Function: ir.Sum, Guards: []ir.Guard{guard}}
	if value.bare {
		a.Function, a.Elements = literal.Aggregate.Function, s.elementsOf(places[0])
	} else {
		s.spelling.SumOfSums.Taken()
		for _, i := range places {
			a.Elements = append(a.Elements, s.weighted(i, value.factors[i])...)
		}
		if !value.constant.Same(ir.ConstTerm(0)) {
			a.Elements = append(a.Elements, ir.Element{Tuple: []ir.Term{value.constant}})
		}
	}
	for _, e := range a.Elements {
		a.Globals = ir.AppendVars(append(a.Globals, ir.BodyVars(e.Condition)...), e.Tuple...)
	}
	a.Globals = intersect(slices.Compact(slices.Sorted(slices.Values(a.Globals))), s.known)
	s.failed = s.failed || !s.copiedOnce(places, a.Globals)
	literal.Aggregate, literal.Text = a, ""
	s.draft.Body = append(s.draft.Body, literal)
}

// copiedOnce reports whether the globals of each of some aggregates determine some variables. If not, as where all pairs
// of totals are compared, its elements would be repeated for each of their values.
func (s *summing) copiedOnce(aggregates []int, vars []ir.Var) bool {
	return !slices.ContainsFunc(aggregates, func(i int) bool {
		globals := s.aggregates[i].Aggregate.Globals
		return !subset(vars, globals) && !subset(vars, s.keys().Determined(s.draft.Body, globals))
	})
}

// elementsOf returns the elements of an aggregate with new local variables, since it may be compared more than once.
func (s *summing) elementsOf(aggregate int) (elements []ir.Element) {
	for _, e := range s.aggregates[aggregate].Aggregate.Elements {
		elements = append(elements, s.withOwnLocals(s.draft, e, s.known))
	}
	return elements
}

// weighted returns elements whose weights add up to a multiple of a sum or count, and whose tuples no other aggregate has.
func (s *summing) weighted(aggregate int, factor ir.Term) []ir.Element {
	elements := s.elementsOf(aggregate)
	for i, e := range elements {
		weight, tuple := factor, e.Tuple
		if s.aggregates[aggregate].Aggregate.Function == ir.Sum {
			weight = ir.Term{Kind: ir.Binary, Op: term.Multiply, Args: []ir.Term{factor, e.Tuple[0]}, Pos: s.aggregates[aggregate].Pos}
			if factor.Same(ir.ConstTerm(1)) {
				weight = e.Tuple[0]
			}
			if factor.Kind == ir.Const { // then the weight tells what it is a multiple of, or is 0
				tuple = tuple[1:]
			}
		}
		elements[i].Tuple = slices.Concat([]ir.Term{weight, ir.ConstTerm(term.Value(aggregate))}, tuple)
	}
	return elements
}

// summands reads the head as a weight and a tuple. It returns a rule for the known part of the weight, and then one for each element
// behind it, with a longer tuple. The tuple has to determine the weight, since each weight that it comes with counts.
func (s *summing) summands() (rules []*ir.Rule, ok bool) {
	head := s.draft.Head[0]
	// A weight that counts only beyond a bound is no sum of its elements.
	if s.followEquations(); len(s.rest) > 0 || !s.isKnown(head.Args[1:]...) {
		return nil, false
	}
	weight := s.integer(head.Args[0])
	places, needed := slices.Sorted(maps.Keys(weight.factors)), ir.AppendVars(nil, weight.constant)
	for _, i := range places {
		needed = ir.AppendVars(append(needed, s.aggregates[i].Aggregate.Globals...), weight.factors[i])
	}
	told := s.keys().Determined(s.draft.Body, keys.AppendTold(nil, head.Args[1:]...))
	if s.failed || !subset(needed, told) || !s.copiedOnce(places, ir.AppendVars(nil, head.Args[1:]...)) {
		return nil, false
	}
	rules = []*ir.Rule{derivation(s.draft, head.Pred, slices.Concat([]ir.Term{weight.constant}, head.Args[1:]), s.draft.Body)}
	for _, i := range places {
		for _, e := range s.weighted(i, weight.factors[i]) {
			args := slices.Concat(e.Tuple[:1], head.Args[1:], e.Tuple[1:])
			rule := derivation(s.draft, head.Pred, args, slices.Concat(s.draft.Body, e.Condition))
			if rule = unfold.Simplify(s.machine.Terms, rule); rule != nil {
				rules = append(rules, rule)
			}
		}
	}
	return rules, true
}
