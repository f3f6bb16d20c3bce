package join

import (
	"slices"

	"github.com/aspjit/aspjit/internal/lang/ir"
)

// The rest of a plan depends on what came before through a few variables only. In
//
//	far(X,Z) :- e(X,A), e(A,B), e(B,C), e(C,Z).
//
// the third step needs X and B, whatever A led there. Going on once for each binding of such a cut evaluates the body
// along a path decomposition, without helper rules. Once all wanted variables are bound they leave the cut too,
// and what is remembered is whether the rest has an instance (Dechter and Mateescu, 2007).

// Cutting says where a plan may have cuts.
type Cutting uint8

const (
	NoCuts   Cutting = iota
	TailCuts         // after Enough, where the caller sees no difference
	AllCuts          // the caller collects a set, so instances that repeat the wanted variables may go
)

// cutBefore gives an enumerating step a cut if many of the rows that reach it may agree there. It returns how many go on.
func (p *planner) cutBefore(step *Step, rows float64) float64 {
	tuned := &p.Guard.Tuning().Join
	if p.Cutting == NoCuts || len(p.steps) == 0 || rows < tuned.CutRows {
		return rows
	}
	needed, scans := make([]bool, p.Vars), 0
	tail := p.allKnown(p.Wanted)
	for i := range p.Body {
		if p.placed[i] {
			continue
		}
		tail = tail && !p.Access[i].Open
		if !p.allKnown(p.vars[i]) && p.Body[i].Kind != ir.Comparison {
			scans++
		}
		for _, v := range p.vars[i] {
			needed[v] = true
		}
	}
	if !tail && p.Cutting == TailCuts {
		return rows
	}
	for _, v := range p.Wanted {
		needed[v] = needed[v] || !tail
	}
	cut, keys, dropped := &Cut{tail: tail}, 1.0, false
	for _, v := range p.Given {
		if needed[v] {
			cut.Vars = append(cut.Vars, v)
		}
	}
	for i := range p.steps {
		before := &p.steps[i]
		if before.Cut != nil { // it has let each of its bindings pass once
			dropped = slices.ContainsFunc(before.Cut.Vars, func(v ir.Var) bool { return !needed[v] })
		}
		for _, v := range before.Binds {
			switch {
			case !needed[v]:
				dropped = dropped || before.Enumerates() && p.uses[v] > 1
			case before.Enumerates():
				cut.Vars, keys = append(cut.Vars, v), keys*p.distinct[v]
			default:
				cut.Vars, keys = append(cut.Vars, v), rows
			}
		}
	}
	// Estimates miss skew, and a long rest multiplies the mistake. A cut that finds no repeats soon steps aside.
	if !dropped || scans < 2 && rows < 2*keys {
		return rows
	}
	step.Cut = cut
	return min(rows, keys)
}

// settleCuts removes the cuts that the final value of Enough does not bear out.
func (plan *Plan) settleCuts() {
	for i := range plan.Steps {
		if step := &plan.Steps[i]; step.Cut != nil && (plan.MayOverflow || step.Cut.tail != (i >= plan.Enough)) {
			step.Cut = nil
		}
	}
}
