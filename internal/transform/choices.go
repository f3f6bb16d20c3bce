package transform

import (
	"slices"

	"github.com/aspjit/aspjit/internal/base/term"
	"github.com/aspjit/aspjit/internal/lang/ast"
	"github.com/aspjit/aspjit/internal/lang/ir"
	"github.com/aspjit/aspjit/internal/lang/unfold"
	"github.com/aspjit/aspjit/scc"
)

// A guess by a disjunction or an even loop is a choice, which is the one kind of guess that the later passes know:
//
//	in(X) ; out(X) :- item(X).                  or     in(X) :- item(X), not out(X).   out(X) :- item(X), not in(X).
//	at(J,T) : time(T) :- job(J).
//
// become
//
//	{ in(X) } :- item(X).     out(X) :- item(X), not in(X).
//	1 { at(J,T) : time(T) } 1 :- job(J).
//
// A true atom needs a rule in whose head it is the only true one. So if heads that share an atom are the same, each has just one.
// In the loop, "not out(X)" says no more than "not not in(X)", which is what a choice means.

func (w *Workbench) asChoices([]*ir.Rule) Replacements {
	replaced := Replacements{}
	for _, c := range w.graph.Components {
		if c.Guess == nil || len(c.Rules) > mostDemandRules || hinted(c) || slices.ContainsFunc(c.Preds, w.pinned) {
			continue
		}
		for _, rule := range c.Rules {
			if rule.Kind == ir.Disjunction && w.exclusive(c, rule) {
				replaced[rule] = w.oneOf(rule)
			} else if rule.Kind == ir.Normal {
				w.breakLoop(c, rule, replaced)
			}
		}
	}
	return replaced
}

// exclusive reports whether each atom of a disjunction stands in one head only, whose conditions follow from the facts.
func (w *Workbench) exclusive(c *scc.Component, rule *ir.Rule) bool {
	globals := intersect(ir.BodyVars(rule.Body), rule.HeadVars())
	for i, h := range rule.Head {
		if !unfold.Pattern(h.Args...) || !subset(globals, ir.AppendVars(nil, h.Args...)) || w.db.Tables[h.Pred].Given > 0 ||
			slices.ContainsFunc(h.Condition, w.varies) || len(rule.Head) > mostCopies {
			return false
		}
		for _, other := range c.Rules {
			for k, rival := range other.Head {
				if (other != rule || k != i) && rival.Pred == h.Pred && unfold.MayEqual(w.machine.Terms, rival.Args, h.Args) {
					return false
				}
			}
		}
	}
	return true
}

func (w *Workbench) oneOf(rule *ir.Rule) (rules []*ir.Rule) {
	if heads := rule.Head; len(heads) == 2 && heads[0].Pred != heads[1].Pred && len(heads[0].Condition)+len(heads[1].Condition) == 0 {
		guessed, other := heads[0].Atom, heads[1].Atom
		if w.interest(other.Pred) > w.interest(guessed.Pred) {
			guessed, other = other, guessed
		}
		otherwise := append(slices.Clip(rule.Body), ir.Literal{Sign: ast.Not, Atom: guessed, Pos: rule.Origin.Pos})
		return []*ir.Rule{choiceOf(rule, guessed, rule.Body), derivation(rule, other.Pred, other.Args, otherwise)}
	}
	count := &ir.Aggregate{
		Function: ir.Count, Guards: []ir.Guard{{Relation: term.Equal, Term: ir.ConstTerm(1)}},
		Globals: intersect(ir.BodyVars(rule.Body), rule.HeadVars()),
	}
	for _, h := range rule.Head {
		rules = append(rules, choiceOf(rule, h.Atom, slices.Concat(rule.Body, h.Condition)))
		kind := slices.IndexFunc(rule.Head, func(first ir.HeadAtom) bool { return first.Pred == h.Pred })
		count.Elements = append(count.Elements, ir.Element{
			Tuple:     append(slices.Clip(h.Args), ir.ConstTerm(term.Value(kind))),
			Condition: append(slices.Clip(h.Condition), ir.Literal{Atom: h.Atom, Pos: rule.Origin.Pos}),
		})
	}
	bound := ir.Literal{Kind: ir.AggregateLiteral, Sign: ast.Not, Aggregate: count, Pos: rule.Origin.Pos}
	return append(rules, constraintOf(rule, append(slices.Clip(rule.Body), bound)))
}

func choiceOf(rule *ir.Rule, atom ir.Atom, body []ir.Literal) *ir.Rule {
	choice := derivation(rule, atom.Pred, atom.Args, body)
	choice.Kind = ir.Choice
	return choice
}

// constraintOf returns the constraint ":- body" with the variables and origin of rule.
func constraintOf(rule *ir.Rule, body []ir.Literal) *ir.Rule {
	constraint := rule.WithBody(body)
	constraint.Kind, constraint.Head = ir.Constraint, nil
	return constraint
}

// interest counts the rules that decide whether an answer exists and need atoms of a predicate. Of two opposites,
// the one that such rules build on is guessed, because a search starts with its guesses false.
func (w *Workbench) interest(pred ir.Pred) (count int) {
	for _, rule := range w.Uses(pred).Readers {
		if (len(rule.Head) == 0 || w.db.Tables[rule.Head[0].Pred].Role <= ir.Helper) && atomOf(rule, pred) >= 0 {
			count++
		}
	}
	return count
}

// breakLoop makes a choice of a rule that denies its opposite, unless the opposite is the better one to guess.
func (w *Workbench) breakLoop(c *scc.Component, rule *ir.Rule, replaced Replacements) {
	at, opposite := w.oppositeIn(c, rule)
	if opposite == nil || replaced[opposite] != nil {
		return
	}
	if _, back := w.oppositeIn(c, opposite); back != rule || w.interest(rule.Head[0].Pred) >= w.interest(opposite.Head[0].Pred) {
		replaced[rule] = []*ir.Rule{choiceOf(rule, rule.Head[0].Atom, exceptAt(rule.Body, at))}
	}
}

// oppositeIn finds a negated atom in a body that is true just if the head is false, and returns its place and its one rule.
func (w *Workbench) oppositeIn(c *scc.Component, rule *ir.Rule) (at int, opposite *ir.Rule) {
	head := rule.Head[0]
	for at, l := range rule.Body {
		if l.Kind != ir.AtomLiteral || l.Sign != ast.Not || w.graph.Of(l.Pred) != c || l.Pred == head.Pred || !unfold.Pattern(l.Args...) {
			continue
		}
		opposite := w.onlyRule(l.Pred)
		if opposite == nil {
			continue
		}
		s, matches := unfold.NewSubstitution(w.machine.Terms).Match(opposite.Head[0].Args, l.Args)
		for i, back := range opposite.Body {
			if !matches || back.Kind != ir.AtomLiteral || back.Sign != ast.Not || back.Pred != head.Pred || back.Lenient ||
				!s.Binds(back.AppendVars(nil)...) || !slices.EqualFunc(s.Terms(back.Args), head.Args, ir.Term.Same) {
				continue
			}
			if _, implied := s.Into(exceptAt(opposite.Body, i), exceptAt(rule.Body, at)); implied {
				return at, opposite
			}
		}
	}
	return -1, nil
}

// onlyRule returns the normal rule that is the one source of the atoms of a predicate, or nil.
func (w *Workbench) onlyRule(pred ir.Pred) (only *ir.Rule) {
	for _, rule := range w.graph.Of(pred).Rules {
		if slices.ContainsFunc(rule.Head, func(h ir.HeadAtom) bool { return h.Pred == pred }) {
			if only != nil || rule.Kind != ir.Normal || w.db.Tables[pred].Given > 0 {
				return nil
			}
			only = rule
		}
	}
	return only
}
