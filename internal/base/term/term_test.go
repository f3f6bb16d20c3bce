package term

import (
	"errors"
	"math"
	"math/big"
	"strings"
	"testing"
)

func TestOrderAndFormat(t *testing.T) {
	terms := NewTable()
	f, minusF, g := terms.Constant("f", false), terms.Constant("f", true), terms.Constant("g", false)
	apply := func(functor Value, args ...Value) Value { return terms.Function(functor, args) }
	ascending := []Value{
		Inf, terms.Int(math.MinInt64), -3, 1, terms.Int(1 << 40), Unit, f, g, minusF, terms.String("a\"\\\n"),
		apply(Unit, 1), apply(f, 1), apply(f, f), apply(g, 1), apply(Unit, 1, 2), apply(f, 1, apply(g, 2)), apply(minusF, 1), Sup,
	}
	want := `#inf -9223372036854775808 -3 1 1099511627776 () f g -f "a\"\\\n" (1,) f(1) f(f) g(1) (1,2) f(1,g(2)) -f(1) #sup`
	for i, a := range ascending {
		if got := terms.Format(a); got != strings.Fields(want)[i] {
			t.Errorf("got %s, want %s", got, strings.Fields(want)[i])
		}
		for k, b := range ascending {
			if got := terms.Compare(a, b); got != max(-1, min(1, i-k)) {
				t.Errorf("comparing %s with %s gives %d", terms.Format(a), terms.Format(b), got)
			}
		}
	}
}

func TestDeepTerms(t *testing.T) {
	const depth = 300_000
	terms := NewTable()
	f, a, b := terms.Constant("f", false), Value(1), Value(2)
	for range depth {
		a, b = terms.Function(f, []Value{a}), terms.Function(f, []Value{b})
	}
	if terms.Compare(a, b) >= 0 || len(terms.Format(a)) != 3*depth+1 {
		t.Error("deep terms are compared or printed wrongly")
	}
}

func TestForksAreIndependent(t *testing.T) {
	base := NewTable()
	shared := base.String("shared")
	one, other := base.Fork(), base.Fork()
	x, y := one.String("x"), other.String("y")
	if one.String("shared") != shared || one.Text(x) != "x" || other.Text(y) != "y" || base.Len() != one.Len()-1 {
		t.Error("forks see each other's terms")
	}
}

func TestArithmeticAgainstBigIntegers(t *testing.T) {
	numbers := []int64{math.MinInt64, math.MinInt64 + 1, -1 << 32, -1<<30 - 1, -7, -2, -1, 0, 1, 2, 3, 63, 1 << 30, 1 << 32, math.MaxInt64}
	for op, exact := range map[Operator]func(z, x, y *big.Int) *big.Int{
		Add: (*big.Int).Add, Subtract: (*big.Int).Sub, Multiply: (*big.Int).Mul, Divide: (*big.Int).Quo, Remainder: (*big.Int).Rem,
		Power: func(z, x, y *big.Int) *big.Int { return z.Exp(x, y, nil) },
	} {
		for _, x := range numbers {
			for _, y := range numbers {
				got, err := op.Apply(x, y)
				if y == 0 && (op == Divide || op == Remainder) {
					if !errors.Is(err, ErrUndefined) {
						t.Errorf("%d%s0 gives %d, %v", x, op, got, err)
					}
				} else if op != Power || 0 <= y && y < 100 {
					want := exact(new(big.Int), big.NewInt(x), big.NewInt(y))
					if want.IsInt64() != (err == nil) || err == nil && got != want.Int64() {
						t.Errorf("%d%s%d gives %d, %v; want %s", x, op, y, got, err, want)
					}
				}
			}
		}
	}
}
