package numbers

import (
	"maps"
	"slices"

	"github.com/aspjit/aspjit/closures"
	"github.com/aspjit/aspjit/internal/base/term"
	"github.com/aspjit/aspjit/internal/base/tuning"
	"github.com/aspjit/aspjit/internal/lang/ast"
	"github.com/aspjit/aspjit/internal/lang/ir"
	"github.com/aspjit/aspjit/scc"
)

// A layout is the helper predicates through which grounding tells about the numbers.
type layout struct {
	*analysis
	machine *closures.Machine
	tuning  *tuning.Numbers
	symbols

	tests  ir.Pred // (formula): the grounder makes an atom for each that it meets
	doubts ir.Pred // (a guard stops a value, its key has as good a one): two formulas; see writer.doubt
	valued map[ir.Pred]*predicate
	totals []total
	spans  map[ir.Pred]*span
	costs  map[ir.Pred]ir.Pred // takes the tuples of a predicate of the objective

	near    map[ir.Pred]bool   // see nearValued
	counted map[int]*ir.Origin // the statements with points, by their index

	// meanings are the predicates that give the quoted terms their meaning, and home the components that helpers were made for.
	meanings map[ir.Pred]bool
	home     map[ir.Pred]*scc.Component

	totalsInRecursion bool
	roundabout        []node     // best values that might have to be derived from worse ones of the same key
	inHand            term.Value // the quoted term that is being built, which a refusal blames
}

// A predicate is the helpers of a valued one.
type predicate struct {
	pred      ir.Pred
	keys      []int // the other columns: those that name a variable, and then those that are guessed together with it
	names     int   // how many name a variable
	columns   []int
	guessed   bool
	listed    bool    // a key may have several values, and its ways stand for its atoms; see several.go
	direction int64   // 1 or -1 if a key may have several values, and its variable is the greatest or the least
	has       ir.Pred // (key): the key has a value
	ways      ir.Pred // (key, for each column a sum or, if it is guessed, a domain, and guards if it is neither guessed nor listed)
	covers    ir.Pred // (key, group): see cover
	values    ir.Pred // as the predicate: the values in the answer that is shown
	singles   map[int]ir.Pred
	original  *ir.Rule // the first of its rules
}

// A total is an aggregate whose value is unknown.
type total struct {
	rule      *ir.Rule
	function  ir.AggregateFunction
	recursive bool    // it reads the component of its rule
	stratum   int     // the last component that it depends on
	elements  ir.Pred // (the total as a term, a tuple)
}

// symbols are the functors of quoted terms. No program can write them.
type symbols struct {
	variable  term.Value // (predicate, column, key...)
	total     term.Value // (index, the values of its global variables...)
	operation term.Value // (operator, operands...)

	compare term.Value // (relation, left, right)
	member  term.Value // (value, set)
	present term.Value // (predicate, key...)
	among   term.Value // (predicate, key..., values...): an atom of a listed predicate
	all     term.Value // (formulas...)
	fails   term.Value // (formula)

	interval term.Value // (low, high)
	column   term.Value // (predicate, column, the other arguments...): the set of what a closed predicate has there
	points   term.Value // (statement, bounds...): the integers that a tuple of the objective stands for; see points.go
	gaps     term.Value // (direction, set): see gapsOf
}

func newLayout(m *closures.Machine, a *analysis) *layout {
	symbol := func(name string) term.Value { return m.Terms.Constant("#"+name, false) }
	l := &layout{
		analysis: a, machine: m, tuning: &m.Guard.Tuning().Numbers,
		symbols: symbols{
			symbol("variable"), symbol("total"), symbol("operation"),
			symbol("compare"), symbol("member"), symbol("present"), symbol("among"), symbol("all"), symbol("fails"),
			symbol("interval"), symbol("column"), symbol("points"), symbol("gaps"),
		},
		valued: map[ir.Pred]*predicate{}, spans: map[ir.Pred]*span{}, costs: map[ir.Pred]ir.Pred{},
		meanings: map[ir.Pred]bool{}, home: map[ir.Pred]*scc.Component{}, near: map[ir.Pred]bool{},
		counted: map[int]*ir.Origin{}, inHand: term.None,
	}
	l.tuning.Chosen.Taken()
	l.tests, l.doubts = a.db.AddTests(), l.add(2, ir.Numbers)
	for _, pred := range slices.Sorted(maps.Keys(a.columns)) {
		arity, c := a.db.Tables[pred].Arity, a.graph.Of(pred)
		keys := arity - len(a.columns[pred])
		p := &predicate{
			pred: pred, columns: a.columns[pred], guessed: a.isGuessed(pred), listed: a.listed[pred], direction: a.best[pred],
			singles: map[int]ir.Pred{}, original: a.graph.Definition(pred)[0],
			has: l.addMeaning(keys, c), covers: l.add(keys+1, ir.Numbers), values: l.add(arity, ir.Values),
		}
		for column := range arity {
			if !a.isValue(pred, column) && !slices.Contains(a.companions[pred], column) {
				p.keys = append(p.keys, column)
			}
		}
		p.names, p.keys = len(p.keys), append(p.keys, a.companions[pred]...)
		if !p.guessed && !p.listed {
			arity++
		}
		p.ways = l.addMeaning(arity, c)
		l.valued[pred], a.db.Tables[p.values].Deferred = p, true
	}
	return l
}

func (l *layout) add(arity int, role ir.Role) ir.Pred {
	pred := l.db.AddHelper(arity)
	l.db.Tables[pred].Role = role
	return pred
}

func (l *layout) addMeaning(arity int, c *scc.Component) ir.Pred {
	pred := l.add(arity, ir.Numbers)
	l.meanings[pred], l.home[pred] = true, c
	return pred
}

// predicates returns the valued predicates in a fixed order.
func (l *layout) predicates() []*predicate {
	return slices.SortedFunc(maps.Values(l.valued), func(a, b *predicate) int { return int(a.pred - b.pred) })
}

// keepsRules reports whether the atoms of a predicate are more than its variables tell, so that only its own rules can derive them.
func (p *predicate) keepsRules() bool { return p.listed || p.direction != 0 }

// key returns the arguments that are no values.
func (p *predicate) key(args []ir.Term) (key []ir.Term) {
	for _, column := range p.keys {
		key = append(key, args[column])
	}
	return key
}

// quoted returns the term functor(numbers..., args...).
func quoted(functor term.Value, numbers []int, args ...ir.Term) ir.Term {
	t := ir.Term{Kind: ir.Function, Value: functor}
	for _, n := range numbers {
		t.Args = append(t.Args, ir.ConstTerm(term.Value(n)))
	}
	t.Args = append(t.Args, args...)
	return t
}

// variableOf returns the quoted variable for a column of a valued atom.
func (l *layout) variableOf(atom ir.Atom, column int) ir.Term {
	p := l.valued[atom.Pred]
	return quoted(l.variable, []int{int(atom.Pred), column}, p.key(atom.Args)[:p.names]...)
}

func (l *layout) comparison(left ir.Term, relation term.Relation, right ir.Term) ir.Term {
	return quoted(l.compare, []int{int(relation)}, left, right)
}

// test returns the literal for a quoted formula. It binds nothing, and gives no support.
func (l *layout) test(formula ir.Term, holds bool) ir.Literal {
	test := ir.Literal{Sign: ast.Not, Atom: ir.Atom{Pred: l.tests, Args: []ir.Term{formula}}}
	if holds {
		test.Sign = ast.NotNot
	}
	return test
}

func (l *layout) isTest(literal ir.Literal) bool {
	return literal.Kind == ir.AtomLiteral && literal.Pred == l.tests
}

func atom(pred ir.Pred, args ...ir.Term) ir.Atom { return ir.Atom{Pred: pred, Args: args} }

// derive returns the rule "head :- body" with the variables and origin of like.
func derive(like *ir.Rule, head ir.Atom, body ...ir.Literal) *ir.Rule {
	return &ir.Rule{Head: []ir.HeadAtom{{Atom: head}}, Body: slices.Clip(body), Vars: slices.Clip(like.Vars), Origin: like.Origin}
}

// forbid returns the constraint with a body, and the variables and origin of like.
func forbid(like *ir.Rule, body ...ir.Literal) *ir.Rule {
	return &ir.Rule{Kind: ir.Constraint, Body: slices.Clip(body), Vars: slices.Clip(like.Vars), Origin: like.Origin}
}

// blank returns a rule without literals, of the statement of like, and a new variable for each column of pred.
func (l *layout) blank(like *ir.Rule, pred ir.Pred) (*ir.Rule, ir.Atom) {
	rule := &ir.Rule{Origin: like.Origin}
	return rule, l.anyAtom(rule, pred)
}

// anyAtom returns an atom whose arguments are new variables of a rule that is still being built.
func (l *layout) anyAtom(rule *ir.Rule, pred ir.Pred) ir.Atom {
	args := make([]ir.Term, l.db.Tables[pred].Arity)
	for i := range args {
		args[i] = ir.VarTerm(rule.NewVar())
	}
	return atom(pred, args...)
}
