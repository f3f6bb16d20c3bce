package local

import (
	"context"
	"slices"
	"testing"

	"github.com/aspjit/aspjit/internal/base/limit"
	"github.com/aspjit/aspjit/internal/base/tuning"
	"github.com/aspjit/aspjit/internal/ground/aspif"
	"github.com/aspjit/aspjit/internal/ground/aspif/aspiftest"
	"github.com/aspjit/aspjit/internal/sat"
)

// ownLit gives each atom the variable of its own number.
func ownLit(l aspif.Lit) sat.Lit {
	if l < 0 {
		return sat.Var(-l).Lit().Not()
	}
	return sat.Var(l).Lit()
}

// started returns an annealer at some state of a problem.
func started(t *testing.T, p *Problem, seed uint64) *annealer {
	t.Helper()
	p.Lit = ownLit
	a := newAnnealer(newWalker(p, seed, limit.NewMeter(context.Background())), &tuning.Default().Local)
	if a.save(&a.best); !a.load(&a.best) {
		t.Fatalf("seed %d: the network does not come to rest", seed)
	}
	return a
}

// shake tries a random move, so hot that many are kept.
func (a *annealer) shake() verdict {
	a.temperature, a.strictness = 2*a.typical, a.typical
	return a.try(&a.arms[a.below(len(a.arms))])
}

func (w *walker) presentCosts() (costs []int64) {
	for _, level := range w.costs {
		costs = append(costs, w.cells[level].total)
	}
	return costs
}

// checkTotals compares what was kept up to date with what follows from the present values.
func checkTotals(t *testing.T, n *network) {
	t.Helper()
	violations := 0
	for x := range node(len(n.parts)) {
		c := n.cells[x]
		if c.kind == unused || c.kind == greatest || c.kind == guarded || n.dormant[x] {
			continue
		}
		if want := n.totalOf(x); c.total != want {
			t.Fatalf("node %d of kind %d has the total %d, want %d", x, c.kind, c.total, want)
		}
		if c.kind == constraint && c.total >= 0 {
			if violations++; !slices.Contains(n.violated, x) {
				t.Fatalf("the violated constraint %d is not listed", x)
			}
		}
	}
	if violations != n.violations {
		t.Fatalf("%d violations are counted, want %d", n.violations, violations)
	}
}

func normalPrograms() aspiftest.Shape {
	return aspiftest.Shape{Atoms: 8, Rules: 14, Levels: 2, Head: 3, Body: 4, Choice: 35, Constraint: 15, Weighted: 30, Negation: 30}
}

func TestEveryAnswerIsAFeasibleState(t *testing.T) {
	shape := normalPrograms()
	shape.Disjunction = 10
	checked := 0
	for seed := range uint64(1500) {
		p := aspiftest.Random(seed, shape)
		a := started(t, &Problem{Program: p}, seed)
		for _, answer := range aspiftest.Answers(p) {
			for g, atom := range a.atoms {
				a.best.truth[node(g).lit()] = g == 0 || answer.Holds(atom)
			}
			a.load(&a.best)
			// A cycle through a sum may keep itself true.
			if checked++; a.violations > 0 || !slices.Equal(a.presentCosts(), aspiftest.Costs(p, answer)) {
				if !hasCycleThroughSum(a.circuit, a.wiring) {
					t.Fatalf("seed %d: answer %b has %d violations and costs %v", seed, answer, a.violations, a.presentCosts())
				}
			}
		}
	}
	if checked < 1000 {
		t.Errorf("only %d answers were checked", checked)
	}
}

func hasCycleThroughSum(c *circuit, w *wiring) bool {
	for x := range node(len(c.parts)) {
		if c.parts[x].kind == test && w.levels[x] == w.levels[c.inputsOf(x)[0].from.node()] {
			return true
		}
	}
	return false
}

func TestEveryFeasibleStateIsAnAnswer(t *testing.T) {
	shape := normalPrograms()
	checked := 0
	for seed := range uint64(1000) {
		p := aspiftest.Random(seed, shape)
		a, answers := started(t, &Problem{Program: p}, seed), aspiftest.Answers(p)
		agrees := func(answer aspiftest.Set) bool {
			differs := func(atom aspif.Atom) bool {
				return answer.Holds(atom) != a.truth[node(slices.Index(a.atoms, atom)).lit()]
			}
			return slices.Equal(a.presentCosts(), aspiftest.Costs(p, answer)) && !slices.ContainsFunc(a.atoms[1:], differs)
		}
		for range 40 {
			a.shake()
			if checkTotals(t, a.network); a.violations > 0 || hasCycleThroughSum(a.circuit, a.wiring) {
				continue
			}
			if checked++; !slices.ContainsFunc(answers, agrees) {
				t.Fatalf("seed %d: no answer has the guesses %v of %v", seed, a.truth[2:2*len(a.atoms)], a.atoms[1:])
			}
		}
	}
	if checked < 1000 {
		t.Errorf("only %d states were checked", checked)
	}
}
