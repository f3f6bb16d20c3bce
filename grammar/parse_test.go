package grammar

import (
	"context"
	"errors"
	"fmt"
	"io/fs"
	"path"
	"slices"
	"strings"
	"sync"
	"testing"

	"github.com/aspjit/aspjit/internal/base/source"
	"github.com/aspjit/aspjit/internal/base/term"
)

// examples returns pairs of a program and its structure.
func examples(t testing.TB) (pairs [][2]string) {
	for line := range strings.SplitSeq(readTestdata(t, "trees.txt"), "\n") {
		if text, want, found := strings.Cut(line, "  =>  "); found {
			pairs = append(pairs, [2]string{text, want})
		}
	}
	return pairs
}

// The goroutines share ANTLR's caches, which gives the race detector something to watch.
func TestTrees(t *testing.T) {
	var group sync.WaitGroup
	for _, example := range examples(t) {
		group.Add(1)
		go func() {
			defer group.Done()
			if program, err := parseText(example[0]); err != nil {
				t.Errorf("%s: %v", example[0], err)
			} else if got := format(program); got != example[1] {
				t.Errorf("%s\n got %s\nwant %s", example[0], got, example[1])
			}
		}()
	}
	group.Wait()
}

func TestPlacesAndText(t *testing.T) {
	program := mustParse(t, "a.\n p(\"é\"). q(1). h :-\n\tnot r(X+1), s : t.")
	rule := program.Statements[0]
	got := fmt.Sprintln(program.Facts.All[2].Pos, rule.Pos, rule.Body[0].Pos, rule.Body[0].Term.Args[0].Args[1].Pos)
	if want := "test.lp:2:10 test.lp:2:16 test.lp:3:2 test.lp:3:10\n"; got != want {
		t.Errorf("got places %s want %s", got, want)
	}
	texts := []string{rule.Text, rule.Body[0].Text, rule.Body[1].Text}
	if want := []string{"h :-\n\tnot r(X+1), s : t.", "not r(X+1)", "s : t"}; !slices.Equal(texts, want) {
		t.Errorf("got texts %q, want %q", texts, want)
	}
}

func TestLineCommentHidesEndOfBlockComment(t *testing.T) {
	if got := format(mustParse(t, "%* a % *% b.\nc. *% d. %**% e. %*%\n*% f.")); got != "fact d. fact e. fact f" {
		t.Errorf("got %s", got)
	}
}

func TestFilesAndHints(t *testing.T) {
	files := map[string]string{
		"main":     `a. #include "lib/one". #include "./lib/two". r :- a.`,
		"lib/one":  `b. #include "two". #include "../main".`,
		"lib/two":  `s :- b.`,
		"parts":    `#program p. a. #include "switches". b.`,
		"switches": `i. #program base. j. #program q. k.`,
		"hints":    "%@lazy\n% why\na :- b. c :- d.\n%@ground it is small\n{e}. %@lazyish\nf :- g. #show h/0.",
		"useless":  "%@lazy\na.\n%@lazy\n#include \"lib/two\".\n%@ground",
		"missing":  `a. #include "nowhere". #include "broken". b c.`,
		"broken":   "\n1.",
	}
	tests := []struct{ inputs, want string }{
		{"main", "fact a. fact b. s :- b. r :- a; file-included lib/one:1:20; file-included main:1:24"},
		{"lazy:main", "fact a. fact b. lazy s :- b. lazy r :- a; file-included lib/one:1:20; file-included main:1:24"},
		{"lib/two lazy:./lib/two", "lazy s :- b; file-included "},
		{"useless lazy:lib/two", "fact a. lazy s :- b; other useless:1:1; file-included useless:4:1; other useless:3:1; other useless:5:1"},
		{"useless", "fact a. s :- b; other useless:1:1; other useless:3:1; other useless:5:1"},
		{"parts", "fact j. fact b"},
		{"switches lib/two", "fact i. fact j. s :- b"},
		{"hints", "lazy a :- b. c :- d. ground {e}. f :- g. show-signature h/0"},
		{"lazy:hints", "lazy a :- b. lazy c :- d. ground {e}. lazy f :- g. show-signature h/0"},
		{"missing", "missing:1:4: cannot include \"nowhere\": file does not exist\n" +
			"broken:2:1: expected an atom or a comparison, but '1' is only a term\n" +
			"missing:1:45: expected a comma or a period before 'c'"},
	}
	for _, test := range tests {
		var inputs []Input
		for _, name := range strings.Fields(test.inputs) {
			name, lazy := strings.CutPrefix(name, "lazy:")
			inputs = append(inputs, Input{Name: name, Data: []byte(files[path.Clean(name)]), Lazy: lazy})
		}
		warnings := ""
		program, err := Parse(context.Background(), inputs, Options{
			Key:  path.Clean,
			Warn: func(w source.Warning) { warnings += fmt.Sprintf("; %s %v", w.Class, w.Pos) },
			Include: func(from, name string) (Input, string, error) {
				name = path.Join(path.Dir(from), name)
				if files[name] == "" {
					return Input{}, "", fs.ErrNotExist
				}
				return Input{Name: name, Data: []byte(files[name])}, name, nil
			},
		})
		got := fmt.Sprint(err)
		if err == nil {
			got = format(program) + warnings
		}
		if got != test.want {
			t.Errorf("%s:\n got %s\nwant %s", test.inputs, got, test.want)
		}
	}
}

func TestEndlessIncludes(t *testing.T) {
	input, count := Input{Data: []byte(`#include "next".`)}, 0
	_, err := Parse(context.Background(), []Input{input}, Options{Include: func(string, string) (Input, string, error) {
		count++
		return input, fmt.Sprint(count), nil
	}})
	if err == nil || !strings.Contains(err.Error(), "levels deep") {
		t.Errorf("got %v, want the nesting limit", err)
	}
}

func TestParseTerm(t *testing.T) {
	for text, want := range map[string]string{
		` -f(1,"a",(b,c)) `: `[-f(1,"a",(b,c))]`,
		"1+2*X":             "[1+[2*X]]",
		"":                  "-c:1:1: expected a term, but found the end of the input",
		"a,b":               "-c:1:2: expected the end of the term, but found ','",
		"a.":                "-c:1:2: expected the end of the term, but found '.'",
		"f(a":               "-c:1:2: this '(' has no closing ')' before the end of the input",
	} {
		terms := term.NewTable()
		parsed, err := ParseTerm(terms, "-c", text)
		got := fmt.Sprint(err)
		if err == nil {
			got = formatter{terms}.term(parsed)
		}
		if got != want {
			t.Errorf("%q: got %s, want %s", text, got, want)
		}
	}
}

// A countdown is a context that ends after it has been asked a few times.
type countdown struct {
	context.Context
	left   int
	cancel func()
}

func (c *countdown) Err() error {
	if c.left--; c.left == 0 {
		c.cancel()
	}
	return c.Context.Err()
}

func TestCancellation(t *testing.T) {
	const n = 100_000
	stop := errors.New("stop")
	for _, text := range []string{
		strings.Repeat("a.", n),
		strings.Repeat("a:-b.", n),
		strings.Repeat("% note\n", n),
		strings.Repeat("\r", n),
		"p(1" + strings.Repeat(",1", n) + ").",
		"p(" + strings.Repeat(";", n) + ").",
		":- a" + strings.Repeat(",a", n) + ".",
		strings.Repeat("a ", n),
	} {
		ctx, cancel := context.WithCancelCause(context.Background())
		_, err := Parse(&countdown{ctx, 5, func() { cancel(stop) }}, []Input{{Data: []byte(text)}}, Options{})
		if err != stop {
			t.Errorf("%.20q: got %v, want the cause", text, err)
		}
		cancel(nil)
	}
}

func FuzzParse(f *testing.F) {
	for _, example := range examples(f) {
		f.Add(example[0])
	}
	for line := range strings.SplitSeq(readTestdata(f, "errors.lp"), "\n") {
		code, _, _ := strings.Cut(line, "  %! ")
		f.Add(code)
	}
	f.Fuzz(func(t *testing.T, text string) {
		if program, err := parseText(text); err == nil {
			for _, s := range program.Statements {
				again := mustParse(t, s.Text)
				if len(again.Statements)+len(again.Facts.All) == 0 {
					t.Errorf("the text %q is not that of a statement", s.Text)
				}
			}
			return
		}
		for _, err := range errorsIn(t, text) {
			column := int(err.Pos.Column)
			if err.Pos.Line < 1 || column < 1 || column > len([]rune(err.Pos.LineText()))+1 {
				t.Errorf("%v is outside the file", err)
			}
			if strings.Contains(err.Message, "\n") || source.ValidText(err.Message) != err.Message {
				t.Errorf("%q is not one line of text", err.Message)
			}
		}
	})
}

func BenchmarkParse(b *testing.B) {
	for _, bench := range []struct {
		name, before, each, after string
		count                     int
	}{
		{"IntegerFacts", "", "edge(%d,%d).\n", "", 1_000_000},
		{"MixedFacts", "", "has(f(a,%[2]d),\"name %[2]d\",%[1]d).\n", "", 1_000_000},
		{"DistinctStrings", "", "has(\"name %d\",c%d).\n", "", 1_000_000},
		{"PooledFact", "edge(", "%d,%d;", "0,0).", 100_000},
		{"PooledRule", "edge(", "%d,%d;", "0,0) :- a.", 100_000},
		{"LongBody", ":- ", "p%d(X,%d), ", "a.", 10_000},
		{"1000Rules", "", "p%d(X,Y) :- q%d(X,Z), r(Z,Y), not s(X,f(Y)), X < Y+1.\n", "", 1000},
		{"50000Rules", "", "p%d(X,Y) :- q%d(X,Z), r(Z,Y), not s(X,f(Y)), X < Y+1.\n", "", 50_000},
	} {
		b.Run(bench.name, func(b *testing.B) {
			data := []byte(bench.before)
			for i := range bench.count {
				data = fmt.Appendf(data, bench.each, i, i%1000)
			}
			data = append(data, bench.after...)
			b.ReportAllocs()
			for b.Loop() {
				if _, err := Parse(context.Background(), []Input{{Data: data}}, Options{}); err != nil {
					b.Fatal(err)
				}
			}
		})
	}
}
