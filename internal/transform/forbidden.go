package transform

import (
	"slices"

	"github.com/aspjit/aspjit/internal/base/term"
	"github.com/aspjit/aspjit/internal/lang/ast"
	"github.com/aspjit/aspjit/internal/lang/ir"
	"github.com/aspjit/aspjit/internal/lang/unfold"
)

// forbidden turns the rules whose heads no answer may have into constraints:
//
//	fault(clash,X) :- p(X,A), p(Y,A), X != Y.     :- fault(clash,_).
//
// A constraint can be recognised, decomposed and propagated, which a rule behind a predicate cannot.
// No answer has such an atom, so other readers see no difference. The forbidding constraint stays, for facts.
func (w *Workbench) forbidden(rules []*ir.Rule) Replacements {
	replaced, queue := Replacements{}, slices.DeleteFunc(slices.Clone(rules), func(r *ir.Rule) bool { return r.Kind != ir.Constraint })
	tried := map[ir.Pred]int{}
	for ; len(queue) > 0; queue = queue[1:] {
		atom, others, ok := w.forbiddenAtom(queue[0])
		// A choice, a disjunction or an external could still make an atom true.
		if c := w.graph.Of(atom.Pred); !ok || c == nil || c.Guess != nil || w.Uses(atom.Pred).Potential {
			continue
		}
		if tried[atom.Pred]++; tried[atom.Pred] > mostCopies && distinctVars(atom) == nil {
			continue // or many ground constraints would each look through many ground rules
		}
		for _, rule := range w.graph.Definition(atom.Pred) {
			s, matches := unfold.NewSubstitution(w.machine.Terms).Match(atom.Args, rule.Head[0].Args)
			if replaced[rule] == nil && matches && !slices.ContainsFunc(others, func(l ir.Literal) bool { return !w.isFact(s, l) }) {
				replaced[rule] = []*ir.Rule{asConstraint(rule)}
				queue = append(queue, replaced[rule][0])
			}
		}
	}
	return replaced
}

// forbiddenAtom returns the one atom of a constraint that rules derive, and the literals beside it.
// "There is at least one" as a count is the same as its condition.
func (w *Workbench) forbiddenAtom(constraint *ir.Rule) (atom ir.Atom, others []ir.Literal, ok bool) {
	body := constraint.Body
	if len(body) == 1 && body[0].Kind == ir.AggregateLiteral {
		a := body[0].Aggregate
		if a.Function != ir.Count || len(a.Elements) != 1 || !unfold.Pattern(a.Elements[0].Tuple...) {
			return atom, nil, false
		}
		if holds, alike := holdsForSome(a); !alike || holds == (body[0].Sign == ast.Not) {
			return atom, nil, false
		}
		body = a.Elements[0].Condition
	}
	at := slices.IndexFunc(body, func(l ir.Literal) bool { return l.Binds() && w.graph.Of(l.Pred) != nil })
	if at < 0 || constraint.Origin.Hint == ast.HintGround {
		return atom, nil, false
	}
	others = exceptAt(body, at)
	return body[at].Atom, others, !slices.ContainsFunc(others, func(l ir.Literal) bool { return !l.Binds() || w.graph.Of(l.Pred) != nil })
}

// isFact reports whether the image of an atom is a fact.
func (w *Workbench) isFact(s unfold.Substitution, l ir.Literal) bool {
	var row []term.Value
	for _, arg := range s.Terms(l.Args) {
		if row = append(row, arg.Value); arg.Kind != ir.Const {
			return false
		}
	}
	return w.db.Relation(l.Pred).Contains(row)
}

func asConstraint(rule *ir.Rule) *ir.Rule {
	constraint := constraintOf(rule, rule.Body)
	// Where the head is undefined, the rule derives nothing.
	constraint.Equate(slices.DeleteFunc(slices.Clone(rule.Head[0].Args), func(t ir.Term) bool { return unfold.Pattern(t) }))
	return constraint
}
