package grammar

import (
	"context"
	"math/rand/v2"
	"reflect"
	"testing"

	"github.com/aspjit/aspjit/internal/base/term"
	"github.com/aspjit/aspjit/internal/lang/ast"
)

func (w factWriter) rule() string {
	text := w.pick("", w.function(1, ","), w.function(2, ",")) + w.token(":-") + w.function(2, ",")
	for range w.IntN(3) {
		text += w.token(",") + w.token("", "not ") + w.function(1, ",")
	}
	return text + w.token(".")
}

func TestRuleScannerBuildsTheParsersTree(t *testing.T) {
	const programs = 10_000
	w, scanned := factWriter{rand.New(rand.NewPCG(1, 2))}, 0
	for range programs {
		text, terms := w.rule()+w.rule(), term.NewTable()
		parse := func(parserOnly bool) ([]ast.Statement, error) {
			l := newLoader(context.Background(), terms, Options{})
			l.parserOnly = parserOnly
			_, err := l.load([]Input{{Data: []byte(text)}})
			return l.program.Statements, err
		}
		got, gotErr := parse(false)
		want, wantErr := parse(true)
		r := newLoader(context.Background(), terms, Options{}).newReader(Input{Data: []byte(text)})
		_, _, ok := r.facts.scanRule(0)
		if !reflect.DeepEqual(gotErr, wantErr) || ok && !reflect.DeepEqual(got[0], want[0]) {
			t.Fatalf("%q\nscanner: %+v, %v\n parser: %+v, %v", text, got, gotErr, want, wantErr)
		}
		if ok {
			scanned++
		}
	}
	if scanned < programs/50 {
		t.Errorf("the scanner took only %d rules of %d programs", scanned, programs)
	}
}
