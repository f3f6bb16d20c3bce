package numbers

import (
	"slices"

	"github.com/aspjit/aspjit/internal/base/term"
	"github.com/aspjit/aspjit/internal/lang/ast"
	"github.com/aspjit/aspjit/internal/lang/ir"
	"github.com/aspjit/aspjit/internal/lang/unfold"
	"github.com/aspjit/aspjit/join"
)

// A denial is a literal which says that no instance of a conjunction beats some value. These are all the same one:
//
//	F <= E : end(_,F)            not end(_,F) : time(F), F > E            #count { F : end(_,F), F > E } = 0
//	E = #max { F : end(_,F) }    not later(E)     with the one rule   later(E) :- end(_,E), end(_,F), F > E.
type denial struct {
	*analysis
	draft *ir.Rule     // the rule, with more variables
	body  []ir.Literal // its other literals

	value, rival ir.Term
	relation     term.Relation // Greater or Less: that in which no rival stands to the value
	lenient      bool          // a rival that is undefined beats any value
	rivals       []ir.Literal  // the conjunction
	globals      []ir.Var      // what that shares with the body
	sides        []ir.Literal  // over variables of the body alone; where one fails, the denial holds anyway
}

// denialAt returns the literal at some place of a body as a denial about a chosen predicate, or nil.
func (a *analysis) denialAt(rule *ir.Rule, at int) *denial {
	d := &denial{analysis: a, draft: rule.WithBody(nil), body: slices.Concat(rule.Body[:at], rule.Body[at+1:])}
	l, outer := rule.Body[at], ir.BodyVars(d.body)
	denied, attains := d.denied(l)
	if denied == nil || len(join.SafeOrder(d.body)) < len(d.body) {
		return nil
	}
	if slices.ContainsFunc(append(slices.Clip(denied), l), func(part ir.Literal) bool { return a.readsOwn(rule, &part) }) {
		return nil
	}
	for i := range denied {
		for side := range 2 {
			if d.split(denied, i, side, outer) && d.isAboutChosen() {
				if filters, isRival := d.asRival(); !attains || isRival && filters == nil && d.sides == nil {
					return d
				}
			}
		}
	}
	return nil
}

// denied returns a conjunction of which a literal says that it has no instance, or nil.
// If attains is set, the literal also says that the value is among the rivals.
func (d *denial) denied(l ir.Literal) (conjunction []ir.Literal, attains bool) {
	if l.Kind == ir.AtomLiteral && l.Sign == ast.Not && unfold.Pattern(l.Args...) {
		return d.inPlace(l.Atom), false
	}
	if l.Kind != ir.AggregateLiteral || len(l.Aggregate.Elements) != 1 {
		return nil, false
	}
	a := l.Aggregate.Classical()
	e, last := a.Elements[0], len(a.Elements[0].Condition)-1
	switch {
	case a.Function == ir.Count && holdsForNone(l.Sign, a.Guards) && unfold.Pattern(e.Tuple...):
		// Outside a recursion, "not not p" is p.
		if last >= 0 && e.Condition[last].Sign == ast.NotNot && unfold.Pattern(e.Condition[last].Args...) {
			then := []ir.Literal{{Atom: e.Condition[last].Atom}}
			if d.db.Tables[then[0].Pred].Role == ir.Helper && d.inPlace(then[0].Atom) != nil {
				then = d.inPlace(then[0].Atom)
			}
			return append(withoutRanges(e.Condition[:last]), then...), false
		}
		return withoutRanges(e.Condition), false
	case a.Function != ir.Max && a.Function != ir.Min || l.Sign != ast.Positive || len(a.Guards) != 1:
	case a.Guards[0].Relation == term.Equal && unfold.Pattern(e.Tuple[1:]...):
		relation := map[ir.AggregateFunction]term.Relation{ir.Max: term.Greater, ir.Min: term.Less}[a.Function]
		return append([]ir.Literal{ir.Compare(e.Tuple[0], relation, a.Guards[0].Term)}, e.Condition...), true
	}
	return nil, false
}

// withoutRanges returns literals with comparisons in the place of each range that begins just above a variable or ends just below one.
func withoutRanges(literals []ir.Literal) (result []ir.Literal) {
	for _, l := range literals {
		beside := func(end int, op term.Operator) bool {
			t := l.Args[end]
			return t.Kind == ir.Binary && t.Op == op && t.Args[0].Kind == ir.Variable && t.Args[1].Same(ir.ConstTerm(1))
		}
		end, strict, other := 1, term.Greater, term.LessEqual
		if l.Kind == ir.Range && !beside(1, term.Add) {
			end, strict, other = 2, term.Less, term.GreaterEqual
		}
		if l.Kind != ir.Range || end == 2 && !beside(2, term.Subtract) {
			result = append(result, l)
			continue
		}
		// Adding 0 is undefined for all but numbers, as a range is.
		value := l.Args[end].Args[0]
		result = append(result, ir.Compare(l.Args[0], strict, value), ir.Compare(shifted(value, 0), term.Equal, value),
			ir.Compare(shifted(l.Args[0], 0), other, shifted(l.Args[3-end], 0)))
	}
	return result
}

// inPlace returns the body of the one rule of an atom, or nil.
func (d *denial) inPlace(atom ir.Atom) []ir.Literal {
	rules := d.definitions(atom.Pred)
	if len(rules) != 1 || ir.HasAggregate(rules[0].Body) {
		return nil
	}
	body, _ := unfold.Body(d.terms, d.draft, atom, rules[0])
	return body
}

// definitions returns the rules whose bodies can stand for the atoms of a predicate, or nil.
func (a *analysis) definitions(pred ir.Pred) []*ir.Rule {
	c := a.graph.Of(pred)
	if c == nil || c.Recursive || a.db.Relation(pred).Len() > 0 || slices.ContainsFunc(c.Rules, func(rule *ir.Rule) bool {
		return rule.Kind != ir.Normal || rule.Origin.Hint != ast.NoHint
	}) {
		return nil
	}
	return c.Rules
}

// holdsForNone reports whether a count with a sign and one guard holds just if it is 0.
func holdsForNone(sign ast.Sign, guards []ir.Guard) bool {
	if len(guards) != 1 || guards[0].Term.Kind != ir.Const || guards[0].Term.Value != 0 && guards[0].Term.Value != 1 {
		return false
	}
	holds := func(count int) bool {
		return guards[0].Relation.Holds(count-int(guards[0].Term.Value)) != (sign == ast.Not)
	}
	return holds(0) && !holds(1) && !holds(2)
}

// split takes one side of a comparison in a denied conjunction for the value, and reports whether the rest fits that.
func (d *denial) split(denied []ir.Literal, at, side int, outer []ir.Var) bool {
	test := denied[at]
	if test.Kind != ir.Comparison || test.Relation != term.Less && test.Relation != term.Greater {
		return false
	}
	d.value, d.rival, d.relation = test.Args[side], test.Args[1-side], test.Relation
	if d.lenient = test.Lenient && !unfold.Pattern(d.rival); side == 0 {
		d.relation = d.relation.Flip()
	}
	valueVars := ir.AppendVars(nil, d.value)
	// If the value is undefined the rule must not fire, since the denial and the maximum would differ there.
	inHead := len(d.draft.Head) > 0 && slices.ContainsFunc(d.draft.Head[0].Args, d.value.Same)
	if d.value.Kind != ir.Variable && !inHead || !subset(valueVars, outer) {
		return false
	}
	var others []ir.Literal
	d.rivals, others, _ = connected(slices.Concat(denied[:at], denied[at+1:]), ir.AppendVars(nil, d.rival), outer)
	vars := ir.BodyVars(d.rivals)
	d.globals = slices.DeleteFunc(slices.Clone(vars), func(v ir.Var) bool { return !slices.Contains(outer, v) })
	if len(join.SafeOrder(d.rivals)) < len(d.rivals) || !subset(ir.AppendVars(nil, d.rival), vars) ||
		slices.ContainsFunc(valueVars, func(v ir.Var) bool { return slices.Contains(vars, v) }) {
		return false
	}
	return d.placeOthers(others, outer)
}

// placeOthers reports whether the parts of a denied conjunction that have no bearing on the rivals are sides, or follow from the body.
func (d *denial) placeOthers(others []ir.Literal, outer []ir.Var) bool {
	same := unfold.NewSubstitution(d.terms)
	for _, v := range outer {
		same.Bind(v, ir.VarTerm(v))
	}
	var implied []ir.Literal
	d.sides = nil
	for _, l := range others {
		if _, ok := same.Into([]ir.Literal{l}, d.body); !ok && l.Kind != ir.Range && !l.Lenient && subset(l.AppendVars(nil), outer) {
			d.sides = append(d.sides, l)
		} else {
			implied = append(implied, l)
		}
	}
	_, ok := same.Into(implied, d.body)
	return ok
}

// isAboutChosen reports whether the rivals are made of numbers that are valued.
func (d *denial) isAboutChosen() bool {
	return slices.ContainsFunc(d.rivals, func(l ir.Literal) bool {
		for column, arg := range l.Args {
			local := arg.Kind == ir.Variable && !slices.Contains(d.globals, arg.Var)
			if l.Binds() && local && d.selection.values(node{pred: l.Pred, column: column}) {
				return true
			}
		}
		return false
	})
}

func subset(vars, of []ir.Var) bool {
	return !slices.ContainsFunc(vars, func(v ir.Var) bool { return !slices.Contains(of, v) })
}
