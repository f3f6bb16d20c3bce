package flags

import (
	"errors"
	"fmt"
	"maps"
	"math"
	"slices"
	"strconv"
	"strings"
	"time"

	"github.com/aspjit/aspjit"
	"github.com/aspjit/aspjit/internal/base/limit"
	"github.com/aspjit/aspjit/internal/session"
)

// ClingoExitCodes reports whether the arguments ask for clingo's exit codes, which hold even if they cannot be parsed.
func ClingoExitCodes(args []string) bool { return slices.Contains(args, "--clingo-exit-codes") }

// first returns a value up to its first comma, after which clingo's options have their details.
func first(value string) string {
	word, _, _ := strings.Cut(value, ",")
	return word
}

// oneOf stores the meaning of a word, in any letter case.
func oneOf[T any](into *T, word string, meanings map[string]T) error {
	for known, meaning := range meanings {
		if strings.EqualFold(word, known) {
			*into = meaning
			return nil
		}
	}
	return want("one of " + strings.Join(slices.Sorted(maps.Keys(meanings)), ", "))
}

// number stores an integer that is not below least.
func number[T int | int64](into *T, text string, least T) error {
	n, err := strconv.ParseInt(text, 0, 64)
	if err != nil || n < int64(least) || int64(T(n)) != n {
		return want(fmt.Sprintf("a number from %d", least))
	}
	*into = T(n)
	return nil
}

// someText stores a value that is not empty.
func someText(into *string, value string, otherwise want) error {
	if value == "" {
		return otherwise
	}
	*into = value
	return nil
}

// isNo recognises clingo's words for turning an option off.
func isNo(word string) bool {
	return slices.Contains([]string{"no", "off", "false", "0"}, strings.ToLower(word))
}

func setConstant(s *Settings, definition string) error {
	name, value, ok := strings.Cut(definition, "=")
	name = strings.TrimSpace(name)
	if !ok || name == "" || name[0] == '-' || aspjit.Func(name).Kind() != aspjit.KindFunc {
		return want("NAME=TERM, with a name that starts with a lower-case letter")
	}
	if _, twice := s.Constants[name]; twice {
		return fmt.Errorf("--const gives %s twice", name)
	}
	s.Constants[name] = value
	return nil
}

func setWarning(s *Settings, setting string) error {
	classes := []string{"atom-undefined", "file-included", "operation-undefined", "global-variable", "variable-unbounded", "other"}
	if s.Command == Vet {
		classes = append(classes, "lone-variable", "kind-mismatch", "collapsing-tuples", "never-fires", "undefined-constant")
	}
	setting = strings.ToLower(setting)
	switch class, off := strings.CutPrefix(setting, "no-"); {
	case setting == "none" || setting == "all":
		for _, class := range classes {
			s.Silenced[class] = setting == "none"
		}
	case slices.Contains(classes, class):
		s.Silenced[class] = off
	default:
		return want("none, all, or one of " + strings.Join(classes, ", ") + " with or without no-")
	}
	return nil
}

func setShownPredicates(s *Settings, list string) error {
	for signature := range strings.SplitSeq(list, ",") {
		name, digits, _ := strings.Cut(strings.TrimSpace(signature), "/")
		arity, err := strconv.ParseUint(digits, 10, 31)
		if err != nil || !isPredicateName(name) {
			return want("predicates with commas between them, as in edge/2,start/1")
		}
		s.Shown = append(s.Shown, fmt.Sprintf("%s/%d", name, arity))
	}
	return nil
}

func setParallelMode(s *Settings, value string) error {
	err := number(&s.Options.Threads, first(value), 1)
	s.Style.Threads, s.Options.Workers = s.Options.Threads, s.Options.Threads
	return err
}

func setTimeLimit(s *Settings, value string) error {
	seconds, err := strconv.ParseFloat(value, 64)
	if err != nil || !(seconds >= 0) {
		return want("a number of seconds, or 0 for none")
	}
	if seconds < math.MaxInt32 {
		s.TimeLimit = time.Duration(math.Ceil(seconds * float64(time.Second)))
	}
	return nil
}

func setMemoryLimit(s *Settings, value string) error {
	text := strings.ToUpper(value)
	digits := strings.TrimRight(text, "KMGTIB ")
	size, err := strconv.ParseFloat(digits, 64)
	unit := strings.TrimSpace(text[len(digits):])
	if len(unit) > 1 {
		unit = strings.TrimSuffix(strings.TrimSuffix(unit, "B"), "I")
	}
	shift, known := map[string]int{"B": 0, "K": 10, "": 20, "M": 20, "G": 30, "T": 40}[unit]
	if bytes := math.Ldexp(size, shift); err == nil && known && bytes >= 0 && bytes < math.MaxInt64/2 {
		s.MemoryLimit = int64(math.Ceil(bytes))
		return nil
	}
	return want("a size such as 300MB or 2GB")
}

func setModels(s *Settings, value string) error {
	var least int64
	if s.Command == Clingo {
		least = aspjit.FirstOrBest // which is -1 for clingo too
	}
	if number(&s.Options.Limit, value, least) != nil {
		return want("a number of answers, or 0 for all")
	}
	if s.Command == Explain && s.Options.Limit == 0 {
		s.Options.Limit = math.MaxInt64 // for an explanation, the library's 0 stops at the first answer
	}
	return nil
}

// bounds stores a cost for each of some priorities.
func bounds(into *[]int64, fields []string) error {
	for _, field := range fields {
		bound, err := strconv.ParseInt(strings.TrimSpace(field), 10, 64)
		if err != nil {
			return want("integers as bounds")
		}
		*into = append(*into, bound)
	}
	return nil
}

func setGoodEnough(s *Settings, value string) error {
	if value != "0" && isNo(value) {
		return nil
	}
	return bounds(&s.Options.GoodEnough, strings.Split(value, ","))
}

func setOptMode(s *Settings, value string) error {
	if err := bounds(&s.Options.Bound, strings.Split(value, ",")[1:]); err != nil {
		return err
	}
	return oneOf(&s.Options.OptMode, first(value), map[string]aspjit.OptMode{
		"opt": aspjit.Optimize, "optN": aspjit.AllOptimal, "enum": aspjit.Enumerate, "ignore": aspjit.IgnoreCosts,
	})
}

func setProject(s *Settings, value string) error {
	s.Options.Project = !isNo(first(value))
	if !s.Options.Project {
		return nil
	}
	return oneOf(&s.Options.ProjectOn, first(value), map[string]aspjit.Projection{
		"auto": aspjit.ProjectAuto, "show": aspjit.ProjectShown, "project": aspjit.ProjectDeclared,
	})
}

// setSolveLimit reads a number of conflicts, and perhaps one of restarts.
func setSolveLimit(s *Settings, value string) error {
	counts := []int64{math.MaxInt64, math.MaxInt64}
	for i, field := range strings.Split(value, ",") {
		unlimited := strings.EqualFold(field, "umax") || field == "-1" || strings.EqualFold(field, "no")
		if i >= len(counts) || !unlimited && number(&counts[i], field, 0) != nil {
			return want("CONFLICTS or CONFLICTS,RESTARTS, with umax for no limit")
		}
	}
	if s.Options.Solver == aspjit.SolverGophersat {
		return errors.New("--solve-limit cannot be kept by --solver=gophersat")
	}
	s.Effort = &limit.Effort{Conflicts: counts[0], Restarts: counts[1]}
	return nil
}

func setHeuristic(s *Settings, value string) error {
	names := map[string]bool{"Domain": true, "Berkmin": false, "Vmtf": false, "Vsids": false, "Unit": false, "None": false}
	if err := oneOf(&s.Options.Heuristics, first(value), names); err != nil || s.Options.Heuristics {
		return err
	}
	return errIgnored
}

func setDomMod(s *Settings, value string) error {
	if _, wanted := session.ParseDomMod(value); wanted != nil {
		return want(wanted.Error())
	}
	s.Options.DefaultHeuristic = value
	return nil
}

func setDefaultSign(s *Settings, value string) error {
	if isNo(value) || isNumeric(value) {
		return errIgnored
	}
	signs := map[string]bool{"rnd": true, "asp": false, "pos": false, "neg": false}
	if err := oneOf(&s.Options.RandomSigns, value, signs); err != nil || s.Options.RandomSigns {
		return err
	}
	return errIgnored
}

func setRandomDecisions(s *Settings, value string) error {
	if isNo(value) {
		return nil
	}
	share, err := strconv.ParseFloat(value, 64)
	if err != nil || !(share >= 0 && share <= 1) {
		return want("a number from 0 to 1")
	}
	s.Options.RandomDecisions = share
	return nil
}

func setSeed(s *Settings, value string) (err error) {
	s.Options.Seed, err = strconv.ParseUint(value, 0, 64)
	if err != nil {
		return want("a number from 0")
	}
	return nil
}
