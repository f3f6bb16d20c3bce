package transform

import (
	"slices"

	"github.com/aspjit/aspjit/internal/base/term"
	"github.com/aspjit/aspjit/internal/lang/ast"
	"github.com/aspjit/aspjit/internal/lang/ir"
	"github.com/aspjit/aspjit/internal/lang/unfold"
	"github.com/aspjit/aspjit/scc"
)

// An aggregate that is given a name needs an atom for each value, although its readers may only compare it or pay for it:
//
//	load(W,L) :- worker(W), L = #sum { H,J : does(W,J), hours(J,H) }.     :- load(W,L), L > 40.     :~ load(W,L). [3*L,W]
//
// becomes
//
//	:- worker(W), #sum { H,J : does(W,J), hours(J,H) } > 40.     :~ worker(W), does(W,J), hours(J,H). [3*H,W,J]
//
// An atom that is not recursive holds just if the body of one of its rules does. The rule for load stays, for what is shown.
// If one reader needs the single values, all keep reading them.

// totals are the predicates with an argument that is computed from an aggregate over a guess.
type totals struct {
	*Workbench
	columns map[ir.Pred][]int
	refused map[ir.Pred]bool
}

func (w *Workbench) aggregatesInPlace([]*ir.Rule) Replacements {
	t := &totals{Workbench: w, refused: map[ir.Pred]bool{}}
	searched := w.searched()
	for {
		replaced, refusals := Replacements{}, len(t.refused)
		t.columns = map[ir.Pred][]int{}
		for _, c := range w.graph.Components {
			if searched[c.Index] && !t.add(c) {
				t.rewrite(c, replaced)
			}
		}
		if len(t.refused) == refusals {
			return replaced
		}
	}
}

// add reports whether a component is a total, and notes its columns.
func (t *totals) add(c *scc.Component) bool {
	if !t.unfoldable(c) || t.refused[c.Preds[0]] || len(c.Rules) > t.spelling.MostUnfolded {
		return false
	}
	pred := c.Preds[0]
	for _, rule := range c.Rules {
		unknown := t.unknowns(c, rule)
		t.columns[pred] = append(t.columns[pred], columnsWhere(rule.Head[0].Args, func(_ int, arg ir.Term) bool {
			return len(intersect(ir.AppendVars(nil, arg), unknown)) > 0
		})...)
	}
	return t.isTotal(pred)
}

func (t *totals) isTotal(pred ir.Pred) bool { return len(t.columns[pred]) > 0 }

// unknowns returns the variables of a rule that get their values from totals and from the aggregates that it assigns.
func (t *totals) unknowns(c *scc.Component, rule *ir.Rule) []ir.Var {
	if !rule.Reads(t.isTotal) && !slices.ContainsFunc(rule.Body, func(l ir.Literal) bool { return t.assigns(c, l) }) {
		return nil
	}
	var others []ir.Literal
	for _, l := range rule.Body {
		if l.Binds() && t.isTotal(l.Pred) {
			isKey := func(column int, _ ir.Term) bool { return !slices.Contains(t.columns[l.Pred], column) }
			l.Args = pickTerms(l.Args, columnsWhere(l.Args, isKey))
		}
		if !t.assigns(c, l) {
			others = append(others, l)
		}
	}
	return without(ir.BodyVars(rule.Body), safeVars(others))
}

// assigns reports whether a literal equates a variable with an aggregate over a guess that lies below a component.
func (w *Workbench) assigns(c *scc.Component, l ir.Literal) bool {
	if l.Kind != ir.AggregateLiteral || l.Sign != ast.Positive || len(l.Aggregate.Guards) != 1 {
		return false
	}
	g, recursive := l.Aggregate.Guards[0], l.Reads(func(p ir.Pred) bool { return w.graph.Of(p) == c })
	return g.Relation == term.Equal && g.Term.Kind == ir.Variable && w.varies(l) && !recursive
}

// rewrite replaces the rules of a component that can do without single values, and refuses the totals that the others read.
func (t *totals) rewrite(c *scc.Component, replaced Replacements) {
	for _, rule := range c.Rules {
		t.machine.Guard.Poll()
		if !rule.Reads(t.isTotal) && len(t.unknowns(c, rule)) == 0 {
			continue
		}
		if parts, ok := t.inPlace(c, rule); ok {
			replaced[rule] = parts
			continue
		}
		rule.VisitAtoms(func(atom *ir.Literal, _ bool) {
			if t.isTotal(atom.Pred) {
				t.refused[atom.Pred] = true
			}
		})
	}
}

func (t *totals) inPlace(c *scc.Component, rule *ir.Rule) (parts []*ir.Rule, ok bool) {
	if hinted(c) || rule.Kind > ir.Disjunction || slices.ContainsFunc(c.Preds, t.pinned) {
		return nil, false
	}
	cases, ok := t.unfoldAll(rule, func(l ir.Literal) bool { return l.Binds() && t.isTotal(l.Pred) })
	for i := 0; i < len(cases) && ok; i++ {
		whole, flat := t.withoutInnerTotals(c, cases[i])
		if !flat || t.nearOverflow(whole) {
			return nil, false
		}
		var rules []*ir.Rule
		rules, ok = t.newSumming(c, whole).rules(func() bool { return t.tuplesApart(c, rule, cases) })
		parts = append(parts, rules...)
	}
	return parts, ok
}

// unfoldAll returns rules that together say what one does, with the bodies of their rules in the place of the wanted atoms.
// It reports whether they are few and short enough.
func (w *Workbench) unfoldAll(rule *ir.Rule, wanted func(ir.Literal) bool) (done []*ir.Rule, ok bool) {
	for queue := []*ir.Rule{rule}; len(queue) > 0; queue = queue[1:] {
		at := slices.IndexFunc(queue[0].Body, wanted)
		if at < 0 {
			done = append(done, queue[0])
			continue
		}
		for _, source := range w.graph.Definition(queue[0].Body[at].Pred) {
			if unfolded := unfold.Rule(w.machine.Terms, queue[0], at, source); unfolded != nil {
				queue = append(queue, unfolded)
			}
		}
		if len(done)+len(queue)-1 > w.spelling.MostUnfolded || len(queue[0].Body) > w.spelling.UnfoldedLength {
			return nil, false
		}
	}
	return done, true
}

// tuplesApart reports whether no two sources of an objective can give tuples that differ in their weights at most.
// The sources are the cases of one rule, the other rules of the component and its facts.
func (t *totals) tuplesApart(c *scc.Component, rule *ir.Rule, cases []*ir.Rule) bool {
	for i, one := range cases {
		rivals := append(slices.DeleteFunc(slices.Clone(c.Rules), func(r *ir.Rule) bool { return r == rule }), cases[:i]...)
		if t.mayRepeat(one.Head[0].Atom, 1, rivals) {
			return false
		}
	}
	return true
}

// mayRepeat reports whether a fact, or the head of one of some rules, can agree with an atom from some column on.
func (w *Workbench) mayRepeat(atom ir.Atom, from int, rules []*ir.Rule) bool {
	table, row := w.db.Tables[atom.Pred], make([]ir.Term, len(atom.Args))
	for i := range table.Given {
		for column, v := range table.Relation.Row(i) {
			row[column] = ir.ConstTerm(v)
		}
		if unfold.MayEqual(w.machine.Terms, atom.Args[from:], row[from:]) {
			return true
		}
	}
	return slices.ContainsFunc(rules, func(r *ir.Rule) bool {
		return r.Head[0].Pred == atom.Pred && unfold.MayEqual(w.machine.Terms, atom.Args[from:], r.Head[0].Args[from:])
	})
}
