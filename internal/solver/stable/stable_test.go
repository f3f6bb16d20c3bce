package stable_test

import (
	"context"
	"errors"
	"math/rand/v2"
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

func TestRandomPrograms(t *testing.T) {
	var census tuning.Census
	defer translatetest.RequireTaken(t, &census, "Stability")
	for name, shape := range map[string]aspiftest.Shape{
		"loops":        {Atoms: 9, Rules: 24, Head: 2, Body: 2, Choice: 25, Constraint: 3, Negation: 15},
		"nested loops": {Atoms: 9, Rules: 30, Head: 1, Body: 3, Choice: 12, Constraint: 1, Negation: 3},
		"weights":      {Atoms: 8, Rules: 14, Head: 2, Body: 3, Choice: 30, Constraint: 3, Weighted: 60, Negation: 15},
		"head cycles":  {Atoms: 8, Rules: 20, Head: 3, Body: 2, Choice: 10, Disjunction: 30, Constraint: 3, Negation: 10},
		"both":         {Atoms: 8, Rules: 16, Head: 4, Body: 2, Choice: 15, Disjunction: 35, Weighted: 50, Negation: 10},
		"edges":        {Atoms: 7, Rules: 8, Edges: 10, Head: 5, Body: 1, Choice: 70, Negation: 10},
	} {
		t.Run(name, func(t *testing.T) { translatetest.CompareRandom(t, 2000, shape, &census) })
	}
}

// watched counts the clauses that checks add.
type watched struct {
	sat.Engine
	added *int
}

type watchedCheck struct {
	check sat.Check
	added *int
}

func (w watched) AddCheck(c sat.Check) { w.Engine.AddCheck(watchedCheck{c, w.added}) }

func (w watchedCheck) Check(candidate sat.Assignment, add func([]sat.Lit)) error {
	return w.check.Check(candidate, func(clause []sat.Lit) {
		*w.added++
		add(clause)
	})
}

func countAnswers(t *testing.T, l translatetest.Loaded) (answers int) {
	t.Helper()
	if _, err := l.Engine.Enumerate(t.Context(), nil, l.Vars(), func(sat.Assignment) bool { answers++; return true }); err != nil {
		t.Fatal(err)
	}
	return answers
}

func TestPropagatorsLeaveNothingToChecks(t *testing.T) {
	shape := aspiftest.Shape{Atoms: 16, Rules: 40, Edges: 8, Head: 2, Body: 2, Choice: 25, Constraint: 2, Weighted: 25, Negation: 15}
	for seed := range uint64(2000) {
		added := 0
		maker := func(seed uint64) sat.Engine { return watched{native.New(seed), &added} }
		p := aspiftest.Random(seed, shape)
		if countAnswers(t, translatetest.Load(t, p, maker, seed)); added > 0 {
			t.Fatalf("seed %d: checks added %d clauses for\n%s", seed, added, translatetest.Text(p))
		}
	}
}

// There are 5! Hamiltonian cycles through six nodes.
func TestHamiltonianCycles(t *testing.T) {
	const n = 6
	next := func(from, to int) aspif.Atom { return aspif.Atom(1 + n + from*n + to) }
	p := &aspif.Program{Atoms: n + n*n}
	for x := range n {
		p.Add(aspif.Rule{Body: lits{-aspif.Lit(1 + x)}})
		p.Add(aspif.Rule{Head: lits{aspif.Atom(1 + x)}, Body: lits{next(0, x)}})
		for y := range n {
			p.Add(aspif.Rule{Choice: true, Head: lits{next(x, y)}})
			p.Add(aspif.Rule{Head: lits{aspif.Atom(1 + y)}, Body: lits{aspif.Lit(1 + x), next(x, y)}})
			for z := range y {
				p.Add(aspif.Rule{Body: lits{next(x, y), next(x, z)}})
				p.Add(aspif.Rule{Body: lits{next(y, x), next(z, x)}})
			}
		}
	}
	translatetest.ForEngines(t, 4, func(t *testing.T, maker translatetest.Maker, _ uint64) {
		if got := countAnswers(t, translatetest.Load(t, p, maker, 0)); got != 120 {
			t.Errorf("got %d cycles, want 120", got)
		}
	})
}

// saturation encodes "some x, for all y" over a random formula in disjunctive normal form,
// and counts the x for which it holds.
func saturation(seed uint64) (p *aspif.Program, answers int) {
	const xs, vars, terms = 7, 14, 90
	const saturated = 2*vars + 1
	random := rand.New(rand.NewPCG(seed, 0))
	p = &aspif.Program{Atoms: saturated}
	p.Add(aspif.Rule{Body: lits{-saturated}})
	for v := range aspif.Atom(vars) {
		p.Add(aspif.Rule{Head: lits{1 + 2*v, 2 + 2*v}})
		if v >= xs {
			p.Add(aspif.Rule{Head: lits{1 + 2*v}, Body: lits{saturated}})
			p.Add(aspif.Rule{Head: lits{2 + 2*v}, Body: lits{saturated}})
		}
	}
	var satisfied [1 << vars]bool
	for range terms {
		var body lits
		mask, values := 0, random.IntN(1<<vars)
		for _, v := range append(random.Perm(xs)[:2], xs+random.IntN(3), xs+3+random.IntN(vars-xs-3)) {
			body, mask = append(body, aspif.Lit(1+2*v+values>>v&1)), mask|1<<v
		}
		p.Add(aspif.Rule{Head: lits{saturated}, Body: body})
		for a := range satisfied {
			satisfied[a] = satisfied[a] || a&mask == values&mask
		}
	}
	refuted := map[int]bool{}
	for a, ok := range satisfied {
		if !ok {
			refuted[a%(1<<xs)] = true
		}
	}
	return p, 1<<xs - len(refuted)
}

func TestSaturation(t *testing.T) {
	translatetest.ForEngines(t, 16, func(t *testing.T, maker translatetest.Maker, programs uint64) {
		for seed := range programs {
			p, want := saturation(seed)
			if got := countAnswers(t, translatetest.Load(t, p, maker, seed)); got != want {
				t.Fatalf("seed %d: got %d answers, want %d", seed, got, want)
			}
		}
	})
}

func TestCancelledMinimalityCheckAcceptsNothing(t *testing.T) {
	p, _ := saturation(0)
	ctx, cancel := context.WithCancel(t.Context())
	defer cancel()
	engine := native.New(0)
	if _, err := translate.Load(ctx, tuning.Default(), p, engine, func() sat.Engine { cancel(); return native.New(0) }); err != nil {
		t.Fatal(err)
	}
	if status, err := engine.Solve(t.Context(), nil, 0); status != sat.Unknown || !errors.Is(err, context.Canceled) {
		t.Errorf("got status %d and error %v", status, err)
	}
}

// The set around one atom is closed, but the one around its last atom runs into an earlier set.
func TestSupportThroughInnerLoop(t *testing.T) {
	const x, z, a, b, d, e, f = 1, 2, 3, 4, 5, 6, 7
	rules := []lits{{e, z}, {d, e, x}, {e, a, b}, {d, f}, {f, b, e}, {a, e}, {b, a, d}}
	translatetest.ForEngines(t, 1600, func(t *testing.T, maker translatetest.Maker, programs uint64) {
		for seed := range programs {
			name := rand.New(rand.NewPCG(seed, 0)).Perm(f)
			renamed := func(atoms ...aspif.Atom) (to lits) {
				for _, atom := range atoms {
					to = append(to, aspif.Atom(1+name[atom-1]))
				}
				return to
			}
			p := &aspif.Program{Atoms: f}
			p.Add(aspif.Rule{Choice: true, Head: renamed(x, z)})
			p.Add(aspif.Rule{Body: lits{-renamed(b)[0]}})
			for _, r := range rules {
				p.Add(aspif.Rule{Head: renamed(r[0]), Body: renamed(r[1:]...)})
			}
			if got := countAnswers(t, translatetest.Load(t, p, maker, 0)); got != 1 {
				t.Fatalf("%d answers for\n%s", got, translatetest.Text(p))
			}
		}
	})
}

func TestOneTesterServesAllCandidates(t *testing.T) {
	p, want := saturation(1)
	var census tuning.Census
	tune := *tuning.Default()
	tune.Stability.SteeringSets = 0
	engines := 0
	maker := func(seed uint64) sat.Engine { engines++; return native.New(seed) }
	got := countAnswers(t, translatetest.LoadTuned(t, census.Watch(&tune), p, maker, 0))
	if partial := census.Uses()["Stability.RejectedPartial"]; got != want || engines != 2 || partial == 0 {
		t.Errorf("%d answers of %d, with %d engines and %d partial rejections", got, want, engines, partial)
	}
}

// tournament chooses a direction for each pair of nodes. Its answers are the total orders.
func tournament(nodes int32) *aspif.Program {
	p := &aspif.Program{}
	for x := range nodes {
		for y := range x {
			forward := p.NewAtom()
			p.Add(aspif.Rule{Choice: true, Head: lits{forward}})
			p.Edges = append(p.Edges, aspif.Edge{From: x, To: y, Condition: forward}, aspif.Edge{From: y, To: x, Condition: -forward})
		}
	}
	return p
}

func TestTotalOrders(t *testing.T) {
	translatetest.ForEngines(t, 8, func(t *testing.T, maker translatetest.Maker, seeds uint64) {
		for seed := range seeds {
			tune := tuning.Draw(rand.New(rand.NewPCG(seed, 0)))
			if got := countAnswers(t, translatetest.LoadTuned(t, tune, tournament(6), maker, seed)); got != 720 {
				t.Errorf("seed %d: %d orders, want 720", seed, got)
			}
		}
	})
}

// Every partial order extends to a total one, so only an edge that was not ruled out in time can cause a conflict.
func TestEdgesThatWouldCloseACycleAreRuledOut(t *testing.T) {
	for seed := range uint64(10) {
		tune := *tuning.Default()
		tune.Stability.RankGap = 1 << (2 * seed)
		p := tournament(60)
		l := translatetest.LoadTuned(t, &tune, p, translatetest.Native, seed)
		if status, err := l.Engine.Solve(t.Context(), nil, 0); status != sat.Satisfiable || l.Engine.Stats().Conflicts > 0 {
			t.Fatalf("seed %d: status %d, error %v, %+v", seed, status, err, l.Engine.Stats())
		}
		successors := make([]int, 60)
		for _, e := range p.Edges {
			if l.Engine.Model().True(l.Lit(e.Condition)) {
				successors[e.From]++
			}
		}
		if slices.Sort(successors); len(slices.Compact(successors)) != 60 {
			t.Errorf("seed %d: the answer is no total order", seed)
		}
	}
}
