package unfold

import (
	"maps"
	"slices"

	"github.com/aspjit/aspjit/internal/base/term"
	"github.com/aspjit/aspjit/internal/lang/ir"
)

// Match returns an extension of s that takes some terms of one rule to those of another, as they are written.
func (s Substitution) Match(from, to []ir.Term) (Substitution, bool) {
	extended := Substitution{s.terms, maps.Clone(s.images)}
	return extended, slices.EqualFunc(from, to, extended.match)
}

func (s Substitution) match(from, to ir.Term) bool {
	if from.Kind == ir.Variable {
		if image, bound := s.images[from.Var]; bound {
			return image.Same(to)
		}
		s.images[from.Var] = to
		return true
	}
	if decided, equal := matchParts(s.terms, from, to, s.match); decided {
		return equal
	}
	return from.Kind == to.Kind && from.Op == to.Op && slices.EqualFunc(from.Args, to.Args, s.match)
}

// MatchLiteral is Match for a literal that is no aggregate.
func (s Substitution) MatchLiteral(from, to ir.Literal) (Substitution, bool) {
	alike := from.Kind == to.Kind && from.Sign == to.Sign && from.Lenient == to.Lenient && from.Pred == to.Pred
	if !alike || from.Kind == ir.AggregateLiteral {
		return s, false
	}
	if from.Relation == to.Relation {
		if extended, ok := s.Match(from.Args, to.Args); ok {
			return extended, true
		}
	}
	if from.Kind == ir.Comparison && from.Relation.Flip() == to.Relation {
		return s.Match(from.Args, []ir.Term{to.Args[1], to.Args[0]})
	}
	return s, false
}

// mostMatches bounds the search of Into, which is exponential at worst.
const mostMatches = 2000

// Into returns an extension of s that takes each of some literals to one of a body. Then they hold wherever the body does.
func (s Substitution) Into(literals, body []ir.Literal) (Substitution, bool) {
	tries := 0
	var search func(s Substitution, rest []ir.Literal) (Substitution, bool)
	search = func(s Substitution, rest []ir.Literal) (Substitution, bool) {
		for i := 0; len(rest) > 0 && i < len(body) && tries < mostMatches; i++ {
			if extended, ok := s.MatchLiteral(rest[0], body[i]); ok {
				tries++
				if all, ok := search(extended, rest[1:]); ok {
					return all, true
				}
			}
		}
		return s, len(rest) == 0
	}
	return search(s, literals)
}

// Binds reports whether s has an image for each of some variables.
func (s Substitution) Binds(vars ...ir.Var) bool {
	return !slices.ContainsFunc(vars, func(v ir.Var) bool { _, bound := s.images[v]; return !bound })
}

// MayEqual reports whether the terms of two instances can be the same, as far as their functors tell.
func MayEqual(terms *term.Table, a, b []ir.Term) bool {
	var may func(a, b ir.Term) bool
	may = func(a, b ir.Term) bool {
		decided, equal := matchParts(terms, a, b, may)
		return !decided || equal
	}
	return slices.EqualFunc(a, b, may)
}
