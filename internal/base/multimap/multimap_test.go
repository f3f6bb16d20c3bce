package multimap

import (
	"slices"
	"testing"
)

func TestItemsKeepTheirOrder(t *testing.T) {
	m := Build(4, func(add func(int32, string)) {
		add(3, "c")
		add(1, "b")
		add(3, "a")
	})
	want := [][]string{nil, {"b"}, nil, {"c", "a"}}
	if m.Keys() != len(want) {
		t.Fatalf("got %d keys, want %d", m.Keys(), len(want))
	}
	for key, items := range want {
		if got := m.Get(int32(key)); !slices.Equal(got, items) {
			t.Errorf("key %d: got %v, want %v", key, got, items)
		}
	}
}
