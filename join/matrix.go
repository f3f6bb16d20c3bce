package join

import (
	"math/bits"

	"github.com/aspjit/aspjit/internal/base/limit"
)

// A Matrix holds a dense relation as bits: for each tuple of the other columns, the set of
// values in one column. Bit v%64 of word v/64 stands for the value v in every matrix,
// so rows of different matrices combine a word at a time.
type Matrix struct {
	// Keys are the tuples of the other columns. Their row numbers are the matrix's.
	Keys *Relation

	source    *Relation
	column    int
	others    []int
	room      WordRange // the words that each row has
	words     []uint64
	seen      Version
	abandoned bool
	key       []Value
}

// A WordRange is the words From <= word < To of a row of bits.
type WordRange struct{ From, To int }

// Len is the number of words.
func (w WordRange) Len() int { return max(w.To-w.From, 0) }

// Words returns the words that the values of a column fall into.
func (r *Relation) Words(column int) WordRange {
	if r.count == 0 {
		return WordRange{}
	}
	low, high := r.Extent(column)
	return WordRange{int(low >> 6), int(high>>6) + 1}
}

// Fill estimates how many values of a column there are for each tuple of the others.
func (r *Relation) Fill(column int) float64 {
	return float64(r.count) / r.distinctKeys(r.otherColumns([]int{column}))
}

// Matrix returns the relation as bits along a column. It must be refreshed before it is read.
func (r *Relation) Matrix(column int) *Matrix {
	if r.matrices == nil {
		r.matrices = make([]*Matrix, r.arity)
	}
	if r.matrices[column] == nil {
		r.matrices[column] = &Matrix{
			Keys: NewRelation(r.arity-1, r.guard), source: r, column: column,
			others: r.otherColumns([]int{column}), key: make([]Value, r.arity-1),
		}
	}
	return r.matrices[column]
}

// considerDense lets a matrix replace the hash table if that is no larger.
func (r *Relation) considerDense() {
	if r.count < r.tuning.DenseRows || r.arity < 2 {
		return
	}
	last := r.arity - 1
	if words := r.Words(last).Len(); words <= r.count && float64(words) <= r.Fill(last) {
		if m := r.Matrix(last); m.Refresh() {
			r.tuning.Dense.Taken()
			r.dense = m
			r.DropTable()
		}
	}
}

// Refresh enters the rows that were added since the last call.
// It returns false, then and ever after, if the relation has become too sparse.
func (m *Matrix) Refresh() bool {
	r := m.source
	if m.abandoned || m.seen == r.Version() {
		return !m.abandoned
	}
	from, restart := r.catchUp(&m.seen)
	if restart {
		m.Keys.Clear()
		m.words = m.words[:0]
	}
	if !m.Cover(r.Words(m.column)) {
		return false
	}
	var row []uint64
	for i := from; i < r.count; i++ {
		if i%pollRows == 0 {
			r.guard.Poll()
		}
		tuple := r.Row(i)
		if m.takeKey(tuple) || row == nil {
			if row = m.rowFor(m.key); !m.affords(len(m.words)) {
				return false
			}
		}
		v := tuple[m.column]
		row[int(v>>6)-m.room.From] |= 1 << (v & 63)
	}
	m.seen = r.Version()
	return true
}

// takeKey copies the key of tuple into m.key, and reports whether that changed it.
func (m *Matrix) takeKey(tuple []Value) (changed bool) {
	for i, column := range m.others {
		changed = changed || m.key[i] != tuple[column]
		m.key[i] = tuple[column]
	}
	return changed
}

func (m *Matrix) affords(words int) bool {
	if t := m.source.tuning; words > t.WordsPerTuple*m.source.count+t.FreeWords {
		t.Abandoned.Taken()
		m.abandoned, m.words = true, nil
		if m.source.dense == m {
			m.source.dense = nil
		}
	}
	return !m.abandoned
}

// Cover makes every row reach over the given words. It returns false if that costs too much.
func (m *Matrix) Cover(want WordRange) bool {
	old := m.room
	if want.Len() == 0 || old.From <= want.From && want.To <= old.To {
		return true
	}
	if old.Len() > 0 {
		// Room on the side that grows keeps the cost of a creeping range linear.
		margin := old.Len() / 4
		if want.From = min(want.From, old.From); want.From < old.From {
			want.From -= margin
		}
		if want.To = max(want.To, old.To); want.To > old.To {
			want.To += margin
		}
	}
	if !m.affords(max(m.Keys.count, 1) * want.Len()) {
		return false
	}
	words := limit.Make[uint64](m.source.guard, m.Keys.count*want.Len())
	for row := range m.Keys.count {
		copy(words[row*want.Len()+old.From-want.From:], m.Row(row, old))
	}
	m.words, m.room = words, want
	return true
}

// Row returns some words of one row. The matrix must cover them.
func (m *Matrix) Row(row int, part WordRange) []uint64 {
	start := row*(m.room.To-m.room.From) - m.room.From
	return m.words[start+part.From : start+part.To]
}

// rowFor returns the whole row of key, which it adds if need be.
func (m *Matrix) rowFor(key []Value) []uint64 {
	row, fresh := m.Keys.Insert(key)
	if fresh {
		n := len(m.words)
		m.words = limit.Grow(m.source.guard, m.words, m.room.Len())[:n+m.room.Len()]
		clear(m.words[n:])
	}
	return m.Row(row, m.room)
}

func (m *Matrix) contains(tuple []Value) bool {
	var row int
	if len(tuple) == 2 {
		row = m.Keys.Find1(tuple[1-m.column])
	} else {
		key := make([]Value, 0, 8)
		row = m.Keys.Find(append(append(key, tuple[:m.column]...), tuple[m.column+1:]...))
	}
	v := tuple[m.column]
	word, width := int(v>>6)-m.room.From, m.room.To-m.room.From
	return row >= 0 && uint(word) < uint(width) && m.words[row*width+word]>>(v&63)&1 != 0
}

// insertAll inserts tuples into the relation. If the matrix has to give up, it returns false.
func (m *Matrix) insertAll(tuples []Value) bool {
	r := m.source
	var row []uint64
	for ; len(tuples) > 0; tuples = tuples[r.arity:] {
		tuple := tuples[:r.arity]
		v := tuple[m.column]
		if word := int(v >> 6); word < m.room.From || word >= m.room.To {
			if row = nil; !m.Cover(WordRange{word, word + 1}) {
				return false
			}
		}
		if m.takeKey(tuple) || row == nil {
			if row = m.rowFor(m.key); !m.affords(len(m.words)) {
				return false
			}
		}
		if word, bit := &row[int(v>>6)-m.room.From], uint64(1)<<(v&63); *word&bit == 0 {
			*word |= bit
			r.Append(tuple)
		}
	}
	m.seen = r.Version()
	return true
}

// BeginMerge readies the matrix for Merge over the given words, and has it answer for membership.
func (m *Matrix) BeginMerge(part WordRange) bool {
	if !m.Refresh() || !m.Cover(part) || !m.affords(len(m.words)) {
		return false
	}
	if r := m.source; r.arity > 1 {
		r.dense = m
		r.DropTable()
	}
	return true
}

// Merge inserts into the relation a tuple for key and each value in set, which holds the words of part.
func (m *Matrix) Merge(key []Value, set []uint64, part WordRange) {
	row := m.rowFor(key)[part.From-m.room.From:][:len(set)]
	for i, word := range set {
		if fresh := word &^ row[i]; fresh != 0 {
			row[i] |= fresh
			m.appendTuples(key, Value((part.From+i)<<6), fresh)
		}
	}
}

func (m *Matrix) appendTuples(key []Value, base Value, word uint64) {
	r := m.source
	at, count := len(r.values), bits.OnesCount64(word)
	r.values = limit.Grow(r.guard, r.values, count*r.arity)[:at+count*r.arity]
	r.count += count
	m.seen.count = r.count
	tuples := r.values[at:]
	for i, column := range m.others {
		for v := key[i]; column < len(tuples); column += r.arity {
			tuples[column] = v
		}
	}
	for i := m.column; word != 0; i, word = i+r.arity, word&(word-1) {
		tuples[i] = base + Value(bits.TrailingZeros64(word))
	}
}

// Changed fills into with the keys of the tuples in a window of the relation, each key once.
func (m *Matrix) Changed(w Window, into *Relation) {
	into.Clear()
	for row := w.From; row < w.To; row++ {
		if m.takeKey(m.source.Row(row)) || row == w.From {
			into.Insert(m.key)
		}
	}
}
