package main

import (
	"fmt"
	"runtime"
	"strings"
)

const unknown = "–"

// comparisonMarkdown gives time and memory for each solver, and how the first compares with the second.
func (t *table) comparisonMarkdown() string {
	var header []string
	for _, s := range t.solvers {
		header = append(header, s.name+" time", s.name+" memory")
	}
	if len(t.solvers) > 1 {
		header = append(header, "Speed-up", "Memory ratio")
	}
	return t.markdown(header, func(results []result) (cells []string) {
		for _, r := range results {
			cells = append(cells, r.timeCell(), r.memoryCell())
		}
		if len(results) > 1 {
			ours, theirs := results[0], results[1]
			cells = append(cells, ratio(ours, theirs, ours.elapsed.Seconds(), theirs.elapsed.Seconds()),
				ratio(ours, theirs, float64(ours.peak), float64(theirs.peak)))
		}
		return cells
	})
}

func (t *table) settingsMarkdown() string {
	var header []string
	for _, s := range t.solvers {
		header = append(header, s.name)
	}
	return t.markdown(header, func(results []result) (cells []string) {
		for _, r := range results {
			cells = append(cells, r.timeCell())
		}
		return cells
	})
}

func (t *table) markdown(header []string, cells func([]result) []string) string {
	var text strings.Builder
	fmt.Fprintf(&text, "| Group | Instance | Verdict | %s |\n", strings.Join(header, " | "))
	fmt.Fprintf(&text, "| --- | --- | --- |%s\n", strings.Repeat(" ---: |", len(header)))
	for _, r := range t.rows {
		fmt.Fprintf(&text, "| %s | `%s` | %s | %s |\n", r.group, r.instance, r.verdictCell(), strings.Join(cells(r.results), " | "))
	}
	fmt.Fprintf(&text, "\nSeed %d, on %s/%s with %d CPUs. Each run may take %v and %d MB; \">\" marks one that was stopped.\n",
		t.seed, runtime.GOOS, runtime.GOARCH, runtime.NumCPU(), t.limits.time, t.limits.megabytes)
	return text.String()
}

func (r row) verdictCell() string {
	switch verdicts := r.verdicts(); len(verdicts) {
	case 0:
		return unknown
	case 1:
		return verdicts[0]
	default:
		return "**disagreement:** " + strings.Join(verdicts, " or ")
	}
}

func (r result) timeCell() string {
	switch r.outcome {
	case failed:
		return "failed"
	case outOfRange:
		return "overflow"
	case finished:
		return fmt.Sprintf("%.3f s", r.elapsed.Seconds())
	case outOfMemory:
		return fmt.Sprintf("> %.1f s (memory)", r.elapsed.Seconds())
	}
	return fmt.Sprintf("> %.1f s", r.elapsed.Seconds())
}

func (r result) memoryCell() string {
	switch {
	case r.peak == 0 || !r.measured():
		return unknown
	case r.solved():
		return fmt.Sprintf("%d MB", r.peak/megabyte)
	}
	return fmt.Sprintf("> %d MB", r.peak/megabyte)
}

// ratio divides their figure by ours. The figure of a run that was stopped is only a lower bound.
func ratio(ours, theirs result, ourFigure, theirFigure float64) string {
	bound := ""
	switch {
	case ourFigure == 0 || !ours.measured() || !theirs.measured() || !ours.solved() && !theirs.solved():
		return unknown
	case !theirs.solved():
		bound = "> "
	case !ours.solved():
		bound = "< "
	}
	decimals := 1
	if theirFigure < ourFigure {
		decimals = 2
	}
	return fmt.Sprintf("%s%.*f×", bound, decimals, theirFigure/ourFigure)
}
