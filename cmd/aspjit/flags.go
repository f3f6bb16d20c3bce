package main

import (
	"fmt"
	"maps"
	"slices"
	"strconv"
	"strings"

	"github.com/urfave/cli/v2"

	"github.com/aspjit/aspjit"
)

func versionFlag() cli.Flag {
	return &cli.BoolFlag{Name: "version", Aliases: []string{"v"}, Usage: "print the version", DisableDefaultText: true}
}

func toggle(name, usage string) cli.Flag {
	return &cli.BoolFlag{Name: name, Usage: usage, DisableDefaultText: true}
}

func commonFlags() []cli.Flag {
	return []cli.Flag{
		&cli.StringSliceFlag{Name: "const", Aliases: []string{"c"}, Usage: "override a constant with `NAME=TERM`", KeepSpace: true},
		&cli.StringSliceFlag{Name: "warn", Aliases: []string{"W"}, Usage: "turn a `CLASS` of warning on, or off with no-CLASS; also none and all"},
		&cli.StringFlag{Name: "lazy", Value: "auto", Usage: "`MODE` of choosing lazy rules: auto, all or none"},
		&cli.StringSliceFlag{Name: "lazy-file", Usage: "read `FILE` as rules that are never grounded", TakesFile: true, KeepSpace: true},
		&cli.StringFlag{Name: "threads", Aliases: []string{"t", "parallel-mode"}, Usage: "evaluate large joins on up to `N` threads", DefaultText: "all cores"},
		&cli.Float64Flag{Name: "time-limit", Usage: "stop after `SECONDS`", DefaultText: "none"},
		&cli.StringFlag{Name: "memory-limit", Usage: "stop at `SIZE`, such as 300MB or 2GB; 0 for none", DefaultText: "most of what is available"},
		toggle("clingo-exit-codes", "exit with 10, 20, 30 and so on, as clingo does"),
	}
}

func searchFlags() []cli.Flag {
	return []cli.Flag{
		&cli.Int64Flag{Name: "models", Aliases: []string{"n"}, Usage: "find `N` answers, 0 for all; a bare number does the same", DefaultText: "1, or the optimum"},
		&cli.StringFlag{Name: "opt-mode", Value: "opt", Usage: "`MODE` for costs: opt, optN, enum or ignore, with bounds after commas"},
		&cli.StringFlag{Name: "enum-mode", Aliases: []string{"e"}, Value: "auto", Usage: "`MODE` brave or cautious gives consequences"},
		&cli.StringFlag{Name: "project", Usage: "count answers as one if they agree on the #project atoms, or else the shown ones", DefaultText: "no"},
		&cli.StringFlag{Name: "solver", Value: "auto", Usage: "the `ENGINE`: auto, gophersat or native"},
		&cli.Uint64Flag{Name: "seed", Usage: "vary the search by `N`"},
	}
}

func runFlags() []cli.Flag {
	return []cli.Flag{
		&cli.StringFlag{Name: "quiet", Aliases: []string{"q"}, Usage: "with =`LEVEL` 0, 1 or 2, print all answers, the last, or none; alone, none"},
		&cli.IntFlag{Name: "outf", Usage: "`FORMAT` 0 is text, 2 is clingo's JSON, 3 is nothing"},
		toggle("jsonl", "print one JSON object for each answer, with structured terms"),
		&cli.StringFlag{Name: "stats", Aliases: []string{"s"}, Usage: "print times, sizes, candidates and nogoods", DefaultText: "no"},
		toggle("profile", "print what each rule cost, on standard error"),
		&cli.StringFlag{Name: "verbose", Aliases: []string{"V"}, Usage: "with =`LEVEL` 0, print only atoms, costs and the verdict"},
	}
}

func groundFlags() []cli.Flag {
	return []cli.Flag{toggle("text", "write readable rules instead of aspif")}
}

func explainFlags() []cli.Flag {
	return []cli.Flag{
		&cli.StringFlag{Name: "why", Usage: "show how `ATOM` is derived"},
		&cli.StringFlag{Name: "why-not", Usage: "show what keeps each rule from deriving `ATOM`"},
	}
}

func formatFlag(formats string) []cli.Flag {
	return []cli.Flag{&cli.StringFlag{Name: "format", Value: "text", Usage: "write in `FORMAT` " + formats}}
}

// A flagReader reads the values of flags, and remembers the first that is wrong.
type flagReader struct {
	*cli.Context
	err error
}

func (r *flagReader) refuse(flag, want string) {
	if r.err == nil {
		r.err = fmt.Errorf("--%s cannot be %q: use %s", flag, r.String(flag), want)
	}
}

// oneOf returns the meaning of a flag's value up to its first comma.
func oneOf[T ~int | bool](r *flagReader, flag string, meanings map[string]T) T {
	word, _, _ := strings.Cut(r.String(flag), ",")
	meaning, ok := meanings[word]
	if !ok && r.IsSet(flag) {
		r.refuse(flag, "one of "+strings.Join(slices.Sorted(maps.Keys(meanings)), ", "))
	}
	return meaning
}

func readOptions(c *cli.Context) (aspjit.Options, error) {
	r := &flagReader{Context: c}
	o := aspjit.Options{
		Limit:  aspjit.FirstOrBest,
		Seed:   c.Uint64("seed"),
		Lazy:   oneOf(r, "lazy", map[string]aspjit.Lazy{"auto": aspjit.LazyAuto, "all": aspjit.LazyAll, "none": aspjit.LazyNone}),
		Solver: oneOf(r, "solver", map[string]aspjit.Solver{"auto": aspjit.SolverAuto, "gophersat": aspjit.SolverGophersat, "native": aspjit.SolverNative}),
		OptMode: oneOf(r, "opt-mode", map[string]aspjit.OptMode{
			"opt": aspjit.Optimize, "optN": aspjit.AllOptimal, "enum": aspjit.Enumerate, "ignore": aspjit.IgnoreCosts}),
		EnumMode: oneOf(r, "enum-mode", map[string]aspjit.EnumMode{
			"auto": aspjit.AnswerSets, "bt": aspjit.AnswerSets, "record": aspjit.AnswerSets, "brave": aspjit.Brave, "cautious": aspjit.Cautious}),
		Project: oneOf(r, "project", map[string]bool{"auto": true, "no": false}),
	}
	if c.IsSet("models") {
		if o.Limit = c.Int64("models"); o.Limit < 0 {
			r.refuse("models", "a number of answers, or 0 for all")
		}
	}
	for _, field := range strings.Split(c.String("opt-mode"), ",")[1:] {
		bound, err := strconv.ParseInt(field, 10, 64)
		if o.Bound = append(o.Bound, bound); err != nil {
			r.refuse("opt-mode", "integers as bounds")
		}
	}
	if c.IsSet("threads") {
		count, _, _ := strings.Cut(c.String("threads"), ",") // clingo's mode of sharing the search may follow
		if o.Threads, _ = strconv.Atoi(count); o.Threads < 1 {
			r.refuse("threads", "a number from 1")
		}
	}
	return o, r.err
}

func readConstants(c *cli.Context) (map[string]string, error) {
	constants := map[string]string{}
	for _, definition := range c.StringSlice("const") {
		name, value, ok := strings.Cut(definition, "=")
		name = strings.TrimSpace(name)
		if !ok || name == "" || name[0] == '-' || aspjit.Func(name).Kind() != aspjit.KindFunc {
			return nil, fmt.Errorf("--const cannot be %q: use NAME=TERM, with a name that starts with a lower-case letter", definition)
		}
		if _, twice := constants[name]; twice {
			return nil, fmt.Errorf("--const gives %s twice", name)
		}
		constants[name] = value
	}
	return constants, nil
}

// readSilenced returns the classes of warning that are turned off.
func readSilenced(c *cli.Context) (map[string]bool, error) {
	classes := []string{"atom-undefined", "file-included", "operation-undefined", "global-variable", "variable-unbounded", "other"}
	silenced := map[string]bool{}
	for _, setting := range c.StringSlice("warn") {
		switch class, off := strings.CutPrefix(setting, "no-"); {
		case setting == "none" || setting == "all":
			for _, class := range classes {
				silenced[class] = setting == "none"
			}
		case slices.Contains(classes, class):
			silenced[class] = off
		default:
			return nil, fmt.Errorf("--warn cannot be %q: use none, all, or one of %s with or without no-", setting, strings.Join(classes, ", "))
		}
	}
	return silenced, nil
}
