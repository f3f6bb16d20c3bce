package unfold

import (
	"slices"

	"github.com/aspjit/aspjit/internal/base/term"
	"github.com/aspjit/aspjit/internal/lang/ir"
)

// Body returns literals that hold where a definition derives an atom, and false if it never does.
// The atom belongs to a rule that is being built. That gains variables, and its own keep their meaning,
// so the literals may also go into a condition, unless the definition has an aggregate.
func Body(terms *term.Table, draft *ir.Rule, atom ir.Atom, definition *ir.Rule) ([]ir.Literal, bool) {
	s, pinned := NewSubstitution(terms), rangeVars(definition)
	var own, theirs []ir.Term // are left to be equated
	var match func(head, arg ir.Term) bool
	match = func(head, arg ir.Term) bool {
		_, bound := s.Image(head.Var)
		if head.Kind == ir.Variable && !bound && (arg.Kind == ir.Variable || Pattern(arg) && !slices.Contains(pinned, head.Var)) {
			s.Bind(head.Var, arg)
			return true
		}
		if decided, equal := matchParts(terms, head, arg, match); decided {
			return equal
		}
		own, theirs = append(own, arg), append(theirs, head)
		return true
	}
	if !slices.EqualFunc(definition.Head[0].Args, atom.Args, match) {
		return nil, false
	}
	for v, name := range definition.Vars {
		if _, bound := s.Image(ir.Var(v)); !bound {
			s.Bind(ir.Var(v), ir.VarTerm(newVar(draft, name)))
		}
	}
	body := s.Literals(definition.Body)
	for i := range own {
		body = append(body, ir.Compare(own[i], term.Equal, s.Term(theirs[i])))
	}
	return body, true
}

// matchParts compares two terms by their functors and then by match, if both have functors.
func matchParts(terms *term.Table, a, b ir.Term, match func(a, b ir.Term) bool) (decided, equal bool) {
	f, left, ok := Parts(terms, a)
	g, right, alsoOK := Parts(terms, b)
	return ok && alsoOK, ok && alsoOK && f == g && slices.EqualFunc(left, right, match)
}

// Rule returns a rule with the body of a definition in the place of the atom at some place of its body, or nil if that cannot hold.
func Rule(terms *term.Table, rule *ir.Rule, at int, definition *ir.Rule) *ir.Rule {
	draft := rule.WithBody(nil)
	body, possible := Body(terms, draft, rule.Body[at].Atom, definition)
	if !possible {
		return nil
	}
	draft.Body = slices.Concat(rule.Body[:at], rule.Body[at+1:], body)
	return Simplify(terms, draft)
}

// Simplify solves the equations between patterns in a body, and decides the comparisons of constants.
// It returns nil if the body cannot hold, and the rule itself if there is nothing to do.
func Simplify(terms *term.Table, rule *ir.Rule) *ir.Rule {
	for i := 0; i < len(rule.Body); i++ {
		l := rule.Body[i]
		if l.Kind != ir.Comparison || !Pattern(l.Args...) {
			continue
		}
		left, right, rest := l.Args[0], l.Args[1], slices.Concat(rule.Body[:i], rule.Body[i+1:])
		equateParts := func(a, b ir.Term) bool {
			rest = append(rest, ir.Compare(a, term.Equal, b))
			return true
		}
		if order, known := knownOrder(terms, left, right); known {
			if !l.Relation.Holds(order) {
				return nil
			}
			rule, i = rule.WithBody(rest), i-1
		} else if l.Relation != term.Equal {
			continue
		} else if decided, equal := matchParts(terms, left, right, equateParts); decided {
			if !equal {
				return nil
			}
			rule, i = rule.WithBody(rest), i-1
		} else if v, image, ok := solved(rule, left, right); ok {
			rule, i = NewSubstitution(terms).Bind(v, image).Rule(rule.WithBody(rest)), -1
		}
	}
	return rule
}

func knownOrder(terms *term.Table, left, right ir.Term) (order int, known bool) {
	if left.Kind == ir.Const && right.Kind == ir.Const {
		return terms.Compare(left.Value, right.Value), true
	}
	return 0, left.Same(right)
}

// mostCopied bounds the variables of a term that is put in the place of one, since a chain of equations could double it each time.
const mostCopied = 8

// solved returns the variable that an equation does away with. Of two, it keeps the one that the user has named.
func solved(rule *ir.Rule, left, right ir.Term) (v ir.Var, image ir.Term, ok bool) {
	if left.Kind != ir.Variable || right.Kind == ir.Variable && rule.Vars[left.Var] != "" {
		left, right = right, left
	}
	vars := ir.AppendVars(nil, right)
	ok = right.Kind == ir.Variable || !Ranged(rule, left.Var) && !slices.Contains(vars, left.Var) && len(vars) <= mostCopied
	return left.Var, right, ok
}

// Ranged reports whether a range of a rule has a variable on its left, so that no other kind of term can stand for it.
func Ranged(rule *ir.Rule, v ir.Var) bool { return slices.Contains(rangeVars(rule), v) }

func rangeVars(rule *ir.Rule) (vars []ir.Var) {
	rule.VisitLiterals(func(l *ir.Literal) {
		if l.Kind == ir.Range {
			vars = append(vars, l.Args[0].Var)
		}
	})
	return vars
}
