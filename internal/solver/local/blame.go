package local

import (
	"cmp"
	"slices"
	"sort"
)

// To mend a constraint or lower a cost, the search walks down the circuit from it, at each node to a random input that
// could move the total the right way, until it comes to a guess or a variable.

const (
	longestBlame = 256 // nodes on such a walk, which may go round a cycle
	pairsTried   = 32  // inputs that are searched for a pair that lacks just one literal
)

// sortInputs puts the inputs of each gate and constraint in the order of what it costs to change them.
func (c *circuit) sortInputs(prices []float64) {
	price := func(in input) float64 {
		if c.isGuess(in.from.node()) {
			return prices[in.from.node()]
		}
		return 0
	}
	for n, p := range c.parts {
		if p.count > fewInputs+1 && (p.kind == gate || p.kind == constraint || p.kind == sum) {
			slices.SortStableFunc(c.inputsOf(node(n)), func(a, b input) int { return cmp.Compare(price(a), price(b)) })
		}
	}
}

// blame returns a guess or a variable whose change could move a node by some amount, with the change that it takes.
// For a truth value only the sign counts. It returns 0 if the walk comes to nothing.
func (w *walker) blame(x node, by int64) (node, int64) {
	for range longestBlame {
		w.effort += effortOfChange
		switch w.cells[x].kind {
		case guess, variable:
			return x, by
		case unused:
			return 0, 0
		case test:
			number := w.inputsOf(x)[0].from.node()
			if missing := -w.parts[x].offset - w.value[number]; by > 0 {
				x, by = number, missing
			} else {
				x, by = number, missing-1
			}
		case greatest:
			x, by = w.blameCase(x, by)
		case guarded:
			w.refreshInputs(x)
			fallthrough
		default:
			x, by = w.blameInput(x, by)
		}
	}
	return 0, 0
}

// towards returns the node of a literal, and the change that gives the literal a value.
func towards(l lit, value bool) (node, int64) {
	if l.negative() == value {
		return l.node(), -1
	}
	return l.node(), 1
}

// stepsFor returns how far a number has to move for its multiple to move by at least some amount.
func stepsFor(by, factor int64) int64 {
	if steps := by / factor; steps*factor == by {
		return steps
	} else if (by < 0) == (factor < 0) {
		return steps + 1
	} else {
		return steps - 1
	}
}

func (w *walker) blameInput(x node, by int64) (node, int64) {
	inputs, start := w.inputsOf(x), 0
	if start = w.below(len(inputs)); len(inputs) > fewInputs+1 && w.chance(2) {
		start = w.early(len(inputs))
	}
	var fallback lit
	for i := range inputs {
		if w.effort += 2 * effortOfLook; start+i >= len(inputs) {
			start -= len(inputs)
		}
		in := &inputs[start+i]
		raise := (by > 0) == (in.weight > 0)
		switch {
		case in.weight == 0:
		case w.cells[in.from.node()].kind.isNumber():
			if q, value := w.quantities[in.from.node()], w.value[in.from.node()]; raise && value < q.High || !raise && value > q.Low {
				return in.from.node(), stepsFor(by, in.weight)
			}
		case (w.truth[in.from] && w.truth[in.with]) == raise:
		case raise && !w.truth[in.from] && !w.truth[in.with]:
			if fallback == always && w.free(in.from) {
				fallback = in.from
			}
		default:
			l := in.from
			if raise && w.truth[l] || !raise && in.paired() && (!w.free(l) || w.chance(2) && w.free(in.with)) {
				l = in.with
			}
			if w.free(l) {
				return towards(l, raise)
			}
		}
		if fallback != always && i > pairsTried {
			break
		}
	}
	return towards(fallback, true)
}

// free reports whether a walk may go to a literal. It must not take back what the present trial has done.
func (w *walker) free(l lit) bool {
	x := l.node()
	return int(x) >= len(w.atoms) || x != 0 && w.fixed[x] == 0 && !w.plan.touched(x)
}

func (w *walker) blameCase(x node, by int64) (node, int64) {
	inputs := w.inputsOf(x)
	if len(inputs) == 0 {
		return 0, 0
	}
	if w.quantities[x].product {
		factor := inputs[w.below(len(inputs))].from.node()
		return factor, stepsFor(by, cmp.Or(w.value[x]/cmp.Or(w.value[factor], 1), 1))
	}
	_, winner := w.greatestOf(x)
	if winner == none || w.chance(3) {
		if other := inputs[w.below(len(inputs))]; !w.truth[other.with] {
			return towards(other.with, true)
		} else if winner == none {
			return 0, 0
		}
	}
	if in := inputs[winner]; in.weight != 0 && (!w.free(in.with) || !w.chance(3)) {
		return in.from.node(), stepsFor(by*w.quantities[x].divisor, in.weight)
	}
	return towards(inputs[winner].with, false)
}

// push plans the change that blame finds for a node.
func (w *walker) push(x node, by int64) bool {
	switch x, by = w.blame(x, by); {
	case x == 0:
		return false
	case w.cells[x].kind == variable:
		return w.shiftVariable(x, by)
	}
	w.flip(x)
	return true
}

// flip plans to invert a guess. If its key cannot be left empty, another option takes its place.
func (w *walker) flip(g node) {
	switch k := w.places[g].key; {
	case !w.truth[g.lit()]:
		w.plan.set(g)
	case k == none || !w.keys[k].mandatory && w.chance(2):
		w.plan.unset(g)
	default:
		w.plan.set(w.otherOption(k))
	}
}

// otherOption returns an option of a key, other than the true one. Cheap ones are likelier.
func (w *walker) otherOption(k int32) node {
	ranked := w.ranked[k]
	at := w.below(len(ranked) - 1)
	if w.prices[ranked[0]] < w.prices[ranked[len(ranked)-1]] && w.chance(2) {
		at = w.early(len(ranked) - 1)
	}
	if w.truth[ranked[at].lit()] {
		return ranked[len(ranked)-1]
	}
	return ranked[at]
}

// shiftVariable plans to move a variable by at least some amount, as far as its domain allows.
func (w *walker) shiftVariable(x node, by int64) bool {
	domain, value := w.quantities[x].domain, w.value[x]+by
	at := sort.Search(len(domain), func(i int) bool { return domain[i].High >= value })
	switch {
	case at == len(domain):
		value = domain[at-1].High
	case value >= domain[at].Low:
	case by < 0 && at > 0:
		value = domain[at-1].High
	default:
		value = domain[at].Low
	}
	w.plan.assigned = append(w.plan.assigned, assignment{x, value})
	return value != w.value[x]
}
