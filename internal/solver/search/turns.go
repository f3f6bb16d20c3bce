package search

const (
	// turnFraction is the part of the work so far that a turn takes, besides the shortest.
	turnFraction = 8
	// Turns double until they have turnPerVariable for each variable. That is a few answers' worth, and a search that gets less
	// is interrupted, and has its phases replaced, before it can finish.
	turnPerVariable = 100
)

// accounts holds what the methods of the complete search have been charged. Steps and neighbourhoods share the turns for the upper bound.
type accounts struct {
	lower, upper, steps, nearby float64
	conflicts, depth            int64 // of the recent turns of steps
}

// descend lets the complete search and the team take turns, until the priority is at its optimum.
func (d *descent) descend() error {
	var a accounts
	begin := d.work()
	err := d.payForGroups()
	for start := begin; err == nil; {
		if err = d.publish(); err == nil {
			err = d.consultTeam(d.work()-start, d.proven)
		}
		if err != nil || d.proven() {
			break
		}
		start = d.work()
		err = d.takeTurn(&a, start+d.turnAfter(start-begin, len(d.cost.terms)))
	}
	return err
}

// turnAfter returns the length of a turn of the complete search, which has done some work on an objective of so many terms.
func (r *run) turnAfter(done int64, terms int) int64 {
	growth := max(done/turnFraction, min(done, turnPerVariable*r.engine.Stats().Vars))
	if r.team.runsAside() {
		growth = min(growth, r.tuning.LongestTurn/4) // a strategy that has news waits for the end of the turn
	}
	return int64(r.tuning.FirstTurn+r.tuning.TurnPerTerm*terms)*workPerTurnUnit + growth
}

// takeTurn runs the method that has been charged least until the deadline.
func (d *descent) takeTurn(a *accounts, deadline int64) (err error) {
	start, before, paid, lower := d.work(), d.engine.Stats(), d.cores.paid, d.lower
	spent := func() float64 { return float64(d.work() - start) }
	deep := a.depth >= int64(d.tuning.NearbyDepth)*max(1, a.conflicts) || d.task.Keeper != nil
	switch {
	case a.lower <= a.upper && d.cost.integer != nil:
		err = d.refuteLow(deadline)
		a.lower += spent() * d.refutationPrice(d.lower > lower)
	case a.lower <= a.upper:
		err = d.raiseLower(deadline)
		a.lower += spent() * d.corePrice(a, d.cores.paid > paid)
	case deep && a.nearby <= a.steps:
		err = d.searchNearby(deadline)
		a.upper += spent()
		a.nearby = max(a.nearby, a.steps/2) + spent()*d.nearby.price()
	default:
		err = d.lowerUpper(deadline)
		after := d.engine.Stats()
		a.upper += spent()
		a.steps += spent()
		a.conflicts += after.Conflicts - before.Conflicts - a.conflicts/4
		a.depth += after.Depth - before.Depth - a.depth/4
	}
	return err
}

// refutationPrice is corePrice for an integer cost. The proof of the optimum does not need those of lower costs, so they get little.
func (d *descent) refutationPrice(progress bool) float64 {
	if progress {
		return min(4, float64(d.tuning.DearestCores))
	}
	return float64(d.tuning.DearestCores)
}

// corePrice returns how many times its work a turn of cores is charged.
// The fewer decisions the steps take, the smaller is their tree, and the likelier they are to end the search themselves.
// That goes all the more while cores, which get harder as the bound rises, have not come half the way.
func (d *descent) corePrice(a *accounts, progress bool) float64 {
	shallowness := float64(int64(d.tuning.ShallowDepth)*a.conflicts) / float64(max(1, a.depth))
	price, least := shallowness*shallowness, 1.0
	if d.lower < d.upper()/2 {
		price *= 4
	}
	if progress {
		least = 0.5
	}
	return min(max(price, least), float64(d.tuning.DearestCores))
}

// price is corePrice for neighbourhoods. It doubles with each turn that has stalled, since they cannot prove much.
func (n *nearby) price() float64 { return float64(int64(1)<<min(n.stalled, 5)) / 4 }
