package lazy

import (
	"slices"

	"github.com/aspjit/aspjit/closures"
	"github.com/aspjit/aspjit/internal/base/multimap"
	"github.com/aspjit/aspjit/internal/base/term"
	"github.com/aspjit/aspjit/internal/lang/ast"
	"github.com/aspjit/aspjit/internal/lang/ir"
	"github.com/aspjit/aspjit/internal/sat"
	"github.com/aspjit/aspjit/join"
)

// A trigger is the chain of a direct constraint that starts from one ground atom in one of its literals.
// It passes the instances that are not yet satisfied and have few open literals to its sink.
type trigger struct {
	*constraint
	world   *World
	start   *ir.Literal
	args    closures.Slots
	chain   closures.Step
	indexes []*trueRows

	// For the run in hand:
	assignment sat.Assignment // nil leaves every literal open
	mostOpen   int
	sink       func() (stop bool)
	holding    []sat.Lit // the instance's true literals
	open       []sat.Lit // and its open ones
}

// compileTriggers builds a trigger for each literal that can be the last but one to become true.
// Atoms are mostly false, so a negative literal starts one only if there is no other way.
func (c *Checker) compileTriggers(k *constraint) {
	if k.triggers != nil {
		return
	}
	k.triggers = []*trigger{}
	var positive, negative []int
	for i, l := range k.rule.Body {
		switch {
		case !l.Reads(c.db.Open):
		case l.Sign == ast.Not:
			negative = append(negative, i)
		default:
			positive = append(positive, i)
		}
	}
	if len(negative) > 1 || len(positive) == 0 {
		positive = append(positive, negative...)
	}
	for _, i := range positive {
		rule := k.rule.WithBody(slices.Concat(k.rule.Body[:i], k.rule.Body[i+1:]))
		given := rule.Equate(k.rule.Body[i].Args)
		f := c.machine.NewFrame(c.db.Source(), len(rule.Vars), given)
		f.Quiet, f.OneOrder = true, true
		plan := f.Plan(rule.Body, nil)
		if plan.Cost > c.tuning.TriggerCost {
			continue
		}
		t := &trigger{constraint: k, world: c.World, start: &k.rule.Body[i]}
		last := true // of the open steps, which are built from the end
		t.chain = f.Chain(plan, func(step *join.Step, next closures.Step) closures.Step {
			if !step.Open {
				return f.Step(step, next)
			}
			next = t.step(f, step, last, next)
			last = false
			return next
		}, func() bool { return t.sink() })
		t.args = f.Vars(given)
		f.Prepare()
		k.triggers = append(k.triggers, t)
	}
}

func (t *trigger) step(f *closures.Frame, step *join.Step, last bool, next closures.Step) closures.Step {
	l, lits := step.Literal, t.world.Lits(step.Literal.Pred)
	if l.Binds() {
		// Following each open atom of a scan into further literals would multiply the cost of
		// propagating. Passing over them loses some consequences, but misses no violation.
		row, onlyTrue := f.Row(l), step.Enumerates() && !last
		each := func() bool {
			lit := lits[*row]
			return (!onlyTrue || t.assignment == nil || t.assignment.True(lit)) && t.observe(lit, next)
		}
		tuned := &f.Guard.Tuning().Lazy
		if !onlyTrue || step.View != nil || step.Fanout < tuned.TrueFanout {
			return f.Step(step, each)
		}
		tuned.TrueIndexed.Taken()
		scanTrue, scanAll := t.scanTrue(f, step, row, each), f.Step(step, each)
		return func() bool {
			if t.assignment == nil {
				return scanAll()
			}
			return scanTrue()
		}
	}
	return f.WithTerms(l.Args, func(args closures.Slots) closures.Step {
		tuple := make([]term.Value, len(args))
		return func() bool {
			lit := sat.False
			if row := step.Relation.Find(args.Load(tuple)); row >= 0 {
				lit = lits[row]
			}
			return t.observe(signed(l, lit), next)
		}
	})
}

func signed(l *ir.Literal, atom sat.Lit) sat.Lit {
	if l.Sign == ast.Not {
		return atom.Not()
	}
	return atom
}

func (t *trigger) observe(lit sat.Lit, next closures.Step) bool {
	list := &t.open
	switch {
	case lit == sat.False || t.assignment != nil && t.assignment.False(lit):
		return false
	case lit == sat.True || slices.Contains(t.open, lit):
		return next()
	case t.assignment != nil && t.assignment.True(lit):
		list = &t.holding
	case len(t.open) == t.mostOpen:
		return false
	}
	*list = append(*list, lit)
	stop := next()
	*list = (*list)[:len(*list)-1]
	return stop
}

// fire runs the chain for a row of the starting predicate whose literal is true.
func (t *trigger) fire(row int32, lit sat.Lit) bool {
	t.args.Store(t.world.db.Relation(t.start.Pred).Row(int(row)))
	t.holding, t.open = append(t.holding[:0], lit), t.open[:0]
	return t.chain()
}

// A watch is a trigger and the row that it starts from.
type watch struct{ trigger, row int32 }

// watchesOf lists the watches of triggers by their literals.
func watchesOf(triggers []*trigger) *multimap.Map[watch] {
	var highest sat.Lit
	for _, t := range triggers {
		for _, lit := range t.world.Lits(t.start.Pred) {
			highest = max(highest, lit, lit.Not())
		}
	}
	watches := multimap.Build(int(highest)+1, func(add func(int32, watch)) {
		for i, t := range triggers {
			for row, lit := range t.world.Lits(t.start.Pred) {
				add(int32(signed(t.start, lit)), watch{int32(i), int32(row)})
			}
		}
	})
	return &watches
}
