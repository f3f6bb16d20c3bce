package aspjit

import (
	"bufio"
	"context"
	"encoding/json"
	"fmt"
	"io"
	"strings"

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
