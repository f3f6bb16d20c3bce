package transform

import (
	"maps"
	"slices"

	"github.com/aspjit/aspjit/internal/base/term"
	"github.com/aspjit/aspjit/internal/lang/ir"
)

// atMostOne recognises a constraint whose body is two copies of one condition and a test that they differ:
//
//	:- p(K,A), ok(A), p(K,B), ok(B), A != B.    becomes    :- d(K), #count { A : p(K,A), ok(A) } > 1.
//
// where d holds the possible values of K. A test such as f(A) = f(B) adds f(A) to K.
// Two instances of the condition that differ in A exist just if the count passes 1.
func (w *Workbench) atMostOne(rule *ir.Rule) []*ir.Rule {
	if rule.Kind != ir.Constraint || len(rule.Vars) > mostVariables {
		return nil
	}
	for i, a := range rule.Body {
		for k, b := range rule.Body[:i] {
			m := mirror{}
			if !a.Binds() || !w.db.Open(a.Pred) || !m.matchLiterals(b, a) {
				continue
			}
			h := halves{mirror: m, rule: rule.WithBody(nil), half: []ir.Literal{b}, rest: slices.Concat(rule.Body[:k], rule.Body[k+1:i], rule.Body[i+1:])}
			h.pairUp()
			if h.sortRest() {
				return w.firstGain(rule, []*ir.Rule{w.count(h)})
			}
		}
	}
	return nil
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
		slices.EqualFunc(a.Args, b.Args, m.matchTerms)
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
		if l.Kind != ir.Comparison {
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
	return h.counted != nil && subset(ir.BodyVars(h.half), safeVars(h.half))
}

func (w *Workbench) count(h halves) *ir.Rule {
	key := slices.DeleteFunc(ir.BodyVars(h.half), h.isLeft)
	count := ir.Literal{Kind: ir.AggregateLiteral, Pos: h.half[0].Pos, Aggregate: &ir.Aggregate{
		Function: ir.Count,
		Guards:   []ir.Guard{{Relation: term.Greater, Term: ir.ConstTerm(1)}},
		Elements: []ir.Element{{Tuple: h.counted, Condition: h.half}},
		Globals:  key,
	}}
	return h.rule.WithBody(append(h.rest, w.possibleValues(h.rule, key, h.half), count))
}
