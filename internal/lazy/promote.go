package lazy

import (
	"errors"
	"math"
	"slices"

	"github.com/aspjit/aspjit/closures"
	"github.com/aspjit/aspjit/internal/base/limit"
	"github.com/aspjit/aspjit/internal/ground/split"
	"github.com/aspjit/aspjit/internal/lang/ir"
	"github.com/aspjit/aspjit/internal/sat"
	"github.com/aspjit/aspjit/join"
	"github.com/aspjit/aspjit/scc"
)

// Laziness is rent and grounding is buying. A constraint is grounded after all once it
// has cost a share of what grounding it would, so neither choice can be wrong by much.

// Effort is in rows visited, like closures.Machine.Work.
const (
	// workPerRule is the effort after which one ground rule is bought, about a quarter of its price.
	workPerRule = 25
	// conflictWork is what one conflict of the engine costs.
	conflictWork = 1_000
	// Grounding is first considered at firstReview times the size of a small rule.
	firstReview = 10
	// An attempt may pass the estimate by this factor, since that is a lower bound for recursion.
	estimateSlack = 8
	// When one constraint is grounded, the effort of the others counts so many times.
	earlyPromotion = 4
	// A literal that was in so many violations has the constraint grounded around it, up to aroundClauses in a round.
	repeatedFailures = 2
	aroundClauses    = 200_000
)

// ErrPromoted ends a search because more has been grounded, so that a new one can start.
var ErrPromoted = errors.New("a lazy constraint was grounded")

// An account is what a lazy constraint has cost.
type account struct {
	effort   int64
	review   int64 // the effort at which to think again
	failures map[sat.Lit]int
	around   *watchList
}

// A promoter grounds the constraints that cost too much. A nil one never does.
type promoter struct {
	*Checker
	engine    sat.Engine
	attempt   func(promote func() bool) bool
	conflicts int64
}

// AllowPromotion lets the checker ground costly constraints. attempt calls promote
// if the search can still start over, and returns its result or else false.
func (c *Checker) AllowPromotion(engine sat.Engine, attempt func(promote func() bool) bool) {
	c.promoter = &promoter{Checker: c, engine: engine, attempt: attempt}
	for _, k := range c.constraints {
		if k.review = math.MaxInt64; c.Promotable(k.Component) {
			k.review, k.failures = int64(firstReview*c.Small), map[sat.Lit]int{}
		}
	}
}

func (p *promoter) watches(k *constraint) bool { return p != nil && k.failures != nil }

// afterCheck charges the search for a rejected candidate to the constraints that rejected it.
func (p *promoter) afterCheck(violated []*constraint, literals int) {
	if p == nil {
		return
	}
	for _, k := range violated {
		k.effort += int64(literals)
	}
	p.chargeConflicts(violated, conflictWork)
}

// duringSearch charges a long search to the constraints that it cannot see, which might have cut it short.
func (p *promoter) duringSearch() {
	if p != nil {
		p.chargeConflicts(slices.DeleteFunc(slices.Clone(p.constraints), func(k *constraint) bool { return len(k.triggers) > 0 }), conflictWork/2)
	}
}

func (p *promoter) chargeConflicts(to []*constraint, price int64) {
	conflicts := p.engine.Stats().Conflicts
	for _, k := range to {
		k.effort += (conflicts - p.conflicts) * price
	}
	p.conflicts = conflicts
	for _, k := range p.constraints {
		p.consider(k)
	}
}

// consider grounds a constraint if that is due, and with it those that soon would be, to spare more fresh starts.
func (p *promoter) consider(k *constraint) {
	if p == nil || k.effort < k.review || !p.promote(k, k.effort) {
		return
	}
	for _, other := range p.constraints {
		if other != k && other.effort*earlyPromotion >= other.review {
			p.promote(other, other.effort*earlyPromotion)
		}
	}
	limit.Abort(ErrPromoted)
}

// promote grounds a constraint if the effort pays for that, and otherwise sets its next review.
func (p *promoter) promote(k *constraint, effort int64) bool {
	size, allowance := p.groundSize(k), float64(effort/workPerRule)
	switch {
	case allowance >= size:
		allowance = max(estimateSlack*size, allowance)
		k.review = max(4*effort, int64(allowance*workPerRule))
	case k.direct:
		// Decomposed, it may be far smaller, and finding that out takes no grounding.
		k.review = int64(min(size*workPerRule, 2*float64(effort)))
	default:
		k.review = int64(min(size*workPerRule, math.MaxInt64/2))
		return false
	}
	return p.attempt(func() bool { return p.Promote(k.Component, allowance) })
}

// groundSize estimates a constraint with its lazy rules. The atoms that
// these derive from the latest candidate stand in for all that they could.
func (p *promoter) groundSize(k *constraint) (size float64) {
	source := closures.Source{Open: p.Varies, Relation: func(pred ir.Pred) *join.Relation {
		if p.Deferred(pred) {
			return p.True(pred)
		}
		return p.Relation(pred)
	}}
	below := p.Graph.Below(func(c *scc.Component) bool { return c == k.Component })
	for _, c := range p.Graph.Components {
		if below[c.Index] && p.Decisions[c.Index].Layer == split.Lazy {
			for _, rule := range c.Rules {
				estimate, _ := p.Estimate(source, rule)
				size += split.Size(estimate)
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
			if k.failures[lit]++; k.failures[lit] != repeatedFailures || added > aroundClauses {
				continue
			}
			if k.around == nil {
				c.compileTriggers(k)
				k.around = newWatchList(k.triggers)
			}
			for _, w := range k.around.of(lit) {
				t := k.triggers[w.trigger]
				t.assignment, t.mostOpen = nil, math.MaxInt
				t.sink = func() bool {
					clause = append(clause[:0], l)
					for _, open := range t.open {
						clause = append(clause, open.Not())
					}
					emit(clause)
					added++
					return added > aroundClauses
				}
				t.fire(w.row, lit)
			}
		}
	}
}
