package main

import (
	"bytes"
	"context"
	"encoding/json"
	"flag"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"
	"time"
)

var record = flag.Bool("record", false, "write testdata/clingo.txt anew from the installed clingo, gringo and clasp")

// A row of testdata/clingo.txt is a line "$ COMMAND", the text of p.lp and of standard input, and lines
// "> ..." with what the real programs print. With 2>&1, the ranges and levels of their messages count too.
type row struct{ command, program, want string }

// A runner runs one program of a pipeline.
type runner func(ctx context.Context, name string, args []string, stdin string) (stdout, stderr string, status int)

func runLink(ctx context.Context, name string, args []string, stdin string) (string, string, int) {
	var stdout, stderr bytes.Buffer
	status := (&process{link: linkOf(name), stdin: strings.NewReader(stdin), stdout: &stdout, stderr: &stderr}).execute(ctx, args)
	return stdout.String(), stderr.String(), status
}

func runInstalled(ctx context.Context, name string, args []string, stdin string) (string, string, int) {
	ctx, cancel := context.WithTimeout(ctx, 10*time.Second)
	defer cancel()
	var stdout, stderr bytes.Buffer
	cmd := exec.CommandContext(ctx, name, args...)
	cmd.Stdin, cmd.Stdout, cmd.Stderr = strings.NewReader(stdin), &stdout, &stderr
	cmd.Run()
	return stdout.String(), stderr.String(), cmd.ProcessState.ExitCode()
}

// transcribe runs a row, and returns the lines that start with ">".
func (r row) transcribe(t *testing.T, run runner) string {
	if err := os.WriteFile("p.lp", []byte(r.program), 0o644); err != nil {
		t.Fatal(err)
	}
	pipeline, withMessages := strings.CutSuffix(r.command, " 2>&1")
	text, stderr, status := r.program, "", 0
	for command := range strings.SplitSeq(pipeline, " | ") {
		words := regexp.MustCompile(`'[^']*'|\S+`).FindAllString(command, -1)
		for i := range words {
			words[i] = strings.Trim(words[i], "'")
		}
		text, stderr, status = run(t.Context(), words[0], words[1:], text)
	}
	if strings.HasPrefix(text, "{") && !json.Valid([]byte(text)) {
		t.Errorf("%s: invalid JSON:\n%s", r.command, text)
	}
	if withMessages {
		for _, head := range regexp.MustCompile(`(?m)^\S+: (error: syntax error,|(info|warning): .*)`).FindAllString(stderr, -1) {
			text += head + "\n"
		}
	}
	var lines strings.Builder
	for line := range strings.Lines(fmt.Sprintf("%sexit %d\n", text, status)) {
		lines.WriteString(strings.TrimRight("> "+withoutTimes(line), " \n") + "\n")
	}
	return lines.String()
}

func withoutTimes(line string) string {
	line = regexp.MustCompile(` \(aspjit version .*\)`).ReplaceAllString(line, "")
	return regexp.MustCompile(`\b\d+\.\d{2,3}(s|,|\n)`).ReplaceAllString(line, "T$1")
}

// comparable leaves out what depends on the search: the order of answers and atoms, the way to an optimum or to consequences, and statistics.
func (r row) comparable(transcript string) []string {
	replace := func(pattern, with string) {
		transcript = regexp.MustCompile(pattern).ReplaceAllString(transcript, with)
	}
	if regexp.MustCompile(`Optimization|COST|Costs|Consequences`).MatchString(transcript) && !strings.Contains(r.command, "=enum") {
		replace(`(Answer:|Models +:|"Number":) \d+`, "$1")
	}
	replace(`Winner"?: \d`, "Winner")
	if regexp.MustCompile(` (-s|--stats)\b`).MatchString(r.command) {
		replace(`[\d.]+|Yes|"yes"|"?N/A"?`, "N")
		replace(` +`, " ")
	}
	lines := strings.Split(transcript, "\n")
	for i, line := range lines {
		if !strings.Contains(line, ":") {
			words := strings.Split(strings.ReplaceAll(line, ",", ""), " ")
			slices.Sort(words)
			lines[i] = strings.Join(words, " ")
		}
	}
	slices.Sort(lines)
	return lines
}

func TestLinksPrintWhatClingoDoes(t *testing.T) {
	table, _ := filepath.Abs("testdata/clingo.txt")
	text, err := os.ReadFile(table)
	dir := t.TempDir()
	if err != nil || os.CopyFS(dir, os.DirFS("testdata")) != nil {
		t.Fatal("cannot read testdata", err)
	}
	t.Chdir(dir)
	rows := regexp.MustCompile(`(?m)^\$ (.*)\n((?:[^$>\n].*\n)*)((?:>.*\n)*)`)
	if len(rows.FindAll(text, -1)) == 0 {
		t.Fatal("no rows")
	}
	recorded := rows.ReplaceAllStringFunc(string(text), func(block string) string {
		parts := rows.FindStringSubmatch(block)
		r := row{parts[1], parts[2], parts[3]}
		if *record {
			r.want = r.transcribe(t, runInstalled)
		}
		if got := r.transcribe(t, runLink); !slices.Equal(r.comparable(got), r.comparable(r.want)) {
			t.Errorf("$ %s\n%sgot\n%swant\n%s", r.command, r.program, got, r.want)
		}
		return "$ " + r.command + "\n" + r.program + r.want
	})
	if *record {
		if err := os.WriteFile(table, []byte(recorded), 0o644); err != nil {
			t.Fatal(err)
		}
	}
}

// TestLinksInTheirOwnWords covers what differs from clingo on purpose.
func TestLinksInTheirOwnWords(t *testing.T) {
	const pigeons = "1 { in(P,1..11) } 1 :- P=1..12. :- in(P,H), in(Q,H), P < Q."
	for _, c := range []struct {
		line, stdin, want string // part of either output
		status            int
	}{
		{"/bin/clingo-5.4 --version", "", "clingo version 5.4.1\nAddress model", 0},
		{"Gringo.exe -v", "", "\nlibgringo version 5.4.1\n", 0},
		{"clasp --vers", "", "This is aspjit version", 0},
		{"clingo --help=3", "", "usage: clingo [number] [options] [files]\n\nOptions:\n  --const", 0},
		{"clingo", "a.", "clingo version 5.4.1 (aspjit version", 30},
		{"clingo --supp-models", "", "*** ERROR: (clingo): clingo's option --supp-models is not supported", 1},
		{"gringo --output=smodels", "", "--output=smodels is not supported", 1},
		{"clingo --text --mode=clasp", "", "can only be used with --mode=gringo", 1},
		{"clingo --solve-limit=5 --solver=gophersat", "", "cannot be kept", 1},
		{"clingo --eq=0", "", "*** Info : (clingo): --eq only tunes", 30},
		{"clingo --lazy=all --jsonl", "a.", `{"answer":1,`, 30},
		{"clingo", "a.\np(X) :- a.", "-:2:3-4: error: variable X is unsafe", 65},
		{"clingo", "edge(1). a :- egde(1).", "any rule head:\n  egde(1)\n  ", 30},
		{"clingo --time-limit=0.05", pigeons, "\nUNKNOWN\n\nTIME LIMIT   : 1\nModels       : 0+\n", 1},
		{"clingo --memory-limit=100MB", "p(1..10000000000).", "Reading from stdin\nUNKNOWN\n\nMEMORY LIMIT : 1\n", 33},
		{"clingo -e brave 1", "{a}. :- not a. 1 {b;c} 1.", "Consequences: [2;3]\n", 10},
		{"clingo --stats", "{a;b;c}. :- a, b.", "\nAtoms        : 3 ", 10},
		{"clingo --outf=2", `s("\"\\").`, `"s(\"\\\"\\\\\")"`, 30}, // clingo 5.4 loses the backslashes
		{"clingo --stats --solve-limit=7", pigeons, "\nConflicts    : 7 ", 0},
		{"clingo", "asp 1 0 0\n4 1 a 0\n0\n", "\na\nSATISFIABLE", 30},
		{"clasp", "p cnf 1 1\n1 0\n", "unrecognized input format", 128},
		{"clasp", "asp 1 0 0\n9 0 1 200\n0\n", "-:2:1-2: error: theory statements are not supported", 65},
	} {
		words := strings.Fields(c.line)
		if stdout, stderr, status := runLink(t.Context(), words[0], words[1:], c.stdin); status != c.status || !strings.Contains(stdout+stderr, c.want) {
			t.Errorf("%s: status %d, want %d with %q\n%s%s", c.line, status, c.status, c.want, stdout, stderr)
		}
	}
}
