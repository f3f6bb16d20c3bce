package numbers

import (
	"github.com/aspjit/aspjit/internal/base/limit"
	"github.com/aspjit/aspjit/internal/base/term"
	"github.com/aspjit/aspjit/internal/lang/ir"
)

// A cause is why something is not valued, and what a user could change. It reads on from "... is not valued, because".
type cause string

// These causes show in the rules.
const (
	noCover cause = "no constraint leaves each of its keys just one value. Bound the choice, as in 1 { p(K,V) : V = 0..9 } 1"
	ownRole cause = "it is part of a directive"

	otherHead cause = "it is in a disjunction or an #external statement. Use a choice rule"
	hinted    cause = "one of its rules is marked %@lazy or %@ground. Remove the mark"
	potential cause = "a condition of #external, #project or #heuristic depends on it. Use facts alone in that condition"
	onGrid    cause = "a constraint needs the single values of several of its arguments together, so atoms serve better"
	countsOn  cause = "its recursion counts a key upwards, and only the values end it. Bound the key, as in K < n"
)

// These causes show only in the ground program.
const (
	uncovered  cause = "the constraint that limits its choice does not reach all of its atoms. Put the bound on the choice itself"
	manyValues cause = "its recursion can give a key several values, and more than the least or the greatest of them is read. " +
		"Add a constraint that leaves each key one predecessor, or read it only through #min or #max"
	cutOff cause = "a guard in its recursion may stop the best value of a key and let a worse one pass. " +
		"Guess the value, and bound it by constraints"
	recursiveGuess cause = "the choice for a key depends on the value of that key. Choose freely, and move the condition into a constraint"
	recursiveTotal cause = "the aggregate depends on its own value. Guess the value, and bound it by constraints"
	notInteger     cause = "too many of its values are no integers. Give the other cases a predicate of their own"
	tooWide        cause = "its values, or a sum of them, could pass 2^59. Bound them in its rules"
	unbounded      cause = "the range of its values could not be worked out. Bound them in its recursive rule, as in T+D <= horizon"
	endless        cause = "only its values end a recursion. Bound the key of that recursion"
	overflows      cause = "a comparison of its values guards a term that could overflow"
	tooMany        cause = "a rule needs its single values, and there are too many of them between its bounds. Bound them in its rules"
	ownValues      cause = "its own recursion needs its single values. Use them there only in sums, products and comparisons"
	sameTuples     cause = "too many tuples of one set could be equal. Add the key to each tuple, as in #sum { V,K : p(K,V) }"
	scattered      cause = "the points in time that it pays for are not one run from a common start. Pay for a length, such as E-D"
	unsafe         cause = "only its values bind the variables of an aggregate or a range. Bind them by an atom of facts too"
)

// A refusal is the error for what turns out not to be valued. Without nodes, it blames the term in hand.
type refusal struct {
	cause cause
	nodes []node
}

func (r refusal) Error() string { return "these numbers have to be grounded: " + string(r.cause) }

// refuse ends the attempt in hand.
func refuse(why cause, nodes ...node) { limit.Abort(refusal{why, nodes}) }

// suspects returns the nodes to give up for a term that cannot be built.
func (l *layout) suspects(t term.Value) []node {
	var nodes []node
	seen := map[term.Value]bool{term.None: true}
	for queue := []term.Value{t}; len(queue) > 0; queue = queue[1:] {
		if seen[queue[0]] {
			continue
		}
		seen[queue[0]] = true
		switch functor, args := l.machine.Terms.Split(queue[0]); functor {
		case l.variable:
			nodes = append(nodes, node{pred: ir.Pred(args[0]), column: int(args[1])})
		case l.total:
			nodes = append(nodes, l.nodesOf(l.totals[args[0]].rule)...)
		default:
			queue = append(queue, args...)
		}
	}
	return l.cheapest(nodes)
}

// nodesOf returns all that is valued in a rule.
func (a *analysis) nodesOf(rule *ir.Rule) (nodes []node) {
	if n := (node{statement: rule.Origin}); a.selection.values(n) {
		nodes = append(nodes, n)
	}
	for _, h := range rule.Head {
		nodes = append(nodes, a.nodesAt(h.Pred)...)
	}
	rule.VisitAtoms(func(atom *ir.Literal, _ bool) { nodes = append(nodes, a.nodesAt(atom.Pred)...) })
	return nodes
}

func (a *analysis) nodesAt(pred ir.Pred) (nodes []node) {
	for _, column := range a.columns[pred] {
		nodes = append(nodes, node{pred: pred, column: column})
	}
	return nodes
}

// cheapest returns the nodes that are derived, or all if none is. A guess is given up last, since the others follow from it.
func (a *analysis) cheapest(nodes []node) (derived []node) {
	for _, n := range nodes {
		if n.statement != nil || !a.isGuessed(n.pred) {
			derived = append(derived, n)
		}
	}
	if derived == nil {
		return nodes
	}
	return derived
}
