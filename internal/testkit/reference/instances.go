package reference

import (
	"slices"

	"github.com/aspjit/aspjit/internal/base/term"
	"github.com/aspjit/aspjit/internal/lang/ast"
)

// A conjunctionWalk finds the instances of a list of literals by backtracking.
type conjunctionWalk struct {
	*grounder
	literals []ast.Literal
	done     []bool
	formulas []formula // for the literals that are done
	found    func(*binding, formula)
	// excusing is set while a literal has overflowed, and the walk only asks whether the others rule that out.
	excusing bool
}

// instances calls found for each extension of b under which the literals could hold,
// with a conjunction that has one part for each literal.
func (g *grounder) instances(literals []ast.Literal, b *binding, found func(*binding, formula)) {
	w := conjunctionWalk{g, literals, make([]bool, len(literals)), make([]formula, len(literals)), found, false}
	w.step(b, nil)
}

// step does whatever can be done first: solve an equation, test a literal, or let one bind variables.
func (w *conjunctionWalk) step(b *binding, equations []equation) {
	if !w.spend(1) {
		return
	}
	for i, e := range equations {
		before := len(w.overflows)
		if solutions, ready := w.simplify(e, b); ready {
			w.overflows = w.overflows[:before] // what is too large equals no value
			for _, s := range solutions {
				w.step(s.binding, slices.Concat(s.equations, equations[:i], equations[i+1:]))
			}
			return
		}
	}
	for _, try := range []func(int, *binding, []equation) bool{w.test, w.match, w.assign, w.confine} {
		for i, done := range w.done {
			if !done && try(i, b, equations) {
				return
			}
		}
	}
	switch instance, before := and(slices.Clone(w.formulas)...), len(w.overflows); {
	case w.excusing:
		w.overflows = append(w.overflows, instance)
	case len(equations) > 0 || slices.Contains(w.done, false):
		w.unsafe()
	default:
		w.found(b, instance)
		w.overflowOnlyIf(instance, before)
	}
}

func (w *conjunctionWalk) proceed(i int, f formula, b *binding, equations []equation) {
	if w.estimate(&f) != no {
		w.done[i], w.formulas[i] = true, f
		w.step(b, equations)
		w.done[i], w.formulas[i] = false, and()
	}
}

// test takes a literal that has no variables left to bind.
func (w *conjunctionWalk) test(i int, b *binding, equations []equation) bool {
	l := &w.literals[i]
	closed := w.elementsClosed(l, b)
	visitGlobal(l, func(t *ast.Term, isAtom bool) { closed = closed && b.closes(t, isAtom && l.Sign != ast.Positive) })
	if closed {
		before := len(w.overflows)
		formulas := w.closedLiteral(l, b)
		if matchesValue(l) {
			w.overflows = w.overflows[:before]
		}
		w.excuse(before, func(overflow formula) { w.proceed(i, overflow, b, equations) })
		for _, f := range formulas {
			w.proceed(i, f, b, equations)
		}
	}
	return closed
}

func (w *conjunctionWalk) elementsClosed(l *ast.Literal, b *binding) bool {
	closed := true
	if len(l.Elements) > 0 {
		visitElements(l.Elements, variables(func(name string) {
			if _, bound := b.lookup(name); w.globals[name] && !bound {
				closed = false
			}
		}))
	}
	return closed
}

// match equates a positive atom with each atom of the domain.
func (w *conjunctionWalk) match(i int, b *binding, equations []equation) bool {
	l := &w.literals[i]
	if l.Kind != ast.Atom || l.Sign != ast.Positive {
		return false
	}
	named := &l.Term
	for named.Kind != ast.Function {
		named = &named.Args[0]
	}
	for _, n := range w.domain[named.Name] {
		w.proceed(i, atomFormula(n), b, append(slices.Clip(equations), equation{&l.Term, w.atoms[n]}))
	}
	return true
}

// assign binds one side of "=" to each value of the other. Chains and aggregates say more, and are tested afterwards.
func (w *conjunctionWalk) assign(i int, b *binding, equations []equation) bool {
	l := &w.literals[i]
	try := func(open *ast.Term, values func() []symbol) bool {
		if b.closes(open, false) || slices.ContainsFunc(equations, func(e equation) bool { return within(open, e.term) }) {
			return false
		}
		before := len(w.overflows)
		candidates := values()
		w.excuse(before, func(overflow formula) { w.proceed(i, overflow, b, equations) })
		for _, value := range candidates {
			longer := append(slices.Clip(equations), equation{open, value})
			if l.Kind == ast.Comparison && len(l.Guards) == 1 {
				w.proceed(i, and(), b, longer)
			} else {
				w.step(b, longer)
			}
		}
		return true
	}
	left := &l.Term
	for j := range l.Guards {
		relation, right := l.Guards[j].Relation, &l.Guards[j].Term
		isEquation := l.Sign != ast.Not && relation == term.Equal || l.Sign == ast.Not && relation == term.NotEqual && len(l.Guards) == 1
		switch {
		case !isEquation:
		case l.Kind == ast.Aggregate:
			if l.Sign == ast.Positive && w.elementsClosed(l, b) && try(right, func() []symbol {
				a := w.aggregateOf(l, b)
				return a.outcomes(w.estimate)
			}) {
				return true
			}
		case b.closes(left, false) && try(right, func() []symbol { return w.values(left, b) }),
			b.closes(right, false) && try(left, func() []symbol { return w.values(right, b) }):
			return true
		}
		left = right
	}
	return false
}

// confine tries each integer for a variable that a comparison puts between two limits, as in "0 < X < N".
func (w *conjunctionWalk) confine(i int, b *binding, equations []equation) bool {
	l := &w.literals[i]
	if l.Kind != ast.Comparison {
		return false
	}
	confined := false
	visitGlobal(l, variables(func(name string) {
		if _, bound := b.lookup(name); bound || confined {
			return
		}
		lows, highs := w.limits(name, b)
		confined = len(lows) > 0 && len(highs) > 0
		// A limit that is no integer, as in "X < k", is only a test.
		isOther := func(s symbol) bool { return s.kind != integer }
		lows, highs = slices.DeleteFunc(lows, isOther), slices.DeleteFunc(highs, isOther)
		if len(lows) > 0 && len(highs) > 0 {
			for _, value := range w.interval(slices.MinFunc(lows, compare), slices.MaxFunc(highs, compare)) {
				w.step(b.bind(name, value), equations)
			}
		}
	}))
	return confined
}

// limits returns the values that a variable is directly compared with, from below and from above.
func (w *conjunctionWalk) limits(name string, b *binding) (lows, highs []symbol) {
	limit := func(variable, other *ast.Term, isUpper bool) {
		if variable.Kind != ast.Variable || variable.Name != name || !b.closes(other, false) {
			return
		}
		if isUpper {
			highs = append(highs, w.values(other, b)...)
		} else {
			lows = append(lows, w.values(other, b)...)
		}
	}
	for _, l := range w.literals {
		if l.Kind != ast.Comparison || l.Sign != ast.Positive {
			continue
		}
		left := &l.Term
		for j := range l.Guards {
			right := &l.Guards[j].Term
			if less := holds(l.Guards[j].Relation, -1); less != holds(l.Guards[j].Relation, 1) {
				limit(left, right, less)
				limit(right, left, !less)
			}
			left = right
		}
	}
	return lows, highs
}

// within reports whether part is a node of the tree t.
func within(t, part *ast.Term) bool {
	for i := range t.Args {
		if within(&t.Args[i], part) {
			return true
		}
	}
	return t == part
}
