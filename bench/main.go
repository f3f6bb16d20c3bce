// Command bench times aspjit beside clingo and prints the results as Markdown.
//
//	go run ./bench [flags]                          run the benchmarks
//	go run ./bench [flags] anytime                  record cost against time on optimisation problems
//	go run ./bench [-seed N] generate NAME ARG...   print one instance
//
// Solvers run one at a time as whole processes, under limits on time and memory. The exit status
// is 1 if a solver fails or two of them disagree on a verdict or an optimum.
package main

import (
	"context"
	"errors"
	"flag"
	"fmt"
	"io"
	"os"
	"os/exec"
	"os/signal"
	"regexp"
	"strings"
	"time"

	"github.com/aspjit/aspjit/bench/instances"
)

const (
	fullLimit  = 20 * time.Second
	quickLimit = 4 * time.Second
)

type options struct {
	quick, settings bool
	only            *regexp.Regexp
	binary, clingo  string
	plot            string
	seed            uint64
	limits          limits
}

func main() {
	ctx, stop := signal.NotifyContext(context.Background(), os.Interrupt)
	err := run(ctx, os.Args[1:], os.Stdout, os.Stderr)
	stop()
	if err != nil && !errors.Is(err, flag.ErrHelp) {
		fmt.Fprintln(os.Stderr, "bench:", err)
		os.Exit(1)
	}
}

func run(ctx context.Context, args []string, stdout, stderr io.Writer) error {
	o, words, err := parseFlags(args, stderr)
	switch {
	case err != nil:
		return err
	case len(words) == 0:
		return benchmark(ctx, o, stdout, stderr)
	case len(words) == 1 && words[0] == "anytime":
		return anytime(ctx, o, stdout, stderr)
	case words[0] == "generate":
		return instances.Write(stdout, strings.Join(words[1:], " "), o.seed)
	}
	return fmt.Errorf("unknown command %q; try -help", words[0])
}

func parseFlags(args []string, stderr io.Writer) (o options, words []string, err error) {
	flags := flag.NewFlagSet("bench", flag.ContinueOnError)
	flags.SetOutput(stderr)
	flags.Usage = func() {
		fmt.Fprintf(stderr, "usage: bench [flags]\n       bench [flags] anytime\n       bench [-seed N] generate NAME ARG...\n\n")
		flags.PrintDefaults()
		fmt.Fprintf(stderr, "\ninstances:\n  %s\n", strings.Join(instances.Usage(), "\n  "))
	}
	flags.BoolVar(&o.quick, "quick", false, "use small instances, and end within two minutes")
	flags.BoolVar(&o.settings, "settings", false, "add a table of aspjit's --lazy and --solver settings on the small instances")
	only := flags.String("only", "", "run the rows whose \"group instance\" matches this `regexp`")
	flags.StringVar(&o.binary, "binary", "bin/aspjit", "the aspjit `command`")
	flags.StringVar(&o.clingo, "clingo", "clingo", "the clingo `command`; left out if it is empty or not installed")
	flags.StringVar(&o.plot, "plot", "", "write a cactus plot, or that of cost against time, to this SVG `file`")
	flags.Uint64Var(&o.seed, "seed", 1, "the seed of the instances")
	defaults := fmt.Sprintf("%v, or %v on the small instances; %v and %v for anytime",
		fullLimit, quickLimit, anytimeLimit, quickAnytimeLimit)
	flags.DurationVar(&o.limits.time, "time-limit", 0, "for each run (default "+defaults+")")
	flags.Int64Var(&o.limits.megabytes, "memory-limit", 3000, "for each run, in `megabytes`; enforced on Linux")
	// Flags may also follow the words of the generate command.
	for err = flags.Parse(args); err == nil && flags.NArg() > 0; err = flags.Parse(flags.Args()[1:]) {
		words = append(words, flags.Arg(0))
	}
	if err == nil {
		o.only, err = regexp.Compile(*only)
	}
	return o, words, err
}

// solvers returns aspjit, and clingo if it is there.
func (o options) solvers(stderr io.Writer) ([]solver, error) {
	if _, err := exec.LookPath(o.binary); err != nil {
		return nil, fmt.Errorf("%w; run \"make build\" or give -binary", err)
	}
	solvers := []solver{aspjit(o.binary)}
	if _, err := exec.LookPath(o.clingo); err == nil {
		solvers = append(solvers, clingo(o.clingo))
	} else {
		fmt.Fprintln(stderr, "Running without clingo, so nothing checks the verdicts.")
	}
	return solvers, nil
}

func benchmark(ctx context.Context, o options, stdout, stderr io.Writer) error {
	solvers, err := o.solvers(stderr)
	if err != nil {
		return err
	}
	comparison := o.newTable(solvers, o.quick, groups())
	if len(comparison.rows) == 0 {
		return fmt.Errorf("no benchmark matches %q", o.only)
	}
	progress := newProgress(stderr)
	if err := comparison.fill(ctx, progress); err != nil {
		return err
	}
	if _, err := io.WriteString(stdout, comparison.comparisonMarkdown()); err != nil {
		return err
	}
	faults := comparison.faults()
	if o.plot != "" {
		faults = append(faults, os.WriteFile(o.plot, []byte(comparison.cactus()), 0o666))
	}
	if o.settings {
		// Stratified programs never reach a solver, so the settings make no difference to them.
		settings := o.newTable(aspjitSettings(o.binary), true, groups()[1:])
		if err := settings.fill(ctx, progress); err != nil {
			return err
		}
		_, err := io.WriteString(stdout, "\n"+settings.settingsMarkdown())
		faults = append(append(faults, err), settings.faults()...)
	}
	return errors.Join(faults...)
}
