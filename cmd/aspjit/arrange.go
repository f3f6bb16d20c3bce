package main

import (
	"fmt"
	"slices"
	"strings"

	"github.com/urfave/cli/v2"
)

// arrange rewrites a command line in clingo's style into the one form that urfave/cli
// reads: each flag as --name=value, then the files. It drops flags that only tune clingo.
func arrange(args []string, flags []cli.Flag, notice func(string)) ([]string, error) {
	var named, files []string
	for len(args) > 0 {
		arg := args[0]
		args = args[1:]
		if arg == "--" {
			files, args = append(files, args...), nil
			continue
		}
		if isNumber(arg) {
			arg = "--models=" + arg
		}
		if arg == "-" || !strings.HasPrefix(arg, "-") {
			files = append(files, arg)
			continue
		}
		name, value, hasValue := splitFlag(arg, flags)
		flag := findFlag(flags, name)
		if flag != nil {
			name = flag.Names()[0]
		}
		_, isToggle := flag.(*cli.BoolFlag)
		takesValue, tunes := tuningFlag(name)
		if flag != nil {
			takesValue = !isToggle && implicitValue(name) == ""
		}
		if takesValue && !hasValue {
			if len(args) == 0 {
				return nil, fmt.Errorf("%s needs a value", arg)
			}
			value, hasValue, args = args[0], true, args[1:]
		}
		switch {
		case name == "help" || name == "h":
			return []string{"--help"}, nil
		case flag == nil && tunes:
			notice(fmt.Sprintf("--%s only tunes clingo's search, and is ignored", name))
		case flag == nil && changesMeaning(name):
			return nil, fmt.Errorf("clingo's option --%s is not supported, and ignoring it would change the result", name)
		case flag == nil:
			return nil, fmt.Errorf("unknown flag %s for this command (see --help)", arg)
		case hasValue:
			named = append(named, "--"+name+"="+value)
		case isToggle:
			named = append(named, "--"+name)
		default:
			named = append(named, "--"+name+"="+implicitValue(name))
		}
	}
	return slices.Concat(named, []string{"--"}, files), nil
}

func isNumber(s string) bool { return s != "" && strings.Trim(s, "0123456789") == "" }

// splitFlag takes apart --name=value, -name=value as Go programs write it, and -nVALUE.
func splitFlag(arg string, flags []cli.Flag) (name, value string, hasValue bool) {
	name, value, hasValue = strings.Cut(strings.TrimPrefix(arg[1:], "-"), "=")
	if strings.HasPrefix(arg, "--") || len(name) < 2 || findFlag(flags, name) != nil {
		return name, value, hasValue
	}
	return arg[1:2], arg[2:], true
}

func findFlag(flags []cli.Flag, name string) cli.Flag {
	for _, flag := range flags {
		if slices.Contains(flag.Names(), name) {
			return flag
		}
	}
	return nil
}

// implicitValue returns what a flag means without a value, or "" if it needs one.
func implicitValue(name string) string {
	return map[string]string{"quiet": "2", "project": "auto", "stats": "1", "verbose": "1"}[name]
}

// tuningFlag recognises the options of clingo 5 that cannot change the set of answers.
func tuningFlag(name string) (takesValue, tunes bool) {
	withValue := `configuration tester opt-strategy opt-usc-shrink heuristic init-watches sign-def sign-def-disj
		rand-freq rand-prob dom-mod score-res score-other update-mode acyc-prop forget-on-step strengthen otfs update-lbd
		reverse-arcs contraction loops partial-check restarts r reset-restarts counter-restarts block-restarts shuffle deletion d
		del-grow del-cfl del-init del-estimate del-max del-glue del-on-restart share trans-ext eq global-restarts distribute integrate`
	without := `opt-heuristic restart-on-model lookahead no-lookback init-moms no-init-moms sign-fix berk-huang vsids-acids
		vsids-progress nant save-progress local-restarts no-restarts update-act sat-prepro no-sat-prepro backprop no-backprop
		eq-dfs no-gamma learn-explicit fast-exit single-shot keep-facts rewrite-minimize`
	takesValue = slices.Contains(strings.Fields(withValue), name)
	return takesValue, takesValue || slices.Contains(strings.Fields(without), name)
}

// changesMeaning recognises the options of clingo 5 that ask for something which aspjit does not do.
func changesMeaning(name string) bool {
	return slices.Contains(strings.Fields(`mode text output o output-debug reify-sccs reify-steps pre supp-models no-ufs-check
		opt-bound opt-stop solve-limit lemma-in lemma-out lemma-out-lbd lemma-out-max lemma-out-dom lemma-out-txt
		out-atomf out-ifs out-hide-aux parse-ext parse-maxsat print-portfolio imin imax istop`), name)
}
