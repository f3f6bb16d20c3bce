package aspjit_test

import (
	"context"
	"errors"
	"strings"
	"testing"

	"github.com/aspjit/aspjit"
)

var cities = aspjit.Table{Predicate: "city", Name: "cities.csv", Data: []byte("name;size\nKöln;1000\n=Au, Sieg;-3\nUlm;1.5\n")}

func TestTableIsFactsOfOneCall(t *testing.T) {
	program := aspjit.MustCompile(`small(C,N,f(N,a),-a) :- city(C,N), N < 10.`)
	var warnings []string
	options := aspjit.Options{Warn: func(w aspjit.Warning) { warnings = append(warnings, w.Position.String()+" "+w.Line) }}
	var out strings.Builder
	for answer, err := range program.Solve(t.Context(), options, cities) {
		if err != nil {
			t.Fatal(err)
		}
		if err := errors.Join(answer.WriteCSV(&out, "small", "=A", "B", "C", "D"), answer.WriteCSV(&out, "small", "A")); err != nil {
			t.Fatal(err)
		}
	}
	if want := "'=A,B,C,D\n\"'=Au, Sieg\",-3,\"f(-3,a)\",'-a\nA\n"; out.String() != want {
		t.Errorf("got %q, want %q", out.String(), want)
	}
	if len(warnings) != 1 || warnings[0] != "cities.csv:4:5 Ulm;1.5" {
		t.Errorf("got the warnings %q", warnings)
	}
	if result, err := program.Eval(t.Context(), cities); err != nil || len(result.Of("city", 2)) != 3 {
		t.Errorf("Eval gives %v, %v", result, err)
	}
}

func TestTableIsPartOfAProgram(t *testing.T) {
	var last string
	compiler := aspjit.Compiler{Tables: []aspjit.Table{cities}, Warn: func(w aspjit.Warning) { last = w.Message }}
	program, err := compiler.Compile(t.Context(), aspjit.Source{Name: "p.lp", Data: []byte("a(C) :- city(C). b(C) :- city(C,1000).")})
	if err != nil {
		t.Fatal(err)
	}
	if result, err := program.Eval(t.Context()); err != nil || !result.Contains(aspjit.Func("b", aspjit.String("Köln"))) {
		t.Errorf("got %v, %v", result, err)
	}
	if !strings.Contains(last, "city/1; did you mean city/2?") {
		t.Errorf("the last warning is %q", last)
	}
	cancelled, cancel := context.WithCancel(t.Context())
	cancel()
	if _, err := compiler.Compile(cancelled); !errors.Is(err, context.Canceled) {
		t.Errorf("got %v after a cancellation", err)
	}
}

func TestBadTableIsAnError(t *testing.T) {
	for want, table := range map[string]aspjit.Table{
		"<table p>:3:1: this row has 1 cell": {Predicate: "p", Data: []byte("a,b\n1,2\n3\n")},
		`and not "City"`:                     {Predicate: "City", Data: cities.Data},
		`and not ""`:                         {Data: cities.Data},
	} {
		_, atCall := aspjit.MustCompile("").Eval(t.Context(), table)
		_, atCompile := aspjit.Compiler{Tables: []aspjit.Table{table}}.Compile(t.Context())
		for _, err := range []error{atCall, atCompile} {
			if mistake := (*aspjit.Error)(nil); !errors.As(err, &mistake) || !strings.Contains(err.Error(), want) {
				t.Errorf("got %v, want %s", err, want)
			}
		}
	}
}
