package local

import (
	"context"
	"errors"
	"math"
	"slices"
	"testing"

	"github.com/aspjit/aspjit/internal/base/term"
	"github.com/aspjit/aspjit/internal/base/tuning"
	"github.com/aspjit/aspjit/internal/ground/aspif"
	"github.com/aspjit/aspjit/internal/sat"
	"github.com/aspjit/aspjit/internal/solver/search"
)

// A routing is a problem over arcs between vertices that lie on a circle in a scrambled order.
type routing struct {
	Problem
	size int
	arcs [][]aspif.Atom
}

func (r *routing) Incomplete(int64) bool { return false }
func (r *routing) Describe() Problem     { return r.Problem }

func (r *routing) distance(from, to int) int64 {
	steps := float64((from - to) * 7 % r.size)
	return int64(math.Round(1000 * math.Abs(math.Sin(math.Pi*steps/float64(r.size)))))
}

// newRouting gives each vertex from first on one arc in and one out.
func newRouting(size, first int) *routing {
	r := &routing{Problem: Problem{Program: new(aspif.Program), Terms: term.NewTable(), Lit: ownLit}, size: size}
	p, level := r.Program, aspif.Level{}
	var rows [][]term.Value
	outs, ins := make([][]aspif.Lit, size), make([][]aspif.Lit, size)
	for from := range size {
		r.arcs = append(r.arcs, make([]aspif.Atom, size))
		for to := range size {
			if from != to {
				arc := p.NewAtom()
				r.arcs[from][to], outs[from], ins[to] = arc, append(outs[from], arc), append(ins[to], arc)
				level.Lits, level.Weights = append(level.Lits, arc), append(level.Weights, r.distance(from, to))
				rows = append(rows, []term.Value{r.Terms.Int(int64(from)), r.Terms.Int(int64(to))})
			}
		}
	}
	p.Add(aspif.Rule{Choice: true, Head: level.Lits})
	for _, group := range slices.Concat(outs[first:], ins[first:]) {
		ones, some := slices.Repeat([]int64{1}, len(group)), p.NewAtom()
		p.Add(aspif.Rule{Body: group, Weights: ones, Bound: 2})
		p.Add(aspif.Rule{Head: []aspif.Atom{some}, Body: group, Weights: ones, Bound: 1})
		p.Add(aspif.Rule{Body: []aspif.Lit{-some}})
	}
	p.Minimize, r.Tables = []aspif.Level{level}, []Table{{Atoms: level.Lits, Row: func(row int) []term.Value { return rows[row] }}}
	return r
}

// reachAll requires that each vertex be reached from 0, by arcs that meet a further condition unless that is nil.
func (r *routing) reachAll(condition func(from, to int, way aspif.Atom) aspif.Lit) *routing {
	p, reached := r.Program, make([]aspif.Atom, r.size)
	for v := range reached {
		reached[v] = p.NewAtom()
	}
	p.Add(aspif.Rule{Head: reached[:1]})
	for to := 1; to < r.size; to++ {
		p.Add(aspif.Rule{Body: []aspif.Lit{-reached[to]}})
		for from := range r.size {
			if from == to {
				continue
			}
			way, body := p.NewAtom(), []aspif.Lit{r.arcs[from][to], reached[from]}
			if condition != nil {
				body = append(body, condition(from, to, way))
			}
			p.Add(aspif.Rule{Head: []aspif.Atom{way}, Body: body})
			p.Add(aspif.Rule{Head: reached[to : to+1], Body: []aspif.Lit{way}})
		}
	}
	return r
}

func newTour(size int) *routing { return newRouting(size, 0).reachAll(nil) }

// newDeliveries has routes from vertex 0 with at most so many stops, which an integer for each vertex counts.
func newDeliveries(size int, stops int64) *routing {
	r := newRouting(size, 1)
	a := &r.Arithmetic
	a.Unknowns = slices.Repeat([]Unknown{{High: stops}}, size)
	return r.reachAll(func(from, to int, way aspif.Atom) aspif.Lit {
		before, full := []Addend{{from, 1}}, r.Program.NewAtom()
		r.Program.Add(aspif.Rule{Choice: true, Head: []aspif.Atom{full}})
		a.Forms = append(a.Forms, Form{Sum{Terms: before}, []Test{{full, stops}}})
		a.Unknowns[to].Cases = append(a.Unknowns[to].Cases, Case{way, Sum{1, before}})
		return -full
	})
}

// served counts the vertices that are among the first stops of a route, if each has at most one arc in.
func (r *routing) served(w *walker, vertex, stops int) (count int) {
	for to := 1; to < r.size && stops > 0; to++ {
		if to != vertex && w.truth[node(slices.Index(w.atoms, r.arcs[vertex][to])).lit()] {
			count += 1 + r.served(w, to, stops-1)
		}
	}
	return count
}

func annealed(t *testing.T, r *routing, rounds int) *annealer {
	a := started(t, &r.Problem, 1)
	for range rounds {
		a.round()
	}
	if a.bestCosts == nil || !a.load(&a.best) {
		t.Fatal("no feasible state was found")
	}
	return a
}

func TestFindsTheShortestTour(t *testing.T) {
	r := newTour(30)
	a := annealed(t, r, 4000)
	if want := 30 * r.distance(13, 0); a.bestCosts[0] != want { // 13 is next to 0 on the circle
		t.Errorf("the tour costs %d, want %d", a.bestCosts[0], want)
	}
	if len(a.keys) != 30 || len(a.entries) == 0 {
		t.Errorf("there are %d keys and %d entries in tables", len(a.keys), len(a.entries))
	}
}

func TestReroutingKeepsRoutesWhole(t *testing.T) {
	for name, r := range map[string]*routing{"tour": newTour(9), "deliveries": newDeliveries(9, 9)} {
		a, kept := annealed(t, r, 500), map[rerouting]int{}
		a.temperature, a.strictness = math.Inf(1), 0
		for range 300 {
			for i := range a.arms {
				m, ok := a.arms[i].move.(reroute)
				if !ok || a.arms[i].repairs || m.how == detachPiece || !a.try(&a.arms[i]).kept {
					continue
				}
				if kept[m.how]++; a.violations > 0 {
					t.Fatalf("%s: rerouting %d has broken the routes", name, m.how)
				}
			}
		}
		if len(kept) != int(detachPiece) {
			t.Errorf("%s: the moves that were kept are %v", name, kept)
		}
	}
}

func TestNumbersFollowTheRoutes(t *testing.T) {
	const size, stops = 9, 3
	r := newDeliveries(size, stops)
	a, seen := annealed(t, r, 500), map[bool]int{}
	if !slices.Contains(a.dormant, true) {
		t.Error("no test is dormant")
	}
	a.temperature, a.strictness = 500, 300
	for round := range 1000 {
		if round%10 == 0 {
			a.load(&a.best)
		}
		for i := range a.arms {
			if m, ok := a.arms[i].move.(reroute); ok && !a.arms[i].repairs && m.how != detachPiece && a.try(&a.arms[i]).kept {
				checkTotals(t, a.network)
				if seen[a.violations == 0]++; a.violations != size-1-r.served(a.walker, 0, stops) {
					t.Fatalf("%d violations where %d vertices are served", a.violations, r.served(a.walker, 0, stops))
				}
			}
		}
	}
	if len(seen) != 2 {
		t.Errorf("the states by feasibility were %v", seen)
	}
}

func TestPermutations(t *testing.T) {
	for p, want := range map[permutation][]int32{rotate: {5, 2, 3, 4}, reflect: {5, 4, 3, 2}} {
		for i := range int32(len(want)) {
			if got := p.apply(2+i, 2, 5); got != want[i] {
				t.Errorf("permutation %d takes %d to %d, want %d", p, 2+i, got, want[i])
			}
		}
	}
}

func newTourSearch() *Search {
	return New(newTour(12), &tuning.Default().Local, 0)
}

func TestRetiresWhenNothingIsAccepted(t *testing.T) {
	s, proposals := newTourSearch(), 0
	for range 1000 {
		found, err := s.Turn(context.Background(), search.Standing{}, 1e6)
		if err != nil {
			t.Fatal(err)
		} else if found.Retired {
			break
		} else if len(found.Proposal) > 0 {
			proposals++
		}
	}
	if want := tuning.Default().Local.MostRefusals; proposals != want {
		t.Errorf("it made %d proposals, want %d", proposals, want)
	}
}

func TestTurnsRepeatAndCanBeCancelled(t *testing.T) {
	var proposals [2][]sat.Lit
	for i := range proposals {
		found, _ := newTourSearch().Turn(context.Background(), search.Standing{Costs: []int64{1e9}}, 1e5)
		proposals[i] = found.Proposal
	}
	if len(proposals[0]) != 12 || !slices.Equal(proposals[0], proposals[1]) {
		t.Errorf("the proposals are %v", proposals)
	}
	ctx, cancel := context.WithCancel(context.Background())
	cancel()
	if _, err := newTourSearch().Turn(ctx, search.Standing{Costs: []int64{0}}, 1e15); !errors.Is(err, context.Canceled) {
		t.Errorf("the error is %v", err)
	}
}
