package ground

import (
	"errors"
	"math"
	"slices"
	"sync/atomic"

	"github.com/aspjit/aspjit/closures"
	"github.com/aspjit/aspjit/internal/base/limit"
	"github.com/aspjit/aspjit/internal/base/source"
	"github.com/aspjit/aspjit/internal/ground/aspif"
	"github.com/aspjit/aspjit/internal/lang/ast"
	"github.com/aspjit/aspjit/internal/lang/ir"
	"github.com/aspjit/aspjit/scc"
)

// A Grounder adds the instances of rules to a ground program.
type Grounder struct {
	machine *closures.Machine
	*Database
	state
	// Size is about the number of rules in the program. Other goroutines may read it.
	Size atomic.Int64
	// Redefined says that grounding has failed because a rule derives an atom of an earlier step.
	Redefined bool
	// Pause, unless it is nil, is called now and then with the instances since its last call, and
	// returns how many may pass until the next. It is called in the middle of a chain, and may abort.
	Pause func(instances int64) (next int64)

	earlier   aspif.Program             // as it was when the last step ended
	open      map[aspif.Atom]string     // the truth value of each external atom that can be assigned
	definers  map[aspif.Atom]source.Pos // where a later step has defined such an atom
	defined   []ir.Pred                 // in the order of their grounding
	instances int64                     // so far, whether or not they gave a rule
	budget    int64                     // the number of instances at which to give up

	pausedAt, pauseAt int64 // the instances at the last call of Pause, and at the next

	// While rules are grounded:
	firstAtom aspif.Atom       // of these rules, if they can depend on their own atoms
	group     map[ir.Pred]bool // the predicates of the positive cycle in hand
	dry       bool             // only find the heads, and write no rule but facts
	opposites map[aspif.Atom]aspif.Atom
	ladders   []*tupleSet // whose rungs are not defined yet
	choice    aspif.Rule  // gathers heads that have one body

	spareLits    []aspif.Lit
	spareWeights []int64
}

// state is what a rollback restores. Its slices only grow.
type state struct {
	Program aspif.Program
	// Inconsistent is set when facts alone violate a constraint.
	Inconsistent bool
	externals    []External
	projected    []aspif.Atom
	guesses      []int // the rules of guessMissing, by their ascending numbers

	heuristicOrigins []*ir.Origin // of each of Program.Heuristics
}

// New returns a grounder with an empty program.
func New(m *closures.Machine, db *Database) *Grounder {
	return &Grounder{machine: m, Database: db, budget: math.MaxInt64}
}

// Ground grounds all rules of some predicates. What else they read must be complete.
func (g *Grounder) Ground(rules []*ir.Rule) {
	for _, rule := range rules {
		for _, h := range scc.Defined(rule) {
			if t := g.Tables[h.Pred]; !t.unfinished {
				t.begin()
				g.defined = append(g.defined, h.Pred)
			}
		}
	}
	g.firstAtom, g.opposites = math.MaxInt32, nil
	if slices.ContainsFunc(rules, func(r *ir.Rule) bool { return r.Reads(g.isUnfinished) }) {
		g.firstAtom = g.firstDefinable()
	}
	for _, group := range scc.Group(rules, func(atom *ir.Literal) bool { return atom.Sign == ast.Positive }) {
		g.groundGroup(group)
	}
}

func (g *Grounder) isUnfinished(pred ir.Pred) bool { return g.Tables[pred].unfinished }

// groundGroup grounds one positive cycle. A rule that gathers atoms of the cycle in an aggregate
// or condition first only derives heads, and is written out when the cycle has stopped growing.
func (g *Grounder) groundGroup(rules []*ir.Rule) {
	g.group = map[ir.Pred]bool{}
	for _, rule := range rules {
		for _, h := range scc.Defined(rule) {
			g.group[h.Pred] = true
		}
	}
	var jobs, last []closures.Job
	for _, rule := range rules {
		wakers := g.wakers(rule)
		if len(wakers) > 0 {
			last = append(last, g.job(rule, rule, false))
		}
		jobs = append(jobs, g.job(rule, rule, len(wakers) > 0))
		for _, waker := range wakers {
			jobs = append(jobs, g.job(waker, rule, true))
		}
	}
	g.machine.NewFixpoint(g.Source(), jobs).Run()
	if len(last) > 0 {
		g.machine.NewFixpoint(g.Source(), last).Run()
	}
	for pred := range g.group {
		g.Tables[pred].finish()
	}
}

func (g *Grounder) inGroup(l *ir.Literal) bool { return l.Binds() && g.group[l.Pred] }

func (g *Grounder) anyInGroup(body []ir.Literal) bool {
	return slices.ContainsFunc(body, func(l ir.Literal) bool { return g.inGroup(&l) })
}

// wakers returns, for each condition that reads the cycle, the rule with that condition added to its
// body. Semi-naive evaluation of those revisits just the instances whose conditions have grown.
func (g *Grounder) wakers(rule *ir.Rule) []*ir.Rule {
	var wakers []*ir.Rule
	add := func(condition []ir.Literal, then *ir.Literal) {
		if g.anyInGroup(condition) {
			wakers = append(wakers, rule.WithBody(slices.Concat(rule.Body, condition)))
		}
		if then != nil && g.inGroup(then) {
			waker := rule.WithBody(slices.Concat(rule.Body, condition))
			args := waker.Equate(then.Args)
			waker.Body = append(waker.Body, ir.Holds(then.Pred, args))
			wakers = append(wakers, waker)
		}
	}
	for _, l := range rule.Body {
		if l.Kind == ir.AggregateLiteral {
			for _, e := range l.Aggregate.Elements {
				add(e.Condition, e.Then)
			}
		}
	}
	for _, h := range rule.Head {
		add(h.Condition, nil)
	}
	return wakers
}

var errOverBudget = errors.New("more instances than allowed")

// Within runs work, and stops it once that has made budget instances. It reports whether work finished.
// If not, tables are left as far as they got, until a Rollback.
func (g *Grounder) Within(budget float64, work func()) bool {
	outer := g.budget
	defer func() { g.budget = outer }()
	if budget < float64(outer-g.instances) {
		g.budget = g.instances + int64(budget)
	}
	err := limit.Catch(work)
	g.dry, g.ladders, g.choice = false, nil, aspif.Rule{}
	if err != nil && (err != errOverBudget || g.instances > outer) {
		limit.Abort(err)
	}
	g.machine.Running = nil
	return err == nil
}

// reportEvery is how many instances pass between two updates of Size.
const reportEvery = 1 << 10

// bytesPerLiteral is about what a literal of a ground rule comes to take, here and in an engine.
const bytesPerLiteral = 32

// spend counts work that is worth so many instances against the budget.
func (g *Grounder) spend(instances int) {
	g.instances += int64(instances)
	if g.instances > g.budget {
		limit.Abort(errOverBudget)
	}
	if g.instances >= g.pauseAt && g.Pause != nil {
		next := g.Pause(g.instances - g.pausedAt)
		g.pausedAt, g.pauseAt = g.instances, g.instances+min(next, math.MaxInt64-g.instances)
	}
}

func (g *Grounder) countInstance() {
	g.spend(1)
	if g.instances%reportEvery == 0 {
		g.Size.Store(int64(g.Program.Len()))
		g.guard.Hold(int64(g.Program.Size()) * bytesPerLiteral)
	}
}

// A Mark is a point that grounding can be taken back to.
type Mark struct {
	state   state
	defined int
}

// Mark returns the present point.
func (g *Grounder) Mark() Mark { return Mark{g.state, len(g.defined)} }

// Rollback undoes all grounding since mark.
func (g *Grounder) Rollback(mark Mark) {
	for _, pred := range g.defined[mark.defined:] {
		g.Tables[pred].Reset()
	}
	if t := g.tests; t != nil {
		kept, _ := slices.BinarySearch(t.Atoms, aspif.Atom(mark.state.Program.Atoms+1))
		t.Relation.Truncate(kept)
		t.Atoms = t.Atoms[:kept]
	}
	g.state, g.defined = mark.state, g.defined[:mark.defined]
}
