package closures

import (
	"cmp"
	"slices"

	"github.com/aspjit/aspjit/internal/base/limit"
	"github.com/aspjit/aspjit/internal/base/term"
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

// A Preference says which values of a column are better.
type Preference struct {
	Column    int
	Direction int  // 1 for the greater, -1 for the less
	Integers  bool // the rules are monotone only in small integers
}

// RunBest derives those atoms of one predicate that improve on the value of their key.
// It gives up, and returns false, at a value that the preference or an End rules out.
//
// The best offers are taken first, as by Dijkstra, so each key gets one atom. Once an offer is better than one
// already taken, as for longest paths, the keys are swept in the order in which they were found, as by Bellman, Ford and Yen.
func (m *Machine) RunBest(source Source, rules []Improving, preference Preference) bool {
	relation := source.Relation(rules[0].Rule.Head[0].Pred)
	width := relation.Arity() - 1
	o := &offers{
		Preference: preference, machine: m, keys: join.NewRelation(width, m.Guard), key: make([]Value, width),
		taken: offer{value: term.None},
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

// offers are the values that were found for each key.
type offers struct {
	Preference
	machine *Machine

	keys  *join.Relation
	key   []Value
	best  []Value // for each key
	queue []offer // a heap
	taken offer   // last

	disordered       bool // some offer was better than one already taken
	sweeping, failed bool
}

type offer struct {
	value      Value
	key, sweep int32
}

func (o *offers) better(a, b Value) bool { return o.machine.Terms.Compare(a, b) == o.Direction }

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
				o.failed = o.failed || !v.Small() || o.better(*v, rule.Ends[i].Best)
			}
			o.offer(slots.Load(tuple))
			return o.failed
		}
	}))
}

func (o *offers) offer(tuple []Value) {
	value, guard := tuple[o.Column], o.machine.Guard
	o.failed = o.failed || o.Integers && !value.Small()
	copy(o.key[copy(o.key, tuple[:o.Column]):], tuple[o.Column+1:])
	row, fresh := o.keys.Insert(o.key)
	if fresh {
		o.best = append(limit.Grow(guard, o.best, 1), value)
	} else if !o.better(value, o.best[row]) {
		return
	}
	o.best[row], o.disordered = value, o.disordered || o.taken.value != term.None && o.better(value, o.taken.value)
	made := offer{value, int32(row), o.taken.sweep}
	if o.sweeping && made.key <= o.taken.key {
		made.sweep++
	}
	o.queue = append(limit.Grow(guard, o.queue, 1), made)
	for i := len(o.queue) - 1; i > 0 && o.before(i, (i-1)/2); i = (i - 1) / 2 {
		o.queue[i], o.queue[(i-1)/2] = o.queue[(i-1)/2], o.queue[i]
	}
}

func (o *offers) before(i, k int) bool { return o.compare(o.queue[i], o.queue[k]) < 0 }

func (o *offers) compare(a, b offer) int {
	if o.sweeping {
		return cmp.Or(cmp.Compare(a.sweep, b.sweep), cmp.Compare(a.key, b.key))
	}
	return o.machine.Terms.Compare(b.value, a.value) * o.Direction
}

// take adds the next offers to the relation.
func (o *offers) take(relation *join.Relation) {
	if o.disordered && !o.sweeping {
		o.sweeping = true
		slices.SortFunc(o.queue, o.compare)
	}
	tuple := make([]Value, 0, relation.Arity())
	for o.taken = o.queue[0]; len(o.queue) > 0 && o.compare(o.queue[0], o.taken) == 0; o.pop() {
		o.machine.Guard.Poll()
		if next := o.queue[0]; next.value == o.best[next.key] {
			relation.Append(slices.Insert(append(tuple, o.keys.Row(int(next.key))...), o.Column, next.value))
		}
	}
}

func (o *offers) pop() {
	last := len(o.queue) - 1
	o.queue[0] = o.queue[last]
	o.queue = o.queue[:last]
	for i, child := 0, 1; child < last; i, child = child, 2*child+1 {
		if child+1 < last && o.before(child+1, child) {
			child++
		}
		if !o.before(child, i) {
			return
		}
		o.queue[i], o.queue[child] = o.queue[child], o.queue[i]
	}
}
