package aspjit_test

import (
	"context"
	"errors"
	"slices"
	"strings"
	"testing"

	"github.com/aspjit/aspjit"
	"github.com/aspjit/aspjit/internal/testkit/compare"
)

// outline returns an explanation without its rules.
func outline(e *aspjit.Explanation) string {
	text := strings.TrimSpace(e.Kind + " " + e.Text)
	if e.Kind == "constraint" {
		text = e.Rule.Text
	} else if e.Kind == "instance" {
		text = e.Bindings.String()
	}
	var parts []string
	for _, child := range e.Because {
		parts = append(parts, outline(child))
	}
	if parts != nil {
		text += " <" + strings.Join(parts, "; ") + ">"
	}
	return text
}

func TestWhy(t *testing.T) {
	for _, c := range []struct{ program, atom, want string }{
		{"a :- b. b :- a. b :- c. c.", "a", "derived a <derived b <fact c>>"},
		{"{a}. :- not a. b :- a, not c. d :- b, a.", "d", "derived d <derived b <chosen a; holds not c>; repeated a>"},
		{"p(1;2). q :- p(_), not r(_), not p(2+1).", "q", "derived q <fact p(1); holds not r(_); holds not p(3)>"},
		{"p(1;2). n(N) :- N = #count { X : p(X) }.", "n(2)", "derived n(2) <holds N = #count { X : p(X) } <fact p(1); fact p(2)>>"},
		{"a :- 1 { a; c }. a :- b. b. c :- a.", "a", "derived a <fact b>"},
		{"e(1,2). p(2,3). p(X,Y) :- e(X,Y). p(X,Z) :- p(X,Y), p(Y,Z).", "p(1,3)", "derived p(1,3) <derived p(1,2) <fact e(1,2)>; fact p(2,3)>"},
		{"a | b. a :- b. b :- a.", "a", "chosen a"},
		{"#external e. [true] a :- e.", "a", "derived a <external e>"},
		{"#external a. a :- b. {b}. :- not b.", "a", "derived a <chosen b>"},
		{"#external e. [false]", "e", "absent e <external-false e>"},
		{"p(1). q(2). r(X) :- p(X), q(X).", "r(1)", "absent r(1) <blocked q(1)>"},
		{"p(1). r(X) :- p(X), X > 1. r(f(X)) :- p(X). r(X) :- p(X+1).", "r(1)", "absent r(1) <blocked 1>1; blocked p(2)>"},
		{"p(1,2). r(X) :- p(X,Y), q(Y,_).", "r(1)", "absent r(1) <blocked q(2,_)>"},
		{"{a}. :- a.", "a", "absent a <not-chosen>"},
		{"{a}. :- not a. b :- a. {c}. :- c. bad :- b, not not c. :- bad.", "bad", "absent bad <blocked not not c>"},
		{"a.", "unknown(1)", "absent unknown(1)"},
		{"a. :- a.", "a", "conflict <:- a.>"},
	} {
		atom, _ := aspjit.ParseTerm(c.atom)
		for _, lazy := range compare.LazyModes {
			e, err := aspjit.MustCompile(c.program).Why(t.Context(), aspjit.Options{Lazy: lazy}, atom)
			if err != nil {
				t.Fatal(err)
			}
			if got := outline(e); strings.ReplaceAll(got, " ", "") != strings.ReplaceAll(c.want, " ", "") {
				t.Errorf("%s\ngot  %s\nwant %s", c.program, got, c.want)
			}
		}
	}
}

func TestWhyUnsatisfiable(t *testing.T) {
	for program, want := range map[string]string{
		"{a}.":                                  "satisfiable",
		"a :- not a. :- a.":                     "rule-conflict <a :- not a.>",
		"2 { a }. {b}. :- b.":                   "rule-conflict <2 { a }.>",
		"{a;b}. :- b. :- a, b. :- not b.":       "conflict <:- b.; :- not b.>",
		"p(1..3). :- p(X), X > 1.":              "conflict <:- p(X), X > 1. <X=2; X=3>>",
		"p(1). :- p(1). :- p(_).":               "conflict <:- p(1).>",
		"p(1..30). :- p(X), X > 26.":            "conflict <:- p(X), X > 26. <X=27; X=28; X=29; X=30>>",
		"{q(1..3)}. :- not q(2). :- q(X), X>1.": "conflict <:- not q(2).; :- q(X), X>1. <X=2>>",
	} {
		for _, lazy := range compare.LazyModes {
			e, err := aspjit.MustCompile(program).WhyUnsatisfiable(t.Context(), aspjit.Options{Lazy: lazy})
			if err != nil || outline(e) != want {
				t.Errorf("%s\ngot  %s, %v\nwant %s", program, outline(e), err, want)
			}
		}
	}
}

// A countdown is a context that ends after it has been asked so many times whether it has.
type countdown struct {
	context.Context
	left   *int
	cancel context.CancelFunc
}

func (c countdown) Done() <-chan struct{} {
	if *c.left--; *c.left < 0 {
		c.cancel()
	}
	return c.Context.Done()
}

func TestStoppedSearchForAConflictSaysSo(t *testing.T) {
	p := aspjit.MustCompile("{a;b;c}. :- a. :- b. :- c. :- not a, not b, not c.")
	var kinds []string
	for patience := range 40 {
		ctx, cancel := context.WithCancel(t.Context())
		e, err := p.WhyUnsatisfiable(countdown{ctx, &patience, cancel}, aspjit.Options{Solver: aspjit.SolverNative})
		if cancel(); e != nil {
			if kinds = append(kinds, e.Kind); len(e.Because) != 4 || e.Kind == "unfinished" && !errors.Is(err, context.Canceled) {
				t.Fatalf("got %v, %v", e, err)
			}
		}
	}
	if got := slices.Compact(kinds); !slices.Equal(got, []string{"unfinished", "conflict"}) {
		t.Errorf("with more and more time, got %v", got)
	}
}
