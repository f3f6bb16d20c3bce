package aspif

import (
	"errors"
	"io"
	"slices"
	"strings"
	"testing"
)

func TestWrite(t *testing.T) {
	p := &Program{
		Atoms:    3,
		Minimize: []Level{{Priority: 2, Offset: 7, Lits: []Lit{-1}, Weights: []int64{-4}}, {Priority: -1}},
		Edges:    []Edge{{From: 0, To: 1, Condition: -2}},
	}
	p.Add(Rule{Choice: true, Head: []Atom{1, 2}})
	p.Add(Rule{Head: []Atom{3}, Body: []Lit{1, -2}, Weights: []int64{2, 3}, Bound: 4})
	p.Add(Rule{Body: []Lit{-3}})
	outputs := []Output{{Name: `p("é b")`, Condition: []Lit{1, -3}}, {Name: "q"}}
	const want = `asp 1 0 0
1 1 2 1 2 0 0
1 0 1 3 1 4 2 1 2 -2 3
1 0 0 0 1 -3
2 2 2 -4 7 -1 -4
2 -1 0
8 0 1 1 -2
3 1 2
4 9 p("é b") 2 1 -3
4 1 q 0
0
`
	var got strings.Builder
	if err := p.Write(&got, slices.Values(outputs), []Atom{2}); err != nil || got.String() != want {
		t.Errorf("got error %v and\n%swant\n%s", err, got.String(), want)
	}
}

func TestWriteRefusesLargeNumbers(t *testing.T) {
	const large = 1 << 31
	sum := func(bound int64, weights ...int64) *Program {
		p := &Program{Atoms: 2}
		p.Add(Rule{Body: []Lit{1, 2}, Weights: weights, Bound: bound})
		return p
	}
	for what, p := range map[string]*Program{
		"the bound":      sum(large, 1, 1),
		"the weight 2":   sum(1, large, 1),
		"total weight":   sum(1, large-1, 1),
		"the weight -":   {Atoms: 1, Minimize: []Level{{Lits: []Lit{1}, Weights: []int64{-large}}}},
		"the priority":   {Minimize: []Level{{Priority: large}}},
		"the fixed cost": {Minimize: []Level{{Offset: large}}},
	} {
		if err := p.Write(io.Discard, nil, nil); err == nil || !strings.Contains(err.Error(), what) {
			t.Errorf("%s: got error %v", what, err)
		}
	}
}

func TestWriteReportsFailure(t *testing.T) {
	reader, writer := io.Pipe()
	reader.Close()
	if err := new(Program).Write(writer, nil, nil); !errors.Is(err, io.ErrClosedPipe) {
		t.Errorf("got error %v", err)
	}
}
