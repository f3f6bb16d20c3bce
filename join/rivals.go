package join

import (
	"slices"

	"github.com/aspjit/aspjit/internal/lang/ir"
)

// Where several atoms confine the next variable, the best one to scan can differ from one binding to the next. In
//
//	tri(A,B,C) :- e(A,B), e(B,C), e(C,A).
//
// either order is quadratic around a hub. Scanning whichever group is smaller, and looking up the others, is the
// intersection of Generic Join (Ngo, Ré and Rudra, 2013), which is optimal in the worst case.
// So a scan over skewed data gets rivals: the same few steps in other orders.

// addRivals gives rivals to the scans of the best plan that can gain from them.
func (p *planner) addRivals() {
	steps := p.best.Steps
	if !slices.ContainsFunc(steps, func(s Step) bool {
		return s.Kind == Scan && len(s.Key) > 0 && float64(s.Relation.count) >= s.Relation.tuning.Crowd
	}) {
		return
	}
	p.backtrack(0)
	for i := range steps {
		if steps[i].Kind == Scan && !steps[i].Late && i < len(steps)-1 {
			steps[i].Rivals = p.rivalsOf(steps[i:])
		}
		again := steps[i]
		again.Binds = nil
		p.place(again.position, again, 0, 0)
	}
}

// rivalsOf returns other orders for the first of steps and those after it that confine its variables.
func (p *planner) rivalsOf(steps []Step) (rivals [][]Step) {
	var starts []Step
	length, bound := 0, slices.Clip(steps[0].Binds)
	for i := 1; i < len(steps) && steps[i].Kind != Enumerate && steps[i].Kind != Aggregate && !steps[i].Late; i++ {
		step := &steps[i]
		if step.Kind == Match {
			bound = append(bound, step.Binds...)
		}
		if !step.Literal.Binds() {
			continue
		}
		confines := slices.ContainsFunc(step.Columns, func(t ir.Term) bool {
			return t.Kind == ir.Variable && slices.Contains(bound, t.Var)
		})
		start := p.atomStep(step.position)
		if confines && (step.Kind == Probe || len(start.Key) > 0) {
			starts, length = append(starts, start), i+1
		} else if step.Kind == Scan {
			break
		}
	}
	skewed := func(s Step) bool { return s.skewed() }
	if len(starts) == 0 || !steps[0].crowded() || !steps[0].skewed() && !slices.ContainsFunc(starts, skewed) {
		return nil
	}
	for _, start := range starts {
		rivals = append(rivals, p.reorder(start, steps[:length]))
	}
	return rivals
}

// reorder returns the given steps in an order that begins with start.
func (p *planner) reorder(start Step, steps []Step) []Step {
	depth := len(p.steps)
	defer p.backtrack(depth)
	for next := start; ; {
		if p.place(next.position, next, 0, 0); len(p.steps) == depth+len(steps) {
			return slices.Clone(p.steps[depth:])
		}
		next = p.nextOf(steps)
	}
}

// nextOf returns a test among the steps that are not placed, or else the first scan.
func (p *planner) nextOf(steps []Step) Step {
	scan := -1
	for _, step := range steps {
		if p.placed[step.position] {
			continue
		}
		if test, ok := p.testStep(step.position); ok {
			return test
		}
		if scan < 0 && step.Literal.Binds() {
			scan = step.position
		}
	}
	return p.atomStep(scan)
}

// crowded reports whether a scan has a key that varies, and groups that can be large.
func (s *Step) crowded() bool {
	return slices.ContainsFunc(s.Key, s.varies) && !slices.ContainsFunc(s.Key, func(column int) bool {
		return s.Relation.crowd(column) < s.Relation.tuning.Crowd
	})
}

// skewed reports whether the average says little about the groups of a scan.
func (s *Step) skewed() bool {
	r := s.Relation
	return slices.ContainsFunc(s.Key, func(column int) bool {
		return s.varies(column) && r.crowd(column) >= r.tuning.Skew*float64(r.count)/r.Distinct(column)
	})
}

func (s *Step) varies(column int) bool { return s.Columns[column].Kind == ir.Variable }
