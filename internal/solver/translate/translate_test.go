package translate_test

import (
	"context"
	"errors"
	"math"
	"slices"
	"testing"

	"github.com/aspjit/aspjit/internal/base/tuning"
	"github.com/aspjit/aspjit/internal/ground/aspif"
	"github.com/aspjit/aspjit/internal/ground/aspif/aspiftest"
	"github.com/aspjit/aspjit/internal/sat"
	"github.com/aspjit/aspjit/internal/sat/native"
	"github.com/aspjit/aspjit/internal/solver/translate"
	"github.com/aspjit/aspjit/internal/solver/translate/translatetest"
)

type lits = []aspif.Lit

func program(atoms int32, rules ...aspif.Rule) *aspif.Program {
	p := &aspif.Program{Atoms: atoms}
	for _, r := range rules {
		p.Add(r)
	}
	return p
}

func rule(head aspif.Atom, body ...aspif.Lit) aspif.Rule {
	return aspif.Rule{Head: lits{head}, Body: body}
}

func constraint(body ...aspif.Lit) aspif.Rule { return aspif.Rule{Body: body} }

func choice(head ...aspif.Atom) aspif.Rule { return aspif.Rule{Choice: true, Head: head} }

func count(head aspif.Atom, bound int64, body ...aspif.Lit) aspif.Rule {
	r := aspif.Rule{Head: lits{head}, Body: body, Bound: bound}
	for range body {
		r.Weights = append(r.Weights, 1)
	}
	return r
}

func firstAtoms(n aspif.Atom) (atoms lits) {
	for atom := range n {
		atoms = append(atoms, atom+1)
	}
	return atoms
}

func TestRandomPrograms(t *testing.T) {
	var census tuning.Census
	defer translatetest.RequireTaken(t, &census, "Completion")
	for name, shape := range map[string]aspiftest.Shape{
		"aliases": {Atoms: 8, Rules: 10, Head: 2, Body: 1, Choice: 10, Disjunction: 15, Constraint: 5, Negation: 70},
		"normal":  {Atoms: 8, Rules: 16, Head: 3, Body: 3, Choice: 25, Constraint: 15, Negation: 50},
		"weights": {Atoms: 7, Rules: 12, Head: 3, Body: 3, Choice: 30, Constraint: 15, Weighted: 60, Negation: 40},
		"wide":    {Atoms: 10, Rules: 8, Head: 16, Body: 2, Choice: 5, Disjunction: 40, Constraint: 10, Weighted: 10, Negation: 20},
		"mixed":   {Atoms: 8, Rules: 14, Edges: 4, Head: 4, Body: 3, Choice: 20, Disjunction: 25, Constraint: 10, Weighted: 25, Negation: 35},
	} {
		t.Run(name, func(t *testing.T) { translatetest.CompareRandom(t, 2000, shape, &census) })
	}
}

func TestSizeOfTranslation(t *testing.T) {
	guess := choice(1, 2, 3, 4, 5)
	for _, test := range []struct {
		name              string
		p                 *aspif.Program
		vars, constraints int64
	}{
		{"empty", program(0), 0, 0},
		{"facts and unsupported atoms", program(4, rule(1), rule(2, 1, -3), rule(4, 3)), 0, 0},
		{"even loop", program(2, rule(1, -2), rule(2, -1)), 1, 0},
		{"two-atom disjunction", program(2, aspif.Rule{Head: lits{1, 2}}), 1, 0},
		{"chain of equivalences", program(4, rule(4, -3), rule(3, 2), rule(2, -1), choice(1)), 1, 0},
		{"equal bodies", program(5, choice(1, 2), rule(3, 1, 2), rule(4, 2, 5), rule(5, 1)), 3, 3},
		{"equal constraints", program(2, choice(1, 2), constraint(1, 2), constraint(2, 1)), 2, 1},
		{"disjunction of free atoms", program(5, guess, aspif.Rule{Head: lits{1, 2, 3}, Body: lits{4, 5}}, rule(4, 1)), 5, 2},
		{"upper bound", program(6, guess, count(6, 2, guess.Head...), constraint(6)), 5, 1},
		{"lower bound", program(6, guess, count(6, 1, guess.Head...), constraint(-6)), 5, 1},
		{"both bounds", program(8, guess, count(6, 2, guess.Head...), count(7, 4, guess.Head...), rule(8, 6, -7), constraint(-8)), 5, 2},
	} {
		stats := translatetest.Load(t, test.p, translatetest.Native, 0).Engine.Stats()
		if stats.Vars != test.vars || stats.Constraints != test.constraints {
			t.Errorf("%s: %d variables and %d constraints, want %d and %d", test.name, stats.Vars, stats.Constraints, test.vars, test.constraints)
		}
	}
}

func TestWideDisjunctionHasLinearSize(t *testing.T) {
	const n = 2000
	p := program(n)
	head := firstAtoms(n)
	for _, atom := range head {
		trigger := p.NewAtom()
		p.Add(choice(trigger))
		p.Add(rule(atom, trigger))
	}
	p.Add(aspif.Rule{Head: head})
	if stats := translatetest.Load(t, p, translatetest.Native, 0).Engine.Stats(); stats.Constraints > 20*n {
		t.Errorf("%d constraints for %d heads", stats.Constraints, n)
	}
}

func TestWideGroupsKeepTheirAtomsApart(t *testing.T) {
	const n = 50
	group := firstAtoms(n)
	l := translatetest.Load(t, program(n, aspif.Rule{Head: group}), translatetest.Native, 0)
	chosen := map[aspif.Atom]int{}
	_, err := l.Engine.Enumerate(t.Context(), nil, l.Vars(), func(model sat.Assignment) bool {
		for _, atom := range group {
			if model.True(l.Lit(atom)) {
				chosen[atom]++
			}
		}
		return true
	})
	if err != nil || slices.ContainsFunc(group, func(atom aspif.Atom) bool { return chosen[atom] != 1 }) {
		t.Errorf("atoms were chosen %v times, error %v", chosen, err)
	}
}

// chain returns rules that each need the next atom and a guess.
func chain(length int) *aspif.Program {
	p := program(1)
	last := aspif.Atom(1)
	for range length {
		guess, next := p.NewAtom(), p.NewAtom()
		p.Add(choice(guess))
		p.Add(rule(last, next, guess))
		p.Add(rule(last, next, -guess, -1))
		last = next
	}
	p.Add(choice(last))
	return p
}

func TestLongChain(t *testing.T) {
	l := translatetest.Load(t, chain(100_000), translatetest.Native, 0)
	if status, err := l.Engine.Solve(t.Context(), []sat.Lit{l.Lit(1), l.Lit(-aspif.Lit(l.Program.Atoms))}, 0); status != sat.Unsatisfiable {
		t.Errorf("the first atom holds without the last: status %d, error %v", status, err)
	}
}

// impatient is cancelled after it has been asked a number of times.
type impatient struct {
	context.Context
	polls  int
	cancel func()
}

func (c *impatient) Err() error {
	if c.polls--; c.polls < 0 {
		c.cancel()
	}
	return c.Context.Err()
}

func TestCancellationInEveryPass(t *testing.T) {
	p := chain(1500)
	p.Add(rule(aspif.Atom(p.Atoms), 1))
	for polls := 0; ; polls++ {
		ctx, cancel := context.WithCancel(t.Context())
		_, err := translate.Load(&impatient{ctx, polls, cancel}, tuning.Default(), p, native.New(0), nil)
		cancelled := ctx.Err() != nil
		if cancel(); cancelled != errors.Is(err, context.Canceled) || !cancelled && polls < 10 {
			t.Fatalf("after %d polls: cancelled %t, error %v", polls, cancelled, err)
		}
		if !cancelled {
			return
		}
	}
}

func TestHugeWeights(t *testing.T) {
	const half = math.MaxInt64 / 2
	sum := aspif.Rule{Head: lits{4}, Body: lits{1, 2, 3}, Weights: []int64{half, half - 1, 2}, Bound: half + 2}
	l := translatetest.Load(t, program(4, choice(1, 2, 3), sum), translatetest.Native, 0)
	_, err := l.Engine.Enumerate(t.Context(), nil, l.Vars(), func(model sat.Assignment) bool {
		if s := l.Set(model); s.Holds(4) != (s.Holds(1) && (s.Holds(2) || s.Holds(3))) {
			t.Errorf("wrong answer %b", s)
		}
		return true
	})
	if err != nil {
		t.Error(err)
	}
	sum.Weights[2]++
	if _, err := translate.Load(t.Context(), tuning.Default(), program(4, sum), native.New(0), nil); err == nil {
		t.Error("weights that overflow were accepted")
	}
}

func BenchmarkLoad(b *testing.B) {
	p := chain(500_000)
	for b.Loop() {
		translatetest.Load(b, p, translatetest.Native, 0)
	}
}
