package numbers

import (
	"maps"
	"slices"

	"github.com/aspjit/aspjit/internal/base/term"
	"github.com/aspjit/aspjit/internal/lang/ast"
	"github.com/aspjit/aspjit/internal/lang/ir"
	"github.com/aspjit/aspjit/join"
)

// A reading says which variables of a rule stay unknown while it is grounded. A variable can if a valued atom, an
// equation or an aggregate gives it its value, and it is used only in linear ways. The others take single values.
type reading struct {
	*analysis
	rule    *ir.Rule
	sources map[ir.Var]source
	single  []bool // by variable: some use needs single values
	demoted bool
}

// A source is the column, side or guard of a literal that gives an unknown its value. Without a literal it is a column of a choice.
type source struct {
	literal *ir.Literal
	at      int
}

// read starts with all the unknowns that there can be, and takes back those that are misused until none is.
// A variable that takes single values never becomes unknown again, so this ends.
func (a *analysis) read(rule *ir.Rule) *reading {
	r := &reading{analysis: a, rule: rule, sources: map[ir.Var]source{}, single: make([]bool, len(rule.Vars))}
	for r.demoted = rule.Origin.Hint == ast.NoHint; r.demoted; {
		r.demoted = false
		clear(r.sources)
		r.findSources(rule.Body, nil)
		r.visitElements(func(l *ir.Literal, e *ir.Element) { r.findSources(e.Condition, l.Aggregate) })
		r.visitLiterals(r.checkLiteral)
		r.checkHead()
		r.checkSafety(rule.Body, nil)
		r.visitElements(func(l *ir.Literal, e *ir.Element) { r.checkSafety(e.Condition, l.Aggregate) })
	}
	return r
}

func (r *reading) visitElements(visit func(aggregate *ir.Literal, e *ir.Element)) {
	for i := range r.rule.Body {
		for k := 0; r.rule.Body[i].Kind == ir.AggregateLiteral && k < len(r.rule.Body[i].Aggregate.Elements); k++ {
			visit(&r.rule.Body[i], &r.rule.Body[i].Aggregate.Elements[k])
		}
	}
}

// visitLiterals calls visit for the literals of the body and of its conditions.
func (r *reading) visitLiterals(visit func(*ir.Literal)) {
	for i := range r.rule.Body {
		visit(&r.rule.Body[i])
	}
	r.visitElements(func(_ *ir.Literal, e *ir.Element) {
		for i := range e.Condition {
			visit(&e.Condition[i])
		}
		if e.Then != nil {
			visit(e.Then)
		}
	})
}

func (r *reading) isUnknown(v ir.Var) bool { _, ok := r.sources[v]; return ok }

// unknown reports whether some of the terms has an unknown.
func (r *reading) unknown(terms ...ir.Term) bool {
	return len(r.sources) > 0 && slices.ContainsFunc(ir.AppendVars(nil, terms...), r.isUnknown)
}

// findSources finds the unknowns of the body, or the local ones of a condition inside an aggregate.
func (r *reading) findSources(literals []ir.Literal, inside *ir.Aggregate) {
	offer := func(t ir.Term, s source) bool {
		free := t.Kind == ir.Variable && !r.single[t.Var] && !r.isUnknown(t.Var) && (inside == nil || !slices.Contains(inside.Globals, t.Var))
		if free && !slices.Contains(r.inputs(s), t.Var) {
			r.sources[t.Var] = s
		}
		return free && r.isUnknown(t.Var)
	}
	for i := range literals {
		for _, column := range r.columns[literals[i].Pred] {
			if literals[i].Binds() {
				offer(literals[i].Args[column], source{&literals[i], column})
			}
		}
	}
	if inside == nil && r.rule.Kind == ir.Choice {
		for _, column := range r.columns[r.rule.Head[0].Pred] {
			if arg := r.rule.Head[0].Args[column]; !r.followsFromHead(arg) {
				offer(arg, source{at: column})
			}
		}
	}
	for again := true; again; {
		again = false
		for i := range literals {
			l := &literals[i]
			if at := r.assignment(r.rule, l); at >= 0 {
				again = offer(l.Aggregate.Guards[at].Term, source{l, at}) || again
			}
			for side := 0; isEquation(*l) && side < 2; side++ {
				again = r.unknown(l.Args[1-side]) && r.linear(l.Args[1-side]) && offer(l.Args[side], source{l, side}) || again
			}
		}
	}
}

// followsFromHead reports whether an equation computes an argument of a choice from one that is already unknown.
func (r *reading) followsFromHead(arg ir.Term) bool {
	return slices.ContainsFunc(r.rule.Body, func(l ir.Literal) bool {
		return isEquation(l) && (l.Args[0].Same(arg) && r.isOfHead(l.Args[1]) || l.Args[1].Same(arg) && r.isOfHead(l.Args[0]))
	})
}

// isOfHead reports whether a term is linear, has unknowns, and gets them all from the columns of the rule's own choice.
func (r *reading) isOfHead(t ir.Term) bool {
	return r.unknown(t) && r.linear(t) && !slices.ContainsFunc(r.nodes(t), func(n node) bool { return n.statement != nil || n.pred != r.rule.Head[0].Pred })
}

// isGuess reports whether an argument of the head is the unknown that a choice guesses in that column.
func (r *reading) isGuess(arg ir.Term, column int) bool {
	return arg.Kind == ir.Variable && r.isUnknown(arg.Var) && r.sources[arg.Var] == source{at: column}
}

// inputs returns the variables that the value of a source is made of, however indirectly.
func (r *reading) inputs(s source) []ir.Var {
	var vars []ir.Var
	switch {
	case s.literal == nil || s.literal.Kind == ir.AtomLiteral:
	case s.literal.Kind == ir.Comparison:
		vars = ir.AppendVars(nil, s.literal.Args[1-s.at])
	default:
		vars = slices.Clone(s.literal.Aggregate.Globals)
	}
	for _, v := range vars {
		if r.isUnknown(v) {
			vars = append(vars, r.inputs(r.sources[v])...)
		}
	}
	return vars
}

// nodes returns the node behind each occurrence of an unknown in terms.
func (r *reading) nodes(terms ...ir.Term) (nodes []node) {
	for _, v := range ir.AppendVars(nil, terms...) {
		switch s, ok := r.sources[v]; {
		case !ok:
		case s.literal == nil:
			nodes = append(nodes, node{pred: r.rule.Head[0].Pred, column: s.at})
		case s.literal.Kind == ir.AtomLiteral:
			nodes = append(nodes, node{pred: s.literal.Pred, column: s.at})
		case s.literal.Kind == ir.Comparison:
			nodes = append(nodes, r.nodes(s.literal.Args[1-s.at])...)
		default:
			nodes = append(nodes, node{statement: r.rule.Origin})
		}
	}
	return nodes
}

// assignment returns the guard by which an aggregate of a rule could give an unknown its value, or -1.
func (a *analysis) assignment(rule *ir.Rule, l *ir.Literal) int {
	if l.Kind != ir.AggregateLiteral || l.Sign != ast.Positive || a.final && !a.selection.chosen[node{statement: rule.Origin}] {
		return -1
	}
	at := slices.IndexFunc(l.Aggregate.Guards, func(g ir.Guard) bool {
		return g.Relation == term.Equal && g.Term.Kind == ir.Variable &&
			!slices.ContainsFunc(rule.Body, func(other ir.Literal) bool {
				return other.Binds() && other.Mentions(g.Term.Var) && !a.isClosed(other.Pred)
			})
	})
	if at < 0 || !l.Reads(func(pred ir.Pred) bool { return !a.isClosed(pred) }) || !a.separable(rule, l) {
		return -1
	}
	return at
}

// separable reports whether an aggregate has a value that does not depend on the head of its rule.
func (a *analysis) separable(rule *ir.Rule, l *ir.Literal) bool {
	if len(rule.Head) == 0 {
		return true
	}
	own := a.graph.Of(rule.Head[0].Pred)
	return rule.Kind != ir.External && rule.Kind != ir.Project && !a.potential(rule.Head[0].Pred) &&
		!l.Reads(func(pred ir.Pred) bool { return a.graph.Of(pred) == own })
}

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
