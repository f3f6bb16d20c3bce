package main

import (
	"errors"
	"fmt"
	"strings"

	"github.com/aspjit/aspjit"
	"github.com/aspjit/aspjit/cmd/aspjit/internal/output"
)

// A link is a voice too. Editors and wrappers parse clingo's ranges, and know its
// messages by their first words, so those come first and aspjit's own follow.

func (l link) remark(level, text string) string {
	return fmt.Sprintf("*** %-5s: (%s): %s\n", level, l, text)
}

func (l link) notice(text string) string { return l.remark("Info", text) }

func (l link) warning(w aspjit.Warning) string {
	subject := subjectOf(w.Position, w.End, w.Line)
	headline, known := map[string]string{
		"atom-undefined":      "info: atom does not occur in any rule head",
		"operation-undefined": "info: operation undefined",
		"global-variable":     "info: global variable in tuple of aggregate element",
		"file-included":       "warning: already included file",
	}[w.Class]
	if w.Class == "atom-undefined" && strings.HasPrefix(subject, "#") {
		headline = "info: no atoms over signature occur in program"
	}
	switch place := rangeOf(w.Position, w.End, w.Line); {
	case !known:
		return fmt.Sprintf("%s: info: %s\n\n", place, w.Message)
	case subject == "":
		return fmt.Sprintf("%s: %s:\n  %s\n\n", place, headline, w.Message)
	default:
		return fmt.Sprintf("%s: %s:\n  %s\n  %s\n\n", place, headline, subject, w.Message)
	}
}

func (l link) failure(err error) (text string) {
	if usage := (usageError{}); errors.As(err, &usage) {
		return l.remark("ERROR", eachError(usage.error)[0].Error()) + l.notice("Try '--help' for usage information")
	}
	conclusion := ""
	for _, err := range eachError(err) {
		var mistake *aspjit.Error
		switch stop := stopOf(err); {
		case errors.As(err, &mistake):
			text, conclusion = text+l.mistake(mistake), "grounding stopped because of errors"
			if mistake.Syntax || mistake.Position.Line == 0 {
				conclusion = "parsing failed"
			}
		case stop == output.SolveLimit:
		case stop == output.TimeLimit || stop == output.Interrupted:
			text += l.notice("INTERRUPTED by signal!")
		default:
			text += l.remark("ERROR", err.Error()) + growingRule(err)
		}
	}
	if conclusion != "" {
		text += l.remark("ERROR", conclusion)
	}
	return text
}

func (link) mistake(e *aspjit.Error) string {
	switch {
	case e.Position.Line == 0 && e.Position.File != "":
		return fmt.Sprintf("<cmd>: error: file could not be opened:\n  %s\n  %s\n\n", e.Position.File, e.Message)
	case e.Syntax:
		return fmt.Sprintf("%s: error: syntax error, %s\n\n", rangeOf(e.Position, e.End, e.Line), e.Message)
	}
	return fmt.Sprintf("%s: error: %s\n\n", rangeOf(e.Position, e.End, e.Line), e.Message)
}

// rangeOf returns FILE:LINE:COLUMN-COLUMN, or with a second line FILE:LINE:COLUMN-LINE:COLUMN.
// clingo counts bytes, which is done here for the line whose text is known.
func rangeOf(start, end aspjit.Position, line string) string {
	if start.Line == 0 {
		return "<cmd>"
	}
	from := byteColumn(line, start.Column)
	if end.Line > start.Line {
		return fmt.Sprintf("%s:%d:%d-%d:%d", start.File, start.Line, from, end.Line, end.Column)
	}
	return fmt.Sprintf("%s:%d:%d-%d", start.File, start.Line, from, max(byteColumn(line, end.Column), from+1))
}

func byteColumn(line string, column int) int {
	for offset := range line {
		column--
		if column <= 0 {
			return offset + 1
		}
	}
	return len(line) + column
}

// subjectOf returns the text in a range, as far as it is on its first line.
func subjectOf(start, end aspjit.Position, line string) string {
	if end.Line == 0 {
		return ""
	}
	offset := func(column int) int { return min(max(byteColumn(line, column)-1, 0), len(line)) }
	if end.Line == start.Line {
		line = line[:offset(end.Column)]
	}
	return oneLine(line[offset(start.Column):])
}
