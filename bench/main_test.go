package main

import (
	"bytes"
	"encoding/xml"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"runtime"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/aspjit/aspjit/bench/instances"
)

// TestMain turns the test binary into a solver if the environment gives it a part to play.
func TestMain(m *testing.M) {
	role := os.Getenv("FAKE_CLINGO")
	if slices.Contains(os.Args, "run") {
		role = os.Getenv("FAKE_ASPJIT")
	}
	switch role {
	case "":
		os.Exit(m.Run())
	case "crash":
		fmt.Fprintln(os.Stderr, "something broke")
		os.Exit(2)
	case "overflow":
		fmt.Fprintln(os.Stderr, "*** ERROR: (clingo): simplifySum: Value too large for defined data type")
		os.Exit(65)
	case "needs usc":
		if slices.Contains(os.Args, "--opt-strategy=usc") {
			fmt.Println("Optimization: 7\nOPTIMUM FOUND")
			os.Exit(30)
		}
		time.Sleep(time.Hour)
	case "hog":
		ballast := bytes.Repeat([]byte{1}, 200*megabyte)
		time.Sleep(time.Hour)
		runtime.KeepAlive(ballast)
	case "hang":
		time.Sleep(time.Hour)
	default:
		fmt.Printf("Answer: 1\n%s\n%s\n", strings.Repeat("atom ", 100000), role)
	}
}

func bench(t *testing.T, ours, theirs string, args ...string) (string, error) {
	t.Helper()
	t.Setenv("FAKE_ASPJIT", ours)
	t.Setenv("FAKE_CLINGO", theirs)
	self, err := os.Executable()
	if err != nil {
		t.Fatal(err)
	}
	var stdout strings.Builder
	flags := []string{"-quick", "-only", "mincut", "-binary", self, "-clingo", self, "-time-limit", "1m"}
	err = run(t.Context(), append(flags, args...), &stdout, io.Discard)
	return stdout.String(), err
}

func TestComparison(t *testing.T) {
	const seven = "Optimization: 9\nOptimization: 0 7\nOPTIMUM FOUND"
	for name, c := range map[string]struct {
		ours, theirs, args, table, fault string
	}{
		"agreement":       {seven, seven, "", "| lazy rules | `mincut 120 600` | optimum 7 |", ""},
		"better strategy": {seven, "needs usc", "", "×", ""},
		"another optimum": {seven, "Optimization: 6\nOPTIMUM FOUND", "", "optimum 7 or optimum 6", "disagree"},
		"another verdict": {"SATISFIABLE", "UNSATISFIABLE", "", "satisfiable or unsatisfiable", "disagree"},
		"crash":           {"crash", seven, "", "| failed |", "something broke"},
		"no verdict":      {"UNKNOWN", seven, "", "| failed |", "no verdict"},
		"overflow":        {seven, "overflow", "", "| overflow | – | – | – |", ""},
		"time limit":      {"hang", "hang", "-time-limit 50ms", "| – | > ", ""},
		"without clingo":  {seven, "crash", "-clingo=", "aspjit memory |\n", ""},
		"settings":        {seven, seven, "-settings", "| default | `--lazy=all` |", ""},
		"nothing to run":  {seven, seven, "-only nothing", "", "no benchmark matches"},
		"missing binary":  {seven, seven, "-binary ./missing", "", "make build"},
		"generate":        {seven, seven, "generate hanoi 3 -seed 2", "horizon(7).", ""},
		"unknown command": {seven, seven, "genrate", "", "unknown command"},
	} {
		t.Run(name, func(t *testing.T) {
			table, err := bench(t, c.ours, c.theirs, strings.Fields(c.args)...)
			if !strings.Contains(table, c.table) {
				t.Errorf("want %q in:\n%s", c.table, table)
			}
			if (err == nil) != (c.fault == "") || !strings.Contains(fmt.Sprint(err), c.fault) {
				t.Errorf("got error %v, want %q", err, c.fault)
			}
		})
	}
}

func TestMemoryLimit(t *testing.T) {
	if runtime.GOOS != "linux" {
		t.Skip("only Linux limits memory")
	}
	if table, err := bench(t, "hog", "", "-clingo=", "-memory-limit", "150"); err != nil || !strings.Contains(table, "(memory)") {
		t.Errorf("got %v and:\n%s", err, table)
	}
}

func TestRatioMarksBounds(t *testing.T) {
	done, stopped := result{}, result{outcome: outOfTime}
	got := []string{ratio(done, done, 2, 5), ratio(done, stopped, 1, 20), ratio(stopped, done, 20, 1), ratio(stopped, stopped, 1, 1)}
	if want := []string{"2.5×", "> 20.0×", "< 0.05×", unknown}; !slices.Equal(got, want) {
		t.Errorf("got %q, want %q", got, want)
	}
}

func TestPlotHasAPointForEachSolvedInstance(t *testing.T) {
	path := filepath.Join(t.TempDir(), "cactus.svg")
	if _, err := bench(t, "SATISFIABLE", "SATISFIABLE", "-only", "^search (queens|hanoi)", "-plot", path); err != nil {
		t.Fatal(err)
	}
	data, err := os.ReadFile(path)
	if err != nil {
		t.Fatal(err)
	}
	var svg struct {
		Points []struct{} `xml:"circle"`
	}
	if err := xml.Unmarshal(data, &svg); err != nil || len(svg.Points) != 4 {
		t.Errorf("got %d points and error %v, want 4 points", len(svg.Points), err)
	}
}

func TestSuiteUsesEveryFamilyWithItsParameters(t *testing.T) {
	for _, usage := range instances.Usage() {
		fits := func(instance string) bool {
			return instances.Family(instance) == instances.Family(usage) && len(strings.Fields(instance)) == len(strings.Fields(usage))
		}
		hasBothSizes := func(g group) bool { return slices.ContainsFunc(g.full, fits) && slices.ContainsFunc(g.quick, fits) }
		if !slices.ContainsFunc(append(groups(), anytimeGroups()...), hasBothSizes) {
			t.Errorf("no group runs %s", usage)
		}
	}
}
