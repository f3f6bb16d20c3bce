// Package translate turns a ground program into constraints for a SAT engine.
//
// The passes take about linear time and work on flat arrays:
//
//  1. rules.go copies the rules and drops what is trivially idle in each.
//  2. values.go finds the atoms that have the same value in every answer.
//  3. loops.go finds the positive cycles.
//  4. alias.go merges each atom that only repeats another literal.
//  5. guesses.go gives the guessed atoms the first variables.
//  6. complete.go states the completion: an atom is true just if a rule supports it. It builds
//     gates (circuit.go, sums.go), and equal gates are built once, so that equivalent atoms
//     and bodies come to share one variable.
//  7. loops.go hands the rules on cycles to package stable, which supplies what completion misses.
//
// Atoms are merged only in their literals. Package stable still sees each as a node of its own,
// so no merge has to care about foundedness.
package translate

import (
	"context"

	"github.com/aspjit/aspjit/internal/base/tuning"
	"github.com/aspjit/aspjit/internal/ground/aspif"
	"github.com/aspjit/aspjit/internal/sat"
)

// A Mapping ties a program's atoms to an engine's variables.
type Mapping struct {
	lits    []sat.Lit // by atom
	vars    []sat.Var
	guesses []sat.Lit
}

// Lit returns the literal that is true just if l is. It may be constant, or shared with other atoms.
func (m *Mapping) Lit(l aspif.Lit) sat.Lit {
	if l < 0 {
		return m.lits[-l].Not()
	}
	return m.lits[l]
}

// Vars returns variables whose assignments are one to one with the answer sets.
func (m *Mapping) Vars() []sat.Var { return m.vars }

// Guesses returns the literals of the atoms that are chosen, not derived.
func (m *Mapping) Guesses() []sat.Lit { return m.guesses }

// Load adds the completion of p to engine, with the checks and propagators for what completion
// misses. Minimality under head cycles is searched with engines from newEngine and under ctx,
// which must therefore last as long as engine is used.
func Load(ctx context.Context, tune *tuning.Tuning, p *aspif.Program, engine sat.Engine, newEngine func() sat.Engine) (*Mapping, error) {
	steps := NewSteps(ctx, tune, engine, newEngine)
	if err := steps.Add(&aspif.Step{Rules: *p}); err != nil {
		return nil, err
	}
	return steps.Mapping, nil
}

// translate states the completion of p.
func (t *translator) translate(p *aspif.Program) {
	t.prefixes = map[int32][]sat.Lit{}
	t.read(p, t.tuning.CopiedRules)
	t.findValues()
	t.findComponents()
	t.findAliases()
	t.complete()
}

// A translator holds what the passes hand to each other.
type translator struct {
	program
	Mapping
	circuit circuit
	tuning  *tuning.Completion
	inputs  map[aspif.Atom]sat.Lit // the free choices that have their literals from an earlier step

	component []int32     // by atom; acyclic for those on no positive cycle
	alias     []aspif.Lit // by atom: a literal with the same value, or 0
	roles     []role      // by atom
	prefixes  map[int32][]sat.Lit

	conjuncts, supports, clause []sat.Lit // scratch
}
