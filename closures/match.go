package closures

import (
	"slices"

	"github.com/aspjit/aspjit/internal/base/term"
	"github.com/aspjit/aspjit/internal/lang/ir"
	"github.com/aspjit/aspjit/join"
)

func (f *Frame) assign(step *join.Step, next Step) Step {
	if step.Pattern.Kind == ir.Variable && step.Value.Kind > ir.Variable {
		return store(f.Var(step.Pattern.Var), f.expression(step.Value), next)
	}
	return f.WithTerms([]ir.Term{step.Value}, func(value Slots) Step { return f.Match(step, value[0], next) })
}

// Match compiles a step that binds the variables of step.Pattern so that it equals *value.
func (f *Frame) Match(step *join.Step, value *Value, next Step) Step {
	m := matcher{f, slices.Clone(step.Binds)}
	m.skipOthers(step.Pattern)
	parts := m.match(nil, step.Pattern, value)
	for _, part := range slices.Backward(parts) {
		next = part(next)
	}
	return next
}

// A matcher works through a pattern from the outside in, which is the order of
// running, and so has to put off building its steps until it has found them all.
type matcher struct {
	*Frame
	unbound []ir.Var
}

type matchPart func(next Step) Step

func (m *matcher) skipOthers(pattern ir.Term) {
	vars := ir.AppendVars(nil, pattern)
	m.unbound = slices.DeleteFunc(m.unbound, func(v ir.Var) bool { return !slices.Contains(vars, v) })
}

func (m *matcher) known(v ir.Var) bool { return !slices.Contains(m.unbound, v) }

func (m *matcher) match(parts []matchPart, t ir.Term, value *Value) []matchPart {
	switch {
	case join.Ground(t, m.known):
		compute := m.expression(t)
		return append(parts, func(next Step) Step {
			return func() bool { return compute() == *value && next() }
		})
	case t.Kind == ir.Variable:
		m.unbound = slices.DeleteFunc(m.unbound, func(v ir.Var) bool { return v == t.Var })
		slot := m.Var(t.Var)
		return append(parts, func(next Step) Step {
			return func() bool { *slot = *value; return next() }
		})
	case t.Kind == ir.Function:
		return m.matchFunction(parts, t, value)
	}
	inner, undo := m.invert(t, value)
	slot := m.Slot()
	return m.match(append(parts, func(next Step) Step { return store(slot, undo, next) }), inner, slot)
}

// matchFunction takes the value apart, and then matches the leaves in an order that can solve them.
func (m *matcher) matchFunction(parts []matchPart, t ir.Term, value *Value) []matchPart {
	var slots Slots
	var unpack func(t ir.Term, value *Value)
	unpack = func(t ir.Term, value *Value) {
		if t.Kind != ir.Function {
			slots = append(slots, value)
			return
		}
		terms, want, into := m.Terms, t.Value, make(Slots, len(t.Args))
		parts = append(parts, func(next Step) Step {
			return func() bool {
				functor, args := terms.Split(*value)
				if functor != want || len(args) != len(into) {
					return false
				}
				into.Store(args)
				return next()
			}
		})
		for i, arg := range t.Args {
			into[i] = m.Slot()
			unpack(arg, into[i])
		}
	}
	unpack(t, value)
	for leaves := join.Leaves(nil, t); len(leaves) > 0; {
		i := slices.IndexFunc(leaves, func(t ir.Term) bool { return join.Solvable(t, m.known) })
		parts = m.match(parts, leaves[i], slots[i])
		leaves, slots = slices.Delete(leaves, i, i+1), slices.Delete(slots, i, i+1)
	}
	return parts
}

// invert returns the unknown operand of t, and computes what it must be for t to equal *value.
// Where there is no such value the match fails silently, since nothing was undefined.
func (m *matcher) invert(t ir.Term, value *Value) (ir.Term, expression) {
	f := m.Frame
	if t.Kind == ir.Unary {
		return t.Args[0], func() Value {
			f.needTerms()
			v, _ := f.Terms.Unary(term.Minus, *value)
			return v
		}
	}
	unknown := 0
	if join.Ground(t.Args[0], m.known) {
		unknown = 1
	}
	operand := f.expression(t.Args[1-unknown])
	var undo expression
	switch {
	case t.Op == term.Add:
		undo = func() Value { return f.silently(term.Subtract, *value, operand()) }
	case t.Op == term.Subtract && unknown == 0:
		undo = func() Value { return f.silently(term.Add, *value, operand()) }
	case t.Op == term.Subtract:
		undo = func() Value { return f.silently(term.Subtract, operand(), *value) }
	default:
		undo = func() Value {
			if f.silently(term.Remainder, *value, operand()) != 0 {
				return term.None
			}
			return f.silently(term.Divide, *value, operand())
		}
	}
	return t.Args[unknown], undo
}

func (f *Frame) silently(op term.Operator, a, b Value) Value {
	x, okX := f.Terms.AsInt(a)
	y, okY := f.Terms.AsInt(b)
	n, err := op.Apply(x, y)
	if !okX || !okY || err != nil {
		return term.None
	}
	if !term.FitsSmall(n) {
		f.needTerms()
	}
	return f.Terms.Int(n)
}
