package rewrite

import (
	"slices"

	"github.com/aspjit/aspjit/internal/base/term"
	"github.com/aspjit/aspjit/internal/lang/ast"
	"github.com/aspjit/aspjit/internal/lang/ir"
)

// A binding works out, in linear time, which variables of one scope its literals bind.
// Variables outside the scope count as bound.
type binding struct {
	first   ir.Var
	bound   []bool      // indexed from first
	unbound int         // how many are not
	waiting [][]*binder // indexed from first
	ready   []*binder
}

// A binder binds the variables of a pattern once it no longer waits for others.
type binder struct {
	pattern ir.Term
	missing int
}

// bindAll returns the variables from first up to end that the lifted literals do not bind.
// It appends ranges for those that only comparisons confine.
func (r *rewriter) bindAll(literals conjunction, first, end ir.Var) (conjunction, []ir.Var) {
	b := binding{first: first, bound: make([]bool, end-first), unbound: int(end - first)}
	for _, l := range literals {
		if l.Binds() {
			eachVar(b.bind, l.Args...)
		}
	}
	if b.unbound == 0 {
		return literals, nil
	}
	b.waiting = make([][]*binder, end-first)
	for _, l := range literals {
		r.addBinders(&b, l)
	}
	b.propagate()
	if b.unbound > 0 {
		literals = append(literals, r.inferRanges(&b, literals)...)
	}
	var unsafe []ir.Var
	for v := first; v < end; v++ {
		if !b.isBound(v) {
			unsafe = append(unsafe, v)
		}
	}
	return literals, unsafe
}

func (r *rewriter) addBinders(b *binding, l ir.Literal) {
	match := func(pattern ir.Term, needs ...ir.Term) {
		if !r.unsolvable(pattern) {
			b.add(pattern, needs)
		}
	}
	switch {
	case l.Kind == ir.Range:
		match(l.Args[0], l.Args[1:]...)
	case l.Kind == ir.Comparison && l.Relation == term.Equal:
		match(l.Args[0], l.Args[1])
		match(l.Args[1], l.Args[0])
	case l.Kind == ir.AggregateLiteral && l.Sign == ast.Positive && slices.ContainsFunc(l.Aggregate.Guards, assigns):
		match(l.Aggregate.Guards[0].Term, ir.VarTerms(l.Aggregate.Globals)...) // lifting has left it no other guard
	}
}

func (b *binding) isBound(v ir.Var) bool {
	return v < b.first || int(v-b.first) >= len(b.bound) || b.bound[v-b.first]
}

func (b *binding) add(pattern ir.Term, needs []ir.Term) {
	next := &binder{pattern: pattern}
	eachVar(func(v ir.Var) {
		if !b.isBound(v) {
			next.missing++
			b.waiting[v-b.first] = append(b.waiting[v-b.first], next)
		}
	}, needs...)
	if next.missing == 0 {
		b.ready = append(b.ready, next)
	}
}

func (b *binding) bind(v ir.Var) {
	if b.isBound(v) {
		return
	}
	b.bound[v-b.first] = true
	b.unbound--
	if b.waiting == nil {
		return
	}
	for _, next := range b.waiting[v-b.first] {
		if next.missing--; next.missing == 0 {
			b.ready = append(b.ready, next)
		}
	}
}

func (b *binding) propagate() {
	for len(b.ready) > 0 {
		next := b.ready[len(b.ready)-1]
		b.ready = b.ready[:len(b.ready)-1]
		eachVar(b.bind, next.pattern)
	}
}

// reportUnsafe skips generated variables: they are unsafe only if one of the user's is.
func (r *rewriter) reportUnsafe(v variable) {
	const advice = "variable %s is unsafe: bind it with a positive atom in %s, such as dom(%[1]s), or with %[1]s = ..."
	switch {
	case v.name == "":
	case v.name == anonymous:
		r.errorf(v.pos, "variable _ is unsafe: it can stand only for an argument of an atom in a body or a condition")
	case v.global:
		r.errorf(v.pos, advice, v.name, "the body")
	default:
		r.errorf(v.pos, advice, v.name, `its condition after ":"`)
	}
}
