package why

import (
	"cmp"
	"slices"

	"github.com/aspjit/aspjit/closures"
	"github.com/aspjit/aspjit/explain"
	"github.com/aspjit/aspjit/internal/base/limit"
	"github.com/aspjit/aspjit/internal/base/term"
	"github.com/aspjit/aspjit/internal/lang/ir"
	"github.com/aspjit/aspjit/internal/session/verify"
	"github.com/aspjit/aspjit/scc"
)

// mostInstances is how many instances of one statement are named.
const mostInstances = 1_000

// A Conflict finds out why a program has no answer set.
//
// Choices and stratified rules always have one, so some other rules are to blame. Each such suspect gets a switch, which is a
// free atom that turns it off. The solver assumes that no switch is used, and returns a minimal set of those that have to be:
//
//	:- on(N,D), leave(N,D).   =>   :- on(N,D), leave(N,D), not off(N,D).
//
// That is done from coarse to fine: for whole constraints, for the instances of those to blame, and for the bounds of
// choices and the other rules that these instances need. So only the first search is about the whole program.
type Conflict struct {
	machine *closures.Machine
	program *ir.Program
	graph   *scc.Graph
	solver  Solver

	certain *verify.Model // of the predicates that are the same in every answer set
	lister  *lister
	node    *explain.Node
}

// NewConflict returns a conflict that has not been searched for yet.
func NewConflict(machine *closures.Machine, program *ir.Program, solver Solver) *Conflict {
	return &Conflict{machine: machine, program: program, graph: scc.Analyse(program), solver: solver}
}

// Node returns what is known so far, or nil. That is of use even if the search was stopped.
func (c *Conflict) Node() *explain.Node { return c.node }

// Search finds the conflict, or that there is none.
func (c *Conflict) Search() {
	var constraints, restrictions, harmless []*ir.Rule
	for _, rule := range c.program.Rules {
		switch {
		case rule.Kind == ir.Constraint && rule.BoundedHead() == nil && !rule.Origin.Implied:
			constraints = append(constraints, rule)
		case rule.Origin.Index >= 0 && c.restricts(rule):
			restrictions = append(restrictions, rule)
		default:
			harmless = append(harmless, rule)
		}
	}
	blamed, found := c.blameStatements(slices.Concat(harmless, restrictions), constraints, explain.Unfinished)
	switch {
	case !found:
		c.node = &explain.Node{Kind: explain.Satisfiable}
	case len(blamed) > 0:
		c.node.Kind = explain.Conflict
		c.refine(extend(c.program, harmless), restrictions, blamed)
	default:
		blamed, _ = c.blameStatements(harmless, restrictions, explain.RuleConflict)
		others := slices.DeleteFunc(restrictions, func(rule *ir.Rule) bool { return slices.Contains(blamed, rule) })
		c.refine(c.withOptional(harmless, others), nil, blamed)
	}
}

// withOptional returns a program in which some statements may be switched off at will.
// They cannot just be left out, because the atoms that they derive may be what resolves a conflict.
func (c *Conflict) withOptional(harmless, optional []*ir.Rule) extension {
	e, switches := extend(c.program, harmless), map[*ir.Origin]ir.Pred{}
	for _, rule := range optional {
		if _, known := switches[rule.Origin]; !known {
			switches[rule.Origin] = c.addSwitches(e, whole(rule))
		}
		e.Rules = append(e.Rules, with(rule, ir.Holds(switches[rule.Origin], nil).Negate()))
	}
	return e
}

// addSwitches adds a free external atom for each row of a suspect, and returns their predicate.
func (c *Conflict) addSwitches(e extension, s suspect) ir.Pred {
	off, listed := e.add(len(s.vars), nil), e.add(len(s.vars), s.rows)
	declaration := s.rules[0].Define(off, s.vars, []ir.Literal{ir.Holds(listed, s.vars)})
	declaration.Kind, declaration.Truth = ir.External, ir.ConstTerm(c.machine.Terms.Constant("free", false))
	declaration.Origin = &ir.Origin{Index: -1, Pos: s.origin().Pos, Text: s.origin().Text, Implied: true} // without its hint
	e.Rules = append(e.Rules, declaration)
	return off
}

// restricts reports whether a rule can leave a program without an answer set: it forbids something, forces one of several atoms,
// closes a cycle through negation or an aggregate, or adds to a graph that must be acyclic.
func (c *Conflict) restricts(rule *ir.Rule) (restricts bool) {
	if rule.Kind != ir.Normal {
		return rule.Kind == ir.Constraint || rule.Kind == ir.Disjunction
	}
	pred := rule.Head[0].Pred
	rule.VisitAtoms(func(atom *ir.Literal, direct bool) {
		restricts = restricts || !direct && c.graph.Of(atom.Pred) == c.graph.Of(pred)
	})
	return restricts || c.program.Preds[pred].Role == ir.Edges
}

// A suspect is some rules of one statement, with a switch for each row of values for some variables.
type suspect struct {
	rules []*ir.Rule // one, if there are variables
	vars  []ir.Var
	rows  [][]term.Value
	// certain is set if each row is a conflict by itself. untested is set if it is not known to take part.
	certain, untested bool
}

func whole(rules ...*ir.Rule) suspect { return suspect{rules: rules, rows: [][]term.Value{nil}} }

func (s suspect) origin() *ir.Origin { return s.rules[0].Origin }

// blameStatements returns the rules of a minimal set of statements that conflict, and makes them a node of some kind.
func (c *Conflict) blameStatements(others, rules []*ir.Rule, kind explain.Kind) (blamed []*ir.Rule, found bool) {
	var suspects []suspect
	positions := map[*ir.Origin]int{}
	for _, rule := range rules {
		if at, known := positions[rule.Origin]; known {
			suspects[at].rules = append(suspects[at].rules, rule)
		} else {
			positions[rule.Origin], suspects = len(suspects), append(suspects, whole(rule))
		}
	}
	suspects, core, err := c.blame(extend(c.program, others), suspects, true)
	if core.Found {
		c.node = &explain.Node{Kind: kind, Children: c.nodes(suspects, true), Unproven: err != nil}
	}
	limit.Check(err)
	for _, s := range suspects {
		blamed = append(blamed, s.rules...)
	}
	return blamed, core.Found
}

// blame adds suspects to a program, and returns them with just the rows that conflict.
func (c *Conflict) blame(e extension, suspects []suspect, patient bool) (blamed []suspect, core Core, err error) {
	var switches []Atom
	for _, s := range suspects {
		off := c.addSwitches(e, s)
		for _, rule := range s.rules {
			e.Rules = append(e.Rules, with(rule, ir.Holds(off, s.vars).Negate()))
		}
		for _, row := range s.rows {
			switches = append(switches, Atom{off, row})
		}
	}
	core, err = c.solver.Core(e.Program, switches, patient)
	first, members := 0, core.Members
	for _, s := range suspects {
		var rows [][]term.Value
		for ; len(members) > 0 && members[0] < first+len(s.rows); members = members[1:] {
			rows = append(rows, s.rows[members[0]-first])
		}
		if first += len(s.rows); !s.certain || rows == nil {
			s.rows = rows
		}
		if rows != nil {
			blamed = append(blamed, s)
		}
	}
	return blamed, core, err
}

// refine finds the instances of the blamed rules, then the restrictions that those need, and last the facts behind both.
func (c *Conflict) refine(harmless extension, restrictions, blamed []*ir.Rule) {
	c.certain = verify.Derive(c.machine, c.program, nil)
	c.lister = newLister(c.machine, c.graph, c.certain)
	instances, minimal := c.blameInstances(extend(harmless.Program, harmless.Rules, restrictions), blamed, true)
	c.node.Children = c.nodes(instances, minimal)

	// Without its bound, a choice among many numbers could not be left to the integers of the engine. So that one stays on.
	var small, large []*ir.Rule
	for _, rule := range restrictions {
		if c.lister.canGround(rule) {
			small = append(small, rule)
		} else {
			large = append(large, rule)
		}
	}
	e := extend(harmless.Program, harmless.Rules, large)
	for _, s := range instances {
		e.Rules = append(e.Rules, with(s.rules[0], ir.Holds(e.add(len(s.vars), s.rows), s.vars)))
	}
	needed, minimal := c.blameInstances(e, small, false)
	for _, rule := range large {
		needed = append(needed, suspect{rules: []*ir.Rule{rule}, untested: true})
	}
	c.node.Given = slices.Concat(c.nodes(needed, minimal), c.sources(slices.Concat(instances, needed)))
}

// blameInstances returns the instances of some rules that conflict in a program. If that is too hard to find, it returns the rules.
// isBlamed says that each of them is known to take part.
func (c *Conflict) blameInstances(e extension, rules []*ir.Rule, isBlamed bool) (blamed []suspect, minimal bool) {
	if len(rules) == 0 {
		return nil, true
	}
	suspects := make([]suspect, len(rules))
	for i, rule := range rules {
		suspects[i] = c.lister.instances(rule)
	}
	blamed, core, err := c.blame(e, suspects, false)
	limit.Check(err)
	for i := 0; !core.Found && i < len(rules); i++ {
		blamed = append(blamed, whole(rules[i]))
		blamed[i].untested = !isBlamed
	}
	return blamed, core.Minimal
}

// nodes returns one for each statement, in source order, with its instances.
func (c *Conflict) nodes(suspects []suspect, minimal bool) (nodes []*explain.Node) {
	bySource := func(a, b suspect) int { return cmp.Compare(a.origin().Index, b.origin().Index) }
	suspects = slices.SortedStableFunc(slices.Values(suspects), bySource)
	for i, s := range suspects {
		if i == 0 || s.origin() != suspects[i-1].origin() {
			rule := &explain.Instance{Rule: s.rules[0]}
			nodes = append(nodes, &explain.Node{Kind: explain.Constraint, Instance: rule, Unproven: s.untested})
		}
		statement := nodes[len(nodes)-1]
		for k := 0; k < len(s.rows) && len(s.vars) > 0; k++ {
			in := &explain.Instance{Rule: s.rules[0], Vars: s.vars, Values: s.rows[k]}
			statement.Children = append(statement.Children, &explain.Node{Kind: explain.Offending, Instance: in, Unproven: !minimal})
		}
	}
	for _, statement := range nodes {
		statement.Children = abridged(statement.Children, mostInstances, "instances")
	}
	return nodes
}
