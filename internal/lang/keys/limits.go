package keys

import (
	"maps"
	"slices"

	"github.com/aspjit/aspjit/internal/base/term"
	"github.com/aspjit/aspjit/internal/lang/ast"
	"github.com/aspjit/aspjit/internal/lang/ir"
	"github.com/aspjit/aspjit/join"
)

// A Limit is a constraint read as "wherever Shared holds, Count has at most one tuple". These two have the same limit:
//
//	:- job(J), 2 { start(J,T) : time(T) }.        :- job(J), start(J,T), time(T), start(J,U), time(U), T != U.
type Limit struct {
	Constraint *ir.Rule
	// Draft has the variables of the constraint, and any that were added.
	Draft  *ir.Rule
	Shared []ir.Literal
	// Count is as it is written, at the place At of the body, and may forbid more. For two copies of a condition, At is -1.
	Count *ir.Aggregate
	At    int
}

// mostLiterals bounds the constraints in which two copies are sought, since each pair of atoms is tried.
const mostLiterals = 40

// LimitOf returns the limit that a rule states, if it does.
func LimitOf(rule *ir.Rule) (Limit, bool) {
	if at := slices.IndexFunc(rule.Body, forbidsTwo); at >= 0 && rule.Kind == ir.Constraint {
		return Limit{rule, rule, exceptAt(rule.Body, at), rule.Body[at].Aggregate, at}, true
	}
	return PairLimit(rule, func(ir.Pred) bool { return true })
}

// PairLimit returns the limit of a constraint whose body is two copies of one condition, which has an atom that is wanted,
// and a test that they differ. A further test such as f(A) = f(B) makes f(A) a global of the count.
func PairLimit(rule *ir.Rule, wanted func(ir.Pred) bool) (Limit, bool) {
	if rule.Kind != ir.Constraint || len(rule.Body) > mostLiterals {
		return Limit{}, false
	}
	for i, a := range rule.Body {
		for k, b := range rule.Body[:i] {
			if !a.Binds() || !b.Binds() || a.Pred != b.Pred || !wanted(a.Pred) {
				continue
			}
			h := halves{mirror: mirror{}, rule: rule.WithBody(nil), half: []ir.Literal{b}, rest: exceptAt(exceptAt(rule.Body, i), k)}
			if !h.matchLiterals(b, a) {
				continue
			}
			if h.pairUp(); h.sortRest() {
				return Limit{Constraint: rule, Draft: h.rule, Shared: h.rest, At: -1, Count: &ir.Aggregate{
					Function: ir.Count,
					Guards:   []ir.Guard{{Relation: term.Greater, Term: ir.ConstTerm(1)}},
					Elements: []ir.Element{{Tuple: h.counted, Condition: h.half}},
					Globals:  slices.DeleteFunc(ir.BodyVars(h.half), h.isLeft),
				}}, true
			}
		}
	}
	return Limit{}, false
}

// forbidsTwo reports whether a literal of a constraint holds for every count from 2 on.
func forbidsTwo(l ir.Literal) bool {
	if l.Kind != ir.AggregateLiteral || l.Aggregate.Function != ir.Count {
		return false
	}
	// From 2 on, a guard gives the same result for all counts if its bound is below 2, or is 2 and counts as smaller.
	always := func(g ir.Guard, want bool) bool {
		small := g.Term.Kind == ir.Const && g.Term.Value <= 2
		return small && g.Relation.Holds(1) == want && (g.Term.Value < 2 || g.Relation.Holds(0) == want)
	}
	guards := l.Aggregate.Guards
	if l.Sign == ast.Not {
		return !slices.ContainsFunc(guards, func(g ir.Guard) bool { return g.Term.Kind > ir.Variable }) &&
			slices.ContainsFunc(guards, func(g ir.Guard) bool { return always(g, false) })
	}
	return !slices.ContainsFunc(guards, func(g ir.Guard) bool { return !always(g, true) })
}

// A mirror maps the variables of one copy to those of the other, and the shared ones to themselves.
type mirror map[ir.Var]ir.Var

func (m mirror) isLeft(v ir.Var) bool { image, ok := m[v]; return ok && image != v }

func (m mirror) isRight(v ir.Var) bool {
	for from, to := range m {
		if to == v && from != v {
			return true
		}
	}
	return false
}

// matchLiterals extends the mirror so that it takes a to b. If it cannot, the mirror is spoilt.
func (m mirror) matchLiterals(a, b ir.Literal) bool {
	return a.Kind != ir.AggregateLiteral && a.Kind == b.Kind && a.Sign == b.Sign && a.Relation == b.Relation && a.Pred == b.Pred &&
		a.Lenient == b.Lenient && slices.EqualFunc(a.Args, b.Args, m.matchTerms)
}

func (m mirror) matchTerms(a, b ir.Term) bool {
	if a.Kind != ir.Variable || b.Kind != ir.Variable {
		return a.Kind == b.Kind && a.Op == b.Op && a.Value == b.Value && slices.EqualFunc(a.Args, b.Args, m.matchTerms)
	}
	if image, ok := m[a.Var]; ok {
		return image == b.Var
	}
	if _, taken := m[b.Var]; taken || m.isRight(a.Var) || m.isRight(b.Var) {
		return false
	}
	m[a.Var] = b.Var
	return true
}

// mirrors reports whether the mirror as it is takes a to b.
func (m mirror) mirrors(a, b ir.Term) bool {
	extended := maps.Clone(m)
	return extended.matchTerms(a, b) && len(extended) == len(m)
}

// halves is a body on its way to being sorted into one copy, what is shared, and the test.
type halves struct {
	mirror
	rule       *ir.Rule
	half, rest []ir.Literal
	counted    []ir.Term // the left side of the test
}

func (h *halves) sides(l ir.Literal) (left, right bool) {
	vars := l.AppendVars(nil)
	return slices.ContainsFunc(vars, h.isLeft), slices.ContainsFunc(vars, h.isRight)
}

// pairUp moves literals of the left copy to half, and drops their images.
func (h *halves) pairUp() {
	for i := 0; i < len(h.rest); i++ {
		a := h.rest[i]
		if left, right := h.sides(a); !left || right {
			continue
		}
		for k, b := range h.rest {
			if extended := maps.Clone(h.mirror); k != i && extended.matchLiterals(a, b) {
				h.mirror, h.half = extended, append(h.half, a)
				h.rest = slices.Delete(slices.Delete(h.rest, max(i, k), max(i, k)+1), min(i, k), min(i, k)+1)
				i = -1
				break
			}
		}
	}
}

// sortRest takes the tests between the copies out of rest. It reports whether what remains is shared.
func (h *halves) sortRest() bool {
	var shared []ir.Literal
	for _, l := range h.rest {
		if left, right := h.sides(l); !left && !right {
			shared = append(shared, l)
			continue
		}
		if l.Kind != ir.Comparison || l.Lenient {
			return false
		}
		mine := l.Args[0]
		if !h.mirrors(mine, l.Args[1]) {
			if mine = l.Args[1]; !h.mirrors(mine, l.Args[0]) {
				return false
			}
		}
		switch {
		case l.Relation == term.Equal:
			key := h.rule.NewVar()
			h.mirror[key], h.half = key, append(h.half, ir.Compare(ir.VarTerm(key), term.Equal, mine))
		case l.Relation&term.Equal == 0 && h.counted == nil:
			h.counted = []ir.Term{mine}
		default:
			return false
		}
	}
	h.rest = shared
	return h.counted != nil && len(join.SafeOrder(slices.Concat(shared, h.half))) == len(shared)+len(h.half)
}
