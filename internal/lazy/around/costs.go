package around

import (
	"cmp"
	"slices"

	"github.com/aspjit/aspjit/internal/base/term"
	"github.com/aspjit/aspjit/internal/lang/ir"
	"github.com/aspjit/aspjit/internal/lazy/upkeep"
	"github.com/aspjit/aspjit/join"
)

// A level is the cost at one priority.
type level struct {
	priority int64
	cost     int64
	best     int64   // in the best answer
	before   int64   // the move in hand
	slope    float64 // what the move in hand has added to the hints at this priority
	scale    float64 // what one unit counts in the energy
	pressure
	step usual // the usual size of a change
}

// watchCosts has the levels follow the tuples of the objective.
func (s *Search) watchCosts() {
	for _, pred := range s.costPreds {
		r := s.model.Relation(pred)
		r.Watch = func(row int32, present bool) {
			weight, okWeight := s.machine.Terms.AsInt(r.Row(row)[0])
			priority, okPriority := s.machine.Terms.AsInt(r.Row(row)[1])
			if !present {
				weight = -weight
			}
			if okWeight && okPriority {
				s.level(priority).cost += weight
			}
		}
		for _, row := range r.Index(nil).Rows(nil) {
			r.Watch(row, true)
		}
	}
}

func (s *Search) level(priority int64) *level {
	i, found := slices.BinarySearchFunc(s.levels, priority, func(l level, priority int64) int { return cmp.Compare(priority, l.priority) })
	if !found {
		s.levels = slices.Insert(s.levels, i, level{priority: priority, step: usual{size: 1}, pressure: pressure{weight: firstWeight}})
		s.rescale()
	}
	return &s.levels[i]
}

// rescale makes the usual change of the annealed level count 1, and that of each later level a small part of the one before.
func (s *Search) rescale() {
	const ratio = 64
	for i, share := s.annealed, 1.0; i < len(s.levels); i, share = i+1, share/ratio {
		s.levels[i].scale = share / s.levels[i].step.size
	}
}

// costChange returns what the move in hand has added to the cost, as one number.
func (s *Search) costChange() (change float64) {
	for i := range s.levels {
		change += s.change(i)
	}
	return change
}

// change is costChange for one level. One before the annealed level is like a constraint: it should cost no more than in the best answer.
func (s *Search) change(level int) float64 {
	l := &s.levels[level]
	if level < s.annealed {
		return l.weight * (l.excess(l.cost) - l.excess(l.before))
	}
	return l.scale * (float64(l.cost-l.before) + s.hinting*l.slope)
}

func (l *level) excess(cost int64) float64 {
	if cost <= l.best {
		return 0
	}
	return 1 + float64(cost-l.best-1)/l.step.size
}

// cheaper reports whether the picks cost less than the best answer.
func (s *Search) cheaper() bool {
	for _, l := range s.levels {
		if l.cost != l.best {
			return l.cost < l.best
		}
	}
	return false
}

// notePriorities notes the priorities of a cost rule, if its fixed literals say which they can be.
func (p *problem) notePriorities(rule *ir.Rule) {
	fixed := join.SafeOrder(slices.DeleteFunc(slices.Clone(rule.Body), func(l ir.Literal) bool { return l.Reads(p.design.Varies) }))
	priority, bound := rule.Head[0].Args[1], ir.BodyVars(fixed)
	if slices.ContainsFunc(ir.AppendVars(nil, priority), func(v ir.Var) bool { return !slices.Contains(bound, v) }) {
		return
	}
	listing, pred := restated(rule, ir.Normal, fixed), p.design.Helper(1, false)
	listing.Head = []ir.HeadAtom{{Atom: ir.Atom{Pred: pred, Args: []ir.Term{priority}}}}
	p.design.Try(listing)
	for _, v := range p.db.Relation(pred).Values() {
		if n, ok := p.machine.Terms.AsInt(v); ok {
			p.priorities = append(p.priorities, n)
		}
	}
}

// merged adds up the tuples of a cost rule that differ only in what fixed atoms give:
//
//	:~ takes(S,A), takes(S,B), near(A,B). [1,S,A,B]   =>   :~ both(A,B,N), near(A,B). [1*N,0,A,B]
//
// It leaves the rule alone unless the sum stays the same.
func (p *problem) merged(rule *ir.Rule) *ir.Rule {
	head := rule.Head[0]
	for position := 2; position < len(head.Args) && len(p.definition(head.Pred)) == 1 && p.db.Relation(head.Pred).Len() == 0; position++ {
		if head.Args[position].Kind != ir.Variable {
			continue
		}
		v, args := head.Args[position].Var, slices.Clone(head.Args)
		args[position] = ir.ConstTerm(0)
		part, rest, shared := upkeep.Private(rule.Body, v, ir.AppendVars(nil, args...), p.design.Varies)
		named := func(v ir.Var) bool { return slices.ContainsFunc(args[2:], ir.VarTerm(v).Same) }
		if part == nil || slices.ContainsFunc(shared, func(v ir.Var) bool { return !named(v) }) {
			continue
		}
		sum := rule.WithBody(nil)
		n := sum.NewVar()
		pairs := p.design.Helper(len(shared)+1, false)
		if !p.design.Try(rule.Define(pairs, append(slices.Clip(shared), v), part)) {
			continue
		}
		counts, each := p.design.Helper(len(shared)+1, false), sum.NewVar()
		pair := func(v ir.Var) ir.Literal { return ir.Holds(pairs, append(slices.Clip(shared), v)) }
		count := &ir.Aggregate{Function: ir.Count, Globals: shared, Guards: []ir.Guard{{Relation: term.Equal, Term: ir.VarTerm(n)}},
			Elements: []ir.Element{{Tuple: []ir.Term{ir.VarTerm(each)}, Condition: []ir.Literal{pair(each)}}}}
		columns := append(slices.Clip(shared), n)
		p.design.Add(sum.Define(counts, columns, []ir.Literal{pair(v), {Kind: ir.AggregateLiteral, Aggregate: count}}))
		// The old weight takes the place of the variable, since it told tuples apart too.
		args[0], args[position] = ir.Term{Kind: ir.Binary, Op: term.Multiply, Args: []ir.Term{args[0], ir.VarTerm(n)}}, args[0]
		sum.Head, sum.Body = []ir.HeadAtom{{Atom: ir.Atom{Pred: head.Pred, Args: args}}}, append(rest, ir.Holds(counts, columns))
		return sum
	}
	return rule
}
