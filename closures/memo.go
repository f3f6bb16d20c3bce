package closures

import (
	"github.com/aspjit/aspjit/internal/lang/ir"
	"github.com/aspjit/aspjit/join"
)

// A Memo numbers the bindings of an aggregate's global variables from 0,
// and starts over whenever a relation that the aggregate reads has changed.
type Memo struct {
	keys    *join.Relation
	globals Slots
	key     []Value
	machine *Machine
	doubted int64
}

// NewMemo returns an empty memo for a.
func (f *Frame) NewMemo(a *ir.Aggregate) *Memo {
	m := &Memo{join.NewRelation(len(a.Globals), f.Guard), f.Vars(a.Globals), make([]Value, len(a.Globals)), f.Machine, f.doubted}
	literal := ir.Literal{Kind: ir.AggregateLiteral, Aggregate: a}
	literal.VisitAtoms(func(atom *ir.Literal) {
		relation := f.Source.Relation(atom.Pred)
		version := relation.Version()
		f.OnPrepare(func() {
			if version != relation.Version() {
				version = relation.Version()
				m.Clear()
			}
		})
	})
	return m
}

// Lookup returns the number of the current binding, and whether it is new.
func (m *Memo) Lookup() (int, bool) {
	// A result that lacks a failed term must not serve an instance for which the failure counts.
	if m.doubted != m.machine.doubted {
		m.doubted = m.machine.doubted
		m.Clear()
	}
	return m.keys.Insert(m.globals.Load(m.key))
}

// Clear forgets all bindings.
func (m *Memo) Clear() { m.keys.Clear() }

// A TupleSet numbers the different tuples of an aggregate from 0.
type TupleSet struct {
	rows  *join.Relation // nil if no tuple can come twice
	row   []Value        // the tuple, padded with zeros, and then its length if lengths differ
	count int
}

// NewTupleSet returns an empty set for one run through each element.
func (f *Frame) NewTupleSet(elements []Element) *TupleSet {
	if distinctTuples(elements) {
		return &TupleSet{}
	}
	return f.NewCheckedTupleSet(elements)
}

// NewCheckedTupleSet returns an empty set that may be given any tuple any number of times.
func (f *Frame) NewCheckedTupleSet(elements []Element) *TupleSet {
	width := 0
	for i, e := range elements {
		if i == 0 {
			width = len(e.Tuple)
		} else if len(e.Tuple) != len(elements[0].Tuple) {
			width = max(width, len(e.Tuple)+1, len(elements[0].Tuple)+1)
		}
	}
	return &TupleSet{rows: join.NewRelation(width, f.Guard), row: make([]Value, width)}
}

// Insert returns the number of a tuple, and whether it is new.
func (s *TupleSet) Insert(tuple Slots) (int, bool) {
	if s.rows == nil {
		s.count++
		return s.count - 1, true
	}
	if tuple.Load(s.row); len(tuple) < len(s.row) {
		clear(s.row[len(tuple):])
		s.row[len(s.row)-1] = Value(len(tuple))
	}
	return s.rows.Insert(s.row)
}

// Clear empties the set.
func (s *TupleSet) Clear() {
	if s.count = 0; s.rows != nil {
		s.rows.Clear()
	}
}
