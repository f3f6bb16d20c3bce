package transform

import (
	"math"
	"slices"

	"github.com/aspjit/aspjit/internal/base/term"
	"github.com/aspjit/aspjit/internal/lang/ir"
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
	seeds    []int // for each pattern, its first rows, which were asked for from outside
	mixed    bool  // the recursion leads from one pattern to another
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
	c := w.inHand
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
	if w.wanted != nil {
		return nil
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
	d := q.demandOn(c)
	if d == nil {
		return restriction{size: math.Inf(1)}
	}
	// Each pattern gets rules that are complete for it, of the one kind or the other.
	result, plain := restriction{replaced: Replacements{}, above: q.above}, new(demand)
	add := func(replaced Replacements, size float64) {
		for rule, parts := range replaced {
			result.replaced[rule] = append(result.replaced[rule], parts...)
		}
		result.size += size
	}
	for i, p := range d.patterns {
		if replaced := q.fromSeeds(c, d, i); replaced != nil {
			add(replaced, float64(d.seeds[i])*float64(q.db.Relation(p.magic).Len()))
		} else {
			plain.patterns = append(plain.patterns, p)
		}
	}
	if q.share(c, plain)*q.demandTuning.Gain > 1 {
		return restriction{size: math.Inf(1)}
	}
	if len(plain.patterns) > 0 || len(d.patterns) == 0 {
		add(q.restrict(c.Rules, plain), q.size(c, plain))
	}
	return result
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

// newInquiry returns nil for a component that has to stay whole, or is too small to matter.
func (w *Workbench) newInquiry(c *scc.Component) *inquiry {
	readsDeferred := func(r *ir.Rule) bool { return r.Reads(w.db.Deferred) }
	if len(c.Rules) > mostDemandRules || !w.hidden(c) || slices.ContainsFunc(c.Rules, readsDeferred) {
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
	if c == nil || len(c.Rules) > mostDemandRules {
		return false
	}
	return w.hidden(c) && !w.Evaluated(c) && !slices.ContainsFunc(c.Rules, w.mayOverflowLater)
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
