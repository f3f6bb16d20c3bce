package transform

import (
	"errors"
	"fmt"
	"slices"

	"github.com/aspjit/aspjit/internal/lang/ir"
	"github.com/aspjit/aspjit/join"
)

// check returns an error if a rule that a pass has made breaks a promise of package ir. Tests have it called for each such rule,
// so that a fault shows at its pass, and not as a wrong answer or a panic somewhere later.
func (w *Workbench) check(pass string, from, rule *ir.Rule) error {
	c := &checker{Workbench: w, rule: rule}
	c.require(rule != from, "it is no new value")
	c.require(rule.Origin != nil, "it has no origin")
	headless := len(rule.Head) == 0
	c.require(rule.Kind == ir.Disjunction || headless == (rule.Kind == ir.Constraint) && len(rule.Head) < 2, "its head is not of its kind")
	rule.VisitLiterals(c.literal)
	for _, h := range rule.Head {
		c.atom(h.Atom)
	}
	if c.fault == nil {
		c.scopes()
	}
	if c.fault == nil {
		return nil
	}
	program := &ir.Program{Terms: w.machine.Terms}
	for _, table := range w.db.Tables {
		program.Preds = append(program.Preds, table.Predicate)
	}
	return fmt.Errorf("internal error: the pass %q has made a faulty rule of %s: %w", pass, program.FormatRule(from), c.fault)
}

type checker struct {
	*Workbench
	rule  *ir.Rule
	fault error // the first
}

func (c *checker) require(holds bool, otherwise string) {
	if !holds && c.fault == nil {
		c.fault = errors.New(otherwise)
	}
}

func (c *checker) atom(atom ir.Atom) {
	c.require(int(atom.Pred) < len(c.db.Tables) && c.db.Tables[atom.Pred].Arity == len(atom.Args), "an atom does not fit its predicate")
	c.declared(atom.Args)
}

func (c *checker) declared(terms []ir.Term) {
	for _, v := range ir.AppendVars(nil, terms...) {
		c.require(int(v) < len(c.rule.Vars), "a variable is not declared")
	}
}

func (c *checker) literal(l *ir.Literal) {
	if c.declared(l.Args); l.Kind == ir.AtomLiteral {
		c.atom(l.Atom)
	}
	c.require(l.Kind != ir.Range || l.Args[0].Kind == ir.Variable, "a range has no variable on its left")
	c.require(l.Kind != ir.AggregateLiteral || slices.IsSorted(l.Aggregate.Globals), "the globals of an aggregate are out of order")
}

// scopes checks that the body and each condition bind their variables, and that each aggregate lists what it shares with the body.
func (c *checker) scopes() {
	globals := c.scope(nil, c.rule.Body, c.rule.Truth)
	for _, h := range c.rule.Head {
		c.scope(globals, h.Condition, h.Args...)
	}
	for _, l := range c.rule.Body {
		for i := 0; l.Kind == ir.AggregateLiteral && i < len(l.Aggregate.Elements); i++ {
			e := l.Aggregate.Elements[i]
			needed := e.Tuple
			if e.Then != nil {
				needed = e.Then.Args
			}
			c.require(!ir.HasAggregate(e.Condition), "a condition has an aggregate")
			shared := intersect(c.scope(l.Aggregate.Globals, e.Condition, needed...), globals)
			c.require(subset(shared, l.Aggregate.Globals), "an aggregate omits a global")
		}
	}
}

// scope returns the variables that are bound within some literals.
func (c *checker) scope(outer []ir.Var, literals []ir.Literal, needed ...ir.Term) []ir.Var {
	c.require(!slices.ContainsFunc(literals, misshapen), "a positive atom has arithmetic")
	order := join.SafeOrder(append([]ir.Literal{ir.Holds(0, outer)}, literals...))
	bound := ir.BodyVars(order)
	c.require(len(order) > len(literals) && subset(ir.AppendVars(nil, needed...), bound), "a variable is unsafe")
	return bound
}
