package main

import (
	"context"
	"errors"
	"slices"

	"github.com/urfave/cli/v2"

	"github.com/aspjit/aspjit"
	"github.com/aspjit/aspjit/cmd/aspjit/internal/flags"
	"github.com/aspjit/aspjit/cmd/aspjit/internal/host"
	"github.com/aspjit/aspjit/internal/serve"
)

// chooseServe makes it the job's work to answer requests. Those bring the flags, so the command has no limits of its own.
func (j *job) chooseServe(c *cli.Context) error {
	if c.Args().Present() {
		return errors.New("serve takes no arguments: flags and files come with the requests")
	}
	j.settings, j.work = &flags.Settings{}, func(ctx context.Context) error {
		server := serve.Host{CPU: host.CPUTime, Configure: j.configure, Warning: clingo.warning, Mistake: clingo.mistake}
		var err error
		if server.Settings, err = j.configure(nil, j.console.notice); err == nil {
			serve.Stream(ctx, server, j.stdin, j.stdout, serve.LongestRequest)
		}
		return err
	}
	return nil
}

// configure reads the flags of a request, which are those of clingo's command line.
func (j *job) configure(args []string, notice func(string)) (serve.Settings, error) {
	arranged, err := flags.Arrange(flags.Clingo, args, notice)
	if err != nil {
		return serve.Settings{}, err
	}
	end := slices.Index(arranged, "--")
	if end < 0 {
		return serve.Settings{Flags: arranged}, nil // --help
	}
	request := &job{process: j.process, console: j.console}
	app := &cli.App{
		Flags: flags.Of(flags.Clingo), Action: func(c *cli.Context) (err error) {
			request.settings, err = flags.Read(flags.Clingo, c, notice)
			return err
		},
		ExitErrHandler: func(*cli.Context, error) {}, OnUsageError: func(_ *cli.Context, err error, _ bool) error { return err },
		DisableSliceFlagSeparator: true, HideVersion: true, HideHelp: true,
	}
	if err := app.Run(slices.Concat([]string{"aspjit"}, arranged[:end])); err != nil {
		return serve.Settings{}, err
	}
	settings, err := request.servingSettings()
	settings.Flags, settings.Files = arranged[:end], arranged[end+1:]
	return settings, err
}

// servingSettings returns the settings of a job that has no files but those of its flags.
func (j *job) servingSettings() (serve.Settings, error) {
	isStandardInput := func(table aspjit.Table) bool { return table.Name == "-" }
	if slices.ContainsFunc(j.settings.Tables, isStandardInput) || slices.Contains(j.settings.LazyFiles, "-") {
		return serve.Settings{}, errors.New("standard input carries the requests, so no flag can read it")
	}
	sources, err := j.readSources(nil)
	if err != nil {
		return serve.Settings{}, err
	}
	tables, err := j.readTables()
	memory := j.memoryLimit()
	if j.owned {
		tuneCollector(memory)
	}
	return serve.Settings{
		Compiler: j.compiler(tables), Sources: sources, Options: j.options(), Silenced: j.settings.Silenced,
		Limit:   func(ctx context.Context) (context.Context, context.CancelFunc) { return j.withLimits(ctx, memory) },
		Stopped: func(err error) bool { return stopOf(err) != "" },
	}, err
}
