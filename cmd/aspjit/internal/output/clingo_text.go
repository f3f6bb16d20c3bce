package output

import (
	"bufio"
	"cmp"
	"fmt"
	"strconv"
	"strings"
)

// clingoText is clingo's --outf=0, and its --outf=1 for the ASP Competition, in which all but results are comments.
type clingoText struct {
	Style
	comment                 string
	width                   int // of the names in the summary
	costLabel, betweenCosts string
}

func newClingoText(style Style) *clingoText {
	t := &clingoText{Style: style, width: 13, costLabel: "Optimization: "}
	t.Separator = cmp.Or(t.Separator, " ")
	if style.Format == Competition {
		t.comment, t.width, t.costLabel = "% ", 15, "COST "
		t.Affixes = cmp.Or(t.Affixes, &Affixes{After: "."})
	}
	t.betweenCosts = t.Separator
	if t.Separator == "\n" {
		t.betweenCosts += t.costLabel
	}
	return t
}

// say writes a line that is no result.
func (t *clingoText) say(w *bufio.Writer, format string, args ...any) {
	w.WriteString(t.comment)
	fmt.Fprintf(w, format+"\n", args...)
}

func (t *clingoText) heading(w *bufio.Writer, h Heading) {
	if t.Terse {
		return
	}
	const longest = 38
	input := h.Inputs[0]
	if len(input) > longest+1 {
		input = "..." + input[len(input)-longest:]
	}
	if len(h.Inputs) > 1 {
		input += " ..."
	}
	t.say(w, "%s", h.Solver)
	t.say(w, "Reading from %s", input)
}

func (t *clingoText) call(w *bufio.Writer) {
	if !t.Terse {
		t.say(w, "Solving...")
	}
}

func (t *clingoText) witness(w *bufio.Writer, x witness, atoms, figures bool) {
	if atoms && !t.Terse {
		w.WriteString(t.comment)
		writeNumber(w, x.number)
	}
	if atoms && t.Format == Competition {
		w.WriteString("ANSWER\n")
	}
	if atoms {
		t.atoms(w, x)
		w.WriteByte('\n')
	}
	if figures && x.consequences != nil {
		t.say(w, "Consequences: [%d;%d]", x.consequences.certain, x.consequences.certain+x.consequences.open)
	}
	if figures && len(x.Costs) > 0 {
		fmt.Fprintf(w, "%s%s\n", t.costLabel, JoinCosts(x.Costs, t.betweenCosts))
	}
}

func (t *clingoText) atoms(w *bufio.Writer, x witness) {
	if t.Affixes == nil && t.Separator == " " && !t.HideAuxiliary {
		x.WriteTo(w)
		return
	}
	affixes, separator := cmp.Or(t.Affixes, &Affixes{}), ""
	for atom := range t.shown(x) {
		w.WriteString(separator + affixes.Before + atom + affixes.After)
		separator = t.Separator
	}
}

func (t *clingoText) summary(w *bufio.Writer, s clingoSummary) {
	result := s.result
	if t.Format == Competition {
		result = map[string]string{optimumFound: "OPTIMUM", unsatisfiable: "INCONSISTENT", unknown: unknown}[result]
	}
	if result != "" {
		fmt.Fprintln(w, result)
	}
	if t.Terse && !t.Stats {
		return
	}
	line := func(name, value string) { t.say(w, "%-*s: %s", t.width, name, value) }
	t.say(w, "")
	if s.Stop != "" {
		line(string(s.Stop), "1")
	}
	line("Models", s.models())
	if s.consequences != nil {
		line("  "+s.kind, yesOr("unknown", s.Exhausted))
	}
	if s.hasCosts {
		line("  Optimum", yesOr("unknown", s.result == optimumFound))
	}
	if s.OptimalAnswers > 1 && s.consequences == nil {
		line("  Optimal", strconv.FormatInt(s.OptimalAnswers, 10))
	}
	if s.optimises {
		line("Optimization", JoinCosts(s.Costs, t.betweenCosts))
	}
	if s.showsBounds {
		line("Bounds", intervals(s.LowerBound, s.Costs))
	}
	if s.consequences != nil {
		line("Consequences", s.orMore(int64(s.consequences.certain)))
	}
	line("Calls", strconv.Itoa(s.calls))
	line("Time", fmt.Sprintf("%s (Solving: %.2fs 1st Model: %.2fs Unsat: %.2fs)",
		seconds(s.Elapsed), s.solving.Seconds(), s.firstAnswer.Seconds(), s.exhausting.Seconds()))
	line("CPU Time", seconds(s.CPU))
	if t.Threads > 1 {
		line("Threads", fmt.Sprintf("%-8d (Winner: 0)", t.Threads))
	}
	if t.Stats {
		t.statistics(w, s.counts())
	}
}

// intervals returns what is known of the optimum at each priority. There are no costs before the first answer.
func intervals(lower, costs []int64) string {
	parts := make([]string, len(lower))
	for i, least := range lower {
		switch {
		case i >= len(costs):
			parts[i] = fmt.Sprintf("[%d;*]", least)
		case least == costs[i]:
			parts[i] = fmt.Sprint(least)
		default:
			parts[i] = fmt.Sprintf("[%d;%d]", least, costs[i])
		}
	}
	return strings.Join(parts, " ")
}

func (t *clingoText) statistics(w *bufio.Writer, c counts) {
	const (
		ratio   = "Ratio:   0.00%"
		lengths = " (Average Length:    0.0 " + ratio + ") "
		jumps   = " (Average:  0.00 Max:   0 Sum:      0"
	)
	line := func(name, value, details string) { t.say(w, "%-*s: %-8s%s", t.width, name, value, details) }
	count := func(name string, n int64, details string) { line(name, strconv.FormatInt(n, 10), details) }
	t.say(w, "")
	count("Choices", c.choices, "")
	count("Conflicts", c.conflicts, fmt.Sprintf(" (Analyzed: %d)", c.conflicts))
	count("Restarts", c.restarts, "")
	line("Model-Level", "0.0", "")
	count("Problems", 1, " (Average Length: 0.00 Splits: 0)")
	count("Lemmas", 0, " (Deleted: 0)")
	count("  Binary", 0, " ("+ratio+")")
	count("  Ternary", 0, " ("+ratio+")")
	count("  Conflict", 0, lengths)
	count("  Loop", 0, lengths)
	count("  Other", 0, lengths)
	count("Backjumps", 0, jumps+")")
	count("  Executed", 0, jumps+" "+ratio+")")
	count("  Bounded", 0, jumps+" "+ratio+")")
	t.say(w, "")
	count("Rules", c.rules, "")
	count("Atoms", c.atoms, "")
	count("Bodies", 0, "")
	t.say(w, "%-*s: N/A", t.width, "Tight")
	count("Variables", c.variables, " (Eliminated:    0 Frozen:    0)")
	count("Constraints", c.constraints, " (Binary:   0.0% Ternary:   0.0% Other:   0.0%)")
	t.say(w, "")
}
