package transform

import (
	"slices"

	"github.com/aspjit/aspjit/closures"
	"github.com/aspjit/aspjit/internal/base/term"
	"github.com/aspjit/aspjit/internal/lang/ir"
	"github.com/aspjit/aspjit/join"
	"github.com/aspjit/aspjit/scc"
)

// Of the many values that a recursion gives a key, often only the least or the greatest is read:
//
//	len(Y,D+W) :- len(X,D), edge(X,Y,W), D+W <= 900.     dist(X,M) :- len(X,_), M = #min { D : len(X,D) }.
//
// If a better value in the body never loses an instance and never worsens its head, then the best values follow from
// the best values (Zaniolo and others, 2017). So an atom is derived only if it improves on its key, and the readers see no difference.

func (w *Workbench) bestValues(rules []*ir.Rule) Replacements {
	c := w.inHand
	if !c.Recursive || len(c.Preds) != 1 || len(rules) > mostDemandRules || w.Evaluated(c) || !w.hidden(c) {
		return nil
	}
	pred, input := c.Preds[0], 0
	for _, rule := range rules {
		if rule.Reads(w.db.Varies) || w.machine.MayOverflow(w.db.Source(), rule) {
			return nil
		}
		rule.VisitAtoms(func(atom *ir.Literal, _ bool) { input += w.db.Relation(atom.Pred).Len() })
	}
	if input < w.demandTuning.BestRows {
		return nil
	}
	for column := range w.db.Tables[pred].Arity {
		for _, direction := range []int{-1, 1} {
			if o := (ordering{w, pred, column, direction, new(bool)}); o.evaluate(c, rules) {
				w.evaluated[pred] = true
				return eachRule(func(_ *Workbench, r *ir.Rule) []*ir.Rule { return []*ir.Rule{r.WithBody(r.Body)} })(w, rules)
			}
		}
	}
	return nil
}

// An ordering says that in one column of a predicate, greater values are better if direction is 1, and less ones if it is -1.
type ordering struct {
	*Workbench
	pred      ir.Pred
	column    int
	direction int
	// integers is set once the argument has relied on arithmetic, which is undefined for other terms.
	integers *bool
}

func (o ordering) isAtom(l ir.Literal) bool { return l.Binds() && l.Pred == o.pred }

func (o ordering) evaluate(c *scc.Component, rules []*ir.Rule) bool {
	if !o.readersAgree(c) {
		return false
	}
	improving := make([]closures.Improving, len(rules))
	for i, rule := range rules {
		if improving[i].Rule = rule; !o.monotone(rule) {
			if improving[i] = o.withOpenEnds(rule); !o.monotone(improving[i].Rule) {
				return false
			}
		}
	}
	preference := closures.Preference{Column: o.column, Direction: o.direction, Integers: *o.integers}
	done := o.machine.RunBest(o.db.Source(), improving, preference)
	if !done {
		o.db.Tables[o.pred].Reset()
	}
	return done
}

func (o ordering) readersAgree(c *scc.Component) bool {
	readers := o.readers(c)
	return len(readers) <= mostDemandRules && !slices.ContainsFunc(readers, func(r *ir.Rule) bool { return !o.contentWithBest(r) })
}

// noteArithmetic records whether some terms compute with a value.
func (o ordering) noteArithmetic(s slopes, terms []ir.Term) {
	*o.integers = *o.integers || computes(terms) && s.moves(terms...)
}

// monotone reports whether a better value in the body gives the same key, with a value that is no worse.
func (o ordering) monotone(rule *ir.Rule) bool {
	args := rule.Head[0].Args
	for i, l := range rule.Body {
		if !o.isAtom(l) {
			continue
		}
		s, ok := o.follow(rule.Body, i, nil)
		slope, linear := s.of(args[o.column])
		o.noteArithmetic(s, args)
		if !ok || !linear || slope*o.direction < 0 || s.moves(slices.Delete(slices.Clone(args), o.column, o.column+1)...) {
			return false
		}
	}
	return len(join.SafeOrder(rule.Body)) == len(rule.Body)
}

// withOpenEnds reads "step(T)" or "T = 0..n" as a bound on the bad side alone. The evaluation watches the other side.
func (o ordering) withOpenEnds(rule *ir.Rule) closures.Improving {
	open := closures.Improving{Rule: rule.WithBody(slices.Clone(rule.Body))}
	for i, l := range rule.Body {
		low, high, ok := o.constantRange(l)
		if l.Binds() && len(l.Args) == 1 && l.Pred != o.pred && o.db.Relation(l.Pred).Len() > 0 {
			low, high = o.db.Relation(l.Pred).Extent(0)
			ok = high.Small() && int(high)-int(low)+1 == o.db.Relation(l.Pred).Len()
		}
		if !ok || l.Args[0].Kind != ir.Variable || o.isKeyOf(rule, l.Args[0].Var) {
			continue
		}
		relation := term.LessEqual
		if o.direction > 0 {
			relation, low, high = term.GreaterEqual, high, low
		}
		open.Rule.Body[i] = ir.Compare(l.Args[0], relation, ir.ConstTerm(high))
		*o.integers = true
		open.Ends = append(open.Ends, closures.End{Var: l.Args[0].Var, Best: low})
	}
	return open
}

// isKeyOf reports whether a variable can be bound without the values of the predicate.
func (o ordering) isKeyOf(rule *ir.Rule, v ir.Var) bool {
	var without []ir.Literal
	for _, l := range rule.Body {
		if o.isAtom(l) {
			l.Args = slices.Delete(slices.Clone(l.Args), o.column, o.column+1)
			without = append(without, l)
		} else if l.Kind == ir.Comparison || l.Binds() && len(l.Args) > 1 {
			without = append(without, l)
		}
	}
	key := slices.Delete(slices.Clone(rule.Head[0].Args), o.column, o.column+1)
	return slices.Contains(safeVars(without), v) || slices.Contains(ir.AppendVars(nil, key...), v)
}
