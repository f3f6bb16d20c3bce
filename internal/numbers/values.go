package numbers

import (
	"slices"

	"github.com/aspjit/aspjit/internal/base/limit"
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
	terms   *term.Table
	program *aspif.Program

	unknowns []quantity
	finished []unknown // each after those that it is made of, but for cycles
	cyclic   bool
	values   map[term.Value]value
	atoms    map[aspif.Atom]unknown
	groups   map[ir.Pred]*grouping
	sets     map[term.Value]integers
	reached  map[unknown][]interval
	pairings int // of intervals, in all calls of reach

	// What is known of function terms. They share their parts, so a walk that forgot would be exponential.
	prepared map[term.Value]bool
	defined  map[term.Value]aspif.Lit
	ordered  map[comparison]aspif.Lit

	settled  bool
	deferred []func()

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
	used     bool       // by a sum, while it was being worked out
}

// A value is a sum wherever number holds. Elsewhere it is some other term, or term.None if it is undefined.
type value struct {
	sum
	number    aspif.Lit
	otherwise term.Value
}

func number(s sum) value { return value{s, ground.Always, term.None} }

func newBuilder(l *layout, program *aspif.Program) *builder {
	return &builder{
		layout: l, terms: l.machine.Terms, program: program, values: map[term.Value]value{}, atoms: map[aspif.Atom]unknown{},
		groups: map[ir.Pred]*grouping{}, sets: map[term.Value]integers{}, byTerms: map[string]*form{}, reached: map[unknown][]interval{},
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
	switch functor, args := b.terms.Split(t); functor {
	case b.variable:
		v = b.variableValue(t, b.valued[ir.Pred(args[0])], int(args[1]), args[2:])
	case b.total:
		v = b.totalValue(t, b.totals[args[0]])
	case b.operation:
		v = b.operationValue(term.Operator(args[0]), args[1:])
	default:
		return value{number: ground.Never, otherwise: t}
	}
	v.sum = b.shortened(v.sum)
	b.values[t] = v
	return v
}

// newUnknown adds an unknown whose parts are all known.
func (b *builder) newUnknown(q quantity) sum {
	if q.estimate != nil {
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

// A grouping finds the rows of a table by their first columns.
type grouping struct {
	keys *join.Relation
	rows [][]int
}

func (b *builder) rowsOf(pred ir.Pred, key []term.Value) []int {
	g, table := b.groups[pred], b.db.Relation(pred)
	if g == nil {
		g = &grouping{keys: join.NewRelation(len(key), b.machine.Guard)}
		for row := range table.Len() {
			group, fresh := g.keys.Insert(table.Row(row)[:len(key)])
			if fresh {
				g.rows = append(g.rows, nil)
			}
			g.rows[group] = append(g.rows[group], row)
		}
		b.groups[pred] = g
	}
	if group := g.keys.Find(key); group >= 0 {
		return g.rows[group]
	}
	return nil
}

// has returns the literal for a key's having a value.
func (b *builder) has(p *predicate, key []term.Value) aspif.Lit {
	if row := b.db.Relation(p.has).Find(key); row >= 0 {
		return b.db.Tables[p.has].Atom(row)
	}
	return ground.Never
}

// A way is a condition under which something has a value.
type way struct {
	condition aspif.Lit
	value     term.Value
}

// variableValue returns the value in one column of a key. While its ways are worked out a placeholder stands for it,
// so that a way which leads back to the key is noticed. Only then, or with several ways, does it need a variable.
func (b *builder) variableValue(t term.Value, p *predicate, column int, key []term.Value) value {
	var ways []way
	for _, row := range b.rowsOf(p.ways, key) {
		table := b.db.Tables[p.ways]
		ways = append(ways, way{table.Atom(row), table.Relation.Row(row)[len(key)+slices.Index(p.columns, column)]})
	}
	has, blame := b.has(p, key), refusal{{pred: p.pred, column: column}}
	switch {
	case has == ground.Never || ways == nil:
		return number(sum{})
	case p.guessed && slices.ContainsFunc(ways, func(w way) bool { return b.isQuoted(w.value) }):
		return number(b.follower(has, ways, blame))
	case p.guessed:
		return number(b.guess(has, ways, blame))
	}
	b.unknowns = append(b.unknowns, quantity{interval: interval{0, 0}, sum: new(sum)})
	u, values := unknown(len(b.unknowns)-1), make([]value, len(ways))
	b.values[t] = number(only(u))
	for i, w := range ways {
		values[i] = b.value(w.value)
		if values[i].otherwise == term.None {
			values[i].number = ground.Always // where it is undefined, the way does not hold
		} else if len(ways) > 1 || b.unknowns[u].used || values[i].number == ground.Never {
			limit.Abort(blame)
		}
	}
	if len(ways) == 1 && !b.unknowns[u].used {
		return values[0]
	}
	b.tuning.Equations.Taken()
	b.cyclic, b.finished = b.cyclic || b.unknowns[u].used, append(b.finished, u)
	b.unknowns[u] = quantity{interval: nothing(), derived: true, estimate: func() interval {
		all := nothing()
		for _, v := range values {
			all = all.hull(b.bounds(v.sum))
		}
		return all
	}}
	b.later(func() {
		b.restAtLeast(only(u), has)
		for i, w := range ways {
			b.requireEqual(w.condition, only(u), values[i].sum)
		}
	})
	return number(only(u))
}

// guess returns a variable that can take all the values of some ways.
func (b *builder) guess(has aspif.Lit, ways []way, blame refusal) sum {
	var domain []interval
	for _, w := range ways {
		set := b.integersOf(w.value)
		if set.others {
			limit.Abort(blame)
		}
		domain = append(domain, set.parts...)
	}
	if domain = union(domain); domain == nil {
		return sum{}
	}
	x := b.newUnknown(quantity{interval: domain[0].hull(domain[len(domain)-1]), domain: domain})
	b.later(func() { b.restAtLeast(x, has) })
	return x
}

// follower returns the value of a column that a choice computes from its other columns, as in task(J,T,T+D).
func (b *builder) follower(has aspif.Lit, ways []way, blame refusal) sum {
	if slices.ContainsFunc(ways, func(w way) bool { return !b.isQuoted(w.value) }) {
		limit.Abort(blame) // two columns might follow each other
	}
	sums := make([]sum, len(ways))
	for i, w := range ways {
		sums[i] = b.value(w.value).sum
	}
	if len(sums) == 1 {
		return sums[0]
	}
	x := b.newUnknown(quantity{estimate: func() interval { return b.hull(sums) }})
	b.later(func() { b.restAtLeast(x, has) })
	return x
}

// restAtLeast gives a variable its least value where it means nothing, so that it adds no answers.
func (b *builder) restAtLeast(x sum, meaningful aspif.Lit) {
	b.require(meaningful, not(b.atLeast(x, b.bounds(x).low+1)))
}

// later runs work once the bounds are settled.
func (b *builder) later(work func()) { b.deferred = append(b.deferred, work) }

// settleWork bounds the estimates that are made for cycles.
const settleWork = 1 << 26

// settle gives every unknown its bounds. A value is derived along a path without a repeated key, so as many
// rounds as there are derived variables find all values, although the bounds on a cycle would grow for ever.
func (b *builder) settle() {
	round := func(derivedToo bool) (changed bool) {
		b.machine.Guard.Poll()
		for _, u := range b.finished {
			if q := &b.unknowns[u]; q.estimate != nil && (derivedToo || !q.derived) {
				estimate := q.estimate()
				q.interval, changed = estimate, changed || estimate != q.interval
			}
		}
		return changed
	}
	rounds, work := 0, len(b.values)
	for _, q := range b.unknowns {
		if q.derived {
			rounds++
		}
	}
	for changed := round(true); b.cyclic && changed && rounds > 0; changed, rounds = round(true), rounds-1 {
		if work += len(b.values); work > settleWork {
			limit.Abort(refusal{})
		}
	}
	for u := range b.unknowns {
		if q := &b.unknowns[u]; q.derived && q.empty() {
			q.interval = interval{}
		}
	}
	round(false)
	b.settled = true
}

// between returns the integers that can lie between two values.
func (b *builder) between(low, high term.Value) []interval {
	first, last := b.value(low), b.value(high)
	if low == high && first.otherwise != term.None && first.number != ground.Always {
		limit.Abort(refusal{})
	}
	// Ends that move together skip the holes between their values, which may be far more than the values.
	if slices.Equal(first.terms, last.terms) && !b.bounds(first.sum).empty() && !b.bounds(last.sum).empty() {
		parts := b.reach(sum{terms: first.terms})
		for i, part := range parts {
			parts[i] = interval{part.low + first.offset, part.high + last.offset}
		}
		return union(parts)
	}
	return union([]interval{{b.bounds(first.sum).low, b.bounds(last.sum).high}})
}
