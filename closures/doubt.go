package closures

import (
	"slices"

	"github.com/aspjit/aspjit/internal/base/limit"
	"github.com/aspjit/aspjit/internal/base/term"
	"github.com/aspjit/aspjit/internal/lang/ast"
	"github.com/aspjit/aspjit/internal/lang/ir"
	"github.com/aspjit/aspjit/join"
)

// A plan may compute a term before the literals that guard it, as with 2**X in
//
//	p(Y) :- n(X), Y = 2**X, not big(X).
//
// So a term that fails only drops its instance, and leaves a doubt. After the run, the literals that the plan had not
// come to are joined for the same bindings, as far as they can be without the term. If they hold, the failure is an error.
// That makes it a property of the rule and not of its plan. It waits for the end of the run because it refreshes indexes.

// A remainder is a step and those after it, and for an aggregate's element also the remainder of the body around it.
type remainder struct {
	frame *Frame
	steps []join.Step
	outer *remainder
	doubt *doubt // nil until a term of the step fails
}

// A doubt is the failures of one step.
type doubt struct {
	source   Source
	vars     int
	literals []ir.Literal // the later ones that can be evaluated
	given    []ir.Var     // their variables that were bound
	slots    Slots
	bindings *join.Relation
	errs     []func() error // for each of bindings
}

// doubt records that a term has failed for the current bindings. With nothing left to rule them out, it aborts.
func (f *Frame) doubt(rest *remainder, err func() error) {
	if rest == nil {
		limit.Abort(err())
	}
	d := rest.prepared()
	if len(d.literals) == 0 {
		limit.Abort(err())
	}
	f.doubted++
	if len(d.errs) == 0 {
		f.doubts = append(f.doubts, d)
	}
	if _, fresh := d.bindings.Insert(d.slots.Load(make([]Value, len(d.slots)))); fresh {
		d.errs = append(d.errs, err)
	}
}

func (r *remainder) prepared() *doubt {
	if r.doubt != nil {
		return r.doubt
	}
	d := &doubt{source: r.frame.Source, vars: r.frame.Len()}
	for level := r; level != nil; level = level.outer {
		var unbound []ir.Var
		for i, step := range level.steps {
			unbound = append(unbound, step.Binds...)
			if i == 0 || step.Open && step.Kind == join.Aggregate {
				continue
			}
			d.literals = append(d.literals, *step.Literal)
			for _, v := range step.Literal.AppendVars(nil) {
				if !slices.Contains(unbound, v) && !slices.Contains(d.given, v) {
					d.given, d.slots = append(d.given, v), append(d.slots, level.frame.Var(v))
				}
			}
		}
	}
	// An atom over the given variables stands for their being bound.
	d.literals = join.SafeOrder(slices.Insert(d.literals, 0, ir.Holds(0, d.given)))[1:]
	d.bindings, r.doubt = join.NewRelation(len(d.given), r.frame.Guard), d
	return d
}

// decidedWithout reports whether t is one side of an equation whose other side has a value anyway.
// Then the equation is simply false if t is too large, as it is for a plan that solves it the other way round.
func (r *remainder) decidedWithout(t *ir.Term) bool {
	if r == nil || r.steps[0].Literal.Kind != ir.Comparison {
		return false
	}
	l := r.steps[0].Literal
	side := slices.IndexFunc(l.Args, func(arg ir.Term) bool { return len(t.Args) > 0 && len(arg.Args) > 0 && &arg.Args[0] == &t.Args[0] })
	if l.Relation != term.Equal || l.Lenient || side < 0 || l.Args[1-side].Kind > ir.Variable {
		return false
	}
	return r.steps[0].Kind == join.Filter || slices.Contains(ir.BodyVars(r.prepared().literals), l.Args[1-side].Var)
}

// settleDoubts aborts with the first failure that no literal rules out.
func (m *Machine) settleDoubts() {
	for len(m.doubts) > 0 {
		d := m.doubts[0]
		m.doubts = m.doubts[1:]
		errs, bindings := d.errs, d.bindings
		d.errs, d.bindings = nil, join.NewRelation(len(d.given), m.Guard)
		f := m.NewFrame(d.source, d.vars, d.given)
		holds, given := f.Chain(f.PlanWith(d.literals, d.source.possibly(d.literals), nil), f.Step, Stop), f.Vars(d.given)
		f.Prepare()
		for row, err := range errs {
			if given.Store(bindings.Row(row)); holds() {
				limit.Abort(err())
			}
		}
	}
}

// possibly returns the access under which a body without open aggregates holds if it can hold.
func (s Source) possibly(body []ir.Literal) []join.Access {
	access := s.Access(body)
	for i, l := range body {
		if access[i].Open && l.Sign == ast.Not {
			access[i].Relation = s.Certain(l.Pred)
		}
		access[i].Open = false
	}
	return access
}

// MayOverflow reports whether the arithmetic of a rule can leave 64 bits, as far as its relations tell.
func (m *Machine) MayOverflow(source Source, rule *ir.Rule) bool {
	return join.MayOverflow(m.Terms, rule.Body, source.Access(rule.Body), headTerms(rule)...)
}

func headTerms(rule *ir.Rule) (terms []ir.Term) {
	for _, h := range rule.Head {
		terms = append(terms, h.Args...)
	}
	return terms
}

// ProbeOverflow aborts if grounding a normal rule or constraint would meet an overflow. It grounds nothing.
func (m *Machine) ProbeOverflow(source Source, rule *ir.Rule) {
	if !m.MayOverflow(source, rule) {
		return
	}
	body := join.SafeOrder(slices.DeleteFunc(slices.Clone(rule.Body), func(l ir.Literal) bool {
		return l.Kind == ir.AggregateLiteral && l.Reads(source.Open)
	}))
	bound := ir.BodyVars(body)
	computed := slices.DeleteFunc(headTerms(rule), func(t ir.Term) bool {
		return t.Kind <= ir.Variable || !join.Ground(t, func(v ir.Var) bool { return slices.Contains(bound, v) })
	})
	f := m.NewFrame(source, len(rule.Vars), nil)
	sink := f.WithTerms(computed, func(Slots) Step { return func() bool { return false } })
	chain := f.Chain(f.PlanWith(body, source.possibly(body), ir.AppendVars(nil, computed...)), f.Step, sink)
	m.Charge(rule, func() { f.Prepare(); chain() })
}
