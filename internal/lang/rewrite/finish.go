package rewrite

import (
	"slices"

	"github.com/aspjit/aspjit/internal/base/source"
	"github.com/aspjit/aspjit/internal/lang/ir"
)

// derive emits "head :- body".
func (r *rewriter) derive(head ir.Atom, body conjunction) {
	r.emit(ir.Rule{Kind: ir.Normal, Head: []ir.HeadAtom{{Atom: head}}, Body: body})
}

// emit adds a draft to the program: as a rule, as a fact, or not at all if it can never apply.
func (r *rewriter) emit(draft ir.Rule) {
	r.poll()
	rule, applies := r.finish(draft)
	if !applies {
		return
	}
	// An edge stays a rule, so that a cycle can be traced to its statements.
	if rule.Kind == ir.Normal && len(rule.Body) == 0 && !r.inStep && r.out.Preds[rule.Head[0].Pred].Role != ir.Edges {
		if args, ground := valuesOf(rule.Head[0].Args); ground {
			r.addFact(rule.Head[0].Pred, args)
			return
		}
	}
	kept := rule
	r.out.Rules = append(r.out.Rules, &kept)
}

// checkSafety reports the unsafe variables of terms and a body that make no rule.
func (r *rewriter) checkSafety(terms []ir.Term, body conjunction) {
	r.finish(ir.Rule{Head: []ir.HeadAtom{{Atom: ir.Atom{Args: terms}}}, Body: body})
}

// A finisher turns one draft into a rule that shares nothing with it.
type finisher struct {
	*rewriter
	numbered []ir.Var // the draft's variable for each variable of the rule
	globals  ir.Var   // the variables below this occur outside elements
}

// finish checks the safety of a draft and returns it in its final form, if it can ever apply.
func (r *rewriter) finish(draft ir.Rule) (ir.Rule, bool) {
	f := finisher{rewriter: r}
	rule := ir.Rule{Kind: draft.Kind, Head: slices.Clone(draft.Head), Origin: r.origin}
	var needed []ir.Term
	for i, h := range rule.Head {
		if len(h.Condition) == 0 {
			rule.Head[i].Args = f.renumberAll(h.Args)
			needed = append(needed, rule.Head[i].Args...)
		}
	}
	rule.Truth = f.renumber(draft.Truth)
	needed = append(needed, rule.Truth)
	body := f.conjunction(draft.Body)
	f.globals = ir.Var(len(f.numbered))

	for _, l := range body {
		if l.Kind == ir.AggregateLiteral {
			f.elements(l.Aggregate)
		}
	}
	f.conditionalHeads(&rule)
	body, applies := f.settle(body, needed, 0, f.globals)
	rule.Body = body

	f.forget(0)
	if len(f.numbered) > 0 {
		rule.Vars = make([]string, len(f.numbered))
	}
	for i, v := range f.numbered {
		if name := r.vars[v].name; name != anonymous {
			rule.Vars[i] = name
		}
	}
	return rule, applies
}

// conditionalHeads finishes the head atoms that have conditions, and gives a disjunction its true kind.
func (f *finisher) conditionalHeads(rule *ir.Rule) {
	kept := rule.Head[:0]
	for _, h := range rule.Head {
		if len(h.Condition) == 0 {
			kept = append(kept, h)
		} else if e, applies := f.element(ir.Element{Tuple: h.Args, Condition: h.Condition}); applies {
			kept = append(kept, ir.HeadAtom{Atom: ir.Atom{Pred: h.Pred, Args: e.Tuple}, Condition: e.Condition})
		}
	}
	rule.Head = kept
	switch {
	case rule.Kind != ir.Disjunction:
	case len(kept) == 0:
		rule.Kind, rule.Head = ir.Constraint, nil
	case len(kept) == 1 && len(kept[0].Condition) == 0:
		rule.Kind = ir.Normal
	}
}

// elements finishes the elements of an aggregate and finds its Globals.
func (f *finisher) elements(aggregate *ir.Aggregate) {
	var vars []ir.Var
	drafts := aggregate.Elements
	aggregate.Elements = make([]ir.Element, 0, len(drafts))
	for _, draft := range drafts {
		f.poll()
		e, applies := f.element(draft)
		if !applies {
			continue
		}
		aggregate.Elements = append(aggregate.Elements, e)
		vars = ir.AppendVars(vars, e.Tuple...)
		for _, l := range e.Condition {
			vars = l.AppendVars(vars)
		}
		if e.Then != nil {
			vars = e.Then.AppendVars(vars)
		}
	}
	vars = slices.DeleteFunc(vars, func(v ir.Var) bool { return v >= f.globals })
	aggregate.Globals = slices.Compact(slices.Sorted(slices.Values(vars)))
}

// element finishes an element, with new numbers for its local variables.
func (f *finisher) element(draft ir.Element) (e ir.Element, applies bool) {
	first := ir.Var(len(f.numbered))
	e.Tuple = f.renumberAll(draft.Tuple)
	if draft.Then != nil {
		then := *draft.Then
		then.Args = f.renumberAll(then.Args)
		e.Then = &then
	}
	condition := f.conjunction(draft.Condition)
	e.Condition, applies = f.settle(condition, e.Tuple, first, ir.Var(len(f.numbered)))
	f.forget(first)
	if !applies {
		f.numbered = f.numbered[:first]
	}
	return e, applies
}

// conjunction lifts and renumbers literals, apart from the elements of aggregates.
func (f *finisher) conjunction(draft conjunction) conjunction {
	literals := f.lift(draft)
	for i, l := range literals {
		literals[i].Args = f.renumberAll(l.Args)
		if l.Kind == ir.AggregateLiteral {
			aggregate := *l.Aggregate
			aggregate.Guards = slices.Clone(aggregate.Guards)
			for n, guard := range aggregate.Guards {
				aggregate.Guards[n].Term = f.renumber(guard.Term)
			}
			literals[i].Aggregate = &aggregate
		}
	}
	return literals
}

func (f *finisher) renumberAll(terms []ir.Term) []ir.Term {
	renumbered := slices.Clone(terms)
	for i, t := range terms {
		renumbered[i] = f.renumber(t)
	}
	return renumbered
}

func (f *finisher) renumber(t ir.Term) ir.Term {
	if t.Kind != ir.Variable {
		t.Args = f.renumberAll(t.Args)
		return t
	}
	v := &f.vars[t.Var]
	if v.number == 0 {
		f.numbered = append(f.numbered, t.Var)
		v.number = ir.Var(len(f.numbered))
	}
	return ir.VarTerm(v.number - 1)
}

// forget ends the scope of the rule's variables from first on.
func (f *finisher) forget(first ir.Var) {
	for _, v := range f.numbered[first:] {
		f.vars[v].number = 0
	}
}

// settle makes sure that literals bind the variables from first up to end, removes those that
// always hold, and reports whether the rest can hold. The terms needed are evaluated where they do.
func (f *finisher) settle(literals conjunction, needed []ir.Term, first, end ir.Var) (conjunction, bool) {
	literals, unsafe := f.bindAll(literals, first, end)
	if len(unsafe) > 0 {
		// Like gringo, forgive what could never apply: q(X+n), say, if n was not given a value.
		if !f.warnIfNeverDefined(literals, needed) {
			for _, v := range unsafe {
				f.reportUnsafe(f.vars[f.numbered[v]])
			}
		}
		return nil, false
	}
	kept := literals[:0]
	for _, l := range literals {
		switch {
		case l.Kind == ir.Comparison && l.Args[0].Kind == ir.Const && l.Args[1].Kind == ir.Const:
			if !l.Relation.Holds(f.terms.Compare(l.Args[0].Value, l.Args[1].Value)) {
				return nil, false
			}
		case l.Kind == ir.AggregateLiteral && l.Aggregate.Function == ir.All && len(l.Aggregate.Elements) == 0:
		default:
			kept = append(kept, l)
		}
	}
	return kept, true
}

func (r *rewriter) warnIfNeverDefined(literals conjunction, needed []ir.Term) bool {
	warn := func(t ir.Term) bool {
		never := r.neverDefined(t)
		if never {
			r.warnf(t.Pos, source.OperationUndefined, "this operation is never defined, so what contains it is dropped")
		}
		return never
	}
	inGuard := func(guard ir.Guard) bool { return contains(warn, guard.Term) }
	return contains(warn, needed...) || slices.ContainsFunc(literals, func(l ir.Literal) bool {
		return contains(warn, l.Args...) || l.Kind == ir.AggregateLiteral && slices.ContainsFunc(l.Aggregate.Guards, inGuard)
	})
}
