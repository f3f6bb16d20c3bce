package around

import (
	"math"
	"slices"

	"github.com/aspjit/aspjit/internal/base/term"
	"github.com/aspjit/aspjit/internal/lang/ir"
)

// A cost such as that of each host in use falls only when its last cause goes, so no single move seems to gain anything. A crowd counts
// the causes of each such tuple. The logarithm of that is added to the energy for a while, which draws causes
// from small crowds to large ones:
//
//	:~ used(H). [5,H]   used(H) :- place(V,H).   =>   crowd(5,0,H,N) :- used(H), N = #count { V : place(V,H) }.

// addCrowd adds the crowd of a cost rule, if that has one atom that varies and many instances can make it true.
func (p *problem) addCrowd(cost *ir.Rule) {
	varies := func(l ir.Literal) bool { return l.Reads(p.design.Varies) }
	i := slices.IndexFunc(cost.Body, varies)
	if i < 0 || !cost.Body[i].Binds() || slices.ContainsFunc(cost.Body[i+1:], varies) {
		return
	}
	cause, body := cost, cost.Body
	if rules := p.definition(cost.Body[i].Pred); len(p.hiddenVars(cost)) == 0 && len(rules) == 1 && rules[0].Kind == ir.Normal {
		cause = rules[0]
	}
	hidden := p.hiddenVars(cause)
	if len(hidden) == 0 {
		return
	}
	// causes has the arguments of the head, and then the variables that the head hides.
	head := cause.Head[0].Args
	causes := p.design.Helper(len(head)+len(hidden), true)
	each := restated(cause, ir.Normal, cause.Body)
	each.Head = []ir.HeadAtom{{Atom: ir.Atom{Pred: causes, Args: slices.Concat(head, ir.VarTerms(hidden))}}}
	p.design.Add(each)

	crowd, key := cost.WithBody(body), cost.Head[0].Args
	if cause != cost {
		key = cost.Body[i].Args
	}
	globals, size, members := crowd.Equate(key), ir.VarTerm(crowd.NewVar()), make([]ir.Var, len(hidden))
	for k := range members {
		members[k] = crowd.NewVar()
	}
	crowd.Body = append(crowd.Body, ir.Literal{Kind: ir.AggregateLiteral, Aggregate: &ir.Aggregate{
		Function: ir.Count, Globals: globals, Guards: []ir.Guard{{Relation: term.Equal, Term: size}},
		Elements: []ir.Element{{Tuple: ir.VarTerms(members), Condition: []ir.Literal{ir.Holds(causes, slices.Concat(globals, members))}}},
	}})
	args := append(slices.Clip(cost.Head[0].Args), size)
	crowd.Head = []ir.HeadAtom{{Atom: ir.Atom{Pred: p.design.Helper(len(args), true), Args: args}}}
	p.design.Add(crowd)
	p.crowds = append(p.crowds, crowd.Head[0].Pred)
}

// hiddenVars returns the variables of the positive atoms that vary in a rule, and that its head does not have.
func (p *problem) hiddenVars(rule *ir.Rule) []ir.Var {
	head := rule.HeadVars()
	atoms := slices.DeleteFunc(slices.Clone(rule.Body), func(l ir.Literal) bool { return !l.Binds() || !p.design.Varies(l.Pred) })
	return slices.DeleteFunc(ir.BodyVars(atoms), func(v ir.Var) bool { return slices.Contains(head, v) })
}

func (s *Search) watchCrowds() {
	for _, pred := range s.crowds {
		r := s.model.Relation(pred)
		r.Watch = func(row int32, present bool) {
			tuple := r.Row(row)
			weight, okWeight := s.machine.Terms.AsInt(tuple[0])
			priority, okPriority := s.machine.Terms.AsInt(tuple[1])
			if size := tuple[len(tuple)-1]; okWeight && okPriority && weight > 0 && size > 1 {
				if !present {
					weight = -weight
				}
				s.level(priority).slope += float64(weight) * math.Log(float64(size))
			}
		}
	}
}
