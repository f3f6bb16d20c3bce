package main

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"slices"
	"sync/atomic"
	"text/tabwriter"
	"time"

	"github.com/aspjit/aspjit"
	"github.com/aspjit/aspjit/cmd/aspjit/internal/host"
	"github.com/aspjit/aspjit/cmd/aspjit/internal/output"
	bounds "github.com/aspjit/aspjit/internal/solver/search"
)

// A search is the library's part of a run. The command may have to end without it, so the two share only the printer and atomic fields.
type search struct {
	*job
	out       *output.Printer
	compiling atomic.Int64 // a time.Duration, once it is known
}

// An outcome is how a search ended.
type outcome struct {
	report aspjit.Report
	err    error
}

// run finds answers and prints them.
func (j *job) run(ctx context.Context) error {
	if err := j.checkTableFiles(); err != nil {
		return err
	}
	s := &search{job: j, out: j.newPrinter()}
	result, inTime := await(ctx, libraryGrace, func() outcome { return s.solve(ctx) })
	if !inTime {
		result = s.abandon(context.Cause(ctx))
	}
	j.report = result.report
	j.console.close()
	summary := s.summary(result)
	if result.err != nil && summary.Stop == "" {
		return errors.Join(result.err, s.out.Fail(summary))
	}
	if j.report.Answers == 0 {
		j.noteUnwrittenTables()
	}
	if j.settings.Options.Profile {
		writeProfile(j.stderr, j.report.Profile)
	}
	if err := s.out.Finish(summary); err != nil {
		return err
	}
	return result.err
}

func (j *job) newPrinter() *output.Printer {
	stdout, s := j.console.before(j.stdout), j.settings
	if j.link == "" {
		return output.New(stdout, j.stderr, s.Style, output.Heading{Solver: versionText(), Inputs: s.Inputs()})
	}
	heading := output.Heading{Solver: j.link.banner(), Inputs: slices.Concat(s.Files, s.LazyFiles)}
	if len(heading.Inputs) == 0 {
		heading.Inputs = []string{"stdin"}
	}
	return output.NewClingo(stdout, j.stderr, s.Style, heading, s.Options)
}

func (s *search) solve(ctx context.Context) (result outcome) {
	program, options, err := s.compile(ctx)
	s.compiling.Store(int64(time.Since(s.start)))
	if err == nil && s.settings.Start != "" {
		options.Start, err = s.readStart(ctx)
	}
	if err != nil {
		return outcome{err: err}
	}
	options.Yield, options.Report, options.Progress = s.out.Yield, &result.report, s.console.setProgress
	options.Solving = s.out.Solving
	for answer, err := range program.Solve(ctx, options) {
		if err == nil {
			err = cmp.Or(s.writeTableFiles(answer), s.out.Answer(answer))
		}
		result.err = err
		if err != nil {
			break
		}
	}
	return result
}

// readStart returns the atoms of the answer to begin from. Other terms that it shows say nothing about a guess.
func (s *search) readStart(ctx context.Context) (aspjit.Terms, error) {
	answer, err := s.readAnswer(ctx, s.settings.Start)
	return slices.DeleteFunc(answer, func(t aspjit.Term) bool { return t.Name() == "" || t.Name() == "-" }), err
}

// abandon sums up a search that has not returned, from what it has told so far.
func (s *search) abandon(cause error) outcome {
	report := s.out.Close()
	if costs := s.console.latest().Costs; report.Answers == 0 && len(costs) > 0 {
		report.Answers, report.Costs = 1, costs
	}
	if latest := s.console.latest(); len(latest.LowerBound) > 0 {
		report.LowerBound, report.Gap = latest.LowerBound, bounds.Gap(latest.LowerBound, report.Costs)
	}
	return outcome{report, cause}
}

func (s *search) summary(result outcome) output.Summary {
	return output.Summary{
		Report: result.report, Stop: stopOf(result.err),
		Elapsed: time.Since(s.start), Compiling: time.Duration(s.compiling.Load()), CPU: host.CPUTime(),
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
