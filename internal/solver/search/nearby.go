package search

import (
	"math/rand/v2"
	"slices"

	"github.com/aspjit/aspjit/internal/sat"
)

// A deep search for a better answer loses itself in a corner of the problem. Large neighbourhood search (Shaw, CP 1998)
// keeps most of what the best answer has chosen, and solves the small problem that is left. The kept choices
// are only assumptions, so nothing is excluded. The part that is set free grows while it is quickly
// refuted, and shrinks while the budget runs out.

const (
	firstFreed                  = 0.2
	freedGrowth, freedShrinking = 1.05, 1.1
)

// A Keeper knows which literals hold a part of an answer in place.
type Keeper interface {
	// AppendKept appends literals that are true in the best model, and that leave about the given part of the problem free.
	AppendKept(kept []sat.Lit, standing Standing, freed float64, random *rand.Rand) []sat.Lit
}

// nearby is the state of the search near the best answer.
type nearby struct {
	random  *rand.Rand
	freed   float64 // the part of the choices that is not kept
	stalled int64   // turns since the last that found an answer
}

func newNearby() nearby { return nearby{random: rand.New(rand.NewPCG(0, 0)), freed: firstFreed} }

// searchNearby tries neighbourhoods until the deadline. The longer it has stalled, the harder they get.
func (d *descent) searchNearby(deadline int64) error {
	n := &d.nearby
	budget := int64(d.tuning.NearbyStep) * (1 + n.stalled)
	n.stalled++
	var assumptions []sat.Lit
	for !d.proven() && d.work() < deadline {
		d.askForAnyBetter()
		if assumptions = append(assumptions[:0], d.improving); d.task.Keeper != nil && d.team.best != nil {
			assumptions = d.task.Keeper.AppendKept(assumptions, d.standing(), n.freed, n.random)
		} else {
			assumptions = n.appendKept(assumptions, d.chosen)
		}
		d.overhead += int64(len(d.chosen)) * workPerAssumption
		switch status, err := d.solve(assumptions, budget); {
		case err != nil:
			return err
		case status == sat.Satisfiable:
			d.tuning.FoundNearby.Taken()
			n.stalled = 0
		case status == sat.Unknown:
			n.freed = max(n.freed/freedShrinking, 1/float64(1+len(d.chosen)))
		case slices.ContainsFunc(d.engine.Core(), func(l sat.Lit) bool { return l != d.improving }):
			n.freed = min(n.freed*freedGrowth, 1)
		default:
			d.lower = d.upper()
		}
	}
	return nil
}

// appendKept appends all of chosen but for a random part. Half of the time that
// part is a run, since atoms that were grounded together tend to be related.
func (n *nearby) appendKept(kept, chosen []sat.Lit) []sat.Lit {
	start, first := len(kept), n.random.IntN(1+len(chosen))
	kept = append(append(kept, chosen[first:]...), chosen[:first]...)
	if all := kept[start:]; n.random.IntN(2) == 0 {
		n.random.Shuffle(len(all), func(i, j int) { all[i], all[j] = all[j], all[i] })
	}
	return kept[:start+int(float64(len(chosen))*(1-n.freed))]
}
