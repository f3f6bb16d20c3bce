package transform

import (
	"cmp"
	"slices"

	"github.com/aspjit/aspjit/internal/lang/ir"
)

// A large rule is shrunk step by step. In each step every pass may propose helper rules and, last, what
// is left of the rule. The proposal with the smallest helpers wins, and the next step works on its rest.

// shrinking is the state of one call of Shrink.
type shrinking struct {
	sizes    map[*ir.Rule]float64
	most     float64   // the size that the helpers of a proposal may have
	partial  bool      // the rule reads a recursion that was cut short
	supposed []ir.Pred // helpers that were filled only for the sake of estimates
}

// Shrink returns the rules to ground in place of one, and their size. No helper may be larger than ceiling.
func (w *Workbench) Shrink(rule *ir.Rule, ceiling float64) (parts []*ir.Rule, total float64) {
	s := &w.shrinking
	*s = shrinking{sizes: map[*ir.Rule]float64{}, partial: rule.Reads(func(pred ir.Pred) bool { return !w.db.Tables[pred].Finished() })}
	// A part of a rule would compute terms for values that the other parts rule out.
	if w.Size(rule) < w.tuning.Rewrite || w.machine.MayOverflow(w.db.Source(), rule) {
		return []*ir.Rule{rule}, w.Size(rule)
	}
	rest := rule
	for w.Size(rest) >= w.tuning.Rewrite {
		s.most = min(w.Size(rest)/w.tuning.Gain, ceiling)
		step := w.bestStep(rest)
		if step == nil {
			break
		}
		parts, total, rest = append(parts, step[:len(step)-1]...), total+s.most, step[len(step)-1]
	}
	for _, pred := range s.supposed {
		w.db.Tables[pred].Reset()
	}
	if parts == nil && w.Size(rest) == w.Size(rule) {
		rest = rule
	}
	return append(parts, rest), total + w.Size(rest)
}

// bestStep returns the winning proposal or nil, and leaves the size of its helpers in shrinking.most.
func (w *Workbench) bestStep(rule *ir.Rule) (best []*ir.Rule) {
	var winner activePass
	for _, pass := range w.passes[Shrinking] {
		step := pass.Apply(w, []*ir.Rule{rule})[rule]
		// A rule that needs no helper gives way only to a step that ends up smaller.
		if step == nil || len(best) == 1 && (w.helperSize(step)+w.Size(step[len(step)-1]))*w.tuning.Gain > w.Size(best[0]) {
			continue
		}
		if best, winner = step, pass; len(best) > 1 {
			w.shrinking.most = w.helperSize(best)
		} else if pass.Name != AtMostOne || w.Size(best[0]) < w.tuning.Small {
			break
		}
	}
	if best == nil {
		return nil
	}
	w.shrinking.most = w.helperSize(best)
	return w.sign(winner, rule, best)
}

func (w *Workbench) helperSize(step []*ir.Rule) (size float64) {
	for _, helper := range step[:len(step)-1] {
		size += w.Size(helper)
	}
	return size
}

// firstGain returns the step with the smallest helpers among those that shrink a rule enough, or nil.
func (w *Workbench) firstGain(rule *ir.Rule, steps ...[]*ir.Rule) []*ir.Rule {
	slices.SortStableFunc(steps, func(a, b []*ir.Rule) int { return cmp.Compare(w.helperSize(a), w.helperSize(b)) })
	for _, step := range steps {
		if w.helperSize(step) > w.shrinking.most {
			break
		}
		for _, helper := range step[:len(step)-1] {
			w.suppose(helper)
		}
		if (w.helperSize(step)+w.Size(step[len(step)-1]))*w.tuning.Gain <= w.Size(rule) {
			return step
		}
	}
	return nil
}

// suppose fills a helper's table with the atoms that grounding it could give.
func (w *Workbench) suppose(helper *ir.Rule) {
	pred := helper.Head[0].Pred
	w.shrinking.supposed = append(w.shrinking.supposed, pred)
	w.insertPossible(helper)
	if helper.Reads(w.db.Open) {
		w.db.Tables[pred].Suppose()
	}
}

// Size estimates a rule that is being shrunk, by sampling unless its relations are too small to matter.
func (w *Workbench) Size(rule *ir.Rule) float64 {
	if size, ok := w.shrinking.sizes[rule]; ok {
		return size
	}
	if len(rule.Vars) == 0 && !slices.ContainsFunc(rule.Body, func(l ir.Literal) bool { return l.Kind == ir.AggregateLiteral }) {
		return 1
	}
	size := 1.0
	for i := range rule.Body {
		switch l := &rule.Body[i]; {
		case l.Binds():
			size *= float64(w.db.Relation(l.Pred).Len())
		case l.Kind == ir.Range || l.Kind == ir.AggregateLiteral:
			size = max(size, 1) * w.tuning.Rewrite
		}
	}
	if size >= w.tuning.Rewrite {
		w.machine.Charge(rule, func() {
			estimate, _ := w.machine.Estimate(w.db.Source(), rule)
			size = estimate.Size()
		})
	}
	w.shrinking.sizes[rule] = size
	return size
}

// Shrunk reports whether a shrinking pass had a part in making a rule.
func (w *Workbench) Shrunk(rule *ir.Rule) bool {
	return slices.ContainsFunc(w.passes[Shrinking], func(p activePass) bool { return slices.Contains(rule.Passes(), p.Name) })
}
