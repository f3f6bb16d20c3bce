package main

import (
	"bufio"
	"errors"
	"fmt"
	"io"
	"strconv"
	"strings"
	"sync"
	"text/tabwriter"
	"time"

	"github.com/urfave/cli/v2"

	"github.com/aspjit/aspjit"
)

// An output prints the answers of a run and its summary.
type output struct {
	format    outputFormat
	yield     aspjit.Yield
	stats     bool
	start     time.Time
	compiling time.Duration

	// Answers are buffered, since there can be millions, and flushed by a timer, since there can be hours between two.
	mu      sync.Mutex
	w       *bufio.Writer
	flusher *time.Timer
	pending bool
}

const flushDelay = 20 * time.Millisecond

// An outputFormat writes to a buffer that keeps the first error.
type outputFormat interface {
	answer(w *bufio.Writer, answer *aspjit.Answer)
	summary(w *bufio.Writer, s summary)
}

type summary struct {
	aspjit.Report
	stop    error // what cut the run short, or nil
	elapsed time.Duration
}

func (s summary) verdict() string {
	switch {
	case s.OptimumProven:
		return "OPTIMUM FOUND"
	case s.Answers > 0:
		return "SATISFIABLE"
	case s.Exhausted && s.stop == nil:
		return "UNSATISFIABLE"
	}
	return "UNKNOWN"
}

// stopLabel is clingo's name for what cut the run short.
func (s summary) stopLabel() string {
	switch {
	case errors.Is(s.stop, errTimeLimit):
		return "TIME LIMIT"
	case errors.Is(s.stop, aspjit.ErrMemoryLimit):
		return "MEMORY LIMIT"
	}
	return "INTERRUPTED"
}

func (j *job) newOutput(c *cli.Context) (*output, error) {
	r := &flagReader{Context: c}
	out := &output{w: bufio.NewWriterSize(j.console.before(j.stdout), 1<<16), start: j.start}
	out.yield = oneOf(r, "quiet", map[string]aspjit.Yield{"0": aspjit.YieldAtOnce, "1": aspjit.YieldLast, "2": aspjit.YieldNone})
	if !c.IsSet("quiet") {
		out.yield = aspjit.YieldAtOnce
	}
	out.stats = oneOf(r, "stats", map[string]bool{"0": false, "1": true, "2": true})
	terse := oneOf(r, "verbose", map[string]bool{"0": true, "1": false, "2": false, "3": false})
	switch outf := c.Int("outf"); {
	case c.Bool("jsonl") && outf != 0:
		return nil, errors.New("give either --jsonl or --outf")
	case c.Bool("jsonl"):
		out.format = jsonLines{j.stderr}
	case outf == 0:
		out.format = text{terse}
	case outf == 2:
		out.format = &clingoJSON{inputs: inputNames(c)}
	case outf == 3:
		out.format, out.yield, out.w = text{}, aspjit.YieldNone, bufio.NewWriter(io.Discard)
	default:
		r.refuse("outf", "0, 2 or 3")
	}
	return out, r.err
}

func (o *output) answer(answer *aspjit.Answer) error {
	o.mu.Lock()
	defer o.mu.Unlock()
	o.format.answer(o.w, answer)
	if o.flusher == nil {
		o.flusher = time.AfterFunc(flushDelay, func() { o.flush() })
	} else if !o.pending {
		o.flusher.Reset(flushDelay)
	}
	o.pending = true
	_, err := o.w.Write(nil)
	return writeError(err)
}

func (o *output) flush() error {
	o.mu.Lock()
	defer o.mu.Unlock()
	o.pending = false
	return writeError(o.w.Flush())
}

func writeError(err error) error {
	if err != nil {
		return fmt.Errorf("cannot write the output: %w", err)
	}
	return nil
}

func (o *output) finish(report aspjit.Report, stop error) error {
	s := summary{report, stop, time.Since(o.start)}
	if s.Stats = nil; o.stats {
		s.Stats = append([]aspjit.Stat{{Name: "Time", Value: seconds(s.elapsed)}, {Name: "Parse time", Value: seconds(o.compiling)}}, report.Stats...)
	}
	o.mu.Lock()
	o.format.summary(o.w, s)
	o.mu.Unlock()
	return o.flush()
}

func seconds(d time.Duration) string { return fmt.Sprintf("%.3fs", d.Seconds()) }

func joinCosts(costs []int64, separator string) string {
	parts := make([]string, len(costs))
	for i, cost := range costs {
		parts[i] = strconv.FormatInt(cost, 10)
	}
	return strings.Join(parts, separator)
}

func yesNo(yes bool) string {
	if yes {
		return "yes"
	}
	return "no"
}

// text is clingo's text format.
type text struct{ terse bool }

func (t text) answer(w *bufio.Writer, answer *aspjit.Answer) {
	if !t.terse {
		w.Write(append(strconv.AppendInt(append(w.AvailableBuffer(), "Answer: "...), answer.Number, 10), '\n'))
	}
	answer.WriteTo(w)
	if w.WriteByte('\n'); len(answer.Costs) > 0 {
		fmt.Fprintf(w, "Optimization: %s\n", joinCosts(answer.Costs, " "))
	}
}

func (t text) summary(w *bufio.Writer, s summary) {
	if fmt.Fprintln(w, s.verdict()); t.terse && s.Stats == nil {
		return
	}
	line := func(name, value string) { fmt.Fprintf(w, "%-12s : %s\n", name, value) }
	if fmt.Fprintln(w); s.stop != nil {
		line(s.stopLabel(), "1")
	}
	models := strconv.FormatInt(s.Answers, 10)
	if !s.Exhausted {
		models += "+"
	}
	if line("Models", models); len(s.Costs) > 0 {
		if line("  Optimum", strings.Replace(yesNo(s.OptimumProven), "no", "unknown", 1)); s.OptimalAnswers > 1 {
			line("  Optimal", strconv.FormatInt(s.OptimalAnswers, 10))
		}
		line("Optimization", joinCosts(s.Costs, " "))
	}
	if s.Stats != nil {
		fmt.Fprintln(w)
	}
	for _, stat := range s.Stats {
		fmt.Fprintf(w, "%-15s : %s\n", stat.Name, stat.Value)
	}
}

func writeProfile(w io.Writer, profile []aspjit.RuleProfile) {
	table := tabwriter.NewWriter(w, 0, 0, 2, ' ', tabwriter.AlignRight)
	fmt.Fprintln(table, "time\ttuples\tinstances\tnogoods\t  rule")
	for _, p := range profile {
		fmt.Fprintf(table, "%.4fs\t%d\t%d\t%d\t  %s: %s\n", p.Time.Seconds(), p.Tuples, p.Instances, p.Nogoods,
			p.Rule.Position, oneLine(p.Rule.Text))
	}
	table.Flush()
}
