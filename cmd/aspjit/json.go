package main

import (
	"bufio"
	"fmt"
	"io"
	"strings"
	"unicode/utf8"

	"github.com/aspjit/aspjit"
)

// clingoJSON is the format of clingo's --outf=2. It is written piece by piece, so that answers stream.
type clingoJSON struct {
	inputs           []string
	started, answers bool
}

func quoteJSON(s string) string {
	quoted := append(make([]byte, 0, len(s)+2), '"')
	for _, r := range s {
		switch {
		case r == '"' || r == '\\':
			quoted = append(quoted, '\\', byte(r))
		case r < ' ':
			quoted = fmt.Appendf(quoted, `\u%04x`, r)
		default:
			quoted = utf8.AppendRune(quoted, r)
		}
	}
	return string(append(quoted, '"'))
}

func (j *clingoJSON) start(w *bufio.Writer) {
	if j.started {
		return
	}
	j.started = true
	inputs := make([]string, len(j.inputs))
	for i, name := range j.inputs {
		if inputs[i] = quoteJSON(name); name == "-" {
			inputs[i] = `"stdin"`
		}
	}
	fmt.Fprintf(w, "{\n  \"Solver\": %s,\n  \"Input\": [%s],\n  \"Call\": [\n    {", quoteJSON(versionText()), strings.Join(inputs, ", "))
}

func (j *clingoJSON) answer(w *bufio.Writer, answer *aspjit.Answer) {
	if j.start(w); j.answers {
		w.WriteString(",")
	} else {
		w.WriteString("\n      \"Witnesses\": [")
	}
	j.answers = true
	w.WriteString("\n        {\"Value\": [")
	separator := ""
	for atom := range answer.All() {
		w.WriteString(separator + quoteJSON(atom.String()))
		separator = ", "
	}
	if w.WriteString("]"); len(answer.Costs) > 0 {
		fmt.Fprintf(w, `, "Costs": [%s]`, joinCosts(answer.Costs, ", "))
	}
	w.WriteString("}")
}

func (j *clingoJSON) summary(w *bufio.Writer, s summary) {
	if j.start(w); j.answers {
		w.WriteString("\n      ]")
	}
	fmt.Fprintf(w, "\n    }\n  ],\n  \"Result\": %q,\n", s.verdict())
	if s.stop != nil {
		fmt.Fprintf(w, "  %q: 1,\n", s.stopLabel())
	}
	fmt.Fprintf(w, `  "Models": {"Number": %d, "More": %q`, s.Answers, yesNo(!s.Exhausted))
	if len(s.Costs) > 0 {
		fmt.Fprintf(w, `, "Optimum": %q, "Optimal": %d, "Costs": [%s]`, yesNo(s.OptimumProven), s.OptimalAnswers, joinCosts(s.Costs, ", "))
	}
	fmt.Fprintf(w, "},\n  \"Calls\": 1,\n  \"Time\": {\"Total\": %.3f}", s.elapsed.Seconds())
	if s.Stats != nil {
		figures := make([]string, len(s.Stats))
		for i, stat := range s.Stats {
			figures[i] = quoteJSON(stat.Name) + ": " + quoteJSON(stat.Value)
		}
		fmt.Fprintf(w, ",\n  \"Stats\": {%s}", strings.Join(figures, ", "))
	}
	w.WriteString("\n}\n")
}

// jsonLines writes one object for each answer. The summary is not one, so it goes to standard error.
type jsonLines struct{ stderr io.Writer }

func (jsonLines) answer(w *bufio.Writer, answer *aspjit.Answer) {
	fmt.Fprintf(w, `{"answer":%d,"atoms":[`, answer.Number)
	separator := ""
	for atom := range answer.All() {
		structured, _ := atom.MarshalJSON() // only invalid terms fail
		w.WriteString(separator)
		w.Write(structured)
		separator = ","
	}
	fmt.Fprintf(w, "],\"costs\":[%s],\"optimal\":%t}\n", joinCosts(answer.Costs, ","), answer.Optimal)
}

func (j jsonLines) summary(w *bufio.Writer, s summary) {
	w.Flush() // the error comes back from the caller's flush
	diagnostics := bufio.NewWriter(j.stderr)
	text{terse: true}.summary(diagnostics, s)
	diagnostics.Flush()
}
