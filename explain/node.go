package explain

import (
	"slices"

	"github.com/aspjit/aspjit/internal/base/term"
	"github.com/aspjit/aspjit/internal/lang/ir"
)

// A Node is one statement of an explanation for people, with the statements that bear it out.
type Node struct {
	Kind     Kind
	Text     string    // the atom or literal that it is about
	Instance *Instance // the rule involved, if any
	Children []*Node

	Given             []*Node // what a conflict needs besides its children
	Costs, Priorities []int64 // how much more another answer costs
	Unproven          bool    // a search has not ended, so that it may be to spare, or may cost less
}

// Kind says what a node states. The values appear in JSON.
type Kind string

const (
	Fact     Kind = "fact"     // the atom is given
	Derived  Kind = "derived"  // the rule derives the atom from the children
	Chosen   Kind = "chosen"   // the rule allows the atom, and the answer has it
	External Kind = "external" // the atom is external, and the answer has it
	Holds    Kind = "holds"    // a negated atom, or an aggregate over the children
	Repeated Kind = "repeated" // the atom is explained earlier
	Omitted  Kind = "omitted"  // more than is worth showing

	Absent        Kind = "absent"         // the atom is false; each child is a rule that could derive it
	Blocked       Kind = "blocked"        // the literal of the rule fails
	NotChosen     Kind = "not-chosen"     // the rule's body holds, but it does not force the atom
	ExternalFalse Kind = "external-false" // the atom is external, and the rule declares it false

	Conflict     Kind = "conflict"      // the children cannot all be satisfied, and none can be spared
	Unfinished   Kind = "unfinished"    // the children cannot all be satisfied, but some may be to spare
	RuleConflict Kind = "rule-conflict" // no answer even without constraints; the children are the rules that take part
	Constraint   Kind = "constraint"    // a part of a conflict; the children are its instances that take part
	Offending    Kind = "instance"
	Satisfiable  Kind = "satisfiable" // there is nothing to explain
	Source       Kind = "source"      // the statement gives the atoms in the text, which take part in a conflict

	Impossible Kind = "impossible" // no answer set has the atom; the children conflict with it
	Costlier   Kind = "costlier"   // the best answer that has the atom costs more; the children are its differences
	AsGood     Kind = "as-good"
	Cheaper    Kind = "cheaper"
	Added      Kind = "added"
	Removed    Kind = "removed"

	Violated      Kind = "violated"      // the body of the instance holds, and its head does not
	OutOfBounds   Kind = "out-of-bounds" // the aggregate in the head of the instance has the value in the text
	Missing       Kind = "missing"       // the answer lacks the atom, which the instance derives, or which is a fact
	Unfounded     Kind = "unfounded"     // the answer has the atom, and no rule with a true body does
	Needless      Kind = "needless"      // the instance supports the atom, but the rules hold without it
	Cycle         Kind = "cycle"         // the children are edges that form a cycle
	Edge          Kind = "edge"          // the instance declares the edge
	Incompletable Kind = "incompletable" // no hidden atoms go with the answer; the children are in the way
)

// An Instance is a rule with values for some of its variables.
type Instance struct {
	Rule   *ir.Rule
	Vars   []ir.Var
	Values []term.Value
}

// NamedVars returns the variables of a rule's body that the user named.
func NamedVars(rule *ir.Rule) []ir.Var {
	return slices.DeleteFunc(ir.BodyVars(rule.Body), func(v ir.Var) bool { return rule.Vars[v] == "" })
}

// substitute puts the values of an instance into a term. Unknown variables stay.
func (in *Instance) substitute(t ir.Term) ir.Term {
	if i := slices.Index(in.Vars, t.Var); t.Kind == ir.Variable && i >= 0 {
		return ir.ConstTerm(in.Values[i])
	}
	t.Args = slices.Clone(t.Args)
	for i, arg := range t.Args {
		t.Args[i] = in.substitute(arg)
	}
	return t
}

// describe writes a literal with the values of an instance, or as the user wrote it if it stands for more.
func (m *Model) describe(in *Instance, l *ir.Literal) string {
	if l.Kind == ir.AggregateLiteral || l.Kind == ir.AtomLiteral && m.Program.Preds[l.Pred].Role != ir.User {
		if l.Text == "" {
			return in.Rule.Origin.Text
		}
		return l.Text
	}
	shown, names := *l, &ir.Rule{Vars: slices.Clone(in.Rule.Vars)}
	shown.Args = in.substitute(ir.Term{Kind: ir.Function, Args: l.Args}).Args
	for v, name := range names.Vars {
		if name == "" {
			names.Vars[v] = "_"
		}
	}
	return m.Program.FormatLiteral(names, shown)
}

func (m *Model) atomText(pred ir.Pred, tuple []term.Value) string {
	p := m.Program.Preds[pred]
	if p.Role == ir.ShowTerms {
		return m.Machine.Terms.Format(tuple[0])
	}
	return string(m.Machine.Terms.AppendFunction(nil, m.Machine.Terms.Constant(p.Name, p.Negated), tuple))
}
