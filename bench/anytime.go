package main

import (
	"context"
	"errors"
	"fmt"
	"io"
	"math"
	"os"
	"slices"
	"strings"
	"time"
)

// Most optimisation problems are stopped before the proof, so these are measured by their costs over time.

const (
	anytimeLimit      = 10 * time.Second
	quickAnytimeLimit = 2 * time.Second
	// summaryGrace is how long a solver may take to stop by itself, and to print its bound.
	summaryGrace = 2 * time.Second
)

func anytimeGroups() []group {
	return []group{
		{
			name: "schedules",
			full: []string{
				"jobshop 10 10", "jobshop 20 15", "jobshop 50 10", "flexible 10 6", "flexible 20 10",
				"project 30 4", "project 120 4", "tardiness 40 3", "tardiness 100 5",
			},
			quick: []string{"jobshop 10 10", "flexible 10 6", "project 30 4", "tardiness 30 3"},
		},
		{name: "tours", full: []string{"tour 60", "tour 150"}, quick: []string{"tour 40"}},
		{name: "covers", full: []string{"cover 200 1000", "cover 400 4000"}, quick: []string{"cover 100 500"}},
		{name: "assignments", full: []string{"layout 15", "layout 25"}, quick: []string{"layout 12"}},
	}
}

// An improvement is the cost of an answer at its highest priority, and when it was printed.
type improvement struct {
	at   time.Duration
	cost int64
}

// anytime runs the optimisation problems, with every answer printed.
func anytime(ctx context.Context, o options, stdout, stderr io.Writer) error {
	solvers, err := o.solvers(stderr)
	if err != nil {
		return err
	}
	limit := anytimeLimit
	if o.limits.time > 0 {
		limit = o.limits.time
	} else if o.quick {
		limit = quickAnytimeLimit
	}
	for i, s := range solvers {
		command := slices.DeleteFunc(slices.Clone(s.command), func(word string) bool { return word == "--quiet=1" })
		solvers[i] = solver{name: s.name, command: append(command, fmt.Sprintf("--time-limit=%.0f", math.Ceil(limit.Seconds())))}
	}
	o.limits.time = limit + summaryGrace
	t := o.newTable(solvers, o.quick, anytimeGroups())
	if len(t.rows) == 0 {
		return fmt.Errorf("no benchmark matches %q", o.only)
	}
	if err := t.fill(ctx, newProgress(stderr)); err != nil {
		return err
	}
	_, err = io.WriteString(stdout, t.anytimeMarkdown(limit))
	faults := []error{err}
	for _, r := range t.rows {
		faults = append(faults, r.contradiction(solvers))
	}
	if o.plot != "" {
		faults = append(faults, os.WriteFile(o.plot, []byte(t.costPlot(limit)), 0o666))
	}
	return errors.Join(faults...)
}

// costAt returns the best cost that a run had printed by some time.
func (r result) costAt(at time.Duration) (cost int64, answered bool) {
	for _, i := range r.costs {
		if i.at <= at {
			cost, answered = i.cost, true
		}
	}
	return cost, answered
}

// least returns the best cost that any solver has found.
func (r row) least() (least int64, answered bool) {
	least = math.MaxInt64
	for _, result := range r.results {
		if cost, ok := result.costAt(math.MaxInt64); ok {
			least, answered = min(least, cost), true
		}
	}
	return least, answered
}

// contradiction reports a solver that has failed, or that has claimed a bound above the cost of an answer.
func (r row) contradiction(solvers []solver) error {
	least, answered := r.least()
	for i, result := range r.results {
		if result.outcome == failed {
			return fmt.Errorf("%s failed on %s: %s", solvers[i].name, r.instance, result.complaint)
		}
		if answered && result.bound != nil && *result.bound > least {
			return fmt.Errorf("%s bounds %s by %d, but an answer costs %d", solvers[i].name, r.instance, *result.bound, least)
		}
	}
	return nil
}

// anytimeMarkdown gives each solver's cost after a tenth of the time and at the end, and its lower bound.
func (t *table) anytimeMarkdown(limit time.Duration) string {
	var out strings.Builder
	line := func(cells ...string) { fmt.Fprintf(&out, "| %s |\n", strings.Join(cells, " | ")) }
	header := []string{"Group", "Instance"}
	for _, s := range t.solvers {
		header = append(header, fmt.Sprintf("%s after %v", s.name, limit/10), fmt.Sprintf("after %v", limit), "Lower bound")
	}
	line(header...)
	line(append([]string{"---", "---"}, slices.Repeat([]string{"--:"}, len(header)-2)...)...)
	cell := func(cost int64, known bool) string {
		if !known {
			return unknown
		}
		return fmt.Sprint(cost)
	}
	for _, r := range t.rows {
		cells := []string{r.group, "`" + r.instance + "`"}
		for _, result := range r.results {
			bound := unknown
			if strings.HasPrefix(result.verdict, "optimum") {
				bound = fmt.Sprintf("proven in %.1f s", result.elapsed.Seconds())
			} else if result.bound != nil {
				bound = fmt.Sprint(*result.bound)
			}
			cells = append(cells, cell(result.costAt(limit/10)), cell(result.costAt(t.limits.time)), bound)
		}
		line(cells...)
	}
	return out.String()
}

// meanExcess returns by how many per cent a solver's costs at some time exceed the best that any has found
// in the end. Each instance counts with at most 100, which is also what it counts without an answer.
func (t *table) meanExcess(solver int, at time.Duration) float64 {
	total := 0.0
	for _, r := range t.rows {
		excess := 100.0
		if cost, answered := r.results[solver].costAt(at); answered {
			least, _ := r.least()
			excess = min(excess, 100*float64(cost-least)/max(1, math.Abs(float64(least))))
		}
		total += excess
	}
	return total / float64(len(t.rows))
}

// costPlot draws meanExcess against time, as SVG.
func (t *table) costPlot(limit time.Duration) string {
	const decades, samples = 3, 150
	x := func(part float64) float64 { return plotLeft + (plotRight-plotLeft)*part }
	y := func(excess float64) float64 { return plotBottom - (plotBottom-plotTop)*excess/100 }
	timeAt := func(part float64) time.Duration {
		return time.Duration(float64(limit) * math.Pow(10, decades*(part-1)))
	}
	var svg strings.Builder
	draw := func(format string, args ...any) { fmt.Fprintf(&svg, format+"\n", args...) }

	beginPlot(draw, "Cost against time")
	for excess := 0.0; excess <= 100; excess += 20 {
		draw(`<path d="M%d %.1fH%d" stroke="#ddd"/>`, plotLeft, y(excess), plotRight)
		draw(`<text x="%d" y="%.1f" text-anchor="end">%g%%</text>`, plotLeft-8, y(excess)+4, excess)
	}
	for decade := range decades + 1 {
		part := float64(decade) / decades
		draw(`<text x="%.1f" y="%d" text-anchor="middle">%.3g s</text>`, x(part), plotBottom+20, timeAt(part).Seconds())
	}
	drawAxes(draw, fmt.Sprintf("mean excess over the best cost found, on %d instances; no answer counts as 100%%", len(t.rows)))
	for i, s := range t.solvers {
		var points []string
		for sample := range samples + 1 {
			part := float64(sample) / samples
			points = append(points, fmt.Sprintf("%.1f,%.1f", x(part), y(t.meanExcess(i, timeAt(part)))))
		}
		draw(`<polyline points="%s" fill="none" stroke="%s" stroke-width="2"/>`, strings.Join(points, " "), colourOf(i))
		draw(`<text x="%d" y="%d" fill="%s">%s</text>`, plotLeft+12, plotBottom-34+20*i, colourOf(i), s.name)
	}
	draw("</svg>")
	return svg.String()
}
