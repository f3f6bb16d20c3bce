package upkeep

import (
	"github.com/aspjit/aspjit/closures"
	"github.com/aspjit/aspjit/internal/lang/ir"
)

// A total keeps the values of an aggregate. Each binding of its global variables is a group.
type total struct {
	model    *Model
	function ir.AggregateFunction
	asked    *Relation // the groups
	elements *Relation // a group and a tuple
	values   *Relation // a group and its value

	byGroup, valueOf *Index
	groups           []group // by bucket of byGroup
	tuple            []Value
}

type group struct {
	sum int64
	due bool // it is waiting to be revised
}

func (m *Model) newTotal(a aggregate) *total {
	t := &total{model: m, function: a.written.Function}
	t.asked, t.elements, t.values = m.Relation(a.asked), m.Relation(a.elements), m.Relation(a.values)
	columns := make([]int, t.asked.tuples.Arity())
	for i := range columns {
		columns[i] = i
	}
	t.byGroup, t.valueOf, t.tuple = t.elements.Index(columns), t.values.Index(columns), make([]Value, len(columns)+1)
	t.asked.totals, t.elements.totals, t.values.total = append(t.asked.totals, t), append(t.elements.totals, t), t
	if a.written.Function == ir.Sum || a.written.Function == ir.SumPlus {
		t.elements.Watch = t.add
	}
	return t
}

func (t *total) group(bucket int32) *group {
	for int(bucket) >= len(t.groups) {
		t.groups = append(t.groups, group{})
	}
	return &t.groups[bucket]
}

func (t *total) add(row int32, present bool) {
	weight, _ := t.model.machine.Terms.AsInt(t.elements.Row(row)[len(t.tuple)-1])
	if weight < 0 && t.function == ir.SumPlus {
		return
	}
	if !present {
		weight = -weight
	}
	t.group(t.byGroup.places[row].bucket - 1).sum += weight
}

// recount follows a sweep, which numbers the groups anew.
func (t *total) recount() {
	t.groups = nil
	for row := range int32(len(t.elements.rows)) {
		if t.elements.Watch != nil && t.elements.Present(row) {
			t.add(row, true)
		}
	}
}

// touch has the group of a row revised, which is a row of the elements or of the groups.
func (t *total) touch(r *Relation, row int32) {
	var bucket int32
	if r == t.elements {
		bucket = t.byGroup.places[row].bucket - 1
	} else {
		bucket = t.byGroup.bucket(r.Row(row))
	}
	if g := t.group(bucket); !g.due {
		g.due = true
		t.model.expect(t.values, bucket)
	}
}

// revise replaces the value of a group.
func (t *total) revise(bucket int32) {
	m, key := t.model, t.byGroup.keys.Row(int(bucket))
	t.groups[bucket].due = false
	m.machine.Work += countWork
	copy(t.tuple, key)
	t.tuple[len(key)] = t.value(bucket)
	asked := t.asked.fixed || t.asked.Contains(key)
	if old := t.valueOf.Rows(key); len(old) > 0 {
		if asked && t.values.Row(old[0])[len(key)] == t.tuple[len(key)] {
			return
		}
		m.flip(t.values, old[0])
	}
	if asked {
		m.flip(t.values, m.intern(t.values, t.tuple))
	}
}

func (t *total) value(bucket int32) Value {
	terms, members := t.model.machine.Terms, t.byGroup.members[bucket]
	switch t.function {
	case ir.Count:
		return terms.Int(int64(len(members)))
	case ir.Sum, ir.SumPlus:
		return terms.Int(t.groups[bucket].sum)
	}
	t.model.machine.Work += int64(len(members))
	extreme, better := closures.Neutral(t.function), closures.Direction(t.function)
	for _, row := range members {
		if v := t.elements.Row(row)[len(t.tuple)-1]; terms.Compare(v, extreme) == better {
			extreme = v
		}
	}
	return extreme
}
