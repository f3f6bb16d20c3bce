package around

// These moves read a column of integers as amounts or times.

// largest bounds the integers that moves compute with, so that no sum of two of them overflows.
const largest = 1 << 28

func modest(v Value) bool { return -largest < v && v < largest }

// amount returns a step for an integer of an atom. The excess of a violation is often just the step that ends it.
func (d *draft) amount(a atom, column int) Value {
	if d.excess > 0 && d.excess < 1<<20 && d.chance(0.6) {
		return d.signed(Value(d.excess))
	}
	return d.signed(d.magnitude(d.span(a, column)))
}

func (d *draft) pickedInteger(column int) (atom, bool) {
	a, ok := d.picked()
	return a, ok && modest(a[column])
}

// nudge adds to an integer of a pick.
func (d *draft) nudge(column int) {
	if a, ok := d.pickedInteger(column); ok {
		d.replace(a, column, a[column]+d.amount(a, column))
	}
}

// transfer adds to one pick what it takes from another.
func (d *draft) transfer(column int, shared columns) {
	if a, ok := d.pickedInteger(column); ok {
		if b, _ := d.partner(a, shared); a != b && modest(b[column]) {
			amount := d.amount(a, column)
			d.replace(a, column, a[column]+amount)
			d.replace(b, column, b[column]-amount)
		}
	}
}

// fill picks all the atoms of a run along a column, or drops them all.
func (d *draft) fill(column int) {
	a, ok := d.possible()
	if !ok || !modest(a[column]) {
		return
	}
	w, picked := d.windowAt(a, column, 1), d.picks.has(&a)
	for a[column] = w.low; a[column] <= min(w.high, w.low+longestMove); a[column]++ {
		if d.work += 2; picked && d.picks.has(&a) {
			d.drop(a)
		} else if !picked && d.offers.has(&a, false) {
			d.add(a)
		}
	}
}
