package closures

import (
	"slices"

	"github.com/aspjit/aspjit/internal/base/source"
	"github.com/aspjit/aspjit/internal/base/term"
	"github.com/aspjit/aspjit/internal/lang/ast"
	"github.com/aspjit/aspjit/internal/lang/ir"
	"github.com/aspjit/aspjit/join"
)

// aggregate compiles an aggregate over relations that are complete and certain.
func (f *Frame) aggregate(step *join.Step, next Step) Step {
	a, value := step.Literal.Aggregate.Classical(), f.Slot()
	test := f.Guards(step, value, func(bounds Slots) Step {
		want := step.Literal.Sign != ast.Not
		return func() bool { return Satisfies(f.Terms, a, *value, bounds) == want && next() }
	})
	return store(value, f.Total(a, step.Literal.Pos), test)
}

// Guards compiles a step that binds what an aggregate assigns to *value, if
// anything, computes its guards, and goes on to the step that use builds.
func (f *Frame) Guards(step *join.Step, value *Value, use func(bounds Slots) Step) Step {
	guards := step.Literal.Aggregate.Classical().Guards
	bounds := make([]ir.Term, len(guards))
	for i, guard := range guards {
		bounds[i] = guard.Term
	}
	next := f.WithTerms(bounds, use)
	if step.Assigns >= 0 {
		next = f.Match(step, value, next)
	}
	return next
}

// Satisfies reports whether value passes the guards of a, whose terms are in bounds.
func Satisfies(terms *term.Table, a *ir.Aggregate, value Value, bounds Slots) bool {
	for i, guard := range a.Guards {
		if !guard.Relation.Holds(terms.Compare(value, *bounds[i])) {
			return false
		}
	}
	return true
}

// Total compiles the value of an aggregate. It is computed once for each binding of the globals.
func (f *Frame) Total(a *ir.Aggregate, pos source.Pos) func() Value {
	memo, compute := f.NewMemo(a), f.total(a, pos)
	var values []Value
	return func() Value {
		i, fresh := memo.Lookup()
		if fresh {
			values = append(values[:i], compute())
		}
		return values[i]
	}
}

func (f *Frame) total(a *ir.Aggregate, pos source.Pos) expression {
	elements := f.elements(a, true)
	if count, ok := countRows(a, elements); ok {
		return count
	}
	var total Value
	var sum int64
	tuples, addition := f.NewTupleSet(elements), &operation{ir.Term{Pos: pos}, f.rest}
	chains := make([]Step, len(elements))
	for i, e := range elements {
		chains[i] = e.Chain(e.Plan, e.Step, e.WithWeight(a.Function, pos, func(tuple Slots, weight *int64) Step {
			if a.Function == ir.Min || a.Function == ir.Max {
				better := Direction(a.Function)
				return func() bool {
					if f.Terms.Compare(*tuple[0], total) == better {
						total = *tuple[0]
					}
					return false
				}
			}
			return func() bool {
				if _, fresh := tuples.Insert(tuple); fresh {
					sum = f.add(addition, sum, *weight)
				}
				return false
			}
		}))
	}
	return func() Value {
		total, sum = Neutral(a.Function), 0
		tuples.Clear()
		for i, chain := range chains {
			for _, c := range elements[i].cuts {
				c.forget()
			}
			chain()
		}
		if sum != 0 {
			return f.Terms.Int(sum)
		}
		return total
	}
}

// countRows is the shortcut for a count of all the rows that one scan finds.
func countRows(a *ir.Aggregate, elements []Element) (expression, bool) {
	if a.Function != ir.Count || !distinctTuples(elements) || len(elements[0].Plan.Steps) != 1 {
		return nil, false
	}
	e := elements[0]
	if e.Plan.Enough == 0 || e.Plan.Steps[0].Kind != join.Scan {
		return nil, false
	}
	source := e.rowSource(&e.Plan.Steps[0], false)
	return func() Value { return e.Terms.Int(int64(len(source.fetch()) / source.stride)) }, true
}

// Neutral is the value of an aggregate over no tuples.
func Neutral(function ir.AggregateFunction) Value {
	switch function {
	case ir.Min:
		return term.Sup
	case ir.Max:
		return term.Inf
	}
	return 0
}

// Direction is 1 for Max and -1 for Min: how a tuple that changes the value compares to it.
func Direction(function ir.AggregateFunction) int {
	if function == ir.Min {
		return -1
	}
	return 1
}

// Add adds weights, and aborts if the sum overflows.
func (f *Frame) Add(pos source.Pos, a, b int64) int64 {
	if sum, err := term.Add.Apply(a, b); err == nil {
		return sum
	}
	return f.add(&operation{Term: ir.Term{Pos: pos}}, a, b)
}

func (f *Frame) add(t *operation, a, b int64) int64 {
	sum, err := term.Add.Apply(a, b)
	if err != nil {
		f.fail(t, err, func() string { return "the sum of these weights" })
	}
	return sum
}

// An Element is an aggregate's element with a frame of its own and a plan for its condition.
type Element struct {
	*Frame
	*ir.Element
	Plan join.Plan
}

// Elements plans the elements of a.
func (f *Frame) Elements(a *ir.Aggregate) []Element { return f.elements(a, false) }

func (f *Frame) elements(a *ir.Aggregate, collects bool) []Element {
	elements := make([]Element, len(a.Elements))
	for i := range a.Elements {
		e, inner := &a.Elements[i], f.Scope(a.Globals)
		inner.collects = collects
		wanted := ir.AppendVars(nil, e.Tuple...)
		if e.Then != nil {
			wanted = e.Then.AppendVars(wanted)
		}
		elements[i] = Element{inner, e, inner.Plan(e.Condition, wanted)}
	}
	return elements
}

// WithWeight compiles a step that computes the element's tuple and, for a count or sum,
// its weight. A tuple that adds nothing goes no further.
func (e Element) WithWeight(function ir.AggregateFunction, pos source.Pos, use func(tuple Slots, weight *int64) Step) Step {
	return e.WithTerms(e.Tuple, func(tuple Slots) Step {
		weight := new(int64)
		*weight = 1
		next := use(tuple, weight)
		if function != ir.Sum && function != ir.SumPlus {
			return next
		}
		first, signed := tuple[0], function == ir.Sum
		return func() bool {
			w, ok := e.Terms.AsInt(*first)
			if !ok {
				e.undefined(pos, func() string { return "a sum with the weight " + e.Terms.Brief(*first) })
			}
			*weight = w
			return ok && (w > 0 || signed && w < 0) && next()
		}
	})
}

func distinctTuples(elements []Element) bool {
	return len(elements) == 1 && elements[0].Plan.Distinct && injective(elements[0].Tuple)
}

// injective reports whether different bindings give different terms.
func injective(terms []ir.Term) bool {
	return !slices.ContainsFunc(terms, func(t ir.Term) bool { return t.Kind > ir.Function || !injective(t.Args) })
}
