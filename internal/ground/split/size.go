package split

import (
	"math"
	"slices"

	"github.com/aspjit/aspjit/internal/lang/ast"
	"github.com/aspjit/aspjit/internal/lang/ir"
	"github.com/aspjit/aspjit/internal/transform"
	"github.com/aspjit/aspjit/scc"
)

// bytesPerRule is a generous guess at the memory for a rule, from the grounder to the engine.
const bytesPerRule = 300

// allowance is the size up to which a component is grounded although it could be lazy.
func (s *Split) allowance(lean bool) float64 {
	program := &s.Grounder.Program
	if program.Len() > s.tuning.Crowded {
		return s.tuning.Small / 10
	}
	small := max(s.tuning.Small, s.options.Allowance)
	if lean {
		small /= 10
	}
	return s.Affordable(max(small, s.tuning.PerAtom*float64(program.Atoms)))
}

// Affordable returns how many of some further rules the memory limit allows. What is free would differ from run to run.
func (s *Split) Affordable(rules float64) float64 {
	if bytes, ok := s.Machine.Guard.Memory(); ok {
		return min(rules, max(float64(bytes/bytesPerRule)-float64(s.Grounder.Program.Len()), s.tuning.Small))
	}
	return rules
}

// Ground grounds rules in the place of a component.
func (s *Split) Ground(c *scc.Component, rules []*ir.Rule) {
	rules = s.Passes.Apply(transform.Grounding, rules)
	s.Grounder.Ground(rules)
	s.Decisions[c.Index].Grounded = rules
}

// tryGrounding grounds a component, shrunk where that pays, and reports whether it did. If the component is
// optional and would pass the allowance, it does not. Otherwise the allowance only bounds a first trial.
func (s *Split) tryGrounding(c *scc.Component, allowance float64, optional bool) bool {
	ceiling := allowance
	if !optional {
		if !slices.ContainsFunc(c.Rules, transform.Decomposable) {
			s.Ground(c, c.Rules)
			return true
		}
		ceiling = math.Inf(1)
	}
	g := s.Grounder
	mark := g.Mark()
	// A recursion cannot be sampled before it has atoms, so it is simply tried.
	// If it is cut short, the atoms that it got to are a basis for shrinking.
	if c.Recursive && g.Within(allowance, func() { s.Ground(c, c.Rules) }) {
		return true
	}
	rules, size := s.Shrink(c, ceiling)
	g.Rollback(mark)
	if size > ceiling || optional && c.Recursive && slices.Equal(rules, c.Rules) {
		// A recursion that was cut short has been estimated from a part of its atoms.
		if s.Saved += s.written; c.Recursive {
			s.Saved += s.tuning.Small
		}
		return false
	}
	// Sampling can miss what is rare and huge, so the estimate is held to account.
	const patience = 4
	if !c.Recursive {
		ceiling *= patience
	}
	done := g.Within(ceiling, func() { s.Ground(c, rules) })
	if !done {
		g.Rollback(mark)
	} else if !slices.Equal(rules, c.Rules) {
		s.Saved += max(0, s.written-size)
	}
	return done
}

// Shrink returns the rules to ground for a component, and their size. It stops when that passes ceiling.
func (s *Split) Shrink(c *scc.Component, ceiling float64) (rules []*ir.Rule, total float64) {
	s.written = 0
	for i := 0; i < len(c.Rules) && total <= ceiling; i++ {
		parts, size := s.Passes.Shrink(c.Rules[i], ceiling)
		s.written += s.Passes.Size(c.Rules[i])
		rules, total = append(rules, parts...), total+size
	}
	return rules, total
}

// LazyBelow returns a lazy constraint, last, and the lazy components that it depends on.
func (s *Split) LazyBelow(constraint *scc.Component) []*scc.Component {
	below := s.Graph.Below(func(c *scc.Component) bool { return c == constraint })
	return slices.DeleteFunc(slices.Clone(s.Graph.Components), func(c *scc.Component) bool {
		return !below[c.Index] || s.Decisions[c.Index].Layer != Lazy
	})
}

// Promotable reports whether a lazy constraint was the split's own choice, which it may take back.
func (s *Split) Promotable(constraint *scc.Component) bool {
	marked := func(c *scc.Component) bool { return c.Hinted(ast.HintLazy) }
	return s.options.Mode == Auto && !slices.ContainsFunc(s.LazyBelow(constraint), marked)
}

// Promote grounds a lazy constraint after all, with the lazy rules that it depends on, unless one passes the allowance.
func (s *Split) Promote(constraint *scc.Component, allowance float64) {
	mark, components := s.Grounder.Mark(), s.LazyBelow(constraint)
	for _, c := range components {
		if !s.tryGrounding(c, s.Affordable(allowance), true) {
			s.Grounder.Rollback(mark)
			s.Decisions[constraint.Index].Tried = allowance
			return
		}
	}
	for _, c := range components {
		s.assign(c, Ground, promoted)
	}
}
