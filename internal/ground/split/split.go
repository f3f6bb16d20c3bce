// Package split decides which rules are evaluated once, grounded, checked lazily or only shown.
//
// Deciding and grounding go hand in hand, from the bottom up: when a component's turn comes,
// all that it reads is in the database, so its size can be sampled from real atoms.
package split

import (
	"slices"

	"github.com/aspjit/aspjit/closures"
	"github.com/aspjit/aspjit/internal/base/tuning"
	"github.com/aspjit/aspjit/internal/ground"
	"github.com/aspjit/aspjit/internal/lang/ast"
	"github.com/aspjit/aspjit/internal/lang/ir"
	"github.com/aspjit/aspjit/internal/numbers"
	"github.com/aspjit/aspjit/internal/transform"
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
	// ObserveShown makes the search see the shown atoms, for projection or consequences.
	ObserveShown bool
	// IgnoreHints grounds even the rules that ask to be lazy.
	IgnoreHints bool
	// Explained are the predicates that an explanation may read, which keep all their atoms.
	Explained []ir.Pred
	// LazyRecursion keeps even a small recursion lazy, for an engine that checks ground loops on candidates only.
	LazyRecursion bool
	// LeanRecursion keeps a recursion lazy from a smaller size than other rules, for a search that starts on such an engine.
	LeanRecursion bool
	// Allowance, if it is larger than the usual one, is the size up to which a rule is grounded although it could be lazy.
	Allowance float64
	// Sketch cuts each component short that is too large, and goes on with the atoms that it got to. See Split.CutShort.
	Sketch bool

	inStep bool
	// Numbers, unless it is nil, lets predicates be valued. A run that revises it ends early, and has to be repeated.
	Numbers *numbers.Selection
	// AssumeNumbers lets the caller make a selection whose model may be partial.
	AssumeNumbers bool
}

// A Split is the layers of a program. Its fixed and ground layers are in the Grounder.
type Split struct {
	Machine   *closures.Machine
	Grounder  *ground.Grounder
	Passes    *transform.Workbench
	Graph     *scc.Graph
	Decisions []Decision // for each component
	// Numbers is the integers of the ground layer, once the caller has built them, or nil.
	Numbers *numbers.Model
	// Saved estimates the instances of the rules that were shrunk or left lazy, beyond those that were grounded.
	Saved float64
	// CutShort is set if a sketch has left something out. Its ground layer then only serves estimates.
	CutShort bool

	options   Options
	tuning    *tuning.Split
	written   float64 // the size, as they were, of the rules that were last shrunk
	obstacles []*scc.Obstacle
	checked   []bool // a constraint depends on the component
	shown     []bool // a shown predicate depends on it
}

// A Decision is the layer of a component, and why.
type Decision struct {
	Layer  Layer
	reason reason
	// Grounded is what was grounded in place of the component's rules.
	Grounded []*ir.Rule
	// Tried is the allowance within which a promotion has failed.
	Tried float64
	// CutShort is set if a sketch has not finished the component.
	CutShort bool
}

// Run rewrites a program, decides the layer of each component, and evaluates or grounds it if that is its layer.
// It stops early if the facts alone violate a constraint. The program's hints must have passed CheckHints.
func Run(m *closures.Machine, g *ground.Grounder, written *scc.Graph, options Options) *Split {
	s := newSplit(m, g, written, options)
	s.Passes.Explained = options.Explained
	if options.Mode == Auto {
		s.Passes.Numbers = options.Numbers
		s.CutShort = !s.bounded(func() { s.Passes.Apply(transform.Whole, written.Program.Rules) })
	}
	s.analyse(s.Passes.Graph())
	for _, c := range s.Graph.Components {
		s.Place(c)
		if g.Inconsistent || options.Numbers.Revised() {
			return s
		}
	}
	if !s.CutShort {
		g.Shed()
		g.Finish(s.Graph.Program.Rules)
	}
	return s
}

func newSplit(m *closures.Machine, g *ground.Grounder, graph *scc.Graph, options Options) *Split {
	passes := transform.NewWorkbench(m, g.Database, graph)
	return &Split{Machine: m, Grounder: g, Passes: passes, options: options, tuning: &m.Guard.Tuning().Split}
}

// reads reports whether some rule of a component depends on a predicate that matches.
func reads(c *scc.Component, matches func(ir.Pred) bool) bool {
	return slices.ContainsFunc(c.Rules, func(r *ir.Rule) bool { return r.Reads(matches) })
}

// analyse finds which components could be lazy, and which are needed.
func (s *Split) analyse(graph *scc.Graph) {
	s.Graph, s.Decisions = graph, make([]Decision, len(graph.Components))
	choices := map[*ir.Origin]bool{}
	for _, rule := range graph.Program.Rules {
		choices[rule.Origin] = choices[rule.Origin] || rule.Kind == ir.Choice
	}
	s.obstacles = graph.Obstacles(func(c *scc.Component) string {
		if c.IsConstraint() && choices[c.Rules[0].Origin] {
			return "bounds a choice"
		}
		return s.pinned(c)
	})
	s.checked, s.shown = graph.Below((*scc.Component).IsConstraint), graph.Below(s.isShown)
}

func (s *Split) pinned(c *scc.Component) string {
	if s.options.inStep {
		return "may be needed by a later step"
	}
	if s.options.ObserveShown && s.isShown(c) {
		return "gives shown atoms, which the search has to see in this mode"
	}
	if slices.ContainsFunc(c.Preds, func(p ir.Pred) bool { return s.Grounder.Tables[p].Projected }) {
		return "gives atoms to project on"
	}
	if slices.ContainsFunc(c.Rules, s.readsTests) {
		return "compares numbers that are variables of the engine"
	}
	return markedGround(c)
}

func (s *Split) isShown(c *scc.Component) bool {
	return slices.ContainsFunc(c.Preds, func(p ir.Pred) bool { return s.Grounder.Tables[p].Shown })
}

// Place gives a component its layer, unless a pass has had that done before its turn.
func (s *Split) Place(c *scc.Component) {
	if !s.Placed(c) && !s.bounded(func() { s.placeWithNumbers(c) }) {
		s.cutShort(c)
	}
}

// Placed reports whether a component has its layer.
func (s *Split) Placed(c *scc.Component) bool { return s.Decisions[c.Index].reason != unreached }

func (s *Split) place(c *scc.Component) {
	if s.Passes.Revise(transform.Folding, c); s.options.Mode == Auto && !s.options.inStep {
		s.revise(c)
	}
	if !s.options.Sketch {
		s.decide(c)
	} else if done := s.Grounder.Within(s.sketched(c), func() { s.decide(c) }); !done {
		s.cutShort(c)
	}
}

// revise runs the Placing passes on a component, and places first what they ask to see.
func (s *Split) revise(c *scc.Component) {
	for !s.options.Numbers.Revised() {
		first := s.Passes.Revise(transform.Placing, c)
		if first == nil {
			return
		}
		for _, other := range first {
			s.Place(other)
		}
	}
}

// decide chooses the layer of a component, and evaluates or grounds it if that is its layer.
func (s *Split) decide(c *scc.Component) {
	g, compilable, mode := s.Grounder, s.obstacles[c.Index] == nil, s.options.Mode
	switch {
	case s.options.Numbers.Revised(): // by a component that a pass has brought forward
	case reads(c, g.Deferred):
		s.postpone(c, readsDeferred)
	case compilable && !s.options.IgnoreHints && c.Hinted(ast.HintLazy):
		s.postpone(c, asked)
	case c.Guess == nil && !slices.ContainsFunc(c.Preds, g.Open) && !reads(c, g.Open):
		s.assign(c, Fixed, stratified)
		s.evaluate(c)
	case mode == None || mode == All && !compilable || c.Hinted(ast.HintGround):
		s.assign(c, Ground, asked)
		s.Ground(c, c.Rules)
	case compilable && mode == All:
		s.postpone(c, asked)
	case compilable && !s.checked[c.Index]:
		s.postpone(c, unchecked)
	case compilable && c.Recursive && s.options.LazyRecursion:
		s.postpone(c, recursive)
	default:
		s.assign(c, Ground, small)
		if grounded := s.tryGrounding(c, s.allowance(c.Recursive && compilable && s.options.LeanRecursion), compilable); !grounded {
			s.tuning.TooLarge.Taken()
			s.postpone(c, large)
		}
	}
}

func (s *Split) deferred(c *scc.Component) bool { return s.Decisions[c.Index].Layer >= Lazy }

func (s *Split) assign(c *scc.Component, layer Layer, why reason) {
	s.Decisions[c.Index].Layer, s.Decisions[c.Index].reason = layer, why
	s.Passes.Settle(c)
	for _, pred := range c.Preds {
		s.Grounder.Tables[pred].Deferred = layer >= Lazy
	}
}

func (s *Split) postpone(c *scc.Component, why reason) {
	if s.checked[c.Index] {
		s.assign(c, Lazy, why)
		s.Saved += s.tuning.Small // at least, or it would have been grounded
	} else {
		s.assign(c, Output, unchecked)
	}
	for _, rule := range c.Rules {
		if !rule.Reads(s.Grounder.Deferred) {
			s.Machine.ProbeOverflow(s.Grounder.Source(), rule)
		}
	}
}

func (s *Split) evaluate(c *scc.Component) {
	if c.IsConstraint() {
		s.Ground(c, c.Rules)
		return
	}
	if !s.Passes.Evaluated(c) {
		s.Machine.NewFixpoint(s.Grounder.Source(), closures.Insertions(c.Rules)).Run()
	}
	for _, pred := range c.Preds {
		s.Grounder.Relation(pred).DropTable()
	}
}
