package upkeep

import (
	"slices"

	"github.com/aspjit/aspjit/closures"
	"github.com/aspjit/aspjit/internal/lang/ast"
	"github.com/aspjit/aspjit/internal/lang/ir"
	"github.com/aspjit/aspjit/join"
)

// A trigger counts the instances of a rule that have the changing tuple in one literal.
//
// If the rule reads that relation in other literals too, the earlier ones see it as it will be, and the later ones
// as it was. The triggers of the rule then add up to the difference between the two states.
type trigger struct {
	model    *Model
	rule     *ir.Rule
	position int         // of the literal in the body, or -1 for the chain that finds all instances
	needs    []*Relation // without a tuple in each of these there is no instance

	chain closures.Step // nil until it is needed
	args  []ir.Term
	slots closures.Slots // for each of args; nil for a constant
}

func (m *Model) newTrigger(rule *ir.Rule, position int) *trigger {
	t := &trigger{model: m, rule: rule, position: position}
	for i := range rule.Body {
		switch l := &rule.Body[i]; {
		case i == position:
			t.args = l.Args
		case m.design.reads(l):
			r := m.relations[l.Pred]
			if r.readers = append(r.readers, t); l.Binds() {
				t.needs = append(t.needs, r)
			}
		}
	}
	return t
}

func (t *trigger) fire(tuple []Value) {
	for _, r := range t.needs {
		if r.live == 0 {
			return
		}
	}
	if t.chain == nil {
		t.compile()
	}
	for i, slot := range t.slots {
		if slot != nil {
			*slot = tuple[i]
		} else if t.args[i].Value != tuple[i] {
			return
		}
	}
	t.chain()
}

func (t *trigger) compile() {
	m, body := t.model, t.rule.Body
	if t.position >= 0 {
		body = slices.Delete(slices.Clone(body), t.position, t.position+1)
	}
	f := m.machine.NewFrame(m.design.db.Source(), len(t.rule.Vars), ir.AppendVars(nil, t.args...))
	f.Quiet, f.OneOrder = true, true
	access, earlier := f.Source.Access(body), map[*ir.Literal]bool{}
	for i := range body {
		if earlier[&body[i]] = i < t.position; m.design.reads(&body[i]) {
			access[i] = join.Access{Relation: m.relations[body[i].Pred].sampled(), Sample: true}
		}
	}
	t.slots = make(closures.Slots, len(t.args))
	for i, arg := range t.args {
		if arg.Kind == ir.Variable {
			t.slots[i] = f.Var(arg.Var)
		}
	}
	// All variables are wanted, so that every trigger of the rule tells the same instances apart.
	t.chain = f.Chain(f.PlanWith(body, access, ir.BodyVars(t.rule.Body)), func(step *join.Step, next closures.Step) closures.Step {
		if !m.design.reads(step.Literal) {
			return f.Step(step, next)
		}
		return t.read(f, step, earlier[step.Literal], next)
	}, t.sink(f))
	f.Prepare()
}

// sampled returns a copy for the planner.
func (r *Relation) sampled() *join.Relation {
	if r.sample == nil {
		tuned := &r.guard.Tuning().Join
		r.sample, r.outgrown = r.Copy(), tuned.ReplanFactor*r.live
	}
	return r.sample
}

// read compiles the step for an atom that varies.
func (t *trigger) read(f *closures.Frame, step *join.Step, earlier bool, next closures.Step) closures.Step {
	m, l := t.model, step.Literal
	r, shared := m.relations[l.Pred], t.position >= 0 && t.rule.Body[t.position].Pred == l.Pred
	hidden := func() int32 {
		if shared && earlier != m.coming {
			return m.changing
		}
		return -1
	}
	if step.Kind == join.Scan {
		return m.scan(f, step, hidden, next)
	}
	tuple, want := make([]Value, len(l.Args)), l.Sign != ast.Not
	return f.WithTerms(l.Args, func(slots closures.Slots) closures.Step {
		return func() bool {
			m.machine.Work += 2
			row := r.tuples.Find(slots.Load(tuple))
			return (row >= 0 && r.rows[row].present && int32(row) != hidden()) == want && next()
		}
	})
}

func (m *Model) scan(f *closures.Frame, step *join.Step, hidden func() int32, next closures.Step) closures.Step {
	var known []ir.Term
	var columns []int
	var slots closures.Slots
	for column, arg := range step.Literal.Args {
		if slices.Contains(step.Key, column) {
			known = append(known, arg)
		} else {
			columns, slots = append(columns, column), append(slots, f.Var(arg.Var))
		}
	}
	r := m.relations[step.Literal.Pred]
	index, key := r.Index(step.Key), make([]Value, len(known))
	return f.WithTerms(known, func(given closures.Slots) closures.Step {
		return func() bool {
			rows, skipped := index.Rows(given.Load(key)), hidden()
			m.machine.Work += 2 + 2*int64(len(rows))
			for _, row := range rows {
				if row == skipped {
					continue
				}
				tuple := r.Row(row)
				for i, slot := range slots {
					*slot = tuple[columns[i]]
				}
				if next() {
					return true
				}
			}
			return m.late()
		}
	})
}

// sink compiles the step that counts an instance for its head.
func (t *trigger) sink(f *closures.Frame) closures.Step {
	m, head := t.model, t.rule.Head[0]
	r, tuple := m.relations[head.Pred], make([]Value, len(head.Args))
	recursive, negated, founds := m.strata[r.stratum].recursive, false, false
	if t.position >= 0 {
		l := &t.rule.Body[t.position]
		negated, founds = l.Sign == ast.Not, l.Binds() && m.relations[l.Pred].stratum == r.stratum
	}
	return f.WithTerms(head.Args, func(slots closures.Slots) closures.Step {
		return func() bool {
			row := m.intern(r, slots.Load(tuple))
			if m.coming != negated {
				m.count(r, row, 1)
				return m.late()
			}
			m.count(r, row, -1)
			// A derivation from a younger tuple is not the one that the head rests on.
			if state := &r.rows[row]; recursive && state.present && !(founds && m.age > state.stamp) {
				m.dismiss(pending{r, row, true})
			}
			return m.late()
		}
	})
}
