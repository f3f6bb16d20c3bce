package upkeep

import (
	"errors"
	"slices"

	"github.com/aspjit/aspjit/closures"
	"github.com/aspjit/aspjit/internal/base/limit"
	"github.com/aspjit/aspjit/internal/ground"
	"github.com/aspjit/aspjit/internal/lang/ir"
	"github.com/aspjit/aspjit/join"
	"github.com/aspjit/aspjit/scc"
)

// ErrTooLarge aborts a design that has used up its allowance.
var ErrTooLarge = errors.New("the fixed atoms and the options of the guess are too many")

// A Design collects the rules of a model. Its methods leave by limit.Abort, as chains do.
type Design struct {
	machine    *closures.Machine
	db         *ground.Database // the fixed relations, and the facts of the others
	varies     map[ir.Pred]bool
	inputs     []ir.Pred
	rules      []*ir.Rule // flat: see flatten.go
	aggregates []aggregate
	views      map[string]ir.Pred
	allowance  int64 // the instances of fixed rules that are left
}

// NewDesign returns a design in which no predicate varies yet. It adds to db.
func NewDesign(m *closures.Machine, db *ground.Database, allowance int64) *Design {
	return &Design{machine: m, db: db, varies: map[ir.Pred]bool{}, views: map[string]ir.Pred{}, allowance: allowance}
}

// Vary says that a predicate depends on the input. It has to be said before any rule that reads it is added.
func (d *Design) Vary(pred ir.Pred) { d.varies[pred] = true }

// Varies reports whether a predicate depends on the input.
func (d *Design) Varies(pred ir.Pred) bool { return d.varies[pred] }

// Helper returns a new predicate.
func (d *Design) Helper(arity int, varies bool) ir.Pred {
	pred := d.db.AddHelper(arity)
	d.varies[pred] = varies
	return pred
}

// Input returns a new predicate whose atoms the caller sets.
func (d *Design) Input(arity int) ir.Pred {
	d.inputs = append(d.inputs, d.Helper(arity, true))
	return d.inputs[len(d.inputs)-1]
}

// reads reports whether a literal is an atom that varies.
func (d *Design) reads(l *ir.Literal) bool { return l.Kind == ir.AtomLiteral && d.varies[l.Pred] }

// Add adds normal rules. If their heads do not vary, they are evaluated at once, so they must be all the rules of those.
func (d *Design) Add(rules ...*ir.Rule) {
	if len(rules) > 0 && !d.varies[rules[0].Head[0].Pred] {
		if !d.evaluate(rules, d.allowance) {
			limit.Abort(ErrTooLarge)
		}
		return
	}
	for _, rule := range rules {
		for _, variant := range Assigning(rule, d.Varies) {
			d.addFlat(d.withoutAggregates(variant))
		}
	}
}

// Try evaluates a fixed rule that could be done without, and reports whether it was small enough.
func (d *Design) Try(rule *ir.Rule) bool {
	return d.evaluate([]*ir.Rule{rule}, min(d.machine.Guard.Tuning().Around.PrejoinRows, d.allowance/2))
}

// evaluate runs fixed rules, and reports whether they had at most so many instances.
func (d *Design) evaluate(rules []*ir.Rule, most int64) bool {
	left, jobs := most, closures.Insertions(rules)
	for i, rule := range rules {
		into, tuple := d.db.Relation(rule.Head[0].Pred), make([]Value, len(rule.Head[0].Args))
		jobs[i].Compile = func(f *closures.Frame, access []join.Access) closures.Step {
			plan := f.PlanWith(rule.Body, access, rule.HeadVars())
			return f.Chain(plan, f.Step, f.WithTerms(rule.Head[0].Args, func(slots closures.Slots) closures.Step {
				return func() bool {
					into.Insert(slots.Load(tuple))
					d.machine.Work += countWork
					if left--; left < 0 {
						limit.Abort(ErrTooLarge)
					}
					return false
				}
			}))
		}
	}
	err := limit.Catch(func() { d.machine.NewFixpoint(d.db.Source(), jobs).Run() })
	if err != nil && err != ErrTooLarge {
		limit.Abort(err)
	}
	d.allowance -= most - max(left, 0)
	return err == nil
}

// Build returns the model of the empty input. Watchers are told of no atom that is true in it.
func (d *Design) Build() *Model {
	m := &Model{design: d, machine: d.machine, tuning: &d.machine.Guard.Tuning().Around, relations: make([]*Relation, len(d.db.Tables))}
	for pred, t := range d.db.Tables {
		if d.varies[ir.Pred(pred)] {
			tuples := join.NewRelation(t.Arity, d.machine.Guard)
			input := slices.Contains(d.inputs, ir.Pred(pred))
			m.relations[pred] = &Relation{pred: ir.Pred(pred), tuples: tuples, guard: d.machine.Guard, input: input}
		}
	}
	m.stratify()
	for _, rule := range d.rules {
		for i := range rule.Body {
			if l := &rule.Body[i]; d.reads(l) {
				m.relations[l.Pred].triggers = append(m.relations[l.Pred].triggers, m.newTrigger(rule, i))
			}
		}
	}
	work := d.allowance * (flipWork + countWork)
	m.deadline = d.machine.Work + work
	if m.seed(); m.late() || !m.Settle(work) {
		limit.Abort(ErrTooLarge)
	}
	m.log = nil
	return m
}

func (m *Model) stratify() {
	reads := make([][]int32, len(m.relations))
	for _, rule := range m.design.rules {
		head := rule.Head[0].Pred
		rule.VisitAtoms(func(atom *ir.Literal, _ bool) { reads[head] = append(reads[head], int32(atom.Pred)) })
	}
	for _, a := range m.design.aggregates {
		reads[a.values] = append(reads[a.values], int32(a.asked), int32(a.elements))
	}
	component, count := scc.Components(len(reads), func(pred int32) []int32 { return reads[pred] })
	numbers := make([]int, count) // of the strata, which leave out the fixed components
	for pred, r := range m.relations {
		if r != nil {
			numbers[component[pred]] = 1
		}
	}
	for c, varies := range numbers {
		numbers[c], m.strata = len(m.strata), append(m.strata, make([]stratum, varies)...)
	}
	for pred, r := range m.relations {
		if r != nil {
			r.stratum = numbers[component[pred]]
			s := &m.strata[r.stratum]
			within := func(read int32) bool { return component[read] == component[pred] }
			s.recursive = s.recursive || slices.ContainsFunc(reads[pred], within)
		}
	}
}

// seed counts what holds while every relation that varies is still empty.
func (m *Model) seed() {
	m.coming = true
	for _, rule := range m.design.rules {
		m.newTrigger(rule, -1).fire(nil)
	}
	for pred, r := range m.relations {
		for row := 0; r != nil && !r.fixed && row < m.design.db.Relation(ir.Pred(pred)).Len(); row++ {
			m.count(r, m.intern(r, m.design.db.Relation(ir.Pred(pred)).Row(row)), 1)
		}
	}
	for _, a := range m.design.aggregates {
		t := m.newTotal(a)
		for row := 0; t.asked.fixed && row < t.asked.live; row++ {
			t.touch(t.asked, int32(row))
		}
	}
}
