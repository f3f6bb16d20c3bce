package vet

import (
	"slices"
	"strings"

	"github.com/aspjit/aspjit/internal/base/facts"
	"github.com/aspjit/aspjit/internal/base/source"
	"github.com/aspjit/aspjit/internal/lang/ast"
)

// hasInstance reports whether the facts of some predicate come from a file without rules. The rules are then
// meant for other instances too, so it is no mistake that this one leaves a predicate empty or lacks some constant.
func (c *checker) hasInstance() bool {
	withRules := map[*source.File]bool{}
	for _, s := range c.statements {
		withRules[s.Pos.File] = withRules[s.Pos.File] || len(s.Body) > 0 || s.Kind == ast.AggregateRule
	}
	for _, p := range c.predicates {
		if p.facts != nil && !withRules[p.facts.Pos.File] {
			return true
		}
	}
	return false
}

// relay passes on a warning of the compiler, unless correct programs often get it.
func (c *checker) relay(w source.Warning, misnamed bool) {
	switch {
	case w.Class == source.GlobalVariable: // checkTuples reports the tuples in which it does harm
	case w.Class == source.AtomUndefined && c.instance && !misnamed && !strings.Contains(w.Message, "did you mean"):
	default:
		c.warn(w)
	}
}

// hasMisnamedInput reports whether some facts that no statement reads could be those of a predicate that has none.
func (c *checker) hasMisnamedInput() bool {
	read := map[*predicate]bool{}
	for _, s := range c.statements {
		literals := slices.Clip(s.Body)
		_, elements := scopes(s.Statement)
		for _, e := range elements {
			if literals = append(literals, e.Condition...); e.Literal != nil {
				literals = append(literals, *e.Literal)
			}
		}
		for _, l := range literals {
			for _, a := range atomsOf(l.Term) {
				read[c.predicates[a.Signature]] = true
			}
		}
		read[c.predicates[s.Signature]] = true
	}
	var missing []facts.Signature
	for signature, p := range c.predicates {
		if read[p] && p.facts == nil && p.rules == nil {
			missing = append(missing, signature)
		}
	}
	for given, p := range c.predicates {
		resembles := func(s facts.Signature) bool {
			return s.Arity == given.Arity && (s.Arity > 1 || strings.Contains(s.Name, given.Name) || strings.Contains(given.Name, s.Name))
		}
		if p.facts != nil && !read[p] && slices.ContainsFunc(missing, resembles) {
			return true
		}
	}
	return false
}
