package explain

import (
	"slices"

	"github.com/aspjit/aspjit/closures"
	"github.com/aspjit/aspjit/internal/base/term"
	"github.com/aspjit/aspjit/internal/lang/ir"
	"github.com/aspjit/aspjit/join"
)

// absentGoals returns the goals "no atom of pred with this key in these columns is true, beyond those in the candidate".
// One false literal for each instance of a rule that could derive one explains it.
func (x *Explainer) absentGoals(pred ir.Pred, columns []int) func(key []term.Value) reason {
	exact, coarse := x.absentKind(pred, columns), x.absentKind(pred, nil)
	rules, _ := x.candidate.Definition(pred)
	tuned := &x.machine.Guard.Tuning().Nogoods
	most := tuned.Patience
	if slices.ContainsFunc(rules, computes) {
		most = tuned.ComputingPatience
	}
	return func(key []term.Value) reason {
		if x.expanded > most {
			tuned.Coarse.Taken()
			return coarse.goal(nil)
		}
		return exact.goal(key)
	}
}

func computes(rule *ir.Rule) bool {
	return !ir.Plain(rule.Head[0].Args) || slices.ContainsFunc(rule.Body, func(l ir.Literal) bool {
		return !ir.Plain(l.Args) && (l.Kind == ir.AtomLiteral || l.Relation == term.Equal)
	})
}

func (x *Explainer) absentKind(pred ir.Pred, columns []int) *goalKind {
	mask := make([]byte, x.db.Tables[pred].Arity)
	for _, column := range columns {
		mask[column] = 1
	}
	name := atomGoals{pred: pred, columns: string(mask)}
	if x.byAtom[name] == nil {
		x.byAtom[name] = x.newKind(len(columns), func() (*closures.Frame, func([]term.Value)) {
			rules, _ := x.candidate.Definition(pred)
			return x.forRules(rules, columns, x.Possible(), func(f *closures.Frame, body []ir.Literal) closures.Step {
				b := &blocker{Explainer: x, frame: f}
				return b.chain(body, nil, b.block)
			})
		})
	}
	return x.byAtom[name]
}

// Possible reads all atoms that the ground layer could have. Of the lazy ones, only the true are known.
func (x *Explainer) Possible() closures.Source {
	return closures.Source{Open: x.db.Varies, Relation: func(pred ir.Pred) *join.Relation {
		if x.db.Deferred(pred) {
			return x.candidate.True(pred)
		}
		return x.db.Relation(pred)
	}}
}

// A blocker walks the instances that a body could have, and keeps the false ones false.
type blocker struct {
	*Explainer
	frame    *closures.Frame
	failures []reason // of the partial instance in hand
}

func (b *blocker) chain(body []ir.Literal, wanted []ir.Var, sink closures.Step) closures.Step {
	access := b.frame.Source.Access(body)
	for i := range body {
		access[i].Late = body[i].Binds() && b.db.Deferred(body[i].Pred)
	}
	return b.frame.Chain(b.frame.PlanWith(body, access, wanted), b.step, sink)
}

// block requires one of the false literals so far, if there is one.
func (b *blocker) block() bool {
	if len(b.failures) > 0 {
		b.requireOne(b.failures)
	}
	return false
}

func (b *blocker) step(step *join.Step, next closures.Step) closures.Step {
	f := b.frame
	var run closures.Step
	switch {
	case !step.Open:
		run = f.Step(step, next)
	case step.Kind == join.Scan && step.Late:
		run = b.scanLazy(step, next)
	case step.Literal.Binds() && !step.Late:
		table, row := b.db.Tables[step.Literal.Pred], f.Row(step.Literal)
		run = f.Step(step, func() bool {
			if holds, lit := b.actual(table.Atom(int(*row))); !holds {
				return b.fail(literal(lit), next)
			}
			return next()
		})
	default:
		run = b.examine(f, step, func(v *verdict) bool {
			if v.holds && step.Assigns < 0 {
				return next()
			}
			r, varies := v.reason()
			if step.Assigns >= 0 {
				b.require(r) // no other value must come about
				return v.holds && next()
			}
			return varies && b.fail(r, next)
		})
	}
	if step.Assigns >= 0 || step.Enumerates() && (step.Late || step.Fanout > b.machine.Guard.Tuning().Nogoods.WorthLooking) {
		return func() bool {
			if len(b.failures) > 0 {
				return b.block()
			}
			return run()
		}
	}
	return run
}

func (b *blocker) fail(r reason, next closures.Step) bool {
	if !b.has(r) {
		b.failures = append(b.failures, r)
		next()
		b.failures = b.failures[:len(b.failures)-1]
	}
	return false
}

// scanLazy goes through the true atoms that match, and requires that no others come about.
func (b *blocker) scanLazy(step *join.Step, next closures.Step) closures.Step {
	var columns []int
	var known []ir.Term
	for column, arg := range step.Literal.Args {
		if join.Ground(arg, func(v ir.Var) bool { return !slices.Contains(step.Binds, v) }) {
			columns, known = append(columns, column), append(known, arg)
		}
	}
	absent, scan := b.absentGoals(step.Literal.Pred, columns), b.frame.Step(step, next)
	return b.frame.WithTerms(known, func(slots closures.Slots) closures.Step {
		key := make([]term.Value, len(slots))
		return func() bool {
			b.require(absent(slots.Load(key)))
			return scan()
		}
	})
}
