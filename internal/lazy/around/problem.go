package around

import (
	"errors"
	"slices"

	"github.com/aspjit/aspjit/closures"
	"github.com/aspjit/aspjit/internal/base/limit"
	"github.com/aspjit/aspjit/internal/ground"
	"github.com/aspjit/aspjit/internal/lang/ir"
	"github.com/aspjit/aspjit/internal/lazy/upkeep"
	"github.com/aspjit/aspjit/join"
	"github.com/aspjit/aspjit/scc"
)

// ErrUnsuited says that a program has no guess that moves could change.
var ErrUnsuited = errors.New("the program has no guess that can be changed by moves")

// A problem is a program as a function from the picked atoms to violations and costs.
type problem struct {
	machine *closures.Machine
	db      *ground.Database // has the fixed atoms
	design  *upkeep.Design
	model   *upkeep.Model
	sorts   *sorts

	// rules are those that vary and bear on constraints or costs. They guess by choices alone.
	rules         []*ir.Rule
	guesses       []*guess
	constraints   []*constraint
	crowds        []ir.Pred
	priorities    []int64 // those that the fixed atoms allow
	costPreds     []ir.Pred
	fixed, stated []ir.Pred // those that have been evaluated, and those of the components that guess
	guessed       []ir.Pred // the heads of the choices

	written int    // how many of the first predicates are the program's
	needed  []bool // by predicate: some of rules reads it
}

// newProblem evaluates the fixed rules into db, which holds the facts, and compiles the others.
func newProblem(m *closures.Machine, db *ground.Database, graph *scc.Graph, allowance int64) *problem {
	p := &problem{machine: m, db: db, design: upkeep.NewDesign(m, db, allowance), written: len(db.Tables)}
	needed := graph.Below(func(c *scc.Component) bool {
		return c.IsConstraint() || c.Guess != nil || slices.ContainsFunc(c.Preds, p.isCost)
	})
	var written []*ir.Rule
	for _, c := range graph.Components {
		switch {
		case !needed[c.Index]:
		case c.IsConstraint():
			p.rules = append(p.rules, c.Rules...)
		case c.Guess == nil && !slices.ContainsFunc(c.Rules, func(r *ir.Rule) bool { return r.Reads(p.design.Varies) }):
			p.design.Add(c.Rules...)
			written, p.fixed = append(written, c.Rules...), append(p.fixed, c.Preds...)
		default:
			for _, pred := range c.Preds {
				p.design.Vary(pred)
			}
			if c.Guess != nil {
				p.stated = append(p.stated, c.Preds...)
			}
			p.rules = append(p.rules, withChoicesOnly(m.Terms, c.Rules)...)
		}
	}
	p.dropIdleRules()
	p.sorts = newSorts(slices.Concat(written, p.rules))
	p.addRules()
	p.model = p.design.Build()
	for _, g := range p.guesses {
		g.attach(p)
	}
	return p
}

// dropIdleRules drops the rules that the fixed atoms switch off, and then those that only such rules have read.
func (p *problem) dropIdleRules() {
	p.rules = slices.DeleteFunc(p.rules, func(rule *ir.Rule) bool {
		fixed := join.SafeOrder(slices.DeleteFunc(slices.Clone(rule.Body), func(l ir.Literal) bool { return l.Reads(p.design.Varies) }))
		applies := p.design.Helper(0, false)
		return p.design.Try(rule.Define(applies, nil, fixed)) && p.db.Relation(applies).Len() == 0
	})
	graph := scc.Analyse(&ir.Program{Preds: make([]ir.Predicate, p.written), Rules: p.rules})
	needed := graph.Below(func(c *scc.Component) bool {
		wanted := func(pred ir.Pred) bool { return p.isCost(pred) || slices.Contains(p.stated, pred) }
		return c.IsConstraint() || slices.ContainsFunc(c.Preds, wanted)
	})
	p.rules = slices.DeleteFunc(p.rules, func(rule *ir.Rule) bool {
		return len(rule.Head) > 0 && !needed[graph.Of(rule.Head[0].Pred).Index]
	})
}

func (p *problem) isCost(pred ir.Pred) bool { return p.db.Tables[pred].Role == ir.Costs }

func (p *problem) addRules() {
	hasEdges := slices.ContainsFunc(p.db.Tables, func(t *ground.Table) bool { return t.Role == ir.Edges })
	if p.guesses = p.gatherGuesses(); len(p.guesses) == 0 || hasEdges {
		limit.Abort(ErrUnsuited)
	}
	for _, g := range p.guesses {
		g.define(p.design)
		g.offers.bars = p.barsOf(g)
	}
	p.needed = make([]bool, p.written)
	for _, rule := range p.rules {
		rule.VisitAtoms(func(atom *ir.Literal, _ bool) { p.needed[atom.Pred] = true })
		switch {
		case rule.Kind == ir.Choice && !slices.Contains(p.guessed, rule.Head[0].Pred):
			p.guessed = append(p.guessed, rule.Head[0].Pred)
		case rule.Kind == ir.Constraint:
			p.addConstraint(rule)
		case rule.Kind == ir.Normal && p.isCost(rule.Head[0].Pred):
			p.design.Add(p.merged(rule))
			p.addCrowd(rule)
			p.notePriorities(rule)
		case rule.Kind == ir.Normal:
			p.design.Add(rule)
		}
	}
	for pred := range p.db.Tables {
		if p.isCost(ir.Pred(pred)) {
			p.costPreds = append(p.costPreds, ir.Pred(pred))
		}
	}
}

// definition returns the rules that derive atoms of a predicate that varies.
func (p *problem) definition(pred ir.Pred) []*ir.Rule {
	return slices.DeleteFunc(slices.Clone(p.rules), func(r *ir.Rule) bool { return len(r.Head) == 0 || r.Head[0].Pred != pred })
}
