package numbers

import (
	"slices"

	"github.com/aspjit/aspjit/internal/base/term"
	"github.com/aspjit/aspjit/internal/lang/ir"
)

// A family is nodes that meet in terms or comparisons, so that either all of them stay unknown or none.
type family struct {
	nodes    []node
	computed bool // some statement does more than tell their values apart, for which atoms serve better
	lookedUp bool // their values select the row of some table
	chosen   bool // in the attempt in hand
}

// A kinship is the family of each node that has one.
type kinship map[node]*family

// join makes one family of those of some nodes. The smaller moves, so no node does so often.
func (k kinship) join(nodes []node) {
	for _, n := range nodes {
		if k[n] == nil {
			k[n] = &family{nodes: []node{n}}
		}
		into, from := k[nodes[0]], k[n]
		if into == from {
			continue
		}
		if len(into.nodes) < len(from.nodes) {
			into, from = from, into
		}
		into.nodes = append(into.nodes, from.nodes...)
		for _, member := range from.nodes {
			k[member] = into
		}
	}
}

// families returns, for each statement, the families that it computes with or defines and that are not yet valued.
func (a *analysis) families(readings []*reading) map[*ir.Origin][]*family {
	familyOf, lookedUp := kinship{}, []node(nil)
	computed := map[*ir.Origin][]node{}
	for _, r := range readings {
		a.guard.Poll()
		r.visitElements(func(l *ir.Literal, e *ir.Element) {
			if f := l.Aggregate.Function; (f == ir.Sum || f == ir.SumPlus) && r.unknown(e.Tuple[0]) {
				a.selection.weighing[r.rule.Origin] = true
			} else if (f == ir.Min || f == ir.Max) && a.assignment(r.rule, l) >= 0 {
				familyOf.join(a.boundsOfWeight([]node{{statement: r.rule.Origin}}, e.Tuple[0], e.Condition, mostDimensions))
			}
		})
		r.visitLiterals(func(l *ir.Literal) {
			if r.looksUp(l) {
				lookedUp = append(lookedUp, r.nodes(l.Args...)...)
			}
		})
		r.visitMeetings(func(nodes []node, computes bool) {
			familyOf.join(nodes)
			if computes && !a.isCover(r.rule) {
				computed[r.rule.Origin] = append(computed[r.rule.Origin], nodes...)
			}
		})
	}
	for _, n := range lookedUp {
		if f := familyOf[n]; f != nil {
			f.lookedUp = true
		}
	}
	a.completeChosen(familyOf)
	concerns := map[*ir.Origin][]*family{}
	concern := func(statement *ir.Origin, n node) {
		if !a.selection.chosen[n] && !slices.Contains(concerns[statement], familyOf[n]) {
			concerns[statement] = append(concerns[statement], familyOf[n])
		}
	}
	for statement, nodes := range computed {
		for _, n := range nodes {
			familyOf[n].computed = true
			concern(statement, n)
		}
	}
	for _, r := range readings {
		for _, h := range r.rule.Head {
			for _, column := range a.columns[h.Pred] {
				if n := (node{pred: h.Pred, column: column}); familyOf[n] != nil && familyOf[n].computed {
					concern(r.rule.Origin, n)
				}
			}
		}
	}
	return concerns
}

// boundsOfWeight appends the nodes that a sweep would find behind a weight, as it finds the ends behind #max { T : busy(_,T) }.
// They are of one family with the maximum, so that the atoms for each point are never made.
func (a *analysis) boundsOfWeight(nodes []node, weight ir.Term, condition []ir.Literal, depth int) []node {
	for _, l := range condition {
		at := slices.IndexFunc(l.Args, func(arg ir.Term) bool {
			return arg.Kind == ir.Variable && slices.Contains(ir.AppendVars(nil, weight), arg.Var)
		})
		if at < 0 || !l.Binds() || a.isClosed(l.Pred) || a.columns[l.Pred] != nil || depth == 0 {
			continue
		}
		for _, rule := range a.definitions(l.Pred) {
			r, point := a.read(rule), rule.Head[0].Args[at]
			for _, bound := range rule.Body {
				if bound.Kind != ir.AggregateLiteral && slices.ContainsFunc(bound.Args, point.Same) {
					nodes = append(nodes, r.nodes(bound.Args...)...)
				}
			}
			nodes = a.boundsOfWeight(nodes, point, rule.Body, depth-1)
		}
	}
	return nodes
}

// looksUp reports whether an unknown selects the row of a table: a variable of the atom is bound only by atoms of that kind.
func (r *reading) looksUp(l *ir.Literal) bool {
	isTable := func(l *ir.Literal) bool { return l.Binds() && r.unknown(l.Args...) && r.columns[l.Pred] == nil }
	if !isTable(l) {
		return false
	}
	own := slices.DeleteFunc(l.AppendVars(nil), r.isUnknown)
	r.visitLiterals(func(other *ir.Literal) {
		if other.Binds() && !isTable(other) {
			own = slices.DeleteFunc(own, other.Mentions)
		}
	})
	return len(own) > 0
}

// completeChosen chooses the relatives of what is chosen. They are new if the rules have been restated since.
func (a *analysis) completeChosen(familyOf kinship) {
	done := map[*family]bool{}
	for n, f := range familyOf {
		if a.selection.chosen[n] && !done[f] {
			done[f] = true
			for _, relative := range f.nodes {
				a.selection.chosen[relative] = true
			}
		}
	}
}

// visitMeetings calls visit for each group of nodes that one term or comparison
// has, and says whether it does more with them than copy them or tell two apart.
func (r *reading) visitMeetings(visit func(nodes []node, computes bool)) {
	column := func(pred ir.Pred, i int, t ir.Term) {
		if r.isValue(pred, i) && r.unknown(t) {
			visit(append(r.nodes(t), node{pred: pred, column: i}), false)
		}
	}
	r.visitLiterals(func(l *ir.Literal) {
		switch l.Kind {
		case ir.AtomLiteral:
			for i, arg := range l.Args {
				column(l.Pred, i, arg)
			}
		case ir.AggregateLiteral:
			nodes := r.nodes(guardTerms(l.Aggregate)...)
			for _, e := range l.Aggregate.Elements {
				if l.Aggregate.Function != ir.Count && len(e.Tuple) > 0 {
					nodes = append(nodes, r.nodes(e.Tuple[0])...)
				}
			}
			visit(nodes, true)
		case ir.Range:
			visit(r.nodes(l.Args...), r.unknown(l.Args[1:]...))
		default:
			// Unlike an equation, U != T+D holds for nearly all pairs of values.
			fixesDistance := l.Relation == term.NotEqual && slices.ContainsFunc(l.Args, func(t ir.Term) bool {
				return t.Kind != ir.Function && r.unknown(t) && !r.counts(t)
			})
			nodes := r.nodes(l.Args...)
			visit(nodes, len(nodes) > 2 || fixesDistance || l.Relation != term.Equal && l.Relation != term.NotEqual)
		}
	})
	for _, h := range r.rule.Head {
		for i, arg := range h.Args {
			column(h.Pred, i, arg)
			if r.rule.Kind == ir.Normal {
				visit(r.nodes(arg), !r.counts(arg) || r.db.Tables[h.Pred].Role == ir.Costs && i == 0)
			}
		}
	}
}
