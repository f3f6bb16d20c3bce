// Package sattest tests implementations of sat.Engine against brute force, and builds problems for them.
package sattest

import (
	"math/rand/v2"
	"slices"

	"github.com/aspjit/aspjit/internal/sat"
)

// A world is a total assignment: bit v is the value of variable v.
type world uint32

func (w world) holds(l sat.Lit) bool { return (w>>l.Var()&1 == 1) != l.Negative() }

func (w world) holdsAll(lits []sat.Lit) bool {
	return !slices.ContainsFunc(lits, func(l sat.Lit) bool { return !w.holds(l) })
}

// A problem gives random constraints to an engine, and keeps the list of their solutions.
type problem struct {
	engine    sat.Engine
	random    *rand.Rand
	vars      int
	solutions []world
}

func newProblem(engine sat.Engine, seed uint64, vars int) *problem {
	p := &problem{engine: engine, random: rand.New(rand.NewPCG(seed, 1)), solutions: []world{1}}
	for range vars {
		p.addVar()
	}
	return p
}

func (p *problem) addVar() {
	v := p.engine.NewVar()
	if int(v) > p.vars+1 {
		return // the engine has made variables of its own, for which a world has no room
	}
	p.vars++
	for _, w := range p.solutions {
		p.solutions = append(p.solutions, w|1<<v)
	}
}

// world returns 0, which is no solution, if a is not total.
func (p *problem) world(a sat.Assignment) (w world) {
	for v := range sat.Var(p.vars + 1) {
		if l := v.Lit(); a[l] == 0 || a[l] != -a[l.Not()] {
			return 0
		} else if a.True(l) {
			w |= 1 << v
		}
	}
	return w
}

func (p *problem) require(holds func(world) bool) {
	p.solutions = slices.DeleteFunc(p.solutions, func(w world) bool { return !holds(w) })
}

// lits returns n literals, which may be repeated, complementary or constant.
func (p *problem) lits(n int) []sat.Lit {
	lits := make([]sat.Lit, n)
	for i := range lits {
		if lits[i] = sat.Lit(2 + p.random.IntN(2*p.vars)); p.random.IntN(30) == 0 {
			lits[i] &= 1
		}
	}
	return lits
}

// clause returns a clause that the caller must enforce.
func (p *problem) clause() []sat.Lit {
	sizes := [...]int{1, 2, 2, 2, 3, 3, 3, 3, 3, 3, 3, 3, 4, 4, 4, 4, 4, 5, 5, 7}
	clause := p.lits(sizes[p.random.IntN(len(sizes))])
	p.require(func(w world) bool { return slices.ContainsFunc(clause, w.holds) })
	return clause
}

// addAtLeast adds a weight constraint, and returns a function that adds it again with a higher bound.
func (p *problem) addAtLeast() (tighten func()) {
	lits, condition := p.lits(p.random.IntN(10)), sat.True
	if p.random.IntN(2) == 0 {
		condition = p.lits(1)[0]
	}
	weights, total := make([]int64, len(lits)), int64(0)
	heaviest := []int64{1, 1, 3, 20, 1 << 59}[p.random.IntN(5)]
	for i := range weights {
		weights[i] = 1 + p.random.Int64N(heaviest)
		total += weights[i]
	}
	bound, given := p.random.Int64N(total/3*2+3)-1, weights
	if heaviest == 1 {
		given = nil
		if p.random.IntN(3) == 0 {
			bound = total - 1
			for i := range lits {
				lits[i] |= 1
			}
		}
	}
	tighten = func() {
		p.engine.AddAtLeast(condition, lits, given, bound)
		p.require(func(w world) bool {
			sum := int64(0)
			for i, l := range lits {
				if w.holds(l) {
					sum += weights[i]
				}
			}
			return sum >= bound || !w.holds(condition)
		})
		bound += 1 + total/16
	}
	tighten()
	return tighten
}

// addHidden adds clauses that the engine learns of only through a check, and perhaps a propagator.
func (p *problem) addHidden() {
	h := &hidden{engine: p.engine, random: p.random}
	for range 1 + p.random.IntN(p.vars) {
		h.clauses = append(h.clauses, p.clause())
	}
	p.engine.AddCheck(h)
	if p.random.IntN(2) == 0 {
		p.engine.AddPropagator(h)
	}
}

// hidden enforces clauses as erratically as the contract allows.
type hidden struct {
	engine  sat.Engine
	clauses [][]sat.Lit
	random  *rand.Rand
	read    []sat.Lit // the trail as far as it was read
}

func (h *hidden) Check(candidate sat.Assignment, add func([]sat.Lit)) error {
	violated := slices.IndexFunc(h.clauses, func(c []sat.Lit) bool { return !slices.ContainsFunc(c, candidate.True) })
	for i, clause := range h.clauses {
		if violated >= 0 && (i == violated || h.random.IntN(3) == 0) {
			add(clause)
		}
		if h.random.IntN(16) == 0 {
			h.engine.Prefer(clause)
		}
	}
	return nil
}

func (h *hidden) Propagate(search sat.Search) error {
	trail, value := search.Trail(), search.Assignment()
	if len(trail) < len(h.read) || !slices.Equal(trail[:len(h.read)], h.read) {
		return errMissedUndo
	}
	h.read = append(h.read[:0], trail...)
	for _, clause := range h.clauses {
		if h.random.IntN(2) == 0 { // a late consequence has its reason below the current level
			continue
		}
		implied, because := sat.False, []sat.Lit(nil)
		for _, l := range clause {
			if value.False(l) {
				because = append(because, l.Not())
			} else {
				implied = l
			}
		}
		if len(because) >= len(clause)-1 && !search.Imply(implied, because) {
			break
		}
	}
	return nil
}

func (h *hidden) Undo(n int) { h.read = h.read[:min(n, len(h.read))] }
