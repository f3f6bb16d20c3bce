package local

// A plan is the changes that a move wants, before they are made.
type plan struct {
	ons, offs []node
	assigned  []assignment

	marks    []mark   // by guess
	keyMarks []uint32 // by key: the round in which it was given an option
	round    uint32   // counts the plans
	trial    uint32   // the round with which the present trial began
}

type assignment struct {
	variable node
	value    int64
}

// A mark is the last round in which a plan named a guess.
type mark = uint32

func newPlan(c *circuit) plan {
	return plan{marks: make([]mark, len(c.atoms)), keyMarks: make([]uint32, len(c.keys))}
}

func (p *plan) clear() {
	p.ons, p.offs, p.assigned = p.ons[:0], p.offs[:0], p.assigned[:0]
	if p.round++; p.round == 0 {
		clear(p.marks)
		clear(p.keyMarks)
		p.round, p.trial = 1, 1
	}
}

func (p *plan) set(guess node)   { p.ons = append(p.ons, guess) }
func (p *plan) unset(guess node) { p.offs = append(p.offs, guess) }

// touched reports whether the present trial has named a guess.
func (p *plan) touched(guess node) bool { return p.marks[guess] >= p.trial }

// resolve leaves just the guesses that change. To set a guess overrides unsetting it, and unsets the other options of
// its key. It reports false if nothing changes, or if that would break a key or move a guess that is fixed.
func (p *plan) resolve(n *network) bool {
	n.effort += int64(len(p.ons)+len(p.offs)) * effortOfAdd
	ons := p.ons[:0]
	for _, g := range p.ons {
		if p.marks[g] == p.round {
			continue
		}
		p.marks[g] = p.round
		if k := n.places[g].key; k != none {
			if p.keyMarks[k] == p.round {
				return false
			}
			if p.keyMarks[k] = p.round; n.chosen[k] != none {
				p.unset(n.keys[k].options[n.chosen[k]])
			}
		}
		if n.fixed[g] < 0 {
			return false
		} else if !n.truth[g.lit()] {
			ons = append(ons, g)
		}
	}
	offs := p.offs[:0]
	for _, g := range p.offs {
		if p.marks[g] == p.round || !n.truth[g.lit()] {
			continue
		}
		if k := n.places[g].key; n.fixed[g] > 0 || k != none && n.keys[k].mandatory && p.keyMarks[k] != p.round {
			return false
		}
		p.marks[g], offs = p.round, append(offs, g)
	}
	p.ons, p.offs = ons, offs
	return len(ons)+len(offs)+len(p.assigned) > 0
}

// price returns the change in the prices of a resolved plan.
func (p *plan) price(prices []float64) (change float64) {
	for _, g := range p.ons {
		change += prices[g]
	}
	for _, g := range p.offs {
		change -= prices[g]
	}
	return change
}

// carryOut makes the changes of a resolved plan. What depends on them has yet to be settled.
func (p *plan) carryOut(n *network) {
	for _, g := range p.offs {
		n.setTruth(g, false)
	}
	for _, g := range p.ons {
		n.setTruth(g, true)
	}
	for _, a := range p.assigned {
		n.setValue(a.variable, a.value)
	}
}
