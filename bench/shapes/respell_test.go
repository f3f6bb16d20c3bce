package shapes

import (
	"context"
	"errors"
	"flag"
	"os"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"testing"
	"time"

	"github.com/aspjit/aspjit"
	"github.com/aspjit/aspjit/internal/testkit/respell"
)

var solveRespelt = flag.Bool("solve", false, "also solve each respelling, compare the costs, and log the time")

// A respelling may be sizeFactor times as large as its original, and sizeSlack more.
const sizeFactor, sizeSlack = 4, 50_000

// groundSize returns the tuples and ground rules that there are when the search starts. It gives up far beyond most.
func groundSize(t *testing.T, text string, most int64) (size int64) {
	ctx, cancel := aspjit.WithMemoryLimit(t.Context(), 1000<<20)
	defer cancel()
	var report aspjit.Report
	options := aspjit.Options{Threads: 1, Profile: true, Report: &report, Solving: cancel, Progress: func(p aspjit.Progress) {
		if p.Tuples+p.GroundRules > 10*most {
			cancel()
		}
	}}
	for _, err := range aspjit.MustCompile(text).Solve(ctx, options) {
		if err != nil && !errors.Is(err, context.Canceled) {
			t.Fatal(err)
		}
	}
	for _, rule := range report.Profile {
		size += rule.Tuples
	}
	rules := report.Stats[slices.IndexFunc(report.Stats, func(s aspjit.Stat) bool { return s.Name == "Ground rules" })]
	count, _ := strconv.ParseInt(rules.Value, 10, 64)
	return size + count
}

// texts returns the shapes and the examples by their names.
func texts(t *testing.T) map[string]string {
	examples, _ := filepath.Glob("../../examples/*.lp")
	shapes, _ := filepath.Glob("*.lp")
	all := map[string]string{}
	for _, name := range append(examples, shapes...) {
		data, err := os.ReadFile(name)
		if err != nil {
			t.Fatal(err)
		}
		all[strings.NewReplacer("../", "", "/", "-", ".lp", "").Replace(name)] = string(data)
	}
	return all
}

// That the answers agree is tested on miniatures of these programs, by the mode "respell" of the random tests.
func TestRespellingsStaySmall(t *testing.T) {
	for name, text := range texts(t) {
		t.Run(name, func(t *testing.T) {
			most := sizeFactor*groundSize(t, text, 1<<30) + sizeSlack
			for _, way := range respell.Ways() {
				respelt, changed, err := way.Apply(text)
				if errors.Is(err, respell.ErrUnsuited) || err == nil && !changed {
					continue
				} else if err != nil {
					t.Fatal(err)
				}
				t.Run(way.Name, func(t *testing.T) {
					if size := groundSize(t, respelt, most); size > most {
						t.Fatalf("the size is at least %d, where %d would do, in\n%s", size, most, respelt)
					}
					if *solveRespelt {
						compareCosts(t, text, respelt)
					}
				})
			}
		})
	}
}

func compareCosts(t *testing.T, text, respelt string) {
	start := time.Now()
	want, between := best(t, text).Costs, time.Now()
	if got := best(t, respelt).Costs; !slices.Equal(got, want) {
		t.Errorf("the costs are %v, want %v", got, want)
	}
	t.Logf("%.2f s, against %.2f s", time.Since(between).Seconds(), between.Sub(start).Seconds())
}
