package closures

import (
	"github.com/aspjit/aspjit/internal/lang/ast"
	"github.com/aspjit/aspjit/join"
)

func (f *Frame) scan(step *join.Step, next Step) Step {
	return f.scanOver(step, f.rowSource(step, f.rows[step.Literal] != nil), next)
}

// scanOver compiles the loop over a source, specialised by the number of variables that it has to set.
func (f *Frame) scanOver(step *join.Step, source rowSource, next Step) Step {
	var slots Slots
	var offsets []int
	for column, t := range step.Columns {
		if scanned(step, t) >= 0 && f.vars[t.Var] != nil {
			slots, offsets = append(slots, f.vars[t.Var]), append(offsets, source.offset(column))
		}
	}
	if row := f.rows[step.Literal]; row != nil {
		next = fromView(step, row, next)
		if source.first != nil {
			return f.loopCounting(source, slots, offsets, row, next)
		}
		slots, offsets = append(slots, row), append(offsets, source.stride-1)
	}
	switch len(slots) {
	case 1:
		return f.loop1(source, slots[0], offsets[0], next)
	case 2:
		return f.loop2(source, slots, offsets, next)
	}
	return f.loopCounting(source, slots, offsets, f.Slot(), next)
}

// fromView turns the row of a view into the row of its source.
func fromView(step *join.Step, row *Value, next Step) Step {
	view := step.View
	if view == nil {
		return next
	}
	return func() bool { *row = view.Origin(*row); return next() }
}

func (f *Frame) loop1(source rowSource, x *Value, offset int, next Step) Step {
	m, guard, fetch, stride := f.Machine, f.Guard, source.fetch, source.stride
	return func() bool {
		entries := fetch()
		m.Work += int64(len(entries)) + 1
		for i := offset; i < len(entries); i += stride {
			guard.Poll()
			if *x = entries[i]; next() {
				return true
			}
		}
		return false
	}
}

func (f *Frame) loop2(source rowSource, slots Slots, offsets []int, next Step) Step {
	m, guard, fetch, stride := f.Machine, f.Guard, source.fetch, source.stride
	x, y, first, gap := slots[0], slots[1], offsets[0], offsets[1]-offsets[0]
	return func() bool {
		entries := fetch()
		m.Work += int64(len(entries)) + 1
		for i := first; i < len(entries); i += stride {
			guard.Poll()
			if *x, *y = entries[i], entries[i+gap]; next() {
				return true
			}
		}
		return false
	}
}

// loopCounting sets any number of variables, and counts rows into *row.
func (f *Frame) loopCounting(source rowSource, slots Slots, offsets []int, row *Value, next Step) Step {
	m, guard, fetch, stride, first := f.Machine, f.Guard, source.fetch, source.stride, source.first
	if first == nil {
		first = new(int)
	}
	return func() bool {
		entries := fetch()
		m.Work += int64(len(entries)) + 1
		for i, n := 0, Value(*first); i < len(entries); i, n = i+stride, n+1 {
			guard.Poll()
			for k, slot := range slots {
				*slot = entries[i+offsets[k]]
			}
			if *row = n; next() {
				return true
			}
		}
		return false
	}
}

func (f *Frame) probe(step *join.Step, next Step) Step {
	window, relation, slots, row := f.window(step), step.Relation, f.places(step.Columns), f.rows[step.Literal]
	if row == nil && !f.windowed(step) {
		return f.contains(relation, slots, true, next)
	}
	if row == nil {
		row = f.Slot()
	} else {
		next = fromView(step, row, next)
	}
	f.OnPrepare(relation.PrepareFind)
	tuple, whole := make([]Value, len(slots)), step.Window == nil
	return func() bool {
		found := relation.Find(slots.Load(tuple))
		*row = Value(found)
		return found >= window.From && (whole || found < window.To) && next()
	}
}

func (f *Frame) negation(step *join.Step, next Step) Step {
	return f.WithTerms(step.Literal.Args, func(slots Slots) Step {
		return f.contains(step.Relation, slots, step.Literal.Sign == ast.NotNot, next)
	})
}

// contains goes on if the presence of a tuple is as wanted.
func (f *Frame) contains(relation *join.Relation, slots Slots, want bool, next Step) Step {
	f.OnPrepare(relation.PrepareContains)
	if len(slots) == 1 {
		x := slots[0]
		return func() bool { return relation.Find1(*x) >= 0 == want && next() }
	}
	tuple := make([]Value, len(slots))
	return func() bool { return relation.Contains(slots.Load(tuple)) == want && next() }
}
