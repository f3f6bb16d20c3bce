package numbers

import (
	"slices"

	"github.com/aspjit/aspjit/internal/ground"
)

// The engine knows only linear sums, so a product gets a variable of its own. If one factor x has few values, then
//
//	x >= 3  implies  x*y >= 3*y          and          x <= 3  implies  x*y <= 3*y
//
// for a y that is not negative, and likewise for each other value. A factor with many values is cut into digits first.

// product returns x*y.
func (b *builder) product(x, y sum) sum {
	switch {
	case len(x.terms) == 0:
		return y.times(x.offset)
	case len(y.terms) == 0:
		return x.times(y.offset)
	case x.offset == y.offset && slices.Equal(x.terms, y.terms):
		x = b.absolute(x) // so that the bounds of a square are not those of two free factors
		y = x
	}
	b.tuning.Multiplied.Taken()
	z := b.newUnknown(quantity{factors: []sum{x, y}, estimate: func() interval { return b.bounds(x).times(b.bounds(y)) }})
	b.later(func() {
		if b.bounds(y).width() < b.bounds(x).width() {
			x, y = y, x
		}
		if b.bounds(x).width() < b.tuning.Digit {
			b.multiplyByCases(z, x, y, b.bounds(x))
		} else {
			b.multiplyByDigits(z, x, y)
		}
	})
	return z
}

// multiplyByCases makes z equal x*y, for an x that takes only some few values.
func (b *builder) multiplyByCases(z, x, y sum, values interval) {
	least := b.bounds(y).low
	rest, factor := z.plus(-least, x), y.minus(constant(least)) // rest = x*factor
	for n := values.low; n <= values.high; n++ {
		b.confine(b.atLeast(x, n), rest.plus(-n, factor), interval{0, largest})
		b.confine(not(b.atLeast(x, n+1)), rest.plus(-n, factor), interval{-largest, 0})
	}
}

// multiplyByDigits makes z equal x*y. It writes x as its least value plus digits, each of which has few values.
func (b *builder) multiplyByDigits(z, x, y sum) {
	b.tuning.Digits.Taken()
	values := b.bounds(x)
	place := int64(1)
	for place <= values.width()/b.tuning.Digit {
		place *= b.tuning.Digit
	}
	rest, total := x.minus(constant(values.low)), y.times(values.low)
	for most := values.width(); place > 0; most, place = place-1, place/b.tuning.Digit {
		digits := interval{0, most / place}
		digit := b.newUnknown(quantity{interval: digits, cases: []branch{{ground.Always, rest}}, divisor: place})
		part := b.newUnknown(quantity{interval: digits.times(b.bounds(y)), factors: []sum{digit, y}})
		rest, total = rest.plus(-place, digit), total.plus(place, part)
		b.confine(ground.Always, rest, interval{0, place - 1})
		b.multiplyByCases(part, digit, y, digits)
	}
	b.requireEqual(ground.Always, z, total)
}

func (i interval) width() int64 { return i.high - i.low }

// times returns the products of the integers of two intervals.
func (i interval) times(other interval) interval {
	if i.empty() || other.empty() {
		return nothing()
	}
	fitting(float64(max(-i.low, i.high)) * float64(max(-other.low, other.high)))
	corners := []int64{i.low * other.low, i.low * other.high, i.high * other.low, i.high * other.high}
	return interval{slices.Min(corners), slices.Max(corners)}
}
