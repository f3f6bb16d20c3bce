// Package split decides which rules are evaluated once, grounded, checked lazily or only shown.
//
// Deciding and grounding go hand in hand, from the bottom up: when a component's turn comes,
// all that it reads is in the database, so its size can be sampled from real atoms.
package split

import (
	"cmp"
	"fmt"
	"slices"

	"github.com/aspjit/aspjit/closures"
	"github.com/aspjit/aspjit/internal/base/source"
	"github.com/aspjit/aspjit/internal/ground"
	"github.com/aspjit/aspjit/internal/lang/ast"
	"github.com/aspjit/aspjit/internal/lang/ir"
	"github.com/aspjit/aspjit/scc"
)

// Mode says how the layers are chosen.
type Mode uint8

const (
	Auto Mode = iota // by cost
	All              // every compilable rule is lazy, as written
	None             // everything is grounded, as written
)

// A Layer says when a rule runs.
type Layer uint8

const (
	Fixed  Layer = iota // once, into facts
	Ground              // once, into ground rules
	Lazy                // for each candidate
	Output              // for each answer that is shown, or never if nothing shown needs it
)

func (l Layer) String() string { return [...]string{"fixed", "ground", "lazy", "output"}[l] }

// Options are the choices that bear on a split.
type Options struct {
	Mode Mode
	// Thresholds are DefaultThresholds if they are zero.
	Thresholds Thresholds
	// ObserveShown makes the search see the shown atoms, for projection or consequences.
	ObserveShown bool
	// IgnoreHints grounds even the rules that ask to be lazy.
	IgnoreHints bool
}

// A Split is the layers of a program. Its fixed and ground layers are in the Grounder.
type Split struct {
	*ground.Grounder
	Thresholds
	Graph     *scc.Graph
	Decisions []Decision // for each component

	options   Options
	obstacles []*scc.Obstacle
	checked   []bool // a constraint depends on the component
	shown     []bool // a shown predicate depends on it
}

// A Decision is the layer of a component, and why.
type Decision struct {
	Layer Layer
	// Needed is unset for output that nothing shown depends on.
	Needed bool
	reason reason
	// Rewritten gives what was grounded in place of a rule.
	Rewritten map[*ir.Rule]Rewriting
}

// A Rewriting is a cheaper equivalent of a rule.
type Rewriting struct {
	Rules []*ir.Rule
	How   string
}

// Analyse finds which components could be lazy. The program's hints must have passed CheckHints.
func (s *Split) Analyse(graph *scc.Graph, options Options) {
	s.Graph, s.options, s.Decisions = graph, options, make([]Decision, len(graph.Components))
	s.Thresholds = cmp.Or(options.Thresholds, DefaultThresholds())
	choices := map[*ir.Origin]bool{}
	for _, rule := range graph.Program.Rules {
		if rule.Kind == ir.Choice {
			choices[rule.Origin] = true
		}
	}
	s.obstacles = graph.Obstacles(func(c *scc.Component) string {
		if c.IsConstraint() && choices[c.Rules[0].Origin] {
			return "bounds a choice"
		}
		return s.pinned(c)
	})
	s.checked, s.shown = graph.Below((*scc.Component).IsConstraint), graph.Below(s.isShown)
}

// CheckHints reports the rules that ask to be lazy and cannot be.
func CheckHints(graph *scc.Graph) error {
	if !slices.ContainsFunc(graph.Program.Rules, func(r *ir.Rule) bool { return r.Origin.Hint == ast.HintLazy }) {
		return nil
	}
	obstacles := graph.Obstacles(markedGround)
	refused := map[*ir.Origin]*source.Error{}
	for _, c := range graph.Components {
		for _, rule := range c.Rules {
			if obstacle := obstacles[c.Index]; obstacle != nil && rule.Origin.Hint == ast.HintLazy && refused[rule.Origin] == nil {
				refused[rule.Origin] = source.Errorf(rule.Origin.Pos, "this rule cannot be lazy: %s", graph.Explain(c, obstacle))
			}
		}
	}
	var errs source.Errors
	for _, rule := range graph.Program.Rules {
		if err := refused[rule.Origin]; err != nil && len(errs) < source.MaxErrors {
			errs = append(errs, err)
			delete(refused, rule.Origin)
		}
	}
	return errs.Err()
}

func hinted(c *scc.Component, hint ast.Hint) bool {
	return slices.ContainsFunc(c.Rules, func(r *ir.Rule) bool { return r.Origin.Hint == hint })
}

func markedGround(c *scc.Component) string {
	if hinted(c, ast.HintGround) {
		return "is marked %@ground"
	}
	return ""
}

func (s *Split) pinned(c *scc.Component) string {
	if s.options.ObserveShown && s.isShown(c) {
		return "gives shown atoms, which the search has to see in this mode"
	}
	if slices.ContainsFunc(c.Preds, func(p ir.Pred) bool { return s.Tables[p].Projected }) {
		return "gives atoms to project on"
	}
	return markedGround(c)
}

func (s *Split) isShown(c *scc.Component) bool {
	return slices.ContainsFunc(c.Preds, func(p ir.Pred) bool { return s.Tables[p].Shown })
}

// Deferred reports whether a predicate is left to be derived from each candidate.
func (s *Split) Deferred(pred ir.Pred) bool {
	c := s.Graph.Of(pred)
	return c != nil && s.Decisions[c.Index].Layer >= Lazy
}

// Run decides each component's layer, and evaluates or grounds it if that is its layer.
// It stops early if the facts alone violate a constraint.
func (s *Split) Run() {
	for _, c := range s.Graph.Components {
		if s.place(c); s.Inconsistent {
			return
		}
	}
}

func (s *Split) place(c *scc.Component) {
	d := &s.Decisions[c.Index]
	d.Needed = s.checked[c.Index] || s.shown[c.Index]
	compilable, mode := s.obstacles[c.Index] == nil, s.options.Mode
	switch {
	case slices.ContainsFunc(c.Reads, func(read *scc.Component) bool { return s.Decisions[read.Index].Layer >= Lazy }):
		s.postpone(c, readsDeferred)
	case compilable && !s.options.IgnoreHints && hinted(c, ast.HintLazy):
		s.postpone(c, asked)
	case c.Guess == nil && !slices.ContainsFunc(c.Rules, func(r *ir.Rule) bool { return r.Reads(s.Open) }):
		d.Layer, d.reason = Fixed, stratified
		s.evaluate(c)
	case mode == None || mode == All && !compilable || hinted(c, ast.HintGround):
		d.Layer, d.reason = Ground, asked
		s.Ground(c.Rules)
	case compilable && mode == All:
		s.postpone(c, asked)
	case compilable && !s.checked[c.Index]:
		s.postpone(c, unchecked)
	case !s.groundIfSmall(c, s.allowance(), compilable):
		s.postpone(c, large)
	}
}

func (s *Split) postpone(c *scc.Component, why reason) {
	d := &s.Decisions[c.Index]
	if d.Layer, d.reason = Lazy, why; !s.checked[c.Index] {
		d.Layer, d.reason = Output, unchecked
	}
	for _, rule := range c.Rules {
		if !rule.Reads(s.Deferred) {
			s.ProbeOverflow(s.Source(), rule)
		}
	}
}

func (s *Split) evaluate(c *scc.Component) {
	if c.IsConstraint() {
		s.Ground(c.Rules)
		return
	}
	s.NewFixpoint(s.Source(), closures.Insertions(c.Rules)).Run()
	for _, pred := range c.Preds {
		s.Relation(pred).DropTable()
	}
}

type reason uint8

const (
	unreached reason = iota
	stratified
	asked
	small
	necessary
	promoted
	large
	readsDeferred
	unchecked
)

// Reason says why a component is in its layer.
func (s *Split) Reason(c *scc.Component) string {
	d := s.Decisions[c.Index]
	switch obstacle := s.obstacles[c.Index]; {
	case d.reason == unreached:
		return "it is never reached, because the facts already violate a constraint"
	case d.reason == stratified:
		return "it is stratified over facts alone"
	case d.Layer == Ground && obstacle != nil:
		return s.Graph.Explain(c, obstacle)
	case d.reason == asked && d.Layer == Ground:
		return "grounding everything was asked for"
	case d.reason == asked:
		return "it is compilable, and laziness was asked for"
	case d.reason == small && d.Rewritten != nil:
		return "it is small once it is rewritten"
	case d.reason == small:
		return "it is small"
	case d.reason == promoted:
		return "it kept rejecting candidates"
	case d.reason == large:
		return "it is compilable and too large to ground"
	case d.reason == readsDeferred:
		i := slices.IndexFunc(c.Reads, func(read *scc.Component) bool { return s.Decisions[read.Index].Layer >= Lazy })
		return fmt.Sprintf("it depends on the lazy rule at %s", c.Reads[i].Rules[0].Origin.Pos)
	case d.Needed:
		return "it is only shown"
	}
	return "nothing checks or shows it, so it never runs"
}
