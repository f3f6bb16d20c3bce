package numbers

import (
	"github.com/aspjit/aspjit/internal/base/term"
	"github.com/aspjit/aspjit/internal/ground"
)

// Linear operations are sums of their operands. An absolute value, a quotient or a product takes a variable of its own.

func (b *builder) operationValue(op term.Operator, operands []term.Value) value {
	x, y := b.value(operands[0]), b.value(operands[len(operands)-1])
	result := value{number: b.and(x.number, y.number), otherwise: term.None}
	if op == term.Minus && x.isTerm() {
		result.otherwise, _ = b.terms.Unary(op, x.otherwise) // a symbol has a negation too; anything else gives None
	}
	switch {
	case result.number == ground.Never:
	case op == term.Add:
		result.sum = x.plus(1, y.sum)
	case op == term.Subtract:
		result.sum = x.minus(y.sum)
	case op == term.Minus:
		result.sum = x.times(-1)
	case op == term.Multiply:
		result.sum = b.product(x.sum, y.sum)
	case op == term.Power: // the reading lets only squares through
		result.sum = b.product(x.sum, x.sum)
	case op == term.Absolute:
		result.sum = b.absolute(x.sum)
	case y.offset == 0:
		result.number = ground.Never
	case op == term.Divide && y.offset < 0:
		result.sum = b.quotient(x.sum, -y.offset).times(-1)
	case op == term.Divide:
		result.sum = b.quotient(x.sum, y.offset)
	default:
		quotient := b.terms.Function(b.operation, []term.Value{term.Value(term.Divide), operands[0], operands[1]})
		result.sum = x.plus(-y.offset, b.value(quotient).sum)
	}
	return result
}

func (b *builder) absolute(x sum) sum {
	y := b.newUnknown(quantity{cases: []branch{{ground.Always, x}, {ground.Always, x.times(-1)}}, estimate: func() interval {
		if i := b.bounds(x); !i.empty() {
			return interval{max(0, i.low, -i.high), max(-i.low, i.high)}
		}
		return nothing()
	}})
	b.later(func() {
		b.requireEqual(b.atLeast(x, 0), y, x)
		b.requireEqual(not(b.atLeast(x, 0)), y, x.times(-1))
	})
	return y
}

// quotient divides by a positive number, rounding towards 0.
func (b *builder) quotient(x sum, divisor int64) sum {
	q := b.newUnknown(quantity{cases: []branch{{ground.Always, x}}, divisor: divisor, estimate: func() interval {
		if i := b.bounds(x); !i.empty() {
			return interval{i.low / divisor, i.high / divisor}
		}
		return nothing()
	}})
	b.later(func() {
		remainder := x.plus(-divisor, q)
		b.confine(ground.Always, remainder, interval{1 - divisor, divisor - 1})
		b.confine(b.atLeast(x, 0), remainder, interval{0, largest})
		b.confine(not(b.atLeast(x, 0)), remainder, interval{-largest, 0})
	})
	return q
}
