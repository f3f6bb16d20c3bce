package around

// A mapping move renames the values of one sort in many picks at once: two nurses trade a week, or a piece of a sequence is reversed.
// If it spreads, it does the same in each column of that sort and in each guess, so that guesses which rest on each other still fit.

// longestMove bounds the picks that one move changes.
const longestMove = 200

// A window is the values from low to high. If they are no integers, it has just one.
type window struct{ low, high Value }

func (w window) has(v Value) bool { return w.low <= v && v <= w.high }

// A scope is the picks that a mapping may change.
type scope struct {
	column  int
	within  int  // a column in which they have the value of the first pick, or none
	wide    bool // or a value near it
	spreads bool
}

const none = -1

// A mapping gives the values in a window of its sort other values. It may leave some as they are.
type mapping struct {
	window
	to func(Value) Value
	// If pair is set, only the ends of the window change.
	pair bool
	// If copies is set, the picks in the window are replaced by copies of those that have the value source.
	copies bool
	source Value
}

// mappingMoves returns the mappings that make sense in a scope.
func mappingMoves(s scope, numeric bool) (draws []func(*draft)) {
	kinds := []func(*draft, atom, int) mapping{(*draft).exchange}
	if s.within != none && !s.wide {
		kinds = append(kinds, (*draft).repeat)
	}
	if numeric && !s.wide {
		kinds = append(kinds, (*draft).rotate, (*draft).reverse, (*draft).shift)
	}
	for _, kind := range kinds {
		draws = append(draws, func(d *draft) {
			if a, ok := d.picked(); ok && (!numeric || modest(a[s.column])) && (!s.wide || modest(a[s.within])) {
				d.remap(a, s, kind(d, a, s.column))
			}
		})
	}
	return draws
}

// windowAt returns a window that starts or ends at the integer of an atom, and reaches at least so far beyond it.
func (d *draft) windowAt(a atom, column int, least Value) window {
	other := a[column] + d.signed(d.magnitude(d.span(a, column))-1+least)
	return window{min(a[column], other), max(a[column], other)}
}

// exchange has two values trade places.
func (d *draft) exchange(a atom, column int) mapping {
	b, _ := d.offers.draw(d.random, a, 0)
	w := window{min(a[column], b[column]), max(a[column], b[column])}
	return mapping{window: w, pair: true, to: func(v Value) Value {
		if v == w.low {
			return w.high
		}
		return w.low
	}}
}

// repeat makes the picks at some values like those at one: at its neighbours, if it is an integer.
func (d *draft) repeat(a atom, column int) mapping {
	if modest(a[column]) && d.chance(0.8) {
		return mapping{window: d.windowAt(a, column, 1), copies: true, source: a[column]}
	}
	b, _ := d.offers.draw(d.random, a, 0)
	return mapping{window: window{a[column], a[column]}, copies: true, source: b[column]}
}

// rotate takes a piece of a sequence out, and puts it in further on.
func (d *draft) rotate(a atom, column int) mapping {
	w := d.windowAt(a, column, 1)
	length, by := w.high-w.low+1, Value(1)
	if d.chance(0.3) {
		by = d.magnitude(int(length - 1))
	}
	if a[column] == w.low {
		by = length - by
	}
	return mapping{window: w, to: func(v Value) Value { return w.low + (v-w.low+by)%length }}
}

// reverse turns a piece of a sequence round.
func (d *draft) reverse(a atom, column int) mapping {
	w := d.windowAt(a, column, 1)
	return mapping{window: w, to: func(v Value) Value { return w.low + w.high - v }}
}

// shift adds one amount in a window, which half of the time has no upper end.
func (d *draft) shift(a atom, column int) mapping {
	w, amount := d.windowAt(a, column, 1), d.amount(a, column)
	if d.chance(0.5) {
		w = window{a[column], largest}
	}
	return mapping{window: w, to: func(v Value) Value { return v + amount }}
}

// remap applies a mapping to the scope around a pick.
func (d *draft) remap(a atom, s scope, m mapping) {
	var near window
	if s.wide {
		near = d.windowAt(a, s.within, 0)
	} else if s.within != none {
		near = window{a[s.within], a[s.within]}
	}
	if !s.spreads {
		d.remapColumns([]int{s.column}, s.within, near, m)
		return
	}
	first := d.guess
	for _, d.guess = range d.guesses {
		list, within := first.alike[d.number][s.column], none
		if s.within != none && len(first.alike[d.number][s.within]) > 0 {
			within = first.alike[d.number][s.within][0]
		}
		if len(list) > 0 && (within == none) == (s.within == none) {
			d.remapColumns(list, within, near, m)
		}
	}
}

func (d *draft) remapColumns(list []int, within int, near window, m mapping) {
	var key atom
	switch {
	case within != none && near.low == near.high:
		key[within] = near.low
		d.remapRows(d.picks.like(&key, 1<<within), list, within, near, m)
	case m.pair && len(list) == 1:
		for _, key[list[0]] = range [...]Value{m.low, m.high} {
			d.remapRows(d.picks.like(&key, 1<<list[0]), list, within, near, m)
		}
	default:
		d.remapRows(d.picks.rows(), list, within, near, m)
	}
}

func (d *draft) remapRows(rows []int32, list []int, within int, near window, m mapping) {
	d.work += int64(len(rows))
	for _, row := range rows {
		if tuple := d.picks.row(row); len(d.drops)+len(d.adds) > 2*longestMove {
			d.void = true
			return
		} else if within != none && !near.has(tuple[within]) {
			continue
		} else if m.copies {
			d.copyOver(row, list[0], m)
			continue
		}
		mapped := d.picks.atom(row)
		for _, column := range list {
			if v := mapped[column]; m.has(v) && (!m.pair || v == m.low || v == m.high) {
				mapped[column] = m.to(v)
			}
		}
		if a := d.picks.atom(row); a != mapped {
			d.drop(a)
			d.add(mapped)
		}
	}
}

func (d *draft) copyOver(row int32, column int, m mapping) {
	switch a := d.picks.atom(row); {
	case a[column] == m.source:
		for a[column] = m.low; a[column] <= min(m.high, m.low+longestMove); a[column]++ {
			if d.work += 2; a[column] != m.source && d.offers.has(&a, true) {
				d.add(a)
			}
		}
	case m.has(a[column]):
		d.drop(a)
	}
}
