package main

import (
	"os"
	"strings"
	"testing"
)

func TestTablesInAndOut(t *testing.T) {
	t.Chdir(t.TempDir())
	for name, text := range map[string]string{
		"a,b=c.csv": "name,size\nUlm,007\n", "more.csv": "name\tsize\n=1\t-2\n", "ragged.csv": "name,size\nUlm\n", "copy.lp": "to(N,C) :- city(C,N). #show.",
	} {
		if err := os.WriteFile(name, []byte(text), 0o644); err != nil {
			t.Fatal(err)
		}
	}
	for _, c := range []struct {
		line, stdin    string
		stdout, stderr string // all of the first, and a part of the second
		status         int
	}{
		{"run copy.lp --facts city=a,b=c.csv --facts=city=more.csv --csv=to/2", "", "to_1,to_2\n-2,'=1\n007,Ulm\n", "SATISFIABLE", 0},
		{"run copy.lp --facts city=- --csv to(Size,Name)", "n;s\nAu;3\n", "Size,Name\n3,Au\n", "SATISFIABLE", 0},
		{"run copy.lp --facts city(size,name)=more.csv --csv=to/2", "", "to_1,to_2\n'=1,-2\n", "SATISFIABLE", 0},
		{"run --csv=p/1", "1 { p(1..3) } 1. #maximize { X : p(X) }.", "p_1\n3\n", "OPTIMUM FOUND", 0},
		{"run --csv=p/1", "p(1). :- p(1).", "", "UNSATISFIABLE", 0},
		{"run --csv=p/2", "p(1).", "p_1,p_2\n", "did you mean p/1?", 0},
		{`explain --facts city=more.csv --why city("=1",-2)`, "", "city(\"=1\",-2) is a fact\n", "", 0},
		{"run --facts city=ragged.csv", "", "", "ragged.csv:2:1: error: this row has 1 cell", 2},
		{"run --facts city=none.csv", "", "", "none.csv: error: cannot read this file", 2},
		{"run --facts city=-", "", "", "cannot both come from standard input", 2},
		{"run --facts more.csv", "", "", "use NAME=FILE", 2},
		{"run --facts City=more.csv", "", "", "lower-case letter", 2},
		{"run --csv=p", "", "", "as in assign/3", 2},
		{"run --csv=p/0", "", "", "as in assign/3", 2},
		{"run --csv=p/1 --jsonl", "", "", "only one of", 2},
	} {
		stdout, stderr, status := command(t.Context(), c.line, c.stdin)
		if stdout != c.stdout || !strings.Contains(stderr, c.stderr) || status != c.status {
			t.Errorf("%s: got %q, %q and status %d", c.line, stdout, stderr, status)
		}
	}
}
