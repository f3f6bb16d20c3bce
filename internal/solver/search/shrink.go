package search

import (
	"context"
	"slices"

	"github.com/aspjit/aspjit/internal/sat"
)

// MinimalCore shrinks assumptions to ones that conflict, and no longer do if any is left out. They
// keep their order. The core is empty if the engine has no solution at all, and satisfiable reports
// that the assumptions do not conflict. With an error comes the smallest core so far, or nil.
func MinimalCore(ctx context.Context, engine sat.Engine, assumptions []sat.Lit) (core []sat.Lit, satisfiable bool, err error) {
	s := shrinker{engine: engine, solve: func(lits []sat.Lit) (sat.Status, error) { return engine.Solve(ctx, lits, 0) }}
	conflict, err := s.try(append([]sat.Lit{}, assumptions...))
	if !conflict {
		return nil, err == nil, err
	}
	err = s.shrink(func() bool { return true })
	return s.core, false, err
}

// A shrinker makes a core smaller by trying to do without parts of it.
type shrinker struct {
	engine sat.Engine
	solve  func(assumptions []sat.Lit) (sat.Status, error)
	core   []sat.Lit
}

// try reports whether lits conflict. If so, it overwrites them to make the core from those to blame.
func (s *shrinker) try(lits []sat.Lit) (conflict bool, err error) {
	if status, err := s.solve(lits); status != sat.Unsatisfiable {
		return false, err
	}
	blamed := slices.Sorted(slices.Values(s.engine.Core()))
	taken := make([]bool, len(blamed))
	s.core = lits[:0]
	for _, l := range lits {
		if i, ok := slices.BinarySearch(blamed, l); ok && !taken[i] {
			s.core, taken[i] = append(s.core, l), true
		}
	}
	return true, nil
}

// shrink goes on while more allows. The parts that it drops grow with success,
// so that it needs few searches even if the engine blames every assumption.
func (s *shrinker) shrink(more func() bool) error {
	for kept, part := 0, 1; kept < len(s.core) && more(); {
		part = min(part, len(s.core)-kept)
		rest := append(make([]sat.Lit, 0, len(s.core)), s.core[:kept]...)
		conflict, err := s.try(append(rest, s.core[kept+part:]...))
		switch {
		case err != nil:
			return err
		case conflict:
			part *= 2
		case part > 1:
			part /= 2
		default:
			kept++
		}
	}
	return nil
}
