package main

import (
	"encoding/json"
	"os"
	"path/filepath"
	"strings"
	"testing"
)

func TestIncludeLooksAlongClingoPath(t *testing.T) {
	library := t.TempDir()
	for name, text := range map[string]string{"part.lp": `#include "beside.lp". part.`, "beside.lp": "beside."} {
		if err := os.WriteFile(filepath.Join(library, name), []byte(text), 0o644); err != nil {
			t.Fatal(err)
		}
	}
	t.Setenv("CLINGOPATH", t.TempDir()+string(filepath.ListSeparator)+library)
	if stdout, stderr, _ := command(t.Context(), "run -V0", `#include "part.lp".`); !strings.HasPrefix(stdout, "beside part\n") {
		t.Errorf("got %q, %q", stdout, stderr)
	}
}

func TestJSONHasACallForEachStep(t *testing.T) {
	stdout, _, _ := command(t.Context(), "run --outf=2 -c imin=3", "#include <incmode>. #program check(t). :- query(t), t = 1.")
	var got struct {
		Calls int
		Call  []struct{ Witnesses []json.RawMessage }
	}
	if err := json.Unmarshal([]byte(stdout), &got); err != nil || got.Calls != 3 || len(got.Call) != 3 {
		t.Fatalf("got %v for %s", err, stdout)
	}
	for step, want := range []int{1, 0, 1} {
		if len(got.Call[step].Witnesses) != want {
			t.Errorf("step %d should have %d answers: %s", step, want, stdout)
		}
	}
}

func TestOptionsOfClingo(t *testing.T) {
	t.Chdir(t.TempDir())
	if err := os.WriteFile("t.csv", []byte("n\n7\n"), 0o644); err != nil {
		t.Fatal(err)
	}
	const pigeonCosts = "{ in(P,1..2) } 1 :- P = 1..3. :- in(P,H), in(Q,H), P < Q. :~ P = 1..3, not in(P,_). [1,P]"
	for _, c := range []struct {
		line, stdin, output string // a part of the output, with the messages after it
		status              int
	}{
		{"clingo -V0 --show-preds=b/0,-c/1", "a. b. -c(1). c(2). #show x.", "b -c(1) x\n", 30},
		{"clingo --show-preds=b", "b.", "--show-preds cannot be", 1},
		{"clingo -V0 --rewrite-minimize", "a. :~ a. [1@2,x] :~ a. [3] #show.", "_criteria(0,3,()) _criteria(2,1,(x,))\nSATISFIABLE", 30},
		{"clingo -V0 --keep-facts", "a.", "a\nSATISFIABLE", 30},
		{"clingo --text --keep-facts", "a.", "are not supported", 1},
		{"gringo --preserve-facts=all", "a.", "are not supported", 1},
		{"gringo --text --preserve-facts=none --facts=p=t.csv", "", "p(7).", 0},
		{"clingo --facts=p=t.csv --csv=q(N)", "q(X+1) :- p(X).", "N\n8\n", 30},
		{"clingo -V0 --opt-stop=9,0", pigeonCosts, "\nSATISFIABLE", 10},
		{"clingo -V0 --opt-stop=no", pigeonCosts, "Optimization: 1\nOPTIMUM FOUND", 30},
		{"clingo --opt-stop=x", "", "--opt-stop cannot be", 1},
		{"clingo --rand-freq=2", "", "--rand-freq cannot be", 1},
		{"clingo --sign-def=rnd --solver=gophersat --stats", "{a}.", "Choices      : 1", 10},
		{"clingo", "ok :- { { a } }.", "error: syntax error, ", 65},
	} {
		words := strings.Fields(c.line)
		stdout, stderr, status := runLink(t.Context(), words[0], words[1:], c.stdin)
		if !strings.Contains(stdout+stderr, c.output) || status != c.status {
			t.Errorf("%s: got %q, %q and status %d", c.line, stdout, stderr, status)
		}
	}
}
