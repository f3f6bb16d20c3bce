package split

import (
	"errors"
	"math"
	"slices"

	"github.com/aspjit/aspjit/internal/base/limit"
	"github.com/aspjit/aspjit/internal/base/source"
	"github.com/aspjit/aspjit/internal/base/term"
	"github.com/aspjit/aspjit/internal/lang/ir"
	"github.com/aspjit/aspjit/scc"
)

// placeWithNumbers is place for a run that may value predicates. It leaves
// the component unplaced if that has revised the selection, since the run then starts over.
func (s *Split) placeWithNumbers(c *scc.Component) {
	selection, g := s.options.Numbers, s.Grounder
	if selection.Revised() {
		return
	}
	if filled := selection.Fill(c); filled {
		s.assign(c, Fixed, stratified)
		return
	}
	s.chooseNumbers(c)
	switch {
	case selection.Revised():
		// Starting over for each component that is too large would take quadratic time.
		for _, other := range s.Graph.Components {
			if !s.Placed(other) && !slices.ContainsFunc(other.Reads, func(read *scc.Component) bool { return !s.Placed(read) }) {
				s.chooseNumbers(other)
			}
		}
	case !selection.Active() || !slices.ContainsFunc(c.Rules, func(r *ir.Rule) bool { return r.Reads(g.Open) }):
		s.place(c)
	default:
		// A test excludes no instance while it is grounded. So a recursion that it would end goes
		// on, and a term that it guards may overflow. Grounding over the values has neither fault.
		budget, done := math.Inf(1), false
		if c.Recursive {
			budget = s.Machine.Guard.Tuning().Numbers.Endless
		}
		err := limit.Catch(func() { done = g.Within(budget, func() { s.place(c) }) })
		if err != nil && !errors.As(err, new(*source.Error)) {
			limit.Abort(err)
		}
		if !done || slices.ContainsFunc(c.Rules, func(r *ir.Rule) bool { return s.readsTests(r) && s.Machine.MayOverflow(g.Source(), r) }) {
			selection.GiveUp(c.Rules, done || err != nil)
		}
	}
}

// chooseNumbers values what a component computes with, if the search needs it and it is too large otherwise.
func (s *Split) chooseNumbers(c *scc.Component) {
	if s.checked[c.Index] || s.obstacles[c.Index] != nil {
		for _, rule := range s.tooLargeForAtoms(c) {
			s.options.Numbers.Choose(rule)
		}
	}
}

// An assigned sum or count counts so many times its size: the search has to work through its values too.
// A minimum or a maximum does not, since it grounds to a ladder, on which the engine reasons better than on a variable.
// That is no loss if they select rows of a table, since the search then needs each value anyway.
const assignedShare = 20

// Values that select rows of a table gain little from being variables, so their rules may be so many times larger.
const tableShare = 10

// tooLargeForAtoms returns the rules of a component that compute with numbers and would be large even if they were shrunk.
func (s *Split) tooLargeForAtoms(c *scc.Component) []*ir.Rule {
	if !slices.ContainsFunc(c.Rules, s.options.Numbers.Concerns) {
		return nil
	}
	g, large := s.Grounder, s.Machine.Guard.Tuning().Numbers.Large
	unconcerned := func(r *ir.Rule) bool { return !s.options.Numbers.Concerns(r) || r.Reads(g.Deferred) }
	concerned := slices.DeleteFunc(slices.Clone(c.Rules), unconcerned)
	// Sampling sees neither how far a recursion goes, nor how many values an aggregate has.
	if len(concerned) > 0 && (c.Recursive || slices.ContainsFunc(concerned, mayAssign)) && !slices.ContainsFunc(c.Reads, s.deferred) {
		if slices.ContainsFunc(concerned, mayAssignTotal) && !slices.ContainsFunc(concerned, s.options.Numbers.FeedsTable) {
			large /= assignedShare
		}
		defer g.Rollback(g.Mark())
		if done := g.Within(large, func() { s.Ground(c, c.Rules) }); done {
			return nil
		}
		return concerned
	}
	if !slices.ContainsFunc(concerned, func(r *ir.Rule) bool { return !s.options.Numbers.FeedsTable(r) }) {
		large *= tableShare
	}
	total := 0.0
	for i := 0; i < len(concerned) && total <= large; i++ {
		_, size := s.Passes.Shrink(concerned[i], large)
		total += size
		if s.options.Numbers.Weighs(concerned[i]) {
			estimate, _ := s.Machine.Estimate(g.Source(), concerned[i])
			if estimate.Elements > s.Machine.Guard.Tuning().Numbers.SumElements {
				return concerned
			}
		}
	}
	if total <= large {
		return nil
	}
	return concerned
}

func mayAssign(rule *ir.Rule) bool { return slices.ContainsFunc(rule.Body, assigns) }

func mayAssignTotal(rule *ir.Rule) bool {
	return slices.ContainsFunc(rule.Body, func(l ir.Literal) bool {
		return assigns(l) && l.Aggregate.Function != ir.Min && l.Aggregate.Function != ir.Max
	})
}

func assigns(l ir.Literal) bool {
	return l.Kind == ir.AggregateLiteral && slices.ContainsFunc(l.Aggregate.Guards, func(g ir.Guard) bool {
		return g.Relation == term.Equal && g.Term.Kind == ir.Variable
	})
}

func (s *Split) readsTests(rule *ir.Rule) bool {
	return rule.Reads(func(pred ir.Pred) bool { return s.Grounder.Tables[pred].Role == ir.Tests })
}
