package aspjit_test

import (
	"strings"
	"testing"

	"github.com/aspjit/aspjit"
	"github.com/aspjit/aspjit/internal/testkit/compare"
)

func TestFirstAnswerFollowsHeuristics(t *testing.T) {
	const one = "1 { a; b } 1. #heuristic a. [1,sign] #heuristic b. [1,sign] "
	for _, c := range []struct{ program, byDefault, want string }{
		{one + "#heuristic a. [1,init]", "", "a/"},
		{one + "#heuristic b. [1,init]", "", "b/"},
		{one + "#heuristic a. [-1,level]", "", "b/"},
		{one + "#heuristic b. [-1,level] #heuristic b. [9,init]", "", "a/"},
		{"{ a }. #heuristic a. [1@1,true] #heuristic a. [9,false]", "", "a/"},
		{"{ a }. b :- not a. #heuristic a. [1,true] #heuristic b. [2,true]", "", "b/"},
		{"{ a; b; c }. #heuristic a. [3,true] #heuristic b : a. [2,true] #heuristic c : not a. [2,true] #heuristic c. [1,false]", "", "a b/"},
		{"{ p(1..3) }. #heuristic p(X+1) : X = 1..5. [1,true] #heuristic p(1). [1,false]", "", "p(2) p(3)/"},
		{"{ a; b }. #heuristic b. [-1,sign]", "true", "a/"},
		{"1 { a; b } 1. #show a/0. #heuristic b. [15,true]", "3,16", "a/"},
		{"1 { a; b } 1. #show a/0. #heuristic b. [17,true]", "3,16", "/"},
		{"{ a; b }. :~ not a. [1] :~ b. [1,b]", "false,opt", "a/"},
		{"{ a; b }. c :- d. d :- c. d :- a. #heuristic b. [1,false]", "true,scc", "a c d/"},
		{"{ g }. a; b :- g. a :- b. b :- a. c :- d. d :- c. d :- not g.", "true,disj", "a b g/"},
	} {
		got, err := bySteps(t, c.program, aspjit.Options{Heuristics: true, DefaultHeuristic: c.byDefault, Limit: 1, OptMode: aspjit.Enumerate})
		if err != nil || got != c.want {
			t.Errorf("%s %s\ngot %q, %v\nwant %q", c.program, c.byDefault, got, err, c.want)
		}
	}
}

func TestDomRec(t *testing.T) {
	const either = "{ a; b; c }. :- not a, not b. #heuristic a. [1,false] #heuristic b. [1,false] "
	for _, solver := range []aspjit.Solver{aspjit.SolverNative, aspjit.SolverGophersat} {
		for program, want := range map[string]string{
			either + "#heuristic c. [1,true]":                                 "a c, b c/",
			either + "#heuristic c. [1,level]":                                "a c, a, b c, b/",
			"{ a }. #heuristic a. [1,sign]":                                   ", a/",
			incmode + either + ":- c. #const imin = 2. #show a/0. #show b/0.": "a, b/a, b/",
		} {
			if got, err := bySteps(t, program, aspjit.Options{Heuristics: true, EnumMode: aspjit.DomRec, Solver: solver}); err != nil || got != want {
				t.Errorf("%s\ngot %q, %v\nwant %q", program, got, err, want)
			}
		}
		p := aspjit.MustCompile(either + ":~ not c. [1]")
		optimal := compare.OnlyOptimal(compare.SolveAll(t, p, aspjit.Options{Heuristics: true, EnumMode: aspjit.DomRec, OptMode: aspjit.AllOptimal, Solver: solver}))
		compare.Same(t, "minimal among the optimal", compare.Found(optimal), []string{"a c[]", "b c[]"})
	}
}

func TestHeuristicRefusals(t *testing.T) {
	const program = "{ a; b }.\n#heuristic a : b. [1,true]"
	for want, options := range map[string]aspjit.Options{
		"2:1: gophersat cannot follow": {Heuristics: true, Solver: aspjit.SolverGophersat},
		"is not one of level":          {Heuristics: true, DefaultHeuristic: "5,32"},
	} {
		if _, err := bySteps(t, program, options); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %q", err, want)
		}
	}
}

func TestHeuristicsAreGroundedOnlyWhenNeeded(t *testing.T) {
	p := aspjit.MustCompile("{ a; b }. #heuristic a : not b. [2@3,init] #heuristic b. [1,wrong]")
	warnings := 0
	if compare.SolveAll(t, p, aspjit.Options{Warn: func(aspjit.Warning) { warnings++ }}); warnings > 0 {
		t.Error("a search without heuristics has grounded one")
	}
	for format, want := range map[aspjit.Format]string{aspjit.FormatText: "#heuristic a : not b. [2@3,init]\n", aspjit.FormatAspif: "7 3 1 2 3 1 -2\n"} {
		var ground strings.Builder
		if err := p.WriteGround(t.Context(), &ground, format, aspjit.Options{}); err != nil || !strings.Contains(ground.String(), want) {
			t.Errorf("got %v and\n%s\nwant the line %s", err, &ground, want)
		}
	}
}
