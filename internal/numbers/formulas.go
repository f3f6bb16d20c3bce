package numbers

import (
	"slices"

	"github.com/aspjit/aspjit/internal/base/term"
	"github.com/aspjit/aspjit/internal/ground"
	"github.com/aspjit/aspjit/internal/ground/aspif"
	"github.com/aspjit/aspjit/internal/lang/ir"
	"github.com/aspjit/aspjit/join"
)

// Literals here are classical, and may be ground.Always or ground.Never. The rules that
// read them do so under "not not", so that they neither need nor give any support.

func not(l aspif.Lit) aspif.Lit {
	switch l {
	case ground.Always:
		return ground.Never
	case ground.Never:
		return ground.Always
	}
	return -l
}

func (b *builder) and(lits ...aspif.Lit) aspif.Lit {
	if slices.Contains(lits, ground.Never) {
		return ground.Never
	}
	switch lits = slices.Compact(withoutAlways(lits...)); len(lits) {
	case 0:
		return ground.Always
	case 1:
		return lits[0]
	}
	return b.program.Define(lits)
}

func withoutAlways(lits ...aspif.Lit) []aspif.Lit {
	return slices.DeleteFunc(slices.Clone(lits), func(l aspif.Lit) bool { return l == ground.Always })
}

func (b *builder) or(lits ...aspif.Lit) aspif.Lit { return not(b.and(negated(lits)...)) }

func negated(lits []aspif.Lit) []aspif.Lit {
	opposites := make([]aspif.Lit, len(lits))
	for i, l := range lits {
		opposites[i] = not(l)
	}
	return opposites
}

// define makes an atom that has no rule yet true just if l is, without a positive dependency.
func (b *builder) define(atom aspif.Atom, l aspif.Lit) {
	rule := aspif.Rule{Head: []aspif.Atom{atom}}
	switch {
	case l == ground.Never:
		return
	case l > 0:
		opposite := b.program.NewAtom()
		b.define(opposite, -l)
		rule.Body = []aspif.Lit{-opposite}
	case l < 0:
		rule.Body = []aspif.Lit{l}
	}
	b.program.Add(rule)
}

// require makes one of lits true.
func (b *builder) require(lits ...aspif.Lit) {
	if !slices.Contains(lits, ground.Always) {
		b.required = append(b.required, slices.DeleteFunc(lits, func(l aspif.Lit) bool { return l == ground.Never }))
	}
}

// formula returns the literal for a quoted formula.
func (b *builder) formula(t term.Value) aspif.Lit {
	functor, args := b.terms.Split(t)
	switch functor {
	case b.compare:
		return b.and(b.isDefined(args[1]), b.isDefined(args[2]), b.order(args[1], term.Relation(args[0]), args[2]))
	case b.member:
		return b.isMember(b.value(args[0]), b.integersOf(args[1]))
	case b.present:
		return b.has(b.valued[ir.Pred(args[0])], args[1:])
	case b.fails:
		return not(b.formula(args[0]))
	case b.among:
		return b.isListed(b.valued[ir.Pred(args[0])], args[1:])
	}
	parts := make([]aspif.Lit, len(args))
	for i, arg := range args {
		parts[i] = b.formula(arg)
	}
	return b.and(parts...)
}

func (b *builder) isDefined(t term.Value) aspif.Lit {
	if b.isQuoted(t) {
		if v := b.value(t); v.otherwise == term.None {
			return v.number
		}
		return ground.Always
	}
	_, args := b.terms.Split(t)
	if len(args) == 0 {
		return ground.Always
	}
	if _, known := b.defined[t]; !known {
		parts := make([]aspif.Lit, len(args))
		for i, arg := range args {
			parts[i] = b.isDefined(arg)
		}
		b.defined[t] = b.and(parts...)
	}
	return b.defined[t]
}

// A comparison is a relation between two terms.
type comparison struct {
	left, right term.Value
	relation    term.Relation
}

// order returns the literal for a comparison in the order of terms, wherever both are defined.
func (b *builder) order(left term.Value, relation term.Relation, right term.Value) aspif.Lit {
	truth := func(holds bool) aspif.Lit {
		if holds {
			return ground.Always
		}
		return ground.Never
	}
	f, xs := b.terms.Split(left)
	g, ys := b.terms.Split(right)
	if left == right || relation == 0 {
		return truth(relation.Holds(0))
	}
	if f == g && len(xs) == len(ys) && !b.isQuoted(left) {
		key := comparison{left, right, relation}
		if _, known := b.ordered[key]; !known {
			b.guard.Poll()
			result := truth(relation.Holds(0))
			for i := range slices.Backward(xs) {
				result = b.or(b.order(xs[i], relation&^term.Equal, ys[i]), b.and(b.order(xs[i], term.Equal, ys[i]), result))
			}
			b.ordered[key] = result
		}
		return b.ordered[key]
	}
	// All numbers compare alike with a term that is none, so 0 stands for them.
	x, y := b.value(left), b.value(right)
	holds := func(a, c term.Value) aspif.Lit {
		return truth(a != term.None && c != term.None && relation.Holds(b.terms.Compare(a, c)))
	}
	numeric := ground.Never
	if x.number != ground.Never && y.number != ground.Never {
		numeric = b.and(x.number, y.number, b.sign(x.minus(y.sum), relation))
	}
	return b.or(numeric, b.and(x.number, not(y.number), holds(0, y.otherwise)), b.and(not(x.number), y.number, holds(x.otherwise, 0)),
		b.and(not(x.number), not(y.number), holds(x.otherwise, y.otherwise)))
}

// sign returns the literal for "s relation 0".
func (b *builder) sign(s sum, relation term.Relation) aspif.Lit {
	switch relation {
	case 0:
		return ground.Never
	case term.GreaterEqual:
		return b.atLeast(s, 0)
	case term.Greater:
		return b.atLeast(s, 1)
	case term.Equal:
		return b.and(b.atLeast(s, 0), not(b.atLeast(s, 1)))
	}
	return not(b.sign(s, relation.Negate()))
}

// integers are a set of terms.
type integers struct {
	parts  []interval // as union returns them
	others bool       // it also has terms that are no integers
}

// integersOf returns a quoted interval, a quoted column or a single term as a set.
func (b *builder) integersOf(t term.Value) integers {
	functor, args := b.terms.Split(t)
	switch functor {
	case b.interval:
		low, high := b.value(args[0]), b.value(args[1])
		if low.number == ground.Never || high.number == ground.Never {
			return integers{}
		}
		return integers{parts: union([]interval{{low.offset, high.offset}})}
	case b.gaps:
		return b.gapsOf(args[1], int64(args[0]))
	case b.column:
		if _, ok := b.sets[t]; !ok {
			b.sets[t] = b.readColumn(b.db.Relation(ir.Pred(args[0])), int(args[1]), args[2:])
		}
		return b.sets[t]
	}
	n, ok := b.terms.AsInt(t)
	if !ok {
		return integers{others: true}
	}
	return integers{parts: []interval{{constant(n).offset, n}}}
}

func (b *builder) readColumn(relation *join.Relation, column int, others []term.Value) (set integers) {
	shape := join.IndexShape{SortBy: -1}
	for key := range relation.Arity() {
		if key != column {
			shape.Key = append(shape.Key, key)
		}
	}
	values := relation.Values()
	if len(others) > 0 {
		index := relation.Index(shape)
		index.Refresh()
		values = nil
		for entry := range slices.Chunk(index.Lookup(others), index.Stride()) {
			values = append(values, entry[0])
		}
	}
	for _, v := range values {
		n, ok := b.terms.AsInt(v)
		switch last := len(set.parts) - 1; {
		case !ok:
			set.others = true
		case last >= 0 && set.parts[last].high+1 == n:
			set.parts[last].high = constant(n).offset
		default:
			set.parts = append(set.parts, interval{constant(n).offset, n})
		}
	}
	set.parts = union(set.parts)
	return set
}

// isMember returns the literal for a value's being a number in a set.
func (b *builder) isMember(v value, set integers) aspif.Lit {
	if set.others && v.otherwise != term.None && v.number != ground.Always {
		refuse(notInteger)
	}
	// Saying which gaps the sum avoids needs no literal for those that its domain has too.
	reach := b.bounds(v.sum)
	avoided, next := []aspif.Lit{v.number}, reach.low
	for _, part := range from(set.parts, reach.low) {
		if part.low > reach.high {
			break
		}
		if below, above := not(b.atLeast(v.sum, next)), b.atLeast(v.sum, part.low); next < part.low && below != not(above) {
			avoided = append(avoided, b.or(below, above))
		}
		next = part.high + 1
	}
	return b.and(append(avoided, not(b.atLeast(v.sum, next)))...)
}
