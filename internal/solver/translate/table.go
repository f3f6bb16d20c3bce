package translate

import (
	"math/bits"
	"slices"

	"github.com/aspjit/aspjit/internal/base/limit"
	"github.com/aspjit/aspjit/internal/sat"
)

const minSlots = 64

// A table finds the output of a gate by a key that spells out its inputs and ends in a literal.
// The first key to end in each literal has a place of its own, which is mostly in the cache,
// because gates tend to use recent variables. The others are hashed, with open addressing.
type table struct {
	first   []uint32 // by literal: where the key starts in entries, or 0
	slots   []slot
	entries []sat.Lit // each is an output, the length of its key, and the key
	hashed  int
	meter   *limit.Meter
}

type slot struct {
	hash uint32
	key  uint32 // where the key starts in entries; 0 in a free slot
}

func (t *table) growSlots() {
	old := t.slots
	t.slots = make([]slot, max(minSlots, 2*len(old)))
	mask := uint32(len(t.slots) - 1)
	for _, s := range old {
		t.meter.Spend(1)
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
	place := &t.first[key[len(key)-1]]
	if *place != 0 && !t.holds(*place, key) {
		place = t.find(key)
	}
	if *place == 0 {
		at := len(t.entries)
		t.entries = append(append(limit.Grow(nil, t.entries, len(key)+2), unset, sat.Lit(len(key))), key...)
		*place = uint32(at + 2)
	}
	return &t.entries[*place-2]
}

func (t *table) holds(at uint32, key []sat.Lit) bool {
	return slices.Equal(t.entries[at:][:t.entries[at-1]], key)
}

// find returns the place that a slot has for key, and claims a slot if there is none.
func (t *table) find(key []sat.Lit) *uint32 {
	if 4*t.hashed >= 3*len(t.slots) {
		t.growSlots()
	}
	var mixed uint64
	for _, l := range key {
		mixed = (bits.RotateLeft64(mixed, 26) ^ uint64(uint32(l))) * 0x9E3779B97F4A7C15
	}
	hash, mask := uint32(mixed>>32), uint32(len(t.slots)-1)
	for i := hash & mask; ; i = (i + 1) & mask {
		s := &t.slots[i]
		if s.key == 0 {
			s.hash = hash
			t.hashed++
			return &s.key
		}
		if s.hash == hash && t.holds(s.key, key) {
			return &s.key
		}
	}
}
