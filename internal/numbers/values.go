package numbers

import (
	"github.com/aspjit/aspjit/internal/base/term"
	"github.com/aspjit/aspjit/internal/ground"
	"github.com/aspjit/aspjit/internal/ground/aspif"
	"github.com/aspjit/aspjit/internal/lang/ir"
	"github.com/aspjit/aspjit/join"
)

// A builder turns the quoted terms of a ground program into sums, and its formulas into literals.
//
// It works in two steps, because a variable on a cycle has no bounds until all sums are known. First every term is
// prepared, and what needs bounds is put off. Then the bounds are settled, and the rest is done.
type builder struct {
	*layout
	program *aspif.Program

	unknowns  []quantity
	finished  []unknown // each after those that it is made of, but for cycles
	cyclic    bool
	improving bool // some best value was still getting better when the bounds were settled
	unproven  []goal
	partial   bool // see Model.Partial
	values    map[term.Value]value
	atoms     map[aspif.Atom]unknown
	groups    map[prefix]*grouping
	sets      map[term.Value]integers
	reached   map[unknown][]interval
	pairings  int // of intervals, in all calls of reach

	// What is known of function terms. They share their parts, so a walk that forgot would be exponential.
	prepared map[term.Value]bool
	defined  map[term.Value]aspif.Lit
	ordered  map[comparison]aspif.Lit

	settled   bool
	unsettled []func() // what settle has to do first
	deferred  []chore

	forms    []*form
	byTerms  map[string]*form
	required [][]aspif.Lit // clauses, which join the program after the proofs
}

// A quantity is what an unknown stands for: an atom, a long sum, or else a variable.
type quantity struct {
	interval
	estimate func() interval // its values, from those that its parts have now; nil if they are given
	atom     aspif.Atom
	sum      *sum
	domain   []interval // of a guess
	derived  bool       // it equals one of several sums, which may lead back to it
	best     bool       // it is the greatest of those sums instead
	used     bool       // by a sum, while it was being worked out
	term     term.Value // that it was made for

	// A variable is the greatest of its cases that hold, divided by the divisor unless that is 0, or the product of its factors.
	// One that has neither is guessed, and present says whether it means anything.
	cases   []branch
	divisor int64
	factors []sum
	present aspif.Lit
}

// A branch is a sum that counts where a condition holds.
type branch struct {
	condition aspif.Lit
	sum
}

// A value is a sum wherever number holds. Elsewhere it is some other term, or term.None if it is undefined.
type value struct {
	sum
	number    aspif.Lit
	otherwise term.Value
}

// isTerm reports whether a value can be a term that is no number.
func (v value) isTerm() bool { return v.otherwise != term.None && v.number != ground.Always }

func number(s sum) value { return value{s, ground.Always, term.None} }

func newBuilder(l *layout, program *aspif.Program) *builder {
	return &builder{
		layout: l, program: program, values: map[term.Value]value{}, atoms: map[aspif.Atom]unknown{},
		groups: map[prefix]*grouping{}, sets: map[term.Value]integers{}, byTerms: map[string]*form{}, reached: map[unknown][]interval{},
		prepared: map[term.Value]bool{}, defined: map[term.Value]aspif.Lit{}, ordered: map[comparison]aspif.Lit{},
	}
}

func (b *builder) isQuoted(t term.Value) bool {
	functor, _ := b.terms.Split(t)
	return functor == b.variable || functor == b.total || functor == b.operation
}

// prepare works out the values within a term or formula.
func (b *builder) prepare(t term.Value) {
	b.machine.Guard.Poll()
	if b.isQuoted(t) {
		b.value(t)
		return
	}
	_, args := b.terms.Split(t)
	for _, arg := range args {
		if b.prepared[arg] {
			continue
		}
		if b.prepare(arg); b.terms.Kind(arg) == term.Function && !b.isQuoted(arg) {
			b.prepared[arg] = true
		}
	}
}

func (b *builder) value(t term.Value) value {
	if n, ok := b.terms.AsInt(t); ok {
		return number(constant(n))
	}
	v, ok := b.values[t]
	if ok {
		for _, a := range v.terms {
			b.unknowns[a.unknown].used = true
		}
		return v
	}
	outer := b.inHand
	b.inHand = t
	switch functor, args := b.terms.Split(t); functor {
	case b.variable:
		v = b.variableValue(t, b.valued[ir.Pred(args[0])], int(args[1]), args[2:])
	case b.total:
		v = b.totalValue(t, b.totals[args[0]])
	case b.operation:
		v = b.operationValue(term.Operator(args[0]), args[1:])
	default:
		b.inHand = outer
		return value{number: ground.Never, otherwise: t}
	}
	v.sum = b.shortened(v.sum)
	b.values[t], b.inHand = v, outer
	return v
}

// newUnknown adds an unknown whose parts are all known.
func (b *builder) newUnknown(q quantity) sum {
	if q.term = b.inHand; q.estimate != nil {
		q.interval = nothing()
	}
	b.unknowns, b.finished = append(b.unknowns, q), append(b.finished, unknown(len(b.unknowns)))
	return only(unknown(len(b.unknowns) - 1))
}

// shortened names a long sum, which keeps a chain of them linear, and the forms that read it short.
func (b *builder) shortened(s sum) sum {
	if len(s.terms) < b.tuning.LongSum {
		return s
	}
	b.tuning.Named.Taken()
	return b.newUnknown(quantity{sum: &s, estimate: func() interval { return b.bounds(s) }})
}

// truth returns the sum that is 1 if l holds, and otherwise 0.
func (b *builder) truth(l aspif.Lit) sum {
	switch {
	case l == ground.Always:
		return constant(1)
	case l == ground.Never:
		return sum{}
	case l < 0:
		return constant(1).minus(b.truth(-l))
	}
	if _, ok := b.atoms[l]; !ok {
		b.atoms[l] = b.newUnknown(quantity{interval: interval{0, 1}, atom: l}).terms[0].unknown
	}
	return only(b.atoms[l])
}

// A prefix is so many of the first columns of a table.
type prefix struct {
	pred    ir.Pred
	columns int
}

// A grouping finds the rows of a table by their first columns.
type grouping struct {
	keys *join.Relation
	rows [][]int
}

func (b *builder) rowsOf(pred ir.Pred, key []term.Value) []int {
	g, table := b.groups[prefix{pred, len(key)}], b.db.Relation(pred)
	if g == nil {
		g = &grouping{keys: join.NewRelation(len(key), b.machine.Guard)}
		for row := range table.Len() {
			group, fresh := g.keys.Insert(table.Row(row)[:len(key)])
			if fresh {
				g.rows = append(g.rows, nil)
			}
			g.rows[group] = append(g.rows[group], row)
		}
		b.groups[prefix{pred, len(key)}] = g
	}
	if group := g.keys.Find(key); group >= 0 {
		return g.rows[group]
	}
	return nil
}

// later runs work once the bounds are settled.
func (b *builder) later(work func()) { b.deferred = append(b.deferred, chore{b.inHand, work}) }

// A chore is work that has been put off, and the term that it is for.
type chore struct {
	term term.Value
	work func()
}
