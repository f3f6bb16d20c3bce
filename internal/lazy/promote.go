package lazy

import (
	"math"
	"slices"

	"github.com/aspjit/aspjit/internal/base/multimap"
	"github.com/aspjit/aspjit/internal/sat"
	"github.com/aspjit/aspjit/scc"
)

// Laziness is rent and grounding is buying. A constraint is grounded after all once it
// has cost a share of what grounding it would, so neither choice can be wrong by much.

// Effort is in rows visited, like closures.Machine.Work.
const (
	// conflictWork is what one conflict of the engine costs.
	conflictWork = 1_000
	// An attempt may pass the estimate by this factor, since that is a lower bound for recursion.
	estimateSlack = 8
	// When one constraint is grounded, the effort of the others counts so many times.
	earlyPromotion = 4
)

// A request is a constraint that is to be grounded, and how many rules it is worth.
type request struct {
	constraint *scc.Component
	allowance  float64
}

// An account is what a lazy constraint has cost.
type account struct {
	effort   int64
	review   int64 // the effort at which to think again
	failures map[sat.Lit]int
	around   *multimap.Map[watch]
}

// A promoter finds the constraints that cost too much. A nil one never does.
type promoter struct {
	*Checker
	engine    sat.Engine
	conflicts int64
	requests  []request
}

// allowPromotion lets the checker ask for promotions.
func (c *Checker) allowPromotion(engine sat.Engine) {
	c.promoter = &promoter{Checker: c, engine: engine, conflicts: engine.Stats().Conflicts}
	for _, k := range c.constraints {
		k.review = math.MaxInt64
		if c.layers.Promotable(k.Component) {
			// After a failure the next attempt has to be worth more, so that attempts get ever rarer.
			again := 2 * c.layers.Decisions[k.Index].Tried * float64(c.tuning.WorkPerRule)
			k.review, k.failures = int64(max(c.tuning.FirstReview*c.machine.Guard.Tuning().Split.Small, again)), map[sat.Lit]int{}
		}
	}
}

func (p *promoter) watches(k *constraint) bool { return p != nil && k.failures != nil }

// afterCheck charges the search for a rejected candidate to the constraints that rejected it.
func (p *promoter) afterCheck(violated []*constraint, literals int) {
	for _, k := range violated {
		k.effort += int64(literals)
	}
	p.chargeConflicts(violated, conflictWork)
}

// duringSearch charges a long search to the constraints that it cannot see, which might have cut it short.
func (p *promoter) duringSearch() {
	if p == nil {
		return
	}
	unseen := slices.DeleteFunc(slices.Clone(p.constraints), func(k *constraint) bool { return len(k.triggers) > 0 })
	p.chargeConflicts(unseen, conflictWork/2)
}

func (p *promoter) chargeConflicts(to []*constraint, price int64) {
	if p == nil {
		return
	}
	conflicts := p.engine.Stats().Conflicts
	for _, k := range to {
		k.effort += (conflicts - p.conflicts) * price
	}
	p.conflicts = conflicts
	// Those that soon would be due come with one that is, to spare the search more returns to its start.
	if p.reviewAll(1); len(p.requests) > 0 {
		p.reviewAll(earlyPromotion)
	}
}

func (p *promoter) reviewAll(factor int64) {
	for _, k := range p.constraints {
		if effort := k.effort * factor; effort >= k.review {
			p.review(k, effort)
		}
	}
}

// review requests a constraint if the effort pays for that, and otherwise sets its next review.
func (p *promoter) review(k *constraint, effort int64) {
	allowance := p.layers.Affordable(float64(effort/p.tuning.WorkPerRule + 1))
	size := p.groundSize(k, allowance)
	if size <= allowance {
		p.tuning.Promoted.Taken()
		k.review, p.requests = math.MaxInt64, append(p.requests, request{k.Component, max(estimateSlack*size, allowance)})
		return
	}
	// With a larger allowance a direct constraint may shrink further, and finding that out takes no grounding.
	k.review = 2*effort + 1
	if !k.direct {
		k.review = max(effort+effort/4+1, int64(min(size*float64(p.tuning.WorkPerRule), math.MaxInt64/2)))
	}
}

// groundSize estimates a constraint with its lazy rules. The atoms that
// these derive from the latest candidate stand in for all that they could.
func (p *promoter) groundSize(k *constraint, allowance float64) (size float64) {
	source := p.explainer.Possible()
	for _, c := range p.layers.LazyBelow(k.Component) {
		for _, rule := range c.Rules {
			if k.direct && !rule.Reads(p.db.Deferred) {
				_, shrunk := p.layers.Passes.Shrink(rule, allowance)
				size += shrunk
			} else {
				estimate, _ := p.machine.Estimate(source, rule)
				size += estimate.Size()
			}
		}
	}
	return size
}

// groundAround adds all instances of a direct constraint that have a literal which keeps failing.
// It gives an engine without propagators much of their effect.
func (c *Checker) groundAround(k *constraint, clauses [][]sat.Lit, emit func([]sat.Lit)) {
	var clause []sat.Lit
	added := 0
	for _, violated := range clauses {
		for _, l := range violated {
			lit := l.Not()
			k.failures[lit]++
			if k.failures[lit] != c.tuning.RepeatedFailures || added > c.tuning.AroundClauses {
				continue
			}
			c.tuning.GroundedAround.Taken()
			if k.around == nil {
				c.compileTriggers(k)
				k.around = watchesOf(k.triggers)
			}
			for _, w := range k.around.Find(int32(lit)) {
				t := k.triggers[w.trigger]
				t.assignment, t.mostOpen = nil, math.MaxInt
				t.sink = func() bool {
					clause = append(clause[:0], l)
					for _, open := range t.open {
						clause = append(clause, open.Not())
					}
					emit(clause)
					added++
					return added > c.tuning.AroundClauses
				}
				t.fire(w.row, lit)
			}
		}
	}
}
