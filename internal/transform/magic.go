package transform

import (
	"math"
	"slices"

	"github.com/aspjit/aspjit/internal/base/term"
	"github.com/aspjit/aspjit/internal/lang/ir"
	"github.com/aspjit/aspjit/join"
	"github.com/aspjit/aspjit/scc"
)

// Magic sets (Bancilhon, Maier, Sagiv and Ullman, 1986) keep a hidden predicate to the atoms that some rule asks for:
//
//	same(X,Y) :- up(X,P), same(P,Q), up(Y,Q).     n(N) :- N = #count { Y : same(7,Y) }.
//
// becomes
//
//	same(X,Y) :- m(X), up(X,P), same(P,Q), up(Y,Q).     with     m(7).   m(P) :- m(X), up(X,P).
//
// Here m is evaluated on the spot, over all atoms that are possible. So it is closed whatever is guessed, it
// cannot break stratification, and its real size decides whether the rewriting pays. An atom in m has all its
// derivations. One outside is missing, but stands only in instances in which another literal is false.

// mostDemandRules bounds the rules of a component, and those that read it, since each is tried by itself.
const mostDemandRules = 200

// A pattern says that a predicate is needed only where some of its columns are a row of magic.
type pattern struct {
	pred    ir.Pred
	columns []int
	magic   ir.Pred
}

// A demand is all that is asked of a component.
type demand struct {
	patterns []pattern
	seeds    int // the rows of the first pattern that were asked for from outside
}

// An inquiry finds the demand on one component, and on those above it that pass a demand down.
type inquiry struct {
	*Workbench
	scale float64 // the number of values that a column has, for lack of better knowledge
	work  float64 // what one evaluation may cost
	above map[*scc.Component]*demand
	// For the component in hand: the columns that may be seeded, or nil for all, and the most that were.
	columns, widest []int
}

func (w *Workbench) magicSets(rules []*ir.Rule) Replacements {
	c := w.inHand()
	if len(w.promised[c]) > 0 {
		return w.restrict(rules, w.promised[c]...)
	}
	q := w.newInquiry(c)
	if q == nil {
		return nil
	}
	best := q.attempt(c, nil)
	// A recursion may do better without some of the columns that are bound.
	for _, columns := range q.fewerColumns(c) {
		if other := q.attempt(c, columns); other.size < best.size {
			best = other
		}
	}
	// Outside their demand, the components above would be wrong.
	for upper, d := range best.above {
		if d != nil && !slices.Contains(w.promised[upper], d) {
			w.promised[upper] = append(w.promised[upper], d)
		}
	}
	return best.replaced
}

// A restriction is one way to apply a demand. Its size is infinite if it is none, or does not pay.
type restriction struct {
	replaced Replacements
	above    map[*scc.Component]*demand
	size     float64
}

// attempt seeds only the given columns of a component, or any if that is nil.
func (q *inquiry) attempt(c *scc.Component, columns []int) restriction {
	q.above, q.columns = map[*scc.Component]*demand{}, columns
	if d := q.demandOn(c); d != nil {
		if replaced := q.fromSeeds(c, d); replaced != nil {
			return restriction{replaced, q.above, float64(d.seeds) * float64(q.db.Relation(d.patterns[0].magic).Len())}
		}
		if q.share(c, d)*q.demandTuning.Gain <= 1 {
			return restriction{q.restrict(c.Rules, d), q.above, q.size(c, d)}
		}
	}
	return restriction{size: math.Inf(1)}
}

// fewerColumns returns parts of the most columns that a call has bound: those that pass through the recursion, and the others.
func (q *inquiry) fewerColumns(c *scc.Component) (parts [][]int) {
	if !c.Recursive || len(q.widest) < 2 {
		return nil
	}
	var passing, others []int
	for _, column := range q.widest {
		if slices.ContainsFunc(c.Rules, func(r *ir.Rule) bool {
			return slices.ContainsFunc(q.callsOf(c, r), func(k call) bool {
				return column >= min(len(k.Args), len(r.Head[0].Args)) || !k.Args[column].Same(r.Head[0].Args[column])
			})
		}) {
			others = append(others, column)
		} else {
			passing = append(passing, column)
		}
	}
	if passing == nil || others == nil {
		return [][]int{q.widest[:len(q.widest)/2], q.widest[len(q.widest)/2:]}
	}
	return [][]int{passing, others}
}

// size estimates the atoms that a demand leaves, with one free column for each row.
func (q *inquiry) size(c *scc.Component, d *demand) (total float64) {
	for _, p := range d.patterns {
		total += float64(q.db.Relation(p.magic).Len()) * max(q.answers(c, p), 1)
	}
	return total
}

// answers returns the most values that a free column of a pattern has.
func (q *inquiry) answers(c *scc.Component, p pattern) (most float64) {
	for column := range q.db.Tables[p.pred].Arity {
		if !slices.Contains(p.columns, column) {
			most = max(most, q.values(c, p.pred, column))
		}
	}
	return most
}

// newInquiry returns nil for a component that has to stay whole, or is too small to matter.
func (w *Workbench) newInquiry(c *scc.Component) *inquiry {
	if len(c.Rules) > mostDemandRules || !w.hidden(c) || slices.ContainsFunc(c.Rules, func(r *ir.Rule) bool { return r.Reads(w.db.Deferred) }) {
		return nil
	}
	q, tuned := &inquiry{Workbench: w}, w.demandTuning
	if !c.Recursive && w.estimate(c.Rules...) < tuned.Large {
		return nil
	}
	input, widest := 0, 0
	for _, rule := range c.Rules {
		rule.VisitAtoms(func(atom *ir.Literal, _ bool) { input += w.db.Relation(atom.Pred).Len() })
	}
	for _, pred := range c.Preds {
		widest = max(widest, w.db.Tables[pred].Arity)
		for column := range w.db.Tables[pred].Arity {
			q.scale = max(q.scale, w.spread(c, pred, column))
		}
	}
	if c.Recursive && (widest < 2 || q.scale*q.scale < tuned.Large) || !w.restrictable(c) {
		return nil
	}
	q.work = tuned.WorkPerRow*(float64(input)+q.scale) + tuned.FreeWork
	return q
}

func (w *Workbench) restrictable(c *scc.Component) bool {
	return c != nil && len(c.Rules) <= mostDemandRules && w.hidden(c) && !w.Evaluated(c) && !slices.ContainsFunc(c.Rules, w.mayOverflowLater)
}

// mayOverflowLater is MayOverflow for a rule that reads atoms yet to be derived. Leaving out an instance must not
// hide an overflow. Values that are not known are taken to be harmless in a sum with known ones, and nowhere else.
func (w *Workbench) mayOverflowLater(rule *ir.Rule) bool {
	known := ir.BodyVars(w.relaxed(rule.Body))
	var unknowns func(t ir.Term) int
	unknowns = func(t ir.Term) (count int) {
		for _, arg := range t.Args {
			count += unknowns(arg)
		}
		switch {
		case t.Kind == ir.Variable && !slices.Contains(known, t.Var):
			return 1
		case t.Kind == ir.Binary && (t.Op == term.Multiply || t.Op == term.Power):
			return 2 * count
		}
		return count
	}
	var grows func(t ir.Term) bool
	grows = func(t ir.Term) bool {
		return t.Kind > ir.Function && unknowns(t) > 1 || t.Kind == ir.Function && slices.ContainsFunc(t.Args, grows)
	}
	return slices.ContainsFunc(rule.Head, func(h ir.HeadAtom) bool { return slices.ContainsFunc(h.Args, grows) }) ||
		slices.ContainsFunc(rule.Body, func(l ir.Literal) bool { return slices.ContainsFunc(l.Args, grows) }) ||
		w.machine.MayOverflow(w.db.Source(), rule)
}

// spread estimates the number of values in a column of a predicate from the literals that bind it. It is 0 if none tells.
func (w *Workbench) spread(c *scc.Component, pred ir.Pred, column int) (values float64) {
	if given := w.db.Relation(pred); given.Len() > 0 {
		values = given.Distinct(column)
	}
	for _, rule := range c.Rules {
		if rule.Head[0].Pred == pred {
			for _, v := range ir.AppendVars(nil, rule.Head[0].Args[column]) {
				values = max(values, w.valuesOf(v, rule.Body))
			}
		}
	}
	return values
}

func (w *Workbench) valuesOf(v ir.Var, body []ir.Literal) float64 {
	least := math.Inf(1)
	for _, l := range body {
		column := slices.IndexFunc(l.Args, func(t ir.Term) bool { return slices.Contains(ir.AppendVars(nil, t), v) })
		if low, high, ok := w.constantRange(l); ok && column == 0 {
			least = min(least, float64(high)-float64(low)+1)
		} else if column >= 0 && l.Binds() && w.available(l.Pred) {
			least = min(least, w.db.Relation(l.Pred).Distinct(column))
		}
	}
	if math.IsInf(least, 1) {
		return 0
	}
	return least
}

func (w *Workbench) constantRange(l ir.Literal) (low, high term.Value, ok bool) {
	if l.Kind != ir.Range || l.Args[1].Kind != ir.Const || l.Args[2].Kind != ir.Const {
		return 0, 0, false
	}
	return l.Args[1].Value, l.Args[2].Value, l.Args[1].Value.Small() && l.Args[2].Value.Small()
}

func (q *inquiry) values(c *scc.Component, pred ir.Pred, column int) float64 {
	if values := q.spread(c, pred, column); values > 0 {
		return values
	}
	return q.scale
}

// share estimates how much of a component a demand leaves, by the most selective column of each pattern.
func (q *inquiry) share(c *scc.Component, d *demand) (total float64) {
	for _, p := range d.patterns {
		least := 1.0
		for i, column := range p.columns {
			least = min(least, q.db.Relation(p.magic).Distinct(i)/q.values(c, p.pred, column))
		}
		total += least / float64(len(c.Preds))
	}
	return total
}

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
	if len(d.patterns) > 0 {
		d.seeds = q.db.Relation(d.patterns[0].magic).Len()
	}
	if c.Recursive && !q.passDown(c, d) {
		return nil
	}
	return d
}

// ask adds the seeds of a call to a demand. It reports whether they are few.
func (q *inquiry) ask(c *scc.Component, d *demand, k call) bool {
	if q.bringForward(k.context); q.neverHolds(k) {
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
		return (c != q.inHand() || q.columns == nil || slices.Contains(q.columns, column)) && subset(ir.AppendVars(nil, arg), bound) &&
			q.try(into(q.db.AddHelper(1), []int{column}), q.work, q.values(c, k.Pred, column)/q.demandTuning.Gain)
	})
	if columns == nil {
		return false
	}
	if c == q.inHand() && len(columns) > len(q.widest) {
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
			q.bringForward(rule.Body)
			rule = guarded(rule, p)
			binders := linked(q.relaxed(rule.Body), rule.Body[0].AppendVars(nil))
			for _, k := range q.callsOf(c, rule) {
				columns := columnsWhere(k.Args, func(_ int, arg ir.Term) bool { return subset(ir.AppendVars(nil, arg), ir.BodyVars(binders)) })
				if columns == nil || len(d.patterns) > mostPatterns*len(c.Preds) {
					return false
				}
				called := q.patternFor(d, k.Pred, columns)
				args := pickTerms(k.Args, called.columns)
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

// guarded returns a rule that has the literal of a pattern first in its body.
func guarded(rule *ir.Rule, p pattern) *ir.Rule {
	return withAtom(rule, p.magic, pickTerms(rule.Head[0].Args, p.columns))
}

// withAtom returns a rule with a positive atom over any terms first in its body.
func withAtom(rule *ir.Rule, pred ir.Pred, args []ir.Term) *ir.Rule {
	rule, args = rule.WithBody(rule.Body), slices.Clone(args)
	for i := range args {
		if computes(args[i : i+1]) {
			args[i] = ir.VarTerm(rule.Equate(args[i : i+1])[0])
		}
	}
	rule.Body = slices.Concat([]ir.Literal{{Atom: ir.Atom{Pred: pred, Args: args}}}, rule.Body)
	return rule
}

// restrict keeps rules to what all the demands ask for.
func (w *Workbench) restrict(rules []*ir.Rule, demands ...*demand) Replacements {
	replaced := Replacements{}
	for _, rule := range rules {
		copies := []*ir.Rule{rule}
		for _, d := range demands {
			patterns := slices.DeleteFunc(slices.Clone(d.patterns), func(p pattern) bool { return p.pred != rule.Head[0].Pred })
			if len(patterns) == 0 {
				patterns = []pattern{{magic: w.db.AddHelper(0)}}
			}
			before := copies
			copies = nil
			for _, p := range patterns {
				for _, r := range before {
					copies = append(copies, guarded(r, p))
				}
			}
		}
		replaced[rule] = copies
	}
	return replaced
}
