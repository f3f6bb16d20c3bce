package session

import (
	"context"
	"errors"
	"maps"
	"slices"
	"strings"

	"github.com/aspjit/aspjit/explain"
	"github.com/aspjit/aspjit/internal/base/facts"
	"github.com/aspjit/aspjit/internal/base/limit"
	"github.com/aspjit/aspjit/internal/ground"
	"github.com/aspjit/aspjit/internal/ground/split"
	"github.com/aspjit/aspjit/internal/lang/ir"
	"github.com/aspjit/aspjit/internal/sat"
	"github.com/aspjit/aspjit/internal/solver/search"
)

const (
	// Offending instances are sought only if everything grounds into so many rules, the
	// constraints have so many instances, and no search takes more than so many conflicts.
	instanceRules     = 200_000
	instanceCount     = 2_000
	instanceConflicts = 5_000
	// fewInstances is how many instances of one constraint are worth listing.
	fewInstances = 10
)

// WhyUnsatisfiable finds a minimal set of conflicting constraints. If it is
// stopped after it has found any conflict, it returns the smallest so far with the error.
func (s *Session) WhyUnsatisfiable(ctx context.Context, load Loader) (node *explain.Node, err error) {
	s.options.Split.ObserveShown = false
	err = s.run(ctx, func() {
		limit.Check(s.program.aspif.refuse("be explained"))
		original := s.readFacts(load)
		written := func(rule *ir.Rule) bool { return strings.HasPrefix(rule.Origin.Text, ":-") && !rule.Origin.Implied }
		core, satisfiable := s.conflict(original, original.Rules, written, &node)
		switch {
		case satisfiable:
			node = &explain.Node{Kind: explain.Satisfiable}
		case len(core) > 0:
			node = conflictNode(explain.Conflict, core)
			s.addInstances(original, node, written)
		default:
			// What is left to blame are the bounds of choices, and classical negation.
			node = &explain.Node{Kind: explain.RuleConflict}
			rules := slices.DeleteFunc(slices.Clone(original.Rules), func(r *ir.Rule) bool { return r.Kind == ir.Constraint && written(r) })
			core, _ = s.conflict(original, rules, func(*ir.Rule) bool { return true }, new(*explain.Node))
			node = conflictNode(explain.RuleConflict, core)
		}
	})
	return node, err
}

func conflictNode(kind explain.Kind, core []*ir.Rule) *explain.Node {
	slices.SortFunc(core, func(a, b *ir.Rule) int { return a.Origin.Index - b.Origin.Index })
	node := &explain.Node{Kind: kind}
	for _, rule := range core {
		node.Children = append(node.Children, &explain.Node{Kind: explain.Constraint, Instance: &explain.Instance{Rule: rule}})
	}
	return node
}

func addHelper(program *ir.Program, arity int) ir.Pred {
	program.Preds = append(program.Preds, ir.Predicate{Signature: facts.Signature{Name: "#conflict", Arity: arity}, Role: ir.Helper})
	return ir.Pred(len(program.Preds) - 1)
}

// conflict gives each suspected constraint a switch, and shrinks the set of those that are on. If it is stopped, it leaves the set so far in *soFar.
func (s *Session) conflict(original *Program, rules []*ir.Rule, suspected func(*ir.Rule) bool, soFar **explain.Node) (core []*ir.Rule, satisfiable bool) {
	program := original.clone()
	program.Rules = nil
	switches, suspects := map[*ir.Origin]ir.Pred{}, map[ir.Pred]*ir.Rule{}
	for _, rule := range rules {
		if rule.Kind == ir.Constraint && suspected(rule) {
			on, ok := switches[rule.Origin]
			if !ok {
				on = addHelper(program, 0)
				switches[rule.Origin], suspects[on] = on, rule
				program.Rules = append(program.Rules, &ir.Rule{Kind: ir.Choice, Head: []ir.HeadAtom{{Atom: ir.Atom{Pred: on}}}, Origin: rule.Origin})
			}
			rule = rule.WithBody(append(slices.Clip(rule.Body), ir.Holds(on, nil)))
		}
		program.Rules = append(program.Rules, rule)
	}
	layers := s.ground(newProgram(program), s.options.Split)
	if layers.Grounder.Inconsistent {
		return nil, false
	}
	p, on := s.translate(layers), slices.Sorted(maps.Keys(suspects))
	assumptions := make([]sat.Lit, len(on))
	for i, pred := range on {
		assumptions[i] = p.mapping.Lit(layers.Grounder.Tables[pred].Atom(0))
	}
	lits, satisfiable, err := search.MinimalCore(s.ctx, p.engine, assumptions)
	s.Stats.noteEngine(p.engine)
	// Constraints that fail in any case share the literal False, and one of them is enough.
	for _, lit := range lits {
		core = append(core, suspects[on[slices.Index(assumptions, lit)]])
	}
	if lits != nil || err == nil {
		*soFar = conflictNode(explain.Unfinished, core)
	}
	limit.Check(err)
	return core, satisfiable
}

// addInstances finds a minimal set of instances of the constraints in a conflict, if that is easy and they are few.
func (s *Session) addInstances(original *Program, conflict *explain.Node, suspected func(*ir.Rule) bool) {
	type suspect struct {
		node *explain.Node
		rule *ir.Rule
		pred ir.Pred // holds for its violated instances
	}
	var suspects []suspect
	program := original.clone()
	program.Rules = nil
	for _, rule := range original.Rules {
		if rule.Kind == ir.Constraint && suspected(rule) {
			i := slices.IndexFunc(conflict.Children, func(n *explain.Node) bool { return n.Instance.Rule.Origin == rule.Origin })
			if i < 0 {
				continue
			}
			vars := explain.NamedVars(rule)
			suspects = append(suspects, suspect{conflict.Children[i], rule, addHelper(program, len(vars))})
			rule = rule.Define(suspects[len(suspects)-1].pred, vars, rule.Body)
		}
		program.Rules = append(program.Rules, rule)
	}
	var layers *split.Split
	instantiated := newProgram(program)
	g := s.newGrounder(instantiated)
	if done := g.Within(instanceRules, func() { layers = split.Run(s.Machine, g, instantiated.Graph, asWritten()) }); !done {
		return
	}
	p := s.translate(layers)
	var assumptions []sat.Lit
	instances := map[sat.Lit][]func(){}
	for _, suspect := range suspects {
		table, vars := g.Tables[suspect.pred], explain.NamedVars(suspect.rule)
		for row := range table.Relation.Len() {
			lit := sat.False
			if atom := table.Atom(row); atom != ground.Always {
				lit = p.mapping.Lit(-atom)
			}
			if instances[lit] == nil {
				assumptions = append(assumptions, lit)
			}
			instances[lit] = append(instances[lit], func() {
				if in := (&explain.Instance{Rule: suspect.rule, Vars: vars, Values: table.Relation.Row(row)}); len(vars) > 0 {
					suspect.node.Children = append(suspect.node.Children, &explain.Node{Kind: explain.Offending, Instance: in})
				}
			})
		}
		if len(assumptions) > instanceCount {
			return
		}
	}
	core, _, err := search.MinimalCore(s.ctx, impatient{p.engine}, assumptions)
	if errors.Is(err, errTooHard) {
		return
	}
	limit.Check(err)
	for _, lit := range slices.DeleteFunc(assumptions, func(l sat.Lit) bool { return !slices.Contains(core, l) }) {
		// Instances that are violated in any case are each a conflict. Others with one literal are interchangeable.
		if lit != sat.False {
			instances[lit] = instances[lit][:1]
		}
		for _, add := range instances[lit] {
			add()
		}
	}
	for _, node := range conflict.Children {
		if len(node.Children) > fewInstances {
			node.Children = nil
		}
	}
}

var errTooHard = errors.New("the search takes too long")

// An impatient engine gives up on hard searches.
type impatient struct{ sat.Engine }

func (e impatient) Solve(ctx context.Context, assumptions []sat.Lit, _ int64) (sat.Status, error) {
	status, err := e.Engine.Solve(ctx, assumptions, instanceConflicts)
	if status == sat.Unknown && err == nil {
		err = errTooHard
	}
	return status, err
}
