package sat

import (
	"math/rand/v2"
	"slices"
	"testing"
)

func TestSimplify(t *testing.T) {
	for _, test := range []struct {
		clause, want []Lit
		needed       bool
	}{
		{nil, nil, true},
		{[]Lit{5, False, 2, 5, False}, []Lit{2, 5}, true},
		{[]Lit{4, 2, 5}, nil, false},
		{[]Lit{4, True}, nil, false},
	} {
		if got, needed := Simplify(slices.Clone(test.clause)); needed != test.needed || !slices.Equal(got, test.want) {
			t.Errorf("Simplify(%v) = %v, %t", test.clause, got, needed)
		}
	}
}

func TestSimplifiedAtLeastSaysTheSame(t *testing.T) {
	const vars = 5
	random := rand.New(rand.NewPCG(1, 1))
	fixed := append(Assignment{1, -1}, make(Assignment, 2*vars)...)
	holds := func(c AtLeast, world int) bool {
		isTrue := func(l Lit) bool { return (world>>l.Var()&1 == 1) != l.Negative() }
		for _, term := range c.Terms {
			if isTrue(term.Lit) {
				c.Bound -= term.Weight
			}
		}
		return c.Bound <= 0 || !isTrue(c.Condition)
	}
	for range 2000 {
		c := AtLeast{Condition: Lit(random.IntN(len(fixed))), Bound: random.Int64N(12)}
		for range random.IntN(8) {
			c.Terms = append(c.Terms, Term{Lit(random.IntN(len(fixed))), 1 + random.Int64N(4)})
		}
		simple := AtLeast{c.Condition, slices.Clone(c.Terms), c.Bound}
		_, needed := simple.Simplify(fixed)
		for world := 1; world < 2<<vars; world += 2 {
			if holds(c, world) != (!needed || holds(simple, world)) {
				t.Fatalf("%v became %v (needed %t)", c, simple, needed)
			}
		}
	}
}
