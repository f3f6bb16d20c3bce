package numbers

import (
	"cmp"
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
			if r.culprits == nil {
				r.culprits = map[ir.Var]*ir.Literal{}
			}
			r.single[v], r.demoted, r.culprits[v] = true, true, cmp.Or(r.culprits[v], r.checking)
		}
	}
}

// computable reports whether a term is a sum of multiples of unknowns, or can be made one by a few more variables.
func (r *reading) computable(t ir.Term) bool { return r.misused(nil, t) == nil }

// misused appends the parts of a term whose unknowns keep it from being computable.
func (r *reading) misused(parts []ir.Term, t ir.Term) []ir.Term {
	switch {
	case t.Kind == ir.Variable || !r.unknown(t):
		return parts
	case t.Kind == ir.Function:
		return append(parts, t)
	case (t.Op == term.Divide || t.Op == term.Remainder) && r.unknown(t.Args[1]):
		return r.misused(append(parts, t.Args[1]), t.Args[0])
	case t.Op <= term.Remainder || t.Op == term.Minus || t.Op == term.Absolute || t.Op == term.Power && t.Args[1].Same(ir.ConstTerm(2)):
		for _, arg := range t.Args {
			parts = r.misused(parts, arg)
		}
		return parts
	}
	return append(parts, t)
}

func (r *reading) requireComputable(terms ...ir.Term) {
	for _, t := range terms {
		r.demote(r.misused(nil, t)...)
	}
}

// requireLeavesComputable is requireComputable for terms that are only compared, and so may be tuples.
func (r *reading) requireLeavesComputable(terms ...ir.Term) {
	for _, t := range terms {
		r.requireComputable(join.Leaves(nil, t)...)
	}
}

func (r *reading) checkLiteral(l *ir.Literal) {
	r.checking = l
	switch {
	case l.Kind == ir.AggregateLiteral:
		r.checkAggregate(l)
	case l.Kind == ir.Comparison:
		r.requireLeavesComputable(l.Args...)
	case l.Lenient || l.Sign == ast.NotNot:
		r.demote(l.Args...)
	case l.Kind == ir.Range && !r.unknown(l.Args[0]) && r.isOfHead(l.Args[1:]...):
		r.demote(l.Args...) // the range would have to be listed before its ends have any values
	case l.Kind == ir.Range:
		r.requireComputable(l.Args...)
	case r.listed[l.Pred] && l.Binds() && slices.ContainsFunc(r.columns[l.Pred], func(at int) bool { return r.needsSingle(l.Args[at]) }):
		r.demote(l.Args...)
	case r.columns[l.Pred] != nil:
		r.checkColumns(l.Atom, r.isValue)
	case r.memberColumn(l) < 0:
		r.demote(l.Args...)
	}
}

// needsSingle reports whether an argument of a positive atom has to be matched with a single value.
func (r *reading) needsSingle(arg ir.Term) bool { return arg.Kind != ir.Const && !r.unknown(arg) }

func (r *reading) checkColumns(atom ir.Atom, mayBeUnknown func(ir.Pred, int) bool) {
	for column, arg := range atom.Args {
		if r.requireComputable(arg); r.unknown(arg) && !mayBeUnknown(atom.Pred, column) {
			r.demote(arg)
		}
	}
}

// memberColumn returns the one column of a closed atom that has an unknown, or -1. Such an atom tests whether the
// unknown is in a set. Two that each bind further variables would no longer be joined on it, so they do not count.
func (r *reading) memberColumn(l *ir.Literal) int {
	at := slices.IndexFunc(l.Args, func(t ir.Term) bool { return r.unknown(t) })
	if at < 0 || !r.isClosed(l.Pred) || !r.computable(l.Args[at]) || r.unknown(l.Args[at+1:]...) {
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
	r.requireComputable(guardTerms(a)...)
	for _, e := range a.Elements {
		r.requireLeavesComputable(e.Tuple...)
		if a.Function != ir.Count && a.Function != ir.All {
			r.requireComputable(e.Tuple[0])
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
	case rule.Kind == ir.Constraint || r.db.Tables[rule.Head[0].Pred].Role == ir.Numbers:
	case rule.Kind == ir.Normal && r.db.Tables[rule.Head[0].Pred].Role == ir.Costs:
		args := rule.Head[0].Args
		r.requireComputable(args[0])
		r.demote(args[1])
		r.requireLeavesComputable(args[2:]...)
	case r.isGuessed(rule.Head[0].Pred):
		r.checkColumns(rule.Head[0].Atom, r.isValue)
		for column, arg := range rule.Head[0].Args {
			if r.isGuess(arg, column) && r.domainOf(arg) == nil {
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
// A range with unknown ends counts only if it is what binds the unknown, so that no two of them confine each other.
func (r *reading) domainOf(v ir.Term) *ir.Literal {
	isRange := func(l *ir.Literal) bool { return l.Kind == ir.Range && l.Args[0].Same(v) }
	for i := range r.rule.Body {
		l := &r.rule.Body[i]
		if isRange(l) && !r.unknown(l.Args[1:]...) || l.Binds() && r.memberColumn(l) >= 0 && l.Args[r.memberColumn(l)].Same(v) {
			return l
		}
	}
	order := join.SafeOrder(r.rule.Body)
	if at := slices.IndexFunc(order, func(l ir.Literal) bool { return l.Mentions(v.Var) }); at >= 0 && isRange(&order[at]) {
		return &order[at]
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
			r.checking = &l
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
