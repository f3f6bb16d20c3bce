package vet

import (
	"slices"
	"strings"

	"github.com/aspjit/aspjit/internal/base/facts"
	"github.com/aspjit/aspjit/internal/base/source"
)

// hasInstance reports whether the facts of some predicate come from a file without rules, other than a table. The
// rules are then meant for other instances too, so it is no mistake that this one leaves a predicate empty.
func (c *checker) hasInstance(tables []*facts.Rows) bool {
	for signature, p := range c.predicates {
		isTable := slices.ContainsFunc(tables, func(rows *facts.Rows) bool { return rows.Signature == signature })
		if p.facts != nil && !isTable && !c.hasRules[p.facts.Pos.File] {
			return true
		}
	}
	return false
}

// relay passes on a warning of the compiler, unless correct programs often get it.
func (c *checker) relay(w source.Warning, inputsOptional bool) {
	switch {
	case w.Class == source.GlobalVariable: // checkTuples reports the tuples in which it does harm
	case w.Class == source.AtomUndefined && inputsOptional && !strings.Contains(w.Message, "did you mean"):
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
