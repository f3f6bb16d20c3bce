package verify

import (
	"slices"

	"github.com/aspjit/aspjit/closures"
	"github.com/aspjit/aspjit/explain"
	"github.com/aspjit/aspjit/internal/base/term"
	"github.com/aspjit/aspjit/internal/lang/ast"
	"github.com/aspjit/aspjit/internal/lang/ir"
	"github.com/aspjit/aspjit/scc"
)

// unfounded returns the atoms of a component that a smaller model of its reduct does without.
// isModel says that its rules are satisfied. If not, only atoms that lack any support are named.
func (m *Model) unfounded(c *scc.Component, isModel bool) (flaws []*explain.Node) {
	founded := m.twinsOf(c)
	exact := m.deriveFounded(c, founded)
	if !slices.ContainsFunc(c.Preds, func(pred ir.Pred) bool { return m.Needed(founded[pred]).Len() < m.Needed(pred).Len() }) {
		return nil
	}
	if !exact && isModel {
		smaller := m.smallerModel(c, founded)
		if smaller == nil {
			return nil
		}
		for twin, atoms := range smaller {
			m.atoms[twin] = atoms
		}
	}
	for _, pred := range c.Preds {
		var about []*explain.Node
		for i, tuple := range m.Difference(m.Needed(pred), m.Needed(founded[pred])) {
			if flaw := m.describeUnfounded(pred, tuple, i < mostReasons); flaw.Kind == explain.Unfounded || exact || isModel {
				about = append(about, flaw)
			}
		}
		// A helper means nothing to the reader, so it is named only if nothing else is.
		if role := m.preds[pred].Role; role != ir.Helper || len(flaws) == 0 && !slices.ContainsFunc(c.Preds, m.lacksUserAtoms(founded)) {
			flaws = append(flaws, abridged(about, m.ruleFor(pred))...)
		}
	}
	return flaws
}

func (m *Model) lacksUserAtoms(subset twins) func(ir.Pred) bool {
	return func(pred ir.Pred) bool {
		return m.preds[pred].Role == ir.User && m.Needed(subset[pred]).Len() < m.Needed(pred).Len()
	}
}

// mostReasons is for how many unfounded atoms of a predicate it is said what fails in each rule.
const mostReasons = 10

func (m *Model) describeUnfounded(pred ir.Pred, tuple []term.Value, withReasons bool) *explain.Node {
	if in := m.InstanceFor(pred, tuple); in != nil {
		return &explain.Node{Kind: explain.Needless, Text: m.Text(pred, tuple), Instance: in}
	}
	flaw := &explain.Node{Kind: explain.Unfounded, Text: m.Text(pred, tuple), Instance: &explain.Instance{Rule: m.ruleFor(pred)}}
	if withReasons && m.preds[pred].Role != ir.Helper {
		for _, rule := range m.graph.Of(pred).Rules {
			m.deriveReads(rule)
		}
		reasons := m.forPeople()
		reasons.Unstable = true
		flaw.Children = reasons.WhyNot(pred, tuple).Children
	}
	return flaw
}

// twinsOf returns twins for the predicates of a component, which start with the facts.
func (m *Model) twinsOf(c *scc.Component) twins {
	t := twins{}
	for _, pred := range c.Preds {
		t[pred] = m.addHelper(m.preds[pred].Arity)
		m.atoms[t[pred]] = m.facts(pred)
	}
	return t
}

// deriveFounded fills twins with true atoms that each model of the reduct has. It reports whether no other atom is such.
func (m *Model) deriveFounded(c *scc.Component, founded twins) (exact bool) {
	var rules []*ir.Rule
	exact, aggregates := true, false
	for _, rule := range c.Rules {
		applies := true
		for _, l := range rule.Body {
			if l.Kind == ir.AggregateLiteral && founded.changes(l) {
				aggregates = true
				applies = applies && m.isConvex(rule, l, founded)
			}
		}
		exact = exact && applies && rule.Kind != ir.Disjunction
		// A subset that lacks the condition of a true atom satisfies the whole head by that, so the rule forces none of its atoms.
		if !applies || slices.ContainsFunc(rule.Head, func(h ir.HeadAtom) bool { return slices.ContainsFunc(h.Condition, founded.changes) }) {
			continue
		}
		for _, h := range rule.Head {
			forcing := rule.WithBody(slices.Concat(founded.reduct(rule.Body), h.Condition))
			rules = append(rules, withHead(only(alone(forcing, rule), h.Pred, h.Args), founded[h.Pred], h.Args))
		}
	}
	// A fixpoint follows the atoms of bodies only, so an aggregate that has come to hold takes another round.
	for before := -1; before != m.size(c, founded); {
		before = m.size(c, founded)
		if m.run(closures.Insertions(rules)...); !aggregates {
			break
		}
	}
	return exact
}

func (m *Model) size(c *scc.Component, t twins) (size int) {
	for _, pred := range c.Preds {
		size += m.Needed(t[pred]).Len()
	}
	return size
}

// alone adds to forcing that just one atom in the head of rule is true.
func alone(forcing, rule *ir.Rule) *ir.Rule {
	if rule.Kind != ir.Disjunction {
		return forcing
	}
	var trueAtoms ir.Aggregate
	for _, other := range rule.Head {
		tuple := append([]ir.Term{ir.ConstTerm(term.Value(other.Pred))}, other.Args...)
		isTrue := append(slices.Clip(other.Condition), not(other.Atom).Negate())
		trueAtoms.Elements = append(trueAtoms.Elements, ir.Element{Tuple: tuple, Condition: isTrue})
		if !ir.Plain(other.Args) { // an atom without a value satisfies the rule too
			args := ir.Term{Kind: ir.Function, Value: term.Unit, Args: other.Args}
			undefined := ir.Compare(args, term.GreaterEqual, ir.ConstTerm(term.Inf)).Negate()
			trueAtoms.Elements = append(trueAtoms.Elements, ir.Element{Condition: append(slices.Clip(other.Condition), undefined)})
		}
	}
	trueAtoms.Guards = []ir.Guard{{Relation: term.Equal, Term: ir.ConstTerm(1)}}
	bound, used := ir.BodyVars(rule.Body), rule.HeadVars()
	trueAtoms.Globals = slices.DeleteFunc(bound, func(v ir.Var) bool { return !slices.Contains(used, v) })
	forcing.Body = append(forcing.Body, ir.Literal{Kind: ir.AggregateLiteral, Aggregate: &trueAtoms})
	return forcing
}

// isConvex reports whether an aggregate that holds in a subset and in the model also holds in each set between them.
func (m *Model) isConvex(rule *ir.Rule, l ir.Literal, subset twins) bool {
	a := l.Aggregate
	if a.Function == ir.All {
		return !slices.ContainsFunc(a.Elements[0].Condition, subset.changes)
	}
	if slices.ContainsFunc(a.Guards, func(g ir.Guard) bool { return g.Relation == term.NotEqual }) {
		return false
	}
	return a.Function != ir.Sum || !slices.ContainsFunc(a.Elements, func(e ir.Element) bool {
		negative := ir.Compare(e.Tuple[0], term.Less, ir.ConstTerm(0))
		return len(m.Instances(rule.WithBody(slices.Concat(rule.Body, e.Condition, []ir.Literal{negative})), nil, 1)) > 0
	})
}

// smallerModel searches for a model of the reduct that has the founded atoms and lacks some true one.
// It returns the atoms of the twins, or nil if there is none.
func (m *Model) smallerModel(c *scc.Component, subset twins) Atoms {
	var rules []*ir.Rule
	var sought []ir.Pred
	lacks := ir.Atom{Pred: m.addHelper(0)}
	for _, pred := range c.Preds {
		rule, atom := m.anyAtom(pred, c.Rules[0].Origin)
		rule = only(rule, pred, atom.Args)
		choice := withHead(rule, subset[pred], atom.Args)
		choice.Kind = ir.Choice
		rules = append(rules, choice, withHead(forbidding(rule, not(subset.atom(atom))), lacks.Pred, nil))
		sought = append(sought, subset[pred])
	}
	rules = append(rules, forbidding(&ir.Rule{Origin: c.Rules[0].Origin}, not(lacks)))
	for _, rule := range c.Rules {
		rules = append(rules, violatedInSubset(rule, subset))
	}
	program := m.subprogram(rules, func(pred ir.Pred) bool { return pred == lacks.Pred || slices.Contains(sought, pred) })
	for _, twin := range sought {
		program.Preds[twin].Facts = m.asFacts(twin)
	}
	if found := m.solver.Answers(program, sought, 1); len(found) > 0 {
		return found[0]
	}
	return nil
}

// violatedInSubset returns the constraint that a subset satisfies the reduct of a rule.
func violatedInSubset(rule *ir.Rule, subset twins) *ir.Rule {
	constraint := forbidding(rule.WithBody(subset.reduct(rule.Body)))
	for _, h := range rule.Head {
		isTrue := ir.Literal{Sign: ast.NotNot, Atom: h.Atom}
		if rule.Kind == ir.Choice {
			constraint.Body = append(constraint.Body, isTrue)
		}
		constraint.Body = append(constraint.Body, isFalse(rule, ir.HeadAtom{Atom: subset.atom(h.Atom), Condition: h.Condition}))
		// A true conditional atom is an implication, which also holds where the subset lacks its condition.
		for _, l := range h.Condition {
			if subset.changes(l) {
				lacksCondition := append(slices.Clip(h.Condition), isTrue, not(subset.atom(l.Atom)))
				constraint.Body = append(constraint.Body, none(rule.Body, lacksCondition...))
			}
		}
	}
	return constraint
}
