package explain

import (
	"cmp"
	"math"
	"slices"

	"github.com/aspjit/aspjit/closures"
	"github.com/aspjit/aspjit/internal/base/term"
	"github.com/aspjit/aspjit/internal/lang/ast"
	"github.com/aspjit/aspjit/internal/lang/ir"
	"github.com/aspjit/aspjit/join"
)

// A goal about an aggregate is "its value stays between two limits". The
// key is the global variables, then each limit with a 1 if it is strict.
type limit struct{ value, strict term.Value }

const limitWidth = 4

// examineAggregate is examine for an aggregate. If the step assigns, the verdict's reason keeps the very value.
func (x *Explainer) examineAggregate(f *closures.Frame, step *join.Step, use func(*verdict) bool) closures.Step {
	l := step.Literal
	a, kind, value, v := l.Aggregate.Classical(), x.valueGoals(l, f), f.Slot(), new(verdict)
	globals, key := f.Vars(a.Globals), make([]term.Value, len(a.Globals)+limitWidth)
	goal := func(low, high limit) (reason, bool) {
		globals.Load(key)
		copy(key[len(globals):], []term.Value{low.value, low.strict, high.value, high.strict})
		return kind.goal(key), true
	}
	reached := false
	test := f.Guards(step, value, func(bounds closures.Slots) closures.Step {
		v.reason = func() (reason, bool) {
			if step.Assigns >= 0 {
				return goal(limit{value: *value}, limit{value: *value})
			}
			return goal(x.limits(a, *value, bounds))
		}
		return func() bool {
			v.holds, reached = closures.Satisfies(x.machine.Terms, a, *value, bounds) != (l.Sign == ast.Not), true
			return use(v)
		}
	})
	inner := f.Scope(a.Globals)
	inner.Source = x.truth()
	total := inner.Total(a, l.Pos)
	return func() bool {
		*value, reached = total(), false
		if stop := test(); reached || step.Assigns < 0 {
			return stop
		}
		v.holds = false // the value does not fit the pattern, but another might
		return use(v)
	}
}

// limits returns the widest range around value in which the guards give the same verdict.
func (x *Explainer) limits(a *ir.Aggregate, value term.Value, bounds closures.Slots) (low, high limit) {
	low, high = limit{value: term.Inf}, limit{value: term.Sup}
	satisfied := closures.Satisfies(x.machine.Terms, a, value, bounds)
	for i, guard := range a.Guards {
		bound, relation := *bounds[i], guard.Relation
		order := x.machine.Terms.Compare(value, bound)
		if !satisfied {
			if relation.Holds(order) {
				continue
			}
			relation = relation.Negate()
		}
		edge := limit{value: bound}
		if relation&term.Equal == 0 {
			edge.strict = 1
		}
		if order >= 0 && (relation&term.Less == 0 || edge.strict != 0) {
			low = x.tighter(low, edge, 1)
		}
		if order <= 0 && (relation&term.Greater == 0 || edge.strict != 0) {
			high = x.tighter(high, edge, -1)
		}
		if !satisfied {
			break
		}
	}
	return low, high
}

func (x *Explainer) tighter(a, b limit, direction int) limit {
	if order := x.machine.Terms.Compare(b.value, a.value) * direction; order > 0 || order == 0 && b.strict != 0 {
		return b
	}
	return a
}

// within reports whether value is on the right side of a lower (1) or upper (-1) limit.
func (x *Explainer) within(value term.Value, l limit, direction int) bool {
	order := x.machine.Terms.Compare(value, l.value) * direction
	return order > 0 || order == 0 && l.strict == 0
}

// A tally explains the value of one aggregate by just enough of its tuples.
type tally struct {
	*Explainer
	function       ir.AggregateFunction
	ids            *closures.TupleSet
	gather, others []closures.Step

	tuples  []tallied // the true ones first
	reasons []reason
	// harmless reports whether a tuple that is false may come about.
	harmless func(*tallied) bool
}

type tallied struct {
	value      term.Value
	weight     int64
	holds      bool
	start, end int // its reasons, if it holds
	released   bool
}

func (x *Explainer) valueGoals(l *ir.Literal, outer *closures.Frame) *goalKind {
	if x.byValue[l] != nil {
		return x.byValue[l]
	}
	a, vars := l.Aggregate.Classical(), outer.Len()
	x.byValue[l] = x.newKind(len(a.Globals)+limitWidth, func() (*closures.Frame, func([]term.Value)) {
		f := x.machine.NewFrame(x.truth(), vars, a.Globals)
		f.Quiet = true
		t, globals := x.newTally(f, l, a), f.Vars(a.Globals)
		return f, func(key []term.Value) {
			globals.Store(key)
			key = key[len(globals):]
			t.explain(limit{key[0], key[1]}, limit{key[2], key[3]})
		}
	})
	return x.byValue[l]
}

func (x *Explainer) newTally(f *closures.Frame, l *ir.Literal, a *ir.Aggregate) *tally {
	elements := f.Elements(a)
	t := &tally{Explainer: x, function: a.Function, ids: f.NewCheckedTupleSet(elements)}
	for _, e := range elements {
		tupleVars := ir.AppendVars(nil, e.Tuple...)
		var current *tallied
		support := x.support(e.Frame, e.Condition, func(reasons []reason) bool {
			current.holds, current.start = true, len(t.reasons)
			t.reasons = append(t.reasons, reasons...)
			current.end = len(t.reasons)
			return false
		})
		plan := e.Frame.Plan(e.Condition, append(VaryingVars(e.Condition, x.db.Varies), tupleVars...))
		t.gather = append(t.gather, e.Chain(plan, e.Step, t.withTuple(e, l, func(tuple *tallied) bool {
			current = tuple
			return !tuple.holds && support()
		})))

		e.Frame = f.Scope(a.Globals)
		e.Source = x.Possible()
		b := &blocker{Explainer: x, frame: e.Frame}
		t.others = append(t.others, b.chain(e.Condition, tupleVars, t.withTuple(e, l, func(tuple *tallied) bool {
			if tuple.holds || tuple.released {
				return false
			}
			tuple.released = t.harmless(tuple)
			return !tuple.released && b.block()
		})))
	}
	return t
}

func (t *tally) withTuple(e closures.Element, l *ir.Literal, use func(*tallied) bool) closures.Step {
	return e.WithWeight(t.function, l.Pos, func(tuple closures.Slots, weight *int64) closures.Step {
		return func() bool {
			id, fresh := t.ids.Insert(tuple)
			if fresh {
				t.tuples = append(t.tuples, tallied{weight: *weight})
				if len(tuple) > 0 {
					t.tuples[id].value = *tuple[0]
				}
			}
			return use(&t.tuples[id])
		}
	})
}

func (t *tally) explain(low, high limit) {
	t.ids.Clear()
	t.tuples, t.reasons = t.tuples[:0], t.reasons[:0]
	for _, gather := range t.gather {
		gather()
	}
	switch t.function {
	case ir.Max:
		t.explainExtreme(low, high, 1)
	case ir.Min:
		t.explainExtreme(high, low, -1)
	default:
		t.explainSum(low, 1)
		t.explainSum(high, -1)
	}
}

func (t *tally) blockOthers(harmless func(*tallied) bool) {
	for i := range t.tuples {
		t.tuples[i].released = false
	}
	t.harmless = harmless
	for _, others := range t.others {
		others()
	}
}

// explainExtreme keeps one tuple that reaches the near limit, and blocks all that pass the far one.
func (t *tally) explainExtreme(near, far limit, direction int) {
	if !t.within(closures.Neutral(t.function), near, direction) {
		var best *tallied
		for i := range t.tuples {
			if tuple := &t.tuples[i]; t.within(tuple.value, near, direction) && (best == nil || t.price(tuple) < t.price(best)) {
				best = tuple
			}
		}
		t.requireAll(t.reasons[best.start:best.end])
	}
	if farthest := closures.Neutral(ir.Min + ir.Max - t.function); !t.within(farthest, far, -direction) {
		t.blockOthers(func(tuple *tallied) bool { return t.within(tuple.value, far, -direction) })
	}
}

// price is how many reasons a true tuple would add to the nogood.
func (t *tally) price(tuple *tallied) (price int) {
	for _, r := range t.reasons[tuple.start:tuple.end] {
		if !t.has(r) {
			price++
		}
	}
	return price
}

// explainSum keeps a sum within a lower (1) or upper (-1) limit. Whatever
// slack there is goes to leave out true tuples, and then false ones.
// Each tuple that is left out may change, so together they must weigh no more than the slack.
func (t *tally) explainSum(l limit, direction int64) {
	bound, ok := t.machine.Terms.AsInt(l.value)
	if !ok {
		return // all integers are on the same side of it
	}
	var sum int64
	var helping []*tallied
	for i := range t.tuples {
		if tuple := &t.tuples[i]; tuple.holds {
			sum += tuple.weight
			if tuple.weight*direction > 0 {
				helping = append(helping, tuple)
			}
		}
	}
	slack := (sum-bound)*direction - int64(l.strict)
	if slack < 0 {
		slack = math.MaxInt64 // the difference overflowed
	}
	spend := func(amount int64) bool {
		if amount > slack {
			return false
		}
		slack -= amount
		return true
	}
	slices.SortStableFunc(helping, func(a, b *tallied) int { return cmp.Compare(a.weight*direction, b.weight*direction) })
	for _, tuple := range helping {
		if t.price(tuple) == 0 {
			continue // the nogood keeps it true anyway
		}
		if spared := spend(tuple.weight * direction); !spared {
			t.requireAll(t.reasons[tuple.start:tuple.end])
		}
	}
	if t.function == ir.Sum || direction < 0 {
		t.blockOthers(func(tuple *tallied) bool { return spend(max(-tuple.weight*direction, 0)) })
	}
}
