package term

import (
	"errors"
	"math"
)

// An Operator is an arithmetic or bit operation.
type Operator uint8

const (
	Add Operator = iota
	Subtract
	Multiply
	Divide
	Remainder
	Power
	And
	Or
	Xor
	Minus // unary; also flips the sign of a constant or function
	Complement
	Absolute
	// These two stand for a call @f(...), and are applied to the term f(...). No Table can apply them; see closures/call.go.
	Results // unary: how many terms the call returns
	Result  // binary: the one that has the second operand as its number, from 1
)

func (op Operator) String() string {
	return [...]string{"+", "-", "*", "/", `\`, "**", "&", "?", "^", "-", "~", "|", "@", "@"}[op]
}

var (
	// ErrUndefined reports an operation without a result, such as 1/0 or a+1.
	ErrUndefined = errors.New("operation undefined")
	// ErrOverflow reports a result outside 64 bits.
	ErrOverflow = errors.New("integer overflow")
)

// Unary applies Minus, Complement or Absolute.
func (t *Table) Unary(op Operator, v Value) (Value, error) {
	n, ok := t.AsInt(v)
	switch {
	case !ok && op == Minus && v != None && (t.Kind(v) == Constant || t.Kind(v) == Function):
		_, args := t.Split(v)
		return t.Function(t.Constant(t.Text(v), !t.Negated(v)), args), nil
	case !ok:
		return None, ErrUndefined
	case op == Complement:
		return t.Int(^n), nil
	case op == Absolute && n >= 0:
		return v, nil
	case n == math.MinInt64:
		return None, ErrOverflow
	}
	return t.Int(-n), nil
}

// Binary applies a binary operator.
func (t *Table) Binary(op Operator, a, b Value) (Value, error) {
	x, okX := t.AsInt(a)
	y, okY := t.AsInt(b)
	if !okX || !okY {
		return None, ErrUndefined
	}
	n, err := op.Apply(x, y)
	if err != nil {
		return None, err
	}
	return t.Int(n), nil
}

// Apply applies a binary operator to integers. Division truncates towards zero.
func (op Operator) Apply(x, y int64) (int64, error) {
	switch op {
	case Add:
		return checked(x+y, (x+y > x) == (y > 0))
	case Subtract:
		return checked(x-y, (x-y < x) == (y > 0))
	case Multiply:
		return checked(x*y, x == 0 || (x*y)/x == y && !(x == -1 && y == math.MinInt64))
	case Divide, Remainder:
		if y == 0 {
			return 0, ErrUndefined
		}
		if op == Remainder {
			return x % y, nil
		}
		return checked(x/y, x != math.MinInt64 || y != -1)
	case Power:
		return power(x, y)
	case And:
		return x & y, nil
	case Or:
		return x | y, nil
	}
	return x ^ y, nil
}

func checked(n int64, fits bool) (int64, error) {
	if !fits {
		return 0, ErrOverflow
	}
	return n, nil
}

func power(base, exponent int64) (int64, error) {
	if exponent < 0 {
		// clingo makes every negative power 0, even of 1 and -1.
		if base == 0 {
			return 0, ErrUndefined
		}
		return 0, nil
	}
	result := int64(1)
	for {
		var err error
		if exponent&1 != 0 {
			if result, err = Multiply.Apply(result, base); err != nil {
				return 0, err
			}
		}
		if exponent >>= 1; exponent == 0 {
			return result, nil
		}
		if base, err = Multiply.Apply(base, base); err != nil {
			return 0, err
		}
	}
}
