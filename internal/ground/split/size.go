package split

import (
	"math"
	"slices"

	"github.com/aspjit/aspjit/closures"
	"github.com/aspjit/aspjit/internal/lang/ast"
	"github.com/aspjit/aspjit/internal/lang/ir"
	"github.com/aspjit/aspjit/scc"
)

// Thresholds say what counts as small, in ground rules.
type Thresholds struct {
	// Small is a grounding that nobody would notice.
	Small float64
	// PerAtom keeps a rule ground that is only in proportion to the atoms that there are anyway.
	PerAtom float64
	// Rewrite is the size from which a rule is worth trying to rewrite.
	Rewrite float64
	// Gain is the factor by which a step of rewriting has to shrink a rule.
	Gain float64
}

// DefaultThresholds make a small rule take some tens of milliseconds.
func DefaultThresholds() Thresholds {
	return Thresholds{Small: 100_000, PerAtom: 4, Rewrite: 5_000, Gain: 1.5}
}

const (
	// crowdedRules is the size of program beyond which many small rules have added up, and small means a tenth.
	crowdedRules = 3_000_000
	// So many elements of aggregates, or rows visited in vain, cost as much as a rule.
	elementsPerRule = 8
	visitsPerRule   = 50
	// bytesPerRule is a generous guess at the memory for a rule, from the grounder to the engine.
	bytesPerRule = 300
)

// Size turns an estimate into a number of ground rules of the same cost.
func Size(e closures.Estimate) float64 {
	return e.Instances + e.Elements/elementsPerRule + e.Visits/visitsPerRule
}

func (s *Split) allowance() float64 {
	if s.Program.Len() > crowdedRules {
		return s.Small / 10
	}
	return s.affordable(max(s.Small, s.PerAtom*float64(s.Program.Atoms)))
}

func (s *Split) affordable(rules float64) float64 {
	if rules > s.Small {
		// What is free at the moment would differ from run to run.
		if bytes, ok := s.Guard.Memory(); ok {
			return max(min(rules, float64(bytes/bytesPerRule)-float64(s.Program.Len())), s.Small)
		}
	}
	return rules
}

// size estimates a rule, by sampling unless its relations are too small to matter.
func (s *Split) size(rule *ir.Rule) float64 {
	bound := 1.0
	for i := range rule.Body {
		switch l := &rule.Body[i]; {
		case l.Binds():
			bound *= float64(s.Relation(l.Pred).Len())
		case l.Kind == ir.Range || l.Kind == ir.AggregateLiteral:
			bound = max(bound, 1) * s.Rewrite
		}
	}
	if bound < s.Rewrite {
		return bound
	}
	var e closures.Estimate
	s.Charge(rule, func() { e, _ = s.Estimate(s.Source(), rule) })
	return Size(e)
}

// groundIfSmall grounds a component, rewritten where that pays. If the
// component is optional and would pass the allowance, it does nothing and returns false.
func (s *Split) groundIfSmall(c *scc.Component, allowance float64, optional bool) bool {
	d := Decision{Layer: Ground, reason: small, Needed: s.Decisions[c.Index].Needed}
	ceiling := allowance
	if !optional {
		d.reason, ceiling = necessary, math.Inf(1)
		if !slices.ContainsFunc(c.Rules, decomposable) {
			s.Decisions[c.Index] = d
			s.Ground(c.Rules)
			return true
		}
	}
	mark := s.Mark()
	// A recursion cannot be sampled before it has atoms, so it is simply tried.
	// If it is cut short, the atoms that it got to are a basis for rewriting.
	if c.Recursive && s.Within(allowance, func() { s.Ground(c.Rules) }) {
		s.Decisions[c.Index] = d
		return true
	}
	rules, total := s.rewriteAll(c, &d, ceiling)
	s.Rollback(mark)
	if total > ceiling || optional && c.Recursive && d.Rewritten == nil {
		return false
	}
	// Sampling can miss what is rare and huge, so the estimate is held to account.
	const patience = 4
	if !c.Recursive {
		ceiling *= patience
	}
	if !s.Within(ceiling, func() { s.Ground(rules) }) {
		s.Rollback(mark)
		return false
	}
	s.Decisions[c.Index] = d
	return true
}

// rewriteAll returns the rules to ground for a component, and their size.
func (s *Split) rewriteAll(c *scc.Component, d *Decision, ceiling float64) (rules []*ir.Rule, total float64) {
	for _, rule := range c.Rules {
		size := s.size(rule)
		rewriting := Rewriting{Rules: []*ir.Rule{rule}}
		// A part of a rule would compute terms for values that the other parts rule out.
		if size >= s.Rewrite && !s.MayOverflow(s.Source(), rule) {
			rewriting, size = s.rewrite(rule, size, ceiling)
		}
		if rewriting.How != "" {
			if d.Rewritten == nil {
				d.Rewritten = map[*ir.Rule]Rewriting{}
			}
			d.Rewritten[rule] = rewriting
		}
		if rules, total = append(rules, rewriting.Rules...), total+size; total > ceiling {
			break
		}
	}
	return rules, total
}

func (s *Split) rewrite(rule *ir.Rule, size, ceiling float64) (Rewriting, float64) {
	if counted := s.atMostOne(rule); counted != nil {
		if countedSize := s.size(counted); countedSize*s.Gain <= size {
			return Rewriting{[]*ir.Rule{counted}, "as an at-most-one constraint"}, countedSize
		}
	}
	if parts, partsSize := s.decompose(rule, size, ceiling); len(parts) > 1 {
		return Rewriting{parts, "decomposed"}, partsSize
	}
	return Rewriting{Rules: []*ir.Rule{rule}}, size
}

// Promote grounds a lazy constraint after all, with the lazy rules that it
// depends on, if that takes at most the allowance. It reports whether it did.
func (s *Split) Promote(constraint *scc.Component, allowance float64) bool {
	below := s.Graph.Below(func(c *scc.Component) bool { return c == constraint })
	mark, before := s.Mark(), slices.Clone(s.Decisions)
	allowance = s.affordable(allowance)
	for _, c := range s.Graph.Components {
		if !below[c.Index] || s.Decisions[c.Index].Layer != Lazy {
			continue
		}
		if !s.groundIfSmall(c, allowance, true) {
			s.Rollback(mark)
			s.Decisions = before
			return false
		}
		s.Decisions[c.Index].reason = promoted
	}
	return true
}

// Promotable reports whether a lazy constraint was the split's own choice, which it may take back.
func (s *Split) Promotable(constraint *scc.Component) bool {
	below := s.Graph.Below(func(c *scc.Component) bool { return c == constraint })
	return s.options.Mode == Auto && !slices.ContainsFunc(s.Graph.Components, func(c *scc.Component) bool {
		return below[c.Index] && hinted(c, ast.HintLazy)
	})
}
