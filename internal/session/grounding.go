package session

import (
	"context"
	"errors"
	"slices"

	"github.com/aspjit/aspjit/internal/base/limit"
	"github.com/aspjit/aspjit/internal/ground"
	"github.com/aspjit/aspjit/internal/ground/aspif"
	"github.com/aspjit/aspjit/internal/ground/split"
	"github.com/aspjit/aspjit/internal/lang/ast"
	"github.com/aspjit/aspjit/internal/lang/ir"
	"github.com/aspjit/aspjit/scc"
)

// The steps of a script are grounded in one of two ways. Grounded whole, they are one program, to which all passes, the lazy
// layer and integer variables apply; but then nothing can be added. Grounded stepwise, each step is added to the tables and
// the engine of those before, and all its rules are grounded. The first step is grounded whole. Later ones are added
// stepwise until one is too large for that, and go on being merged for as long as it makes them smaller.

// A grounding is the first steps of a script, as far as they are grounded.
type grounding struct {
	layers  *split.Split
	shape   shape
	covered int       // how many steps
	open    []ir.Pred // of a whole grounding: those that the passes have left as they are

	stepwise *ground.Steps // nil for a whole grounding
	modules  []aspif.Step  // what each step has added to a stepwise one

	problem  *problem // nil until a search needs it, and after it is used up
	searched bool
}

// A shape is the options that a grounding depends on.
type shape struct {
	mode                                          split.Mode
	engine                                        Engine
	observeShown, showAll, keepHidden, heuristics bool
}

func (o *Options) shape() shape {
	return shape{o.Split.Mode, o.Engine, o.Split.ObserveShown, o.ShowAll, o.KeepHidden, o.Heuristics}
}

// Ground grounds parts as the next step. After an error, the session is as it was before.
func (s *Session) Ground(ctx context.Context, parts []Part) error {
	before := s.script
	err := s.run(ctx, func() {
		s.addStep(parts, s.options.Warn)
		s.groundUnlessLarge()
	})
	// clingo lets steps define the same atom as long as no search comes between them.
	if g := s.Stats.grounder.Load(); err != nil && g != nil && g.Redefined {
		if g.Redefined = false; s.script.joinUnsearched() {
			s.warn("the steps since the last search define the same atom, so they are one step now, and all its rules see all its atoms")
			err = s.run(ctx, s.groundUnlessLarge)
		}
	}
	if err != nil {
		s.script, s.grounding = before, nil
		s.open = slices.DeleteFunc(s.open, func(pred ir.Pred) bool { return int(pred) >= len(before.declared.Preds) })
	}
	return err
}

var errPutOff = errors.New("grounding is put off")

// groundUnlessLarge grounds the steps. If there is one and it is large, that is left to the search, which can find answers meanwhile.
func (s *Session) groundUnlessLarge() {
	if work := int64(0); len(s.script.steps) == 1 && s.newAroundGuess(nil) != nil {
		defer func() { s.pause, s.Machine.Running = nil, nil }()
		s.pause = func(_ *ground.Grounder, more int64) {
			if work += more; work > s.program.tuning.Around.PutOff {
				limit.Abort(errPutOff)
			}
		}
	}
	if err := limit.Catch(func() { s.grounded() }); err != errPutOff {
		limit.Check(err)
	}
}

// grounded returns the grounding of all steps. It has all atoms of the wanted predicates.
func (s *Session) grounded(wanted ...ir.Pred) *grounding {
	g := s.grounding
	s.grounding = nil // in case it is left half done
	if g != nil && g.shape != s.options.shape() {
		g = nil
	}
	for _, pred := range wanted {
		if g != nil && g.covered == len(s.script.steps) && !g.holdsAll(pred) {
			s.program.tuning.Steps.Opened.Taken()
			g = nil
		}
		if !slices.Contains(s.open, pred) {
			s.open = append(s.open, pred)
		}
	}
	if g == nil || g.covered < len(s.script.steps) {
		g = s.groundSteps(g)
	}
	s.grounding = g
	return g
}

// holdsAll reports whether the table of a predicate has all the atoms that can be true.
func (g *grounding) holdsAll(pred ir.Pred) bool {
	if g.stepwise != nil || g.layers.Grounder.Inconsistent || slices.Contains(g.open, pred) {
		return true
	}
	table := g.layers.Grounder.Tables[pred]
	return table.Shown && !table.Deferred
}

// groundSteps returns a grounding of all steps. It may add to an earlier one, unless that is nil.
func (s *Session) groundSteps(earlier *grounding) *grounding {
	if s.wantsWhole() {
		if g := s.groundMerged(); g != nil {
			return g
		}
	}
	if earlier == nil || earlier.stepwise == nil {
		earlier = s.beginStepwise()
	}
	for earlier.covered < len(s.script.steps) {
		if fits := s.extend(earlier); !fits {
			s.merging = true
			return s.groundSteps(nil)
		}
	}
	return earlier
}

func (s *Session) wantsWhole() bool {
	single := len(s.script.steps) <= 1 && (s.program.Steps == nil || s.live)
	return single || s.merging || s.options.Split.Mode == split.All || s.asksToBeLazy()
}

func (s *Session) asksToBeLazy() bool {
	return slices.ContainsFunc(s.script.steps, func(step *step) bool {
		return slices.ContainsFunc(step.rules, func(rule *ir.Rule) bool { return rule.Origin.Hint == ast.HintLazy })
	})
}

// groundMerged grounds all steps as one program. It returns nil if they make none.
func (s *Session) groundMerged() *grounding {
	program, err := s.merged()
	if err != nil {
		if s.asksToBeLazy() {
			limit.Abort(err)
		}
		s.warn("no rule can be lazy and no number can be a variable, because " + err.Error())
		s.merging, s.unmergeable = false, true
		return nil
	}
	if len(s.script.steps) > 1 {
		s.program.tuning.Steps.Merged.Taken()
	}
	g := &grounding{shape: s.options.shape(), covered: len(s.script.steps), open: slices.Clone(s.open)}
	for _, rule := range program.Rules {
		if rule.Kind == ir.External && s.reused() {
			g.open = append(g.open, rule.Head[0].Pred)
		}
	}
	options := s.options.Split
	options.Explained = s.keptGuesses(program)
	g.layers = s.ground(s.withHeuristics(program), options, g.open...)
	for _, step := range s.script.steps {
		s.replayAssignments(g, step)
	}
	const patience = 4
	size, lazy := float64(g.layers.Grounder.Program.Len()), func(d split.Decision) bool { return d.Layer == split.Lazy }
	s.merging = g.layers.Numbers != nil || slices.ContainsFunc(g.layers.Decisions, lazy) && size < s.stepAllowance()
	if !s.merging && (len(s.script.steps) > 1 || !s.live) {
		s.largeStep = patience * s.stepAllowance()
	}
	if !s.merging {
		s.largeStep = max(s.largeStep, patience*size)
	}
	return g
}

func (s *Session) stepAllowance() float64 { return max(s.program.tuning.Steps.Large, s.largeStep) }

func (s *Session) beginStepwise() *grounding {
	first := *s.script.declared
	first.Preds = first.Preds[:s.script.steps[0].preds]
	return &grounding{shape: s.options.shape(), stepwise: ground.NewSteps(s.newGrounder(&Program{Program: &first}))}
}

// extend adds the next step to a stepwise grounding. If the step is too large, it reports false, and the grounding is of no more use.
func (s *Session) extend(g *grounding) (fits bool) {
	step, grounder := s.script.steps[g.covered], g.stepwise
	if g.covered++; grounder.Inconsistent {
		return true
	}
	var known func(aspif.Atom) int8
	if len(g.modules) > 0 {
		known = s.problemOf(g).translation.Known
	}
	s.Stats.enter(Grounding)
	program := *s.script.declared
	program.Preds, program.Rules = program.Preds[:step.preds], nil
	for _, rule := range step.rules {
		if rule.Kind == ir.Heuristic {
			program.Heuristics = append(program.Heuristics, rule)
		} else {
			program.Rules = append(program.Rules, rule)
		}
	}
	if s.options.Heuristics {
		program = *withHeuristics(&program)
	}
	program.Rules = grounder.Begin(&program, known)
	s.markShown(grounder.Tables, s.script.declared)
	work := func() { g.layers = split.Extend(s.Machine, grounder.Grounder, scc.Analyse(&program), s.options.Split) }
	if s.unmergeable || s.options.Split.Mode == split.None {
		work()
	} else if !grounder.Within(s.stepAllowance(), work) {
		return false
	}
	s.program.tuning.Steps.Extended.Taken()
	g.modules = append(g.modules, grounder.End())
	s.replayAssignments(g, step)
	return true
}
