package main

import (
	"errors"
	"fmt"
	"strings"

	"github.com/aspjit/aspjit"
)

// A voice words the messages on standard error.
type voice interface {
	notice(text string) string
	warning(w aspjit.Warning) string
	// failure words an error that ends the run, which may be several.
	failure(err error) string
}

// eachError returns the errors that have been joined in err.
func eachError(err error) []error {
	several, ok := err.(interface{ Unwrap() []error })
	if !ok {
		return []error{err}
	}
	var all []error
	for _, err := range several.Unwrap() {
		all = append(all, eachError(err)...)
	}
	return all
}

// growingRule returns a line with the rule that a stop interrupted, if any.
func growingRule(err error) string {
	if stop := (*aspjit.StoppedError)(nil); errors.As(err, &stop) && stop.Rule.Text != "" {
		return "  " + oneLine(stop.Rule.Text) + "\n"
	}
	return ""
}

// ownVoice gives a line and a column, and shows the line with a caret.
type ownVoice struct{}

func (v ownVoice) notice(text string) string { return v.message(aspjit.Position{}, "note", text, "") }

func (v ownVoice) warning(w aspjit.Warning) string {
	return v.message(w.Position, "warning", w.Message, w.Line)
}

func (v ownVoice) failure(err error) (text string) {
	for _, err := range eachError(err) {
		var mistake *aspjit.Error
		switch {
		case errors.As(err, &mistake):
			text += v.message(mistake.Position, "error", mistake.Message, mistake.Line)
		case stopOf(err) != "":
			text += v.message(aspjit.Position{}, "stopped", err.Error(), "") + growingRule(err)
		default:
			text += v.message(aspjit.Position{}, "error", err.Error(), "")
		}
	}
	return text
}

func (ownVoice) message(at aspjit.Position, severity, text, line string) string {
	place := at.String()
	if place == "" {
		place = "aspjit"
	}
	return fmt.Sprintf("%s: %s: %s\n%s", place, severity, text, excerpt(line, at.Column))
}

// excerptWidth is how much of a long line is shown on each side of the caret.
const excerptWidth = 60

// oneLine returns the start of a rule, since a generated one can fill many screens.
func oneLine(rule string) string {
	runes := []rune(strings.Join(strings.Fields(rule), " "))
	if len(runes) > 3*excerptWidth {
		return string(runes[:3*excerptWidth]) + "..."
	}
	return string(runes)
}

// excerpt returns a source line with a caret under a column.
func excerpt(line string, column int) string {
	if strings.TrimSpace(line) == "" {
		return ""
	}
	runes := []rune(line)
	at := min(max(column-1, 0), len(runes))
	before, after := string(runes[max(at-excerptWidth, 0):at]), string(runes[at:min(at+2*excerptWidth, len(runes))])
	if at > excerptWidth {
		before = "..." + before
	}
	if at+2*excerptWidth < len(runes) {
		after += "..."
	}
	printable := func(r rune) rune {
		if r < ' ' && r != '\t' || r == 0x7f {
			return '?'
		}
		return r
	}
	blank := func(r rune) rune {
		if r == '\t' {
			return r
		}
		return ' '
	}
	return "  " + strings.Map(printable, before+after) + "\n  " + strings.Map(blank, before) + "^\n"
}
