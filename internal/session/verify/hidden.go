package verify

import (
	"slices"

	"github.com/aspjit/aspjit/closures"
	"github.com/aspjit/aspjit/explain"
	"github.com/aspjit/aspjit/internal/base/facts"
	"github.com/aspjit/aspjit/internal/lang/ir"
	"github.com/aspjit/aspjit/scc"
)

// planHidden finds out which hidden predicates follow from the stated ones. An answer set stays one when some of its atoms
// become facts, so wherever the remaining rules are stratified, their one model is what the answer set has.
func (m *Model) planHidden() {
	var rules []*ir.Rule
	for _, rule := range m.graph.Program.Rules {
		if rule = m.givenStated(rule); rule != nil {
			rules = append(rules, rule)
		}
	}
	m.hidden = m.analyse(rules)
	m.open = make([]bool, len(m.hidden.Components))
	for i, c := range m.hidden.Components {
		m.open[i] = c.Guess != nil || slices.ContainsFunc(c.Reads, func(read *scc.Component) bool { return m.open[read.Index] })
	}
}

// givenStated returns what a rule says about hidden atoms once the stated ones are known, or nil:
//
//	stated(X); hidden(X) :- b(X).   =>   hidden(X) :- b(X), not stated(X).
func (m *Model) givenStated(rule *ir.Rule) *ir.Rule {
	hidden := slices.DeleteFunc(slices.Clone(rule.Head), func(h ir.HeadAtom) bool { return m.stated[h.Pred] })
	if len(hidden) == 0 {
		return nil
	}
	h, rest := hidden[0], rule.WithBody(rule.Body)
	rest.Head = hidden
	for _, stated := range rule.Head {
		if m.stated[stated.Pred] {
			rest.Body = append(rest.Body, isFalse(rule, stated))
		}
	}
	if rule.Kind == ir.Disjunction && len(hidden) == 1 && len(h.Condition) == 0 {
		rest.Kind = ir.Normal
	} else if rule.Kind == ir.Choice {
		if shown, revealed := m.revealing(h.Atom); revealed {
			return withHead(only(rest, m.shownTerms(), []ir.Term{shown}), h.Pred, h.Args)
		}
	}
	return rest
}

func (m *Model) derive(c *scc.Component) {
	for _, read := range c.Reads {
		m.Needed(read.Preds[0])
	}
	for _, pred := range c.Preds {
		m.atoms[pred] = m.facts(pred)
	}
	derived := false
	defer func() { // a question that was stopped must not leave the next one half of the atoms
		for i := 0; !derived && i < len(c.Preds); i++ {
			m.atoms[c.Preds[i]] = nil
		}
	}()
	if rules := m.onDemand(c); rules == nil {
		m.run(closures.Insertions(c.Rules)...)
	} else {
		m.run(closures.Insertions(rules)...)
		m.partial = append(m.partial, c.Preds[0])
	}
	derived = true
}

// IsOpen reports whether a predicate is hidden, and guessed or derived from such a one.
func (m *Model) IsOpen(pred ir.Pred) bool {
	c := m.hidden.Of(pred)
	return c != nil && m.open[c.Index]
}

// settled reports whether a component can be checked without a search for hidden atoms.
func (m *Model) settled(c *scc.Component) bool {
	return !slices.ContainsFunc(c.Preds, m.IsOpen) && !slices.ContainsFunc(c.Rules, func(r *ir.Rule) bool { return r.Reads(m.IsOpen) })
}

// findHiddenGuesses searches for the cheapest hidden atoms that go with the stated ones, and states them.
// If there are none, but the rules without their constraints leave just one possibility, it states that, so that the checks
// name what it violates. Otherwise it returns the flaw.
func (m *Model) findHiddenGuesses(unsettled []*scc.Component) *explain.Node {
	var guessed []ir.Pred
	for _, c := range m.hidden.Components {
		if c.Guess != nil {
			guessed = append(guessed, c.Preds...)
		}
	}
	var rules []*ir.Rule
	var copies []ir.Pred
	for _, c := range unsettled {
		pinned, twins := m.pinned(c)
		rules, copies = append(rules, pinned...), append(copies, twins...)
	}
	program := m.subprogram(rules, func(pred ir.Pred) bool { return m.IsOpen(pred) || slices.Contains(copies, pred) })
	found := m.solver.Best(program, guessed)
	if found == nil {
		free := *program
		forbids := func(r *ir.Rule) bool { return r.Kind == ir.Constraint || m.isEdges(r.Head[0].Pred) }
		free.Rules = slices.DeleteFunc(slices.Clone(rules), forbids)
		candidates := m.solver.Answers(&free, guessed, 2)
		if len(candidates) != 1 {
			conflict := m.solver.Conflict(program)
			return &explain.Node{Kind: explain.Incompletable, Children: conflict.Children, Given: conflict.Given}
		}
		found = candidates[0]
	}
	for pred, atoms := range found {
		m.atoms[pred], m.stated[pred] = atoms, true
	}
	m.planHidden()
	return nil
}

// pinned returns the rules of a component for a search that must keep the atoms that are known. Those are facts there,
// so the component works on a twin of each such predicate, which has to come out the same:
//
//	{ p(X) } :- open(X).   =>   { twin(X) } :- open(X), p(X).   :- p(X), not twin(X).
//	p(X) :- open(X).       =>   twin(X) :- open(X), p(X).       :- p(X), not twin(X).   :- open(X), not p(X).
func (m *Model) pinned(c *scc.Component) (rules []*ir.Rule, added []ir.Pred) {
	known := twins{}
	for _, pred := range c.Preds {
		if m.IsOpen(pred) {
			continue
		}
		known[pred] = m.addHelper(m.preds[pred].Arity)
		m.preds[known[pred]].Facts, added = m.preds[pred].Facts, append(added, known[pred])
		rule, atom := m.anyAtom(pred, m.ruleFor(pred).Origin)
		rules = append(rules, forbidding(rule, ir.Literal{Atom: atom}, not(known.atom(atom))))
		if slices.ContainsFunc(c.Rules, func(r *ir.Rule) bool { return r.Kind == ir.Disjunction }) {
			rules = append(rules, forbidding(rule, ir.Literal{Atom: known.atom(atom)}, not(atom)))
		}
	}
	for _, rule := range c.Rules {
		twin := known.rule(rule)
		if rule.Kind == ir.Normal || rule.Kind == ir.Choice {
			if h := rule.Head[0]; !m.IsOpen(h.Pred) {
				if twin = only(twin, h.Pred, h.Args); rule.Kind == ir.Normal {
					rules = append(rules, forbidding(rule, not(h.Atom)))
				}
			}
		}
		rules = append(rules, twin)
	}
	return rules, added
}

// ruleFor returns the first rule that has a predicate in its head.
func (m *Model) ruleFor(pred ir.Pred) *ir.Rule {
	rules := m.graph.Of(pred).Rules
	return rules[slices.IndexFunc(rules, func(r *ir.Rule) bool {
		return slices.ContainsFunc(r.Head, func(h ir.HeadAtom) bool { return h.Pred == pred })
	})]
}

// subprogram returns rules as a program for the solver, in which the true atoms of all but the sought predicates are facts.
func (m *Model) subprogram(rules []*ir.Rule, sought func(ir.Pred) bool) *ir.Program {
	program := m.program(rules)
	for pred := range program.Preds {
		p := &program.Preds[pred]
		if p.Shown, p.Projected = false, false; !sought(ir.Pred(pred)) {
			p.Facts, p.Role = nil, ir.User
		} else if p.Role != ir.Costs && p.Role != ir.Edges {
			p.Role = ir.User
		}
	}
	for _, rule := range rules {
		rule.VisitAtoms(func(atom *ir.Literal, _ bool) {
			if p := &program.Preds[atom.Pred]; p.Facts == nil && !sought(atom.Pred) {
				p.Facts = m.asFacts(atom.Pred)
			}
		})
	}
	return program
}

// asFacts returns the true atoms of a predicate, or nil if there are none.
func (m *Model) asFacts(pred ir.Pred) *facts.Rows {
	atoms := m.Needed(pred)
	if atoms.Len() == 0 {
		return nil
	}
	return &facts.Rows{Signature: m.preds[pred].Signature, Values: slices.Clip(atoms.Values()), Count: atoms.Len()}
}
