package main

import (
	"cmp"
	"context"
	"strings"

	"github.com/aspjit/aspjit"
	"github.com/aspjit/aspjit/cmd/aspjit/internal/flags"
	"github.com/aspjit/aspjit/cmd/aspjit/internal/reify"
)

// ground writes the ground program.
func (j *job) ground(ctx context.Context) error {
	program, options, err := j.compile(ctx)
	if err != nil {
		return err
	}
	stdout := j.console.before(j.stdout)
	if j.settings.Format != flags.FormatReify {
		return program.WriteGround(ctx, stdout, cmp.Or(j.settings.Format, aspjit.FormatAspif), options)
	}
	var text strings.Builder
	if err := program.WriteGround(ctx, &text, aspjit.FormatAspif, options); err != nil {
		return err
	}
	return reify.Write(ctx, stdout, text.String(), j.settings.Reification)
}
