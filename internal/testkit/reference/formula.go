package reference

import "slices"

import (
	"github.com/aspjit/aspjit/internal/base/term"
	"github.com/aspjit/aspjit/internal/lang/ast"
)

// Truth values are ordered, so that "and" is min and "or" is max.
type truth int8

const (
	no    truth = -1
	maybe truth = 0
	yes   truth = 1
)

// An assignment gives each atom, by number, a truth value.
type assignment []truth

type connective uint8

const (
	conjunction connective = iota
	disjunction
	proposition
	negation
	implication
	aggregation
)

// A formula is propositional. The zero formula is the empty conjunction, which is true.
type formula struct {
	connective connective
	atom       int
	parts      []formula
	aggregate  *aggregate
}

func and(parts ...formula) formula { return formula{connective: conjunction, parts: parts} }
func or(parts ...formula) formula  { return formula{connective: disjunction, parts: parts} }
func not(f formula) formula        { return formula{connective: negation, parts: []formula{f}} }
func implies(a, b formula) formula { return formula{connective: implication, parts: []formula{a, b}} }
func atomFormula(atom int) formula { return formula{connective: proposition, atom: atom} }

// eval evaluates the reduct of f by model under atoms, or f itself if model is nil.
// The reduct replaces each subformula that the model does not satisfy by falsity.
// Atoms must be a subset of the model, so only connectives that are not monotone need to look.
// The result is yes or no only if it is the same however the open atoms are decided.
func (f *formula) eval(atoms, model assignment) truth {
	result := yes
	switch f.connective {
	case proposition:
		return atoms[f.atom]
	case conjunction:
		for i := 0; i < len(f.parts) && result != no; i++ {
			result = min(result, f.parts[i].eval(atoms, model))
		}
		return result
	case disjunction:
		result = no
		for i := 0; i < len(f.parts) && result != yes; i++ {
			result = max(result, f.parts[i].eval(atoms, model))
		}
		return result
	case negation:
		result = -f.parts[0].eval(atoms, model)
	case implication:
		result = max(-f.parts[0].eval(atoms, model), f.parts[1].eval(atoms, model))
	case aggregation:
		result = f.aggregate.eval(func(condition *formula) truth { return condition.eval(atoms, model) })
	}
	if model == nil {
		return result
	}
	if f.connective == negation {
		// A negation that the model satisfies has falsity below it in the reduct.
		return f.eval(model, nil)
	}
	return min(result, f.eval(model, nil))
}

// heads calls found for each atom that f can derive when it is the head of a rule.
func (f *formula) heads(found func(atom int)) {
	switch f.connective {
	case proposition:
		found(f.atom)
	case implication:
		f.parts[1].heads(found)
	case conjunction, disjunction:
		for i := range f.parts {
			f.parts[i].heads(found)
		}
	}
}

// A rule is the implication from its body to its head.
type rule struct {
	body, head formula
	statement  *ast.Statement // nil for the value of an external atom, and for classical negation
	binding    *binding
}

// mayBeVoid reports whether a grounder might drop the rule for its form, as it does "a :- a." and "a :- b, not b.".
// That takes an atom which the body has twice or shares with the head, perhaps within an aggregate.
func (r *rule) mayBeVoid() bool {
	seen := map[int]bool{}
	r.head.heads(func(atom int) { seen[atom] = true })
	var repeats func(f formula) bool
	repeats = func(f formula) bool {
		if f.connective != proposition {
			return f.connective == aggregation || slices.ContainsFunc(f.parts, repeats)
		}
		repeated := seen[f.atom]
		seen[f.atom] = true
		return repeated
	}
	return repeats(r.body)
}

// A symbolSet is a set whose members each belong to it under a condition.
type symbolSet struct {
	members []member
	index   map[string]int
}

type member struct {
	symbol    symbol
	name      string
	condition formula // a disjunction
}

func (s *symbolSet) add(sym symbol, condition formula) {
	key := sym.String()
	i, found := s.index[key]
	if !found {
		if s.index == nil {
			s.index = map[string]int{}
		}
		i, s.index[key] = len(s.members), len(s.members)
		s.members = append(s.members, member{sym, key, or()})
	}
	s.members[i].condition.parts = append(s.members[i].condition.parts, condition)
}

// A guard reads "value relation bound".
type guard struct {
	relation term.Relation
	bound    symbol
}
