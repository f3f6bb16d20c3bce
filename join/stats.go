package join

import (
	"math"
	"math/bits"
	"slices"
)

// columnStats is what the planner knows about a column.
type columnStats struct {
	low, high Value
	extentAt  Version
	distinct  float64
	countedAt Version
	crowd     float64
	sampledAt Version
}

func (r *Relation) stats(column int) *columnStats {
	if r.columns == nil {
		r.columns = make([]columnStats, r.arity)
	}
	return &r.columns[column]
}

// Extent returns the least and greatest raw value in a column of a relation that is not empty.
func (r *Relation) Extent(column int) (low, high Value) {
	s := r.stats(column)
	from, _ := r.catchUp(&s.extentAt)
	low, high = s.low, s.high
	if from == 0 {
		low, high = math.MaxInt32, math.MinInt32
	}
	for i := from*r.arity + column; i < len(r.values); i += r.arity {
		low, high = min(low, r.values[i]), max(high, r.values[i])
	}
	s.low, s.high, s.extentAt = low, high, r.Version()
	return low, high
}

// Distinct estimates the number of different values in a column. It is at least 1.
func (r *Relation) Distinct(column int) float64 {
	if r.arity == 1 || r.count < 2 {
		return float64(max(r.count, 1))
	}
	s := r.stats(column)
	if s.countedAt.epoch != r.epoch || r.count > s.countedAt.count*3/2 {
		s.distinct, s.countedAt = r.countDistinct(column), r.Version()
	}
	return s.distinct
}

// countDistinct marks values in a bitmap: exactly if their range is
// narrow, and otherwise by hash with a correction for collisions.
func (r *Relation) countDistinct(column int) float64 {
	low, high := r.Extent(column)
	span := int(high) - int(low) + 1
	size := bits.Len(uint(r.count)) + 1
	exact := span <= 1<<size
	seen := make([]uint64, min(span, 1<<size)/64+1)
	// A few times as many rows as there can be values show nearly all that matter.
	const enough = 4
	gaps := uint64(2*max(r.count/(enough*span), 1) - 1) // at random, so as not to fall in step with the data
	for i := column; i < len(r.values); i += r.arity * int(1+hashPair(hashSeed, 0, Value(i))>>32*gaps>>32) {
		bit := uint64(int(r.values[i]) - int(low))
		if !exact {
			bit = hashPair(hashSeed, 0, r.values[i]) >> (64 - size)
		}
		seen[bit/64] |= 1 << (bit % 64)
	}
	r.guard.Poll()
	marked := 0
	for _, word := range seen {
		marked += bits.OnesCount64(word)
	}
	if exact {
		return float64(marked)
	}
	room := float64(uint64(1) << size)
	return min(float64(r.count), -room*math.Log(1-float64(marked)/room))
}

// crowd estimates how many rows share the value that a random row has in a column. Unlike
// the average, it is large where there are hubs. It counts the pairs that agree in a sample.
func (r *Relation) crowd(column int) float64 {
	s := r.stats(column)
	if r.count < 2 || s.sampledAt.epoch == r.epoch && r.count <= s.sampledAt.count*3/2 {
		return max(s.crowd, 1)
	}
	// One row from each stretch, so that none is taken twice.
	stretch := max(int(math.Sqrt(float64(r.count))/4), 1)
	sample := make([]Value, r.count/stretch)
	for i := range sample {
		sample[i] = r.Row(i*stretch + int(hashPair(hashSeed, 0, Value(i))%uint64(stretch)))[column]
	}
	slices.Sort(sample)
	pairs, run := 0, 0
	for i := 1; i < len(sample); i++ {
		if run++; sample[i] != sample[i-1] {
			run = 0
		}
		pairs += run
	}
	s.crowd, s.sampledAt = 1+float64(2*pairs*stretch)/float64(len(sample)), r.Version()
	return s.crowd
}

// distinctKeys estimates the number of different tuples in some columns.
func (r *Relation) distinctKeys(columns []int) float64 {
	keys := 1.0
	for _, column := range columns {
		keys *= r.Distinct(column)
	}
	return min(keys, float64(max(r.count, 1)))
}

// otherColumns returns the columns that are not in some, which is ascending.
func (r *Relation) otherColumns(some []int) []int {
	others := make([]int, 0, r.arity-len(some))
	for column := range r.arity {
		if len(some) > 0 && some[0] == column {
			some = some[1:]
		} else {
			others = append(others, column)
		}
	}
	return others
}
