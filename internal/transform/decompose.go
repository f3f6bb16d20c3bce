package transform

import (
	"slices"

	"github.com/aspjit/aspjit/closures"
	"github.com/aspjit/aspjit/internal/base/term"
	"github.com/aspjit/aspjit/internal/lang/ir"
	"github.com/aspjit/aspjit/join"
)

// Decomposition eliminates one variable at a time, which builds a tree decomposition from
// its leaves. The literals that mention the variable move to a rule of their own:
//
//	:- p(X,A), A > B, q(X,B), r(B,C).
//
// becomes, without A,
//
//	h(X,B) :- p(X,A), A > B, d(X,B).     :- h(X,B), q(X,B), r(B,C).
//
// where d is a closed predicate that keeps B safe: all (X,B) for which q(X,B) is possible.
// A helper is defined by its rule alone, so the answer sets stay one to one.

// mostVariables bounds the rules that are tried, because each step samples once for each variable.
const mostVariables = 40

// Decomposable is the quick test: some variable outside the head is missing from some atom.
func Decomposable(rule *ir.Rule) bool {
	return len(rule.Body) > 2 && rule.Kind != ir.External && rule.Kind != ir.Project && rule.Kind != ir.Heuristic &&
		len(rule.Vars) <= mostVariables && len(eliminable(rule)) > 0
}

func eliminable(rule *ir.Rule) []ir.Var {
	kept, lone := rule.HeadVars(), rule.LoneVars()
	for i := range rule.Body {
		if rule.Body[i].Kind == ir.AggregateLiteral {
			kept = rule.Body[i].AppendVars(kept)
		}
	}
	return slices.DeleteFunc(ir.BodyVars(rule.Body), func(v ir.Var) bool {
		return lone[v] || slices.Contains(kept, v) ||
			!slices.ContainsFunc(rule.Body, func(l ir.Literal) bool { return l.Binds() && !l.Mentions(v) })
	})
}

// varsAround returns the variables of the literals that mention v.
func varsAround(body []ir.Literal, v ir.Var) []ir.Var {
	return ir.BodyVars(slices.DeleteFunc(slices.Clone(body), func(l ir.Literal) bool { return !l.Mentions(v) }))
}

// partOver separates the literals over vars alone from the rest.
func partOver(body []ir.Literal, vars []ir.Var) (part, rest []ir.Literal) {
	for _, l := range body {
		if l.Kind != ir.AggregateLiteral && subset(l.AppendVars(nil), vars) {
			part = append(part, l)
		} else {
			rest = append(rest, l)
		}
	}
	return part, rest
}

func (w *Workbench) decompose(rule *ir.Rule) []*ir.Rule {
	if !Decomposable(rule) {
		return nil
	}
	var steps [][]*ir.Rule
	var tried [][]ir.Var
	for _, v := range eliminable(rule) {
		vars := varsAround(rule.Body, v)
		if slices.ContainsFunc(tried, func(other []ir.Var) bool { return slices.Equal(other, vars) }) {
			continue
		}
		tried = append(tried, vars)
		if step := w.eliminate(rule, vars); step != nil {
			steps = append(steps, step)
		}
	}
	return w.firstGain(rule, steps...)
}

// eliminate moves the literals over vars alone to a helper. It returns that and the rest, or nil.
func (w *Workbench) eliminate(rule *ir.Rule, vars []ir.Var) []*ir.Rule {
	part, rest := partOver(rule.Body, vars)
	if len(rest) == 0 {
		return nil
	}
	for _, v := range vars {
		if slices.Contains(safeVars(part), v) {
			continue
		}
		binders, ok := w.binders(nil, rule.Body, v, nil)
		if !ok {
			return nil
		}
		// Listing the values is far cheaper than grounding as many rules, but not free.
		const rowsPerRule = 20
		kept := intersect(ir.BodyVars(binders), vars)
		if w.Size(rule.Define(0, kept, binders)) > rowsPerRule*w.shrinking.most {
			return nil
		}
		part = append(part, w.possibleValues(rule, kept, binders))
	}
	shared := intersect(vars, append(ir.BodyVars(rest), rule.HeadVars()...))
	helper := w.db.AddHelper(len(shared))
	return []*ir.Rule{rule.Define(helper, shared, part), rule.WithBody(append(rest, ir.Holds(helper, shared)))}
}

func subset(some, all []ir.Var) bool { return len(intersect(some, all)) == len(some) }

func intersect(vars, others []ir.Var) []ir.Var {
	return slices.DeleteFunc(slices.Clone(vars), func(v ir.Var) bool { return !slices.Contains(others, v) })
}

// safeVars returns the variables that body binds.
func safeVars(body []ir.Literal) []ir.Var { return ir.BodyVars(join.SafeOrder(body)) }

// binders appends literals of body that bind v and read only finished predicates.
// waiting holds the variables that are themselves waiting for v.
func (w *Workbench) binders(found, body []ir.Literal, v ir.Var, waiting []ir.Var) ([]ir.Literal, bool) {
	if slices.Contains(safeVars(found), v) {
		return found, true
	}
	best := -1
	for i := range body {
		if l := &body[i]; l.Binds() && l.Mentions(v) && w.db.Tables[l.Pred].Finished() &&
			(best < 0 || w.db.Relation(l.Pred).Len() < w.db.Relation(body[best].Pred).Len()) {
			best = i
		}
	}
	if best >= 0 {
		return append(found, body[best]), true
	}
	waiting = append(slices.Clip(waiting), v)
	for _, l := range body {
		defines := l.Kind == ir.Range || l.Kind == ir.Comparison && l.Relation == term.Equal
		if !defines || !l.Mentions(v) || len(intersect(l.AppendVars(nil), waiting[:len(waiting)-1])) > 0 {
			continue
		}
		with, ok := slices.Clip(found), true
		for _, other := range l.AppendVars(nil) {
			if ok && other != v {
				with, ok = w.binders(with, body, other, waiting)
			}
		}
		if with = append(with, l); ok && slices.Contains(safeVars(with), v) {
			return with, true
		}
	}
	return nil, false
}

// possibleValues returns a closed literal over vars that holds wherever body possibly does.
func (w *Workbench) possibleValues(rule *ir.Rule, vars []ir.Var, body []ir.Literal) ir.Literal {
	domain := w.db.AddHelper(len(vars))
	w.insertPossible(rule.Define(domain, vars, body))
	return ir.Holds(domain, vars)
}

func (w *Workbench) insertPossible(rule *ir.Rule) {
	body := slices.DeleteFunc(slices.Clone(rule.Body), func(l ir.Literal) bool { return !l.Binds() && l.Reads(w.db.Open) })
	w.machine.NewFixpoint(closures.Source{Relation: w.db.Relation}, []closures.Job{{Rule: rule.WithBody(body)}}).Run()
}
