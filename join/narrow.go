package join

import (
	"math"
	"slices"

	"github.com/aspjit/aspjit/internal/base/term"
	"github.com/aspjit/aspjit/internal/lang/ir"
)

const (
	// substitutionDepth bounds how many assignments are followed to reach a scanned variable.
	substitutionDepth = 3
	// In a body of more than longBody literals, only those that have a variable are asked about it, or planning would be cubic.
	longBody = 64
	// largestFactor keeps the sum of a bound within 64 bits. A known variable is listed as often as its factor says, up to mostRepeats.
	largestFactor = 1 << 16
	mostRepeats   = 16
)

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
		if bounds := p.boundsOn(t.Var, false); len(bounds) > len(step.Bounds) {
			if _, high := step.Relation.Extent(column); high.Small() {
				step.SortBy, step.Bounds = column, bounds
			}
		}
	}
}

// boundsOn returns what the literals that are still to come say about a variable.
// For a range, which has no index to build, it is worth looking for loose bounds too.
func (p *planner) boundsOn(v ir.Var, loose bool) (bounds []Bound) {
	for i := range p.Body {
		switch l, start := &p.Body[i], (linearSum{target: v, loose: loose}); {
		case p.placed[i], len(p.Body) > longBody && !slices.Contains(p.vars[i], v):
		case l.Kind == ir.Comparison:
			bounds = p.appendBounds(bounds, start, l.Args[0], l.Relation, l.Args[1])
		case l.Kind == ir.Range:
			bounds = p.appendBounds(bounds, start, l.Args[0], term.GreaterEqual, l.Args[1])
			bounds = p.appendBounds(bounds, start, l.Args[0], term.LessEqual, l.Args[2])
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
	// loose allows equations and multiples, and lets a variable that is not yet known stand at an end of its range.
	loose bool
}

// appendBounds appends what a comparison says about the target of an empty sum.
func (p *planner) appendBounds(bounds []Bound, empty linearSum, left ir.Term, order term.Relation, right ir.Term) []Bound {
	if order == term.Equal && !empty.loose {
		return bounds
	}
	if order&term.Equal == 0 {
		empty.Offset = -1
	}
	if order&term.Greater == 0 {
		bounds = p.appendBound(bounds, empty, left, right)
	}
	if order&term.Less == 0 {
		bounds = p.appendBound(bounds, empty, right, left)
	}
	return bounds
}

// appendBound solves "sum + large - small >= 0" for the target, if it can.
func (p *planner) appendBound(bounds []Bound, sum linearSum, small, large ir.Term) []Bound {
	if !p.addTerm(&sum, small, -1, 0) || !p.addTerm(&sum, large, 1, 0) || sum.factor == 0 {
		return bounds
	}
	if sum.Upper = sum.factor < 0; !sum.Upper {
		sum.Offset, sum.Plus, sum.Minus = -sum.Offset, sum.Minus, sum.Plus
	}
	if magnitude := max(sum.factor, -sum.factor); magnitude > 1 && !sum.loose {
		return bounds
	} else if magnitude > 1 {
		sum.Divisor = int64(magnitude)
	}
	return append(bounds, sum.Bound)
}

// addTerm adds factor*t to a sum, or something that is never less.
func (p *planner) addTerm(sum *linearSum, t ir.Term, factor, depth int) bool {
	switch {
	case t.Kind == ir.Const && t.Value.Small():
		sum.Offset += int64(factor) * int64(t.Value)
	case t.Kind == ir.Binary && t.Op == term.Add:
		return p.addTerm(sum, t.Args[0], factor, depth) && p.addTerm(sum, t.Args[1], factor, depth)
	case t.Kind == ir.Binary && t.Op == term.Subtract:
		return p.addTerm(sum, t.Args[0], factor, depth) && p.addTerm(sum, t.Args[1], -factor, depth)
	case t.Kind == ir.Binary && t.Op == term.Multiply && sum.loose:
		at := slices.IndexFunc(t.Args, func(arg ir.Term) bool {
			return arg.Kind == ir.Const && arg.Value.Small() && arg.Value != 0 &&
				math.Abs(float64(factor)*float64(arg.Value)) <= largestFactor
		})
		return at >= 0 && p.addTerm(sum, t.Args[1-at], factor*int(t.Args[at].Value), depth)
	case t.Kind != ir.Variable:
		return false
	case t.Var == sum.target:
		sum.factor += factor
	case !p.known(t.Var):
		return depth < substitutionDepth && p.addUnknown(sum, t.Var, factor, depth+1)
	case max(factor, -factor) > mostRepeats:
		return false
	case factor > 0:
		sum.Plus = append(sum.Plus, slices.Repeat([]ir.Var{t.Var}, factor)...)
	default:
		sum.Minus = append(sum.Minus, slices.Repeat([]ir.Var{t.Var}, -factor)...)
	}
	return true
}

// addUnknown is addTerm for a variable that a later step binds.
func (p *planner) addUnknown(sum *linearSum, v ir.Var, factor, depth int) bool {
	before := *sum
	if definition, ok := p.definition(v); ok && p.addTerm(sum, definition, factor, depth) {
		return true
	}
	*sum = before
	at := slices.IndexFunc(p.Body, func(l ir.Literal) bool { return l.Kind == ir.Range && l.Args[0].Same(ir.VarTerm(v)) })
	switch {
	case at < 0 || !sum.loose:
		return false
	case factor > 0:
		return p.addTerm(sum, p.Body[at].Args[2], factor, depth)
	}
	return p.addTerm(sum, p.Body[at].Args[1], factor, depth)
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
