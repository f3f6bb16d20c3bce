package main

import (
	"encoding/xml"
	"os"
	"path/filepath"
	"strings"
	"testing"
	"time"
)

func TestAnytime(t *testing.T) {
	const stopped = "Optimization: 12\nOptimization: 9\nSATISFIABLE\nOptimization : 9\nLower bound  : 7"
	for name, c := range map[string]struct{ theirs, table, fault string }{
		"a proof":       {"Optimization: 8\nOPTIMUM FOUND", "| 9 | 7 | 8 | 8 | proven in ", ""},
		"no answer":     {"UNKNOWN\nTIME LIMIT   : 1", "| 9 | 7 | – | – | – |", ""},
		"a wrong bound": {"Optimization: 6\nSATISFIABLE", "| 6 | – |", "bounds tour 40 by 7"},
		"a wrong proof": {"Optimization: 10\nOPTIMUM FOUND", "| 10 | proven", "bounds tour 40 by 10"},
	} {
		plot := filepath.Join(t.TempDir(), "plot.svg")
		table, err := bench(t, stopped, c.theirs, "anytime", "-only", "tour", "-plot", plot, "-time-limit", "10m")
		if !strings.Contains(table, c.table) || (err == nil) != (c.fault == "") || err != nil && !strings.Contains(err.Error(), c.fault) {
			t.Errorf("%s: got %v and\n%s", name, err, table)
		}
		if svg, err := os.ReadFile(plot); err != nil || xml.Unmarshal(svg, new(struct{})) != nil {
			t.Errorf("%s: the plot is no SVG: %v", name, err)
		}
	}
}

func TestMeanExcess(t *testing.T) {
	runs := table{rows: []row{
		{results: []result{{costs: []improvement{{time.Second, 500}, {2 * time.Second, 110}}}, {costs: []improvement{{time.Second, 100}}}}},
		{results: []result{{costs: []improvement{{time.Second, -90}, {3 * time.Second, -100}}}, {}}},
	}}
	for at, want := range map[time.Duration]float64{0: 100, time.Second: 55, 2 * time.Second: 10, 3 * time.Second: 5} {
		if got := runs.meanExcess(0, at); got != want {
			t.Errorf("after %v: got %v, want %v", at, got, want)
		}
	}
}
