package join

import (
	"math/bits"
	"slices"

	"github.com/aspjit/aspjit/internal/base/limit"
)

// A rowTable finds a tuple's row. It is an open-addressing table whose slots hold
// row+1 in their low bits and spare hash bits above, so that a probe rarely reads a row
// in vain. A relation of one densely filled column is addressed directly instead.
type rowTable struct {
	slots   []uint32
	shift   uint8 // turns a hash into a slot number
	direct  bool
	low     Value // the value of slots[0], if direct
	seen    int   // rows that have been entered
	touched uint32
}

// batchRows is how many slots are fetched from memory at once.
const batchRows = 256

func hashPair(h uint64, a, b Value) uint64 {
	hi, lo := bits.Mul64((uint64(uint32(a))<<32|uint64(uint32(b)))^h, 0x9e3779b97f4a7c15)
	return hi ^ lo
}

const hashSeed = 0x2545f4914f6cdd1d

func hashTuple(tuple []Value) uint64 {
	h := uint64(hashSeed)
	for ; len(tuple) > 1; tuple = tuple[2:] {
		h = hashPair(h, tuple[0], tuple[1])
	}
	if len(tuple) == 1 {
		h = hashPair(h, 0, tuple[0])
	}
	return h
}

func (t *rowTable) full(rows int) bool { return !t.direct && 3*rows > 2*len(t.slots) }

// directRoom is how many slots a table for so many rows may have if it is addressed directly.
func (r *Relation) directRoom(rows int) int { return r.tuning.DirectSlack*rows + r.tuning.DirectFree }

func (t *rowTable) reset(room int) {
	if t.seen == 0 {
		return
	}
	// A table that was once large must not make every later reset slow.
	if len(t.slots) > 4*room {
		*t = rowTable{}
		return
	}
	clear(t.slots)
	t.seen = 0
}

// PrepareFind does the work that Find would do on its first call,
// after which several goroutines may call it.
func (r *Relation) PrepareFind() {
	if r.table.seen < r.count && r.count > r.tuning.LinearRows {
		r.fillTable(r.count)
	}
}

// Find returns the row of tuple, or -1.
func (r *Relation) Find(tuple []Value) int {
	if r.table.seen < r.count || r.count == 0 {
		if r.count <= r.tuning.LinearRows {
			return r.searchRows(tuple)
		}
		r.fillTable(r.count)
	}
	if r.table.direct {
		return r.table.findDirect(tuple[0])
	}
	row, _, _ := r.probe(tuple, hashTuple(tuple))
	return row
}

// Find1 is Find for one column.
func (r *Relation) Find1(v Value) int {
	if t := &r.table; t.direct && t.seen == r.count {
		return t.findDirect(v)
	}
	return r.Find([]Value{v})
}

func (t *rowTable) findDirect(v Value) int {
	if i := uint(int(v) - int(t.low)); i < uint(len(t.slots)) {
		return int(t.slots[i]) - 1
	}
	return -1
}

func (r *Relation) searchRows(tuple []Value) int {
	for row := range r.count {
		if slices.Equal(r.Row(row), tuple) {
			return row
		}
	}
	return -1
}

// probe returns the row of tuple, or -1 with the free slot and the hash bits to put there.
func (r *Relation) probe(tuple []Value, hash uint64) (row int, free *uint32, tag uint32) {
	slots := r.table.slots
	mask := uint32(len(slots) - 1)
	tag = uint32(hash) &^ mask
	for i := uint32(hash >> (r.table.shift & 63)); ; i = (i + 1) & mask {
		slot := slots[i]
		if slot == 0 {
			return -1, &slots[i], tag
		}
		if slot&^mask == tag && slices.Equal(r.Row(int(slot&mask)-1), tuple) {
			return int(slot&mask) - 1, nil, 0
		}
	}
}

// Insert adds tuple unless it is there, and returns its row.
func (r *Relation) Insert(tuple []Value) (row int, fresh bool) {
	t := &r.table
	if t.seen < r.count || t.full(r.count+1) {
		if r.count < r.tuning.LinearRows {
			if row = r.searchRows(tuple); row >= 0 {
				return row, false
			}
			r.Append(tuple)
			return r.count - 1, true
		}
		r.fillTable(r.count + 1)
	}
	var free *uint32
	var tag uint32
	if !t.direct {
		row, free, tag = r.probe(tuple, hashTuple(tuple))
	} else if i := uint(int(tuple[0]) - int(t.low)); i < uint(len(t.slots)) {
		row, free = int(t.slots[i])-1, &t.slots[i]
	} else {
		r.Append(tuple) // out of range: the table is laid out anew on its next use
		return r.count - 1, true
	}
	if row >= 0 {
		return row, false
	}
	r.Append(tuple)
	*free, t.seen = tag|uint32(r.count), r.count
	return r.count - 1, true
}

// fillTable enters the rows that the table lacks, and leaves room for the given number.
func (r *Relation) fillTable(room int) {
	t := &r.table
	if t.direct && r.fillDirect() {
		return
	}
	if t.direct || t.full(room) {
		if r.arity == 1 && r.count > 0 {
			if r.layOutDirect(room) {
				r.fillDirect()
				return
			}
		}
		size := bits.Len(uint(room + room/2))
		*t = rowTable{} // lets the old table go first
		*t = rowTable{slots: limit.Make[uint32](r.guard, 1<<size), shift: uint8(64 - size)}
	}
	var hashes [batchRows]uint64
	slots, mask := t.slots, uint32(len(t.slots)-1)
	for t.seen < r.count {
		r.guard.Poll()
		n := min(r.count-t.seen, batchRows)
		r.fetchSlots(r.values[t.seen*r.arity:], hashes[:n])
		for _, hash := range hashes[:n] {
			i := uint32(hash >> (t.shift & 63))
			for slots[i] != 0 {
				i = (i + 1) & mask
			}
			t.seen++
			slots[i] = uint32(hash)&^mask | uint32(t.seen)
		}
	}
}

// layOutDirect makes an empty direct table for the values so far, if that is small enough for rows.
func (r *Relation) layOutDirect(rows int) bool {
	low, high := r.Extent(0)
	span := int(high) - int(low) + 1
	if span > r.directRoom(rows) {
		return false
	}
	r.tuning.Direct.Taken()
	// Room at both ends keeps the cost of a growing range linear.
	margin := span/2 + 8
	r.table = rowTable{slots: limit.Make[uint32](r.guard, span+2*margin), direct: true, low: low - Value(margin)}
	return true
}

func (r *Relation) fillDirect() bool {
	for t := &r.table; t.seen < r.count; t.seen++ {
		i := uint(int(r.values[t.seen]) - int(t.low))
		if i >= uint(len(t.slots)) {
			return false
		}
		t.slots[i] = uint32(t.seen + 1)
	}
	return true
}

// fetchSlots hashes tuples and reads their slots in a loop without branches,
// so that the cache misses overlap instead of being met one by one.
func (r *Relation) fetchSlots(tuples []Value, hashes []uint64) {
	if r.arity == 2 {
		for i := range hashes {
			hashes[i] = hashPair(hashSeed, tuples[2*i], tuples[2*i+1])
		}
	} else {
		for i := range hashes {
			hashes[i] = hashTuple(tuples[i*r.arity : (i+1)*r.arity])
		}
	}
	slots, shift := r.table.slots, r.table.shift&63
	var sum uint32
	for _, hash := range hashes {
		sum += slots[hash>>shift]
	}
	r.table.touched = sum // keeps the compiler from dropping the loads
}

// insertBatch inserts at most batchRows tuples of two or more columns, the first of those coming.
func (r *Relation) insertBatch(tuples []Value, coming int) {
	var buffer [batchRows]uint64
	hashes := buffer[:len(tuples)/r.arity]
	if r.count == 0 {
		r.values = limit.Grow(r.guard, r.values, coming*r.arity)
		r.fillTable(coming)
	}
	if r.table.seen < r.count || r.table.full(r.count+len(hashes)) {
		r.fillTable(r.count + len(hashes))
	}
	r.values = limit.Grow(r.guard, r.values, len(tuples))
	r.fetchSlots(tuples, hashes)
	if r.arity == 2 {
		r.insertPairs(tuples, hashes)
	} else {
		for i, hash := range hashes {
			tuple := tuples[i*r.arity : (i+1)*r.arity]
			if _, free, tag := r.probe(tuple, hash); free != nil {
				r.Append(tuple)
				*free = tag | uint32(r.count)
			}
		}
	}
	r.table.seen = r.count
}

func (r *Relation) insertPairs(pairs []Value, hashes []uint64) {
	slots, shift, mask := r.table.slots, r.table.shift&63, uint32(len(r.table.slots)-1)
	values, count := r.values[:cap(r.values)], r.count
	for k, hash := range hashes {
		a, b, tag := pairs[2*k], pairs[2*k+1], uint32(hash)&^mask
		for i := uint32(hash >> shift); ; i = (i + 1) & mask {
			slot := slots[i]
			if slot == 0 {
				values[2*count], values[2*count+1] = a, b
				count++
				slots[i] = tag | uint32(count)
				break
			}
			if at := 2 * int(slot&mask); slot&^mask == tag && values[at-2] == a && values[at-1] == b {
				break
			}
		}
	}
	r.values, r.count = values[:2*count], count
}
