package flags

import (
	"fmt"
	"slices"
	"strings"
)

// Arrange rewrites a command line in clingo's grammar into the one form that urfave/cli reads: each
// flag as --name=value, then the files. It drops the options that only tune clingo, with a notice.
func Arrange(command Command, args []string, notice func(string)) ([]string, error) {
	a := &arranger{command: command, flags: of(command), foreigners: foreigners(), rest: args, notice: notice}
	for len(a.rest) > 0 {
		var err error
		switch arg := a.next(); {
		case arg == "--":
			a.files, a.rest = append(a.files, a.rest...), nil
		case isNumber(arg):
			err = a.option("--models=" + arg)
		case arg == "-" || !strings.HasPrefix(arg, "-"):
			a.files = append(a.files, arg)
		default:
			err = a.option(arg)
		}
		if err != nil {
			return nil, err
		}
	}
	if a.help {
		return []string{"--help"}, nil
	}
	return slices.Concat(a.named, []string{"--"}, a.files), nil
}

func isNumber(s string) bool { return s != "" && strings.Trim(s, "0123456789") == "" }

type arranger struct {
	command    Command
	flags      []flag
	foreigners []foreign
	notice     func(string)

	rest         []string
	named, files []string
	seen         []string // the names of the options so far
	help         bool
}

// A given is an option as it was written.
type given struct {
	name, value string
	hasValue    bool
}

func (a *arranger) next() string {
	arg := a.rest[0]
	a.rest = a.rest[1:]
	return arg
}

func (a *arranger) option(arg string) error {
	g, err := a.resolve(arg)
	if err != nil {
		return err
	}
	if g.name == "help" || g.name == "h" {
		a.help, a.rest = true, nil
		return nil
	}
	own, isOwn := a.own(g.name)
	other, isForeign := a.foreign(g.name)
	switch {
	case isOwn:
		return a.keep(own, g)
	case isForeign && other.ignored:
		return a.ignore(other, g)
	case isForeign && other.takes == noValue && g.value == "no":
		return nil // as it is anyway
	case isForeign:
		return fmt.Errorf("clingo's option --%s %w", other.name, errUnsupported)
	}
	return fmt.Errorf("unknown flag %s for this command (see --help)", arg)
}

func (a *arranger) own(name string) (flag, bool) {
	for _, f := range a.flags {
		if f.name == name || slices.Contains(f.aliases, name) {
			return f, true
		}
	}
	return flag{}, false
}

func (a *arranger) foreign(name string) (foreign, bool) {
	for _, f := range a.foreigners {
		if f.name == name || f.short == name && name != "" {
			return f, true
		}
	}
	return foreign{}, false
}

func (a *arranger) knows(name string) bool {
	_, isOwn := a.own(name)
	_, isForeign := a.foreign(name)
	return isOwn || isForeign || name == "help"
}

// resolve takes apart --name=value, --prefix=value, --no-name, -nVALUE, and -name=value as Go programs write it.
func (a *arranger) resolve(arg string) (given, error) {
	var g given
	g.name, g.value, g.hasValue = strings.Cut(strings.TrimPrefix(arg[1:], "-"), "=")
	switch _, isOwn := a.own(g.name); {
	case isOwn || g.name == "help":
		return g, nil
	case !strings.HasPrefix(arg, "--") && len(g.name) > 1:
		return given{arg[1:2], arg[2:], true}, nil
	case a.knows(g.name) || g.name == "" || !strings.HasPrefix(arg, "--"):
		return g, nil
	}
	matches := a.completions(g.name)
	if positive, negated := strings.CutPrefix(g.name, "no-"); len(matches) == 0 && negated && !g.hasValue {
		g.value, g.hasValue, matches = "no", true, a.completions(positive)
		if a.knows(positive) {
			matches = []string{positive}
		}
	}
	if len(matches) > 1 {
		return g, fmt.Errorf("%s could be --%s", arg, strings.Join(matches, " or --"))
	}
	if len(matches) == 1 {
		g.name = matches[0]
	}
	return g, nil
}

// completions returns the names of clingo's options that start with prefix.
func (a *arranger) completions(prefix string) []string {
	names := []string{"help"}
	for _, f := range table() {
		if f.clingo {
			names = append(names, f.name)
		}
	}
	for _, f := range a.foreigners {
		names = append(names, f.name)
	}
	slices.Sort(names)
	return slices.DeleteFunc(slices.Compact(names), func(name string) bool { return !strings.HasPrefix(name, prefix) })
}

func (a *arranger) keep(f flag, g given) error {
	if err := a.count(f.name, f.repeats || !f.clingo); err != nil {
		return err
	}
	switch {
	case f.toggle && !g.hasValue:
		a.named = append(a.named, "--"+f.name)
		return nil
	case f.implicit != "" && g.value == "":
		g.value = f.implicit
	case !g.hasValue || g.value == "" && a.command&links != 0:
		if len(a.rest) == 0 {
			return fmt.Errorf("--%s needs a value", f.name)
		}
		g.value = a.next()
	}
	if !f.verbatim {
		g.value = strings.TrimSpace(g.value) // wrappers pass "-n 0" as one argument
	}
	if f.name == "file" {
		a.files = append(a.files, g.value)
	} else {
		a.named = append(a.named, "--"+f.name+"="+g.value)
	}
	return nil
}

func (a *arranger) ignore(f foreign, g given) error {
	if err := a.count(f.name, false); err != nil {
		return err
	}
	if f.takes == requiredValue && g.value == "" {
		// Under its own name, aspjit lets the value of an ignored option be left out.
		switch strict := a.command&links != 0; {
		case len(a.rest) > 0 && (strict || f.name == "configuration" || f.check(a.rest[0]) == nil):
			g.value = a.next()
		case strict:
			return fmt.Errorf("--%s needs a value", f.name)
		}
	}
	if g.value != "" {
		if err := f.check(g.value); err != nil {
			return describe(f.name, g.value, err)
		}
	}
	a.notice(fmt.Sprintf("--%s %v", f.name, errIgnored))
	return nil
}

// count notes an option. clingo refuses one that is given twice, where aspjit lets the last count.
func (a *arranger) count(name string, mayRepeat bool) error {
	if !mayRepeat && a.command&links != 0 && slices.Contains(a.seen, name) {
		return fmt.Errorf("multiple occurrences of --%s", name)
	}
	a.seen = append(a.seen, name)
	return nil
}
