// Package verify checks an answer against a program as it was written.
//
// It is an oracle for the solver at any size, so it shares no pass, no integer variable and no nogood with it,
// and grounds nothing: every check is a join over the atoms that are true. It works in three steps.
//
//  1. The answer states the atoms of the shown predicates. Those of the hidden ones are derived from them (hidden.go).
//  2. The atoms must be a model: no instance of a rule has a true body and a false head (rules.go).
//  3. The model must be stable: the reduct derives each atom again, without going in a circle (founded.go).
//
// Two things take a search, which the caller supplies: hidden atoms that are guessed, and the third step under head cycles
// or recursive aggregates that are not convex. Hidden atoms that were found by a search pass all checks like any others.
package verify

import (
	"cmp"
	"slices"

	"github.com/aspjit/aspjit/closures"
	"github.com/aspjit/aspjit/explain"
	"github.com/aspjit/aspjit/internal/base/term"
	"github.com/aspjit/aspjit/internal/lang/ir"
	"github.com/aspjit/aspjit/join"
	"github.com/aspjit/aspjit/scc"
)

// A Solver does the searches. The programs that it gets hold their facts, and have the terms of the verifier's machine.
type Solver interface {
	// Answers returns the wanted predicates in the first answer sets, up to most of them.
	Answers(program *ir.Program, wanted []ir.Pred, most int) []Atoms
	// Best returns the wanted predicates in an answer set of least cost, or nil if there is none.
	Best(program *ir.Program, wanted []ir.Pred) Atoms
	// Conflict returns the statements that leave a program without an answer set.
	Conflict(program *ir.Program) *explain.Node
}

// A Verdict says whether an answer is one of the program's.
type Verdict struct {
	// Flaws are in the order of the rules. There are none if the answer is right.
	Flaws []*explain.Node
	// Levels are the costs, highest priority first. They are missing if hidden atoms could not be found.
	Levels []Level
	// Model is the whole answer set, or nil if there are flaws.
	Model *Model
}

// A Level is the cost at one priority.
type Level struct{ Priority, Cost int64 }

// Verify checks an answer, which is the atoms and terms that the program shows, and any hidden predicates that are known.
// It aborts as chains do. The program must hold all its facts, and the machine's terms.
func Verify(machine *closures.Machine, program *ir.Program, answer []term.Value, hidden Atoms, solver Solver) Verdict {
	m := newModel(machine, program, solver)
	for pred, atoms := range hidden {
		m.atoms[pred], m.stated[pred] = atoms, true
	}
	return m.judge(m.state(answer))
}

// VerifyGuess is Verify for a caller that knows whole predicates, shown or not. known returns nil for the others.
// It is trusted about a predicate that only stratified rules define, which spares deriving that one again.
func VerifyGuess(machine *closures.Machine, program *ir.Program, known func(ir.Pred) *join.Relation, solver Solver) Verdict {
	m := newModel(machine, program, solver)
	// Only grounding tells the value of an external atom, so beside one the caller is trusted about nothing that rules define.
	hasExternals := slices.ContainsFunc(program.Rules, func(r *ir.Rule) bool { return r.Kind == ir.External })
	for pred := range program.Preds {
		c := m.written.Of(ir.Pred(pred))
		if hasExternals && c != nil && (c.Guess == nil || m.graph.Of(ir.Pred(pred)) == nil) {
			continue
		}
		m.atoms[pred] = known(ir.Pred(pred))
		m.stated[pred] = m.atoms[pred] != nil && c != nil && c.Guess != nil
	}
	return m.judge(nil)
}

// judge adds to the flaws that are known already.
func (m *Model) judge(flaws []*explain.Node) Verdict {
	m.planHidden()
	// What does not depend on a hidden guess is judged first, so that a flaw there is named exactly and costs no search.
	unsettled := slices.DeleteFunc(slices.Clone(m.graph.Components), m.settled)
	for _, c := range m.graph.Components {
		if m.settled(c) {
			flaws = append(flaws, m.check(c)...)
		}
	}
	if len(unsettled) > 0 {
		if len(flaws) > 0 {
			return Verdict{Flaws: inRuleOrder(flaws)}
		}
		if failure := m.findHiddenGuesses(unsettled); failure != nil {
			return Verdict{Flaws: []*explain.Node{failure}}
		}
		for _, c := range unsettled {
			flaws = append(flaws, m.check(c)...)
		}
	}
	verdict := Verdict{Flaws: inRuleOrder(flaws), Levels: m.Costs()}
	if len(flaws) == 0 {
		verdict.Model = m
	}
	return verdict
}

// check returns the flaws of one component.
func (m *Model) check(c *scc.Component) (flaws []*explain.Node) {
	if slices.ContainsFunc(c.Preds, m.isEdges) {
		return m.cycle(c.Preds[0])
	}
	if !c.IsConstraint() && c.Guess == nil && !slices.ContainsFunc(c.Preds, m.isStated) {
		return nil // it is derived, and so right by construction
	}
	for _, rule := range c.Rules {
		flaws = append(flaws, m.violations(rule)...)
	}
	if len(c.Preds) > 0 {
		flaws = append(flaws, m.unfounded(c, len(flaws) == 0)...)
	}
	return flaws
}

func inRuleOrder(flaws []*explain.Node) []*explain.Node {
	rank := func(n *explain.Node) int {
		if n.Instance == nil {
			return -1
		}
		return n.Instance.Rule.Origin.Index
	}
	slices.SortStableFunc(flaws, func(a, b *explain.Node) int { return cmp.Compare(rank(a), rank(b)) })
	return flaws
}
