package join

import (
	"slices"

	"github.com/aspjit/aspjit/internal/base/limit"
)

// An Index groups rows by some columns. A group is a run of entries, each a copy of
// a row's other columns, so that reading one touches consecutive memory only.
type Index struct {
	source *Relation
	shape  IndexShape
	rest   []int
	stride int
	seen   Version
	sorted bool

	// A key of one densely filled column addresses its group directly, until the relation grows.
	starts []uint32 // for each value from low, and one more
	low    Value

	keys    *Relation // its rows number the groups
	spans   []uint32  // for each group, where it starts and ends in entries
	limits  []uint32  // for each group, where its room ends; nil while all are packed
	entries []Value
	long    [][]Value // groups that have left entries; their span is movedOut and a place here
	key     []Value
	groups  []uint32
}

// An IndexShape says how an index is laid out.
type IndexShape struct {
	Key      []int // ascending
	WithRows bool  // each entry ends with its row number
	SortBy   int   // a column to sort each group by, or -1 to keep the order of rows
}

// Index returns the index of the given shape. It must be refreshed before it is read.
func (r *Relation) Index(shape IndexShape) *Index {
	if x := r.findIndex(shape); x != nil {
		return x
	}
	x := &Index{
		source: r, shape: shape, rest: r.otherColumns(shape.Key),
		keys: NewRelation(len(shape.Key), r.guard), key: make([]Value, len(shape.Key)),
	}
	x.stride = len(x.rest)
	if shape.WithRows {
		x.stride++
	}
	r.indexes = append(r.indexes, x)
	return x
}

func (r *Relation) findIndex(shape IndexShape) *Index {
	for _, x := range r.indexes {
		if slices.Equal(x.shape.Key, shape.Key) && x.shape.SortBy == shape.SortBy && (x.shape.WithRows || !shape.WithRows) {
			return x
		}
	}
	return nil
}

// Stride is the number of values in an entry.
func (x *Index) Stride() int { return x.stride }

// Offset is the place in an entry of a column outside the key.
func (x *Index) Offset(column int) int { return slices.Index(x.rest, column) }

// Sorted reports whether the groups are sorted, which needs a column of small integers.
func (x *Index) Sorted() bool { return x.sorted }

// Lookup returns the entries for key, end to end.
func (x *Index) Lookup(key []Value) []Value {
	if len(key) == 1 {
		return x.Lookup1(key[0])
	}
	return x.group(x.keys.Find(key))
}

// Lookup1 is Lookup for a key of one column.
func (x *Index) Lookup1(key Value) []Value {
	if x.starts == nil {
		return x.group(x.keys.Find1(key))
	}
	if i := uint(int(key) - int(x.low)); i < uint(len(x.starts)-1) {
		return x.entries[x.starts[i]:x.starts[i+1]]
	}
	return nil
}

// Fetch brings the groups for every stride-th of keys into the cache, with the misses
// overlapping. It pays before many lookups in an index for which Large is true.
// The result means nothing, and only keeps the compiler from dropping the loads.
func (x *Index) Fetch(keys []Value, stride int) (sum Value) {
	starts, entries, last := x.starts, x.entries, uint(len(x.starts)-1)
	for i := 0; i < len(keys); i += stride {
		sum += Value(starts[min(uint(int(keys[i])-int(x.low)), last)])
	}
	for i := 0; i < len(keys); i += stride {
		sum += entries[min(int(starts[min(uint(int(keys[i])-int(x.low)), last)]), len(entries)-1)]
	}
	return sum
}

// Large reports whether the index is addressed directly, and is too large for the processor's own cache.
func (x *Index) Large() bool {
	return x.starts != nil && len(x.starts)+len(x.entries) > x.source.tuning.CachedValues
}

func (x *Index) group(g int) []Value {
	if g < 0 {
		return nil
	}
	span := x.spans[2*g : 2*g+2]
	if span[0] == movedOut {
		return x.long[span[1]]
	}
	return x.entries[span[0]:span[1]]
}

// Refresh enters the rows that were added since the last call.
func (x *Index) Refresh() {
	r := x.source
	if x.seen == r.Version() {
		return
	}
	from, restart := r.catchUp(&x.seen)
	switch grows := !restart && from > 0; {
	case !grows && x.packDirectly():
	case !grows || r.count > 2*from || x.shape.SortBy >= 0 || x.starts != nil:
		x.pack()
	default:
		x.extend(from)
	}
	x.keys.PrepareFind()
	x.seen = r.Version()
}

func (x *Index) groupOf(row []Value) (group int, fresh bool) {
	for i, column := range x.shape.Key {
		x.key[i] = row[column]
	}
	return x.keys.Insert(x.key)
}

// packDirectly is pack for a key that can address its group. It reports whether the key can.
func (x *Index) packDirectly() bool {
	r := x.source
	if len(x.key) != 1 || r.count <= r.tuning.LinearRows {
		return false
	}
	column := x.shape.Key[0]
	low, high := r.Extent(column)
	span := int(high) - int(low) + 1
	if span > r.directRoom(r.count) {
		return false
	}
	// Each start is kept one place up, where filling its group turns it into the next start.
	starts := limit.Grow(r.guard, x.starts[:0], span+2)[:span+2]
	clear(starts)
	for i := column; i < len(r.values); i += r.arity {
		starts[r.values[i]-low+2] += uint32(x.stride)
	}
	for i := 2; i < len(starts); i++ {
		starts[i] += starts[i-1]
	}
	x.fill(func(row int) *uint32 { return &starts[r.values[row*r.arity+column]-low+1] })
	x.starts, x.low = starts[:span+1], low
	return true
}

// pack lays out all rows by a counting sort.
func (x *Index) pack() {
	r := x.source
	x.starts = nil
	x.keys.Clear()
	x.groups = limit.Grow(r.guard, x.groups[:0], r.count)[:r.count]
	x.spans, x.limits, x.long = x.spans[:0], nil, nil
	for row := range x.groups {
		if row%pollRows == 0 {
			r.guard.Poll()
		}
		g, fresh := x.groupOf(r.Row(row))
		if fresh {
			x.spans = append(limit.Grow(r.guard, x.spans, 2), 0, 0)
		}
		x.groups[row] = uint32(g)
		x.spans[2*g+1] += uint32(x.stride)
	}
	var next uint32
	for i := 0; i < len(x.spans); i += 2 {
		x.spans[i], x.spans[i+1], next = next, next, next+x.spans[i+1]
	}
	x.fill(func(row int) *uint32 { return &x.spans[2*x.groups[row]+1] })
	if len(x.groups) > pollRows {
		x.groups = nil
	}
}

// fill writes the entry for each row at the end of its group.
func (x *Index) fill(end func(row int) *uint32) {
	r := x.source
	x.entries = limit.Grow(r.guard, x.entries[:0], r.count*x.stride)[:r.count*x.stride]
	if x.sorted = x.sortable(); x.sorted {
		for _, item := range r.orderBy(x.shape.SortBy) {
			x.put(end(int(uint32(item))), int(uint32(item)))
		}
		return
	}
	for row := range r.count {
		x.put(end(row), row)
	}
}

func (x *Index) sortable() bool {
	if x.shape.SortBy < 0 || x.source.count == 0 {
		return false
	}
	_, high := x.source.Extent(x.shape.SortBy)
	return high.Small()
}

func (x *Index) put(end *uint32, row int) {
	x.write(x.entries[*end:], row)
	*end += uint32(x.stride)
}

func (x *Index) write(entry []Value, row int) {
	if row%pollRows == 0 {
		x.source.guard.Poll()
	}
	tuple := x.source.Row(row)
	for i, column := range x.rest {
		entry[i] = tuple[column]
	}
	if x.shape.WithRows {
		entry[len(x.rest)] = Value(row)
	}
}
