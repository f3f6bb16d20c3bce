package main

import (
	"cmp"
	"context"

	"github.com/aspjit/aspjit"
)

func (j *job) plan(ctx context.Context) error {
	program, options, err := j.compile(ctx)
	if err != nil {
		return err
	}
	return program.WritePlan(ctx, j.console.before(j.stdout), cmp.Or(j.settings.Format, aspjit.FormatText), options)
}

func (j *job) explain(ctx context.Context) error {
	program, options, err := j.compile(ctx)
	if err != nil {
		return err
	}
	var explanation *aspjit.Explanation
	if question := j.settings.Why + j.settings.WhyNot; question != "" {
		atom, parseErr := aspjit.ParseTerm(question)
		if parseErr != nil {
			return parseErr
		}
		explanation, err = program.Why(ctx, options, atom)
	} else {
		explanation, err = program.WhyUnsatisfiable(ctx, options)
	}
	j.console.close()
	if explanation == nil {
		return err
	}
	if present := explanation.Text != "" && explanation.Kind != "absent"; j.settings.WhyNot != "" && present {
		j.console.notice(explanation.Text + " is in the answer set, so here is why")
	} else if j.settings.Why != "" && explanation.Kind == "absent" {
		j.console.notice(explanation.Text + " is not in the answer set, so here is why not")
	}
	if writeErr := explanation.Write(j.stdout, cmp.Or(j.settings.Format, aspjit.FormatText)); writeErr != nil {
		return writeErr
	}
	return err
}
