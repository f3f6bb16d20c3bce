package closures

import (
	"slices"

	"github.com/aspjit/aspjit/internal/base/limit"
	"github.com/aspjit/aspjit/internal/lang/ir"
	"github.com/aspjit/aspjit/join"
)

// An Improving rule gives a head that is no worse for a better value in its body.
type Improving struct {
	Rule *ir.Rule
	Ends []End
}

// An End is the best value that a variable may have for its rule to be right.
type End struct {
	Var  ir.Var
	Best Value
}

// RunBest derives those atoms of one predicate that improve on the value of their key in a column: upwards if direction
// is 1, downwards if it is -1. It gives up, and returns false, at a value that is no small integer or passes an End.
//
// The best offers are taken first, as by Dijkstra, so each key gets one atom. Once an offer
// is better than one already taken, all are taken in rounds, as by Bellman and Ford.
func (m *Machine) RunBest(source Source, rules []Improving, column, direction int) bool {
	relation := source.Relation(rules[0].Rule.Head[0].Pred)
	o := &offers{
		guard: m.Guard, keys: join.NewRelation(relation.Arity()-1, m.Guard), key: make([]Value, relation.Arity()-1),
		column: column, sign: Value(-direction),
	}
	for row := range relation.Len() {
		o.offer(relation.Row(row))
	}
	o.queue = nil
	jobs := make([]Job, len(rules))
	for i, rule := range rules {
		jobs[i] = Job{Rule: rule.Rule, Compile: func(f *Frame, access []join.Access) Step { return o.compile(f, access, rule) }}
	}
	x := m.NewFixpoint(source, jobs)
	for x.run(false); len(o.queue) > 0 && !o.failed; x.drain() {
		o.take(relation)
		x.wakeReaders(x.tasks[0])
	}
	return !o.failed
}

// offers are the values that were found for each key. They are kept as costs, of which less is better.
type offers struct {
	guard  *limit.Guard
	column int
	sign   Value // turns a value into a cost, and back

	keys  *join.Relation
	key   []Value
	costs []Value // the least for each key
	queue []int64 // a heap of costs in the upper halves, with their keys in the lower
	taken *Value  // the last cost that was taken

	inRounds, failed bool
}

func (o *offers) compile(f *Frame, access []join.Access, rule Improving) Step {
	args, wanted := rule.Rule.Head[0].Args, rule.Rule.HeadVars()
	var ends Slots
	for _, end := range rule.Ends {
		wanted, ends = append(wanted, end.Var), append(ends, f.Var(end.Var))
	}
	tuple := make([]Value, len(args))
	return f.Chain(f.PlanWith(rule.Rule.Body, access, wanted), f.Step, f.WithTerms(args, func(slots Slots) Step {
		return func() bool {
			for i, v := range ends {
				o.failed = o.failed || !v.Small() || *v*o.sign < rule.Ends[i].Best*o.sign
			}
			o.offer(slots.Load(tuple))
			return o.failed
		}
	}))
}

func (o *offers) offer(tuple []Value) {
	cost := tuple[o.column] * o.sign
	o.failed = o.failed || !tuple[o.column].Small()
	copy(o.key[copy(o.key, tuple[:o.column]):], tuple[o.column+1:])
	row, fresh := o.keys.Insert(o.key)
	if fresh {
		o.costs = append(limit.Grow(o.guard, o.costs, 1), cost)
	} else if cost >= o.costs[row] {
		return
	}
	o.costs[row], o.inRounds = cost, o.inRounds || o.taken != nil && cost < *o.taken
	o.queue = append(limit.Grow(o.guard, o.queue, 1), int64(cost)<<32|int64(row))
	for i := len(o.queue) - 1; i > 0 && o.queue[i] < o.queue[(i-1)/2]; i = (i - 1) / 2 {
		o.queue[i], o.queue[(i-1)/2] = o.queue[(i-1)/2], o.queue[i]
	}
}

// take adds the next offers to the relation.
func (o *offers) take(relation *join.Relation) {
	least, tuple := Value(o.queue[0]>>32), make([]Value, 0, relation.Arity())
	for o.taken = &least; len(o.queue) > 0 && (o.inRounds || Value(o.queue[0]>>32) == least); o.pop() {
		o.guard.Poll()
		if cost, row := Value(o.queue[0]>>32), int(uint32(o.queue[0])); cost == o.costs[row] {
			relation.Append(slices.Insert(append(tuple, o.keys.Row(row)...), o.column, cost*o.sign))
		}
	}
}

func (o *offers) pop() {
	last := len(o.queue) - 1
	o.queue[0] = o.queue[last]
	o.queue = o.queue[:last]
	for i, child := 0, 1; child < last; i, child = child, 2*child+1 {
		if child+1 < last && o.queue[child+1] < o.queue[child] {
			child++
		}
		if o.queue[i] <= o.queue[child] {
			return
		}
		o.queue[i], o.queue[child] = o.queue[child], o.queue[i]
	}
}
