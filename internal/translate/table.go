package translate

import (
	"math/bits"
	"slices"

	"github.com/aspjit/aspjit/internal/sat"
)

const minSlots = 64

// A table finds the output of a gate by its inputs, with open addressing.
type table struct {
	slots   []slot
	entries []sat.Lit // each is an output, the length of its key, and the key
	count   int
}

type slot struct {
	hash uint32
	key  uint32 // where the key starts in entries; 0 in a free slot
}

// reserve makes room for n gates.
func (t *table) reserve(n int) {
	if 4*n <= 3*len(t.slots) {
		return
	}
	old := t.slots
	t.slots = make([]slot, max(minSlots, 1<<bits.Len(uint(n+n/3))))
	mask := uint32(len(t.slots) - 1)
	for _, s := range old {
		if s.key != 0 {
			i := s.hash & mask
			for t.slots[i].key != 0 {
				i = (i + 1) & mask
			}
			t.slots[i] = s
		}
	}
}

// output returns the place of a gate's output, which is unset if the gate is new.
// The place is valid until the next call.
func (t *table) output(key []sat.Lit) *sat.Lit {
	t.reserve(t.count + 1)
	var mixed uint64
	for _, l := range key {
		mixed = (bits.RotateLeft64(mixed, 26) ^ uint64(uint32(l))) * 0x9E3779B97F4A7C15
	}
	hash, mask := uint32(mixed>>32), uint32(len(t.slots)-1)
	i := hash & mask
	for ; t.slots[i].key != 0; i = (i + 1) & mask {
		if s := t.slots[i]; s.hash == hash && slices.Equal(t.entries[s.key:][:t.entries[s.key-1]], key) {
			return &t.entries[s.key-2]
		}
	}
	at := len(t.entries)
	if cap(t.entries)-at < len(key)+2 {
		t.entries = slices.Grow(t.entries, at+len(key)+2) // append's small steps would copy too often
	}
	t.entries = append(append(t.entries, unset, sat.Lit(len(key))), key...)
	t.slots[i] = slot{hash, uint32(at + 2)}
	t.count++
	return &t.entries[at]
}
