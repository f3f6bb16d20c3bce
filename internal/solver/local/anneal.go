package local

import (
	"cmp"
	"math"
	"slices"

	"github.com/aspjit/aspjit/internal/base/tuning"
)

// Simulated annealing (Kirkpatrick, Gelatt and Vecchi, 1983) wants to know how long it may take and how large the costs are.
// Neither is known here. So the search runs in cycles, each longer than the last. A cycle starts from the best state, at a
// heat that is learned from how the earlier ones ended, and cools in stages until it is frozen. The first cycle only descends.

const (
	cooling     = 0.93 // from one stage to the next
	cycleGrowth = 1.7
	// A stage is quiet if it finds nothing new, and climbs this little as compared with the liveliest.
	quietClimbs = 0.15
	// The heat rises after a cycle that has come back to its start, and falls after one that has ended worse.
	heating, calming = 2.0, 1.2
	// While there is a violation, the arms that aim at it get this much of the effort besides their shares.
	mendingShare = 0.1
)

const (
	effortOfRound = 10000 // in which each arm gets its share
	quietStages   = 5     // in a row end a cycle
	mostStages    = 400
	leastChoices  = 100 // smaller problems get stages as long as if they had so many
)

// An annealer steers a walker.
type annealer struct {
	*walker
	arms       []arm
	controller controller

	best      state
	bestCosts []int64 // nil while no state without violations is known
	found     bool    // best is the walker's own find, and has not been handed on

	// The priorities that are still open take turns to have a cycle start hot enough to change them.
	heats       []float64
	firstOpen   int
	stageTrials float64
	cycle       cycle
	stage       stage
}

type cycle struct {
	number, priority int
	stages, quiet    int
	mostClimbs       int
	start, lowest    float64 // the cost at which it began, and the least that it has reached since it left there
	lastGain         float64 // a fading mean of the falls in cost
}

type stage struct {
	trials, climbs int
	lowest         float64
}

func newAnnealer(w *walker, t *tuning.Local) *annealer {
	a := &annealer{walker: w, arms: armsFor(w, t), controller: newController(w)}
	choices := len(w.keys) + len(w.variables)
	for _, at := range w.places[1:] {
		if at.key == none {
			choices++
		}
	}
	a.stageTrials = t.FirstStage * float64(max(choices, leastChoices))
	a.cycle.start, a.cycle.lowest, a.stage.lowest = math.Inf(1), math.Inf(1), math.Inf(1)
	for i, usual := range w.usual {
		if a.heats = append(a.heats, usual/4); usual > 0 {
			a.cycle.priority = i
		}
	}
	return a
}

// round gives each arm its share of some effort.
func (a *annealer) round() {
	for i := range a.arms {
		arm := &a.arms[i]
		if a.violations > 0 && arm.move == mendViolated {
			arm.credit += mendingShare * effortOfRound
		}
		for arm.credit += arm.share * effortOfRound; arm.credit > 0; {
			before := a.effort
			v := a.try(arm)
			if v.kept {
				a.noteKept(arm, v.change)
			}
			spent := float64(a.effort - before)
			arm.credit, arm.effort = arm.credit-spent, arm.effort+spent
			if v.drawn {
				a.stage.trials++
				a.controller.count(a.walker)
			}
		}
	}
	a.effort += int64(len(a.arms)) * 2 * effortOfLook
	if a.controller.isLost(a.walker) && a.bestCosts != nil {
		a.controller.reset(a.walker)
		a.load(&a.best)
	}
	if float64(a.stage.trials) >= a.stageTrials {
		a.nextStage()
	}
}

func (a *annealer) noteKept(arm *arm, change float64) {
	arm.kept.Taken()
	noise := a.least / 1e6
	if arm.reward += min(math.Abs(change), 4*a.typical+a.temperature); change > noise {
		a.stage.climbs++
	}
	if a.violations > 0 {
		return
	}
	if change < -noise {
		a.cycle.lastGain += (-change - a.cycle.lastGain) / 8
	}
	a.noteFeasible()
}

// noteFeasible keeps the present state if it is the best.
func (a *annealer) noteFeasible() {
	a.stage.lowest = min(a.stage.lowest, a.cost())
	compare := func(level node, best int64) int { return cmp.Compare(a.cells[level].total, best) }
	if a.bestCosts != nil && slices.CompareFunc(a.costs, a.bestCosts, compare) >= 0 {
		return
	}
	a.bestCosts, a.found = a.bestCosts[:0], true
	for _, level := range a.costs {
		a.bestCosts = append(a.bestCosts, a.cells[level].total)
	}
	a.save(&a.best)
}

func (a *annealer) nextStage() {
	c, s := &a.cycle, a.stage
	reshare(a.arms)
	a.stage = stage{lowest: math.Inf(1)}
	c.stages++
	c.mostClimbs = max(c.mostClimbs, s.climbs)
	if c.quiet++; s.lowest < c.lowest || float64(s.climbs) > quietClimbs*float64(c.mostClimbs) {
		c.quiet = 0
	}
	if c.lowest = min(c.lowest, s.lowest); c.stages == 2 && c.number > 0 {
		c.lowest = s.lowest
	}
	a.temperature *= math.Pow(cooling, float64(1+c.quiet))
	if c.quiet >= quietStages || c.stages >= mostStages {
		a.learnHeat()
		a.nextCycle()
	}
}

// learnHeat aims at the heat that just melts the best state, since that is where the time is best spent.
// The first estimate is the size of the last gains of the descent.
func (a *annealer) learnHeat() {
	c, heat := &a.cycle, &a.heats[a.cycle.priority]
	switch {
	case c.number == 0 && c.lastGain > 0:
		*heat = min(c.lastGain, 16**heat)
	case c.lowest == c.start || c.mostClimbs == 0:
		*heat *= heating
	case c.lowest > c.start:
		*heat /= calming
	}
	*heat = min(max(*heat, a.least/4), 100*a.typical)
}

func (a *annealer) nextCycle() {
	priority := a.cycle.priority
	for range a.heats {
		if priority++; priority == len(a.heats) {
			priority = a.firstOpen
		}
		if a.usual[priority] > 0 {
			break
		}
	}
	a.cycle = cycle{number: a.cycle.number + 1, priority: priority, start: math.Inf(1), lowest: math.Inf(1)}
	if a.bestCosts != nil && a.load(&a.best) {
		a.cycle.start = a.cost()
	}
	a.temperature, a.stageTrials = a.heats[priority], a.stageTrials*cycleGrowth
}
