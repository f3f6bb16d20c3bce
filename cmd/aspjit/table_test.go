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
		{"run copy.lp --facts city(n,s*100)=- --csv to(a=b,N)", "n;s\nAu;3,5\n", "a=b,N\n350,Au\n", "SATISFIABLE", 0},
		{"run copy.lp --facts city(n,s*10)=-", "n;s\nAu;3,25\n", "", "nothing is rounded; scale by 100", 2},
		{"run --csv=p/1 --csv=q/1", "", "", "only one --csv can go to standard output", 2},
		{"run --csv=p/1=", "", "", "as in assign/3", 2},
		{"run --csv=p/1=x.csv --csv=q/1=./x.csv", "", "", "writes another table to it", 2},
		{"run copy.lp --facts city=more.csv --csv=to/2=more.csv", "", "", "also reads it", 2},
		{"run --csv=p/1=none/x.csv", "", "", "its folder does not exist", 2},
		{"run --csv=p/1=.", "", "", "this is a folder", 2},
		{"vet copy.lp --facts city=more.csv", "", "", "", 0},
		{"vet --facts city=more.csv", "big :- city(ulm,_).", "", "<stdin>:1:13: warning: ulm is a constant, but argument 1 of city/2 is always a string", 1},
		{"vet --facts city=more.csv -W no-kind-mismatch", "big :- city(ulm,_).", "", "", 0},
		{"vet -c n=3", "p(1..n).", "", "", 0},
		{"vet", "p(X).", "", "error", 2},
	} {
		stdout, stderr, status := command(t.Context(), c.line, c.stdin)
		if stdout != c.stdout || !strings.Contains(stderr, c.stderr) || status != c.status {
			t.Errorf("%s: got %q, %q and status %d", c.line, stdout, stderr, status)
		}
	}
}

func TestSeveralTablesOut(t *testing.T) {
	t.Chdir(t.TempDir())
	const line = "run --csv=p(N)=p.csv --csv q/2=q(1)=2.csv --csv=r/1"
	want := map[string]string{"p.csv": "N\n3\n", "q(1)=2.csv": "q_1,q_2\n3,a\n"}
	for _, c := range []struct{ program, stdout, stderr string }{
		{"1 { p(1..3) } 1. #maximize { X : p(X) }. q(X,a) :- p(X). r(7). #show.", "r_1\n7\n", "OPTIMUM FOUND"},
		{"p(1). q(1,1). r(1). :- p(1).", "", "p.csv is left as it was"},
	} {
		stdout, stderr, status := command(t.Context(), line, c.program)
		if stdout != c.stdout || !strings.Contains(stderr, c.stderr) || status != 0 {
			t.Errorf("%s: got %q, %q and status %d", c.program, stdout, stderr, status)
		}
		for name, text := range want {
			if got, err := os.ReadFile(name); string(got) != text {
				t.Errorf("%s: %s has %q (%v)", c.program, name, got, err)
			}
		}
	}
}
