package term

import (
	"cmp"
	"strings"
)

// Compare orders terms as clingo does: by kind, then functions by sign, arity, name and arguments.
// Terms are interned, so two functions with the same functor and arity differ in some argument.
func (t *Table) Compare(a, b Value) int {
	// Only the first differing argument matters, so deep terms need no stack.
	for a != b {
		if a < firstEntry && b < firstEntry {
			return cmp.Compare(a, b)
		}
		if a < firstEntry || b < firstEntry || t.entry(a).kind == Integer {
			x, _ := t.AsInt(a)
			y, _ := t.AsInt(b)
			return cmp.Or(cmp.Compare(t.Kind(a), t.Kind(b)), cmp.Compare(x, y))
		}
		switch x, y := t.entry(a), t.entry(b); {
		case x.kind != y.kind:
			return cmp.Compare(x.kind, y.kind)
		case x.negated != y.negated && x.negated:
			return 1
		case x.negated != y.negated:
			return -1
		case x.kind != Function:
			return strings.Compare(t.textOf(x), t.textOf(y))
		}
		f, xs := t.Split(a)
		g, ys := t.Split(b)
		if len(xs) != len(ys) {
			return cmp.Compare(len(xs), len(ys))
		}
		if f != g {
			return strings.Compare(t.Text(f), t.Text(g))
		}
		i := 0
		for xs[i] == ys[i] {
			i++
		}
		a, b = xs[i], ys[i]
	}
	return 0
}

// A Relation is a comparison operator, stored as the set of orderings in which it holds.
type Relation uint8

const (
	Less Relation = 1 << iota
	Equal
	Greater
	LessEqual    = Less | Equal
	GreaterEqual = Greater | Equal
	NotEqual     = Less | Greater
)

// Holds reports whether r accepts order, which is -1, 0 or 1.
func (r Relation) Holds(order int) bool { return r>>uint(order+1)&1 != 0 }

// Negate returns the relation that holds exactly when r does not.
func (r Relation) Negate() Relation { return r ^ (Less | Equal | Greater) }

// Flip returns the relation with its operands exchanged.
func (r Relation) Flip() Relation { return r&Equal | r&Less<<2 | r&Greater>>2 }

func (r Relation) String() string {
	return [...]string{Less: "<", Equal: "=", Greater: ">", LessEqual: "<=", GreaterEqual: ">=", NotEqual: "!="}[r]
}
