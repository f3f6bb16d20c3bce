package transform

import (
	"fmt"
	"slices"

	"github.com/aspjit/aspjit/internal/lang/ir"
	"github.com/aspjit/aspjit/scc"
)

// projectLoneVariables keeps variables that occur once from multiplying the instances of a rule:
//
//	r(X,Y) :- p(X,_), q(Y).    becomes    r(X,Y) :- h(X), q(Y).   h(X) :- p(X,_).
//
// The planner does the same for closed predicates, which need no ground rules for it.
func (w *Workbench) projectLoneVariables(rules []*ir.Rule) Replacements {
	defined := map[ir.Pred]bool{}
	for _, rule := range rules {
		for _, h := range scc.Defined(rule) {
			defined[h.Pred] = true
		}
	}
	replaced := Replacements{}
	for _, rule := range rules {
		if len(rule.Body) < 2 || len(rule.Vars) == 0 {
			continue
		}
		p := &projecting{Workbench: w, rule: rule, defined: defined}
		body := p.literals(rule.Body, rule.LoneVars(), func(pred ir.Pred) bool { return w.db.Open(pred) || defined[pred] })
		for i, l := range body {
			if l.Kind == ir.AggregateLiteral {
				body[i] = p.aggregate(l)
			}
		}
		if p.changed {
			replaced[rule] = append([]*ir.Rule{rule.WithBody(body)}, p.helpers...)
		}
	}
	return replaced
}

// A projecting takes the lone variables out of one rule.
type projecting struct {
	*Workbench
	rule    *ir.Rule
	defined map[ir.Pred]bool // by the rules that are about to be grounded
	helpers []*ir.Rule
	changed bool
}

// literals returns a copy of some literals, with a helper for each wanted atom that has a lone variable.
func (p *projecting) literals(literals []ir.Literal, lone []bool, wanted func(ir.Pred) bool) []ir.Literal {
	literals = slices.Clone(literals)
	for i, l := range literals {
		if !l.Binds() || !wanted(l.Pred) || !slices.ContainsFunc(l.AppendVars(nil), func(v ir.Var) bool { return lone[v] }) {
			continue
		}
		var kept []ir.Var
		shape := string(appendShape(fmt.Append(nil, l.Pred), l.Args, lone, &kept))
		// An earlier helper serves unless its grounding was taken back.
		if helper, ok := p.projections[shape]; !ok || !p.defined[helper] && p.db.Relation(helper).Len() == 0 {
			p.projections[shape] = p.db.AddHelper(len(kept))
			p.defined[p.projections[shape]] = true
			p.helpers = append(p.helpers, p.rule.Define(p.projections[shape], kept, []ir.Literal{l}))
		}
		literals[i], p.changed = ir.Holds(p.projections[shape], kept), true
	}
	return literals
}

// aggregate does the same in the conditions whose atoms several instances of the aggregate share, unless those are recursive.
func (p *projecting) aggregate(l ir.Literal) ir.Literal {
	finished := func(pred ir.Pred) bool { return p.db.Open(pred) && p.db.Tables[pred].Finished() && !p.defined[pred] }
	elements, lone := slices.Clone(l.Aggregate.Elements), []bool(nil)
	for i, e := range elements {
		shared := func(atom ir.Literal) bool {
			return atom.Binds() && finished(atom.Pred) && !subset(l.Aggregate.Globals, atom.AppendVars(nil))
		}
		if !slices.ContainsFunc(e.Condition, shared) {
			continue
		}
		if lone == nil {
			for _, count := range occurrences(p.rule) {
				lone = append(lone, count == 1)
			}
		}
		elements[i].Condition = p.literals(e.Condition, lone, finished)
	}
	return withElements(l, elements)
}

// appendShape appends a key that is the same for patterns that differ
// only in the names of variables, and collects the variables that stay.
func appendShape(shape []byte, args []ir.Term, lone []bool, kept *[]ir.Var) []byte {
	shape = append(shape, '(')
	for _, arg := range args {
		switch {
		case arg.Kind != ir.Variable:
			shape = appendShape(fmt.Append(shape, arg.Value), arg.Args, lone, kept)
		case lone[arg.Var]:
			shape = append(shape, '_')
		default:
			if !slices.Contains(*kept, arg.Var) {
				*kept = append(*kept, arg.Var)
			}
			shape = fmt.Appendf(shape, "v%d,", slices.Index(*kept, arg.Var))
		}
	}
	return append(shape, ')')
}
