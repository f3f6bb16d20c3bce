package transform

import (
	"slices"

	"github.com/aspjit/aspjit/internal/base/term"
	"github.com/aspjit/aspjit/internal/lang/ir"
	"github.com/aspjit/aspjit/join"
	"github.com/aspjit/aspjit/scc"
)

// A call is an atom that a rule reads, with the literals that have to hold for it to matter.
type call struct {
	ir.Atom
	rule    *ir.Rule
	context []ir.Literal
}

func (w *Workbench) callsOf(c *scc.Component, rule *ir.Rule) (calls []call) {
	add := func(literals, context []ir.Literal) {
		for _, l := range literals {
			if l.Kind == ir.AtomLiteral && w.graph.Of(l.Pred) == c {
				calls = append(calls, call{l.Atom, rule, context})
			}
		}
	}
	add(rule.Body, rule.Body)
	for _, l := range rule.Body {
		if l.Kind == ir.AggregateLiteral {
			for _, e := range l.Aggregate.Classical().Elements {
				add(e.Condition, slices.Concat(rule.Body, e.Condition))
			}
		}
	}
	for _, h := range rule.Head {
		add(h.Condition, slices.Concat(rule.Body, h.Condition))
	}
	return calls
}

// demandOn returns nil if all of a component may be needed, or finding out costs too much.
func (q *inquiry) demandOn(c *scc.Component) *demand {
	var calls []call
	for _, reader := range q.readers(c) {
		calls = append(calls, q.callsOf(c, reader)...)
	}
	if len(calls) > mostDemandRules {
		return nil
	}
	d := new(demand)
	for _, k := range calls {
		if !q.ask(c, d, k) {
			return nil
		}
	}
	for _, p := range d.patterns {
		d.seeds = append(d.seeds, q.db.Relation(p.magic).Len())
	}
	if c.Recursive && !q.passDown(c, d) {
		return nil
	}
	return d
}

// ask adds the seeds of a call to a demand. It reports whether they are few.
func (q *inquiry) ask(c *scc.Component, d *demand, k call) bool {
	if !q.ready(k.context) {
		return false
	}
	if q.neverHolds(k) {
		return true
	}
	if q.machine.MayOverflow(q.db.Source(), k.rule) {
		return false
	}
	if q.seed(c, d, k) {
		return true
	}
	upper := q.componentOf(k.rule)
	if _, known := q.above[upper]; !known && len(q.promised[upper]) > 0 {
		q.above[upper] = q.promised[upper][0]
	} else if !known && q.restrictable(upper) {
		q.above[upper] = q.demandOn(upper)
	}
	if q.above[upper] == nil {
		return false
	}
	for _, p := range q.above[upper].patterns {
		if p.pred != k.rule.Head[0].Pred {
			continue
		}
		rule := guarded(k.rule.WithBody(k.context), p)
		if !q.seed(c, d, call{k.Atom, rule, rule.Body}) {
			return false
		}
	}
	return true
}

// neverHolds reports whether an atom beside a call has no row, as when a fact that switches a rule on is missing.
func (q *inquiry) neverHolds(k call) bool {
	return slices.ContainsFunc(k.context, func(l ir.Literal) bool {
		if !l.Binds() || !q.available(l.Pred) {
			return false
		}
		if distinctVars(l.Atom) != nil {
			return q.db.Relation(l.Pred).Len() == 0
		}
		found := q.db.AddHelper(0)
		return q.try([]*ir.Rule{k.rule.Define(found, nil, []ir.Literal{l})}, q.work, 1) && q.db.Relation(found).Len() == 0
	})
}

// seed evaluates the columns of a call that take few values. It reports whether there are any.
func (q *inquiry) seed(c *scc.Component, d *demand, k call) bool {
	binders := q.relaxed(k.context)
	bound := ir.BodyVars(binders)
	into := func(pred ir.Pred, columns []int) []*ir.Rule {
		args := pickTerms(k.Args, columns)
		return []*ir.Rule{derivation(k.rule, pred, args, linked(binders, ir.AppendVars(nil, args...)))}
	}
	columns := columnsWhere(k.Args, func(column int, arg ir.Term) bool {
		return (c != q.inHand || q.columns == nil || slices.Contains(q.columns, column)) && subset(ir.AppendVars(nil, arg), bound) &&
			q.try(into(q.db.AddHelper(1), []int{column}), q.work, q.values(c, k.Pred, column)/q.demandTuning.Gain)
	})
	if columns == nil {
		return false
	}
	if c == q.inHand && len(columns) > len(q.widest) {
		q.widest = columns
	}
	p := q.patternFor(d, k.Pred, columns)
	return q.try(into(p.magic, p.columns), q.work, q.work)
}

// patternFor returns a pattern over some of the given columns, which it adds if there is none.
func (q *inquiry) patternFor(d *demand, pred ir.Pred, columns []int) pattern {
	for _, p := range d.patterns {
		if p.pred == pred && !slices.ContainsFunc(p.columns, func(column int) bool { return !slices.Contains(columns, column) }) {
			return p
		}
	}
	d.patterns = append(d.patterns, pattern{pred, columns, q.db.AddHelper(len(columns))})
	return d.patterns[len(d.patterns)-1]
}

// passDown closes a demand under the recursion of its component. It reports whether that stays bound, and small.
func (q *inquiry) passDown(c *scc.Component, d *demand) bool {
	const mostPatterns = 4 // for each predicate
	var rules []*ir.Rule
	for i := 0; i < len(d.patterns); i++ {
		p := d.patterns[i]
		for _, rule := range c.Rules {
			if rule.Head[0].Pred != p.pred {
				continue
			}
			if !q.ready(rule.Body) {
				return false
			}
			rule = guarded(rule, p)
			binders := linked(q.relaxed(rule.Body), rule.Body[0].AppendVars(nil))
			for _, k := range q.callsOf(c, rule) {
				bound := ir.BodyVars(binders)
				columns := columnsWhere(k.Args, func(_ int, arg ir.Term) bool { return subset(ir.AppendVars(nil, arg), bound) })
				if columns == nil || len(d.patterns) > mostPatterns*len(c.Preds) {
					return false
				}
				called := q.patternFor(d, k.Pred, columns)
				args := pickTerms(k.Args, called.columns)
				d.mixed = d.mixed || called.magic != p.magic
				if called.magic != p.magic || !slices.EqualFunc(args, rule.Body[0].Args, ir.Term.Same) {
					rules = append(rules, derivation(rule, called.magic, args, append(slices.Clip(binders), rule.Body[0])))
				}
			}
		}
	}
	return q.try(rules, q.work, q.work)
}

// linked returns the literals that are tied to some variables, however indirectly. The others would only multiply them.
// A comparison is no tie, unless it is an equation or a range and so can bind.
func linked(literals []ir.Literal, vars []ir.Var) []ir.Literal {
	taken := make([]bool, len(literals))
	for again := true; again; {
		again = false
		for i, l := range literals {
			ties := l.Binds() || l.Kind == ir.Range || l.Kind == ir.Comparison && l.Relation == term.Equal
			if own := l.AppendVars(nil); !taken[i] && (ties && len(intersect(own, vars)) > 0 || len(own) > 0 && subset(own, vars)) {
				taken[i], vars, again = true, append(vars, own...), true
			}
		}
	}
	var found []ir.Literal
	for i, l := range literals {
		if taken[i] {
			found = append(found, l)
		}
	}
	return join.SafeOrder(found)
}
