package main

import (
	"cmp"
	"context"
	"errors"
	"slices"

	"github.com/aspjit/aspjit"
)

func (j *job) verify(ctx context.Context) error {
	if j.settings.Answer == "" {
		return errors.New("give the answer to check with --answer FILE")
	}
	answer, err := j.readAnswer(ctx, j.settings.Answer)
	if err != nil {
		return err
	}
	program, options, err := j.compile(ctx)
	if err != nil {
		return err
	}
	verdict, err := program.Verify(ctx, options, answer)
	if err != nil {
		return err
	}
	return j.writeVerdict(verdict)
}

func (j *job) writeVerdict(verdict *aspjit.Verdict) error {
	j.console.close()
	format := aspjit.FormatText
	if j.settings.Format == aspjit.FormatJSON {
		format = aspjit.FormatJSON
	}
	j.faulted = !verdict.Valid
	return verdict.Write(j.stdout, format)
}

// readAnswer reads a file that holds an answer, in any form that [aspjit.ParseAnswer] knows. "-" is standard input.
func (j *job) readAnswer(ctx context.Context, name string) (aspjit.Terms, error) {
	isStdin := func(table aspjit.Table) bool { return table.Name == "-" }
	if name == "-" && (slices.Contains(j.settings.Inputs(), "-") || slices.ContainsFunc(j.settings.Tables, isStdin)) {
		return nil, errors.New("the answer and another input cannot both come from standard input")
	}
	type reading struct {
		source aspjit.Source
		err    error
	}
	// A pipe or a terminal can block for longer than any limit.
	read, inTime := await(ctx, 0, func() (r reading) {
		r.source, r.err = j.readSource(name)
		return r
	})
	if !inTime || read.err != nil {
		return nil, cmp.Or(read.err, context.Cause(ctx))
	}
	return aspjit.ParseAnswer(ctx, read.source)
}
