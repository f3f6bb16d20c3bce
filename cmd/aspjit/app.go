package main

import (
	"context"
	"fmt"
	"runtime/debug"
	"slices"
	"time"

	"github.com/urfave/cli/v2"

	"github.com/aspjit/aspjit/cmd/aspjit/internal/flags"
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

func (j *job) printVersion() error {
	text := versionText()
	if j.link != "" {
		text = j.link.versionPage()
	}
	_, err := fmt.Fprintln(j.stdout, text)
	return err
}

// execute runs a command line and returns its exit status.
func (p *process) execute(ctx context.Context, args []string) int {
	j := &job{process: p, console: &console{w: p.stderr, voice: ownVoice{}}, clingoCodes: flags.ClingoExitCodes(args), start: time.Now()}
	parse := j.parse
	if p.link != "" {
		j.console.voice, j.clingoCodes, parse = p.link, true, j.parseAsLink
	}
	if err := parse(args); err != nil || j.work == nil {
		return j.finish(err)
	}
	return j.limited(ctx, j.work)
}

// parse reads a command line of aspjit.
func (j *job) parse(args []string) error {
	commands := map[string]flags.Command{
		"run": flags.Run, "plan": flags.Plan, "ground": flags.Ground, "explain": flags.Explain, "vet": flags.Vet, "verify": flags.Verify,
	}
	if len(args) > 0 && commands[args[0]] != 0 && !slices.Contains(args, completionFlag) {
		arranged, err := flags.Arrange(commands[args[0]], args[1:], j.console.notice)
		if err != nil {
			return err
		}
		args = append([]string{args[0]}, arranged...)
	}
	return j.newApp().Run(append([]string{"aspjit"}, args...))
}

// choose returns the action that reads the flags of a command, and makes work the job's.
func (j *job) choose(command flags.Command, work func(context.Context) error) cli.ActionFunc {
	return func(c *cli.Context) error {
		settings, err := flags.Read(command, c, j.console.notice)
		if settings.Version {
			return j.printVersion()
		}
		j.settings, j.work = settings, work
		return err
	}
}

func (j *job) newApp() *cli.App {
	withHint := func(_ *cli.Context, err error, _ bool) error { return fmt.Errorf("%w (see aspjit --help)", err) }
	command := func(name, usage, examples string, which flags.Command, work func(context.Context) error) *cli.Command {
		return &cli.Command{
			Name: name, Usage: usage, ArgsUsage: "[FILE...]", Flags: flags.Of(which),
			Description: "Flags may stand before, between or after the files. \"-\" or no file reads standard input.\n\n" +
				"Examples:\n" + examples,
			Action:       j.choose(which, work),
			OnUsageError: withHint, HideHelpCommand: true,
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
				flags.Run, j.run),
			command("vet", "report likely mistakes, and exit with 1 if there are any", `  aspjit vet encoding.lp instance.lp
  aspjit vet encoding.lp --facts staff=staff.csv -W no-lone-variable`,
				flags.Vet, j.vet),
			command("plan", "show each rule's layer, size, reason and join order", `  aspjit plan encoding.lp instance.lp
  aspjit plan encoding.lp instance.lp --format=dot | dot -Tsvg > plan.svg`,
				flags.Plan, j.plan),
			command("ground", "write the whole ground program", `  aspjit ground encoding.lp instance.lp | clasp
  aspjit ground encoding.lp --text`,
				flags.Ground, j.ground),
			command("explain", "say why an atom is or is not there, or why there is no answer",
				`  aspjit explain encoding.lp --why 'reach(1,3)'
  aspjit explain encoding.lp --why-not 'colour(2,red)' --format=json
  aspjit explain encoding.lp instance.lp --time-limit=10`,
				flags.Explain, j.explain),
			command("verify", "check an answer against the program, and print its cost",
				`  aspjit verify encoding.lp instance.lp --answer roster.txt
  aspjit run encoding.lp instance.lp | aspjit verify encoding.lp instance.lp --answer -`,
				flags.Verify, j.verify),
			{
				Name: "serve", Usage: "answer requests from another program, as JSON lines on standard input and output", ArgsUsage: " ",
				Description: "The Python package aspjit runs this command. docs/protocol.md describes the requests.",
				Action:      j.chooseServe, OnUsageError: withHint, HideHelpCommand: true,
			},
			{
				Name: "completion", Usage: "print the completion script for a shell", ArgsUsage: "bash|zsh|fish",
				Description: "Example:\n  source <(aspjit completion bash)", Action: j.completion, OnUsageError: withHint,
			},
		},
		Flags: []cli.Flag{&cli.BoolFlag{Name: "version", Aliases: []string{"v"}, Usage: "print the version", DisableDefaultText: true}},
		Action: func(c *cli.Context) error {
			switch {
			case c.Bool("version"):
				return j.printVersion()
			case c.Args().Present():
				return fmt.Errorf("unknown command %q; to solve a file, use: aspjit run %s", c.Args().First(), c.Args().First())
			}
			return fmt.Errorf("no command; try aspjit run FILE, or see aspjit --help")
		},
		Writer: j.stdout, ErrWriter: j.stderr, OnUsageError: withHint, ExitErrHandler: func(*cli.Context, error) {},
		EnableBashCompletion: true, DisableSliceFlagSeparator: true, HideVersion: true,
	}
}
