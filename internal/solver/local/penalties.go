package local

import "slices"

// A violated constraint costs its weight times its distance from holding. Weights grow while their constraints stay
// violated (Morris, AAAI 1993), and all fall together while none is. So the search keeps close to the border of
// what is feasible, where the good answers are, and each weight comes to be about what its constraint is worth.

// penalties is the state of the constraints.
type penalties struct {
	weights    []weight // by node
	penalty    float64  // the weighted sum of the violations
	violations int
	violated   []node // as of the last commit, with some that hold again
}

// A weight says what the violation of one constraint counts.
type weight struct {
	now, first float32 // for each unit of the total
	entry      float32 // the units that the least violation counts as
}

// entryGrain is the part of a typical change of a number that the least violation of its bound counts as.
const entryGrain = 0.25

// firstWeight makes a typical violation count 1.
func (c *circuit) firstWeight(x node) weight {
	grain := c.grainAt(x)
	return weight{float32(1 / grain), float32(1 / grain), float32(max(1, grain*entryGrain))}
}

// grainAt returns the size of a typical change in the total of a gate or a constraint.
func (c *circuit) grainAt(x node) float64 {
	if inputs := c.inputsOf(x); len(inputs) > 0 && c.parts[inputs[0].from.node()].kind.isNumber() {
		return c.quantities[inputs[0].from.node()].grain
	}
	return 1
}

func (w weight) of(total int64) float64 { return float64(w.now) * (float64(total) + float64(w.entry)) }

// reweigh accounts for a change in the total of a constraint.
func (n *network) reweigh(x node, before, after int64) {
	w := n.weights[x]
	if before >= 0 {
		n.penalty -= w.of(before)
		n.violations--
	} else if after >= 0 {
		n.broken = append(n.broken, x)
	}
	if after >= 0 {
		n.penalty += w.of(after)
		n.violations++
	}
}

// raiseWeights adds a part of its first weight to each violated constraint. It must follow a commit or an undo.
func (n *network) raiseWeights(part float32) {
	n.effort += int64(len(n.violated)) * effortOfAdd
	n.violated = slices.DeleteFunc(n.violated, func(x node) bool {
		c := &n.cells[x]
		c.listed = c.total >= 0
		return !c.listed
	})
	n.penalty = 0 // which also drops the errors of rounding
	for _, x := range n.violated {
		w := &n.weights[x]
		w.now += part * w.first
		n.penalty += w.of(n.cells[x].total)
	}
	n.penaltyBefore = n.penalty
}

const (
	weightStep = 0.01  // of its first weight is added to a violated constraint
	tightening = 0.003 // of the strictness is added while there is a violation
	loosening  = 0.003 // and taken off while there is none
	// A step grows by itself with each so many in the same direction, up to the longest.
	patience, longestStep = 8.0, 0.1
)

const (
	trialsPerStep  = 64
	mostStrictness = 1e4 // in typical weights
)

// A controller adjusts the weights, and the strictness by which a walker multiplies them all.
type controller struct {
	trials   int     // since the last step
	streak   float64 // steps in the same direction; negative when loosening
	tooLoose float64 // the last strictness at which violations have persisted
}

func newController(w *walker) controller {
	w.strictness = 16 * w.typical
	return controller{}
}

// count notes a trial, and now and then takes a step.
func (c *controller) count(w *walker) {
	if c.trials++; c.trials < trialsPerStep {
		return
	}
	c.trials = 0
	if w.violations > 0 {
		c.tighten(w)
	} else {
		c.loosen(w)
	}
}

func (c *controller) tighten(w *walker) {
	if c.streak = max(c.streak, 0) + 1; c.streak == patience {
		c.tooLoose = w.strictness
	}
	w.strictness = min(w.strictness*(1+min(tightening*(1+c.streak/patience), longestStep)), mostStrictness*w.typical)
	w.raiseWeights(float32(weightStep))
}

// loosen hurries only far from where it went wrong before, since a state that has fallen apart takes long to mend.
func (c *controller) loosen(w *walker) {
	step := loosening
	if c.streak = min(c.streak, 0) - 1; w.strictness > 4*c.tooLoose {
		step = min(step*(1-c.streak/patience), longestStep)
	}
	w.strictness = max(w.strictness*(1-step), w.least/1000)
	w.raiseWeights(0)
}

// lostStrictness is by how much the strictness may grow against one lasting violation.
const lostStrictness = 100

// isLost reports that a violation has lasted so long that the costs have ceased to count. What is left of the state is then worthless.
func (c *controller) isLost(w *walker) bool {
	return c.streak > patience && w.strictness >= lostStrictness*c.tooLoose
}

// reset is for a return to a feasible state.
func (c *controller) reset(w *walker) {
	c.streak, w.strictness = 0, min(w.strictness, 2*c.tooLoose)
}
