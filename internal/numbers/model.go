package numbers

import (
	"context"
	"maps"
	"slices"

	"github.com/aspjit/aspjit/internal/base/term"
	"github.com/aspjit/aspjit/internal/ground"
	"github.com/aspjit/aspjit/internal/ground/aspif"
	"github.com/aspjit/aspjit/internal/lang/ir"
	"github.com/aspjit/aspjit/internal/sat"
	"github.com/aspjit/aspjit/internal/sat/integer"
	"github.com/aspjit/aspjit/join"
)

// A Model is the integers of a ground program.
type Model struct {
	builder *builder
	forms   []*form       // those that are no weight rules
	costs   map[int64]sum // by priority, where they are no weighted literals
	// The rules from defining up to defined only restate what the forms and the variables are.
	defining, defined int
}

// Build gives the tests of a finished ground program their meaning, and adds what the variables
// require. It returns nil if nothing is valued, or if it has had to revise the selection.
func (s *Selection) Build(program *aspif.Program) (model *Model) {
	if s.Active() {
		s.attempt(func() { model = newBuilder(s.layout, program).build() })
	}
	return model
}

func (b *builder) build() *Model {
	keys := int64(0)
	grounded, tests := b.program.Len(), b.db.Tables[b.tests]
	// The guesses come first, so that the engine decides them before what follows from them.
	for _, guessed := range []bool{true, false} {
		for _, p := range b.predicates() {
			for row := 0; p.guessed == guessed && !p.listed && row < b.db.Relation(p.has).Len(); row++ {
				for _, column := range p.columns {
					if _, known := b.values[b.variableAt(p, row, column)]; !known || !guessed {
						keys++
					}
					b.prepare(b.variableAt(p, row, column))
				}
			}
		}
	}
	for _, p := range b.predicates() {
		for i := 0; p.listed && i < len(b.db.Relation(p.ways).Values()); i++ {
			b.prepare(b.db.Relation(p.ways).Values()[i])
		}
	}
	for _, formula := range slices.Concat(tests.Relation.Values(), b.db.Relation(b.doubts).Values()) {
		b.prepare(formula)
	}
	costs := b.costSums()
	b.settle()
	for u := range b.unknowns {
		b.listValues(unknown(u), min(b.tuning.Landmarks, b.tuning.AllLandmarks/max(keys, 1)))
	}
	for row, formula := range tests.Relation.Values() {
		b.machine.Guard.Poll()
		b.inHand = formula
		b.define(tests.Atom(row), b.formula(formula))
	}
	b.assumeDoubts()
	claims := b.claims()
	for _, chore := range b.deferred {
		b.machine.Guard.Poll()
		b.inHand = chore.term
		chore.work()
	}
	b.inHand = term.None
	model := &Model{builder: b, costs: map[int64]sum{}}
	for _, priority := range slices.Sorted(maps.Keys(costs)) {
		if cost := b.minimize(priority, costs[priority]); cost != nil {
			model.costs[priority] = *cost
		}
	}
	model.defining = b.program.Len()
	model.forms = b.closeForms()
	b.prove(claims, grounded)
	for _, clause := range b.required {
		b.program.Add(aspif.Rule{Body: negated(clause)})
	}
	model.defined = b.program.Len()
	b.deferred, b.required, b.groups, b.byTerms, b.forms = nil, nil, nil, nil, nil
	return model
}

func (b *builder) variableAt(p *predicate, row, column int) term.Value {
	name := b.db.Relation(p.has).Row(row)[:p.names]
	return b.terms.Function(b.variable, append([]term.Value{term.Value(p.pred), term.Value(column)}, name...))
}

// A Solution reads the integers of one engine.
type Solution struct {
	// Costs has the priorities whose cost is an integer. The ground program has them without any literals.
	Costs map[int64]*Cost

	engine    sat.Engine
	builder   *builder
	literal   func(aspif.Lit) sat.Lit
	solver    *integer.Solver
	variables map[unknown]integer.Var
}

// Attach gives the variables to an engine that has the ground program, under the given literals.
// If distinguishes is set, answers that differ only in them count as different.
func (m *Model) Attach(ctx context.Context, engine sat.Engine, literal func(aspif.Lit) sat.Lit, distinguishes bool) *Solution {
	b := m.builder
	withTrue := func(l aspif.Lit) sat.Lit {
		if l == ground.Always {
			return sat.True
		}
		return literal(l)
	}
	s := &Solution{map[int64]*Cost{}, engine, b, withTrue, integer.New(ctx, b.tuning, distinguishes), map[unknown]integer.Var{}}
	for u, q := range b.unknowns {
		if q.atom == 0 && q.sum == nil {
			s.variable(unknown(u))
		}
	}
	for _, f := range m.forms {
		b.machine.Guard.Poll()
		v := s.variable(f.terms[0].unknown)
		if len(f.terms) > 1 {
			v = s.newSum(f.terms)
		}
		s.solver.TieAll(v, slices.Sorted(maps.Keys(f.bounds)), func(value int64) sat.Lit { return literal(f.bounds[value]) })
		for _, c := range f.confined {
			s.solver.Confine(s.literal(c.condition), v, c.low, c.high)
		}
	}
	for _, priority := range slices.Sorted(maps.Keys(m.costs)) {
		s.Costs[priority] = &Cost{s, m.costs[priority], s.newSum(m.costs[priority].terms)}
	}
	if len(s.variables) > 0 {
		engine.AddPropagator(s.solver)
	}
	return s
}

// variable returns the engine's variable for an unknown. An atom or a named sum gets one only when a form needs it.
func (s *Solution) variable(u unknown) integer.Var {
	if v, ok := s.variables[u]; ok {
		return v
	}
	q := s.builder.unknowns[u]
	s.variables[u] = s.solver.NewVar(q.low, q.high)
	if q.atom != 0 {
		s.solver.Tie(s.variables[u], 1, s.literal(q.atom))
	} else if q.sum != nil {
		s.solver.NewSum(s.terms(only(u).minus(*q.sum).terms), q.sum.offset, q.sum.offset)
	}
	return s.variables[u]
}

func (s *Solution) newSum(addends []addend) integer.Var {
	reach := s.builder.bounds(sum{terms: addends})
	return s.solver.NewSum(s.terms(addends), reach.low, reach.high)
}

func (s *Solution) terms(addends []addend) (terms []integer.Term) {
	for _, t := range addends {
		terms = append(terms, integer.Term{Var: s.variable(t.unknown), Factor: t.factor})
	}
	return terms
}

// evaluator returns the value of sums in a solution of the engine.
func (s *Solution) evaluator(model sat.Assignment) (evaluate func(sum) int64) {
	b, valueOf, named := s.builder, s.solver.Values(model), map[unknown]int64{}
	return func(x sum) int64 {
		total := x.offset
		for _, t := range x.terms {
			q := b.unknowns[t.unknown]
			if _, known := named[t.unknown]; q.sum != nil && !known {
				named[t.unknown] = evaluate(*q.sum)
			}
			switch {
			case q.sum != nil:
				total += t.factor * named[t.unknown]
			case q.atom == 0:
				total += t.factor * valueOf(s.variables[t.unknown])
			case model.True(s.literal(q.atom)):
				total += t.factor
			}
		}
		return total
	}
}

// Supply fills the relation of a helper with the role ir.Values, from a solution of the engine.
func (s *Solution) Supply(helper ir.Pred, model sat.Assignment, into *join.Relation) {
	holds := func(l aspif.Lit) bool { return l != ground.Never && model.True(s.literal(l)) }
	b, evaluate, all := s.builder, s.evaluator(model), s.builder.predicates()
	p := all[slices.IndexFunc(all, func(p *predicate) bool { return p.values == helper })]
	for row := range b.db.Relation(p.has).Len() {
		if !holds(b.db.Tables[p.has].Atom(row)) {
			continue
		}
		tuple := make([]term.Value, into.Arity())
		for i, column := range p.keys {
			tuple[column] = b.db.Relation(p.has).Row(row)[i]
		}
		for _, column := range p.columns {
			v := b.values[b.variableAt(p, row, column)]
			if holds(v.number) {
				v.otherwise = b.terms.Int(evaluate(v.sum))
			}
			tuple[column] = v.otherwise
		}
		into.Append(tuple)
	}
}
