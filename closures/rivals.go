package closures

import (
	"slices"

	"github.com/aspjit/aspjit/join"
)

// withRivals compiles a step that runs own, the chain from steps[0] on, or whichever rival starts with a smaller group.
// All of them bind the same variables, so they meet again in after.
func (f *Frame) withRivals(steps []join.Step, build Builder, own, after Step) Step {
	chains, sources := []Step{own}, []rowSource{f.rowSource(&steps[0], false)}
	for _, rival := range steps[0].Rivals {
		chains = append(chains, f.link(slices.Concat(rival, steps[len(rival):]), len(rival), build, after))
		sources = append(sources, f.rowSource(&rival[0], false))
	}
	tuned := f.tuning()
	return func() bool {
		best, least := 0, len(sources[0].fetch())/sources[0].stride
		for i := 1; i < len(sources) && least > tuned.SmallGroup; i++ {
			if size := len(sources[i].fetch()) / sources[i].stride; size < least {
				best, least = i, size
			}
		}
		if best > 0 {
			tuned.Rivalled.Taken()
		}
		return chains[best]()
	}
}

// endsInRivals reports whether the last step of a plan may be taken in another order.
func endsInRivals(steps []join.Step) bool {
	for i, step := range steps {
		if i+step.Span() == len(steps) && step.Rivals != nil {
			return true
		}
	}
	return false
}
