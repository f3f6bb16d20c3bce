package aspif

import (
	"context"
	"errors"
	"slices"
	"strings"
	"testing"

	"github.com/aspjit/aspjit/internal/base/source"
)

func read(ctx context.Context, text string) (*File, error) {
	return Read(ctx, &source.File{Name: "p", Text: text})
}

const everyStatement = `asp 1 0 0 incremental
10 anything at all
1 1 2 7 2000000000 0 0
1 0 1 3 1 2 3 7 2 -2000000000 0 7 2

2 0 1 7 -2
2 4 0
3 1 7
4 9 p("é b")  2 7 -3
4 1 q 0
5 9 0
5 3 1
6 1 -9
7 1 7 -1 2 0
7 4 3 1 0 2 7 9
8 50 40 1 -3
0
`

func TestRead(t *testing.T) {
	const want = `asp 1 0 0
1 1 2 1 2 0 0
1 0 1 3 1 2 2 1 2 1 2
1 0 0 0 1 4
1 0 1 5 0 2 1 4
1 1 1 4 0 0
2 4 0
2 0 1 1 -2
8 0 1 1 -3
7 1 1 -1 2 0
7 4 3 1 0 1 5
3 1 1
4 9 p("é b") 2 1 -3
4 1 q 0
0
`
	file, err := read(t.Context(), everyStatement)
	if err != nil {
		t.Fatal(err)
	}
	var got strings.Builder
	if err := file.Program.Write(&got, slices.Values(file.Outputs), file.Project); err != nil || got.String() != want {
		t.Errorf("got error %v and\n%s", err, &got)
	}
}

func TestReadLocatesMistakes(t *testing.T) {
	const header = "asp 1 0 0\n"
	for text, want := range map[string]string{
		"":                               "1:1: expected the header",
		"asp 2 0 0\n0\n":                 `1:5: expected the major version 1, but found "2"`,
		"asp 1 0 0 fast\n0\n":            "1:11: expected the tag",
		header:                           "2:1: the file ends without the line 0",
		header + "11\n":                  "2:1: expected a statement's type",
		header + "1 2 0 0 0\n":           "2:3: expected 0 for a disjunction",
		header + "1 0 1 0 0 0\n":         "2:7: expected an atom",
		header + "1 0 1 -1 0 0\n":        "2:7: expected an atom",
		header + "1 0 1 2147483648\n":    "2:7: expected an atom",
		header + "1 0 0 0 1 -0\n":        "2:11: expected a literal",
		header + "1 0 0 0 1 -\n":         "2:11: expected a literal",
		header + "1 0 2000000000 1\n0\n": "2:17: expected an atom, but found the end of the line",
		header + "1 0 0 0":               "2:8: expected a count, but found the end of the file",
		header + "1 0 0 0 0 5\n":         `2:11: expected the end of the line, but found "5"`,
		header + "1 0 0 1 1 1 1 -1\n":    "2:15: expected a weight that is not negative",
		header + "4 9 a 0\n0\n":          "2:3: the line ends before a name of 9 bytes does",
		header + "4 1 ab 0\n0\n":         "2:3: the name is longer than 1 bytes",
		header + "4 2 é 1 x\n":           "2:9: expected a literal",
		header + "5 1 4\n":               "2:5: expected an external's value",
		header + "7 6 1 1 1 0\n":         "2:3: expected a modifier",
		header + "8 -1 0 0\n":            "2:3: expected a node",
		header + "9 0 1 2\n":             "2:1: theory statements are not supported",
		header + "0\n\n1 0 0 0 0\n":      "4:1: the program has ended",
		"asp 1 0 0 incremental\n0\n0\n":  "3:1: a second step starts here",

		header + "2 18446744073709551617 0\n": "2:3: expected a priority",
	} {
		if _, err := read(t.Context(), text); err == nil || !strings.HasPrefix(err.Error(), "p:"+want) {
			t.Errorf("%q: got %v, want %s", text, err, want)
		}
	}
}

func TestReadStops(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	if _, err := read(ctx, everyStatement); !errors.Is(err, context.Canceled) {
		t.Errorf("got %v", err)
	}
}

func TestStarts(t *testing.T) {
	for text, want := range map[string]bool{"asp 1 0 0": true, "\n asp\t2": true, "asp.": false, "asp1 :- a.": false, "asp :- 1 { a }.": false, "asp ": false} {
		if Starts(text) != want {
			t.Errorf("%q: want %t", text, want)
		}
	}
}

// FuzzRead wants a located error or a program over its own atoms.
func FuzzRead(f *testing.F) {
	f.Add(everyStatement)
	f.Add("asp 1 0 0\n1 0 1 1 0 1 2\n1 0 1 2 1 1 1 1 1\n4 0  0\n0")
	f.Fuzz(func(t *testing.T, text string) {
		file, err := read(t.Context(), text)
		if mistake := (*source.Error)(nil); errors.As(err, &mistake) && mistake.Pos.Line > 0 && mistake.Pos.Column > 0 {
			return
		} else if err != nil {
			t.Fatalf("an error without a place: %v", err)
		}
		if int(file.Program.Atoms) > len(text) {
			t.Errorf("%d atoms from %d bytes", file.Program.Atoms, len(text))
		}
		for rule := range file.Program.Rules() {
			for _, l := range slices.Concat(rule.Head, rule.Body) {
				if l == 0 || int32(max(l, -l)) > file.Program.Atoms {
					t.Errorf("the literal %d, among %d atoms", l, file.Program.Atoms)
				}
			}
		}
	})
}
