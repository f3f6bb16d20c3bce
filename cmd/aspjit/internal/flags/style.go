package flags

import (
	"strings"

	"github.com/aspjit/aspjit/cmd/aspjit/internal/output"
)

// setQuiet reads the levels for answers, costs and calls. The second is the first unless it is given, and the third has no effect.
func setQuiet(s *Settings, value string) error {
	fields := strings.Split(value, ",")
	levels := make([]output.Which, len(fields))
	for i, field := range fields {
		if err := oneOf(&levels[i], field, map[string]output.Which{"0": output.All, "1": output.Last, "2": output.None}); err != nil {
			return err
		}
	}
	s.Style.Answers, s.Style.Costs = levels[0], levels[min(1, len(levels)-1)]
	s.quietGiven = true
	return nil
}

func setOutputFormat(s *Settings, value string) error {
	formats := map[string]output.Format{"0": output.Text, "2": output.JSON, "3": output.Nothing}
	if s.Command == Clingo {
		formats["1"] = output.Competition
	}
	err := oneOf(&s.Style.Format, value, formats)
	if s.Style.Format == output.Competition && !s.quietGiven {
		s.Style.Answers, s.Style.Costs = output.Last, output.Last
	}
	return err
}

func setVerbosity(s *Settings, value string) error {
	level := 1
	err := number(&level, first(value), 0)
	s.Style.Terse = level == 0
	return err
}

// setAtomFormat reads a format with one %s or %0 for the atom, and %% for a percent sign.
func setAtomFormat(s *Settings, format string) error {
	if strings.HasPrefix(format, "-") && !strings.Contains(format, "%s") && !strings.Contains(format, "%0") {
		return nil // a format for variables without a name, which are never printed
	}
	const wrong = want("one %s or %0 for the atom, and %% for a percent sign")
	parts := []string{""}
	for {
		text, rest, found := strings.Cut(format, "%")
		parts[len(parts)-1] += text
		switch {
		case !found && len(parts) == 2:
			s.Style.Affixes = &output.Affixes{Before: parts[0], After: parts[1]}
			return nil
		case strings.HasPrefix(rest, "%"):
			parts[len(parts)-1] += "%"
		case strings.HasPrefix(rest, "s") || strings.HasPrefix(rest, "0"):
			parts = append(parts, "")
		default:
			return wrong
		}
		format = rest[1:]
	}
}

func setSeparator(s *Settings, value string) error {
	s.Style.Separator = strings.NewReplacer(`\n`, "\n", `\t`, "\t", `\v`, "\v", `\\`, `\`).Replace(value)
	if len(s.Style.Separator) != 1 {
		return want(`one character, or \n, \t or \v`)
	}
	return nil
}
