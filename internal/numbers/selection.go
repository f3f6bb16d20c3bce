package numbers

import (
	"errors"
	"slices"

	"github.com/aspjit/aspjit/closures"
	"github.com/aspjit/aspjit/internal/base/limit"
	"github.com/aspjit/aspjit/internal/ground"
	"github.com/aspjit/aspjit/internal/lang/ir"
	"github.com/aspjit/aspjit/scc"
)

// A node is something that can be valued: a column of a predicate, or the aggregates that a statement assigns.
type node struct {
	pred      ir.Pred
	column    int
	statement *ir.Origin
}

// A Selection is what is valued in one session. It lasts across the attempts to ground.
// A nil Selection values nothing.
type Selection struct {
	observeShown bool
	assumes      bool // it may build a partial model
	chosen       map[node]bool
	refused      map[node]cause
	several      map[ir.Pred]bool // a key may have several values
	apart        map[ir.Pred]bool // each key of the guess needs a variable of its own
	off          cause            // why nothing at all is valued, or ""
	revised      bool

	// Of the attempt in hand:
	concerns map[*ir.Origin][]*family // what to choose if the statement is too large
	weighing map[*ir.Origin]bool
	maxima   map[ir.Pred]*ir.Origin // the helpers of Restate, with their statements
	analysis *analysis
	layout   *layout // nil if nothing is valued
}

// NewSelection returns a selection with nothing chosen yet. observeShown says that the search needs the shown atoms.
// assumes allows a model that is Partial.
func NewSelection(observeShown, assumes bool) *Selection {
	return &Selection{
		observeShown: observeShown, assumes: assumes,
		chosen: map[node]bool{}, refused: map[node]cause{}, several: map[ir.Pred]bool{}, apart: map[ir.Pred]bool{},
	}
}

// Replacements give the rules that stand for a rule.
type Replacements = map[*ir.Rule][]*ir.Rule

// Rewrite begins an attempt. It returns the rules that stand for those which read or define a chosen predicate.
// potential says whether it matters which atoms of a predicate are possible.
func (s *Selection) Rewrite(m *closures.Machine, db *ground.Database, graph *scc.Graph, potential func(ir.Pred) bool) Replacements {
	if s == nil {
		return nil
	}
	s.concerns, s.weighing, s.layout, s.revised = nil, map[*ir.Origin]bool{}, nil, false
	for settled := false; !settled; {
		s.analysis = newAnalysis(s, m, db, graph, potential)
		if s.off != "" {
			return nil
		}
		if s.concerns = s.analysis.findCandidates(); len(s.chosen) == 0 {
			return nil
		}
		s.analysis.keepChosen()
		hopeless, found := s.analysis.classify()
		if settled = !found; found {
			s.narrow(hopeless)
		}
	}
	s.layout = newLayout(m, s.analysis)
	var replaced Replacements
	s.attempt(func() { replaced = s.layout.rewriteAll() })
	return replaced
}

// Revised reports whether the selection has changed, so that the attempt in hand has to be given up.
func (s *Selection) Revised() bool { return s != nil && s.revised }

// Active reports whether the attempt in hand has valued anything.
func (s *Selection) Active() bool { return s != nil && s.layout != nil }

// Concerns reports whether a rule would get smaller if more were valued.
// It does not once some of that has been chosen, since only the next attempt can tell the size of the rule then.
func (s *Selection) Concerns(rule *ir.Rule) bool {
	isChosen := func(f *family) bool { return f.chosen }
	return s != nil && len(s.concerns[rule.Origin]) > 0 && !slices.ContainsFunc(s.concerns[rule.Origin], isChosen)
}

// Weighs reports whether a rule that Concerns has a sum whose weights could be variables.
func (s *Selection) Weighs(rule *ir.Rule) bool { return s.weighing[rule.Origin] }

// FeedsTable reports whether a rule that Concerns has values which select the row of some table.
func (s *Selection) FeedsTable(rule *ir.Rule) bool {
	return slices.ContainsFunc(s.concerns[rule.Origin], func(f *family) bool { return f.lookedUp })
}

// Choose values what a rule computes with.
func (s *Selection) Choose(rule *ir.Rule) {
	for s.refuseSymbols(rule) && !s.revised {
		s.concerns = s.analysis.fresh().findCandidates()
	}
	for _, f := range s.concerns[rule.Origin] {
		for _, n := range f.nodes {
			s.chosen[n] = true
		}
		f.chosen, s.revised = true, true
	}
}

// refuseSymbols refuses the guesses of a rule whose values come from a table without integers, as
// rooms that "R < S" merely tells apart do. It reports whether there were any, and so saves an attempt.
func (s *Selection) refuseSymbols(rule *ir.Rule) (refused bool) {
	for _, f := range s.concerns[rule.Origin] {
		for _, n := range f.nodes {
			if n.statement == nil && s.analysis.covers[n.pred] != nil && s.refused[n] == "" && s.analysis.offersSymbols(n) {
				s.refused[n], refused = notInteger, true
			}
		}
	}
	return refused
}

// offersSymbols reports whether a rule takes a column from a table that so far has atoms, and no integer there.
func (a *analysis) offersSymbols(n node) bool {
	for _, rule := range a.graph.Definition(n.pred) {
		for _, l := range rule.Body {
			at := slices.IndexFunc(l.Args, rule.Head[0].Args[n.column].Same)
			if !l.Binds() || at < 0 || l.Args[at].Kind != ir.Variable {
				continue
			}
			atoms, isInteger := a.db.Relation(l.Pred), false
			for row := 0; row < atoms.Len() && !isInteger; row++ {
				_, isInteger = a.terms.AsInt(atoms.Row(row)[at])
			}
			if atoms.Len() > 0 && !isInteger {
				return true
			}
		}
	}
	return false
}

// values reports whether a node has been chosen, and not refused since.
func (s *Selection) values(n node) bool { return s.chosen[n] && s.refused[n] == "" }

// narrow refuses some columns of a recursion whose keys have several values. Those that only count go first, since they may be keys.
func (s *Selection) narrow(pred ir.Pred) {
	nodes := s.analysis.nodesAt(pred)
	if steps := slices.DeleteFunc(slices.Clone(nodes), func(n node) bool { return !s.analysis.steps[n] }); len(steps) > 0 {
		nodes = steps
	}
	delete(s.several, pred)
	for _, n := range nodes {
		s.refused[n] = manyValues
	}
}

// GiveUp makes later attempts ground what some rules compute with, because their recursion does not end, or else they may overflow.
func (s *Selection) GiveUp(rules []*ir.Rule, recursionEnds bool) {
	blamed := refusal{cause: endless}
	if recursionEnds {
		blamed.cause = overflows
	}
	for _, rule := range s.layout.rules {
		if slices.ContainsFunc(rules, func(r *ir.Rule) bool { return r.Origin == rule.Origin }) {
			blamed.nodes = append(blamed.nodes, s.layout.nodesOf(rule)...)
		}
	}
	blamed.nodes = s.layout.cheapest(blamed.nodes)
	s.revise(blamed)
}

// attempt runs work, and revises the selection if that aborts with a refusal.
func (s *Selection) attempt(work func()) {
	var blamed refusal
	if err := limit.Catch(work); err == nil {
		return
	} else if !errors.As(err, &blamed) {
		limit.Abort(err)
	}
	if blamed.nodes == nil {
		blamed.nodes = s.layout.suspects(s.layout.inHand)
	}
	s.revise(blamed)
}

// revise takes the next step away from the selection in hand. Each takes something back for good, so the attempts end.
func (s *Selection) revise(blamed refusal) {
	s.layout.tuning.Refused.Taken()
	s.revised = true
	switch {
	case blamed.nodes == nil:
		s.off = blamed.cause
	case blamed.cause == uncovered && s.layout.companions[blamed.nodes[0].pred] != nil:
		s.apart[blamed.nodes[0].pred] = true
	case blamed.cause == manyValues:
		s.several[blamed.nodes[0].pred] = true
	default:
		for _, n := range blamed.nodes {
			if statement := s.maxima[n.pred]; statement != nil && n.statement == nil {
				n = node{statement: statement} // the helper may have another number in the next attempt
			}
			s.refused[n] = blamed.cause
		}
	}
}

// Reads reports whether the tests read a predicate themselves, so that it must be complete although no rule may have it.
func (s *Selection) Reads(pred ir.Pred) bool { return s.Active() && s.layout.meanings[pred] }

// Valued returns the arguments of a predicate that are variables of the engine, counted from 0.
func (s *Selection) Valued(pred ir.Pred) []int {
	if !s.Active() || s.maxima[pred] != nil {
		return nil
	}
	return s.layout.columns[pred]
}
