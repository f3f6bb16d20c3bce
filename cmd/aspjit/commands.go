package main

import (
	"context"
	"errors"
	"fmt"
	"time"

	"github.com/urfave/cli/v2"

	"github.com/aspjit/aspjit"
)

func (j *job) run(ctx context.Context, c *cli.Context) error {
	out, err := j.newOutput(c)
	if err != nil {
		return err
	}
	program, options, err := j.compile(ctx, c)
	out.compiling = time.Since(j.start)
	if err == nil {
		options.Yield, options.Report, options.Profile = out.yield, &j.report, c.Bool("profile")
		for answer, solveErr := range program.Solve(ctx, options) {
			if err = solveErr; err == nil {
				err = out.answer(answer)
			}
			if err != nil {
				break
			}
		}
	}
	j.console.close()
	if err != nil && !isStop(err) {
		return errors.Join(err, out.flush())
	}
	if c.Bool("profile") {
		writeProfile(j.stderr, j.report.Profile)
	}
	if writeErr := out.finish(j.report, err); writeErr != nil {
		return writeErr
	}
	return err
}

func (j *job) plan(ctx context.Context, c *cli.Context) error {
	program, options, err := j.compile(ctx, c)
	if err != nil {
		return err
	}
	return program.WritePlan(ctx, j.console.before(j.stdout), aspjit.Format(c.String("format")), options)
}

func (j *job) ground(ctx context.Context, c *cli.Context) error {
	program, options, err := j.compile(ctx, c)
	if err != nil {
		return err
	}
	format := aspjit.FormatAspif
	if c.Bool("text") {
		format = aspjit.FormatText
	}
	return program.WriteGround(ctx, j.console.before(j.stdout), format, options)
}

func (j *job) explain(ctx context.Context, c *cli.Context) error {
	format := aspjit.Format(c.String("format"))
	if format != aspjit.FormatText && format != aspjit.FormatDot && format != aspjit.FormatJSON {
		return fmt.Errorf("--format cannot be %q: use text, dot or json", format)
	}
	if c.IsSet("why") && c.IsSet("why-not") {
		return errors.New("give either --why or --why-not")
	}
	program, options, err := j.compile(ctx, c)
	if err != nil {
		return err
	}
	var explanation *aspjit.Explanation
	if c.IsSet("why") || c.IsSet("why-not") {
		atom, parseErr := aspjit.ParseTerm(c.String("why") + c.String("why-not"))
		if parseErr != nil {
			return parseErr
		}
		explanation, err = program.Why(ctx, options, atom)
	} else {
		explanation, err = program.WhyUnsatisfiable(ctx, options)
	}
	if j.console.close(); explanation == nil {
		return err
	}
	if present := explanation.Text != "" && explanation.Kind != "absent"; c.IsSet("why-not") && present {
		j.console.notice(explanation.Text + " is in the answer set, so here is why")
	} else if c.IsSet("why") && explanation.Kind == "absent" {
		j.console.notice(explanation.Text + " is not in the answer set, so here is why not")
	}
	if writeErr := explanation.Write(j.stdout, format); writeErr != nil {
		return writeErr
	}
	return err
}
