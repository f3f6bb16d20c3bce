package main

import (
	"context"
	"errors"
	"path/filepath"
	"strconv"
	"strings"

	"github.com/urfave/cli/v2"

	"github.com/aspjit/aspjit/cmd/aspjit/internal/flags"
)

// A link is the name of one of Potassco's programs, under which the binary acts as that program. It is "" for aspjit itself.
type link string

const (
	clingo link = "clingo"
	gringo link = "gringo"
	clasp  link = "clasp"
)

// The releases whose options and output the links have.
const (
	clingoVersion   = "5.4.1"
	claspVersion    = "3.3.5"
	potasscoVersion = "1.1.0"
)

// linkOf recognises the path of the binary, also with a version after its name, as in clingo-5.4.
func linkOf(path string) link {
	name := strings.TrimSuffix(strings.ToLower(filepath.Base(path)), ".exe")
	switch l := link(strings.TrimRight(name, "0123456789.-")); l {
	case clingo, gringo, clasp:
		return l
	}
	return ""
}

func (l link) versionLine() string {
	if l == clasp {
		return "clasp version " + claspVersion
	}
	return string(l) + " version " + clingoVersion
}

func (l link) banner() string { return l.versionLine() + " (" + versionText() + ")" }

// versionPage has the lines that wrappers look for.
func (l link) versionPage() string {
	const scripts = "Configuration: without Python, without Lua\n"
	page := l.versionLine() + "\nAddress model: " + strconv.Itoa(strconv.IntSize) + "-bit\n\n"
	if l != clasp {
		page += "lib" + l.versionLine() + "\n" + scripts + "\n"
	}
	if l != gringo {
		page += "libclasp version " + claspVersion + " (libpotassco version " + potasscoVersion + ")\nConfiguration: WITH_THREADS=1\n\n"
	}
	return page + "This is " + versionText() + ", which stands in for these versions."
}

const linkHelp = `{{.Usage}}
usage: {{.Name}} {{.ArgsUsage}}

Options:
{{range .VisibleFlags}}  {{.}}
{{end}}
Options that only tune clingo's search are ignored. Any other that is not listed is refused.
`

// parseAsLink reads a command line of clingo, gringo or clasp.
func (j *job) parseAsLink(args []string) error {
	command, usage := flags.Clingo, "[number] [options] [files]"
	if j.link == gringo {
		command, usage = flags.Gringo, "[options] [files]"
	}
	arranged, err := flags.Arrange(command, args, j.console.notice)
	if err != nil {
		return usageError{err}
	}
	app := &cli.App{
		Name: string(j.link), Usage: j.link.banner(), ArgsUsage: usage, CustomAppHelpTemplate: linkHelp,
		Flags: flags.Of(command), Action: j.choose(command, j.actAsLink),
		Writer: j.stdout, ErrWriter: j.stderr, ExitErrHandler: func(*cli.Context, error) {},
		OnUsageError:              func(_ *cli.Context, err error, _ bool) error { return err },
		DisableSliceFlagSeparator: true, HideVersion: true, HideHelpCommand: true,
	}
	if err := app.Run(append([]string{string(j.link)}, arranged...)); err != nil {
		return usageError{err}
	}
	return nil
}

// A usageError is a mistake in the command line of a link.
type usageError struct{ error }

func (e usageError) Unwrap() error { return e.error }

func (j *job) actAsLink(ctx context.Context) error {
	if j.link == gringo || j.settings.Mode == flags.AsGringo {
		return j.ground(ctx)
	}
	return j.run(ctx)
}

// errNotAspif refuses what clasp's mode cannot read.
var errNotAspif = errors.New("unrecognized input format: in clasp's mode aspjit reads aspif, and not rules, smodels, DIMACS or OPB")

// needsAspif reports whether the binary acts as a solver without a grounder.
func (j *job) needsAspif() bool { return j.link == clasp || j.settings.Mode == flags.AsClasp }

// linkStatus returns the exit status of a link for an error that clingo does not count as one in the input.
func (j *job) linkStatus(err error) (status int, special bool) {
	switch {
	case errors.As(err, new(usageError)):
		return clingoUsage, true
	case errors.Is(err, errNotAspif):
		return clingoNotRun, true
	case j.link == gringo && err != nil:
		return gringoError, true
	}
	return 0, false
}
