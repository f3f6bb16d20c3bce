package transform

import (
	"cmp"
	"slices"

	"github.com/aspjit/aspjit/closures"
	"github.com/aspjit/aspjit/internal/base/term"
	"github.com/aspjit/aspjit/internal/lang/ast"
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
	c := w.inHand()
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
	done := o.machine.RunBest(o.db.Source(), improving, closures.Preference{Column: o.column, Direction: o.direction, Integers: *o.integers})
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
	return slices.Contains(safeVars(without), v) || slices.Contains(ir.AppendVars(nil, slices.Delete(slices.Clone(rule.Head[0].Args), o.column, o.column+1)...), v)
}

// slopes say how the variables that depend on a value change when it gets better by 1.
type slopes map[ir.Var]int

func (s slopes) moves(terms ...ir.Term) bool { return s.movesAny(ir.AppendVars(nil, terms...)) }

func (s slopes) movesAny(vars []ir.Var) bool {
	return slices.ContainsFunc(vars, func(v ir.Var) bool { _, ok := s[v]; return ok })
}

// of returns the slope of a term, if it has one.
func (s slopes) of(t ir.Term) (slope int, linear bool) {
	const largeFactor = 1 << 10
	switch {
	case !s.moves(t):
		return 0, true
	case t.Kind == ir.Variable:
		return s[t.Var], true
	case t.Kind == ir.Function:
		return 0, false
	}
	first, last := t.Args[0], t.Args[len(t.Args)-1]
	a, okA := s.of(first)
	b, okB := s.of(last)
	small := func(t ir.Term, slope int) bool {
		return t.Kind == ir.Const && max(t.Value, -t.Value) < largeFactor && max(slope, -slope) < largeFactor
	}
	switch {
	case !okA || !okB:
	case t.Op == term.Minus:
		return -a, true
	case t.Op == term.Add:
		return a + b, true
	case t.Op == term.Subtract:
		return a - b, true
	case t.Op == term.Multiply && small(first, b):
		return int(first.Value) * b, true
	case t.Op == term.Multiply && small(last, a):
		return a * int(last.Value), true
	}
	return 0, false
}

// follow traces the value of one atom through a conjunction. It reports whether a better value keeps all literals true.
func (o ordering) follow(literals []ir.Literal, atom int, given []ir.Var) (slopes, bool) {
	value := literals[atom].Args[o.column]
	bound := ir.AppendVars(slices.Clip(given), slices.Delete(slices.Clone(literals[atom].Args), o.column, o.column+1)...)
	if value.Kind != ir.Variable || slices.Contains(bound, value.Var) {
		return nil, false
	}
	s, bound := slopes{value.Var: o.direction}, append(bound, value.Var)
	for _, l := range join.SafeOrder(slices.Concat([]ir.Literal{ir.Holds(0, bound)}, exceptAt(literals, atom)))[1:] {
		vars := l.AppendVars(nil)
		fresh := slices.Compact(slices.DeleteFunc(slices.Clone(vars), func(v ir.Var) bool { return slices.Contains(bound, v) }))
		if bound = append(bound, fresh...); s.movesAny(vars) && !s.extend(l, fresh) {
			return nil, false
		}
		o.noteArithmetic(s, l.Args)
	}
	return s, true
}

// extend gives a slope to the variable that a comparison binds, if any. It reports whether the comparison stays true.
func (s slopes) extend(l ir.Literal, fresh []ir.Var) bool {
	if l.Kind != ir.Comparison || len(fresh) > 1 {
		return false
	}
	difference := ir.Term{Kind: ir.Binary, Op: term.Subtract, Args: l.Args}
	slope, linear := s.of(difference)
	if len(fresh) == 0 {
		return linear && (slope == 0 || slope < 0 && l.Relation&term.Greater == 0 && l.Relation&term.Less != 0 ||
			slope > 0 && l.Relation&term.Less == 0 && l.Relation&term.Greater != 0)
	}
	factor, solvable := slopes{fresh[0]: 1}.of(difference)
	s[fresh[0]] = -slope * factor
	return linear && solvable && factor*factor == 1
}

// contentWithBest reports whether a rule does the same as long as the best value of each key is there.
func (o ordering) contentWithBest(rule *ir.Rule) bool {
	reads := func(l ir.Literal) bool { return l.Reads(func(pred ir.Pred) bool { return pred == o.pred }) }
	for i, l := range rule.Body {
		switch {
		case !reads(l):
		case l.Kind == ir.AggregateLiteral:
			if !o.aggregatesBest(l.Aggregate.Classical()) {
				return false
			}
		case !l.Binds():
			return false
		case !o.passesOn(rule, i) && !o.picksBest(rule, l.Atom) && !o.onlyRulesOut(rule):
			return false
		}
	}
	return !slices.ContainsFunc(rule.Head, func(h ir.HeadAtom) bool { return slices.ContainsFunc(h.Condition, reads) })
}

// passesOn reports whether the value of an atom stays out of the head, or goes to a hidden predicate of which only the best is read.
func (o ordering) passesOn(rule *ir.Rule, atom int) bool {
	s, ok := o.follow(rule.Body, atom, nil)
	if !ok || !s.movesAny(rule.HeadVars()) {
		return ok
	}
	c := o.componentOf(rule)
	if c == nil || c.Recursive || !o.hidden(c) || slices.ContainsFunc(o.below(c), func(c *scc.Component) bool { return c.Guess != nil }) {
		return false
	}
	head := rule.Head[0]
	moving := columnsWhere(head.Args, func(_ int, arg ir.Term) bool { return s.moves(arg) })
	slope, linear := s.of(head.Args[moving[0]])
	o.noteArithmetic(s, head.Args)
	return len(moving) == 1 && linear && slope != 0 && ordering{o.Workbench, head.Pred, moving[0], cmp.Compare(slope, 0), o.integers}.readersAgree(c)
}

func (o ordering) aggregatesBest(a *ir.Aggregate) bool {
	for _, e := range a.Elements {
		for i, l := range e.Condition {
			if l.Kind != ir.AtomLiteral || l.Pred != o.pred {
				continue
			}
			s, ok := o.follow(e.Condition, i, a.Globals)
			o.noteArithmetic(s, e.Tuple)
			if !ok || !l.Binds() || s.moves(e.Tuple...) && !onlyBestCounts(a, e.Tuple, s) {
				return false
			}
		}
	}
	return true
}

// onlyBestCounts reports whether an aggregate is blind to the tuples that worse values add.
func onlyBestCounts(a *ir.Aggregate, tuple []ir.Term, s slopes) bool {
	if a.Function == ir.Min || a.Function == ir.Max {
		slope, linear := s.of(tuple[0])
		return linear && slope*closures.Direction(a.Function) >= 0 && !computes(tuple[1:])
	}
	_, alike := holdsForSome(a)
	return alike && !computes(tuple)
}

// holdsForSome reports whether a count passes its guards with one tuple, and whether that is so with any more.
func holdsForSome(a *ir.Aggregate) (holds, alike bool) {
	holds, alike = true, a.Function == ir.Count
	for _, g := range a.Guards {
		// A bound of 0 has all positive counts on one side, and so has 1 for < and >=.
		alike = alike && g.Term.Kind == ir.Const && (g.Term.Value == 0 || g.Term.Value == 1 && (g.Relation == term.Less || g.Relation == term.GreaterEqual))
		holds = holds && g.Relation.Holds(1-int(g.Term.Value))
	}
	return holds, alike
}

// picksBest reports whether a body fails unless an atom has the best value of its key.
func (o ordering) picksBest(rule *ir.Rule, atom ir.Atom) bool {
	return slices.ContainsFunc(rule.Body, func(l ir.Literal) bool {
		if l.Kind != ir.AggregateLiteral {
			return o.deniesBetter(l, atom)
		}
		a := l.Aggregate.Classical()
		if len(a.Elements) != 1 {
			return false
		}
		e := a.Elements[0]
		if holds, alike := holdsForSome(a); alike {
			return holds == (l.Sign == ast.Not) && !computes(e.Tuple) && o.findsBetter(e.Condition, atom, a.Globals)
		}
		if (a.Function != ir.Min && a.Function != ir.Max) || closures.Direction(a.Function) != o.direction || l.Sign != ast.Positive || len(e.Condition) != 1 {
			return false
		}
		other, ok := o.rival(e.Condition[0], atom, a.Globals)
		return ok && e.Tuple[0].Same(other) && !computes(e.Tuple) && slices.ContainsFunc(a.Guards, func(g ir.Guard) bool {
			return g.Relation&o.better() == 0 && g.Term.Same(atom.Args[o.column])
		})
	})
}

func (o ordering) better() term.Relation {
	if o.direction < 0 {
		return term.Less
	}
	return term.Greater
}

// rival returns the value of a literal that ranges over all atoms with the key of the given one.
func (o ordering) rival(l ir.Literal, atom ir.Atom, bound []ir.Var) (ir.Term, bool) {
	if !o.isAtom(l) {
		return ir.Term{}, false
	}
	value, args := l.Args[o.column], slices.Clone(l.Args)
	args[o.column] = atom.Args[o.column]
	return value, value.Kind == ir.Variable && !slices.Contains(ir.AppendVars(slices.Clip(bound), atom.Args...), value.Var) && slices.EqualFunc(args, atom.Args, ir.Term.Same)
}

// findsBetter reports whether two literals say just that the key of an atom has a better value.
func (o ordering) findsBetter(literals []ir.Literal, atom ir.Atom, bound []ir.Var) bool {
	at := slices.IndexFunc(literals, o.isAtom)
	if len(literals) != 2 || at < 0 {
		return false
	}
	other, ok := o.rival(literals[at], atom, bound)
	test, value := literals[1-at], atom.Args[o.column]
	return ok && test.Kind == ir.Comparison && (test.Relation == o.better() && test.Args[0].Same(other) && test.Args[1].Same(value) ||
		test.Relation.Flip() == o.better() && test.Args[1].Same(other) && test.Args[0].Same(value))
}

// beaten returns the atom for which a rule such as "worse(X,D) :- len(X,D), len(X,E), E < D." finds a better one.
func (o ordering) beaten(rule *ir.Rule) (ir.Atom, bool) {
	for i, l := range rule.Body {
		if vars := distinctVars(l.Atom); o.isAtom(l) && vars != nil && rule.Kind == ir.Normal && o.findsBetter(exceptAt(rule.Body, i), l.Atom, nil) {
			head := distinctVars(rule.Head[0].Atom)
			return l.Atom, head != nil && len(head) == len(vars) && subset(head, vars)
		}
	}
	return ir.Atom{}, false
}

// deniesBetter reports whether a literal is the negation of the head of such a rule, for the given atom.
func (o ordering) deniesBetter(l ir.Literal, atom ir.Atom) bool {
	c := o.graph.Of(l.Pred)
	if l.Kind != ir.AtomLiteral || l.Sign != ast.Not || c == nil || len(c.Rules) != 1 {
		return false
	}
	beaten, ok := o.beaten(c.Rules[0])
	return ok && slices.EqualFunc(l.Args, c.Rules[0].Head[0].Args, func(arg, v ir.Term) bool {
		return arg.Same(atom.Args[slices.IndexFunc(beaten.Args, func(t ir.Term) bool { return t.Var == v.Var })])
	})
}

// onlyRulesOut reports whether a rule finds beaten atoms, and is read only to rule out an atom beside it.
func (o ordering) onlyRulesOut(rule *ir.Rule) bool {
	if _, ok := o.beaten(rule); !ok || !o.hidden(o.componentOf(rule)) {
		return false
	}
	pred := rule.Head[0].Pred
	return !slices.ContainsFunc(o.Uses(pred).Readers, func(reader *ir.Rule) bool {
		others := slices.DeleteFunc(slices.Clone(reader.Body), func(l ir.Literal) bool {
			return slices.ContainsFunc(reader.Body, func(atom ir.Literal) bool { return o.isAtom(atom) && o.deniesBetter(l, atom.Atom) })
		})
		return reader.WithBody(others).Reads(func(p ir.Pred) bool { return p == pred })
	})
}
