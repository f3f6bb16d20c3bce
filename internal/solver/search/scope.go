package search

import (
	"context"
	"slices"

	"github.com/aspjit/aspjit/internal/sat"
)

// A Scope lends an engine to a search that would use it up. All that the search adds holds only under one literal, which
// is assumed until the scope is closed (Eén and Sörensson, 2003). What the engine learns without that literal stays.
type Scope struct {
	sat.Engine
	on   sat.Lit
	made []sat.Var
	size int       // of all that was added
	lits []sat.Lit // scratch
}

// NewScope opens a scope in which the assumptions hold.
func NewScope(engine sat.Engine, assumptions []sat.Lit) *Scope {
	s := &Scope{Engine: engine}
	s.on = s.NewVar().Lit()
	for _, l := range assumptions {
		s.AddClause([]sat.Lit{l})
	}
	return s
}

// literalsPerVar is the memory of a variable.
const literalsPerVar = 32

// Close takes back all that was added. No constraint on the new variables is left, so they can all be false.
// It returns about how many literals the engine is left with for nothing.
func (s *Scope) Close() (idle int) {
	for _, v := range s.made {
		s.Engine.AddClause([]sat.Lit{v.Lit().Not()})
	}
	return s.size + len(s.made)*literalsPerVar
}

// NewVar implements sat.Engine.
func (s *Scope) NewVar() sat.Var {
	s.made = append(s.made, s.Engine.NewVar())
	return s.made[len(s.made)-1]
}

// AddClause implements sat.Engine.
func (s *Scope) AddClause(lits []sat.Lit) {
	s.size += 1 + len(lits)
	s.Engine.AddClause(s.with(s.on.Not(), lits))
}

// AddAtLeast implements sat.Engine.
func (s *Scope) AddAtLeast(condition sat.Lit, lits []sat.Lit, weights []int64, bound int64) {
	s.size += len(lits)
	both := s.NewVar().Lit()
	s.AddClause([]sat.Lit{condition.Not(), both})
	s.AddClause([]sat.Lit{condition, both.Not()})
	s.Engine.AddAtLeast(both, lits, weights, bound)
}

// Solve implements sat.Engine.
func (s *Scope) Solve(ctx context.Context, assumptions []sat.Lit, budget int64) (sat.Status, error) {
	return s.Engine.Solve(ctx, s.with(s.on, assumptions), budget)
}

// Enumerate implements sat.Engine. Like clasp under assumptions, it never claims that an enumeration which yield ended is complete.
func (s *Scope) Enumerate(ctx context.Context, assumptions []sat.Lit, over []sat.Var, yield func(sat.Assignment) bool) (bool, error) {
	more := true
	exhausted, err := s.Engine.Enumerate(ctx, s.with(s.on, assumptions), over, func(model sat.Assignment) bool {
		more = yield(model)
		return more
	})
	return exhausted && more, err
}

// Core implements sat.Engine.
func (s *Scope) Core() []sat.Lit {
	return slices.DeleteFunc(slices.Clone(s.Engine.Core()), func(l sat.Lit) bool { return l == s.on })
}

func (s *Scope) with(first sat.Lit, rest []sat.Lit) []sat.Lit {
	s.lits = append(append(s.lits[:0], first), rest...)
	return s.lits
}
