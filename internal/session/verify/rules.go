package verify

import (
	"maps"
	"math"
	"slices"

	"github.com/aspjit/aspjit/explain"
	"github.com/aspjit/aspjit/internal/base/limit"
	"github.com/aspjit/aspjit/internal/base/source"
	"github.com/aspjit/aspjit/internal/base/term"
	"github.com/aspjit/aspjit/internal/lang/ast"
	"github.com/aspjit/aspjit/internal/lang/ir"
	"github.com/aspjit/aspjit/scc"
)

// mostFlaws is how many flaws are named for one rule or predicate. A wrong answer can have billions.
const mostFlaws = 100

// abridged replaces the flaws beyond mostFlaws by a note, which names their rule if they have one.
func abridged(flaws []*explain.Node, rule *ir.Rule) []*explain.Node {
	if len(flaws) <= mostFlaws {
		return flaws
	}
	note := &explain.Node{Kind: explain.Omitted, Text: "more flaws like the one above"}
	if rule != nil {
		note.Instance = &explain.Instance{Rule: rule}
	}
	return append(flaws[:mostFlaws], note)
}

// violations returns the instances of a rule whose body is true and whose head is false.
func (m *Model) violations(rule *ir.Rule) (flaws []*explain.Node) {
	if rule.Kind == ir.Choice || rule.Kind == ir.Normal && !m.stated[rule.Head[0].Pred] {
		return nil
	}
	violated, vars := forbidding(rule), explain.NamedVars(rule)
	for _, h := range rule.Head {
		violated.Body = append(violated.Body, isFalse(rule, h))
	}
	terms := ir.VarTerms(vars)
	if rule.Kind == ir.Normal {
		terms = append(terms, rule.Head[0].Args...)
	}
	for _, values := range m.Instances(violated, terms, mostFlaws+1) {
		flaw := &explain.Node{Kind: explain.Violated, Instance: &explain.Instance{Rule: rule, Vars: vars, Values: values[:len(vars)]}}
		if rule.Kind == ir.Normal && m.preds[rule.Head[0].Pred].Role != ir.Helper {
			flaw.Kind, flaw.Text = explain.Missing, m.Text(rule.Head[0].Pred, values[len(vars):])
		} else if head := rule.BoundedHead(); head != nil {
			flaw.Kind, flaw.Text = explain.OutOfBounds, m.total(flaw.Instance, head)
		}
		flaws = append(flaws, flaw)
	}
	return abridged(flaws, rule)
}

// isFalse returns the literal that says that an atom in the head of a rule does not satisfy it.
// One without a value does: it drops the instance.
func isFalse(rule *ir.Rule, h ir.HeadAtom) ir.Literal {
	if len(h.Condition) == 0 {
		return not(h.Atom)
	}
	return none(rule.Body, append(slices.Clip(h.Condition), not(h.Atom).Negate())...)
}

// total returns the value of the aggregate in the head of a rule whose bounds an instance violates.
func (m *Model) total(in *explain.Instance, head *ir.Literal) string {
	rule := in.Rule.WithBody(in.Rule.Body)
	assigning, value := *head.Aggregate, ir.VarTerm(rule.NewVar())
	assigning.Guards = []ir.Guard{{Relation: term.Equal, Term: value}}
	rule.Body = append(rule.Body, ir.Literal{Kind: ir.AggregateLiteral, Sign: ast.Positive, Aggregate: &assigning, Pos: head.Pos})
	for i, v := range in.Vars {
		rule.Body = append(rule.Body, ir.Compare(ir.VarTerm(v), term.Equal, ir.ConstTerm(in.Values[i])))
	}
	return m.machine.Terms.Format(m.Instances(rule, []ir.Term{value}, 1)[0][0])
}

// cycle returns one cycle among the edges of #edge, if there is any.
func (m *Model) cycle(pred ir.Pred) []*explain.Node {
	edges, numbers := m.Needed(pred), map[term.Value]int32{}
	for _, v := range edges.Values() {
		if _, known := numbers[v]; !known {
			numbers[v] = int32(len(numbers))
		}
	}
	ends := func(row int) (from, to int32) { return numbers[edges.Row(row)[0]], numbers[edges.Row(row)[1]] }
	successors := make([][]int32, len(numbers))
	for row := range edges.Len() {
		from, to := ends(row)
		successors[from] = append(successors[from], to)
	}
	component, _ := scc.Components(len(numbers), func(node int32) []int32 { return successors[node] })
	onward := map[int32]int{} // for each node on a cycle, an edge that stays in its component
	for row := range edges.Len() {
		if from, to := ends(row); component[from] == component[to] {
			onward[from] = row
		}
	}
	if len(onward) == 0 {
		return nil
	}
	node := slices.Min(slices.Collect(maps.Keys(onward)))
	for range len(onward) { // enough steps to have reached a cycle
		_, node = ends(onward[node])
	}
	flaw := &explain.Node{Kind: explain.Cycle}
	for start := node; (len(flaw.Children) == 0 || node != start) && len(flaw.Children) <= mostFlaws; _, node = ends(onward[node]) {
		edge := edges.Row(onward[node])
		text := m.machine.Terms.Format(m.machine.Terms.Function(term.Unit, edge))
		flaw.Children = append(flaw.Children, &explain.Node{Kind: explain.Edge, Text: text, Instance: m.InstanceFor(pred, edge)})
	}
	flaw.Children = abridged(flaw.Children, nil)
	return []*explain.Node{flaw}
}

// Costs returns the cost at each priority that a true tuple has, or that a statement names by a constant.
func (m *Model) Costs() (levels []Level) {
	sums, terms := map[int64]int64{}, m.machine.Terms
	for pred, p := range m.preds {
		if p.Role != ir.Costs {
			continue
		}
		var pos source.Pos
		for _, rule := range m.graph.Definition(ir.Pred(pred)) {
			if priority := rule.Head[0].Args[1]; priority.Kind == ir.Const && priority.Value.Small() {
				sums[int64(priority.Value)] += 0
			}
			pos = rule.Origin.Pos
		}
		tuples := m.Needed(ir.Pred(pred))
		for row := range tuples.Len() {
			weight, isWeight := terms.AsInt(tuples.Row(row)[0])
			priority, isPriority := terms.AsInt(tuples.Row(row)[1])
			if !isWeight || !isPriority {
				continue
			}
			sum, err := term.Add.Apply(sums[priority], weight)
			if sums[priority] = sum; err != nil || sum == math.MinInt64 {
				limit.Abort(source.Errorf(pos, "integer overflow: the weights of priority %d do not sum within 64 bits", priority))
			}
		}
	}
	for _, priority := range slices.Backward(slices.Sorted(maps.Keys(sums))) {
		levels = append(levels, Level{priority, sums[priority]})
	}
	return levels
}
