package output

import (
	"bufio"
	"fmt"
	"strconv"
	"strings"
	"time"
)

// clingoJSON is clingo's --outf=2, line for line, since some tools read it while it is written.
type clingoJSON struct {
	style Style
	nest  jsonNest
	calls int
}

// The depths of the list of calls, of a call, and of its list of witnesses.
const (
	inCalls = 2 + iota
	inCall
	inWitnesses
)

// A jsonNest writes nested values, one member on a line.
type jsonNest struct {
	w       *bufio.Writer
	closers []byte
	empty   bool // the innermost value has no member yet
}

func (n *jsonNest) newLine() {
	n.w.WriteByte('\n')
	for range n.closers {
		n.w.WriteString("  ")
	}
}

// member writes a member of an object, or without a key of an array.
func (n *jsonNest) member(key, value string) {
	if !n.empty {
		n.w.WriteByte(',')
	}
	n.newLine()
	if key != "" {
		n.w.WriteString(`"` + key + `": `)
	}
	n.w.WriteString(value)
	n.empty = false
}

func (n *jsonNest) object(key string) { n.open(key, "{", '}') }
func (n *jsonNest) array(key string)  { n.open(key, "[", ']') }

func (n *jsonNest) open(key, opener string, closer byte) {
	n.member(key, opener)
	n.closers, n.empty = append(n.closers, closer), true
}

func (n *jsonNest) close() {
	closer := n.closers[len(n.closers)-1]
	n.closers = n.closers[:len(n.closers)-1]
	if n.empty {
		n.w.WriteByte('\n')
	}
	n.newLine()
	n.w.WriteByte(closer)
	n.empty = false
}

func (n *jsonNest) closeTo(depth int) {
	for len(n.closers) > depth {
		n.close()
	}
}

// list writes an array whose members share a line.
func (n *jsonNest) list(key, members string) {
	n.array(key)
	n.member("", members)
	n.close()
}

func (n *jsonNest) text(key, value string)    { n.member(key, quoteJSON(value)) }
func (n *jsonNest) count(key string, i int64) { n.member(key, strconv.FormatInt(i, 10)) }

func (n *jsonNest) time(key string, d time.Duration) { n.member(key, fmt.Sprintf("%.3f", d.Seconds())) }

// zeros writes the figures that aspjit does not keep. Those that are averages or ratios have decimals.
func (n *jsonNest) zeros(keys string) {
	for _, key := range strings.Fields(keys) {
		if strings.Contains(key, "Avg") || key == "Ratio" {
			n.member(key, "0.000")
		} else {
			n.member(key, "0")
		}
	}
}

func (j *clingoJSON) heading(w *bufio.Writer, h Heading) {
	w.WriteByte('{')
	j.nest = jsonNest{w: w, closers: []byte{'}'}, empty: true}
	j.nest.text("Solver", h.Solver)
	inputs := make([]string, len(h.Inputs))
	for i, name := range h.Inputs {
		inputs[i] = quoteJSON(name)
	}
	j.nest.list("Input", strings.Join(inputs, ","))
	j.nest.array("Call")
	j.nest.object("") // the first call is there even if it never starts
}

func (j *clingoJSON) call(*bufio.Writer) {
	j.calls++
	if j.calls > 1 {
		j.nest.closeTo(inCalls)
		j.nest.object("")
	}
}

func (j *clingoJSON) witness(w *bufio.Writer, x witness, atoms, figures bool) {
	n := &j.nest
	if len(n.closers) == inCall {
		n.array("Witnesses")
	}
	n.object("")
	if atoms {
		n.array("Value")
		n.member("", "")
		separator := ""
		for atom := range j.style.shown(x) {
			w.WriteString(separator + quoteJSON(atom))
			separator = ", "
		}
		n.close()
	}
	if figures && x.consequences != nil {
		j.consequences(*x.consequences)
	}
	if figures && len(x.Costs) > 0 {
		n.list("Costs", JoinCosts(x.Costs, ", "))
	}
	n.closeTo(inWitnesses)
}

func (j *clingoJSON) consequences(b bounds) {
	j.nest.object("Consequences")
	j.nest.count("True", int64(b.certain))
	j.nest.count("Open", int64(b.open))
	j.nest.close()
}

func (j *clingoJSON) summary(w *bufio.Writer, s clingoSummary) {
	n := &j.nest
	n.closeTo(1)
	n.text("Result", s.result)
	if !j.style.Terse || j.style.Stats {
		j.details(s)
	}
	if j.style.Stats {
		j.statistics(s)
	}
	n.closeTo(0)
	w.WriteByte('\n')
}

func (j *clingoJSON) details(s clingoSummary) {
	n := &j.nest
	if s.Stop != "" {
		n.count(string(s.Stop), 1)
	}
	n.object("Models")
	n.count("Number", s.Answers)
	n.text("More", yesOr("no", !s.Exhausted))
	if s.consequences != nil {
		n.text(s.kind, yesOr("unknown", s.Exhausted))
		j.consequences(*s.consequences)
	}
	if s.optimises {
		n.text("Optimum", yesOr("unknown", s.OptimumProven))
		n.count("Optimal", s.OptimalAnswers)
		n.list("Costs", JoinCosts(s.Costs, ", "))
	}
	n.close()
	if s.showsBounds {
		n.object("Bounds")
		n.list("Lower", JoinCosts(s.LowerBound, ", "))
		n.list("Upper", JoinCosts(s.Costs, ", "))
		n.close()
	}
	n.count("Calls", int64(s.calls))
	n.object("Time")
	n.time("Total", s.Elapsed)
	n.time("Solve", s.solving)
	n.time("Model", s.firstAnswer)
	n.time("Unsat", s.exhausting)
	n.time("CPU", s.CPU)
	n.close()
	if j.style.Threads > 1 {
		n.count("Threads", int64(j.style.Threads))
		n.zeros("Winner")
	}
}

func (j *clingoJSON) statistics(s clingoSummary) {
	n, c := &j.nest, s.counts()
	in := func(key string, members func()) {
		depth := len(n.closers)
		n.object(key)
		members()
		n.closeTo(depth)
	}
	n.object("Stats")
	in("Core", func() {
		n.count("Choices", c.choices)
		n.count("Conflicts", c.conflicts)
		n.zeros("Backtracks Backjumps")
		n.count("Restarts", c.restarts)
		n.zeros("RestartAvg RestartLast")
	})
	in("More", func() {
		n.time("CPU", s.CPU)
		n.count("Models", s.Answers)
		n.zeros("AvgModel Splits Problems AvgGPLength")
		n.object("Lemma")
		n.zeros("Sum Deleted")
		n.array("Type")
		in("", func() { n.text("Type", "Short"); n.zeros("Sum Ratio Binary Ternary") })
		for _, kind := range []string{"Conflict", "Loop", "Other"} {
			in("", func() { n.text("Type", kind); n.zeros("Sum AvgLen") })
		}
	})
	in("Jumps", func() {
		n.zeros("Sum Max MaxExec Avg AvgExec Levels LevelsExec")
		in("Bounded", func() { n.zeros("Sum Max Avg Levels") })
	})
	in("LP", func() {
		in("Rules", func() { n.count("Original", c.rules); n.count("Final", c.rules) })
		n.count("Atoms", c.atoms)
		in("Bodies", func() { n.zeros("Original Final") })
		n.text("Tight", "N/A")
		in("Equivalences", func() { n.zeros("Sum Atom Body Other") })
	})
	in("Problem", func() {
		n.count("Variables", c.variables)
		n.zeros("Eliminated Frozen")
		in("Constraints", func() { n.count("Sum", c.constraints); n.zeros("Binary Ternary") })
		n.zeros("AcycEdges")
	})
}
