package output

import (
	"bufio"
	"io"
	"strconv"
	"time"

	"github.com/aspjit/aspjit"
)

// NewClingo returns a printer for clingo's formats, for a search with the given options. It prints the heading at once.
func NewClingo(stdout, stderr io.Writer, style Style, heading Heading, options aspjit.Options) *Printer {
	if style.Format == JSONLines || style.Format == CSV || style.Format == Nothing {
		return New(stdout, stderr, style, heading)
	}
	c := &clingo{style: style, optMode: options.OptMode, enumMode: options.EnumMode, toGap: options.Gap > 0, dialect: newClingoText(style)}
	if c.enumMode == aspjit.DomRec {
		c.enumMode = aspjit.AnswerSets // as far as printing goes
	}
	if style.Format == JSON {
		c.dialect = &clingoJSON{style: style}
	}
	p := &Printer{w: bufio.NewWriterSize(stdout, bufferSize), layout: c, Yield: c.needs()}
	c.dialect.heading(p.w, heading)
	p.Flush() // an error comes back from the next flush
	return p
}

// clingo decides what clingo would print and how it would count. A dialect puts that in writing.
type clingo struct {
	dialect  dialect
	style    Style
	optMode  aspjit.OptMode
	enumMode aspjit.EnumMode
	toGap    bool // the search may stop at a gap

	calls   int
	skipped int64 // answers before the one that is numbered 1
	proven  bool  // the optimum of this call is, so its optimal answers are being numbered
	last    *aspjit.Answer
	held    *witness // to be printed if it turns out to be the last of its call

	started, firstFound, lastFound time.Time
}

type dialect interface {
	heading(w *bufio.Writer, h Heading)
	// call starts a search. There is one for each step of an incremental program.
	call(w *bufio.Writer)
	witness(w *bufio.Writer, x witness, atoms, figures bool)
	summary(w *bufio.Writer, s clingoSummary)
}

// A witness is an answer as clingo numbers it.
type witness struct {
	*aspjit.Answer
	number       int64
	consequences *bounds // nil for an answer set
}

// bounds say how many atoms are certain to be consequences, and how many more may be.
type bounds struct{ certain, open int }

// A clingoSummary has what clingo's summaries say beyond ours.
type clingoSummary struct {
	Summary
	result       string
	calls        int
	hasCosts     bool
	optimises    bool    // costs were minimised, and not only listed
	showsBounds  bool    // the optimisation was cut short; clingo has none to show after a number of answers
	kind         string  // of consequences: "Brave" or "Cautious"
	consequences *bounds // nil if there are none

	solving, firstAnswer, exhausting time.Duration
}

// needs returns which answers the search has to work out.
func (c *clingo) needs() aspjit.Yield {
	which := min(c.style.Answers, c.style.Costs)
	switch {
	case which == Last && c.optMode == aspjit.AllOptimal:
		return aspjit.YieldAtOnce // each optimal answer counts as a last one
	case which == None && c.enumMode != aspjit.AnswerSets:
		return aspjit.YieldLast // the summary counts its atoms
	}
	return which.yield()
}

func (c *clingo) solving(w *bufio.Writer) {
	c.release(w)
	c.calls++
	if c.calls == 1 {
		c.started = time.Now()
	}
	c.proven = false
	if c.last != nil {
		c.skipped = c.last.Number
	}
	c.dialect.call(w)
}

func (c *clingo) answer(w *bufio.Writer, answer *aspjit.Answer) {
	c.lastFound = time.Now()
	if c.last == nil {
		c.firstFound = c.lastFound
	}
	c.last, c.held = answer, nil
	listsOptima := answer.Optimal && c.optMode == aspjit.AllOptimal
	if listsOptima && !c.proven {
		c.proven, c.skipped = true, answer.Number-1
	}
	x := witness{Answer: answer, number: answer.Number - c.skipped}
	if improving := len(answer.Costs) > 0 && !answer.Optimal && c.optMode != aspjit.Enumerate; !improving {
		x.consequences = c.boundsOf(answer)
	}
	c.print(w, x, All)
	if listsOptima && x.consequences == nil {
		c.print(w, x, Last)
	} else if c.style.Answers == Last || c.style.Costs == Last {
		c.hold(x)
	}
}

// hold is apart from answer, whose witness would otherwise be allocated for every answer.
func (c *clingo) hold(x witness) { c.held = &x }

func (c *clingo) release(w *bufio.Writer) {
	if c.held != nil {
		c.print(w, *c.held, Last)
		c.held = nil
	}
}

// print writes the parts of a witness that are asked for at a level of quiet.
func (c *clingo) print(w *bufio.Writer, x witness, level Which) {
	atoms, figures := c.style.Answers == level, c.style.Costs == level && (len(x.Costs) > 0 || x.consequences != nil)
	if atoms || figures {
		c.dialect.witness(w, x, atoms, figures)
	}
}

func (c *clingo) boundsOf(answer *aspjit.Answer) *bounds {
	switch c.enumMode {
	case aspjit.Brave:
		return &bounds{answer.Len(), answer.Open}
	case aspjit.Cautious:
		return &bounds{max(answer.Len()-answer.Open, 0), answer.Open}
	}
	return nil
}

func (c *clingo) summary(w *bufio.Writer, s Summary) {
	c.release(w)
	cutShort := s.Stop != "" || c.toGap
	if s.Stop == SolveLimit {
		s.Stop = "" // clingo takes it for an ordinary end
	}
	full := clingoSummary{Summary: s, result: s.verdict(), calls: max(c.calls, 1), hasCosts: len(s.Costs) > 0}
	full.showsBounds = cutShort && s.bounded()
	full.optimises = full.hasCosts && c.optMode != aspjit.Enumerate
	if full.hasCosts && !full.optimises && s.Exhausted {
		full.result = optimumFound // clingo's word for having listed all costs
	}
	if c.last != nil && c.enumMode != aspjit.AnswerSets {
		full.kind = map[aspjit.EnumMode]string{aspjit.Brave: "Brave", aspjit.Cautious: "Cautious"}[c.enumMode]
		full.consequences = c.boundsOf(c.last)
		if s.Exhausted {
			full.consequences = &bounds{c.last.Len(), 0}
		}
	}
	if c.calls > 0 {
		full.solving = time.Since(c.started)
	}
	if c.last != nil {
		full.firstAnswer = c.firstFound.Sub(c.started)
	}
	if s.Exhausted {
		full.exhausting = min(full.solving, time.Since(c.lastFound))
	}
	c.dialect.summary(w, full)
}

// stat returns one of the library's counts.
func (s Summary) stat(name string) int64 {
	for _, stat := range s.Stats {
		if stat.Name == name {
			n, _ := strconv.ParseInt(stat.Value, 10, 64)
			return n
		}
	}
	return 0
}

// counts are the figures of clingo's statistics that aspjit keeps too. The others are printed as 0, since parsers expect every line.
type counts struct{ choices, conflicts, restarts, rules, atoms, variables, constraints int64 }

func (s Summary) counts() counts {
	return counts{
		s.stat("Choices"), s.stat("Conflicts"), s.stat("Restarts"),
		s.stat("Ground rules"), s.stat("Ground atoms"), s.stat("Variables"), s.stat("Constraints"),
	}
}
