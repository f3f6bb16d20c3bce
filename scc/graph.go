// Package scc analyses how predicates depend on each other: components in
// topological order, stratification, and which sub-programs are compilable.
//
// This package serves package aspjit and is not an offered API.
package scc

import (
	"slices"

	"github.com/aspjit/aspjit/internal/lang/ast"
	"github.com/aspjit/aspjit/internal/lang/ir"
)

// A Graph is a program's components, each after all that it reads. Constraints come last.
type Graph struct {
	Program    *ir.Program
	Components []*Component
	of         []*Component // by predicate; nil if it has no rule
}

// A Component is the rules of predicates that depend on each other, or one rule that defines nothing.
type Component struct {
	Index int
	Preds []ir.Pred
	Rules []*ir.Rule
	Reads []*Component // the others that it depends on directly
	// Recursive is set if some rule reads a predicate of the component.
	Recursive bool
	// Guess is a rule that keeps the component from having exactly one model
	// for given input. It is nil if the component is stratified.
	Guess *ir.Rule
}

// IsConstraint reports whether the component is a constraint.
func (c *Component) IsConstraint() bool { return c.Rules[0].Kind == ir.Constraint }

// Hinted reports whether some rule of the component has a hint.
func (c *Component) Hinted(hint ast.Hint) bool {
	return slices.ContainsFunc(c.Rules, func(r *ir.Rule) bool { return r.Origin.Hint == hint })
}

// Definition returns the rules whose first head atom has the given predicate.
func (g *Graph) Definition(pred ir.Pred) []*ir.Rule {
	if g.Of(pred) == nil {
		return nil
	}
	return slices.DeleteFunc(slices.Clone(g.Of(pred).Rules), func(r *ir.Rule) bool { return r.Head[0].Pred != pred })
}

// Of returns the component that defines a predicate, or nil if no rule does.
func (g *Graph) Of(pred ir.Pred) *Component {
	if int(pred) >= len(g.of) {
		return nil
	}
	return g.of[pred]
}

// Defined returns the predicates that a rule derives atoms of.
func Defined(rule *ir.Rule) []ir.HeadAtom {
	if rule.Kind == ir.Project || rule.Kind == ir.Heuristic {
		return nil
	}
	return rule.Head
}

// Analyse builds the dependency graph of a program.
func Analyse(program *ir.Program) *Graph {
	g := &Graph{Program: program, of: make([]*Component, len(program.Preds))}
	for i, rules := range Group(program.Rules, func(*ir.Literal) bool { return true }) {
		c := &Component{Index: i}
		g.Components = append(g.Components, c)
		g.Revise(c, rules)
		g.link(c)
	}
	return g
}

func (g *Graph) link(c *Component) {
	for _, rule := range c.Rules {
		guesses := rule.Kind != ir.Normal && rule.Kind != ir.Constraint
		rule.VisitAtoms(func(atom *ir.Literal, direct bool) {
			if other := g.of[atom.Pred]; other == c {
				c.Recursive, guesses = true, guesses || !direct
			} else if other != nil {
				c.Reads = append(c.Reads, other)
			}
		})
		if rule.Kind == ir.Project && g.of[rule.Head[0].Pred] != nil {
			c.Reads = append(c.Reads, g.of[rule.Head[0].Pred])
		}
		if guesses && c.Guess == nil {
			c.Guess = rule
		}
	}
	slices.SortFunc(c.Reads, func(a, b *Component) int { return a.Index - b.Index })
	c.Reads = slices.Compact(c.Reads)
}

// Clone returns a graph whose components can be revised without changing g.
func (g *Graph) Clone() *Graph {
	clone, copies := &Graph{Program: g.Program, of: make([]*Component, len(g.of))}, make([]Component, len(g.Components))
	for i, c := range g.Components {
		copies[i], clone.Components = *c, append(clone.Components, &copies[i])
		copies[i].Reads = make([]*Component, len(c.Reads))
		for k, read := range c.Reads {
			copies[i].Reads[k] = &copies[read.Index]
		}
		for _, pred := range c.Preds {
			clone.of[pred] = &copies[i]
		}
	}
	return clone
}

// Revise gives a component other rules, which may define further predicates for their own use. They must read no other components.
func (g *Graph) Revise(c *Component, rules []*ir.Rule) {
	c.Rules, c.Preds = rules, slices.Clip(c.Preds) // a clone shares them
	for _, rule := range rules {
		for _, h := range Defined(rule) {
			if g.Of(h.Pred) == nil {
				g.of = append(g.of, make([]*Component, max(int(h.Pred)+1-len(g.of), 0))...)
				g.of[h.Pred], c.Preds = c, append(c.Preds, h.Pred)
			}
		}
	}
}

// Group partitions rules by the cycles through the atoms that count, and puts each group
// after those that it reads through them. Each rule that defines nothing is a group at the end.
func Group(rules []*ir.Rule, counts func(atom *ir.Literal) bool) [][]*ir.Rule {
	if len(rules) == 1 {
		return [][]*ir.Rule{rules}
	}
	node := map[ir.Pred]int32{}
	for _, rule := range rules {
		for _, h := range Defined(rule) {
			if _, ok := node[h.Pred]; !ok {
				node[h.Pred] = int32(len(node))
			}
		}
	}
	edges := make([][]int32, len(node))
	for _, rule := range rules {
		heads := Defined(rule)
		if len(heads) == 0 {
			continue
		}
		first := node[heads[0].Pred]
		for _, h := range heads[1:] {
			edges[first], edges[node[h.Pred]] = append(edges[first], node[h.Pred]), append(edges[node[h.Pred]], first)
		}
		rule.VisitAtoms(func(atom *ir.Literal, _ bool) {
			if to, ok := node[atom.Pred]; ok && counts(atom) {
				edges[first] = append(edges[first], to)
			}
		})
	}
	component, count := Components(len(edges), func(n int32) []int32 { return edges[n] })
	groups := make([][]*ir.Rule, count)
	for i, rule := range rules {
		if heads := Defined(rule); len(heads) > 0 {
			c := component[node[heads[0].Pred]]
			groups[c] = append(groups[c], rule)
		} else {
			groups = append(groups, rules[i:i+1:i+1])
		}
	}
	return groups
}

// Below reports for each component whether it is one of roots or is read by one, however indirectly.
func (g *Graph) Below(root func(*Component) bool) []bool {
	below := make([]bool, len(g.Components))
	for _, c := range slices.Backward(g.Components) {
		if below[c.Index] || root(c) {
			below[c.Index] = true
			for _, read := range c.Reads {
				below[read.Index] = true
			}
		}
	}
	return below
}
