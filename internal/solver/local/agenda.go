package local

import "math/bits"

// An agenda has the nodes that wait to be reviewed, by level.
type agenda struct {
	buckets [][]node
	waiting []uint64 // a bit for each level that is not finished
	levels  int      // how many bits are set
	lowest  int32    // no word before this has one
}

func newAgenda(levels int32) agenda {
	return agenda{buckets: make([][]node, levels), waiting: make([]uint64, levels/64+1)}
}

func (a *agenda) schedule(x node, level int32) {
	a.buckets[level] = append(a.buckets[level], x)
	if word, bit := level>>6, uint64(1)<<(level&63); a.waiting[word]&bit == 0 {
		if a.levels == 0 || word < a.lowest {
			a.lowest = word
		}
		a.waiting[word] |= bit
		a.levels++
	}
}

// nextLevel returns the lowest level that is not finished, or none.
func (a *agenda) nextLevel() int32 {
	if a.levels == 0 {
		return none
	}
	for a.waiting[a.lowest] == 0 {
		a.lowest++
	}
	return a.lowest<<6 + int32(bits.TrailingZeros64(a.waiting[a.lowest]))
}

func (a *agenda) finishLevel(level int32) {
	a.buckets[level] = a.buckets[level][:0]
	a.waiting[level>>6] &^= 1 << (level & 63)
	a.levels--
}
