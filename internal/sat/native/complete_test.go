package native

import (
	"math/rand/v2"
	"testing"

	"github.com/aspjit/aspjit/internal/base/tuning"
	"github.com/aspjit/aspjit/internal/sat"
)

// rising is a completer for integers x[0] < x[1] < ... from 0 to top, whose literals "x <= k" are made on demand.
type rising struct {
	atMost []map[int]sat.Lit
	top    int
	told   int // how many of the integers distinguish solutions
	random *rand.Rand
}

func (r *rising) Undo(int) {}

func (r *rising) literal(s sat.Search, x, k int) sat.Lit {
	switch l, made := r.atMost[x][k]; {
	case k < 0:
		return sat.False
	case k >= r.top:
		return sat.True
	case made:
		return l
	}
	flags := sat.TrueFirst * sat.VarFlags(r.random.IntN(2))
	if x < r.told {
		flags |= sat.Distinguishes
	}
	l := s.NewVar(flags).Lit()
	for j := range r.top {
		if other, made := r.atMost[x][j]; made && j < k {
			s.AddClause([]sat.Lit{other.Not(), l})
		} else if made {
			s.AddClause([]sat.Lit{l.Not(), other})
		}
	}
	r.atMost[x][k] = l
	return l
}

func (r *rising) bounds(value sat.Assignment, x int) (low, high int) {
	high = r.top
	for k, l := range r.atMost[x] {
		if value.True(l) {
			high = min(high, k)
		} else if value.False(l) {
			low = max(low, k+1)
		}
	}
	return low, high
}

func (r *rising) Propagate(s sat.Search) error {
	for x := range len(r.atMost) - 1 {
		low, _ := r.bounds(s.Assignment(), x)
		if next, _ := r.bounds(s.Assignment(), x+1); next <= low {
			cause, effect := r.literal(s, x, low-1).Not(), r.literal(s, x+1, low).Not()
			if r.random.IntN(2) == 0 {
				s.Learn([]sat.Lit{cause.Not(), effect})
			} else {
				s.Imply(effect, []sat.Lit{cause})
			}
			break
		}
	}
	return nil
}

func (r *rising) Branch(_ sat.Search, proposed sat.Lit, _ bool) (sat.Lit, error) {
	return proposed, nil
}

func (r *rising) Complete(s sat.Search) error {
	for x := range r.atMost {
		if low, high := r.bounds(s.Assignment(), x); low < high {
			r.literal(s, x, (low+high)/2)
			break
		}
	}
	return nil
}

func TestEnumerationOverVariablesMadeOnTheWay(t *testing.T) {
	// Three of nine values in rising order; the first two, which leave room for a third; the first alone.
	for told, want := range map[int]int{3: 84, 2: 28, 1: 7, 0: 1} {
		for seed := range uint64(100) {
			random := rand.New(rand.NewPCG(seed, 0))
			e := audited(NewTuned(seed, tuning.Draw(random)), 1)
			r := &rising{atMost: []map[int]sat.Lit{{}, {}, {}}, top: 8, told: told, random: random}
			e.AddPropagator(r)
			found, count := map[[3]int]bool{}, 0
			exhausted, err := e.Enumerate(t.Context(), nil, nil, func(model sat.Assignment) bool {
				var values [3]int
				for x := range told {
					values[x], _ = r.bounds(model, x)
				}
				found[values] = true
				count++
				return true
			})
			if count != want || len(found) != want || !exhausted || err != nil {
				t.Fatalf("seed %d: %d solutions, %d distinct, want %d (error %v)", seed, count, len(found), want, err)
			}
		}
	}
}
