package main

import (
	"fmt"
	"math"
	"slices"
	"strings"
)

const (
	plotWidth, plotHeight = 720, 420
	plotLeft, plotRight   = 70, 700
	plotTop, plotBottom   = 20, 365
	leastExponent         = -3 // the time axis starts at a millisecond
)

func beginPlot(draw func(format string, args ...any), title string) {
	const font = `font-family="sans-serif" font-size="13"`
	draw(`<svg xmlns="http://www.w3.org/2000/svg" width="%d" height="%d" viewBox="0 0 %[1]d %[2]d" %[3]s>`, plotWidth, plotHeight, font)
	draw(`<title>%s</title><rect width="100%%" height="100%%" fill="white"/>`, title)
}

func drawAxes(draw func(format string, args ...any), caption string) {
	draw(`<path d="M%d %dV%dH%d" fill="none" stroke="black"/>`, plotLeft, plotTop, plotBottom, plotRight)
	draw(`<text x="%d" y="%d" text-anchor="middle">%s</text>`, (plotLeft+plotRight)/2, plotBottom+44, caption)
}

func colourOf(solver int) string { return []string{"#0072b2", "#d55e00"}[solver%2] }

// cactus draws, for each solver, the times of the instances that it solved in rising order, as SVG.
func (t *table) cactus() string {
	topExponent := max(leastExponent+1, math.Log10(t.limits.time.Seconds()))
	x := func(solved int) float64 {
		return plotLeft + (plotRight-plotLeft)*float64(solved)/float64(len(t.rows))
	}
	y := func(seconds float64) float64 {
		return plotBottom - (plotBottom-plotTop)*max(0, math.Log10(seconds)-leastExponent)/(topExponent-leastExponent)
	}
	var svg strings.Builder
	draw := func(format string, args ...any) { fmt.Fprintf(&svg, format+"\n", args...) }

	beginPlot(draw, "Instances solved within a time for each")
	for exponent := leastExponent; float64(exponent) <= topExponent; exponent++ {
		seconds := math.Pow10(exponent)
		draw(`<path d="M%d %.1fH%d" stroke="#ddd"/>`, plotLeft, y(seconds), plotRight)
		draw(`<text x="%d" y="%.1f" text-anchor="end">%g s</text>`, plotLeft-8, y(seconds)+4, seconds)
	}
	for solved := 0; solved <= len(t.rows); solved += 1 + len(t.rows)/16 {
		draw(`<text x="%.1f" y="%d" text-anchor="middle">%d</text>`, x(solved), plotBottom+20, solved)
	}
	drawAxes(draw, fmt.Sprintf("instances solved, with %v for each", t.limits.time))

	for i, s := range t.solvers {
		colour := colourOf(i)
		times := t.solvedTimes(i)
		var points []string
		for rank, seconds := range times {
			points = append(points, fmt.Sprintf("%.1f,%.1f", x(rank+1), y(seconds)))
			draw(`<circle cx="%.1f" cy="%.1f" r="3" fill="%s"/>`, x(rank+1), y(seconds), colour)
		}
		draw(`<polyline points="%s" fill="none" stroke="%s" stroke-width="2"/>`, strings.Join(points, " "), colour)
		legend := fmt.Sprintf("%s: %d of %d", s.name, len(times), len(t.rows))
		draw(`<text x="%d" y="%d" text-anchor="end" fill="%s">%s</text>`, plotRight-8, plotBottom-34+20*i, colour, legend)
	}
	draw("</svg>")
	return svg.String()
}

func (t *table) solvedTimes(solver int) []float64 {
	var times []float64
	for _, r := range t.rows {
		if result := r.results[solver]; result.solved() {
			times = append(times, result.elapsed.Seconds())
		}
	}
	slices.Sort(times)
	return times
}
