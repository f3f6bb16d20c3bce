package vet

import (
	"fmt"
	"maps"
	"slices"

	"github.com/aspjit/aspjit/internal/base/source"
	"github.com/aspjit/aspjit/internal/base/term"
	"github.com/aspjit/aspjit/internal/lang/ast"
)

// A join evaluates literals on domains instead of terms.
type join struct {
	*checker
	parameters []string
	variables  map[string]domain // one that is missing can be anything
	// failed says that the literals cannot all hold.
	failed bool
	// reporting is set once the columns are complete, so that what does not fit now never will.
	reporting bool
}

func (c *checker) newJoin(s statement) *join {
	return &join{checker: c, parameters: s.parameters, variables: map[string]domain{}}
}

// fork returns a copy for an element, or for a literal that binds nothing.
func (j *join) fork() *join {
	forked := *j
	forked.variables = maps.Clone(j.variables)
	return &forked
}

// add narrows the variables to what the positive atoms and the equations among literals allow.
func (j *join) add(literals []ast.Literal) {
	for i := range literals {
		if l := &literals[i]; binds(l) {
			j.matchAtom(l)
		}
	}
	// The second round carries a domain to the equations before the one that gave it.
	for range 2 {
		for i := range literals {
			for _, link := range linksOf(&literals[i]) {
				if link.relation == term.Equal {
					j.equate(link)
				}
			}
			j.assign(&literals[i])
		}
	}
}

func (j *join) matchAtom(l *ast.Literal) {
	a, plain := plainAtom(l)
	if !plain {
		return
	}
	p := j.predicate(a.Signature)
	if p.open {
		return
	}
	j.failed = j.failed || p.columns == nil
	for i, column := range p.columns {
		j.match(a.args[i], column, func() string { return fmt.Sprintf("argument %d of %s", i+1, a.Signature) })
	}
}

func (j *join) equate(l link) {
	if isConstant(l.left) || l.left.Kind == ast.Atomic {
		l.left, l.right = l.right, l.left
	}
	j.match(l.right, j.value(l.left), func() string { return j.format(l.left) })
	j.match(l.left, j.value(l.right), func() string { return j.format(l.right) })
}

// assign makes an integer of a variable that takes the value of a count or a sum.
func (j *join) assign(l *ast.Literal) {
	if l.Kind != ast.Aggregate || l.Sign != ast.Positive || l.Function == ast.Min || l.Function == ast.Max {
		return
	}
	for _, guard := range l.Guards {
		if guard.Relation == term.Equal && guard.Term.Kind == ast.Variable {
			j.match(guard.Term, anyInteger, func() string { return "the aggregate" })
		}
	}
}

// match narrows the variables of a pattern, so that it lies in the domain d of what other names.
func (j *join) match(pattern ast.Term, d domain, other func() string) {
	if pattern.Kind == ast.Function && len(pattern.Args) > 0 {
		if args, found := d.argsOf(pattern.Name, len(pattern.Args)); found {
			for i, arg := range args {
				inner := func() string { return fmt.Sprintf("argument %d of %s(...) in %s", i+1, pattern.Name, other()) }
				j.match(pattern.Args[i], arg, inner)
			}
			return
		}
	}
	own := j.value(pattern)
	switch common := j.intersect(own, d); {
	case common.empty():
		if j.reporting && !j.failed {
			j.reportMisfit(pattern, own, other(), d)
		}
		j.failed = true
	case pattern.Kind == ast.Variable && pattern.Name != anonymous:
		j.variables[pattern.Name] = common
	}
}

// value returns the domain of a term. An operation is taken to be defined: checkOperations reports those that are not.
func (j *join) value(t ast.Term) domain {
	switch t.Kind {
	case ast.Atomic:
		return j.domainOf(t.Value, mostDepth)
	case ast.Variable:
		if d, bound := j.variables[t.Name]; bound {
			return d
		}
		return anything
	case ast.Function:
		return j.functionValue(t)
	case ast.Pool:
		var d domain
		for _, arg := range t.Args {
			d = j.unite(d, j.value(arg))
		}
		return d
	case ast.Call:
		return anything
	case ast.Unary:
		if t.Op == term.Minus {
			return domain{all: integers | j.kindsOf(j.value(t.Args[0]))&(constants|functions)}
		}
	}
	return anyInteger
}

func (j *join) functionValue(t ast.Term) domain {
	if len(t.Args) > 0 {
		s := shape{name: t.Name}
		for _, arg := range t.Args {
			s.args = append(s.args, j.value(arg))
		}
		return domain{shapes: []shape{s}}
	}
	if slices.Contains(j.parameters, t.Name) {
		return anyInteger
	}
	v := j.constantValue(t)
	if v == term.None {
		return anything
	}
	return j.domainOf(v, mostDepth)
}

// constantValue returns what #const makes of a constant, or else the constant itself.
func (c *checker) constantValue(t ast.Term) term.Value {
	name := c.terms.Constant(t.Name, false)
	if v, defined := c.constants[name]; defined {
		return v
	}
	return name
}

// isUndefined reports whether t is a constant that stands for itself.
func (j *join) isUndefined(t ast.Term) bool {
	return isConstant(t) && !slices.Contains(j.parameters, t.Name) && j.constantValue(t) == j.terms.Constant(t.Name, false)
}

// checkJoins reports the terms of a statement that can never fit where they stand.
func (c *checker) checkJoins(s statement) {
	body := c.newJoin(s)
	body.reporting = true
	global, _ := scopes(s.Statement)
	body.check(s.Body, global)
	if s.Kind == ast.Minimize {
		body.checkInteger(s.Terms[0], "a weight")
		body.checkInteger(s.Terms[1], "a priority")
	}
	for _, e := range s.Head {
		body.fork().check(e.Condition, elementTerms(e))
	}
	if s.Aggregate != nil {
		body.checkAggregate(s.Aggregate, false)
	}
	for i := range s.Body {
		body.checkAggregate(&s.Body[i], true)
	}
}

func (j *join) checkAggregate(l *ast.Literal, inBody bool) {
	if l.Kind == ast.Aggregate && l.Function != ast.Min && l.Function != ast.Max {
		for _, guard := range l.Guards {
			j.checkInteger(guard.Term, "the bound of a count or a sum")
		}
	}
	for _, e := range l.Elements {
		element, literals := j.fork(), e.Condition
		if inBody && e.Literal != nil {
			literals = append(slices.Clip(literals), *e.Literal)
		}
		element.check(literals, elementTerms(e))
		if l.Kind == ast.Aggregate && (l.Function == ast.Sum || l.Function == ast.SumPlus) && len(e.Tuple) > 0 {
			element.checkInteger(e.Tuple[0], "a weight")
		}
	}
}

// check adds literals, and then looks at those that bind nothing, and at the operations in terms.
func (j *join) check(literals []ast.Literal, terms []ast.Term) {
	j.add(literals)
	for i := range literals {
		l := &literals[i]
		if l.Kind == ast.Atom && !binds(l) {
			j.fork().matchAtom(l)
		}
		for _, link := range linksOf(l) {
			j.checkComparison(link)
		}
	}
	walk(j.checkOperation, terms...)
}

// checkComparison reports a comparison that the kinds of its sides decide.
func (j *join) checkComparison(l link) {
	if isConstant(l.left) || l.left.Kind == ast.Atomic {
		l.left, l.right = l.right, l.left
	}
	left, right := j.value(l.left), j.value(l.right)
	a, b := j.kindsOf(left), j.kindsOf(right)
	if j.failed || (a|b)&extremes != 0 {
		return
	}
	misspelt := l.relation == term.Less|term.Greater && j.intersect(left, right).empty() && j.meant(l.right, left) != ""
	if a&b == 0 || misspelt {
		j.reportMisfit(l.right, right, j.format(l.left), left)
	}
}

func (j *join) checkOperation(t ast.Term) {
	switch {
	case t.Kind == ast.Interval:
		j.checkInteger(t.Args[0], "the start of an interval")
		j.checkInteger(t.Args[1], "the end of an interval")
		from, fromKnown := j.integer(t.Args[0], nil)
		if to, toKnown := j.integer(t.Args[1], nil); fromKnown && toKnown && from > to {
			j.reportf(t.Pos, NeverFires,
				"the interval %s is empty, because intervals only count upwards; write %d..%d", j.format(t), to, from)
		}
	case t.Kind == ast.Binary || t.Kind == ast.Unary && t.Op != term.Minus:
		for _, arg := range t.Args {
			j.checkInteger(arg, "an operand of "+t.Op.String())
		}
	}
}

// checkInteger reports a term that has to be an integer, for the sake of its role, and never is.
func (j *join) checkInteger(t ast.Term, role string) {
	for t.Kind == ast.Unary && t.Op == term.Minus {
		t = t.Args[0]
	}
	switch d := j.value(t); {
	case j.isUndefined(t):
		j.reportUndefined(t, role+" must be an integer")
	case !j.failed && d.all&(integers|extremes) == 0:
		j.reportf(j.place(t), KindMismatch, "%s must be an integer, but %s is always %s%s",
			role, j.format(t), j.describe(d), j.scaleHint(d))
	}
}

func (j *join) reportUndefined(t ast.Term, problem string) {
	cure := fmt.Sprintf("define it with #const %s = ... or with -c", t.Name)
	for _, name := range slices.Sorted(maps.Keys(j.constants)) {
		if known := j.terms.Text(name); known != t.Name && alike(known, t.Name) {
			cure = "did you mean " + known + "?"
		}
	}
	j.reportf(j.place(t), UndefinedConstant, "%s, but the constant %s has no value; %s", problem, t.Name, cure)
}

// place returns the place of a term, with its end if it is one word.
func (c *checker) place(t ast.Term) source.Pos {
	if t.Kind == ast.Variable || t.Kind == ast.Atomic || isConstant(t) {
		return t.Pos.Over(c.format(t))
	}
	return t.Pos
}
