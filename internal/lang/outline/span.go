package outline

import (
	"slices"
	"strconv"

	"github.com/aspjit/aspjit/internal/base/term"
	"github.com/aspjit/aspjit/internal/lang/ir"
)

// A Span says how long the things last that a predicate starts. It comes from a rule that adds the two:
//
//	:- start(J,T), job(J,M,D), start(K,U), job(K,M,_), T <= U, U < T+D.
//
// Here Atoms are start(J,T) and job(J,M,D), Start is T and Length is D.
type Span struct {
	Atoms  []Pattern `json:"atoms"` // to be joined; the first is of the predicate itself
	Start  string    `json:"start"`
	Length string    `json:"length"`
}

// A Pattern is an atom whose arguments are values or variables. A variable starts with a capital or an underscore.
type Pattern struct {
	Signature string   `json:"signature"`
	Args      []string `json:"args"`
}

func (r *reader) findSpans(rule *ir.Rule) {
	var outer []ir.Term
	for _, h := range rule.Head {
		outer = append(outer, h.Args...)
	}
	r.findSpansIn(rule, rule.Body, outer)
	for _, l := range rule.Body {
		if l.Kind == ir.AggregateLiteral {
			for _, e := range l.Aggregate.Elements {
				r.findSpansIn(rule, slices.Concat(e.Condition, rule.Body), e.Tuple)
			}
		}
	}
}

// findSpansIn tries each sum of two variables that stands in literals or in terms.
func (r *reader) findSpansIn(rule *ir.Rule, literals []ir.Literal, terms []ir.Term) {
	var atoms []ir.Atom
	terms = slices.Clone(terms)
	for _, l := range literals {
		if terms = append(terms, l.Args...); l.Binds() && ir.Plain(l.Args) && r.program.Preds[l.Pred].Role == ir.User {
			atoms = append(atoms, l.Atom)
		}
	}
	for len(terms) > 0 {
		t := terms[0]
		terms = append(terms[1:], t.Args...)
		if t.Kind == ir.Binary && t.Op == term.Add && t.Args[0].Kind == ir.Variable && t.Args[1].Kind == ir.Variable {
			r.trySpan(rule, atoms, t.Args[0].Var, t.Args[1].Var)
			r.trySpan(rule, atoms, t.Args[1].Var, t.Args[0].Var)
		}
	}
}

// trySpan records a span if a chosen atom gives start, and it or fixed facts that are joined with it give length.
func (r *reader) trySpan(rule *ir.Rule, atoms []ir.Atom, start, length ir.Var) {
	first := slices.IndexFunc(atoms, func(a ir.Atom) bool {
		chosen := slices.ContainsFunc(r.definitions[a.Pred], func(rule *ir.Rule) bool { return rule.Kind != ir.Normal })
		return chosen && mentions(a, start)
	})
	if first < 0 {
		return
	}
	joined, p := r.joinUntil(atoms[first], atoms, start, length), r.predicate(r.program.Preds[atoms[first].Pred].Signature)
	if joined == nil || p.Span != nil {
		return
	}
	name := func(v ir.Var) string {
		if rule.Vars[v] == "" {
			return "_" + strconv.Itoa(int(v))
		}
		return rule.Vars[v]
	}
	p.Span = &Span{Start: name(start), Length: name(length)}
	for _, a := range joined {
		pred := r.program.Preds[a.Pred]
		pattern := Pattern{Signature: pred.Signature.String()}
		for _, arg := range a.Args {
			if arg.Kind == ir.Variable {
				pattern.Args = append(pattern.Args, name(arg.Var))
			} else {
				pattern.Args = append(pattern.Args, r.program.Terms.Format(arg.Value))
			}
		}
		p.Span.Atoms = append(p.Span.Atoms, pattern)
		if !pred.Shown && r.isFixed(a.Pred, 0) && !slices.Contains(r.out.Hidden, pattern.Signature) {
			r.out.Hidden = append(r.out.Hidden, pattern.Signature)
		}
	}
}

// joinUntil returns first, and the atoms that share with it a variable other than start, or nil if none of them gives length.
func (r *reader) joinUntil(first ir.Atom, atoms []ir.Atom, start, length ir.Var) []ir.Atom {
	joined, found := []ir.Atom{first}, mentions(first, length)
	if found {
		return joined
	}
	keys := slices.DeleteFunc(ir.AppendVars(nil, first.Args...), func(v ir.Var) bool { return v == start })
	for _, a := range atoms {
		fixed := r.isFixed(a.Pred, 0)
		shares := slices.ContainsFunc(keys, func(v ir.Var) bool { return mentions(a, v) })
		// A second atom of a predicate is about the other task of a pair.
		repeats := slices.ContainsFunc(joined, func(other ir.Atom) bool { return other.Pred == a.Pred })
		gives := fixed && mentions(a, length)
		if shares && !repeats && (gives || !fixed && r.program.Preds[a.Pred].Shown) {
			joined, found = append(joined, a), found || gives
		}
	}
	if !found {
		return nil
	}
	return joined
}

func mentions(a ir.Atom, v ir.Var) bool { return slices.Contains(ir.AppendVars(nil, a.Args...), v) }
