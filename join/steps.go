package join

import (
	"slices"

	"github.com/aspjit/aspjit/internal/base/term"
	"github.com/aspjit/aspjit/internal/lang/ir"
)

// Guesses for what the sizes of relations do not tell.
const (
	unknownRange    = 50
	equalShare      = 0.1
	orderShare      = 0.5
	differentShare  = 0.95
	negationShare   = 0.8
	aggregateShare  = 0.9
	aggregateValues = 10
)

func (p *planner) known(v ir.Var) bool { return p.distinct[v] != 0 }

func (p *planner) allKnown(vars []ir.Var) bool {
	return !slices.ContainsFunc(vars, func(v ir.Var) bool { return !p.known(v) })
}

func (p *planner) newStep(kind StepKind, literal int, fanout float64) Step {
	return Step{
		Kind: kind, Literal: &p.Body[literal], Access: p.Access[literal], Fanout: fanout,
		SortBy: -1, Assigns: -1, position: literal,
	}
}

// testStep returns the step for a literal that can be evaluated now and succeeds at most once.
func (p *planner) testStep(i int) (Step, bool) {
	l := &p.Body[i]
	switch {
	case l.Binds():
		if slices.ContainsFunc(p.atoms[i].columns, func(t ir.Term) bool { return !Ground(t, p.known) }) {
			return Step{}, false
		}
		return p.atomStep(i), true
	case !p.allKnown(p.vars[i]):
		return p.matchStep(i)
	case l.Kind == ir.AtomLiteral && p.Access[i].Open:
		return p.newStep(Negation, i, 1), true
	case l.Kind == ir.AtomLiteral:
		return p.newStep(Negation, i, negationShare), true
	case l.Kind == ir.Comparison && l.Relation == term.Equal:
		return p.newStep(Filter, i, equalShare), true
	case l.Kind == ir.Comparison && l.Relation == term.NotEqual:
		return p.newStep(Filter, i, differentShare), true
	}
	return p.newStep(Filter, i, orderShare), true
}

func (p *planner) matchStep(i int) (Step, bool) {
	side := matchedSide(&p.Body[i], p.known)
	if side < 0 {
		return Step{}, false
	}
	step := p.newStep(Match, i, 1)
	step.Pattern, step.Value = p.Body[i].Args[side], p.Body[i].Args[1-side]
	return step, true
}

// bindingStep returns the step for an atom, range or aggregate, if it can be evaluated now.
func (p *planner) bindingStep(i int) (Step, bool) {
	switch l := &p.Body[i]; {
	case l.Binds():
		return p.atomStep(i), true
	case l.Kind == ir.Range && Ground(l.Args[1], p.known) && Ground(l.Args[2], p.known):
		size := float64(unknownRange)
		if low, high := l.Args[1], l.Args[2]; low.Kind == ir.Const && high.Kind == ir.Const {
			from, _ := p.Terms.AsInt(low.Value)
			to, _ := p.Terms.AsInt(high.Value)
			size = max(float64(to)-float64(from)+1, 0)
		} else if high.Kind == ir.Unary && high.Op == term.Results {
			size = 1 // as most functions have
		}
		return p.newStep(Enumerate, i, size), true
	case l.Kind == ir.AggregateLiteral:
		return p.aggregateStep(i)
	}
	return Step{}, false
}

func (p *planner) aggregateStep(i int) (Step, bool) {
	step := p.newStep(Aggregate, i, aggregateShare)
	assigns, ok := assignedGuard(step.Literal, p.known)
	if step.Assigns = assigns; assigns >= 0 {
		if step.Pattern = step.Literal.Aggregate.Guards[assigns].Term; step.Open {
			step.Fanout = aggregateValues
		}
		if ok && step.Open && step.Pattern.Kind == ir.Variable {
			step.Bounds = p.boundsOn(step.Pattern.Var, false)
			for _, guard := range step.Literal.Aggregate.Guards {
				step.Bounds = p.appendBounds(step.Bounds, linearSum{target: step.Pattern.Var}, step.Pattern, guard.Relation, guard.Term)
			}
		}
	}
	return step, ok
}

func (p *planner) atomStep(i int) Step {
	a := p.atoms[i]
	step := p.newStep(Scan, i, float64(a.relation.count))
	step.Relation, step.View, step.Columns = a.relation, a.view, a.columns
	if w := step.Window; step.First && w != nil {
		step.Fanout = min(step.Fanout, float64(w.To-w.From))
	}
	for column, t := range a.columns {
		if Ground(t, p.known) {
			step.Key = append(step.Key, column)
		}
	}
	if len(step.Key) == len(a.columns) {
		step.Kind = Probe
	}
	if len(p.Body) == 1 {
		return step // there is no choice to make, so the statistics can be spared
	}
	step.Fanout /= a.relation.distinctKeys(step.Key)
	for _, column := range step.Key {
		if t := a.columns[column]; t.Kind == ir.Variable {
			step.Fanout *= min(1, a.relation.Distinct(column)/p.distinct[t.Var])
		}
	}
	if step.Kind == Scan {
		p.narrow(&step)
	}
	return step
}

// distinctValues estimates how many values the step gives to a variable that it binds.
func (s *Step) distinctValues(v ir.Var, matters bool) float64 {
	if column := slices.IndexFunc(s.Columns, func(t ir.Term) bool { return t.Kind == ir.Variable && t.Var == v }); column >= 0 && matters {
		return s.Relation.Distinct(column)
	}
	return max(s.Fanout, 1)
}
