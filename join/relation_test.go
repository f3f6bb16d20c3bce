package join

import (
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/aspjit/aspjit/internal/base/limit"
	"github.com/aspjit/aspjit/internal/base/term"
	"github.com/aspjit/aspjit/internal/base/tuning"
)

// TestRelationAgainstAMap mixes all operations on values that are dense, sparse, or turn from one to the other.
func TestRelationAgainstAMap(t *testing.T) {
	for seed := range uint64(60) {
		random := rand.New(rand.NewPCG(seed, 0))
		arity, span := 1+random.IntN(3), []int{3, 70, 1 << 20}[random.IntN(3)]
		r, rows := NewRelation(arity, new(limit.Guard)), map[[3]Value]int{}
		tuple := func() (key [3]Value) {
			for i := range arity {
				key[i] = Value(random.IntN(span) - span/2)
			}
			return key
		}
		add := func(key [3]Value) {
			if _, ok := rows[key]; !ok {
				rows[key] = len(rows)
			}
		}
		index := r.Index(IndexShape{Key: []int{0}, WithRows: true, SortBy: -1})
		for range 40 {
			switch key := tuple(); random.IntN(12) {
			case 0:
				r.Clear()
				clear(rows)
			case 1:
				span = min(2*span+1, 1<<28)
			case 2, 3, 4:
				add(key)
				if row, _ := r.Insert(key[:arity]); row != rows[key] {
					t.Fatalf("seed %d: inserted at %d, want %d", seed, row, rows[key])
				}
			default:
				var batch []Value
				for range random.IntN(1500) {
					key := tuple()
					add(key)
					batch = append(batch, key[:arity]...)
				}
				r.InsertAll(batch, len(batch)/arity)
			}
			if r.Len() != len(rows) {
				t.Fatalf("seed %d: %d rows, want %d", seed, r.Len(), len(rows))
			}
			key := tuple()
			if row, ok := rows[key]; r.Contains(key[:arity]) != ok || ok && r.Find(key[:arity]) != row {
				t.Fatalf("seed %d: wrong about %v", seed, key)
			}
			var want []Value
			for row := range r.Len() {
				if r.Row(row)[0] == key[0] {
					want = append(append(want, r.Row(row)[1:]...), Value(row))
				}
			}
			if index.Refresh(); !slices.Equal(index.Lookup1(key[0]), want) {
				t.Fatalf("seed %d: the index has %v, want %v", seed, index.Lookup1(key[0]), want)
			}
		}
	}
}

func randomTerm(random *rand.Rand, terms *term.Table, depth int) Value {
	text := strings.Repeat("a", random.IntN(5)*random.IntN(30)) + []string{"", "\x00", "b", "é"}[random.IntN(4)]
	switch kind := random.IntN(7); {
	case kind == 0:
		return []Value{term.Inf, term.Sup, terms.Int(-1 << 40), terms.Int(1 << 40)}[random.IntN(4)]
	case kind == 1:
		return terms.String(text)
	case kind == 2:
		return terms.Constant(text, random.IntN(2) == 0)
	case kind == 3 || depth == 0:
		return Value(random.IntN(2000) - 1000)
	}
	args := []Value{randomTerm(random, terms, depth-1), randomTerm(random, terms, 0)}
	return terms.Function(terms.Constant([]string{"", "f", "func"}[random.IntN(3)], random.IntN(4) == 0), args[:1+random.IntN(2)])
}

func TestSortedFollowsTheOrderOfTerms(t *testing.T) {
	terms, random := term.NewTable(), rand.New(rand.NewPCG(1, 0))
	for _, size := range []int{10, 40, 30 * tuning.Default().Join.RadixRows} {
		r := NewRelation(2, new(limit.Guard))
		for range size {
			r.Insert([]Value{randomTerm(random, terms, 3), randomTerm(random, terms, 1)})
		}
		rows := slices.Collect(slices.Chunk(r.Sorted(terms), 2))
		if len(rows) != r.Len() || !slices.IsSortedFunc(rows, func(a, b []Value) int { return slices.CompareFunc(a, b, terms.Compare) }) {
			t.Errorf("%d rows are not sorted", size)
		}
	}
}

func TestDistinctIsClose(t *testing.T) {
	r := NewRelation(2, new(limit.Guard))
	for i := range Value(10_000) {
		r.Append([]Value{i % 100, i % 3000 * 100_003})
	}
	if dense, sparse := r.Distinct(0), r.Distinct(1); dense < 95 || sparse < 2800 || sparse > 3200 {
		t.Errorf("got %v and %v, want about 100 and 3000", dense, sparse)
	}
}
