package main

import (
	"bytes"
	"context"
	"encoding/json"
	"errors"
	"io"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"syscall"
	"testing"
	"time"

	"github.com/aspjit/aspjit"
	"github.com/aspjit/aspjit/cmd/aspjit/internal/host"
)

// command runs a command line, split at spaces, with a program on standard input.
func command(ctx context.Context, line, stdin string) (stdout, stderr string, status int) {
	var out, diagnostics bytes.Buffer
	status = (&process{stdin: strings.NewReader(stdin), stdout: &out, stderr: &diagnostics}).execute(ctx, strings.Fields(line))
	return out.String(), diagnostics.String(), status
}

func TestCommandLines(t *testing.T) {
	t.Chdir(t.TempDir())
	for name, text := range map[string]string{
		"guess.lp": "{a;b}.", "no-a.lp": ":- a.", "b.lp": "b :- a.",
		"answer.txt": "a b", "sub/main.lp": `#include "part.lp". #include "../sub/part.lp".`, "sub/part.lp": "part.",
	} {
		os.MkdirAll(filepath.Dir(name), 0o755)
		if err := os.WriteFile(name, []byte(text), 0o644); err != nil {
			t.Fatal(err)
		}
	}
	const cheapest = "1 {p(1..3)} 1. #minimize { X/3@2 : p(X); 7@1 }. #show p/1."
	for _, c := range []struct {
		line, stdin    string
		stdout, stderr string // parts of them
		status         int
	}{
		{"run", "b. a(2;1).", "Answer: 1\na(1) a(2) b\nSATISFIABLE\n\nModels       : 1\n", "", 0},
		{"run -", "a. :- a.", "UNSATISFIABLE", "", 0},
		{"run guess.lp", "", "Models       : 1+", "", 0},
		{"run guess.lp -n 0 no-a.lp", "", "Models       : 2\n", "", 0},
		{"run -n3 guess.lp", "", "Models       : 3+", "", 0},
		{"run guess.lp 0 -q", "", "SATISFIABLE\n\nModels       : 4\n", "", 0},
		{"run --models=0 --quiet=1 guess.lp", "", "Answer: 4\n", "", 0},
		{"run -c k=f(1,2) -cm=3", "p(k,m). #const m=1.", "p(f(1,2),3)", "", 0},
		{"run", cheapest, "Optimization: 0 7\nOPTIMUM FOUND", "", 0},
		{"run --opt-mode=optN -q", cheapest, "  Optimal    : 2", "", 0},
		{"run --opt-mode enum,0 0", cheapest, "Models       : 2\n", "", 0},
		{"run --opt-mode=ignore 0", cheapest, "Models       : 3\n", "", 0},
		{"run --enum-mode=brave --quiet=1 guess.lp no-a.lp", "", "\nb\nSATISFIABLE", "", 0},
		{"run -e cautious --quiet=1", "{a;b}. :- not a.", "\na\nSATISFIABLE", "", 0},
		{"run --project 0", "{a;b}. #show a/0.", "Models       : 2\n", "", 0},
		{"run --stats --solver=gophersat --lazy=all -t 2 --seed=3 guess.lp no-a.lp", "", "Engine          : gophersat", "", 0},
		{"run --profile guess.lp", "", "SATISFIABLE", "guess.lp:1:1: {a;b}.", 0},
		{"run guess.lp --lazy-file no-a.lp 0", "", "Models       : 2\n", "", 0},
		{"run guess.lp --lazy-file=b.lp", "", "", "b.lp:1:1: error: this rule cannot be lazy", 2},
		{"run sub/main.lp -W none", "", "\npart\n", "", 0},
		{"run --jsonl", `p("a",f(1)).`, `{"answer":1,"atoms":[{"name":"p","args":["a",{"name":"f","args":[1]}]}],"costs":[],"optimal":false}` + "\n", "SATISFIABLE", 0},
		{"run", "edge(1). a :- egde(1).", "SATISFIABLE", "<stdin>:1:15: warning", 0},
		{"run -Wno-atom-undefined", "a :- b.", "SATISFIABLE", "", 0},
		{"run", "a.\np(X) :- a.", "", "\n  p(X) :- a.\n    ^\n", 2},
		{"run nowhere.lp", "", "", "nowhere.lp: error: cannot read this file", 2},
		{"run --configuration=crafty --heuristic Vsids guess.lp", "", "SATISFIABLE", "--heuristic only tunes", 0},
		{"run --otfs guess.lp --partial-check no-a.lp 0", "c.", "Models       : 2\n", "--otfs only tunes", 0},
		{"run --acyc-prop guess.lp --reverse-arcs no-a.lp --del-estimate 0", "c.", "Models       : 2\n", "--acyc-prop only tunes", 0},
		{"run --opt-heuristic guess.lp --vsids-progress 80 --restarts L,60 0", "c.", "Models       : 4\n", "--opt-heuristic only tunes", 0},
		{"run --no-init-moms --no-lookb -r0 -f guess.lp --model=0 --enum-m=AUTO", "", "Models       : 4\n", "--no-lookback only tunes", 0},
		{"run --heuristic=Domain --dom-mod=false,show -e domRec -V0 0", "{ a; b }. :- not a.", "a\nSATISFIABLE", "", 0},
		{"run --dom-mod=false,shown", "", "", "--dom-mod cannot be", 2},
		{"run --configuration=my.cfg", "", "", "--configuration=my.cfg is not supported", 2},
		{"run --opt=1", "", "", "could be --opt-bound or", 2},
		{"run -models=0 -stats -n=2 -profile=false guess.lp", "", "Models       : 2+", "", 0},
		{"run --supp-models", "", "", "not supported", 2},
		{"run --nonsense", "", "", "unknown flag --nonsense", 2},
		{"run --lazy=some", "", "", "use one of all, auto, none", 2},
		{"run -n", "", "", "needs a value", 2},
		{"run -n -3", "", "", "--models cannot be", 2},
		{"run -c K=1", "", "", "--const cannot be", 2},
		{"run -c k=(", "", "", "<constant k>", 2},
		{"run --memory-limit=lots", "", "", "such as 300MB", 2},
		{"run --time-limit=0.05", "n(0). n(X+1) :- n(X).", "UNKNOWN", "time limit reached", 1},
		{"run --time-limit=0.3", "n(0). n(X+1) :- n(X)" + strings.Repeat(", X >= 0", 100) + ".", "UNKNOWN", "...\n", 1},
		{"run --memory-limit=100MB", "p(1..10000000000).", "UNKNOWN", "when p/1 had grown", 1},
		{"run --clingo-exit-codes guess.lp", "", "SATISFIABLE", "", 10},
		{"run --clingo-exit-codes", ":- not a. #defined a/0.", "UNSATISFIABLE", "", 20},
		{"run --clingo-exit-codes", cheapest, "OPTIMUM FOUND", "", 30},
		{"run --clingo-exit-codes", "p(", "", "error", 65},
		{"plan guess.lp no-a.lp --lazy=all", "", "no-a.lp:1:1: lazy   :- a.", "", 0},
		{"plan --format=dot guess.lp", "", `"a/0" [fillcolor=lightblue`, "", 0},
		{"plan --format=svg guess.lp", "", "", "unknown format", 2},
		{"ground guess.lp", "", "asp 1 0 0\n", "", 0},
		{"ground --text guess.lp no-a.lp", "", ":- a.", "", 0},
		{"explain --why b", "a. b :- a.", "b is derived by <stdin>:1:4: b :- a.\n  a is a fact\n", "", 0},
		{"explain --why-not a --format=json guess.lp no-a.lp", "", `"kind":"impossible"`, "", 0},
		{"explain --why a guess.lp no-a.lp", "", "a is false", "not in the answer set", 0},
		{"explain --why a --answer answer.txt guess.lp", "", "a is chosen by guess.lp:1:1", "", 0},
		{"explain --why-not p(n) -c n=2", "1 {p(1..2)} 1. :~ p(X). [X]", "p(2) is false\n  the best answer with it costs 1 more", "", 0},
		{"explain --why a --answer answer.txt guess.lp no-a.lp", "", "violated: no-a.lp:1:1", "not an answer of the program", 1},
		{"explain --answer answer.txt guess.lp", "", "", "--answer needs --why", 2},
		{"explain --why a(1)", "#include <incmode>. #program step(t). a(t). #program check(t). :- query(t), t < 2.", "a(1) is derived", "", 0},
		{"verify --answer answer.txt", "{a;b}. :~ a. [3]", "Optimization: 3\nVALID\n", "", 0},
		{"verify --answer - guess.lp no-a.lp", "Answer: 1\na\nSATISFIABLE\n", "violated: no-a.lp:1:1: :- a.\nINVALID\n", "", 1},
		{"verify --answer - --format=json guess.lp", "c.", `{"valid":false,"flaws":[{"kind":"unfounded","text":"c"}]}`, "", 1},
		{"verify --answer -", "", "", "cannot both come from standard input", 2},
		{"verify guess.lp", "", "", "--answer FILE", 2},
		{"explain --format=dot", "a. :- a.", "n0 -> n1", "", 0},
		{"run --solve-limit=0", "{a}.", "UNKNOWN\n\nSOLVE LIMIT", "solve limit reached", 1},
		{"run --project=show 0", "{a;b}. #show a/0. #project a/0. #project b/0.", "Models       : 2\n", "", 0},
		{"ground --output=reify", "{a}.", "rule(choice(0),normal(0)).\n", "", 0},
		{"run", "asp 1 0 0\n1 0 1 x\n", "", "<stdin>:2:7: error: expected an atom, but found \"x\"\n  1 0 1 x\n        ^\n", 2},
		{"explain --why p(X)", "", "", "variable", 2},
		{"--version", "", "aspjit version", "", 0},
		{"--help", "", "aspjit run encoding.lp", "", 0},
		{"run guess.lp --help", "", "--time-limit", "", 0},
		{"completion bash", "", "complete ", "", 0},
		{"guess.lp", "", "", "aspjit run guess.lp", 2},
	} {
		stdout, stderr, status := command(t.Context(), c.line, c.stdin)
		if status != c.status || !strings.Contains(stdout, c.stdout) || !strings.Contains(stderr, c.stderr) ||
			(stdout == "") != (c.stdout == "") || (stderr == "") != (c.stderr == "") {
			t.Errorf("aspjit %s: status %d, want %d with %q and %q\n%s%s", c.line, status, c.status, c.stdout, c.stderr, stdout, stderr)
		}
	}
}

func TestExplainFollowsTheLastAnswer(t *testing.T) {
	const program = "1 {a;b} 1."
	last, _, _ := command(t.Context(), "run -n0 --quiet=1 -V0", program)
	if stdout, stderr, _ := command(t.Context(), "explain -n0 --why "+last[:1], program); !strings.Contains(stdout, "is chosen") || stderr != "" {
		t.Errorf("the last answer is %q, but got %q and %q", last, stdout, stderr)
	}
}

func TestClingoJSON(t *testing.T) {
	stdout, _, _ := command(t.Context(), "run --outf=2 --stats", "p(\"a\\\"\t\\\\\"). :~ . [2]")
	var got struct {
		Call   []struct{ Witnesses []struct{ Value []string } }
		Result string
		Models struct{ Costs []int }
	}
	if err := json.Unmarshal([]byte(stdout), &got); err != nil {
		t.Fatal(err, stdout)
	}
	if got.Call[0].Witnesses[0].Value[0] != "p(\"a\\\"\t\\\\\")" || got.Result != "OPTIMUM FOUND" || !slices.Equal(got.Models.Costs, []int{2}) {
		t.Errorf("got %+v", got)
	}
}

// onWrite is an output that only runs a function.
type onWrite func() error

func (w onWrite) Write(data []byte) (int, error) { return len(data), w() }

func TestFailedWrites(t *testing.T) {
	for failure, want := range map[error]int{syscall.EPIPE: exitStopped, errors.New("disk full"): exitInput} {
		for _, line := range []string{"run 0", "run 1", "ground", "plan", "explain"} {
			var stderr bytes.Buffer
			p := &process{stdin: strings.NewReader("{a(1..60)}."), stdout: onWrite(func() error { return failure }), stderr: &stderr}
			if status := p.execute(t.Context(), strings.Fields(line)); status != want || (stderr.Len() == 0) != (failure == syscall.EPIPE) {
				t.Errorf("%s with %v: status %d, %q", line, failure, status, &stderr)
			}
		}
	}
}

func TestInterruptKeepsTheAnswersSoFar(t *testing.T) {
	ctx, cancel := context.WithCancelCause(t.Context())
	var stdout bytes.Buffer
	interrupt := onWrite(func() error { cancel(host.ErrInterrupted); return nil })
	p := &process{stdin: strings.NewReader("{a(1..60)}."), stdout: io.MultiWriter(&stdout, interrupt), stderr: io.Discard}
	if status := p.execute(ctx, []string{"run", "0"}); status != exitStopped || !strings.Contains(stdout.String(), "\nSATISFIABLE\n\nINTERRUPTED") {
		t.Errorf("status %d", status)
	}
}

func TestLiveLine(t *testing.T) {
	got := liveLine(3*time.Second, aspjit.Progress{Phase: "searching", Tuples: 25e6, GroundRules: 40e3, Candidates: 7, Costs: []int64{3, 1}})
	if want := "3s searching: 25M tuples, 40k rules, 7 candidates, best 3 1"; got != want {
		t.Errorf("got %q", got)
	}
	got = liveLine(3*time.Second, aspjit.Progress{Phase: "searching", Costs: []int64{3, 90}, LowerBound: []int64{3, 80}, Gap: 11.11})
	if want := "3s searching: best 3 90, lower bound 3 80, gap 11.2%, 0 candidates"; got != want {
		t.Errorf("got %q", got)
	}
}
