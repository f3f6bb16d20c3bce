package session

import (
	"context"
	"slices"

	"github.com/aspjit/aspjit/grammar"
	"github.com/aspjit/aspjit/internal/base/facts"
	"github.com/aspjit/aspjit/internal/base/source"
	"github.com/aspjit/aspjit/internal/base/term"
	"github.com/aspjit/aspjit/internal/lang/ir"
	"github.com/aspjit/aspjit/internal/lang/rewrite"
	"github.com/aspjit/aspjit/internal/lang/vet"
)

// Vet compiles a program as Compile does, and passes its likely mistakes to options.Warn.
func Vet(ctx context.Context, inputs []grammar.Input, options grammar.Options, constants map[string]string, functions ir.Functions) error {
	if slices.ContainsFunc(inputs, IsAspif) {
		_, err := compileAspif(ctx, inputs, options, constants, functions)
		return err
	}
	var in vet.Input
	warn := options.Warn
	options.Warn = func(w source.Warning) { in.Warnings = append(in.Warnings, w) }
	if readTables := options.MoreFacts; readTables != nil {
		options.MoreFacts = func(terms *term.Table, into *facts.Set) error {
			before := len(into.All)
			err := readTables(terms, into)
			in.Tables = slices.Clone(into.All[before:])
			return err
		}
	}
	tree, err := grammar.Parse(ctx, inputs, options)
	if err != nil {
		return err
	}
	p, err := compileTree(ctx, tree, inputs, constants, rewrite.Options{Functions: functions, Warn: options.Warn})
	if err != nil {
		return err
	}
	in.Tree, in.Rules = tree, p.Program
	return vet.Program(ctx, in, warn)
}
