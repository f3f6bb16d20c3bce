package transform

import (
	"slices"

	"github.com/aspjit/aspjit/internal/base/term"
	"github.com/aspjit/aspjit/internal/lang/ir"
	"github.com/aspjit/aspjit/internal/lang/unfold"
)

func (p *product) atomOf(f factor, args []ir.Term) ir.Literal {
	return ir.Literal{Atom: ir.Atom{Pred: f.chosen, Args: pickTerms(args, slices.Concat(p.key, f.columns))}}
}

// choices returns what stands for the choice. A factor may be chosen only where all others have a value too.
func (p *product) choices() (rules []*ir.Rule) {
	args := p.choice.Head[0].Args
	var all, exist []ir.Literal
	for _, f := range p.factors {
		vars := intersect(p.keyVars(), ir.BodyVars(p.bodyOf(f)))
		rules = append(rules, p.choice.Define(f.exists, vars, p.bodyOf(f)))
		all, exist = append(all, p.atomOf(f, args)), append(exist, ir.Holds(f.exists, vars))
	}
	if p.bound == nil {
		rules = append(rules, p.choice.Define(p.keyed, p.keyVars(), p.bodyOf(p.factors[0])))
	}
	for i, f := range p.factors {
		choice := derivation(p.choice, f.chosen, all[i].Args, slices.Concat(p.bodyOf(f), exceptAt(exist, i)))
		choice.Kind, rules = ir.Choice, append(rules, choice)
		if p.bound == nil {
			two := p.countOf(f, args, ir.Guard{Relation: term.Greater, Term: ir.ConstTerm(1)})
			rules = append(rules, constraintOf(p.choice, []ir.Literal{ir.Holds(p.keyed, p.keyVars()), two}))
		}
		if p.needsOne() {
			continue
		}
		next := p.factors[(i+1)%len(p.factors)]
		none := p.countOf(next, args, ir.Guard{Relation: term.Less, Term: ir.ConstTerm(1)})
		rules = append(rules, constraintOf(p.choice, []ir.Literal{all[i], none}))
	}
	return append(rules, p.choice.Define(p.pred, p.head, all))
}

func (p *product) countOf(f factor, args []ir.Term, guards ...ir.Guard) ir.Literal {
	globals := ir.AppendVars(nil, pickTerms(args, p.key)...)
	slices.Sort(globals)
	return ir.Literal{Kind: ir.AggregateLiteral, Pos: p.choice.Origin.Pos, Aggregate: &ir.Aggregate{
		Function: ir.Count, Guards: guards, Globals: globals,
		Elements: []ir.Element{{Tuple: pickTerms(args, f.columns), Condition: []ir.Literal{p.atomOf(f, args)}}},
	}}
}

// bounds returns the bound for each factor.
func (p *product) bounds() (rules []*ir.Rule) {
	for _, f := range p.factors {
		written, at := p.bound.Constraint, p.bound.At
		rule := written.WithBody(slices.Clone(written.Body))
		rule.Body[at] = p.countOf(f, p.bound.Atom.Args, p.bound.Count.Guards...)
		rule.Body[at].Sign, rules = written.Body[at].Sign, append(rules, rule)
	}
	return rules
}

// substitute puts the factors in the place of the positive atoms in a body, and of those in its aggregates.
func (p *product) substitute(rule *ir.Rule) *ir.Rule {
	rule = rule.WithBody(slices.Clone(rule.Body))
	for i, l := range rule.Body {
		if l.Kind != ir.AggregateLiteral {
			continue
		}
		a := *l.Aggregate
		a.Elements, rule.Body[i].Aggregate = slices.Clone(a.Elements), &a
		for k := range a.Elements {
			e := &a.Elements[k]
			e.Condition = p.withoutImplied(e.Condition)
			if len(a.Elements) == 1 && a.Function != ir.All {
				e.Tuple = p.withoutDetermined(rule, &a, *e)
			}
			e.Condition = p.inFactors(e.Condition, occurrences(rule))
		}
	}
	rule.Body = p.withoutImplied(rule.Body)
	rule.Body = p.inFactors(rule.Body, occurrences(rule))
	return rule
}

// withoutImplied drops the literals such as room(R) that hold for each chosen atom, since they would keep their factor alive.
func (p *product) withoutImplied(literals []ir.Literal) []ir.Literal {
	return slices.DeleteFunc(slices.Clone(literals), func(l ir.Literal) bool {
		return slices.ContainsFunc(literals, func(atom ir.Literal) bool {
			if !atom.Binds() || atom.Pred != p.pred || !subset(l.AppendVars(nil), distinctVars(atom.Atom)) {
				return false
			}
			s, implied := unfold.NewSubstitution(p.terms).Match(atom.Args, p.choice.Head[0].Args)
			if implied {
				_, implied = s.Into([]ir.Literal{l}, p.choice.Body)
			}
			return implied
		})
	})
}

// withoutDetermined drops the variables of a tuple that only repeat what was chosen for a key in it.
func (p *product) withoutDetermined(rule *ir.Rule, a *ir.Aggregate, e ir.Element) []ir.Term {
	tuple, counts := slices.Clone(e.Tuple), occurrences(rule)
	for _, atom := range e.Condition {
		if !atom.Binds() || atom.Pred != p.pred || computes(tuple[min(1, len(tuple)):]) {
			continue
		}
		plain := slices.DeleteFunc(slices.Clone(tuple), func(t ir.Term) bool { return t.Kind > ir.Variable })
		telling := ir.AppendVars(slices.Clip(a.Globals), plain...)
		key := ir.AppendVars(nil, pickTerms(atom.Args, p.key)...)
		for i, t := range tuple {
			if t.Kind == ir.Variable && (i > 0 || a.Function == ir.Count) && counts[t.Var] == 2 && subset(key, telling) &&
				!slices.Contains(key, t.Var) && atom.Mentions(t.Var) {
				tuple[i] = ir.ConstTerm(0)
			}
		}
	}
	return tuple
}

// inFactors leaves out a factor whose variables occur nowhere else, since the others imply that it has a value.
func (p *product) inFactors(literals []ir.Literal, counts []int) (changed []ir.Literal) {
	for _, l := range literals {
		if !l.Binds() || l.Pred != p.pred {
			changed = append(changed, l)
			continue
		}
		before := len(changed)
		for i, f := range p.factors {
			used := func(t ir.Term) bool { return t.Kind != ir.Variable || counts[t.Var] > 1 }
			matters := slices.ContainsFunc(pickTerms(l.Args, f.columns), used)
			if matters || i == len(p.factors)-1 && len(changed) == before {
				changed = append(changed, p.atomOf(f, l.Args))
			}
		}
	}
	return changed
}
