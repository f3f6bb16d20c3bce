package upkeep

import (
	"slices"

	"github.com/aspjit/aspjit/internal/base/limit"
	"github.com/aspjit/aspjit/internal/lang/ir"
	"github.com/aspjit/aspjit/join"
)

// A Relation is a set of tuples that come and go. A tuple that has gone keeps
// its row and its places in the indexes, since it is likely to come back.
type Relation struct {
	// Watch, unless it is nil, is told of each row that comes or goes, also by Undo.
	Watch func(row int32, present bool)

	pred    ir.Pred
	tuples  *join.Relation
	rows    []state
	live    int
	indexes []*Index
	guard   *limit.Guard
	input   bool
	fixed   bool
	stale   bool

	stratum  int
	triggers []*trigger // start from its tuples
	readers  []*trigger // were planned for sample
	sample   *join.Relation
	outgrown int      // the size up to which sample is good
	totals   []*total // have its tuples as elements or as groups
	total    *total   // gives its tuples
}

type state struct {
	stamp   int64 // when it last came
	count   int32 // of its derivations
	present bool
}

// mirror returns a relation that reads one which no longer changes.
func mirror(tuples *join.Relation, guard *limit.Guard) *Relation {
	r := &Relation{tuples: tuples, rows: limit.Make[state](guard, tuples.Len()), live: tuples.Len(), guard: guard, fixed: true}
	for row := range r.rows {
		r.rows[row].present = true
	}
	return r
}

// Len is the number of tuples that are present.
func (r *Relation) Len() int { return r.live }

// Row returns the tuple of a row, which must not be changed.
func (r *Relation) Row(row int32) []Value { return r.tuples.Row(int(row)) }

// Present reports whether the tuple of a row is in the relation.
func (r *Relation) Present(row int32) bool { return r.rows[row].present }

// Contains reports whether a tuple is in the relation.
func (r *Relation) Contains(tuple []Value) bool {
	row := r.tuples.Find(tuple)
	return row >= 0 && r.rows[row].present
}

// Copy returns the tuples that are present.
func (r *Relation) Copy() *join.Relation {
	present := join.NewRelation(r.tuples.Arity(), r.guard)
	for row, state := range r.rows {
		if state.present {
			present.Append(r.tuples.Row(row))
		}
	}
	return present
}

func (m *Model) intern(r *Relation, tuple []Value) int32 {
	row, fresh := r.tuples.Insert(tuple)
	if fresh {
		r.rows = append(limit.Grow(r.guard, r.rows, 1), state{})
		m.interned++
	}
	return int32(row)
}

func (r *Relation) link(row int32) {
	r.rows[row].present = true
	r.live++
	for _, x := range r.indexes {
		x.link(row)
	}
	if r.Watch != nil {
		r.Watch(row, true)
	}
}

func (r *Relation) unlink(row int32) {
	r.rows[row].present = false
	r.live--
	for _, x := range r.indexes {
		x.unlink(row)
	}
	if r.Watch != nil {
		r.Watch(row, false)
	}
}

// sweep forgets the rows that are absent.
func (r *Relation) sweep() {
	r.tuples, r.stale = r.Copy(), false
	r.rows = slices.DeleteFunc(r.rows, func(s state) bool { return !s.present })
	for _, x := range r.indexes {
		x.fill()
	}
	for _, t := range r.totals {
		t.recount()
	}
}

// An Index finds the present rows that have given values in some columns.
type Index struct {
	relation *Relation
	columns  []int
	keys     *join.Relation
	members  [][]int32 // by the row of their key, which is the number of their bucket
	places   []place   // by row
	key      []Value
}

type place struct {
	bucket int32 // plus one, or 0 if the row has never been present
	at     int32
}

// Index returns the index on the given columns. It is kept up to date from now on.
func (r *Relation) Index(columns []int) *Index {
	for _, x := range r.indexes {
		if slices.Equal(x.columns, columns) {
			return x
		}
	}
	x := &Index{relation: r, columns: slices.Clone(columns), key: make([]Value, len(columns))}
	x.fill()
	r.indexes = append(r.indexes, x)
	return x
}

// Rows returns the rows with a key, in no particular order. They are valid until the relation changes.
func (x *Index) Rows(key []Value) []int32 {
	if bucket := x.keys.Find(key); bucket >= 0 {
		return x.members[bucket]
	}
	return nil
}

// Like is Rows for the key that a whole tuple has.
func (x *Index) Like(tuple []Value) []int32 { return x.Rows(x.keyOf(tuple)) }

func (x *Index) keyOf(tuple []Value) []Value {
	for i, column := range x.columns {
		x.key[i] = tuple[column]
	}
	return x.key
}

func (x *Index) fill() {
	x.keys, x.members, x.places = join.NewRelation(len(x.columns), x.relation.guard), nil, nil
	for row, state := range x.relation.rows {
		if x.relation.guard.Poll(); state.present {
			x.link(int32(row))
		}
	}
}

func (x *Index) bucket(key []Value) int32 {
	bucket, fresh := x.keys.Insert(key)
	if fresh {
		x.members = append(x.members, nil)
	}
	return int32(bucket)
}

func (x *Index) link(row int32) {
	if missing := len(x.relation.rows) - len(x.places); missing > 0 {
		x.places = limit.Grow(x.relation.guard, x.places, missing)[:len(x.relation.rows)]
	}
	p := &x.places[row]
	if p.bucket == 0 {
		p.bucket = 1 + x.bucket(x.keyOf(x.relation.Row(row)))
	}
	members := &x.members[p.bucket-1]
	p.at, *members = int32(len(*members)), append(*members, row)
}

func (x *Index) unlink(row int32) {
	p := x.places[row]
	members := x.members[p.bucket-1]
	last := members[len(members)-1]
	members[p.at], x.places[last].at = last, p.at
	x.members[p.bucket-1] = members[:len(members)-1]
}
