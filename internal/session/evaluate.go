package session

import (
	"context"
	"slices"

	"github.com/aspjit/aspjit/closures"
	"github.com/aspjit/aspjit/explain"
	"github.com/aspjit/aspjit/internal/base/facts"
	"github.com/aspjit/aspjit/internal/base/limit"
	"github.com/aspjit/aspjit/internal/base/source"
	"github.com/aspjit/aspjit/internal/base/term"
	"github.com/aspjit/aspjit/internal/ground"
	"github.com/aspjit/aspjit/internal/lang/ir"
	"github.com/aspjit/aspjit/internal/transform"
	"github.com/aspjit/aspjit/join"
)

// An Evaluation is the one model of a stratified program, and the constraints that it violates.
type Evaluation struct {
	Atoms      *Atoms
	Violations []explain.Instance
	Warnings   []source.Warning
}

// An evaluator keeps the relations and chains of a stratified program between evaluations.
type evaluator struct {
	machine *closures.Machine
	db      *ground.Database
	program *Program
	input   Input
	shown   *showing
	steps   []func()
	own     []int     // for each table, the rows that are the program's own facts
	changed []bool    // for each table, in this evaluation
	given   []ir.Pred // those that the last evaluation gave facts to
	fresh   bool

	violations []explain.Instance
}

// An evaluator whose table has gathered so many terms is not used again.
const pooledTerms = 1 << 16

// Evaluate runs a stratified program on some facts, with no grounding and no engine.
func (p *Program) Evaluate(ctx context.Context, load Loader) (result Evaluation, err error) {
	e, _ := p.evaluators.Get().(*evaluator)
	if e == nil {
		if err := p.checkStratified(); err != nil {
			return result, err
		}
		m := &closures.Machine{Terms: p.Terms.Fork(), Guard: limit.NewGuard(p.tuning), Functions: p.Functions}
		e = &evaluator{machine: m, input: Input{Terms: m.Terms, Guard: m.Guard}}
	}
	release := e.machine.Guard.Watch(ctx)
	err = limit.Catch(func() {
		e.machine.Guard.Poll()
		e.input.Facts.Empty()
		e.input.load(ctx, p, load)
		if e.program == nil || e.program.covering(&e.input.Facts) != e.program {
			e.compile(p.covering(&e.input.Facts))
		}
		result = e.run()
		p.warnOfUnread(e.input.Facts.All, func(w source.Warning) { result.Warnings = append(result.Warnings, w) })
	})
	release()
	err = stopped(ctx, err, e.machine, e.db)
	// What a function returned holds for one evaluation only, and so does all that was derived from it.
	if err == nil && len(p.Functions) == 0 &&
		e.machine.Terms.Len() < p.Terms.Len()+pooledTerms && len(e.db.Tables) < len(p.Preds)+pooledTerms {
		p.evaluators.Put(e)
	}
	return result, err
}

func (p *Program) checkStratified() error {
	if p.Steps != nil {
		return source.Errorf(p.Steps.Pos, "a program with #include <incmode> needs a search to find its last step")
	}
	for _, c := range p.Graph.Components {
		if c.Guess != nil && c.Guess.Kind != ir.Project {
			return source.Errorf(c.Guess.Origin.Pos,
				"the program is not stratified, so it needs a search: this rule %s", p.Graph.WhyGuess(c))
		}
	}
	for _, rule := range p.Rules {
		if len(rule.Head) > 0 && p.Preds[rule.Head[0].Pred].Role == ir.Edges {
			return source.Errorf(rule.Origin.Pos, "#edge is checked only by a search")
		}
	}
	return p.aspif.refuse("be evaluated without a search")
}

func (e *evaluator) compile(p *Program) {
	e.program, e.db, e.steps, e.given, e.fresh = p, ground.NewDatabase(p.Preds, e.machine.Guard), nil, nil, true
	passes := transform.NewWorkbench(e.machine, e.db, p.Graph)
	for _, c := range passes.Graph().Components {
		if !c.IsConstraint() {
			passes.Revise(transform.Folding, c)
		}
	}
	e.own, e.changed = make([]int, len(e.db.Tables)), make([]bool, len(e.db.Tables))
	for pred, t := range e.db.Tables {
		e.own[pred] = t.Given
	}
	e.shown = newShowing(e.machine.Terms, e.machine.Guard, e.db.Tables, func(t *ground.Table) bool { return t.Role == ir.User })
	for _, c := range passes.Graph().Components {
		switch {
		case c.IsConstraint():
			e.steps = append(e.steps, e.violationsOf(c.Rules[0]))
		case c.Guess == nil:
			e.steps = append(e.steps, e.derive(c.Preds, c.Rules))
		}
	}
}

// derive returns the step for a component, which runs only if its input has changed.
func (e *evaluator) derive(preds []ir.Pred, rules []*ir.Rule) func() {
	fixpoint, reads := e.machine.NewFixpoint(e.db.Source(), closures.Insertions(rules)), slices.Clone(preds)
	for _, rule := range rules {
		rule.VisitAtoms(func(atom *ir.Literal, _ bool) { reads = append(reads, atom.Pred) })
	}
	return func() {
		if !e.fresh && !slices.ContainsFunc(reads, func(pred ir.Pred) bool { return e.changed[pred] }) {
			return
		}
		for _, pred := range preds {
			e.db.Tables[pred].Reset()
			e.changed[pred] = true
		}
		fixpoint.Run()
	}
}

func (e *evaluator) violationsOf(rule *ir.Rule) func() {
	vars := explain.NamedVars(rule)
	seen, instance := join.NewRelation(len(vars), e.machine.Guard), make([]term.Value, len(vars))
	compile := func(f *closures.Frame, access []join.Access) closures.Step {
		slots := f.Vars(vars)
		return f.Chain(f.PlanWith(rule.Body, access, vars), f.Step, func() bool {
			seen.Insert(slots.Load(instance))
			return false
		})
	}
	fixpoint := e.machine.NewFixpoint(e.db.Source(), []closures.Job{{Rule: rule, Compile: compile}})
	return func() {
		seen.Clear()
		fixpoint.Run()
		if seen.Len() == 0 {
			return
		}
		values := seen.Sorted(e.machine.Terms)
		for i := range seen.Len() {
			e.violations = append(e.violations, explain.Instance{Rule: rule, Vars: vars, Values: values[i*len(vars) : (i+1)*len(vars)]})
		}
	}
}

func (e *evaluator) run() Evaluation {
	clear(e.changed)
	for _, pred := range e.given {
		e.forget(pred)
	}
	e.given, e.violations = e.given[:0], nil
	for _, rows := range e.input.Facts.All {
		if rows.Count > 0 {
			e.give(rows)
		}
	}
	for _, step := range e.steps {
		step()
	}
	e.fresh = false
	return Evaluation{Atoms: e.shown.atoms(e.db.Relation), Violations: e.violations}
}

func (e *evaluator) forget(pred ir.Pred) {
	e.db.Tables[pred].Given, e.changed[pred] = e.own[pred], true
	e.db.Tables[pred].Reset()
}

func (e *evaluator) give(rows *facts.Rows) {
	pred := e.program.preds[rows.Signature]
	if !e.changed[pred] {
		e.forget(pred)
	}
	e.db.Tables[pred].Give(rows)
	e.given = append(e.given, pred)
}
