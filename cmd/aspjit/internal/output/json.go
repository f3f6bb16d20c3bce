package output

import (
	"bufio"
	"fmt"
	"io"
	"strings"
	"unicode/utf8"

	"github.com/aspjit/aspjit"
)

// compactJSON is aspjit's --outf=2: clingo's keys, with one line for each answer. It is written piece by piece, so that answers stream.
type compactJSON struct {
	Heading
	stats            bool
	started, answers bool // of the output, and of the call in hand
	calls            int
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

func (h Heading) quotedInputs() []string {
	inputs := make([]string, len(h.Inputs))
	for i, name := range h.Inputs {
		inputs[i] = quoteJSON(name)
		if name == "-" {
			inputs[i] = `"stdin"`
		}
	}
	return inputs
}

func (j *compactJSON) start(w *bufio.Writer) {
	if j.started {
		return
	}
	j.started = true
	fmt.Fprintf(w, "{\n  \"Solver\": %s,\n  \"Input\": [%s],\n  \"Call\": [\n    {",
		quoteJSON(j.Solver), strings.Join(j.quotedInputs(), ", "))
}

// solving starts a call. There is one for each step of an incremental program.
func (j *compactJSON) solving(w *bufio.Writer) {
	if j.calls++; j.calls > 1 {
		j.endCall(w)
		w.WriteString(",\n    {")
	}
}

func (j *compactJSON) endCall(w *bufio.Writer) {
	j.start(w)
	if j.answers {
		w.WriteString("\n      ]")
	}
	w.WriteString("\n    }")
	j.answers = false
}

func (j *compactJSON) answer(w *bufio.Writer, answer *aspjit.Answer) {
	j.start(w)
	if j.answers {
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
	w.WriteString("]")
	if len(answer.Costs) > 0 {
		fmt.Fprintf(w, `, "Costs": [%s]`, JoinCosts(answer.Costs, ", "))
	}
	w.WriteString("}")
}

func (j *compactJSON) summary(w *bufio.Writer, s Summary) {
	j.endCall(w)
	fmt.Fprintf(w, "\n  ],\n  \"Result\": %q,\n", s.verdict())
	if s.Stop != "" {
		fmt.Fprintf(w, "  %q: 1,\n", s.Stop)
	}
	fmt.Fprintf(w, `  "Models": {"Number": %d, "More": %q`, s.Answers, yesOr("no", !s.Exhausted))
	if len(s.Costs) > 0 {
		fmt.Fprintf(w, `, "Optimum": %q, "Optimal": %d, "Costs": [%s]`,
			yesOr("no", s.OptimumProven), s.OptimalAnswers, JoinCosts(s.Costs, ", "))
	}
	if s.bounded() {
		fmt.Fprintf(w, "},\n  \"Bounds\": {\"Lower\": [%s], \"Upper\": [%s]", JoinCosts(s.LowerBound, ", "), JoinCosts(s.Costs, ", "))
	}
	fmt.Fprintf(w, "},\n  \"Calls\": %d,\n  \"Time\": {\"Total\": %.3f}", max(j.calls, 1), s.Elapsed.Seconds())
	if j.stats {
		var figures []string
		for _, stat := range s.figures() {
			figures = append(figures, quoteJSON(stat.Name)+": "+quoteJSON(stat.Value))
		}
		fmt.Fprintf(w, ",\n  \"Stats\": {%s}", strings.Join(figures, ", "))
	}
	w.WriteString("\n}\n")
}

// jsonLines writes one object for each answer. The summary is not one, so it goes to standard error.
type jsonLines struct {
	stderr  io.Writer
	verdict text
}

func (jsonLines) answer(w *bufio.Writer, answer *aspjit.Answer) {
	fmt.Fprintf(w, `{"answer":%d,"atoms":[`, answer.Number)
	separator := ""
	for atom := range answer.All() {
		structured, _ := atom.MarshalJSON() // only invalid terms fail
		w.WriteString(separator)
		w.Write(structured)
		separator = ","
	}
	fmt.Fprintf(w, "],\"costs\":[%s],\"optimal\":%t}\n", JoinCosts(answer.Costs, ","), answer.Optimal)
}

func (j jsonLines) summary(w *bufio.Writer, s Summary) {
	w.Flush() // the error comes back from the caller's flush
	diagnostics := bufio.NewWriter(j.stderr)
	j.verdict.summary(diagnostics, s)
	diagnostics.Flush()
}
