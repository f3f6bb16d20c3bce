package main

import (
	"cmp"
	"context"
	"io"
	"strings"

	"github.com/aspjit/aspjit"
	"github.com/aspjit/aspjit/cmd/aspjit/internal/flags"
	"github.com/aspjit/aspjit/internal/base/source"
	"github.com/aspjit/aspjit/internal/ground/aspif"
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
	return reify(ctx, stdout, text.String(), j.settings.Reification)
}

// reify is a filter from aspif to facts, so that the two always say the same.
func reify(ctx context.Context, w io.Writer, text string, options aspif.Reification) error {
	file, err := aspif.Read(ctx, &source.File{Name: "<ground program>", Text: text})
	if err != nil {
		return err
	}
	return file.Reify(ctx, w, options)
}
