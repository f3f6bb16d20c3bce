package numbers

import (
	"maps"
	"slices"

	"github.com/aspjit/aspjit/internal/base/term"
	"github.com/aspjit/aspjit/internal/lang/ast"
	"github.com/aspjit/aspjit/internal/lang/ir"
)

// rewriteAll returns the rules that stand for those with valued atoms or unknown totals.
func (l *layout) rewriteAll() map[*ir.Rule][]*ir.Rule {
	replaced, swept := map[*ir.Rule][]*ir.Rule{}, l.sweepAll()
	for _, rule := range l.rules {
		if l.affects(rule) && rule.Origin.Hint == ast.NoHint {
			replaced[rule] = l.rewrite(rule)
		}
	}
	l.redirectCosts(replaced, swept)
	for _, p := range l.predicates() {
		replaced[p.original] = append(replaced[p.original], l.define(p)...)
	}
	wanted := l.wanted(replaced)
	for _, p := range l.predicates() {
		if p.keepsRules() {
			for _, rule := range l.graph.Definition(p.pred) {
				replaced[rule] = append(replaced[rule], rule.WithBody(rule.Body))
			}
		} else {
			replaced[p.original] = append(replaced[p.original], l.restore(p, wanted[p.pred])...)
		}
	}
	for _, pred := range slices.Sorted(maps.Keys(l.spans)) {
		s := l.spans[pred]
		replaced[s.rule] = append(replaced[s.rule], l.waitForMeanings(pred, s))
	}
	for constraint, cases := range swept {
		for _, rule := range cases {
			if replaced[rule] == nil {
				replaced[rule] = []*ir.Rule{rule}
			}
			replaced[constraint] = append(replaced[constraint], replaced[rule]...)
			delete(replaced, rule)
		}
	}
	return replaced
}

// wanted returns the predicates that need a ground atom for each value, because the search still reads them as they are.
func (l *layout) wanted(replaced map[*ir.Rule][]*ir.Rule) map[ir.Pred]bool {
	wanted := map[ir.Pred]bool{}
	var want func(pred ir.Pred)
	wantAll := func(rules []*ir.Rule) {
		for _, rule := range rules {
			rule.VisitAtoms(func(atom *ir.Literal, _ bool) { want(atom.Pred) })
		}
	}
	want = func(pred ir.Pred) {
		if p := l.valued[pred]; p != nil && !wanted[pred] {
			if wanted[pred] = true; p.keepsRules() {
				wantAll(l.graph.Definition(pred))
			}
		}
	}
	for _, rule := range l.rules {
		if parts, ok := replaced[rule]; ok {
			wantAll(parts)
		} else {
			wantAll([]*ir.Rule{rule})
		}
	}
	for pred := range l.valued {
		if l.observed(pred) {
			want(pred)
		}
	}
	return wanted
}

// define returns what a valued predicate needs besides its rewritten rules.
func (l *layout) define(p *predicate) (rules []*ir.Rule) {
	if facts := l.db.Relation(p.pred); facts.Len() > 0 {
		given := l.db.AddHelper(facts.Arity())
		l.db.Relation(given).AppendAll(facts.Values(), facts.Len())
		l.db.Tables[given].Given = facts.Len()
		rule, head := l.blank(p.original, p.pred)
		rules = l.rewrite(derive(rule, head, ir.Literal{Atom: atom(given, head.Args...)}))
	}
	if p.direction != 0 {
		l.tuning.Best.Taken()
		return append(rules, l.defineBest(p)...)
	}
	if p.listed {
		l.tuning.Listed.Taken()
		return rules
	}
	if !p.guessed {
		rule, way := l.blank(p.original, p.ways)
		return append(rules, derive(rule, atom(p.has, way.Args[:len(way.Args)-len(p.columns)-1]...), ir.Literal{Atom: way}))
	}
	for _, c := range l.covers[p.pred] {
		first := slices.IndexFunc(l.covers[p.pred], func(other cover) bool { return other.constraint == c.constraint })
		group := quoted(l.all, []int{first}, ir.VarTerms(c.group)...)
		rules = append(rules, l.rewrite(derive(c.constraint, atom(p.covers, append(p.key(c.atom.Args), group)...), c.body...))...)
	}
	return rules
}

// restore returns the rules that give a valued predicate its atoms back: all of them, or just those of an answer.
func (l *layout) restore(p *predicate, all bool) (rules []*ir.Rule) {
	rule, head := l.blank(p.original, p.pred)
	body := []ir.Literal{{Atom: atom(p.has, p.key(head.Args)...)}, {Atom: atom(p.values, head.Args...)}}
	if all {
		body = nil
		for _, column := range p.columns {
			body = append(body, l.singleValue(head, column))
		}
	}
	rules = append(rules, derive(rule, head, body...))
	for _, column := range slices.Sorted(maps.Keys(p.singles)) {
		l.tuning.SingleValues.Taken()
		w := &writer{reading: &reading{analysis: l.analysis, rule: p.original}, layout: l, draft: rule.WithBody(nil)}
		variable, has := l.variableOf(head, column), ir.Literal{Atom: atom(p.has, p.key(head.Args)...)}
		between := w.between(head.Args[column], variable, variable, []ir.Literal{has}, []*predicate{p})
		single, equal := l.singleValue(head, column).Atom, l.test(l.comparison(variable, term.Equal, head.Args[column]), true)
		span, listing := between[0], between[1]
		from, to := listing.Args[1], listing.Args[2]
		rules = append(append(rules, w.rules...),
			derive(w.draft, single, has, span, ir.Compare(from, term.Less, to), listing, equal),
			derive(w.draft, single, has, span, ir.Compare(from, term.Equal, to), ir.Compare(head.Args[column], term.Equal, from), equal))
	}
	return rules
}

// singleValue returns the literal that says that a column of a valued atom is what the atom has there.
func (l *layout) singleValue(valued ir.Atom, column int) ir.Literal {
	p := l.valued[valued.Pred]
	args := append(p.key(valued.Args), valued.Args[column])
	if _, ok := p.singles[column]; !ok {
		p.singles[column] = l.db.AddHelper(len(args))
	}
	return ir.Literal{Atom: atom(p.singles[column], args...)}
}

// redirectCosts gives this package all tuples of the objective that could equal one with an unknown.
func (l *layout) redirectCosts(replaced, swept map[*ir.Rule][]*ir.Rule) {
	for _, pred := range slices.Sorted(maps.Keys(l.costs)) {
		table, into := l.db.Tables[pred], l.db.Tables[l.costs[pred]]
		into.Relation.AppendAll(table.Relation.Values(), table.Relation.Len())
		into.Given, table.Given = table.Given, 0
		table.Reset()
		var rules []*ir.Rule
		for _, rule := range l.graph.Definition(pred) {
			if rules = append(rules, swept[rule]...); swept[rule] == nil {
				rules = append(rules, rule)
			}
		}
		for _, rule := range rules {
			if replaced[rule] == nil {
				replaced[rule] = []*ir.Rule{rule}
			}
			for i, part := range replaced[rule] {
				if part.Head[0].Pred == pred {
					replaced[rule][i] = derive(part, atom(l.costs[pred], part.Head[0].Args...), part.Body...)
				}
			}
		}
	}
}
