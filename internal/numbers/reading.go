package numbers

import (
	"slices"

	"github.com/aspjit/aspjit/internal/base/term"
	"github.com/aspjit/aspjit/internal/lang/ast"
	"github.com/aspjit/aspjit/internal/lang/ir"
)

// A reading says which variables of a rule stay unknown while it is grounded. A variable can if a valued atom, an
// equation or an aggregate gives it its value, and it is used only in linear ways. The others take single values.
type reading struct {
	*analysis
	rule    *ir.Rule
	sources map[ir.Var]source
	single  []bool // by variable: some use needs single values
	demoted bool

	checking *ir.Literal            // nil for the head
	culprits map[ir.Var]*ir.Literal // what was being checked when each variable was demoted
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
		a.guard.Poll()
		r.demoted = false
		clear(r.sources)
		r.findSources(rule.Body, nil)
		r.visitElements(func(l *ir.Literal, e *ir.Element) { r.findSources(e.Condition, l.Aggregate) })
		if r.checkLengths(); r.demoted {
			continue
		}
		r.visitLiterals(r.checkLiteral)
		r.checking = nil
		if r.checkHead(); r.demoted {
			continue // an equation may now give its unknown a value
		}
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
		global := inside != nil && slices.Contains(inside.Globals, t.Var)
		free := t.Kind == ir.Variable && !r.single[t.Var] && !r.isUnknown(t.Var) && !global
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
		r.guard.Poll()
		again = false
		for i := range literals {
			l := &literals[i]
			if at := r.assignment(r.rule, l); at >= 0 && (l.Reads(r.varies) || r.unknown(ir.VarTerms(l.Aggregate.Globals)...)) {
				again = offer(l.Aggregate.Guards[at].Term, source{l, at}) || again
			}
			for side := 0; isEquation(*l) && side < 2; side++ {
				again = r.unknown(l.Args[1-side]) && r.computable(l.Args[1-side]) && offer(l.Args[side], source{l, side}) || again
			}
		}
	}
}

// followsFromHead reports whether an equation computes an argument of a choice from one that is already unknown.
func (r *reading) followsFromHead(arg ir.Term) bool {
	gives := func(v, t ir.Term) bool { return v.Same(arg) && r.isOfHead(t) && r.computable(t) }
	return slices.ContainsFunc(r.rule.Body, func(l ir.Literal) bool {
		return isEquation(l) && (gives(l.Args[0], l.Args[1]) || gives(l.Args[1], l.Args[0]))
	})
}

// isOfHead reports whether some terms depend on an unknown that the rule's own choice guesses.
func (r *reading) isOfHead(terms ...ir.Term) bool {
	guessed := func(v ir.Var) bool { return r.isUnknown(v) && r.sources[v].literal == nil }
	return slices.ContainsFunc(ir.AppendVars(nil, terms...), func(v ir.Var) bool {
		return guessed(v) || slices.ContainsFunc(r.inputs(r.sources[v]), guessed)
	})
}

// isGuess reports whether an argument of the head is the unknown that a choice guesses in that column.
func (r *reading) isGuess(arg ir.Term, column int) bool {
	return arg.Kind == ir.Variable && r.isUnknown(arg.Var) && r.sources[arg.Var] == source{at: column}
}

// parts returns each occurrence of a variable in what gives a source its value.
func (s source) parts() []ir.Var {
	switch {
	case s.literal == nil || s.literal.Kind == ir.AtomLiteral:
		return nil
	case s.literal.Kind == ir.Comparison:
		return ir.AppendVars(nil, s.literal.Args[1-s.at])
	}
	return slices.Clone(s.literal.Aggregate.Globals)
}

// inputs returns the variables that the value of a source is made of, however indirectly.
func (r *reading) inputs(s source) (vars []ir.Var) {
	seen := make([]bool, len(r.rule.Vars))
	for queue := s.parts(); len(queue) > 0; queue = queue[1:] {
		if v := queue[0]; !seen[v] {
			seen[v], vars, queue = true, append(vars, v), append(queue, r.sources[v].parts()...)
		}
	}
	return vars
}

// longestUnknown bounds the occurrences of variables in an unknown when its equations are written out.
const longestUnknown = 1 << 10

// checkLengths demotes the unknowns that are too long to write out, with all that they are made of.
// Each equation like B = A+A/10 doubles the length, and the other walks over a reading follow every occurrence.
func (r *reading) checkLengths() {
	lengths := make([]int, len(r.rule.Vars))
	var length func(ir.Var) int
	length = func(v ir.Var) int {
		if lengths[v] == 0 {
			lengths[v] = 1
			for _, part := range r.sources[v].parts() {
				lengths[v] = min(lengths[v]+length(part), longestUnknown+1)
			}
		}
		return lengths[v]
	}
	for v, s := range r.sources {
		if length(v) > longestUnknown {
			r.demote(ir.VarTerms(append(r.inputs(s), v))...)
		}
	}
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
	if l.Kind != ir.AggregateLiteral || l.Sign != ast.Positive {
		return -1
	}
	if n := (node{statement: rule.Origin}); a.selection.refused[n] != "" || a.final && !a.selection.chosen[n] {
		return -1
	}
	at := slices.IndexFunc(l.Aggregate.Guards, func(g ir.Guard) bool {
		return g.Relation == term.Equal && g.Term.Kind == ir.Variable &&
			!slices.ContainsFunc(rule.Body, func(other ir.Literal) bool {
				return other.Binds() && other.Mentions(g.Term.Var) && !a.isClosed(other.Pred)
			})
	})
	if at < 0 || !a.separable(rule, l) {
		return -1
	}
	return at
}

// separable reports whether an aggregate may have a value that does not depend on the head of its rule.
// In a recursion only the ground program can tell (strata.go).
func (a *analysis) separable(rule *ir.Rule, l *ir.Literal) bool {
	if len(rule.Head) == 0 {
		return true
	}
	return rule.Kind != ir.External && rule.Kind != ir.Project && !a.potential(rule.Head[0].Pred) &&
		(!a.readsOwn(rule, l) || a.selection.refused[node{statement: rule.Origin}] == "")
}

// readsOwn reports whether a literal reads the component that its rule defines.
func (a *analysis) readsOwn(rule *ir.Rule, l *ir.Literal) bool {
	isOwn := func(pred ir.Pred) bool { return a.varies(pred) && a.graph.Of(pred) == a.graph.Of(rule.Head[0].Pred) }
	return len(rule.Head) > 0 && l.Reads(isOwn)
}
