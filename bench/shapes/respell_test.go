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
	"sync"
	"testing"
	"time"

	"github.com/aspjit/aspjit"
	"github.com/aspjit/aspjit/internal/testkit/respell"
)

var (
	allWays      = flag.Bool("all", false, "respell each program in every way, and not in two")
	solveRespelt = flag.Bool("solve", false, "also solve each respelling, compare the costs, and log the time")
)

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

// respellings returns the other spellings of a text by their ways. A quick run takes two, and the name says which.
func respellings(t *testing.T, name, text string) map[string]string {
	found, ways := map[string]string{}, respell.Ways()
	for i := 0; i < len(ways) && (*allWays || len(found) < 2); i++ {
		way := ways[(len(name)+i)%len(ways)]
		if respelt, changed, err := way.Apply(text); err != nil && !errors.Is(err, respell.ErrUnsuited) {
			t.Fatal(err)
		} else if changed {
			found[way.Name] = respelt
		}
	}
	return found
}

// That the answers agree is tested on miniatures of these programs, by the mode "respell" of the random tests.
func TestRespellingsStaySmall(t *testing.T) {
	for name, text := range texts(t) {
		t.Run(name, func(t *testing.T) {
			most := sizeFactor*groundSize(t, text, 1<<30) + sizeSlack
			original := sync.OnceValues(func() ([]int64, time.Duration) { return solve(t, text) })
			for way, respelt := range respellings(t, name, text) {
				t.Run(way, func(t *testing.T) {
					if size := groundSize(t, respelt, most); size > most {
						t.Fatalf("the size is at least %d, where %d would do, in\n%s", size, most, respelt)
					}
					if *solveRespelt && slices.Contains(Names(), name) {
						want, before := original()
						got, after := solve(t, respelt)
						if t.Logf("%.2f s, against %.2f s", after.Seconds(), before.Seconds()); !slices.Equal(got, want) {
							t.Errorf("the costs are %v, want %v", got, want)
						}
					}
				})
			}
		})
	}
}

func solve(t *testing.T, text string) (costs []int64, took time.Duration) {
	start := time.Now()
	costs = best(t, text).Costs
	return costs, time.Since(start)
}
