package numbers

import (
	"maps"
	"slices"

	"github.com/aspjit/aspjit/internal/base/term"
	"github.com/aspjit/aspjit/internal/lang/ast"
	"github.com/aspjit/aspjit/internal/lang/ir"
	"github.com/aspjit/aspjit/join"
)

// The uses that an unknown may have. Each check demotes the unknowns of a literal or head that has another.

// demote makes the unknowns in terms take single values.
func (r *reading) demote(terms ...ir.Term) {
	for _, v := range ir.AppendVars(nil, terms...) {
		if r.isUnknown(v) {
			r.single[v], r.demoted = true, true
		}
	}
}

// linear reports whether a term is a sum of multiples of unknowns, or can be made one by a few more variables.
func (r *reading) linear(t ir.Term) bool {
	switch {
	case t.Kind == ir.Variable || !r.unknown(t):
		return true
	case t.Kind == ir.Function || slices.ContainsFunc(t.Args, func(arg ir.Term) bool { return !r.linear(arg) }):
		return false
	case t.Op == term.Multiply:
		return !r.unknown(t.Args[0]) || !r.unknown(t.Args[1])
	case t.Op == term.Divide || t.Op == term.Remainder:
		return !r.unknown(t.Args[1])
	}
	return t.Op == term.Add || t.Op == term.Subtract || t.Op == term.Minus || t.Op == term.Absolute
}

func (r *reading) requireLinear(terms ...ir.Term) {
	for _, t := range terms {
		if !r.linear(t) {
			r.demote(t)
		}
	}
}

// requireLeavesLinear is requireLinear for terms that are only compared, and so may be tuples.
func (r *reading) requireLeavesLinear(terms ...ir.Term) {
	for _, t := range terms {
		r.requireLinear(join.Leaves(nil, t)...)
	}
}

func (r *reading) checkLiteral(l *ir.Literal) {
	switch {
	case l.Kind == ir.AggregateLiteral:
		r.checkAggregate(l)
	case l.Lenient || l.Sign == ast.NotNot:
		r.demote(l.Args...)
	case l.Kind == ir.Comparison:
		r.requireLeavesLinear(l.Args...)
	case l.Kind == ir.Range:
		r.requireLinear(l.Args...)
	case r.columns[l.Pred] != nil:
		r.checkColumns(l.Atom, r.isValue)
	case r.memberColumn(l) < 0:
		r.demote(l.Args...)
	}
}

func (r *reading) checkColumns(atom ir.Atom, mayBeUnknown func(ir.Pred, int) bool) {
	for column, arg := range atom.Args {
		if r.unknown(arg) && (!r.linear(arg) || !mayBeUnknown(atom.Pred, column)) {
			r.demote(arg)
		}
	}
}

// memberColumn returns the one column of a closed atom that has an unknown, or -1. Such an atom tests whether the
// unknown is in a set. Two that each bind further variables would no longer be joined on it, so they do not count.
func (r *reading) memberColumn(l *ir.Literal) int {
	at := slices.IndexFunc(l.Args, func(t ir.Term) bool { return r.unknown(t) })
	if at < 0 || !r.isClosed(l.Pred) || !r.linear(l.Args[at]) || r.unknown(l.Args[at+1:]...) {
		return -1
	}
	lookups := 0
	r.visitLiterals(func(other *ir.Literal) {
		if other.Binds() && r.isClosed(other.Pred) && slices.ContainsFunc(other.Args, l.Args[at].Same) && r.bindsAlone(other) {
			lookups++
		}
	})
	if lookups > 1 {
		return -1
	}
	return at
}

// bindsAlone reports whether an atom has a variable with single values that no other positive atom has.
func (r *reading) bindsAlone(l *ir.Literal) bool {
	own := slices.DeleteFunc(l.AppendVars(nil), r.isUnknown)
	r.visitLiterals(func(other *ir.Literal) {
		if other != l && other.Binds() {
			own = slices.DeleteFunc(own, other.Mentions)
		}
	})
	return len(own) > 0
}

func guardTerms(a *ir.Aggregate) (terms []ir.Term) {
	for _, g := range a.Guards {
		terms = append(terms, g.Term)
	}
	return terms
}

// valueTerms returns the terms of an aggregate whose unknowns would make its value, or its comparison, unknown.
func valueTerms(a *ir.Aggregate) []ir.Term {
	terms := guardTerms(a)
	for _, e := range a.Elements {
		terms = append(terms, e.Tuple...)
	}
	return terms
}

func (r *reading) checkAggregate(l *ir.Literal) {
	a := l.Aggregate
	if r.unknown(valueTerms(a)...) && !r.separable(r.rule, l) {
		r.demote(valueTerms(a)...)
	}
	r.requireLinear(guardTerms(a)...)
	for _, e := range a.Elements {
		r.requireLeavesLinear(e.Tuple...)
		if a.Function != ir.Count && a.Function != ir.All {
			r.requireLinear(e.Tuple[0])
		}
		// Where this is undefined, or in a positive cycle, a test would mean something else.
		if e.Then != nil && e.Then.Kind == ir.AtomLiteral {
			r.demote(e.Then.Args...)
		}
	}
}

func (r *reading) checkHead() {
	rule := r.rule
	switch {
	case rule.Kind == ir.Constraint:
	case rule.Kind == ir.Normal && r.db.Tables[rule.Head[0].Pred].Role == ir.Costs:
		args := rule.Head[0].Args
		r.requireLinear(args[0])
		r.demote(args[1])
		r.requireLeavesLinear(args[2:]...)
	case r.isGuessed(rule.Head[0].Pred):
		for column, arg := range rule.Head[0].Args {
			if !r.isValue(rule.Head[0].Pred, column) || !r.isOfHead(arg) || r.isGuess(arg, column) && r.domainOf(arg) == nil {
				r.demote(arg)
			}
		}
	case rule.Kind == ir.Normal:
		r.checkColumns(rule.Head[0].Atom, func(pred ir.Pred, column int) bool {
			return r.isValue(pred, column) || !r.final && r.eligible(pred, column, false)
		})
	default:
		r.demote(ir.VarTerms(rule.HeadVars())...)
	}
}

func (a *analysis) isGuessed(pred ir.Pred) bool {
	return a.columns[pred] != nil && a.covers[pred] != nil
}

// domainOf returns the range or closed atom of a choice that confines one of its unknowns, or nil.
func (r *reading) domainOf(v ir.Term) *ir.Literal {
	for i := range r.rule.Body {
		l := &r.rule.Body[i]
		if l.Kind == ir.Range && l.Args[0].Same(v) && !r.unknown(l.Args[1:]...) || l.Binds() && r.memberColumn(l) >= 0 && l.Args[r.memberColumn(l)].Same(v) {
			return l
		}
	}
	return nil
}

// checkSafety demotes the unknowns from which some variable with single values would have to be computed.
func (r *reading) checkSafety(literals []ir.Literal, inside *ir.Aggregate) {
	given := slices.Collect(maps.Keys(r.sources))
	if inside != nil {
		given = append(given, inside.Globals...)
	}
	binders := []ir.Literal{ir.Holds(0, given)}
	var tests []ir.Literal
	for _, l := range literals {
		// A range in the body can be listed between the bounds of its unknown ends.
		if terms := testedTerms(l); r.unknown(terms...) && (l.Kind != ir.Range || inside != nil) {
			tests = append(tests, l)
		} else {
			binders = append(binders, l)
		}
	}
	bound := ir.BodyVars(join.SafeOrder(binders))
	for _, l := range tests {
		if slices.ContainsFunc(l.AppendVars(nil), func(v ir.Var) bool { return !slices.Contains(bound, v) }) {
			r.demote(testedTerms(l)...)
		}
	}
}

// testedTerms returns the terms whose unknowns turn a literal that could bind into a mere test.
func testedTerms(l ir.Literal) []ir.Term {
	switch l.Kind {
	case ir.AtomLiteral:
		return nil
	case ir.AggregateLiteral:
		return valueTerms(l.Aggregate)
	}
	return l.Args
}
