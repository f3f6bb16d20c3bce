package native

import (
	"context"
	"slices"

	"github.com/aspjit/aspjit/internal/sat"
)

// An enumeration walks a binary tree over the projected variables, depth first. The path to the
// current node is the engine's list of assumptions. Below it the search is free, and each solution
// that it finds extends the path to a leaf.
type enumeration struct {
	*Engine
	second []bool    // for each assumption: its complement is exhausted
	wanted []sat.Lit // scratch
}

// Enumerate implements sat.Engine.
func (e *Engine) Enumerate(ctx context.Context, assumptions []sat.Lit, over []sat.Var, yield func(sat.Assignment) bool) (bool, error) {
	return e.EnumerateBranch(ctx, assumptions, over, yield, nil)
}

// EnumerateBranch is Enumerate under the assumptions of branch. If offer is set, it is shown now and then the
// largest branch that is still to come. By returning true it takes that over, and its solutions are left out here.
func (e *Engine) EnumerateBranch(
	ctx context.Context, branch []sat.Lit, over []sat.Var, yield func(sat.Assignment) bool, offer func(branch []sat.Lit) bool,
) (bool, error) {
	e.backtrack(0)
	e.setAssumptions(branch)
	if err := e.Load(ctx); err != nil {
		return false, err
	}
	n := enumeration{Engine: e, second: slices.Repeat([]bool{true}, len(branch))}
	e.host.enumerates = true
	defer n.end(over)
	for _, v := range over {
		n.projected[v] = true
	}
	offered := e.stats.Conflicts
	for more := true; more; {
		status, err := e.search(ctx, 0)
		switch {
		case err != nil:
			return false, err
		case e.refuted:
			return true, nil
		case status == sat.Satisfiable:
			e.enumerating, e.phases.former = true, nil
			e.rephasing.stop()
			more = yield(e.value)
			e.reduction.hurry(e.restarts.conflicts)
			n.descend()
		case len(e.conflict) == 0:
			n.cut(e.level() + 1)
		default:
			n.cut(e.level())
		}
		if !n.advance() {
			return true, nil
		}
		if offer != nil && e.stats.Conflicts >= offered+int64(e.tuning.OfferEvery) {
			offered = e.stats.Conflicts
			n.offerBranch(offer)
		}
	}
	return false, nil
}

// end leaves the engine ready for another search.
func (n *enumeration) end(over []sat.Var) {
	n.enumerating, n.host.enumerates = false, false
	n.backtrack(0)
	for _, v := range over {
		n.projected[v] = false
	}
}

func (n *enumeration) offerBranch(offer func([]sat.Lit) bool) {
	if i := slices.Index(n.second, false); i >= 0 {
		n.second[i] = offer(append(slices.Clone(n.assumptions[:i]), n.assumptions[i].Not()))
	}
}

// descend extends the path until it implies the projection of the solution on the trail.
func (n *enumeration) descend() {
	for n.level() > len(n.assumptions) {
		l := n.decision(len(n.assumptions) + 1)
		if !n.projected[l.Var()] {
			n.redecide()
			return
		}
		n.push(l)
	}
}

// redecide replaces the decisions above the path by decisions on projected variables, with the
// values that they have now. No conflict can arise on the way to a solution.
func (n *enumeration) redecide() {
	n.wanted = n.wanted[:0]
	for _, l := range n.trail[n.levels[len(n.assumptions)].trail:] {
		if n.projected[l.Var()] {
			n.wanted = append(n.wanted, l)
		}
	}
	n.backtrack(len(n.assumptions))
	for _, l := range n.wanted {
		if !n.value.True(l) {
			n.push(l)
			n.decide(l)
			n.propagate()
		}
	}
}

func (n *enumeration) push(l sat.Lit) {
	n.assumptions, n.second = append(n.assumptions, l), append(n.second, false)
}

func (n *enumeration) cut(depth int) {
	n.assumptions, n.second = n.assumptions[:depth], n.second[:depth]
}

// advance leaves an exhausted node for the next branch, and reports whether there is one.
func (n *enumeration) advance() bool {
	last := len(n.second) - 1
	for last >= 0 && n.second[last] {
		last--
	}
	if last < 0 {
		return false
	}
	n.cut(last + 1)
	n.backtrack(last)
	n.assumptions[last], n.second[last] = n.assumptions[last].Not(), true
	return true
}
