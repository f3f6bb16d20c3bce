package main

import (
	"context"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/aspjit/aspjit"
	"github.com/aspjit/aspjit/grammar"
	"github.com/aspjit/aspjit/internal/session"
)

// compile reads the files of the command line, and returns their program and the options for it.
func (j *job) compile(ctx context.Context) (*aspjit.Program, aspjit.Options, error) {
	options := j.options()
	compiler, sources, err := j.read(ctx)
	if err != nil {
		return nil, options, err
	}
	if j.needsAspif() && slices.ContainsFunc(sources, func(s aspjit.Source) bool { return !session.IsAspif(grammar.Input(s)) }) {
		return nil, options, errNotAspif
	}
	if j.terminal {
		options.Progress = j.console.setProgress
		j.console.showProgress(j.start)
	}
	program, err := compiler.Compile(ctx, sources...)
	return program, options, err
}

func (j *job) options() aspjit.Options {
	options := j.settings.Options
	options.Warn = j.warn
	// Nothing else in this process runs gophersat. A link stays with the native engine, whose answers its callers know.
	if options.Solver == aspjit.SolverAuto && j.link == "" {
		options.Solver = aspjit.SolverGophersatFirst
	}
	return options
}

func (j *job) warn(w aspjit.Warning) {
	if !j.settings.Silenced[w.Class] {
		j.console.warn(w)
	}
}

// read returns the sources of the command line, and a compiler that has its tables and constants.
func (j *job) read(ctx context.Context) (aspjit.Compiler, []aspjit.Source, error) {
	// A pipe or a terminal can block for longer than any limit.
	type reading struct {
		sources []aspjit.Source
		tables  []aspjit.Table
		err     error
	}
	read, inTime := await(ctx, 0, func() (r reading) {
		r.sources, r.err = j.readSources(j.settings.Inputs())
		if r.err == nil {
			r.tables, r.err = j.readTables()
		}
		return r
	})
	if !inTime {
		return aspjit.Compiler{}, nil, context.Cause(ctx)
	}
	return j.compiler(read.tables), read.sources, read.err
}

func (j *job) compiler(tables []aspjit.Table) aspjit.Compiler {
	return aspjit.Compiler{
		Constants: j.settings.Constants, Tables: tables, ShowCosts: j.settings.ShowCosts, Warn: j.warn,
		ReadFile: os.ReadFile, Identify: identify, IncludePath: filepath.SplitList(os.Getenv("CLINGOPATH")),
	}
}

func (j *job) readSources(inputs []string) ([]aspjit.Source, error) {
	var sources []aspjit.Source
	var errs []error
	lazy := map[string]bool{}
	for _, name := range j.settings.LazyFiles {
		lazy[identify(name)] = true
	}
	for _, name := range slices.Concat(inputs, j.settings.LazyFiles) {
		source, err := j.readSource(name)
		source.Lazy = len(lazy) > 0 && lazy[identify(name)]
		sources, errs = append(sources, source), append(errs, err)
	}
	if shown := j.settings.Shown; shown != nil && !j.needsAspif() {
		sources = append(sources, aspjit.Source{Name: "<--show-preds>", Data: []byte("#show " + strings.Join(shown, ". #show ") + ".")})
	}
	// The program may hide the predicates of --csv.
	var shows []byte
	for _, table := range j.settings.TablesOut() {
		shows = fmt.Appendf(shows, "#show %s/%d.\n", table.Name, len(table.Columns))
	}
	if shows != nil {
		sources = append(sources, aspjit.Source{Name: "<--csv>", Data: shows})
	}
	return sources, errors.Join(errs...)
}

func (j *job) readTables() ([]aspjit.Table, error) {
	var tables []aspjit.Table
	var errs []error
	for _, table := range j.settings.Tables {
		if table.Name == "-" && slices.Contains(j.settings.Inputs(), "-") {
			return nil, errors.New("the program and a table cannot both come from standard input")
		}
		file, err := j.readSource(table.Name)
		table.Name, table.Data = file.Name, file.Data
		tables, errs = append(tables, table), append(errs, err)
	}
	return tables, errors.Join(errs...)
}

func (j *job) readSource(name string) (source aspjit.Source, err error) {
	source.Name = name
	if name == "-" {
		if j.link == "" {
			source.Name = "<stdin>"
		}
		source.Data, err = io.ReadAll(j.stdin)
	} else {
		source.Data, err = os.ReadFile(name)
	}
	if pathErr := (*fs.PathError)(nil); errors.As(err, &pathErr) {
		err = fileError(source.Name, fmt.Sprintf("cannot read this file: %v", pathErr.Err))
	}
	return source, err
}

// identify returns the same name for every path to a file.
func identify(name string) string {
	if absolute, err := filepath.Abs(name); err == nil {
		name = absolute
	}
	if resolved, err := filepath.EvalSymlinks(name); err == nil {
		name = resolved
	}
	return name
}
