package main

import (
	"encoding/json"
	"strings"
	"testing"
)

func events(t *testing.T, r request) (all []event) {
	serve(t.Context(), r, func(e event) { all = append(all, e) })
	return all
}

func TestEvents(t *testing.T) {
	for _, c := range []struct {
		request
		want string // a part of the events' JSON
	}{
		{request{Task: "check", Program: "a.\np(X)."}, `"position":{"file":"program.lp","line":2,"column":3}`},
		{request{Task: "check", Tables: []table{{"p", "a,b\n1\n"}}}, `"position":{"file":"p.csv","line":2,"column":1}`},
		{request{Task: "check", Program: "a :- b."}, `"warning":true`},
		{request{Task: "solve", Limit: 1, Tables: []table{{"p", "a,b\n1,x\n"}}}, `"rows":[{"atom":"p(1,\"x\")","cells":["1","\"x\""]}]`},
		{request{Task: "solve", Limit: 1, Program: "#show 1. #show (a,b)."}, `{"name":"","arity":1,"count":2,`},
		{request{Task: "solve", Limit: 1, Program: "p(1..2001)."}, `"cells":["2000"]}]`},
		{request{Task: "solve", Limit: 3, Program: "{a;b}."}, `"answers":3,"exhausted":false`},
		{request{Task: "solve", Limit: 2, Program: "{p(1..9)}. #maximize { X : p(X) }."}, `"exhausted":true,"optimal":true`},
		{request{Task: "solve", Limit: 1, Program: "a. :- a."}, `"kind":"conflict"`},
		{request{Task: "plan", Program: "{a}."}, `"plan":"program.lp:1:1: ground {a}.`},
	} {
		if got, _ := json.Marshal(events(t, c.request)); !strings.Contains(string(got), c.want) {
			t.Errorf("%+v: got %.500s, want %s", c.request, got, c.want)
		}
	}
}

// The page relies on a question finding the same answer that the search gave under that number.
func TestWhyIsAboutTheAnswerThatWasShown(t *testing.T) {
	const queens = "1 { q(R,1..6) } 1 :- R = 1..6. :- q(R,C), q(S,C), R < S. :- q(R,C), q(S,D), R < S, S-R = |C-D|."
	for _, r := range []request{
		{Program: queens, Limit: 1},
		{Program: queens, Limit: 100},
		{Program: queens + "#maximize { C*R*R,R : q(R,C) }.", Limit: 1},
		{Program: queens + "#minimize { C*R*R,R : q(R,C) }.", Limit: 100},
	} {
		r.Task = "solve"
		asked := 0
		for _, e := range events(t, r) {
			if e.Answer == nil {
				continue
			}
			for _, row := range e.Answer.Predicates[0].Rows {
				asked++
				got := events(t, request{Task: "why", Program: r.Program, Limit: e.Answer.Number, Atom: row.Atom})
				if len(got) != 1 || got[0].Reason == nil || got[0].Reason.Kind != "chosen" {
					t.Fatalf("%+v: %s is not chosen in answer %d", r, row.Atom, e.Answer.Number)
				}
			}
		}
		if asked == 0 {
			t.Errorf("%+v has no answer", r)
		}
	}
}
