package numbers

import (
	"math"
	"slices"

	"github.com/aspjit/aspjit/internal/base/term"
	"github.com/aspjit/aspjit/internal/ground/aspif"
	"github.com/aspjit/aspjit/internal/lang/ast"
	"github.com/aspjit/aspjit/internal/lang/ir"
	"github.com/aspjit/aspjit/join"
	"github.com/aspjit/aspjit/scc"
)

// Two things move out of a body into rules of their own: the elements of an aggregate whose value is unknown,
// and the unknown ends of a range. Those rules take as much of the body as they need to be safe.

// body rewrites the body of the rule.
func (w *writer) body() []ir.Literal {
	body := w.literals(w.rule.Body)
	var ranges []ir.Literal
	for _, l := range w.rule.Body {
		if l.Kind == ir.Range && !w.unknown(l.Args[0]) && w.unknown(l.Args[1:]...) {
			ranges = append(ranges, l)
		}
	}
	var sources []*predicate
	w.rule.VisitAtoms(func(atom *ir.Literal, _ bool) {
		if p := w.layout.valued[atom.Pred]; p != nil {
			sources = append(sources, p)
		}
	})
	for len(ranges) > 0 {
		at := slices.IndexFunc(ranges, func(l ir.Literal) bool { return w.context(body, w.singleVars(l.Args[1:]...)) != nil })
		if at < 0 {
			refuse(unsafe, w.cheapest(w.nodesOf(w.rule))...)
		}
		args := ranges[at].Args
		if w.context(body, w.singleVars(args[0])) == nil {
			context := w.context(body, w.singleVars(args[1:]...))
			body = append(body, w.between(args[0], w.quote(args[1]), w.quote(args[2]), context, sources)...)
		}
		ranges = slices.Delete(ranges, at, at+1)
	}
	for i := range w.rule.Body {
		if total, ok := w.totals[&w.rule.Body[i]]; ok {
			w.hoistElements(&w.rule.Body[i], total, body)
		}
	}
	return body
}

// singleVars returns the variables that the quoted terms have, ascending and each once.
func (w *writer) singleVars(terms ...ir.Term) []ir.Var {
	return slices.Compact(slices.Sorted(slices.Values(ir.AppendVars(nil, w.quoteAll(terms)...))))
}

// context returns literals of body that bind vars, closed ones if they are enough, or nil if none are.
func (w *writer) context(body []ir.Literal, vars []ir.Var) []ir.Literal {
	open := func(pred ir.Pred) bool {
		return !w.isClosed(pred) || w.db.Tables[pred].Role != ir.User && w.graph.Of(pred) == nil
	}
	for _, spared := range []func(ir.Literal) bool{
		func(l ir.Literal) bool { return l.Reads(open) || len(vars) == 0 },
		func(l ir.Literal) bool { return l.Reads(open) && !l.Binds() },
		w.layout.isTest,
	} {
		context := join.SafeOrder(slices.DeleteFunc(slices.Clone(body), spared))
		if bound := ir.BodyVars(context); !slices.ContainsFunc(vars, func(v ir.Var) bool { return !slices.Contains(bound, v) }) {
			return append([]ir.Literal{}, context...)
		}
	}
	return nil
}

// aggregate rewrites an aggregate: as a test of its total if that is unknown, and otherwise just its conditions.
func (w *writer) aggregate(literal *ir.Literal) []ir.Literal {
	l, a := w.layout, literal.Aggregate
	if w.unknown(valueTerms(a)...) {
		var guards []ir.Term
		for _, g := range a.Guards {
			guards = append(guards, l.comparison(w.total(literal), g.Relation, w.quote(g.Term)))
		}
		return append(w.defined(guardTerms(a)...), l.test(quoted(l.all, nil, guards...), literal.Sign != ast.Not))
	}
	changed := *literal
	changed.Aggregate = &ir.Aggregate{Function: a.Function, Guards: a.Guards, Globals: w.singleVars(ir.VarTerms(a.Globals)...)}
	for _, e := range a.Elements {
		e.Condition = w.literals(e.Condition)
		if e.Then != nil && e.Then.Kind == ir.Comparison {
			e.Then = &w.literal(e.Then)[0]
		}
		changed.Aggregate.Elements = append(changed.Aggregate.Elements, e)
	}
	return []ir.Literal{changed}
}

// total returns the quoted value of an aggregate.
func (w *writer) total(literal *ir.Literal) ir.Term {
	if _, ok := w.totals[literal]; !ok {
		l, globals := w.layout, w.singleVars(ir.VarTerms(literal.Aggregate.Globals)...)
		w.totals[literal] = quoted(l.total, []int{len(l.totals)}, ir.VarTerms(globals)...)
		stratum := -1
		w.rule.VisitAtoms(func(atom *ir.Literal, _ bool) {
			if c := w.graph.Of(atom.Pred); c != nil {
				stratum = max(stratum, c.Index)
			}
		})
		recursive := w.readsOwn(w.rule, literal)
		l.totalsInRecursion = l.totalsInRecursion || recursive
		l.totals = append(l.totals, total{w.rule, literal.Aggregate.Function, recursive, stratum, l.addMeaning(2, w.component())})
	}
	return w.totals[literal]
}

// component returns the component of the rule, or nil if it defines nothing.
func (w *writer) component() *scc.Component {
	if len(w.rule.Head) == 0 {
		return nil
	}
	return w.graph.Of(w.rule.Head[0].Pred)
}

// hoistElements writes the rules for the tuples of a total. They are right wherever the context holds, and so wherever the total is used.
func (w *writer) hoistElements(literal *ir.Literal, total ir.Term, body []ir.Literal) {
	context := w.context(body, ir.AppendVars(nil, total))
	if context == nil {
		refuse(unsafe, w.cheapest(w.nodesOf(w.rule))...)
	}
	for _, e := range literal.Aggregate.Elements {
		head := atom(w.layout.totals[total.Args[0].Value].elements, total, quoted(term.Unit, nil, w.quoteAll(e.Tuple)...))
		w.emit(head, slices.Concat(context, w.literals(e.Condition), w.defined(e.Tuple...)))
	}
}

// A span is a closed predicate (variables..., low, high) with the integers that can lie between two quoted terms.
// If those are the same, a row may also have the one value that is no integer.
// It is filled by Selection.Fill, when all that the terms are made of has been grounded.
type span struct {
	ends    ir.Pred // (variables..., the two terms)
	rule    *ir.Rule
	sources []*predicate
	totals  []ir.Pred // the elements of those in the rule itself
}

// between returns literals that give a variable each integer which can lie between two quoted terms.
func (w *writer) between(v, low, high ir.Term, context []ir.Literal, sources []*predicate) []ir.Literal {
	l, key := w.layout, slices.Clip(ir.VarTerms(w.singleVars(low, high)))
	s, pred := &span{ends: l.add(len(key)+2, ir.Numbers), rule: w.rule, sources: sources}, l.db.AddHelper(len(key)+2)
	for _, total := range w.totals {
		s.totals = append(s.totals, l.totals[total.Args[0].Value].elements)
	}
	if len(w.rule.Head) > 0 && l.valued[w.rule.Head[0].Pred] != nil && !slices.Contains(l.rules, w.rule) {
		s.rule = l.valued[w.rule.Head[0].Pred].original
	}
	l.spans[pred] = s
	w.emit(atom(s.ends, append(key, low, high)...), context)
	from, to := ir.VarTerm(w.draft.NewVar()), ir.VarTerm(w.draft.NewVar())
	return []ir.Literal{{Atom: atom(pred, append(key, from, to)...)}, {Kind: ir.Range, Atom: ir.Atom{Args: []ir.Term{v, from, to}}}}
}

// waitForMeanings returns a rule for a span that never runs. It only puts the span after all that it depends on.
func (l *layout) waitForMeanings(pred ir.Pred, s *span) *ir.Rule {
	below := l.graph.Below(func(c *scc.Component) bool {
		return slices.ContainsFunc(s.sources, func(p *predicate) bool { return l.graph.Of(p.pred) == c })
	})
	awaited := append(slices.Clip(s.totals), s.ends)
	for meaning, c := range l.home {
		if c != nil && below[c.Index] {
			awaited = append(awaited, meaning)
		}
	}
	rule := &ir.Rule{Origin: s.rule.Origin}
	for _, read := range slices.Compact(slices.Sorted(slices.Values(awaited))) {
		rule.Body = append(rule.Body, ir.Literal{Atom: l.anyAtom(rule, read)})
	}
	return derive(rule, atom(pred, slices.Repeat([]ir.Term{ir.ConstTerm(0)}, l.db.Tables[pred].Arity)...), rule.Body...)
}

// Fill fills a component's table and returns true if it is a span. If that cannot be done, it revises the selection.
func (s *Selection) Fill(c *scc.Component) bool {
	if !s.Active() {
		return false
	}
	l := s.layout
	at := slices.IndexFunc(c.Preds, func(pred ir.Pred) bool { return l.spans[pred] != nil })
	if at < 0 {
		return false
	}
	s.attempt(func() { l.fill(c.Preds[at], c.Recursive) })
	return true
}

func (l *layout) fill(pred ir.Pred, recursive bool) {
	s := l.spans[pred]
	var sources []node
	for _, p := range s.sources {
		sources = append(sources, l.nodesAt(p.pred)...)
	}
	if s.totals != nil {
		sources = l.nodesOf(s.rule)
	}
	blamed := l.cheapest(sources)
	if recursive {
		refuse(ownValues, blamed...)
	}
	b, ends := newBuilder(l, &aspif.Program{Atoms: math.MaxInt32 / 2}), l.db.Relation(s.ends)
	width := ends.Arity() - 2
	for _, t := range ends.Values() {
		b.prepare(t)
	}
	b.settle()
	size := 0.0
	for row := range ends.Len() {
		key, low, high := slices.Clip(ends.Row(row)[:width]), ends.Row(row)[width], ends.Row(row)[width+1]
		if v := b.value(low); low == high && v.isTerm() {
			l.db.Relation(pred).Insert(append(key, v.otherwise, v.otherwise))
		}
		for _, part := range b.between(low, high) {
			size += float64(part.width()) + 1
			l.db.Relation(pred).Insert(append(key, l.terms.Int(part.low), l.terms.Int(part.high)))
		}
	}
	// A derived number may reach few of the values between its bounds. A guess reaches them all, unless other literals
	// rule them out, so it is given up only where they would not fit in any memory.
	const guessedShare = 16
	most := l.tuning.Endless
	if s.totals == nil && !slices.ContainsFunc(s.sources, func(p *predicate) bool { return !p.guessed }) {
		most *= guessedShare
	}
	if size > most {
		refuse(tooMany, blamed...)
	}
}
