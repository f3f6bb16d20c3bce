package native

import (
	"slices"

	"github.com/aspjit/aspjit/internal/sat"
)

// A permutation is often stated from one side: each row has a column, and no column has two rows. That each column
// then has a row is the pigeonhole principle, which takes resolution exponentially many steps (Haken, 1985), so
// it is derived by counting. n disjoint clauses make at least n literals true. If those literals fall into
// just n groups, each of which has at most one true, then each group has exactly one.

// A matching is a set of disjoint clauses, the rows, whose literals are split into such groups, the columns.
type matching struct {
	*Engine
	row      []int32 // by literal: its row, from 1, or 0
	inColumn []bool  // by literal
	stated   []bool  // by literal: it is in another clause of options too, which is taken for its column
	parent   []int32 // by row: a union-find forest of the rows that columns connect
	columns  [][]sat.Lit
}

// completeMatchings queues a clause for each column that cannot be empty. Exclusive
// says which literals are in one of the groups. The level must be 0.
func (e *Engine) completeMatchings(groups [][]sat.Lit, exclusive []bool) {
	n := len(e.value)
	m := matching{Engine: e, row: make([]int32, n), inColumn: make([]bool, n), stated: make([]bool, n), parent: []int32{0}}
	m.findRows(exclusive)
	slices.SortStableFunc(groups, func(a, b []sat.Lit) int { return len(b) - len(a) })
	for _, group := range groups {
		m.offerColumn(group)
	}
	m.coverRest()

	surplus := make([]int, len(m.parent)) // by root: rows less columns
	for row := range int32(len(m.parent)) {
		surplus[m.root(row)]++
	}
	for _, column := range m.columns {
		surplus[m.root(m.row[column[0]])]--
	}
	for _, column := range m.columns {
		if surplus[m.root(m.row[column[0]])] == 0 && slices.ContainsFunc(column, func(l sat.Lit) bool { return !m.stated[l] }) {
			e.tuning.Matched.Taken()
			e.enqueue(column, permanent)
		}
	}
}

func (m *matching) findRows(exclusive []bool) {
	offer := func(clause ...sat.Lit) {
		if slices.ContainsFunc(clause, func(l sat.Lit) bool { return m.value.True(l) || m.value[l] == 0 && !exclusive[l] }) {
			return
		}
		overlaps := slices.ContainsFunc(clause, func(l sat.Lit) bool { return m.row[l] != 0 })
		row := int32(len(m.parent))
		for _, l := range clause {
			if m.stated[l] = m.stated[l] || overlaps; !overlaps && m.value[l] == 0 {
				m.row[l] = row
			}
		}
		if !overlaps {
			m.parent = append(m.parent, row)
		}
	}
	for _, c := range m.clauses {
		offer(m.arena.lits(c)...)
	}
	for l := range sat.Lit(len(exclusive)) {
		if list := &m.watches[l]; exclusive[l] && m.value[l] == 0 {
			for _, w := range list.all[:list.steady] {
				// A short clause is watched by all its literals, and is offered by the first that is open.
				if other := sat.Lit(w.ref); w.ref >= 0 && (l < w.lit || m.value[w.lit] != 0) && (l < other || m.value[other] != 0) {
					offer(l, w.lit, other)
				}
			}
		}
	}
}

// offerColumn takes the part of a group that lies in rows, if that crosses several and meets no other column.
func (m *matching) offerColumn(group []sat.Lit) {
	if slices.ContainsFunc(group, func(l sat.Lit) bool { return m.inColumn[l] }) {
		return
	}
	column := slices.DeleteFunc(group, func(l sat.Lit) bool { return m.row[l] == 0 })
	if slices.ContainsFunc(column, func(l sat.Lit) bool { return m.row[l] != m.row[column[0]] }) {
		m.addColumn(column)
	}
}

// coverRest makes columns of the literals that are left: pairs that a binary clause keeps apart, or single ones.
func (m *matching) coverRest() {
	for l := range sat.Lit(len(m.row)) {
		if m.row[l] == 0 || m.inColumn[l] {
			continue
		}
		column, list := []sat.Lit{l}, &m.watches[l.Not()]
		for _, w := range list.all[:list.steady] {
			if rival := w.lit.Not(); w.ref == int32(sat.False) && m.row[rival] != 0 && m.row[rival] != m.row[l] && !m.inColumn[rival] {
				column = append(column, rival)
				break
			}
		}
		m.addColumn(column)
	}
}

func (m *matching) addColumn(column []sat.Lit) {
	for _, l := range column {
		m.inColumn[l] = true
		m.parent[m.root(m.row[l])] = m.root(m.row[column[0]])
	}
	m.columns = append(m.columns, column)
}

func (m *matching) root(row int32) int32 {
	for m.parent[row] != row {
		m.parent[row] = m.parent[m.parent[row]]
		row = m.parent[row]
	}
	return row
}
