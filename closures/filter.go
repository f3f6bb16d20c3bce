package closures

import (
	"slices"

	"github.com/aspjit/aspjit/internal/base/term"
	"github.com/aspjit/aspjit/internal/lang/ir"
	"github.com/aspjit/aspjit/join"
)

func (f *Frame) filter(l *ir.Literal, next Step) Step {
	if l.Kind == ir.Range {
		slot := f.Var(l.Args[0].Var)
		return f.withLimits(l, func(low, high int64) bool {
			n, ok := f.Terms.AsInt(*slot)
			return ok && low <= n && n <= high && next()
		})
	}
	left, right := l.Args[0], l.Args[1]
	if left.Kind == ir.Function && right.Kind == ir.Function && left.Value == right.Value && len(left.Args) == len(right.Args) {
		return f.WithTerms(slices.Concat(left.Args, right.Args), func(s Slots) Step {
			return f.compareTuples(s[:len(s)/2], l.Relation, s[len(s)/2:], next)
		})
	}
	return f.WithTerms(l.Args, func(s Slots) Step { return f.compare(s[0], l.Relation, s[1], next) })
}

func (f *Frame) compare(x *Value, relation term.Relation, y *Value, next Step) Step {
	terms := f.Terms
	switch relation {
	case term.Equal:
		return func() bool { return *x == *y && next() }
	case term.NotEqual:
		return func() bool { return *x != *y && next() }
	case term.Less:
		return func() bool {
			if a, b := *x, *y; a.Small() && b.Small() {
				return a < b && next()
			}
			return terms.Compare(*x, *y) < 0 && next()
		}
	case term.LessEqual:
		return func() bool {
			if a, b := *x, *y; a.Small() && b.Small() {
				return a <= b && next()
			}
			return terms.Compare(*x, *y) <= 0 && next()
		}
	}
	return f.compare(y, relation.Flip(), x, next)
}

// compareTuples compares two functions of one name by their arguments, which spares interning them.
func (f *Frame) compareTuples(xs Slots, relation term.Relation, ys Slots, next Step) Step {
	terms := f.Terms
	return func() bool {
		for i, x := range xs {
			if *x != *ys[i] {
				return relation.Holds(terms.Compare(*x, *ys[i])) && next()
			}
		}
		return relation.Holds(0) && next()
	}
}

// withLimits compiles a step that calls use with the ends of a range, if they are integers.
func (f *Frame) withLimits(l *ir.Literal, use func(low, high int64) bool) Step {
	return f.WithTerms(l.Args[1:], func(s Slots) Step {
		return func() bool {
			low, okLow := f.Terms.AsInt(*s[0])
			high, okHigh := f.Terms.AsInt(*s[1])
			if !okLow || !okHigh {
				f.undefined(l.Pos, func() string { return f.Terms.Brief(*s[0]) + ".." + f.Terms.Brief(*s[1]) })
				return false
			}
			return low <= high && use(low, high)
		}
	})
}

// withNumbers is withLimits for a step that enumerates a range. It leaves out the ends that later steps would reject.
func (f *Frame) withNumbers(step *join.Step, use func(low, high int64) bool) Step {
	if step.Bounds == nil {
		return f.withLimits(step.Literal, use)
	}
	f.tuning().NarrowedRange.Taken()
	limits := f.Limits(step)
	return f.withLimits(step.Literal, func(low, high int64) bool {
		least, most := limits()
		low, high = max(low, least), min(high, most)
		return low <= high && use(low, high)
	})
}

func (f *Frame) enumerate(step *join.Step, next Step) Step {
	slot := f.Var(step.Literal.Args[0].Var)
	return f.withNumbers(step, func(low, high int64) bool {
		if !term.FitsSmall(low) || !term.FitsSmall(high) {
			f.needTerms()
		}
		for n := low; ; n++ {
			f.Guard.Poll()
			f.Work++
			if *slot = f.Terms.Int(n); next() {
				return true
			}
			if n == high {
				return false
			}
		}
	})
}
