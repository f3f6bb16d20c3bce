package main

import (
	"errors"
	"fmt"
	"io"
	"strings"
	"sync"
	"sync/atomic"
	"time"

	"github.com/aspjit/aspjit"
	"github.com/aspjit/aspjit/cmd/aspjit/internal/output"
)

// A console is standard error: messages, and one live line that makes way for them.
type console struct {
	w        io.Writer
	mu       sync.Mutex
	timer    *time.Timer // nil unless the live line is on
	drawn    bool
	progress atomic.Pointer[aspjit.Progress]
	warnings int
}

const (
	liveDelay    = time.Second
	liveInterval = 200 * time.Millisecond
	mostWarnings = 20
	// excerptWidth is how much of a long line is shown on each side of the caret.
	excerptWidth = 60
)

// showProgress turns the live line on, from liveDelay after start.
func (c *console) showProgress(start time.Time) {
	c.mu.Lock()
	defer c.mu.Unlock()
	c.timer = time.AfterFunc(time.Until(start.Add(liveDelay)), func() {
		c.mu.Lock()
		defer c.mu.Unlock()
		if c.timer != nil {
			fmt.Fprintf(c.w, "\r%s\x1b[K", liveLine(time.Since(start), c.latest()))
			c.drawn = true
			c.timer.Reset(liveInterval)
		}
	})
}

func liveLine(elapsed time.Duration, p aspjit.Progress) string {
	line := fmt.Sprintf("%.0fs %s: %s tuples, %s rules, %s candidates", elapsed.Seconds(), p.Phase, short(p.Tuples), short(p.GroundRules), short(p.Candidates))
	if len(p.Costs) > 0 {
		line += ", best " + output.JoinCosts(p.Costs, " ")
	}
	const width = 79 // a line that wraps could not be overwritten
	return line[:min(len(line), width)]
}

func short(n int64) string {
	switch {
	case n >= 1e7:
		return fmt.Sprintf("%dM", n/1e6)
	case n >= 1e4:
		return fmt.Sprintf("%dk", n/1e3)
	}
	return fmt.Sprint(n)
}

func (c *console) setProgress(p aspjit.Progress) { c.progress.Store(&p) }

func (c *console) latest() aspjit.Progress {
	if p := c.progress.Load(); p != nil {
		return *p
	}
	return aspjit.Progress{Phase: "reading"}
}

func (c *console) erase() {
	if c.drawn {
		io.WriteString(c.w, "\r\x1b[K")
		c.drawn = false
	}
}

// close turns the live line off.
func (c *console) close() {
	c.mu.Lock()
	defer c.mu.Unlock()
	if c.erase(); c.timer != nil {
		c.timer.Stop()
		c.timer = nil
	}
}

// before returns a writer that erases the live line and holds it back before it writes, as both may share a screen.
func (c *console) before(w io.Writer) io.Writer { return clearing{c, w} }

type clearing struct {
	*console
	to io.Writer
}

func (c clearing) Write(data []byte) (int, error) {
	c.mu.Lock()
	defer c.mu.Unlock()
	if c.erase(); c.timer != nil && len(data) > 0 && data[len(data)-1] != '\n' {
		c.timer.Reset(liveDelay)
	}
	return c.to.Write(data)
}

func (c *console) notice(message string) { c.message(aspjit.Position{}, "note", message, "") }

func (c *console) warn(w aspjit.Warning) {
	if c.warnings++; c.warnings <= mostWarnings {
		c.message(w.Position, "warning", w.Message, w.Line)
	} else if c.warnings == mostWarnings+1 {
		c.notice("further warnings are not shown")
	}
}

// fail prints an error, or each of several.
func (c *console) fail(err error) {
	var mistake *aspjit.Error
	var stop *aspjit.StoppedError
	switch several, ok := err.(interface{ Unwrap() []error }); {
	case err == nil:
	case ok:
		for _, err := range several.Unwrap() {
			c.fail(err)
		}
	case errors.As(err, &mistake):
		c.message(mistake.Position, "error", mistake.Message, mistake.Line)
	case stopOf(err) != "":
		c.message(aspjit.Position{}, "stopped", err.Error(), "")
		if errors.As(err, &stop) && stop.Rule.Text != "" {
			fmt.Fprintf(c.w, "  %s\n", oneLine(stop.Rule.Text))
		}
	default:
		c.message(aspjit.Position{}, "error", err.Error(), "")
	}
}

func (c *console) message(at aspjit.Position, severity, text, line string) {
	place := at.String()
	if place == "" {
		place = "aspjit"
	}
	fmt.Fprintf(c.before(c.w), "%s: %s: %s\n%s", place, severity, text, excerpt(line, at.Column))
}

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
