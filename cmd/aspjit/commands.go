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
