package main

import (
	"regexp"
	"strings"
	"testing"
)

func TestWhichEngineAnswers(t *testing.T) {
	const (
		colouring = "{ colour(N,1..3) } = 1 :- N = 1..20. :- colour(N,C), colour(N+1,C)."
		closure   = "{ e(X,X+1..X+2) } :- X = 1..900. r(X,Y) :- e(X,Y). r(X,Z) :- r(X,Y), e(Y,Z). :- r(X,Y), Y > X+5. :- not e(1,2)."
		pigeons   = "{ in(P,1..9) } = 1 :- P = 1..10. :- in(P,H), in(Q,H), P < Q."
		starts    = "{ start(J,0..99999) } = 1 :- J = 1..2. :- start(1,A), start(2,B), B < A+7."
	)
	for _, c := range []struct{ flags, program, engine, because string }{
		{"", colouring, "gophersat", "finished within its budget"},
		{"", closure, "gophersat", "finished within its budget"},
		{"", pigeons, "native", "spent its budget"},
		{"", starts, "native", "no integer variables"},
		{"--heuristic=Domain", colouring, "native", "no heuristic"},
		{"--workers=2", colouring, "native", "one worker"},
		{"--solve-limit=1000", colouring, "native", "solve limit"},
		{"--solver=native", colouring, "native", "asked for"},
	} {
		stdout, _, _ := command(t.Context(), "run --stats "+c.flags, c.program)
		if !regexp.MustCompile(`Engine +: ` + c.engine + `\nBecause +: .*` + c.because).MatchString(stdout) {
			t.Errorf("%s %s\nwant %s, because of %q, got\n%s", c.flags, c.program, c.engine, c.because, stdout)
		}
	}
	for program, want := range map[string]string{colouring: "engine: gophersat, for up to", starts: "engine: native, because gophersat has no"} {
		if stdout, _, _ := command(t.Context(), "plan", program); !strings.Contains(stdout, want) {
			t.Errorf("want %q in\n%s", want, stdout)
		}
	}
}
