package output

import (
	"bufio"
	"fmt"
	"strconv"

	"github.com/aspjit/aspjit"
)

// text is aspjit's text format: clingo's, without the lines that differ from run to run.
type text struct{ terse, stats bool }

func (t text) answer(w *bufio.Writer, answer *aspjit.Answer) {
	if !t.terse {
		writeNumber(w, answer.Number)
	}
	answer.WriteTo(w)
	w.WriteByte('\n')
	if len(answer.Costs) > 0 {
		fmt.Fprintf(w, "Optimization: %s\n", JoinCosts(answer.Costs, " "))
	}
}

func writeNumber(w *bufio.Writer, number int64) {
	w.Write(append(strconv.AppendInt(append(w.AvailableBuffer(), "Answer: "...), number, 10), '\n'))
}

func (t text) summary(w *bufio.Writer, s Summary) {
	fmt.Fprintln(w, s.verdict())
	if t.terse && !t.stats {
		return
	}
	line := func(name, value string) { fmt.Fprintf(w, "%-12s : %s\n", name, value) }
	fmt.Fprintln(w)
	if s.Stop != "" {
		line(string(s.Stop), "1")
	}
	line("Models", s.models())
	if len(s.Costs) > 0 {
		line("  Optimum", yesOr("unknown", s.OptimumProven))
		if s.OptimalAnswers > 1 {
			line("  Optimal", strconv.FormatInt(s.OptimalAnswers, 10))
		}
		line("Optimization", JoinCosts(s.Costs, " "))
	}
	if s.bounded() {
		line("Lower bound", JoinCosts(s.LowerBound, " "))
	}
	if s.bounded() && len(s.Costs) > 0 {
		line("Gap", Percent(s.Gap))
	}
	if t.stats {
		fmt.Fprintln(w)
		for _, stat := range s.figures() {
			fmt.Fprintf(w, "%-15s : %s\n", stat.Name, stat.Value)
		}
	}
}
