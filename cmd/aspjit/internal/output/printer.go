// Package output prints the answers of a run and its summary.
//
// A Printer decides when bytes leave, and a layout what they are. There is one file for each layout.
package output

import (
	"bufio"
	"fmt"
	"io"
	"sync"
	"time"

	"github.com/aspjit/aspjit"
)

// A Heading is what the output says about the run before it starts.
type Heading struct {
	Solver string // its name and version
	Inputs []string
}

// A layout writes to a buffer that keeps the first error.
type layout interface {
	answer(w *bufio.Writer, answer *aspjit.Answer)
	summary(w *bufio.Writer, s Summary)
}

// A callLayout tells the searches of a run apart.
type callLayout interface {
	solving(w *bufio.Writer)
}

// A Printer prints one run. Its methods may be called from several goroutines.
//
// Answers are buffered, since there can be millions, and flushed by a timer, since there can be hours between two.
type Printer struct {
	// Yield says which answers the printer needs.
	Yield aspjit.Yield

	mu       sync.Mutex
	layout   layout
	w        *bufio.Writer
	flusher  *time.Timer
	pending  bool
	finished bool
	latest   aspjit.Report // what the answers so far add up to
}

const (
	bufferSize = 1 << 16
	flushDelay = 20 * time.Millisecond
)

// New returns a printer for aspjit's own formats.
func New(stdout, stderr io.Writer, style Style, heading Heading) *Printer {
	p := &Printer{w: bufio.NewWriterSize(stdout, bufferSize), Yield: style.Answers.yield()}
	switch style.Format {
	case Text:
		p.layout = text{terse: style.Terse, stats: style.Stats}
	case JSON:
		p.layout = &compactJSON{Heading: heading, stats: style.Stats}
	case JSONLines:
		p.layout = jsonLines{stderr, text{terse: true, stats: style.Stats}}
	case CSV:
		p.layout, p.Yield = csv{style.Table, stderr, text{terse: true, stats: style.Stats}}, aspjit.YieldLast
	case Nothing:
		p.layout, p.Yield, p.w = text{}, aspjit.YieldNone, bufio.NewWriter(io.Discard)
	}
	return p
}

// Solving says that a search starts.
func (p *Printer) Solving() {
	p.mu.Lock()
	defer p.mu.Unlock()
	if c, ok := p.layout.(callLayout); ok && !p.finished {
		c.solving(p.w)
		p.flushSoon()
	}
}

// Answer prints an answer, unless the summary has been printed.
func (p *Printer) Answer(answer *aspjit.Answer) error {
	p.mu.Lock()
	defer p.mu.Unlock()
	if p.finished {
		return nil
	}
	p.latest.Answers, p.latest.Costs = answer.Number, answer.Costs
	p.layout.answer(p.w, answer)
	p.flushSoon()
	_, err := p.w.Write(nil)
	return writeError(err)
}

func (p *Printer) flushSoon() {
	if p.flusher == nil {
		p.flusher = time.AfterFunc(flushDelay, func() { p.Flush() })
	} else if !p.pending {
		p.flusher.Reset(flushDelay)
	}
	p.pending = true
}

// Flush writes what has been buffered.
func (p *Printer) Flush() error {
	p.mu.Lock()
	defer p.mu.Unlock()
	p.pending = false
	return writeError(p.w.Flush())
}

// Close prints no more answers, and returns a report of those that it has printed.
func (p *Printer) Close() aspjit.Report {
	p.mu.Lock()
	defer p.mu.Unlock()
	p.finished = true
	return p.latest
}

// Fail ends the output of a run that had an error. Only clingo's formats have a summary then.
func (p *Printer) Fail(s Summary) error {
	if _, ok := p.layout.(*clingo); !ok {
		return p.Flush()
	}
	s.Failed, s.Exhausted = true, false
	return p.Finish(s)
}

// Finish prints the summary.
func (p *Printer) Finish(s Summary) error {
	p.mu.Lock()
	p.finished = true
	p.layout.summary(p.w, s)
	p.mu.Unlock()
	return p.Flush()
}

func writeError(err error) error {
	if err != nil {
		return fmt.Errorf("cannot write the output: %w", err)
	}
	return nil
}
