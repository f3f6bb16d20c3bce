package search

// turnFraction is the part of the work so far that a turn takes, besides the shortest.
const turnFraction = 8

// accounts holds what the strategies have been charged. Steps and neighbourhoods share the turns for the upper bound.
type accounts struct {
	cores, upper, steps, nearby float64
	conflicts, depth            int64 // of the recent turns of steps
}

// descend gives the next turn to the strategy that has been charged less.
func (d *descent) descend() error {
	if d.cost.integer != nil {
		return d.bisect()
	}
	err := d.payForGroups()
	shortest := int64(d.tuning.FirstTurn+d.tuning.TurnPerTerm*len(d.cost.terms)) * workPerTurnUnit
	var a accounts
	for begin := d.work(); err == nil && !d.proven(); {
		start, before, paid := d.work(), d.engine.Stats(), d.cores.paid
		deadline := start + shortest + (start-begin)/turnFraction
		spent := func() float64 { return float64(d.work() - start) }
		switch {
		case a.cores <= a.upper:
			err = d.raiseLower(deadline)
			a.cores += spent() * d.corePrice(&a, d.cores.paid > paid)
		case a.depth >= int64(d.tuning.NearbyDepth)*max(1, a.conflicts) && a.nearby <= a.steps:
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
	}
	return err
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
