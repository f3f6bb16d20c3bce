package term

import (
	"hash/maphash"
	"math"
	"slices"
	"unsafe"

	"github.com/aspjit/aspjit/internal/base/limit"
)

// A Table interns terms. Any number of goroutines may read one that nobody adds to.
type Table struct {
	entries []entry
	text    []byte   // names and string contents; written bytes never change
	args    []Value  // for each function its functor, then its arguments
	slots   []uint64 // open addressing: hash<<32 | entry+1
	shared  bool     // slots still belong to the table that this one was forked from
	seed    maphash.Seed
	largest float64 // the magnitude of the largest integer that was interned
}

// An entry locates a term in text or args. For an integer, start and size are its two halves.
type entry struct {
	start, size uint32
	kind        Kind
	negated     bool
}

// NewTable returns a table that holds only Inf, Sup and Unit.
func NewTable() *Table {
	t := &Table{
		entries: []entry{{kind: Infimum}, {kind: Supremum}},
		slots:   make([]uint64, 64),
		seed:    maphash.MakeSeed(),
	}
	t.Constant("", false)
	return t
}

// Fork returns a table that starts with t's terms and copies them only when it grows.
// t must not be added to afterwards.
func (t *Table) Fork() *Table {
	return &Table{
		entries: slices.Clip(t.entries), text: slices.Clip(t.text), args: slices.Clip(t.args),
		slots: t.slots, shared: true, seed: t.seed, largest: t.largest,
	}
}

// Clone is Fork for a table that goes on growing.
func (t *Table) Clone() *Table {
	clone := t.Fork()
	clone.slots, clone.shared = slices.Clone(t.slots), false
	return clone
}

// Snapshot returns a table from which today's terms can be read while t goes on growing.
// Nothing may be interned in it.
func (t *Table) Snapshot() *Table { return &Table{entries: t.entries, text: t.text, args: t.args} }

// Len is the number of interned terms.
func (t *Table) Len() int { return len(t.entries) }

// Int returns the integer n.
func (t *Table) Int(n int64) Value {
	if FitsSmall(n) {
		return Value(n)
	}
	return t.largeInt(n)
}

func (t *Table) largeInt(n int64) Value {
	want := entry{kind: Integer, start: uint32(n), size: uint32(n >> 32)}
	hash := uint32(mix(0, uint64(n)) >> 32)
	v, slot := t.find(hash, func(e entry) bool { return e == want })
	if v != None {
		return v
	}
	t.largest = max(t.largest, math.Abs(float64(n)))
	return t.add(slot, hash, want)
}

// Largest bounds the magnitude of every integer that has a Value so far.
func (t *Table) Largest() float64 { return max(t.largest, firstEntry) }

// String returns the string with contents s, which has no quotes or escapes.
func (t *Table) String(s string) Value { return t.named(String, s, false) }

// Constant returns the constant name, or -name.
func (t *Table) Constant(name string, negated bool) Value { return t.named(Constant, name, negated) }

func (t *Table) named(kind Kind, text string, negated bool) Value {
	hash := uint32(maphash.String(t.seed, text))
	v, slot := t.find(hash, func(e entry) bool {
		return e.kind == kind && e.negated == negated && t.textOf(e) == text
	})
	if v != None {
		return v
	}
	start := len(t.text)
	t.text = append(limit.Grow(nil, t.text, len(text)), text...)
	return t.add(slot, hash, entry{kind: kind, negated: negated, start: uint32(start), size: uint32(len(text))})
}

// Function applies functor, a constant that gives the name and the sign, to args.
// Without arguments the result is functor itself.
func (t *Table) Function(functor Value, args []Value) Value {
	if len(args) == 0 {
		return functor
	}
	h := mix(0, uint64(functor))
	for _, a := range args {
		h = mix(h, uint64(a))
	}
	hash := uint32(h >> 32)
	v, slot := t.find(hash, func(e entry) bool {
		return e.kind == Function && t.args[e.start] == functor && slices.Equal(t.argsOf(e), args)
	})
	if v != None {
		return v
	}
	start := len(t.args)
	t.args = append(append(limit.Grow(nil, t.args, 1+len(args)), functor), args...)
	return t.add(slot, hash, entry{kind: Function, negated: t.entry(functor).negated, start: uint32(start), size: uint32(len(args))})
}

func mix(h, word uint64) uint64 { return (h ^ h>>32 ^ word) * 0x9e3779b97f4a7c15 }

// find returns the matching term, or None and the free slot where it belongs.
func (t *Table) find(hash uint32, matches func(entry) bool) (Value, int) {
	mask := len(t.slots) - 1
	for i := int(hash) & mask; ; i = (i + 1) & mask {
		slot := t.slots[i]
		if slot == 0 {
			return None, i
		}
		if index := uint32(slot) - 1; uint32(slot>>32) == hash && matches(t.entries[index]) {
			return firstEntry + Value(index), i
		}
	}
}

func (t *Table) add(slot int, hash uint32, e entry) Value {
	if t.shared {
		t.slots, t.shared = slices.Clone(t.slots), false
	}
	t.entries = append(limit.Grow(nil, t.entries, 1), e)
	t.slots[slot] = uint64(hash)<<32 | uint64(len(t.entries))
	if 4*len(t.entries) > 3*len(t.slots) {
		t.growSlots()
	}
	return firstEntry + Value(len(t.entries)-1)
}

func (t *Table) growSlots() {
	old := t.slots
	t.slots = limit.Make[uint64](nil, 2*len(old))
	mask := len(t.slots) - 1
	for _, slot := range old {
		if slot == 0 {
			continue
		}
		i := int(slot>>32) & mask
		for t.slots[i] != 0 {
			i = (i + 1) & mask
		}
		t.slots[i] = slot
	}
}

func (t *Table) entry(v Value) entry { return t.entries[v-firstEntry] }

func (t *Table) argsOf(e entry) []Value {
	return t.args[e.start+1 : e.start+1+e.size : e.start+1+e.size]
}

func (t *Table) textOf(e entry) string {
	if e.size == 0 {
		return ""
	}
	return unsafe.String(&t.text[e.start], e.size)
}

// Kind returns the kind of v, which must not be None.
func (t *Table) Kind(v Value) Kind {
	if v < firstEntry {
		return Integer
	}
	return t.entry(v).kind
}

// AsInt returns v as an integer, if it is one.
func (t *Table) AsInt(v Value) (int64, bool) {
	if v < firstEntry {
		return int64(v), v != None
	}
	e := t.entry(v)
	return int64(e.size)<<32 | int64(e.start), e.kind == Integer
}

// Text returns the contents of a string or the name of a constant or function, otherwise "".
func (t *Table) Text(v Value) string {
	switch t.Kind(v) {
	case String, Constant:
		return t.textOf(t.entry(v))
	case Function:
		return t.textOf(t.entry(t.args[t.entry(v).start]))
	}
	return ""
}

// Negated reports whether v is a constant or function with a minus sign.
func (t *Table) Negated(v Value) bool { return v >= firstEntry && t.entry(v).negated }

// Split returns the functor and arguments of a function, and any other term by itself.
// The arguments must not be changed.
func (t *Table) Split(v Value) (functor Value, args []Value) {
	if v >= firstEntry {
		if e := t.entry(v); e.kind == Function {
			return t.args[e.start], t.argsOf(e)
		}
	}
	return v, nil
}
