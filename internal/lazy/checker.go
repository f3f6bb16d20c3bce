package lazy

import (
	"encoding/binary"
	"math"
	"math/rand/v2"
	"slices"
	"sync/atomic"
	"time"

	"github.com/aspjit/aspjit/closures"
	"github.com/aspjit/aspjit/explain"
	"github.com/aspjit/aspjit/internal/base/limit"
	"github.com/aspjit/aspjit/internal/base/term"
	"github.com/aspjit/aspjit/internal/base/tuning"
	"github.com/aspjit/aspjit/internal/ground/aspif"
	"github.com/aspjit/aspjit/internal/ground/split"
	"github.com/aspjit/aspjit/internal/lang/ir"
	"github.com/aspjit/aspjit/internal/sat"
	"github.com/aspjit/aspjit/internal/transform"
	"github.com/aspjit/aspjit/scc"
)

const (
	// violationsSeen is how many violations are searched for each one that is taken.
	violationsSeen = 16
	// A nogood is dropped if it is longFactor times as long as the round's shortest, and longer than shortNogood.
	longFactor  = 4
	shortNogood = 32
)

// A Checker is the sat.Check for the lazy layer: evaluate, and re-add a clause for each violation.
type Checker struct {
	*World
	tuning *tuning.Lazy
	stats  *Stats

	constraints []*constraint
	explainer   *explain.Explainer
	random      *rand.Rand
	promoter    *promoter
	seen        map[string]bool // the clauses of this round
}

// Stats count what checkers have done. Other goroutines may read Candidates.
type Stats struct {
	Candidates atomic.Int64
	Nogoods    int64
	Promotions int64
	Time       time.Duration
}

// A constraint is a lazy constraint with its chains.
type constraint struct {
	*scc.Component
	rule   *ir.Rule
	direct bool // it reads ground atoms only, so its nogoods are just its instances
	limit  int  // on the violations that one round takes
	inputs *inputs
	clean  bool // it had no violation when its inputs last changed

	vars    []ir.Var // those that tell violations apart
	sizes   closures.Sizes
	search  func()
	found   []term.Value // the values of vars for each violation that was taken
	count   int          // the violations that were seen
	explain func(instance []term.Value) []aspif.Lit

	triggers []*trigger
	account
}

// NewChecker returns the check for the lazy layer of a world, or nil if it has none.
func NewChecker(w *World, seed uint64, stats *Stats) *Checker {
	c := &Checker{
		World: w, tuning: &w.machine.Guard.Tuning().Lazy, stats: stats,
		random: rand.New(rand.NewPCG(seed, 0)), seen: map[string]bool{},
	}
	for _, component := range w.layers.Graph.Components {
		if !component.IsConstraint() || w.layers.Decisions[component.Index].Layer != split.Lazy {
			continue
		}
		for _, rule := range w.layers.Passes.Apply(transform.Checking, component.Rules) {
			c.add(component, rule)
		}
	}
	if c.constraints == nil {
		return nil
	}
	// Direct constraints are cheap and give short nogoods, so they get the first word.
	indirect := slices.DeleteFunc(slices.Clone(c.constraints), func(k *constraint) bool { return k.direct })
	c.constraints = append(slices.DeleteFunc(c.constraints, func(k *constraint) bool { return !k.direct }), indirect...)
	c.explainer = explain.NewExplainer(w.machine, w.db, w.layers.Grounder.Program.Atoms, w)
	return c
}

func (c *Checker) add(component *scc.Component, rule *ir.Rule) {
	k := &constraint{
		Component: component, rule: rule, direct: c.layers.Passes.Direct(rule), limit: c.tuning.DerivedNogoods,
		inputs: c.inputsOf(component, rule), vars: explain.VaryingVars(rule.Body, c.db.Varies),
	}
	if k.direct {
		k.limit = c.tuning.DirectNogoods
	}
	c.constraints = append(c.constraints, k)
}

// Check implements sat.Check.
func (c *Checker) Check(candidate sat.Assignment, add func(clause []sat.Lit)) error {
	defer func(start time.Time) { c.stats.Time += time.Since(start) }(time.Now())
	return limit.Catch(func() { c.promoter.afterCheck(c.evaluate(candidate, add), len(candidate)) })
}

// evaluate is the paper's step between two searches: run the lazy rules on
// the candidate, and add nogoods for the violated constraints, which it returns.
func (c *Checker) evaluate(candidate sat.Assignment, add func(clause []sat.Lit)) (violated []*constraint) {
	c.stats.Candidates.Add(1)
	c.Assign(candidate)
	c.explainer.NextRound()
	clear(c.seen)
	m, start := c.machine, c.machine.Work
	for _, k := range c.constraints {
		if !k.direct && len(violated) > 0 && violated[0].direct {
			break
		}
		before := m.Work
		c.findViolations(k)
		if !k.clean {
			violated = append(violated, k)
			m.Charge(k.rule, func() { c.reject(k, m.Work-start, add) })
		}
		k.effort += m.Work - before
	}
	return violated
}

// findViolations looks for them, unless nothing has changed since there were none.
func (c *Checker) findViolations(k *constraint) {
	c.Update(k.inputs.preds...)
	if changed := c.changed(k.inputs); k.clean && !changed {
		return
	}
	if k.search == nil || k.sizes.Outgrown() {
		c.compileSearch(k)
	}
	k.found, k.count = k.found[:0], 0
	c.machine.Charge(k.rule, k.search)
	k.clean = k.count == 0
}

func (c *Checker) compileSearch(k *constraint) {
	source := closures.Source{Relation: c.True}
	f := c.machine.NewFrame(source, len(k.rule.Vars), nil)
	slots, width, most := f.Vars(k.vars), len(k.vars), k.limit
	chain := f.Chain(f.Plan(k.rule.Body, k.vars), f.Step, func() bool {
		// Neighbouring violations tend to have one cause, so they are sampled evenly.
		at := k.count
		k.count++
		if at < most {
			k.found = slices.Grow(k.found, width)[:k.count*width]
		} else {
			at = c.random.IntN(k.count)
		}
		if at < most {
			slots.Load(k.found[at*width:])
		}
		return k.count >= most*violationsSeen
	})
	k.sizes, k.search = c.machine.SizesOf(source, k.rule), func() { f.Prepare(); chain() }
}

// reject adds the clauses for the violations that were found, at least one.
func (c *Checker) reject(k *constraint, evaluating int64, add func([]sat.Lit)) {
	if k.explain == nil {
		k.explain = c.explainer.Violation(k.rule, k.vars)
	}
	var clauses [][]sat.Lit
	deadline := c.machine.Work + max(evaluating, c.tuning.LeastExplaining)
	shortest := math.MaxInt
	for _, i := range c.random.Perm(min(k.count, k.limit)) {
		clause := c.clause(k.explain(k.found[i*len(k.vars):]))
		clauses, shortest = append(clauses, clause), min(shortest, len(clause))
		if !k.direct && c.machine.Work > deadline {
			break
		}
	}
	emit := func(clause []sat.Lit) {
		if !c.isNew(clause) {
			return
		}
		add(clause)
		if cost := c.machine.CostOf(k.rule); cost != nil {
			cost.Nogoods++
		}
		c.stats.Nogoods++
	}
	for _, clause := range clauses {
		if len(clause) <= max(longFactor*shortest, shortNogood) {
			emit(clause)
		}
	}
	if k.direct && c.promoter.watches(k) {
		c.groundAround(k, clauses, emit)
	}
}

func (c *Checker) clause(nogood []aspif.Lit) []sat.Lit {
	clause := make([]sat.Lit, len(nogood))
	for i, l := range nogood {
		clause[i] = c.literal(l).Not()
	}
	return clause
}

// isNew sorts a clause, and reports whether this round has not had it yet.
func (c *Checker) isNew(clause []sat.Lit) bool {
	slices.Sort(clause)
	key := make([]byte, 0, 64)
	for _, l := range clause {
		key = binary.LittleEndian.AppendUint32(key, uint32(l))
	}
	if c.seen[string(key)] {
		return false
	}
	c.seen[string(key)] = true
	return true
}
