package facts

import (
	"slices"
	"testing"

	"github.com/aspjit/aspjit/internal/base/source"
	"github.com/aspjit/aspjit/internal/base/term"
)

func TestSetGroupsBySignature(t *testing.T) {
	var set Set
	p, notP := Signature{Name: "p", Arity: 2}, Signature{Name: "p", Arity: 2, Negated: true}
	set.Of(p, source.Pos{Line: 1}).Add([]term.Value{1, 2})
	set.Of(notP, source.Pos{Line: 2}).Add([]term.Value{3, 4})
	set.Of(p, source.Pos{Line: 3}).Add([]term.Value{5, 6})
	if len(set.All) != 2 || set.All[0].String() != "p/2" || set.All[1].String() != "-p/2" {
		t.Fatalf("got predicates %v, want p/2 and -p/2", set.All)
	}
	if rows := set.All[0]; rows.Count != 2 || rows.Pos.Line != 1 || !slices.Equal(rows.Values, []term.Value{1, 2, 5, 6}) {
		t.Errorf("got %d rows %v from line %d", rows.Count, rows.Values, rows.Pos.Line)
	}
}
