// Package multimap holds read-only lists for dense integer keys in two flat arrays.
package multimap

// A Map gives a list of items for each key.
type Map[T any] struct {
	start []int32
	items []T
}

// Build returns the map over the keys 0..keys-1 of the pairs that fill adds, in their order.
// It calls fill twice, to count and to store, and fill must add the same pairs both times.
// Counts are kept two places up. After summing, start[key+1] is where key begins, and storing moves it to where key ends.
func Build[T any](keys int, fill func(add func(key int32, item T))) Map[T] {
	start := make([]int32, keys+2)
	fill(func(key int32, _ T) { start[key+2]++ })
	for key := 2; key < len(start); key++ {
		start[key] += start[key-1]
	}
	items := make([]T, start[keys+1])
	fill(func(key int32, item T) {
		items[start[key+1]] = item
		start[key+1]++
	})
	return Map[T]{start[:keys+1], items}
}

// Keys returns the number of keys.
func (m *Map[T]) Keys() int { return len(m.start) - 1 }

// Get returns the items of key, which must be below Keys.
func (m *Map[T]) Get(key int32) []T { return m.items[m.start[key]:m.start[key+1]] }

// Find is Get for a key that may be newer than the map, and then has no items.
func (m *Map[T]) Find(key int32) []T {
	if int(key) >= m.Keys() {
		return nil
	}
	return m.Get(key)
}
