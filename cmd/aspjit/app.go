package main

import (
	"context"
	"fmt"
	"runtime/debug"
	"slices"

	"github.com/urfave/cli/v2"
)

// version is set by the linker in release builds.
var version = ""

func versionText() string {
	if info, ok := debug.ReadBuildInfo(); version == "" && ok && info.Main.Version != "" {
		return "aspjit version " + info.Main.Version
	} else if version == "" {
		return "aspjit version (devel)"
	}
	return "aspjit version " + version
}

// execute runs a command line and returns its exit status.
func (p *process) execute(ctx context.Context, args []string) int {
	j := &job{process: p, console: &console{w: p.stderr}, clingoCodes: slices.Contains(args, "--clingo-exit-codes")}
	app := j.newApp()
	if len(args) > 0 && app.Command(args[0]) != nil && args[0] != "completion" && !slices.Contains(args, completionFlag) {
		arranged, err := arrange(args[1:], app.Command(args[0]).Flags, j.console.notice)
		if err != nil {
			return j.finish(err)
		}
		args = append([]string{args[0]}, arranged...)
	}
	return j.finish(app.RunContext(ctx, append([]string{"aspjit"}, args...)))
}

func (j *job) newApp() *cli.App {
	usageError := func(_ *cli.Context, err error, _ bool) error { return fmt.Errorf("%w (see aspjit --help)", err) }
	command := func(name, usage, examples string, action func(context.Context, *cli.Context) error, flags ...[]cli.Flag) *cli.Command {
		return &cli.Command{
			Name: name, Usage: usage, ArgsUsage: "[FILE...]", Flags: append(slices.Concat(flags...), versionFlag()),
			Description:  "Flags may stand before, between or after the files. \"-\" or no file reads standard input.\n\nExamples:\n" + examples,
			Action:       j.limited(action),
			OnUsageError: usageError, HideHelpCommand: true,
		}
	}
	return &cli.App{
		Name:  "aspjit",
		Usage: "solve answer set programs without grounding what is too big",
		Description: `aspjit reads clingo's language. Examples:
  aspjit run encoding.lp instance.lp        the first answer, or the optimum
  aspjit run encoding.lp -n 0 -c size=8     all answers, with a constant set
  aspjit plan encoding.lp instance.lp       what is grounded and what is lazy
  aspjit explain encoding.lp instance.lp    why there is no answer`,
		Commands: []*cli.Command{
			command("run", "find answer sets", `  aspjit run encoding.lp instance.lp
  aspjit run encoding.lp -n 0 --project
  aspjit run encoding.lp --time-limit=60 --quiet=1 --stats`,
				j.run, commonFlags(), searchFlags(), runFlags()),
			command("plan", "show each rule's layer, size, reason and join order", `  aspjit plan encoding.lp instance.lp
  aspjit plan encoding.lp instance.lp --format=dot | dot -Tsvg > plan.svg`,
				j.plan, commonFlags(), searchFlags(), formatFlag("text or dot")),
			command("ground", "write the whole ground program", `  aspjit ground encoding.lp instance.lp | clasp
  aspjit ground encoding.lp --text`,
				j.ground, commonFlags(), groundFlags()),
			command("explain", "say why an atom is or is not there, or why there is no answer", `  aspjit explain encoding.lp --why 'reach(1,3)'
  aspjit explain encoding.lp --why-not 'colour(2,red)' --format=json
  aspjit explain encoding.lp instance.lp --time-limit=10`,
				j.explain, commonFlags(), searchFlags(), explainFlags(), formatFlag("text, dot or json")),
			{
				Name: "completion", Usage: "print the completion script for a shell", ArgsUsage: "bash|zsh|fish",
				Description: "Example:\n  source <(aspjit completion bash)", Action: j.completion, OnUsageError: usageError,
			},
		},
		Flags: []cli.Flag{versionFlag()},
		Action: func(c *cli.Context) error {
			switch {
			case c.Bool("version"):
				_, err := fmt.Fprintln(j.stdout, versionText())
				return err
			case c.Args().Present():
				return fmt.Errorf("unknown command %q; to solve a file, use: aspjit run %s", c.Args().First(), c.Args().First())
			}
			return fmt.Errorf("no command; try aspjit run FILE, or see aspjit --help")
		},
		Writer: j.stdout, ErrWriter: j.stderr, OnUsageError: usageError, ExitErrHandler: func(*cli.Context, error) {},
		EnableBashCompletion: true, DisableSliceFlagSeparator: true, HideVersion: true,
	}
}
