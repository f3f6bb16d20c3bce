// Package join stores relations and decides the order in which a rule joins them.
//
// A Relation is a flat array of rows that only grows. Everything that speeds up
// reading it (its hash table, an Index, a View, a Matrix) is built on demand and
// remembers how many rows it has seen, so inserting pays for none of them and each
// catches up when it is next needed. Because rows keep their numbers, the new part
// of a relation is just a Window of them.
//
// This package serves package aspjit and is not an offered API.
package join

import (
	"github.com/aspjit/aspjit/internal/base/limit"
	"github.com/aspjit/aspjit/internal/base/term"
	"github.com/aspjit/aspjit/internal/base/tuning"
)

// Value is short for the type that rows are made of.
type Value = term.Value

// A Relation is a set of tuples, numbered in the order of their insertion.
type Relation struct {
	arity  int
	count  int
	epoch  int // how often the relation was cleared
	values []Value
	guard  *limit.Guard
	tuning *tuning.Join

	table    rowTable
	dense    *Matrix // answers membership in place of table, if not nil
	columns  []columnStats
	indexes  []*Index
	views    map[string]*View
	matrices []*Matrix
}

// A Window is the rows From <= row < To of a relation.
type Window struct{ From, To int }

// A Version tells whether a relation has changed.
type Version struct{ epoch, count int }

// NewRelation returns an empty relation whose long operations obey guard.
func NewRelation(arity int, guard *limit.Guard) *Relation {
	return &Relation{arity: arity, guard: guard, tuning: &guard.Tuning().Join}
}

// Arity is the number of columns.
func (r *Relation) Arity() int { return r.arity }

// Len is the number of rows.
func (r *Relation) Len() int { return r.count }

// Version returns a value that differs after every change.
func (r *Relation) Version() Version { return Version{r.epoch, r.count} }

// Row returns one tuple, which must not be changed.
func (r *Relation) Row(row int) []Value {
	return r.values[row*r.arity : (row+1)*r.arity : (row+1)*r.arity]
}

// Values returns all rows end to end. They must not be changed.
func (r *Relation) Values() []Value { return r.values }

// Append adds a tuple that the caller knows to be new.
func (r *Relation) Append(tuple []Value) {
	n := len(r.values)
	r.values = limit.Grow(r.guard, r.values, len(tuple))[:n+len(tuple)]
	for i, v := range tuple {
		r.values[n+i] = v
	}
	r.count++
}

// AppendAll adds count tuples, lying end to end, that the caller knows to be new and distinct.
func (r *Relation) AppendAll(tuples []Value, count int) {
	r.guard.Poll()
	r.values = append(limit.Grow(r.guard, r.values, len(tuples)), tuples...)
	r.count += count
}

// Clear removes all rows. Indexes, views and matrices stay valid, and memory is kept for reuse.
func (r *Relation) Clear() { r.Truncate(0) }

// Truncate is Clear, except that it keeps the first rows.
func (r *Relation) Truncate(rows int) {
	r.table.reset(r.directRoom(r.count))
	r.count, r.values = rows, r.values[:rows*r.arity]
	r.epoch++
}

// DropTable frees the hash table of a relation that has stopped growing.
// It comes back if a row is looked up.
func (r *Relation) DropTable() { r.table = rowTable{} }

// Shed frees all that only speeds up reading. No chain that was compiled before may run again.
func (r *Relation) Shed() {
	r.table, r.dense, r.indexes, r.views, r.matrices = rowTable{}, nil, nil, nil, nil
}

// Contains reports whether tuple is in the relation.
func (r *Relation) Contains(tuple []Value) bool {
	if r.isDense() {
		return r.dense.contains(tuple)
	}
	return r.Find(tuple) >= 0
}

// PrepareContains does the work that Contains would do on its first call,
// after which several goroutines may call it.
func (r *Relation) PrepareContains() {
	if r.dense == nil && r.table.seen < r.count {
		r.considerDense()
	}
	if r.isDense() {
		r.dense.Keys.PrepareFind()
	} else {
		r.PrepareFind()
	}
}

func (r *Relation) isDense() bool {
	return r.dense != nil && (r.dense.seen == r.Version() || r.dense.Refresh())
}

// InsertAll inserts count tuples that lie end to end in tuples.
func (r *Relation) InsertAll(tuples []Value, count int) {
	if r.count == 0 && count > r.tuning.LinearRows && ascending(tuples, r.arity) {
		r.AppendAll(tuples, count)
		return
	}
	if r.arity < 2 || r.count+count <= r.tuning.LinearRows {
		for i := range count {
			if i%pollRows == 0 {
				r.guard.Poll()
			}
			r.Insert(tuples[i*r.arity : (i+1)*r.arity])
		}
		return
	}
	for len(tuples) > 0 {
		r.guard.Poll()
		n := min(len(tuples), batchRows*r.arity)
		if r.dense == nil && r.table.full(r.count+batchRows) {
			r.considerDense()
		}
		if r.isDense() && r.dense.insertAll(tuples[:n]) {
			tuples = tuples[n:]
			continue
		}
		r.insertBatch(tuples[:n], len(tuples)/r.arity)
		tuples = tuples[n:]
	}
}

// ascending reports whether each tuple is greater than the last, as in generated files, so that none repeats.
func ascending(tuples []Value, arity int) bool {
	for ; len(tuples) > arity; tuples = tuples[arity:] {
		k := 0
		for k < arity && tuples[k] == tuples[arity+k] {
			k++
		}
		if k == arity || tuples[k] > tuples[arity+k] {
			return false
		}
	}
	return arity > 0
}

// pollRows is how many rows a loop may handle between two looks at the guard.
const pollRows = 1 << 14

// catchUp returns the first row that a derived structure has not seen, and whether it must start
// over. The caller sets *seen when it has finished, so that an aborted attempt is started over too.
func (r *Relation) catchUp(seen *Version) (from int, restart bool) {
	from, restart = seen.count, seen.epoch != r.epoch
	if restart {
		from = 0
	}
	*seen = Version{epoch: -1}
	return from, restart
}
