// Package facts stores ground facts as packed rows, so that they never become syntax trees.
package facts

import (
	"slices"
	"strconv"

	"github.com/aspjit/aspjit/internal/base/limit"
	"github.com/aspjit/aspjit/internal/base/source"
	"github.com/aspjit/aspjit/internal/base/term"
)

// A Signature identifies a predicate.
type Signature struct {
	Name    string
	Arity   int
	Negated bool // classical negation: -p is a predicate of its own
}

// Rows are the facts of one predicate in source order. They may repeat.
type Rows struct {
	Signature
	Pos    source.Pos   // of the first fact
	Values []term.Value // Arity values for each fact
	Count  int
}

// Add appends one fact.
func (r *Rows) Add(args []term.Value) {
	if len(r.Values)+len(args) > cap(r.Values) {
		// Doubling leaves less garbage than append's smaller steps.
		r.Values = slices.Grow(r.Values, len(r.Values)+len(args))
	}
	r.Values = append(limit.Grow(nil, r.Values, len(args)), args...)
	r.Count++
}

// A Set holds facts by predicate. The zero Set is empty and ready to use.
type Set struct {
	All   []*Rows // in order of first appearance
	index map[Signature]*Rows
}

// Of returns the rows of a predicate. If there are none yet, they start at pos.
func (s *Set) Of(signature Signature, pos source.Pos) *Rows {
	rows := s.index[signature]
	if rows == nil {
		if s.index == nil {
			s.index = map[Signature]*Rows{}
		}
		rows = &Rows{Signature: signature, Pos: pos}
		s.index[signature] = rows
		s.All = append(s.All, rows)
	}
	return rows
}

func (s Signature) String() string {
	name := s.Name + "/" + strconv.Itoa(s.Arity)
	if s.Negated {
		return "-" + name
	}
	return name
}

// Empty removes all facts. The predicates stay, with their memory.
func (s *Set) Empty() {
	for _, rows := range s.All {
		rows.Values, rows.Count = rows.Values[:0], 0
	}
}
