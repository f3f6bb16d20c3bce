package explain

import (
	"cmp"
	"fmt"
	"slices"

	"github.com/aspjit/aspjit/closures"
	"github.com/aspjit/aspjit/internal/base/term"
	"github.com/aspjit/aspjit/internal/lang/ast"
	"github.com/aspjit/aspjit/internal/lang/ir"
)

const (
	// mostDepth is where a derivation is cut off. Asking about the atom there continues it.
	mostDepth = 1_000
	// mostPremises is how many atoms are shown for one aggregate.
	mostPremises = 25
)

// Why returns a derivation of a true atom, down to facts and choices.
func (m *Model) Why(pred ir.Pred, tuple []term.Value) *Node {
	m.seen = map[atomRow]bool{}
	return m.why(pred, tuple, 0)
}

func (m *Model) why(pred ir.Pred, tuple []term.Value, depth int) *Node {
	m.Machine.Guard.Poll()
	p := m.prove(pred)
	node, row := &Node{Kind: Fact, Text: m.atomText(pred, tuple)}, p.atoms.Find(tuple)
	switch {
	case 0 <= row && row < p.facts:
	case m.seen[atomRow{pred, row}] && m.Program.Preds[pred].Role == ir.User:
		node.Kind = Repeated
	case depth > mostDepth || row < 0:
		node.Kind, node.Text = Omitted, "the derivation of "+node.Text
	default:
		m.seen[atomRow{pred, row}] = true
		d := &p.derivations[row-p.facts]
		node.Kind, node.Instance = kindOf(d.Rule), &d.Instance
		body := slices.Clone(d.Rule.Body)
		slices.SortStableFunc(body, bySource)
		for i := range body {
			node.Children = append(node.Children, m.whyLiteral(d, &body[i], depth+1)...)
		}
	}
	return node
}

func bySource(a, b ir.Literal) int {
	return int(cmp.Or(a.Pos.Line-b.Pos.Line, a.Pos.Column-b.Pos.Column))
}

func kindOf(rule *ir.Rule) Kind {
	switch rule.Kind {
	case ir.Choice, ir.Disjunction:
		return Chosen
	case ir.External:
		return External
	}
	return Derived
}

// whyLiteral returns the nodes for one literal of a derivation. Comparisons show in the bindings.
func (m *Model) whyLiteral(d *derivation, l *ir.Literal, depth int) []*Node {
	switch {
	case l.Binds():
		return m.whyPremise(l.Pred, m.evaluate(&d.Instance, l.Args), depth)
	case l.Kind == ir.AtomLiteral:
		return []*Node{{Kind: Holds, Text: m.describe(m.computed(&d.Instance, l))}}
	case l.Kind == ir.AggregateLiteral:
		node := &Node{Kind: Holds, Text: m.describe(&d.Instance, l)}
		if l.Sign != ast.Not {
			node.Children = m.whyAggregate(d, l.Aggregate, depth+1)
		}
		return []*Node{node}
	}
	return nil
}

// whyPremise is why, except that a helper gives way to what it stands for.
func (m *Model) whyPremise(pred ir.Pred, tuple []term.Value, depth int) []*Node {
	node := m.why(pred, tuple, depth)
	if m.Program.Preds[pred].Role != ir.User {
		return node.Children
	}
	return []*Node{node}
}

// frameOf returns a frame over the model in which the variables of an instance are set.
func (m *Model) frameOf(in *Instance) *closures.Frame {
	f := m.Machine.NewFrame(closures.Source{Relation: m.True}, len(in.Rule.Vars), in.Vars)
	f.Quiet = true
	f.Vars(in.Vars).Store(in.Values)
	return f
}

// evaluate computes terms whose variables an instance binds. It returns nil if one is undefined.
func (m *Model) evaluate(in *Instance, terms []ir.Term) (values []term.Value) {
	m.frameOf(in).WithTerms(terms, func(slots closures.Slots) closures.Step {
		return func() bool {
			values = slots.Load(make([]term.Value, len(terms)))
			return true
		}
	})()
	return values
}

// computed returns a negated atom with its arithmetic carried out.
func (m *Model) computed(in *Instance, l *ir.Literal) (*Instance, *ir.Literal) {
	result := *l
	if values := m.evaluate(in, l.Args); values != nil {
		result.Args = make([]ir.Term, len(values))
		for i, v := range values {
			result.Args[i] = ir.ConstTerm(v)
		}
	}
	return in, &result
}

// whyAggregate explains the true atoms that an aggregate ranges over and that were proven before it.
func (m *Model) whyAggregate(d *derivation, a *ir.Aggregate, depth int) []*Node {
	type premise struct {
		pred  ir.Pred
		tuple []term.Value
	}
	var premises []premise
	found := map[atomRow]bool{}
	outer := m.frameOf(&d.Instance)
	for _, e := range a.Elements {
		f, sink := outer.Scope(a.Globals), closures.Step(func() bool { return false })
		literals := slices.Clone(e.Condition)
		if e.Then != nil {
			literals = append(literals, *e.Then)
		}
		for _, l := range slices.Backward(literals) {
			if next := sink; l.Binds() {
				p, own := m.prove(l.Pred), m.Graph.Of(l.Pred) == m.Graph.Of(d.Rule.Head[0].Pred)
				sink = f.WithTerms(l.Args, func(args closures.Slots) closures.Step {
					return func() bool {
						tuple := args.Load(make([]term.Value, len(args)))
						row := p.atoms.Find(tuple)
						if row >= 0 && !found[atomRow{l.Pred, row}] && (!own || row < p.facts || p.derivations[row-p.facts].step < d.step) {
							found[atomRow{l.Pred, row}], premises = true, append(premises, premise{l.Pred, tuple})
						}
						return next()
					}
				})
			}
		}
		chain := f.Chain(f.Plan(e.Condition, ir.BodyVars(literals)), f.Step, sink)
		f.Prepare()
		chain()
	}
	var nodes []*Node
	for _, p := range premises[:min(len(premises), mostPremises)] {
		nodes = append(nodes, m.whyPremise(p.pred, p.tuple, depth)...)
	}
	if more := len(premises) - mostPremises; more > 0 {
		nodes = append(nodes, &Node{Kind: Omitted, Text: fmt.Sprintf("%d more atoms", more)})
	}
	return nodes
}
