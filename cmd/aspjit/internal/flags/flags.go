// Package flags turns a command line into Settings.
//
// Each flag is one entry in the list in table.go, which gives its syntax, its help and its meaning.
// The options of clingo that have no meaning here are in foreign.go. Arrange brings a command line in
// clingo's grammar into the one form that urfave/cli parses, and Read applies what that has found.
package flags

import (
	"errors"
	"fmt"
	"slices"
	"time"

	"github.com/urfave/cli/v2"

	"github.com/aspjit/aspjit"
	"github.com/aspjit/aspjit/cmd/aspjit/internal/output"
	"github.com/aspjit/aspjit/cmd/aspjit/internal/reify"
	"github.com/aspjit/aspjit/internal/base/limit"
)

// A Command is a set of the ways to call the binary.
type Command uint16

const (
	Run Command = 1 << iota
	Plan
	Ground
	Explain
	Vet
	Verify
	Clingo // through a link named clingo or clasp
	Gringo // through a link named gringo

	solving   = Run | Clingo
	searching = solving | Plan | Explain
	links     = Clingo | Gringo
	grounding = Ground | links
	every     = searching | Ground | Verify | Gringo // that runs the rules
)

// Settings are what a command line asks for.
type Settings struct {
	Command Command
	Mode    Mode
	Version bool

	Files, LazyFiles []string
	Tables           []aspjit.Table // without their data
	Constants        map[string]string
	Shown            []string // predicates, as name/arity
	ShowCosts        bool
	Silenced         map[string]bool // classes of warning
	Options          aspjit.Options

	TimeLimit   time.Duration // 0 for none
	Effort      *limit.Effort // nil for no limit
	MemoryLimit int64         // 0 for none, or DefaultMemory

	Style       output.Style
	TableFiles  []TableFile
	Format      aspjit.Format // of a plan, an explanation or a ground program; "" for the usual one
	Reification reify.Options
	Why, WhyNot string
	Answer      string // the file that has one
	Start       string // the file that has the answer to begin from

	quietGiven bool
}

// Inputs returns the files to read, but for the lazy ones. "-" is standard input.
func (s *Settings) Inputs() []string {
	if len(s.Files)+len(s.LazyFiles) == 0 {
		return []string{"-"}
	}
	return s.Files
}

// DefaultMemory is the memory limit that follows from what is available.
const DefaultMemory = -1

// A flag is an entry in the table.
type flag struct {
	name    string
	aliases []string // one of a single letter is the short form
	in      Command
	// clingo is set if clingo has the option too. Only those may be cut to a prefix, so a new flag breaks no command line.
	clingo bool

	toggle   bool   // it takes no value
	implicit string // the value that it has by itself; such a flag never takes the next argument
	verbatim bool   // spaces around its value count
	repeats  bool   // every occurrence counts, rather than the last

	usage     string // a word in back quotes names the value
	byDefault string
	// set is called for each value. It refuses one with a want or with errUnsupported, or drops it with errIgnored.
	set func(s *Settings, value string) error
}

// A want says what the value of a flag should have been.
type want string

func (w want) Error() string { return "use " + string(w) }

// errUnsupported refuses a value that clingo would accept.
var errUnsupported = errors.New("is not supported, and ignoring it would change the result")

// errIgnored accepts a value that only tunes clingo's search.
var errIgnored = errors.New("only tunes clingo's search, and is ignored")

// of returns the flags of a command. Where two have the same name or alias, the first keeps it.
func of(command Command) []flag {
	var flags []flag
	var taken []string
	for _, f := range table() {
		if f.in&command == 0 {
			continue
		}
		f.aliases = slices.DeleteFunc(f.aliases, func(alias string) bool { return slices.Contains(taken, alias) })
		flags, taken = append(flags, f), append(append(taken, f.name), f.aliases...)
	}
	return flags
}

// Of returns the flags of a command, for urfave/cli.
func Of(command Command) []cli.Flag {
	var flags []cli.Flag
	for _, f := range of(command) {
		switch {
		case f.toggle:
			flags = append(flags, &cli.BoolFlag{Name: f.name, Aliases: f.aliases, Usage: f.usage, DisableDefaultText: true})
		case f.repeats:
			flags = append(flags, &cli.StringSliceFlag{Name: f.name, Aliases: f.aliases, Usage: f.usage, KeepSpace: true})
		default:
			flags = append(flags, &cli.StringFlag{Name: f.name, Aliases: f.aliases, Usage: f.usage, DefaultText: f.byDefault})
		}
	}
	return flags
}

// Read returns the settings of a command line that urfave/cli has parsed. Flags are applied in the order of the table.
func Read(command Command, c *cli.Context, notice func(string)) (*Settings, error) {
	s := &Settings{
		Command: command, Files: c.Args().Slice(), Constants: map[string]string{}, Silenced: map[string]bool{},
		Options: aspjit.Options{Limit: aspjit.FirstOrBest}, MemoryLimit: DefaultMemory,
	}
	var errs []error
	for _, f := range of(command) {
		for _, value := range f.values(c) {
			if err := f.set(s, value); errors.Is(err, errIgnored) {
				notice(fmt.Sprintf("--%s %v", f.name, err))
			} else {
				errs = append(errs, describe(f.name, value, err))
			}
		}
	}
	return s, errors.Join(errs...)
}

func (f flag) values(c *cli.Context) []string {
	switch {
	case !c.IsSet(f.name) || f.toggle && !c.Bool(f.name):
		return nil
	case f.repeats:
		return c.StringSlice(f.name)
	}
	return []string{c.String(f.name)}
}

// describe names the flag and the value in the error of a set function.
func describe(name, value string, err error) error {
	var wanted want
	switch {
	case errors.As(err, &wanted):
		return fmt.Errorf("--%s cannot be %q: %w", name, value, err)
	case errors.Is(err, errUnsupported):
		return fmt.Errorf("clingo's option --%s=%s %w", name, value, err)
	}
	return err
}
