package upkeep

import (
	"slices"

	"github.com/aspjit/aspjit/internal/base/term"
	"github.com/aspjit/aspjit/internal/lang/ast"
	"github.com/aspjit/aspjit/internal/lang/ir"
	"github.com/aspjit/aspjit/join"
)

// Assigning returns rules that together mean the same as the given one, and in which each aggregate
// that varies does nothing but give its value to a new variable:
//
//	:- not 1 #count { X : p(X) } 2.   =>   :- V = #count { X : p(X) }, V < 1.   :- V = #count { X : p(X) }, V > 2.
func Assigning(rule *ir.Rule, varies func(ir.Pred) bool) []*ir.Rule {
	i := slices.IndexFunc(rule.Body, func(l ir.Literal) bool {
		return l.Kind == ir.AggregateLiteral && l.Reads(varies) && !assigns(rule, &l)
	})
	if i < 0 {
		return []*ir.Rule{rule}
	}
	l, rest := rule.Body[i], rule.WithBody(slices.Delete(slices.Clone(rule.Body), i, i+1))
	a, value := *l.Aggregate.Classical(), ir.VarTerm(rest.NewVar())
	rest.Vars[value.Var] = valueName
	var tests []ir.Literal
	for _, guard := range a.Guards {
		tests = append(tests, ir.Compare(value, guard.Relation, guard.Term))
	}
	a.Guards = []ir.Guard{{Relation: term.Equal, Term: value}}
	rest.Body = append(rest.Body, ir.Literal{Kind: ir.AggregateLiteral, Aggregate: &a, Pos: l.Pos})
	if l.Sign != ast.Not {
		return Assigning(rest.WithBody(slices.Concat(rest.Body, tests)), varies)
	}
	var variants []*ir.Rule
	for _, test := range tests {
		test.Relation = test.Relation.Negate()
		variants = append(variants, Assigning(rest.WithBody(append(slices.Clip(rest.Body), test)), varies)...)
	}
	return variants
}

// valueName is the name of the variables that Assigning makes. No user can write it.
const valueName = "#value"

func assigns(rule *ir.Rule, l *ir.Literal) bool {
	guards := l.Aggregate.Guards
	return len(guards) == 1 && guards[0].Term.Kind == ir.Variable && rule.Vars[guards[0].Term.Var] == valueName
}

// An aggregate is the predicates of a total.
type aggregate struct {
	written                 *ir.Aggregate
	asked, elements, values ir.Pred
}

// Elements returns the true elements of an aggregate that varies, in a rule that has come from Assigning.
// Each has the values of the global variables, and then its tuple.
func (m *Model) Elements(of *ir.Aggregate) *Relation {
	aggregates := m.design.aggregates
	return m.relations[aggregates[slices.IndexFunc(aggregates, func(a aggregate) bool { return a.written == of })].elements]
}

// withoutAggregates takes a rule from Assigning, and puts an atom in the place of each aggregate that varies:
//
//	h(X,V) :- b(X), V = #sum { W,Y : p(X,Y,W) }.   =>   h(X,V) :- b(X), values(X,V).
//	                                                    asked(X) :- b(X).   elements(X,W,Y) :- asked(X), p(X,Y,W).
func (d *Design) withoutAggregates(rule *ir.Rule) *ir.Rule {
	open := func(l ir.Literal) bool { return l.Kind == ir.AggregateLiteral && l.Reads(d.Varies) }
	if !slices.ContainsFunc(rule.Body, open) {
		return rule
	}
	body := slices.DeleteFunc(slices.Clone(rule.Body), open)
	for _, l := range join.SafeOrder(rule.Body) {
		if !open(l) {
			continue
		}
		globals := l.Aggregate.Globals
		a := aggregate{written: l.Aggregate, asked: d.groups(rule, globals, body), values: d.Helper(len(globals)+1, true)}
		a.elements = d.elements(rule, l.Aggregate, ir.Holds(a.asked, globals))
		d.aggregates = append(d.aggregates, a)
		body = append(body, ir.Holds(a.values, append(slices.Clip(globals), l.Aggregate.Guards[0].Term.Var)))
	}
	return rule.WithBody(body)
}

// groups returns a predicate with the bindings of globals that a body may ask about. It is fixed if it can be.
func (d *Design) groups(rule *ir.Rule, globals []ir.Var, body []ir.Literal) ir.Pred {
	if len(globals) == 0 {
		body = nil
	}
	domain := join.SafeOrder(slices.DeleteFunc(slices.Clone(body), func(l ir.Literal) bool { return l.Reads(d.Varies) }))
	if subset(globals, ir.BodyVars(domain)) {
		if pred := d.Helper(len(globals), false); d.Try(rule.Define(pred, globals, domain)) {
			return pred
		}
	}
	pred := d.Helper(len(globals), true)
	d.addFlat(rule.Define(pred, globals, join.SafeOrder(body)))
	return pred
}

func subset(some, all []ir.Var) bool {
	return !slices.ContainsFunc(some, func(v ir.Var) bool { return !slices.Contains(all, v) })
}

// elements returns a predicate with the tuples of each group. Tuples of several lengths are padded, and end with their length.
func (d *Design) elements(rule *ir.Rule, a *ir.Aggregate, asked ir.Literal) ir.Pred {
	longest, mixed := 0, false
	for _, e := range a.Elements {
		longest, mixed = max(longest, len(e.Tuple)), mixed || len(e.Tuple) != len(a.Elements[0].Tuple)
	}
	if mixed {
		longest++
	}
	pred := d.Helper(len(a.Globals)+longest, true)
	for _, e := range a.Elements {
		args := slices.Concat(asked.Args, e.Tuple)
		for range longest - len(e.Tuple) {
			args = append(args, ir.ConstTerm(Value(len(e.Tuple))))
		}
		element := rule.Define(pred, nil, append(slices.Clip(e.Condition), asked))
		element.Head[0].Args = args
		d.addFlat(element)
	}
	return pred
}
