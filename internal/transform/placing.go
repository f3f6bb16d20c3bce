package transform

import (
	"slices"

	"github.com/aspjit/aspjit/closures"
	"github.com/aspjit/aspjit/internal/base/term"
	"github.com/aspjit/aspjit/internal/lang/ast"
	"github.com/aspjit/aspjit/internal/lang/ir"
	"github.com/aspjit/aspjit/join"
	"github.com/aspjit/aspjit/scc"
)

// Revise runs the passes of the stage Folding or Placing on a component, and changes it in the graph.
//
// A Placing pass may want to see the atoms of other components before their turn. Revise then returns those, each after all
// that it reads. The caller gives them their layers and calls again, and the work goes on with that pass.
func (w *Workbench) Revise(stage Stage, c *scc.Component) (first []*scc.Component) {
	w.inHand, w.wanted, w.known.keys = c, nil, nil
	defer func() { w.inHand = nil }()
	for i := w.waiting[c]; i < len(w.passes[stage]); i++ {
		if w.run(w.passes[stage][i], c.Rules); w.wanted != nil {
			w.waiting[c] = i
			return w.wanted
		}
	}
	delete(w.waiting, c)
	return nil
}

// Settle tells the passes that a component has its layer, and so has its atoms by the time that they next run.
func (w *Workbench) Settle(c *scc.Component) { w.placed[c] = true }

// Evaluated reports whether a pass has already derived the atoms of a component.
func (w *Workbench) Evaluated(c *scc.Component) bool {
	return len(c.Preds) > 0 && w.evaluated[c.Preds[0]]
}

// available reports whether the database has the atoms of a predicate that can be true.
func (w *Workbench) available(pred ir.Pred) bool {
	c, table := w.graph.Of(pred), w.db.Tables[pred]
	return (c == nil || w.placed[c]) && !table.Deferred && table.Role <= ir.Helper
}

func (w *Workbench) missing(pred ir.Pred) bool { return !w.available(pred) }

// ready reports whether a Placing pass can go on with some literals. If not, it has to return nil, and is run again when
// the components that they read have been placed. Those that depend on a component that is being revised are left out.
func (w *Workbench) ready(literals []ir.Literal) bool {
	waits := map[*scc.Component]bool{}
	var check, want func(c *scc.Component)
	check = func(c *scc.Component) {
		if _, seen := waits[c]; seen || w.placed[c] {
			return
		}
		_, begun := w.waiting[c]
		waits[c] = begun || c == w.inHand || w.db.Tables[c.Preds[0]].Role > ir.Helper
		for i := 0; i < len(c.Reads) && !waits[c]; i++ {
			check(c.Reads[i])
			waits[c] = waits[c.Reads[i]]
		}
	}
	taken := map[*scc.Component]bool{}
	want = func(c *scc.Component) {
		if !taken[c] && !w.placed[c] {
			taken[c] = true
			for _, read := range c.Reads {
				want(read)
			}
			w.wanted = append(w.wanted, c)
		}
	}
	for _, l := range literals {
		if c := w.graph.Of(l.Pred); l.Kind == ir.AtomLiteral && c != nil {
			if check(c); !waits[c] {
				want(c)
			}
		}
	}
	return w.wanted == nil
}

// evaluateEarly lets a Whole pass see a predicate that follows from the facts alone. It reports whether it is one,
// and each component on the way to it was affordable.
func (w *Workbench) evaluateEarly(pred ir.Pred, affordable func(*scc.Component) bool) bool {
	root := w.graph.Of(pred)
	if root == nil || w.evaluated[pred] {
		return true
	}
	needed := slices.DeleteFunc(w.below(root), w.Evaluated)
	if slices.ContainsFunc(needed, func(c *scc.Component) bool { return c.Guess != nil || hinted(c) }) {
		return false
	}
	for _, c := range needed {
		if !affordable(c) {
			return false
		}
		w.machine.NewFixpoint(w.db.Source(), closures.Insertions(c.Rules)).Run()
		for _, pred := range c.Preds {
			w.evaluated[pred] = true
		}
	}
	return true
}

// below returns a component and all that it depends on, in their order.
func (w *Workbench) below(root *scc.Component) []*scc.Component {
	found, seen := []*scc.Component{root}, map[*scc.Component]bool{}
	for i := 0; i < len(found); i++ {
		for _, read := range found[i].Reads {
			if !seen[read] {
				found, seen[read] = append(found, read), true
			}
		}
	}
	slices.SortFunc(found, func(a, b *scc.Component) int { return a.Index - b.Index })
	return found
}

func hinted(c *scc.Component) bool { return c.Hinted(ast.HintLazy) || c.Hinted(ast.HintGround) }

// relaxed returns the literals of a body that can be evaluated now, and hold wherever they can hold in an answer.
func (w *Workbench) relaxed(body []ir.Literal) []ir.Literal {
	return join.SafeOrder(slices.DeleteFunc(slices.Clone(body), func(l ir.Literal) bool {
		return l.Kind == ir.AggregateLiteral || l.Reads(w.missing) || !l.Binds() && l.Reads(w.db.Open)
	}))
}

// try evaluates rules over the possible atoms without a message, and reports whether that ended
// within so many rows visited, and with no more than so many tuples for a head.
func (w *Workbench) try(rules []*ir.Rule, work, tuples float64) bool {
	m, start, within := w.machine, w.machine.Work, true
	jobs := closures.Insertions(rules)
	for i, rule := range rules {
		head, tuple := w.db.Relation(rule.Head[0].Pred), make([]term.Value, len(rule.Head[0].Args))
		jobs[i].Compile = func(f *closures.Frame, access []join.Access) closures.Step {
			f.Quiet = true
			metered := func(step *join.Step, next closures.Step) closures.Step {
				return f.Step(step, func() bool {
					m.Work++
					within = within && float64(m.Work-start) <= work
					return !within || next()
				})
			}
			plan := f.PlanWith(rule.Body, access, rule.HeadVars())
			if len(rule.Body) > 2 {
				plan.Enough = len(plan.Steps) // or the rest would not be metered
			}
			return f.Chain(plan, metered, f.WithTerms(rule.Head[0].Args, func(args closures.Slots) closures.Step {
				return func() bool {
					head.Insert(args.Load(tuple))
					within = within && float64(head.Len()) <= tuples
					return !within || len(tuple) == 0
				}
			}))
		}
	}
	m.NewFixpoint(closures.Source{Relation: w.db.Relation}, jobs).Run()
	return within
}

// derivation returns the rule "pred(args) :- body" with the variables and origin of rule.
func derivation(rule *ir.Rule, pred ir.Pred, args []ir.Term, body []ir.Literal) *ir.Rule {
	derived := rule.Define(pred, nil, body)
	derived.Head[0].Args, derived.Vars = args, slices.Clip(derived.Vars)
	return derived
}

// estimate returns the size of some rules over the atoms that there are now.
func (w *Workbench) estimate(rules ...*ir.Rule) (size float64) {
	w.shrinking = shrinking{sizes: map[*ir.Rule]float64{}}
	for _, rule := range rules {
		size += w.Size(rule)
	}
	return size
}

// readers returns the rules outside a component that read it, each once.
func (w *Workbench) readers(c *scc.Component) (readers []*ir.Rule) {
	seen := map[*ir.Rule]bool{}
	for _, pred := range c.Preds {
		for _, rule := range w.Uses(pred).Readers {
			if !seen[rule] && w.componentOf(rule) != c {
				seen[rule], readers = true, append(readers, rule)
			}
		}
	}
	return readers
}

// componentOf returns nil for a rule that defines nothing.
func (w *Workbench) componentOf(rule *ir.Rule) *scc.Component {
	if heads := scc.Defined(rule); len(heads) > 0 {
		return w.graph.Of(heads[0].Pred)
	}
	return nil
}

// hidden reports whether the atoms of a stratified component matter only to the rules that read them.
func (w *Workbench) hidden(c *scc.Component) bool {
	return len(c.Preds) > 0 && c.Guess == nil && !hinted(c) && !slices.ContainsFunc(c.Preds, func(pred ir.Pred) bool {
		return w.Uses(pred).Observed || w.Uses(pred).Potential
	})
}

// occurrences returns how often each variable stands in a rule, its elements included.
func occurrences(rule *ir.Rule) []int {
	vars := rule.HeadVars()
	for _, l := range rule.Body {
		if l.Kind != ir.AggregateLiteral {
			vars = l.AppendVars(vars)
			continue
		}
		for _, guard := range l.Aggregate.Guards {
			vars = ir.AppendVars(vars, guard.Term)
		}
		for _, e := range l.Aggregate.Classical().Elements {
			vars = ir.AppendVars(vars, e.Tuple...)
			for _, inner := range e.Condition {
				vars = inner.AppendVars(vars)
			}
		}
	}
	counts := make([]int, len(rule.Vars))
	for _, v := range vars {
		counts[v]++
	}
	return counts
}

func pickTerms(args []ir.Term, columns []int) []ir.Term {
	picked := make([]ir.Term, len(columns))
	for i, column := range columns {
		picked[i] = args[column]
	}
	return picked
}

// columnsWhere returns the positions of the arguments that pass a test.
func columnsWhere(args []ir.Term, test func(column int, arg ir.Term) bool) (columns []int) {
	for column, arg := range args {
		if test(column, arg) {
			columns = append(columns, column)
		}
	}
	return columns
}

func exceptAt(literals []ir.Literal, at int) []ir.Literal {
	return slices.Concat(literals[:at], literals[at+1:])
}

// computes reports whether terms have arithmetic.
func computes(terms []ir.Term) bool {
	return slices.ContainsFunc(terms, func(t ir.Term) bool { return t.Kind > ir.Function || computes(t.Args) })
}

func bodiesOf(rules []*ir.Rule) (literals []ir.Literal) {
	for _, rule := range rules {
		literals = append(literals, rule.Body...)
	}
	return literals
}
