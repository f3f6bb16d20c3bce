package numbers

import (
	"slices"

	"github.com/aspjit/aspjit/internal/base/term"
	"github.com/aspjit/aspjit/internal/ground"
	"github.com/aspjit/aspjit/internal/ground/aspif"
)

// A way is a condition under which something has a value.
type way struct {
	condition aspif.Lit
	value     term.Value
	guards    term.Value // formulas that the condition implies, or term.None
}

func (b *builder) waysOf(p *predicate, column int, key []term.Value) (ways []way) {
	table := b.db.Tables[p.ways]
	for _, row := range b.rowsOf(p.ways, key) {
		rest := table.Relation.Row(row)[len(p.keys):]
		w := way{table.Atom(row), rest[slices.Index(p.columns, column)], term.None}
		if len(rest) > len(p.columns) {
			w.guards = rest[len(p.columns)]
		}
		ways = append(ways, w)
	}
	return ways
}

func alike(ways []way) bool {
	return !slices.ContainsFunc(ways, func(w way) bool { return w.value != ways[0].value })
}

// has returns the literal for a key's having a value.
func (b *builder) has(p *predicate, key []term.Value) aspif.Lit {
	if row := b.db.Relation(p.has).Find(key); row >= 0 {
		return b.db.Tables[p.has].Atom(row)
	}
	return ground.Never
}

// hasAny returns the literal for a value of some key with the name of a variable.
func (b *builder) hasAny(p *predicate, name []term.Value) aspif.Lit {
	if p.names == len(p.keys) {
		return b.has(p, name)
	}
	b.tuning.Shared.Taken()
	var some []aspif.Lit
	for _, row := range b.rowsOf(p.has, name) {
		some = append(some, b.db.Tables[p.has].Atom(row))
	}
	return b.or(some...)
}

// variableValue returns the value in one column of a key.
func (b *builder) variableValue(t term.Value, p *predicate, column int, key []term.Value) value {
	has, ways := b.hasAny(p, key), b.waysOf(p, column, key)
	switch {
	case has == ground.Never || ways == nil:
		return number(sum{})
	case p.guessed && slices.ContainsFunc(ways, func(w way) bool { return b.isOpen(w.value) }):
		return number(b.follower(t, has, ways))
	case p.guessed:
		return number(b.guess(has, ways))
	}
	return b.derivedValue(t, has, ways, p.direction)
}

// derivedValue returns the value that some ways give a key: that of any which holds, or, with a direction, the best of those.
// It needs a variable only with several sums, or on a cycle. The variable is the value times the direction, so greater is better.
func (b *builder) derivedValue(t term.Value, has aspif.Lit, ways []way, direction int64) value {
	sign := direction | 1
	u, cases, otherwise := b.placeholder(t, sign), make([]branch, len(ways)), term.None
	oneSum := alike(ways)
	for i, w := range ways {
		v := b.value(w.value)
		switch {
		case !v.isTerm():
			v = number(v.sum) // where it is undefined, the way does not hold
		case direction != 0 || otherwise != term.None && otherwise != v.otherwise:
			refuse(notInteger) // a key may have one other term, such as #inf or none
		default:
			otherwise = v.otherwise
		}
		if oneSum && !b.unknowns[u].used {
			return v
		}
		cases[i] = branch{b.and(w.condition, v.number), v.times(sign)}
	}
	result := number(only(u).times(sign))
	if otherwise != term.None {
		if b.unknowns[u].used {
			refuse(notInteger)
		}
		conditions := make([]aspif.Lit, len(cases))
		for i, c := range cases {
			conditions[i] = c.condition
		}
		has = b.or(conditions...)
		result.number, result.otherwise = has, otherwise
	}
	b.tuning.Equations.Taken()
	b.resolve(u, quantity{best: direction != 0, cases: cases, estimate: b.guardedHull(cases, ways)})
	b.later(func() {
		b.restAtLeast(only(u), has)
		for _, c := range cases {
			if direction == 0 {
				b.requireEqual(c.condition, only(u), c.sum)
			} else {
				b.confine(c.condition, only(u).minus(c.sum), interval{0, largest})
			}
		}
	})
	return result
}

// guess returns a variable that can take all the values of some ways.
func (b *builder) guess(has aspif.Lit, ways []way) sum {
	var domain []interval
	for _, w := range ways {
		set := b.integersOf(w.value)
		if set.others {
			refuse(notInteger)
		}
		domain = append(domain, set.parts...)
	}
	if domain = union(domain); domain == nil {
		return sum{}
	}
	x := b.newUnknown(quantity{interval: domain[0].hull(domain[len(domain)-1]), domain: domain, present: has})
	b.later(func() { b.restAtLeast(x, has) })
	return x
}

// isOpen reports whether what a choice offers a column depends on other unknowns.
func (b *builder) isOpen(domain term.Value) bool {
	functor, ends := b.terms.Split(domain)
	return b.isQuoted(domain) || functor == b.interval && slices.ContainsFunc(ends, b.isQuoted)
}

// follower returns the value of a guessed column that depends on other unknowns, as in task(J,T,T+D) or in V = 0..Stock.
// The tests of the choice confine it, so it only needs bounds that are wide enough.
func (b *builder) follower(t term.Value, has aspif.Lit, ways []way) sum {
	u := b.placeholder(t, 1)
	var ends []sum
	for _, w := range ways {
		terms := []term.Value{w.value}
		if functor, args := b.terms.Split(w.value); functor == b.interval {
			terms = args
		} else if !b.isQuoted(w.value) {
			set := b.integersOf(w.value)
			if terms = nil; set.others {
				refuse(notInteger)
			} else if len(set.parts) > 0 {
				ends = append(ends, constant(set.parts[0].low), constant(set.parts[len(set.parts)-1].high))
			}
		}
		for _, end := range terms {
			if v := b.value(end); end == w.value && v.isTerm() {
				refuse(notInteger)
			} else {
				ends = append(ends, v.sum)
			}
		}
	}
	if b.isQuoted(ways[0].value) && alike(ways) && !b.unknowns[u].used {
		return ends[0]
	}
	b.resolve(u, quantity{present: has, estimate: func() interval { return b.hull(ends) }})
	b.later(func() { b.restAtLeast(only(u), has) })
	return only(u)
}

// placeholder makes a new unknown stand for a term while its ways are worked out, so that a way which leads back to it is noticed.
func (b *builder) placeholder(t term.Value, sign int64) unknown {
	b.unknowns = append(b.unknowns, quantity{interval: interval{0, 0}, sum: new(sum)})
	u := unknown(len(b.unknowns) - 1)
	b.values[t] = number(only(u).times(sign))
	return u
}

// resolve turns a placeholder into a variable.
func (b *builder) resolve(u unknown, q quantity) {
	b.cyclic, b.finished = b.cyclic || b.unknowns[u].used, append(b.finished, u)
	q.interval, q.derived, q.term = nothing(), true, b.inHand
	b.unknowns[u] = q
}

// restAtLeast gives a variable its least value where it means nothing, so that it adds no answers.
func (b *builder) restAtLeast(x sum, meaningful aspif.Lit) {
	b.require(meaningful, not(b.atLeast(x, b.bounds(x).low+1)))
}

// isListed returns the literal for an atom of a listed predicate, given as its key and then its values.
func (b *builder) isListed(p *predicate, args []term.Value) aspif.Lit {
	keys, table := len(args)-len(p.columns), b.db.Tables[p.ways]
	var some []aspif.Lit
	for _, row := range b.rowsOf(p.ways, args[:keys]) {
		b.guard.Poll()
		all := []aspif.Lit{table.Atom(row)}
		for i, v := range args[keys:] {
			all = append(all, b.isDefined(v), b.order(table.Relation.Row(row)[keys+i], term.Equal, v))
		}
		some = append(some, b.and(all...))
	}
	return b.or(some...)
}
