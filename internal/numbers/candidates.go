package numbers

import (
	"slices"

	"github.com/aspjit/aspjit/closures"
	"github.com/aspjit/aspjit/internal/base/limit"
	"github.com/aspjit/aspjit/internal/base/term"
	"github.com/aspjit/aspjit/internal/ground"
	"github.com/aspjit/aspjit/internal/lang/ast"
	"github.com/aspjit/aspjit/internal/lang/ir"
	"github.com/aspjit/aspjit/scc"
)

// An analysis is which columns count as valued while the rules are read.
type analysis struct {
	selection *Selection
	guard     *limit.Guard
	terms     *term.Table
	db        *ground.Database
	graph     *scc.Graph
	potential func(ir.Pred) bool
	closed    []bool     // by component: it follows from the facts alone
	rules     []*ir.Rule // those that the search has to see, and that are not closed

	columns    map[ir.Pred][]int // ascending
	covers     map[ir.Pred][]cover
	steps      map[node]bool     // a recursion adds only constants to them
	companions map[ir.Pred][]int // see keepChosen
	listed     map[ir.Pred]bool
	best       map[ir.Pred]int64 // 1 if only the greatest value of a key is kept, and -1 if the least
	// final is set once the columns are the chosen ones. Until then, a head may gain a column.
	final bool
}

func newAnalysis(s *Selection, m *closures.Machine, db *ground.Database, graph *scc.Graph, potential func(ir.Pred) bool) *analysis {
	a := &analysis{selection: s, guard: m.Guard, terms: m.Terms, db: db, graph: graph, potential: potential}
	a.closed = make([]bool, len(graph.Components))
	searched := graph.Below(func(c *scc.Component) bool {
		return c.IsConstraint() || c.Guess != nil || c.Hinted(ast.HintGround) || slices.ContainsFunc(c.Preds, a.observed)
	})
	for _, c := range graph.Components {
		a.closed[c.Index] = c.Guess == nil && !slices.ContainsFunc(c.Reads, func(read *scc.Component) bool { return !a.closed[read.Index] })
		if searched[c.Index] && !a.closed[c.Index] {
			a.rules = append(a.rules, c.Rules...)
		}
	}
	return a.fresh()
}

// fresh returns an analysis of the same rules that has found nothing yet.
func (a *analysis) fresh() *analysis {
	return &analysis{
		selection: a.selection, guard: a.guard, terms: a.terms, db: a.db, graph: a.graph, potential: a.potential,
		closed: a.closed, rules: a.rules, columns: map[ir.Pred][]int{}, covers: map[ir.Pred][]cover{},
		steps: map[node]bool{}, companions: map[ir.Pred][]int{}, listed: map[ir.Pred]bool{}, best: map[ir.Pred]int64{},
	}
}

// observed reports whether the search needs a literal for each atom of a predicate.
func (a *analysis) observed(pred ir.Pred) bool {
	t := a.db.Tables[pred]
	return t.Projected || t.Shown && a.selection.observeShown || t.Role > ir.ShowTerms
}

func (a *analysis) isClosed(pred ir.Pred) bool {
	c := a.graph.Of(pred)
	return c == nil || a.closed[c.Index]
}

func (a *analysis) varies(pred ir.Pred) bool { return !a.isClosed(pred) }

func (a *analysis) isValue(pred ir.Pred, column int) bool {
	return slices.Contains(a.columns[pred], column)
}

// eligible reports whether a column could be valued, as far as the kinds of its rules tell.
func (a *analysis) eligible(pred ir.Pred, column int, guessed bool) bool {
	return !a.isClosed(pred) && a.obstacle(pred, column, guessed) == ""
}

// obstacle returns why a column of a predicate that is not closed cannot be valued, or "".
// A guessed predicate needs a constraint that leaves each key one value.
func (a *analysis) obstacle(pred ir.Pred, column int, guessed bool) cause {
	switch refused := a.selection.refused[node{pred: pred, column: column}]; {
	case a.db.Tables[pred].Role > ir.Helper:
		return ownRole
	case refused != "":
		return refused
	case a.potential(pred):
		return potential
	}
	chooses := false
	for _, rule := range a.graph.Of(pred).Rules {
		switch {
		case !slices.ContainsFunc(rule.Head, func(h ir.HeadAtom) bool { return h.Pred == pred }):
			continue
		case rule.Kind != ir.Normal && rule.Kind != ir.Choice:
			return otherHead
		case rule.Origin.Hint != ast.NoHint:
			return hinted
		case a.countsOn(rule, column):
			return countsOn
		}
		chooses = chooses || rule.Kind == ir.Choice
	}
	if chooses != guessed {
		return noCover
	}
	return ""
}

// countsOn reports whether a rule counts a key upwards that it bounds in no way, so that only the values can end its recursion.
func (a *analysis) countsOn(rule *ir.Rule, value int) bool {
	own := a.graph.Of(rule.Head[0].Pred)
	for column, t := range rule.Head[0].Args {
		bounds := func(l ir.Literal) bool { return l.Mentions(t.Args[0].Var) && (!l.Binds() || a.graph.Of(l.Pred) != own) }
		counts := t.Kind == ir.Binary && t.Args[0].Kind == ir.Variable && t.Args[1].Same(ir.ConstTerm(1))
		if own.Recursive && column != value && counts && !slices.ContainsFunc(rule.Body, bounds) {
			return true
		}
	}
	return false
}

func (a *analysis) addColumn(pred ir.Pred, column int) {
	a.columns[pred] = slices.Sorted(slices.Values(append(slices.Clip(a.columns[pred]), column)))
}

// findCandidates finds all columns that look valued. It returns what each statement that computes with them should choose.
func (a *analysis) findCandidates() map[*ir.Origin][]*family {
	if !slices.ContainsFunc(a.rules, hasArithmetic) {
		return nil
	}
	a.findGuesses()
	for _, rule := range a.rules {
		a.findRunningTotals(rule, false)
	}
	for _, rule := range a.rules {
		a.findRunningTotals(rule, true)
	}
	var readings []*reading
	for grown := true; grown; {
		readings, grown = readings[:0], false
		for _, rule := range a.rules {
			if !a.affects(rule) {
				continue
			}
			r := a.read(rule)
			readings = append(readings, r)
			for column := 0; rule.Kind == ir.Normal && column < len(rule.Head[0].Args); column++ {
				if h := rule.Head[0]; r.unknown(h.Args[column]) && !a.isValue(h.Pred, column) && a.eligible(h.Pred, column, false) {
					a.addColumn(h.Pred, column)
					grown = true
				}
			}
		}
	}
	if at := slices.IndexFunc(readings, func(r *reading) bool { return r.gridNodes() != nil }); at >= 0 {
		for _, n := range readings[at].gridNodes() {
			a.selection.refused[n] = onGrid
		}
		*a = *a.fresh()
		return a.findCandidates()
	}
	return a.families(readings)
}

// gridNodes returns the columns of a recursion that a constraint reads together as single values, as it does the
// coordinates in ":- at(X,Y,T), not cell(X,Y)". Variables would only add to the atoms, and hide which pairs can be reached.
func (r *reading) gridNodes() []node {
	for _, l := range r.rule.Body {
		columns := r.columns[l.Pred]
		if r.rule.Kind == ir.Constraint && l.Binds() && len(columns) > 1 && !r.isGuessed(l.Pred) && r.graph.Of(l.Pred).Recursive &&
			!slices.ContainsFunc(columns, func(column int) bool { return !r.needsSingle(l.Args[column]) }) {
			return r.nodesAt(l.Pred)
		}
	}
	return nil
}

// hasArithmetic is the quick test for a program: it has an order, a sum or an aggregate that might assign.
func hasArithmetic(rule *ir.Rule) bool {
	computes := len(rule.Head) > 0 && !ir.Plain(rule.Head[0].Args)
	return computes || slices.ContainsFunc(rule.Body, func(l ir.Literal) bool { return l.Kind != ir.AtomLiteral })
}

// affects reports whether a rule has a valued atom, or an aggregate that may assign.
func (a *analysis) affects(rule *ir.Rule) bool {
	valued := func(pred ir.Pred) bool { return a.columns[pred] != nil }
	return rule.Reads(valued) || len(rule.Head) > 0 && valued(rule.Head[0].Pred) || slices.ContainsFunc(rule.Body, func(l ir.Literal) bool {
		return l.Kind == ir.AggregateLiteral && l.Reads(a.varies) && a.assignment(rule, &l) >= 0
	})
}

// findRunningTotals adds the columns through which a recursive rule carries a number and adds to it. A column
// that only counts in ones is mostly a key, such as time. It is tried last, in a predicate that has no other.
func (a *analysis) findRunningTotals(rule *ir.Rule, counters bool) {
	if rule.Kind != ir.Normal || !a.graph.Of(rule.Head[0].Pred).Recursive || !hasArithmetic(rule) {
		return
	}
	for _, l := range rule.Body {
		if !l.Binds() || a.graph.Of(l.Pred) != a.graph.Of(rule.Head[0].Pred) {
			continue
		}
		for column, arg := range l.Args {
			taken := a.isValue(l.Pred, column) || counters && a.columns[l.Pred] != nil
			if arg.Kind != ir.Variable || taken || !a.eligible(l.Pred, column, false) {
				continue
			}
			before := a.columns[l.Pred]
			a.addColumn(l.Pred, column)
			r := a.read(rule)
			at := slices.IndexFunc(rule.Head[0].Args, func(t ir.Term) bool {
				return r.follows(t, arg.Var) && (!r.counts(t) || counters && !r.copies(t))
			})
			if at >= 0 {
				a.steps[node{pred: l.Pred, column: column}] = len(ir.AppendVars(nil, r.resolved(rule.Head[0].Args[at]))) == 1
			} else if a.columns[l.Pred] = before; before == nil {
				delete(a.columns, l.Pred)
			}
		}
	}
}

// follows reports whether a term is made of an unknown, however indirectly.
func (r *reading) follows(t ir.Term, v ir.Var) bool {
	return r.isUnknown(v) && slices.ContainsFunc(ir.AppendVars(nil, t), func(part ir.Var) bool {
		return part == v || slices.Contains(r.inputs(r.sources[part]), v)
	})
}

// resolved returns what the equations of a rule give a variable, or else the term itself.
func (r *reading) resolved(t ir.Term) ir.Term {
	if s := r.sources[t.Var]; t.Kind == ir.Variable && s.literal != nil && s.literal.Kind == ir.Comparison {
		return r.resolved(s.literal.Args[1-s.at])
	}
	return t
}

// copies reports whether a term is just the value of an atom.
func (r *reading) copies(t ir.Term) bool {
	t = r.resolved(t)
	s := r.sources[t.Var]
	return t.Kind == ir.Variable && (s.literal == nil || s.literal.Kind == ir.AtomLiteral)
}

// counts reports whether a term is an unknown, or one more or less.
func (r *reading) counts(t ir.Term) bool {
	t = r.resolved(t)
	isOne := func(t ir.Term) bool { return t.Kind == ir.Const && t.Value == 1 }
	adds := t.Kind == ir.Binary && t.Op <= term.Subtract
	return r.copies(t) || adds && slices.ContainsFunc(t.Args, isOne) && slices.ContainsFunc(t.Args, r.counts)
}

// keepChosen narrows the columns to those that the selection has chosen. The other columns of a guess become its companions:
// in "1 { at(J,R,T) : room(R), time(T) } 1 :- job(J)." one variable serves as T in all rooms, since only one of them is chosen.
func (a *analysis) keepChosen() {
	a.final = true
	for pred, columns := range a.columns {
		var kept, others []int
		for _, column := range columns {
			if a.selection.chosen[node{pred: pred, column: column}] {
				kept = append(kept, column)
			} else {
				others = append(others, column)
			}
		}
		if a.columns[pred] = kept; kept == nil {
			delete(a.columns, pred)
		} else if a.isGuessed(pred) && !a.graph.Of(pred).Recursive && !a.selection.apart[pred] {
			a.companions[pred] = others
		}
	}
}
