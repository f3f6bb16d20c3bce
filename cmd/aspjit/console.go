package main

import (
	"fmt"
	"io"
	"sync"
	"sync/atomic"
	"time"

	"github.com/aspjit/aspjit"
	"github.com/aspjit/aspjit/cmd/aspjit/internal/output"
)

// A console is standard error: messages, and one live line that makes way for them.
type console struct {
	w        io.Writer
	voice    voice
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
	line := fmt.Sprintf("%.0fs %s: %s tuples, %s rules, %s candidates",
		elapsed.Seconds(), p.Phase, short(p.Tuples), short(p.GroundRules), short(p.Candidates))
	if len(p.Costs) > 0 {
		line += ", best " + output.JoinCosts(p.Costs, " ")
	}
	const width = 79 // a line that wraps could not be overwritten
	if len(p.Costs) > 0 && len(p.LowerBound) > 0 {
		// The sizes have stopped growing, and make room for the bound.
		line = fmt.Sprintf("%.0fs %s: best %s, lower bound %s, gap %s, %s candidates", elapsed.Seconds(), p.Phase,
			output.JoinCosts(p.Costs, " "), output.JoinCosts(p.LowerBound, " "), output.Percent(p.Gap), short(p.Candidates))
	}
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
	c.erase()
	if c.timer != nil {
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
	c.erase()
	if c.timer != nil && len(data) > 0 && data[len(data)-1] != '\n' {
		c.timer.Reset(liveDelay)
	}
	return c.to.Write(data)
}

func (c *console) say(text string) {
	if text != "" {
		io.WriteString(c.before(c.w), text)
	}
}

func (c *console) notice(text string) { c.say(c.voice.notice(text)) }

func (c *console) warn(w aspjit.Warning) {
	c.warnings++
	if c.warnings <= mostWarnings {
		c.say(c.voice.warning(w))
	} else if c.warnings == mostWarnings+1 {
		c.notice("further warnings are not shown")
	}
}

func (c *console) fail(err error) {
	if err != nil {
		c.say(c.voice.failure(err))
	}
}
