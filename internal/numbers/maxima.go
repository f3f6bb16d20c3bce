package numbers

import (
	"slices"

	"github.com/aspjit/aspjit/closures"
	"github.com/aspjit/aspjit/internal/base/term"
	"github.com/aspjit/aspjit/internal/ground"
	"github.com/aspjit/aspjit/internal/lang/ast"
	"github.com/aspjit/aspjit/internal/lang/ir"
	"github.com/aspjit/aspjit/internal/lang/unfold"
	"github.com/aspjit/aspjit/join"
	"github.com/aspjit/aspjit/scc"
)

// "No later one exists" says that a value is at least a maximum. However it is spelt (denials.go), it becomes one:
//
//	last(E) :- end(J,E), F <= E : end(K,F).
//
// becomes
//
//	some :- end(K,F).      most(M) :- some, M = #max { F : end(K,F) }.      last(M) :- most(M).
//
// That takes three steps, each of which keeps the answer sets and is taken where it can be. The denial holds if there is
// no F, or if E >= M. If the body makes E one of the F, then E is M, and the head can say so. And if every F is also an E,
// the literals that find E are not needed. The result is one variable, where there was a comparison for each pair.

// Restate returns the rules that stand for those which deny a greater or a smaller value of a chosen predicate.
func (s *Selection) Restate(m *closures.Machine, db *ground.Database, graph *scc.Graph, potential func(ir.Pred) bool) Replacements {
	if s == nil || s.off != "" || len(s.chosen) == 0 {
		return nil
	}
	a, replaced := newAnalysis(s, m, db, graph, potential), Replacements{}
	s.maxima = map[ir.Pred]*ir.Origin{}
	for _, rule := range a.rules {
		plain := rule.Kind == ir.Constraint || (rule.Kind == ir.Normal || rule.Kind == ir.Choice) && !potential(rule.Head[0].Pred)
		if !plain || rule.Origin.Hint != ast.NoHint || s.refused[node{statement: rule.Origin}] != "" {
			continue
		}
		for at := range rule.Body {
			a.guard.Poll()
			if d := a.denialAt(rule, at); d != nil {
				replaced[rule], s.chosen[node{statement: rule.Origin}] = d.asMaximum(), true
				break
			}
		}
	}
	return replaced
}

// asMaximum returns the rules that say the same as the rule of a denial.
func (d *denial) asMaximum() (rules []*ir.Rule) {
	globals, extreme := ir.VarTerms(d.globals), ir.VarTerm(d.draft.NewVar())
	some := ir.Literal{Atom: atom(d.db.AddHelper(len(globals)), globals...)}
	most := ir.Literal{Atom: atom(d.db.AddHelper(len(globals)+1), append(slices.Clip(globals), extreme)...)}
	d.selection.maxima[most.Pred], d.selection.chosen[node{pred: most.Pred, column: len(globals)}] = d.draft.Origin, true
	function, unbeaten := ir.Max, ir.Compare(d.value, term.GreaterEqual, extreme)
	if d.relation == term.Less {
		function, unbeaten.Relation = ir.Min, term.LessEqual
	}
	rules = []*ir.Rule{
		derive(d.draft, some.Atom, append(slices.Clip(d.rivals), ir.Compare(ir.VarTerm(d.draft.NewVar()), term.Equal, d.rival))...),
		derive(d.draft, most.Atom, some, ir.Literal{Kind: ir.AggregateLiteral, Aggregate: &ir.Aggregate{
			Function: function, Guards: []ir.Guard{{Relation: term.Equal, Term: extreme}}, Globals: d.globals,
			Elements: []ir.Element{{Tuple: []ir.Term{d.rival}, Condition: d.rivals}},
		}}),
	}
	rules[0].Vars = slices.Clip(d.draft.Vars)
	for _, side := range d.sides {
		rules = append(rules, d.draft.WithBody(append(slices.Clip(d.body), side.Negate())))
	}
	var defined []ir.Literal
	if d.lenient {
		undefined, differs := ir.Literal{Atom: atom(d.db.AddHelper(len(globals)), globals...)}, ir.Compare(d.rival, term.NotEqual, d.rival)
		differs.Lenient = true
		rules = append(rules, derive(d.draft, undefined.Atom, append(slices.Clip(d.rivals), differs)...))
		defined = []ir.Literal{undefined.Negate()}
	}
	atLeast := func(more ...ir.Literal) {
		rules = append(rules, d.draft.WithBody(slices.Concat(d.body, defined, more, []ir.Literal{most, unbeaten})),
			d.draft.WithBody(slices.Concat(d.body, defined, more, []ir.Literal{some.Negate()})))
	}
	filters, isRival := d.asRival()
	if !isRival {
		atLeast()
		return rules
	}
	for _, filter := range filters {
		atLeast(filter.Negate())
	}
	attained := d.draft.WithBody(slices.Concat(d.body, filters, defined, []ir.Literal{most, unbeaten}))
	attained.Head = slices.Clone(attained.Head)
	for i, h := range attained.Head {
		attained.Head[i].Args = replaceTerm(h.Args, d.value, extreme)
	}
	if rest, ok := d.withoutWitness(attained.HeadVars()); ok {
		attained.Body = slices.Concat(rest, defined, []ir.Literal{most})
	}
	return append(rules, attained)
}

// fixed returns the substitution that leaves the globals of the rivals as they are.
func (d *denial) fixed() unfold.Substitution {
	s := unfold.NewSubstitution(d.terms)
	for _, v := range d.globals {
		s.Bind(v, ir.VarTerm(v))
	}
	return s
}

// asRival reports whether the body makes the value one of its own rivals, wherever some filters hold too.
func (d *denial) asRival() (filters []ir.Literal, ok bool) {
	spellings := []ir.Term{d.value}
	for _, l := range d.body {
		if side := slices.IndexFunc(l.Args, d.value.Same); isEquation(l) && side >= 0 {
			spellings = append(spellings, l.Args[1-side])
		}
	}
	guessed := slices.DeleteFunc(slices.Clone(d.rivals), func(l ir.Literal) bool { return !l.Binds() || d.isClosed(l.Pred) })
	for _, spelling := range spellings {
		s, matches := d.fixed().Match([]ir.Term{d.rival}, []ir.Term{spelling})
		if !matches {
			continue
		}
		if _, ok := s.Into(d.rivals, d.body); ok {
			return nil, true
		}
		if s, ok = s.Into(guessed, d.body); !ok {
			continue
		}
		for _, l := range d.rivals {
			if wider, implied := s.Into([]ir.Literal{l}, d.body); implied {
				s = wider
			} else if l.Kind == ir.Range || !s.Binds(l.AppendVars(nil)...) || l.Binds() && !unfold.Pattern(s.Terms(l.Args)...) {
				return nil, false
			} else {
				filters = append(filters, s.Literal(l))
			}
		}
		return filters, true
	}
	return nil, false
}

// withoutWitness returns the body without the literals that find the value, if they hold for every rival and the head does not need them.
func (d *denial) withoutWitness(headVars []ir.Var) (rest []ir.Literal, ok bool) {
	witness, rest, vars := connected(d.body, ir.AppendVars(nil, d.value), d.globals)
	if slices.ContainsFunc(headVars, func(v ir.Var) bool { return slices.Contains(vars, v) }) {
		return nil, false
	}
	s, ok := d.fixed().Match([]ir.Term{d.value}, []ir.Term{d.rival})
	if ok {
		_, ok = s.Into(witness, append(slices.Clip(d.rivals), ir.Compare(d.rival, term.Equal, d.rival)))
	}
	return rest, ok && len(join.SafeOrder(append(slices.Clip(rest), ir.Holds(0, d.globals)))) > len(rest)
}

// connected returns the literals that are tied to some variables by any but the given ones, the other literals, and the variables that tie.
func connected(literals []ir.Literal, from, given []ir.Var) (tied, rest []ir.Literal, vars []ir.Var) {
	isGiven := func(v ir.Var) bool { return slices.Contains(given, v) }
	vars, rest = slices.DeleteFunc(slices.Clone(from), isGiven), slices.Clone(literals)
	for {
		at := slices.IndexFunc(rest, func(l ir.Literal) bool { return slices.ContainsFunc(vars, l.Mentions) })
		if at < 0 {
			return tied, rest, vars
		}
		tied, vars = append(tied, rest[at]), slices.DeleteFunc(rest[at].AppendVars(vars), isGiven)
		rest = slices.Delete(rest, at, at+1)
	}
}

// replaceTerm returns terms with another in the place of each occurrence of one.
func replaceTerm(terms []ir.Term, old, with ir.Term) []ir.Term {
	terms = slices.Clone(terms)
	for i, t := range terms {
		if t.Same(old) {
			terms[i] = with
		} else {
			terms[i].Args = replaceTerm(t.Args, old, with)
		}
	}
	return terms
}
