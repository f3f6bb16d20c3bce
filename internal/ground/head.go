package ground

import (
	"slices"

	"github.com/aspjit/aspjit/closures"
	"github.com/aspjit/aspjit/internal/base/limit"
	"github.com/aspjit/aspjit/internal/base/term"
	"github.com/aspjit/aspjit/internal/ground/aspif"
	"github.com/aspjit/aspjit/internal/lang/ir"
	"github.com/aspjit/aspjit/join"
)

// job grounds rule, which is original or one of its wakers.
func (g *Grounder) job(rule, original *ir.Rule, dry bool) closures.Job {
	return closures.Job{Rule: rule, Compile: func(f *closures.Frame, access []join.Access) closures.Step {
		b := g.newBody(f, f.PlanWith(rule.Body, access, rule.HeadVars()))
		chain, cost := b.chain(b.sink(original)), g.machine.CostOf(rule)
		return func() bool {
			before := g.Program.Len()
			g.dry = dry
			chain()
			g.closeChoice()
			g.closeLadders()
			if g.dry = false; cost != nil {
				cost.Instances += int64(g.Program.Len() - before)
			}
			return false
		}
	}}
}

func (b *body) sink(rule *ir.Rule) closures.Step {
	switch rule.Kind {
	case ir.Constraint:
		return func() bool { return b.forbid(b.collect().lits) && !b.plan.MayOverflow }
	case ir.Disjunction:
		return b.disjunction(rule)
	case ir.External:
		return b.external(rule)
	case ir.Heuristic:
		return b.heuristic(rule)
	}
	table, tuple := b.Tables[rule.Head[0].Pred], make([]term.Value, len(rule.Head[0].Args))
	return b.frame.WithTerms(rule.Head[0].Args, func(args closures.Slots) closures.Step {
		switch rule.Kind {
		case ir.Choice:
			return func() bool {
				lits := b.collect().lits
				if atom := b.possible(table, args.Load(tuple)); atom != Always {
					b.choose(atom, lits)
				}
				return false
			}
		case ir.Project:
			return func() bool {
				if row := table.Relation.Find(args.Load(tuple)); row >= 0 && table.Atom(row) != Always {
					b.projected = append(b.projected, table.Atom(row))
				}
				return false
			}
		}
		return func() bool {
			b.imply(table, args.Load(tuple), b.collect().lits)
			return false
		}
	})
}

// choose writes a choice rule. In a large program, those in a row that have one body become one rule.
func (g *Grounder) choose(atom aspif.Atom, body []aspif.Lit) {
	tuned := &g.machine.Guard.Tuning().Aggregates
	if len(g.choice.Head) >= tuned.SharedHeads || g.Program.Len() < tuned.SharedFrom || !slices.Equal(body, g.choice.Body) {
		g.closeChoice()
		g.choice.Body = append(g.choice.Body[:0], body...)
	} else {
		tuned.SharedBody.Taken()
	}
	g.choice.Head = append(g.choice.Head, atom)
}

func (g *Grounder) closeChoice() {
	if len(g.choice.Head) > 0 {
		g.add(aspif.Rule{Choice: true, Head: g.choice.Head, Body: g.choice.Body})
		g.choice.Head = g.choice.Head[:0]
	}
}

// forbid writes a constraint. It returns true if that leaves no answer.
func (g *Grounder) forbid(body []aspif.Lit) bool {
	g.add(aspif.Rule{Body: body})
	g.Inconsistent = g.Inconsistent || len(body) == 0
	return len(body) == 0
}

// imply writes a normal rule.
func (g *Grounder) imply(t *Table, tuple []term.Value, body []aspif.Lit) {
	if len(body) > 0 {
		if atom := g.possible(t, tuple); atom != Always {
			g.derive(atom, body...)
		}
		return
	}
	// A fact needs a rule only if its atom is already in use.
	if row := g.insert(t, tuple, true); t.Atoms[row] != Always {
		g.Program.Add(aspif.Rule{Head: t.Atoms[row : row+1]})
		t.Atoms[row] = Always
	}
}

// possible adds a tuple to a table, and returns its atom.
func (g *Grounder) possible(t *Table, tuple []term.Value) aspif.Atom {
	row := g.insert(t, tuple, false)
	return t.Atoms[row]
}

func (g *Grounder) insert(t *Table, tuple []term.Value, certain bool) int {
	row, fresh := t.Relation.Insert(tuple)
	if !fresh {
		if atom := t.Atoms[row]; atom != Always && int32(atom) <= g.earlier.Atoms {
			g.redefine(t, row)
		}
		return row
	}
	atom := Always
	if t.awaited != nil {
		if i := t.awaited.Find(tuple); i >= 0 {
			atom = t.awaitedAtoms[i]
		}
	}
	if atom == Always && !certain {
		atom = g.Program.NewAtom()
	}
	t.Atoms = append(limit.Grow(g.machine.Guard, t.Atoms, 1), atom)
	return row
}

// A disjunct is an instance of an atom in a disjunctive head.
type disjunct struct {
	table     *Table // nil if the atom is undefined, which makes it true
	tuple     []term.Value
	condition condition
}

func (d *disjunct) certain() bool {
	if d.table == nil {
		return true
	}
	row := d.table.Relation.Find(d.tuple)
	return row >= 0 && d.table.Atoms[row] == Always
}

func (b *body) disjunction(rule *ir.Rule) closures.Step {
	var found []disjunct
	var values []term.Value
	var head []aspif.Atom
	note := func(h ir.HeadAtom, args closures.Slots, c condition) {
		at := len(values)
		values = slices.Grow(values, len(args))[:at+len(args)]
		found = append(found, disjunct{b.Tables[h.Pred], args.Load(values[at:]), c})
	}
	next := closures.Step(func() bool {
		head = b.disjoin(head[:0], found, b.collect().lits)
		return false
	})
	globals := ir.BodyVars(rule.Body)
	for _, h := range slices.Backward(rule.Head) {
		rest := next
		if len(h.Condition) == 0 {
			next = b.frame.WithTerms(h.Args, func(args closures.Slots) closures.Step {
				return func() bool { note(h, args, condition{}); return rest() }
			})
			continue
		}
		f := b.frame.Scope(globals)
		inner := b.newBody(f, f.Plan(h.Condition, ir.AppendVars(nil, h.Args...)))
		var args closures.Slots
		defined := f.WithTerms(h.Args, func(slots closures.Slots) closures.Step { args = slots; return closures.Stop })
		each := inner.chain(func() bool {
			c := inner.collect()
			if c.lits = slices.Clone(c.lits); defined() {
				note(h, args, c)
			} else {
				found = append(found, disjunct{condition: c})
			}
			return false
		})
		next = func() bool { each(); return rest() }
	}
	return func() bool {
		found, values = found[:0], values[:0]
		return next()
	}
}

// disjoin writes a disjunctive rule. It uses head as its buffer, and returns it.
func (g *Grounder) disjoin(head []aspif.Atom, disjuncts []disjunct, body []aspif.Lit) []aspif.Atom {
	for _, d := range disjuncts {
		if len(d.condition.lits) == 0 && d.certain() {
			return head
		}
	}
	if len(disjuncts) == 1 && len(disjuncts[0].condition.lits) == 0 && !g.dry {
		g.imply(disjuncts[0].table, disjuncts[0].tuple, body)
		return head
	}
	for _, d := range disjuncts {
		atom := Always
		if d.table != nil {
			atom = g.possible(d.table, d.tuple)
		}
		head = append(head, g.conditionalAtom(atom, d.condition))
	}
	if len(head) == 0 && !g.dry {
		g.forbid(body)
	} else {
		g.add(aspif.Rule{Head: head, Body: body})
	}
	return head
}

// conditionalAtom returns an atom that is equivalent to "(c -> atom) and not not c", which is what "atom : c" means in a head.
func (g *Grounder) conditionalAtom(atom aspif.Atom, c condition) aspif.Atom {
	if len(c.lits) == 0 || g.dry {
		return atom
	}
	result, holds := g.newAtom(), g.and(slices.Clone(c.lits))
	possible := g.not(g.not(holds))
	g.add(aspif.Rule{Body: []aspif.Lit{result, g.not(holds)}})
	if atom == Always {
		g.derive(result, possible)
		return result
	}
	g.derive(atom, result, holds)
	g.derive(result, atom, possible)
	for _, l := range c.lits[:c.recursive] {
		g.guessMissing(l, result, g.not(-atom), possible)
	}
	return result
}
