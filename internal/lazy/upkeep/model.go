// Package upkeep keeps the model of some rules up to date while their input changes, and can take changes back.
//
// Each tuple counts its derivations. When a tuple comes or goes, a chain for each atom that could match it finds
// the instances that it gains or loses, so a change costs about as much as it affects. An aggregate is a relation
// of its values, which follows a relation of its elements.
//
// In a recursion a count may rest on a cycle. So a tuple that loses a derivation from older tuples goes for the
// moment, and comes back if it is still counted when all such tuples have gone. This is delete and rederive with counters
// (Hu, Motik and Horrocks, AAAI 2018). Negation may be recursive too, as it is in a frame axiom. If the changes then come to
// rest, the model is stable. An atom that supports itself through an aggregate goes unnoticed, so callers check what they publish.
package upkeep

import (
	"math"

	"github.com/aspjit/aspjit/closures"
	"github.com/aspjit/aspjit/internal/base/term"
	"github.com/aspjit/aspjit/internal/base/tuning"
	"github.com/aspjit/aspjit/internal/lang/ir"
)

// Value is short for the type that tuples are made of.
type Value = term.Value

// What the bookkeeping for one tuple costs, in rows visited.
const (
	flipWork  = 8
	countWork = 4
)

const (
	// Tuples that have come restless times each, on average, are caught in a loop through negation.
	restless   = 64
	longestLog = 8 << 20
)

// A Model is the atoms that follow from the input. It belongs to the goroutine of its machine.
type Model struct {
	design    *Design
	machine   *closures.Machine
	tuning    *tuning.Around
	relations []*Relation // by predicate; nil for a fixed one that nobody has asked for
	strata    []stratum
	lowest    int // no stratum before this one has anything to do
	log       []change
	stale     []*Relation // those to sweep at the next Commit
	clock     int64       // counts the tuples that have come
	interned  int64       // counts the rows that have been made
	deadline  int64

	// While the chains of one tuple run:
	changing int32 // its row
	coming   bool
	age      int64 // its stamp
}

// A stratum is the pending work of some relations that depend on each other.
type stratum struct {
	recursive bool
	going     []pending
	coming    []pending // first in, first out, which is about the order of time in a plan
	next      int       // in coming
}

// A pending row may have to come or go. In the relation of an aggregate's values, it is a group of elements.
type pending struct {
	relation *Relation
	row      int32
	doubted  bool // it goes even if it is still counted
}

// A change is an entry of the log. It has no pointer, since the log can be long.
type change struct {
	pred ir.Pred
	row  int32
	was  int64 // the stamp of a row before it came or went, or else counted plus the step of its count
}

const counted = -2

// Relation returns the true atoms of a predicate.
func (m *Model) Relation(pred ir.Pred) *Relation {
	if m.relations[pred] == nil {
		m.relations[pred] = mirror(m.design.db.Relation(pred), m.machine.Guard)
	}
	return m.relations[pred]
}

// Set puts a tuple into the relation of an input, or takes it out. It shows after Settle.
func (m *Model) Set(input *Relation, tuple []Value, present bool) {
	row := m.intern(input, tuple)
	if set := input.rows[row].count > 0; present && !set {
		m.count(input, row, 1)
	} else if set && !present {
		m.count(input, row, -1)
	}
}

// Settle draws the consequences of the input, and reports whether they came to an end within some work. If not, only Undo may follow.
func (m *Model) Settle(work int64) bool {
	m.deadline = m.machine.Work + min(work, math.MaxInt64-m.machine.Work)
	for start := m.clock; m.lowest < len(m.strata) && !m.late(); {
		if m.machine.Guard.Poll(); m.clock-start > restless*(m.interned+1) {
			return false
		}
		switch s := &m.strata[m.lowest]; {
		case len(s.going) > 0:
			p := s.going[len(s.going)-1]
			s.going = s.going[:len(s.going)-1]
			m.remove(p)
		case s.next < len(s.coming):
			s.next++
			m.admit(s.coming[s.next-1])
		default:
			s.coming, s.next = s.coming[:0], 0
			m.lowest++
		}
	}
	return !m.late()
}

func (m *Model) late() bool { return m.machine.Work > m.deadline || len(m.log) > longestLog }

func (m *Model) remove(p pending) {
	r := p.relation
	if state := r.rows[p.row]; !state.present || state.count > 0 && !p.doubted {
		return
	}
	if m.flip(r, p.row); r.rows[p.row].count > 0 {
		m.tuning.Rederived.Taken()
		m.expect(r, p.row)
	}
}

func (m *Model) admit(p pending) {
	if r := p.relation; r.total != nil {
		r.total.revise(p.row)
	} else if state := r.rows[p.row]; !state.present && state.count > 0 {
		m.flip(r, p.row)
	}
}

// count notes that a row has gained or lost a derivation.
func (m *Model) count(r *Relation, row, step int32) {
	m.machine.Work += countWork
	m.log = append(m.log, change{r.pred, row, counted + int64(step)})
	state := &r.rows[row]
	state.count += step
	if step > 0 && state.count == 1 && !state.present {
		m.expect(r, row)
	} else if step < 0 && state.count == 0 && state.present {
		m.dismiss(pending{r, row, false})
	}
}

func (m *Model) expect(r *Relation, row int32) {
	s := &m.strata[r.stratum]
	s.coming, m.lowest = append(s.coming, pending{r, row, false}), min(m.lowest, r.stratum)
}

func (m *Model) dismiss(p pending) {
	s := &m.strata[p.relation.stratum]
	s.going, m.lowest = append(s.going, p), min(m.lowest, p.relation.stratum)
}

// flip makes a row come or go, and counts what that means for the heads of rules. The row is present while their chains run.
func (m *Model) flip(r *Relation, row int32) {
	m.machine.Work += flipWork
	state := &r.rows[row]
	m.log = append(m.log, change{r.pred, row, state.stamp})
	if m.changing, m.coming, m.age = row, !state.present, state.stamp; m.coming {
		m.clock++
		state.stamp = m.clock
		r.link(row)
		m.notice(r)
	}
	for _, t := range r.triggers {
		t.fire(r.Row(row))
	}
	for _, t := range r.totals {
		t.touch(r, row)
	}
	if !m.coming {
		r.unlink(row)
	}
}

// notice looks after a relation that has grown.
func (m *Model) notice(r *Relation) {
	const slack = 4
	if r.sample != nil && r.live > r.outgrown {
		r.sample = nil
		for _, t := range r.readers {
			t.chain = nil
		}
	}
	if len(r.rows) > slack*r.live+m.tuning.StaleRows && !r.input && !r.stale {
		r.stale, m.stale = true, append(m.stale, r)
	}
}

// A Mark is a settled state that the model can be taken back to, until the next Commit.
type Mark int

// Mark returns the present state.
func (m *Model) Mark() Mark { return Mark(len(m.log)) }

// Undo goes back to a mark. It runs no chains.
func (m *Model) Undo(mark Mark) {
	for ; m.lowest < len(m.strata); m.lowest++ {
		s := &m.strata[m.lowest]
		for _, p := range s.coming[s.next:] {
			if p.relation.total != nil {
				p.relation.total.groups[p.row].due = false
			}
		}
		s.going, s.coming, s.next = s.going[:0], s.coming[:0], 0
	}
	m.machine.Work += int64(len(m.log) - int(mark))
	for i := len(m.log) - 1; i >= int(mark); i-- {
		c := m.log[i]
		r := m.relations[c.pred]
		switch state := &r.rows[c.row]; {
		case c.was < 0:
			state.count -= int32(c.was - counted)
		case state.present:
			state.stamp = c.was
			r.unlink(c.row)
		default:
			r.link(c.row)
		}
	}
	m.log = m.log[:mark]
}

// Commit gives up all marks. The rows of a derived relation may get other numbers, but not those of an input.
func (m *Model) Commit() {
	const keptLog = 1 << 16
	if m.log = m.log[:0]; cap(m.log) > keptLog<<4 {
		m.log = make([]change, 0, keptLog)
	}
	for _, r := range m.stale {
		m.tuning.Swept.Taken()
		m.machine.Work += int64(len(r.rows))
		r.sweep()
	}
	m.stale = m.stale[:0]
}
