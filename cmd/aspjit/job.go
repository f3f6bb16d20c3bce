package main

import (
	"context"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"path/filepath"
	"syscall"
	"time"

	"github.com/urfave/cli/v2"

	"github.com/aspjit/aspjit"
)

// A job is one command on its way to an exit status.
type job struct {
	*process
	console     *console
	clingoCodes bool
	start       time.Time
	report      aspjit.Report
}

// Exit statuses.
const (
	exitVerdict = 0
	exitStopped = 1
	exitInput   = 2

	clingoStopped     = 1
	clingoSatisfiable = 10
	clingoExhausted   = 20
	clingoMemory      = 33
	clingoError       = 65
)

func isStop(err error) bool {
	return errors.Is(err, errInterrupted) || errors.Is(err, errTimeLimit) || errors.Is(err, aspjit.ErrMemoryLimit)
}

// finish reports an error, if there is one, and returns the exit status.
func (j *job) finish(err error) int {
	j.console.close()
	if errors.Is(err, syscall.EPIPE) {
		return exitStopped // the reader has seen enough
	}
	j.console.fail(err)
	stopped := isStop(err)
	switch {
	case !j.clingoCodes && stopped:
		return exitStopped
	case !j.clingoCodes && err != nil:
		return exitInput
	case !j.clingoCodes:
		return exitVerdict
	case errors.Is(err, aspjit.ErrMemoryLimit):
		return clingoMemory
	case err != nil && !stopped:
		return clingoError
	}
	status := 0
	if j.report.Answers > 0 {
		status += clingoSatisfiable
	}
	if stopped {
		status += clingoStopped
	} else if j.report.Exhausted {
		status += clingoExhausted
	}
	return status
}

// compile reads the files of the command line, and returns their program and the options for it.
func (j *job) compile(ctx context.Context, c *cli.Context) (*aspjit.Program, aspjit.Options, error) {
	options, err := readOptions(c)
	constants, constantsErr := readConstants(c)
	silenced, silencedErr := readSilenced(c)
	if err := errors.Join(err, constantsErr, silencedErr); err != nil {
		return nil, options, err
	}
	options.Warn = func(w aspjit.Warning) {
		if !silenced[w.Class] {
			j.console.warn(w)
		}
	}
	if j.terminal {
		options.Progress = j.console.setProgress
	}
	sources, err := j.readSources(ctx, inputNames(c), c.StringSlice("lazy-file"))
	if err != nil {
		return nil, options, err
	}
	if j.terminal {
		j.console.showProgress(j.start)
	}
	compiler := aspjit.Compiler{Constants: constants, ReadFile: os.ReadFile, Identify: identify, Warn: options.Warn}
	program, err := compiler.Compile(ctx, sources...)
	return program, options, err
}

func inputNames(c *cli.Context) []string {
	if c.NArg() == 0 && !c.IsSet("lazy-file") {
		return []string{"-"}
	}
	return c.Args().Slice()
}

// readSources reads on another goroutine, because a pipe or a terminal can block for longer than any limit.
func (j *job) readSources(ctx context.Context, names, lazyNames []string) ([]aspjit.Source, error) {
	var sources []aspjit.Source
	done := make(chan error, 1)
	go func() {
		var errs []error
		lazy := map[string]bool{}
		for _, name := range lazyNames {
			lazy[identify(name)] = true
		}
		for _, name := range append(names, lazyNames...) {
			source, err := j.readSource(name)
			source.Lazy = len(lazy) > 0 && lazy[identify(name)]
			sources, errs = append(sources, source), append(errs, err)
		}
		done <- errors.Join(errs...)
	}()
	select {
	case err := <-done:
		return sources, err
	case <-ctx.Done():
		return nil, context.Cause(ctx)
	}
}

func (j *job) readSource(name string) (source aspjit.Source, err error) {
	if source.Name = name; name == "-" {
		source.Name = "<stdin>"
		source.Data, err = io.ReadAll(j.stdin)
	} else {
		source.Data, err = os.ReadFile(name)
	}
	if pathErr := (*fs.PathError)(nil); errors.As(err, &pathErr) {
		err = &aspjit.Error{Position: aspjit.Position{File: source.Name}, Message: fmt.Sprintf("cannot read this file: %v", pathErr.Err)}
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
