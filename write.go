package aspjit

import (
	"bufio"
	"context"
	"encoding/json"
	"fmt"
	"io"
	"strings"

	"github.com/aspjit/aspjit/explain"
	"github.com/aspjit/aspjit/internal/session"
)

// A Format is a way to write a plan, a ground program or an explanation.
type Format string

const (
	FormatText  Format = "text"  // for people
	FormatDot   Format = "dot"   // Graphviz; for plans and explanations
	FormatJSON  Format = "json"  // for explanations
	FormatAspif Format = "aspif" // clingo's intermediate format; for ground programs
)

func unknownFormat(format Format, known string) error {
	return fmt.Errorf("unknown format %q: use %s", format, known)
}

// WritePlan writes each rule's layer, estimated size, reason and join order, or with [FormatDot] the dependency graph.
func (p *Program) WritePlan(ctx context.Context, w io.Writer, format Format, options Options, facts ...Facts) error {
	if format != FormatText && format != FormatDot {
		return unknownFormat(format, "text or dot")
	}
	return p.withSession(options, func(s *session.Session) error {
		plan, err := s.Plan(ctx, loader(facts))
		if err != nil {
			return err
		}
		if format == FormatDot {
			return plan.WriteDot(w)
		}
		return plan.WriteText(w)
	})
}

// WriteGround writes the whole ground program, lazy rules included, as [FormatAspif] or [FormatText].
func (p *Program) WriteGround(ctx context.Context, w io.Writer, format Format, options Options, facts ...Facts) error {
	if format != FormatAspif && format != FormatText {
		return unknownFormat(format, "aspif or text")
	}
	return p.withSession(options, func(s *session.Session) error { return s.WriteGround(ctx, loader(facts), w, format == FormatText) })
}

// Write writes the explanation as [FormatText], [FormatDot] or [FormatJSON].
func (e *Explanation) Write(w io.Writer, format Format) error {
	out := bufio.NewWriter(w)
	switch format {
	case FormatText:
		e.writeText(out, "")
	case FormatDot:
		fmt.Fprintln(out, "digraph explanation {\n  node [shape=box];")
		e.writeDot(out, new(int), map[string]int{})
		fmt.Fprintln(out, "}")
	case FormatJSON:
		encoder := json.NewEncoder(out)
		encoder.SetEscapeHTML(false)
		if err := encoder.Encode(e); err != nil {
			return err
		}
	default:
		return unknownFormat(format, "text, dot or json")
	}
	return out.Flush()
}

// String returns the explanation as an indented tree.
func (e *Explanation) String() string {
	var text strings.Builder
	e.writeText(&text, "")
	return text.String()
}

// oneLine joins the lines of a statement, and leaves its strings as they are.
func oneLine(text string) string {
	lines := strings.Split(text, "\n")
	for i := range lines {
		lines[i] = strings.TrimSpace(lines[i])
	}
	return strings.Join(lines, " ")
}

func (e *Explanation) sentence() string {
	rule, text := Violation{e.Rule, e.Bindings}.String(), oneLine(e.Text)
	switch explain.Kind(e.Kind) {
	case explain.Fact:
		return text + " is a fact"
	case explain.Derived:
		return text + " is derived by " + rule
	case explain.Chosen:
		return text + " is chosen by " + rule
	case explain.External:
		return text + " is external"
	case explain.Holds:
		return text + " holds"
	case explain.Repeated:
		return text + " is explained above"
	case explain.Omitted:
		return "not shown: " + text
	case explain.Absent:
		if len(e.Because) == 0 {
			return text + " is false: it is no fact, and no rule can derive it"
		}
		return text + " is false"
	case explain.Blocked:
		return text + " fails in " + rule
	case explain.NotChosen:
		return "it is allowed but was not chosen by " + rule
	case explain.ExternalFalse:
		return "it is an external that is false, by " + rule
	case explain.Conflict:
		return "There is no answer set. These constraints conflict, and none of them can be spared:"
	case explain.Unfinished:
		return "There is no answer set. The search was stopped, so this smallest set of conflicting constraints found so far may not be minimal:"
	case explain.RuleConflict:
		if len(e.Because) == 0 {
			return "There is no answer set: the rules conflict without any constraint."
		}
		return "There is no answer set: the rules conflict without any constraint. These take part:"
	case explain.Constraint:
		return rule
	case explain.Offending:
		return "with " + e.Bindings.String()
	case explain.Violated:
		return "violated: " + rule
	case explain.OutOfBounds:
		return "out of bounds at " + text + ": " + rule
	case explain.Missing:
		if e.Rule == (Rule{}) {
			return text + " is missing, but it is a fact"
		}
		return text + " is missing, but it follows by " + rule
	case explain.Unfounded:
		if e.Rule == (Rule{}) {
			return text + " is unfounded: it is no fact, and no rule can give it"
		}
		return text + " is unfounded: it is given by no instance of " + rule + " or of another rule"
	case explain.Needless:
		return text + " is unfounded: the rules hold without it, although it is in the head of " + rule
	case explain.Cycle:
		return "these edges form a cycle:"
	case explain.Edge:
		return text + " is declared by " + rule
	case explain.Incompletable:
		return "no choice of the hidden atoms makes this an answer set"
	}
	return "The program is satisfiable, so there is no conflict to explain."
}

func (e *Explanation) writeText(w io.Writer, indent string) {
	fmt.Fprintln(w, indent+e.sentence())
	for _, child := range e.Because {
		child.writeText(w, indent+"  ")
	}
}

// writeDot writes the nodes below e, numbered from *next, and returns e's. An atom that was explained before keeps its node.
func (e *Explanation) writeDot(w io.Writer, next *int, atoms map[string]int) int {
	if id, ok := atoms[e.Text]; ok && explain.Kind(e.Kind) == explain.Repeated {
		return id
	}
	id := *next
	*next++
	if _, ok := atoms[e.Text]; !ok {
		atoms[e.Text] = id
	}
	fmt.Fprintf(w, "  n%d [label=%s];\n", id, session.QuoteDot(e.sentence()))
	for _, child := range e.Because {
		fmt.Fprintf(w, "  n%d -> n%d;\n", id, child.writeDot(w, next, atoms))
	}
	return id
}
