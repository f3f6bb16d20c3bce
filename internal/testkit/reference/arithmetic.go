package reference

import (
	"math/big"

	"github.com/aspjit/aspjit/internal/base/term"
)

// unary returns the result of an operation, or nothing if it is undefined.
func (g *grounder) unary(op term.Operator, s symbol) []symbol {
	if op == term.Minus && s.signed() {
		s.negated = !s.negated
		return []symbol{s}
	}
	if s.kind != integer {
		return nil
	}
	n := big.NewInt(s.number)
	switch op {
	case term.Minus:
		n.Neg(n)
	case term.Complement:
		n.Not(n)
	case term.Absolute:
		n.Abs(n)
	}
	return g.narrow(n)
}

// binary returns the result of an operation, or nothing if it is undefined.
func (g *grounder) binary(op term.Operator, left, right symbol) []symbol {
	if left.kind != integer || right.kind != integer {
		return nil
	}
	if (op == term.Divide || op == term.Remainder) && right.number == 0 || op == term.Power && left.number == 0 && right.number < 0 {
		return nil
	}
	x, y := big.NewInt(left.number), big.NewInt(right.number)
	switch op {
	case term.Add:
		x.Add(x, y)
	case term.Subtract:
		x.Sub(x, y)
	case term.Multiply:
		x.Mul(x, y)
	case term.Divide:
		x.Quo(x, y)
	case term.Remainder:
		x.Rem(x, y)
	case term.And:
		x.And(x, y)
	case term.Or:
		x.Or(x, y)
	case term.Xor:
		x.Xor(x, y)
	case term.Power:
		if right.number < 0 {
			return []symbol{number(0)}
		}
		// Past 64 only the parity of the exponent matters: all but 0, 1 and -1 overflow.
		x.Exp(x, big.NewInt(min(right.number, 64+right.number%2)), nil)
	}
	return g.narrow(x)
}

// add is for sums of weights, which no guard excuses.
func (b *budget) add(x, y int64) int64 {
	if x+y < x != (y < 0) {
		b.fail(ErrOverflow)
	}
	return x + y
}

// holds reports whether a relation accepts the outcome of a comparison.
func holds(relation term.Relation, order int) bool {
	switch relation {
	case term.Less:
		return order < 0
	case term.LessEqual:
		return order <= 0
	case term.Equal:
		return order == 0
	case term.NotEqual:
		return order != 0
	case term.GreaterEqual:
		return order >= 0
	}
	return order > 0
}
