package join

import (
	"math"

	"github.com/aspjit/aspjit/internal/base/term"
	"github.com/aspjit/aspjit/internal/lang/ir"
)

// substitutionDepth bounds how many assignments are followed to reach a scanned variable.
const substitutionDepth = 3

// narrow finds the column of a scan that the remaining comparisons confine most.
func (p *planner) narrow(step *Step) {
	runsOnce := len(p.steps) == 0 && !p.repeated
	if step.Window != nil || step.Fanout < step.Relation.tuning.NarrowFanout || runsOnce {
		return
	}
	for column, t := range step.Columns {
		if Ground(t, p.known) {
			continue
		}
		if bounds := p.boundsOn(t.Var); len(bounds) > len(step.Bounds) {
			if _, high := step.Relation.Extent(column); high.Small() {
				step.SortBy, step.Bounds = column, bounds
			}
		}
	}
}

// boundsOn returns what the literals that are still to come say about a variable.
func (p *planner) boundsOn(v ir.Var) (bounds []Bound) {
	for i := range p.Body {
		switch l := &p.Body[i]; {
		case p.placed[i]:
		case l.Kind == ir.Comparison:
			bounds = p.appendBound(bounds, v, l.Args[0], l.Relation, l.Args[1])
		case l.Kind == ir.Range:
			bounds = p.appendBound(bounds, v, l.Args[0], term.GreaterEqual, l.Args[1])
			bounds = p.appendBound(bounds, v, l.Args[0], term.LessEqual, l.Args[2])
		}
	}
	return bounds
}

// narrowing estimates the share of its rows that a scan visits.
func (s *Step) narrowing() float64 { return math.Pow(orderShare, float64(len(s.Bounds))) }

// A linearSum is "factor*target + Plus - Minus + Offset".
type linearSum struct {
	Bound
	target ir.Var
	factor int
}

// appendBound appends what a comparison says about target, if it is a sum of that and known values.
func (p *planner) appendBound(bounds []Bound, target ir.Var, left ir.Term, order term.Relation, right ir.Term) []Bound {
	if order == term.Equal || order == term.NotEqual {
		return bounds
	}
	// With the target on the left at factor 1, the rest of the sum is the right side.
	for _, sign := range [...]int{1, -1} {
		sum, relation := linearSum{target: target}, order
		if !p.addTerm(&sum, left, -sign, 0) || !p.addTerm(&sum, right, sign, 0) || sum.factor != -1 {
			continue
		}
		if sign < 0 {
			relation = relation.Flip()
		}
		sum.Upper = relation&term.Less != 0
		switch relation {
		case term.Less:
			sum.Offset--
		case term.Greater:
			sum.Offset++
		}
		return append(bounds, sum.Bound)
	}
	return bounds
}

func (p *planner) addTerm(sum *linearSum, t ir.Term, sign, depth int) bool {
	switch {
	case t.Kind == ir.Const && t.Value.Small():
		sum.Offset += int64(sign) * int64(t.Value)
	case t.Kind == ir.Binary && t.Op == term.Add:
		return p.addTerm(sum, t.Args[0], sign, depth) && p.addTerm(sum, t.Args[1], sign, depth)
	case t.Kind == ir.Binary && t.Op == term.Subtract:
		return p.addTerm(sum, t.Args[0], sign, depth) && p.addTerm(sum, t.Args[1], -sign, depth)
	case t.Kind != ir.Variable:
		return false
	case t.Var == sum.target:
		sum.factor += sign
	case !p.known(t.Var):
		definition, ok := p.definition(t.Var)
		return ok && depth < substitutionDepth && p.addTerm(sum, definition, sign, depth+1)
	case sign > 0:
		sum.Plus = append(sum.Plus, t.Var)
	default:
		sum.Minus = append(sum.Minus, t.Var)
	}
	return true
}

// definition returns the term that the body equates v with.
func (p *planner) definition(v ir.Var) (ir.Term, bool) {
	for i := range p.Body {
		if l := &p.Body[i]; l.Kind == ir.Comparison && l.Relation == term.Equal && !l.Lenient {
			for side, t := range l.Args {
				if t.Kind == ir.Variable && t.Var == v {
					return l.Args[1-side], true
				}
			}
		}
	}
	return ir.Term{}, false
}
