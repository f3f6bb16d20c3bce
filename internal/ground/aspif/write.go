package aspif

import (
	"bufio"
	"fmt"
	"io"
	"iter"
	"math"
	"strconv"

	"github.com/aspjit/aspjit/internal/base/limit"
)

// An Output shows Name in the answers in which all of Condition holds.
type Output struct {
	Name      string
	Condition []Lit
}

// The numbers that open aspif's statements.
const (
	endStatement = iota
	ruleStatement
	minimizeStatement
	projectStatement
	outputStatement
	externalStatement
	assumeStatement
	heuristicStatement
	edgeStatement
	theoryStatement
	commentStatement
)

// Write prints p as aspif. Outputs may be nil, and a nil project prints no projection statement.
// The format has 32-bit numbers, so a larger weight, bound or priority is an error.
func (p *Program) Write(w io.Writer, outputs iter.Seq[Output], project []Atom) error {
	out := &writer{to: bufio.NewWriter(w)}
	return limit.Catch(func() { out.program(p, outputs, project) })
}

func (w *writer) program(p *Program, outputs iter.Seq[Output], project []Atom) {
	w.line = append(w.line, "asp 1 0 0 "...)
	w.endLine()
	for r := range p.Rules() {
		w.rule(r)
	}
	for _, level := range p.Minimize {
		w.minimize(level, Lit(p.Atoms+1))
	}
	for _, e := range p.Edges {
		w.numbers(edgeStatement, int64(e.From), int64(e.To), 1, int64(e.Condition))
		w.endLine()
	}
	for _, h := range p.Heuristics {
		w.heuristic(h)
	}
	if project != nil {
		w.numbers(projectStatement)
		w.lits(project)
		w.endLine()
	}
	if outputs != nil {
		for o := range outputs {
			w.numbers(outputStatement, int64(len(o.Name)))
			w.line = append(append(w.line, o.Name...), ' ')
			w.lits(o.Condition)
			w.endLine()
		}
	}
	w.numbers(endStatement)
	w.endLine()
	limit.Check(w.to.Flush())
}

// A writer aborts at its first error.
type writer struct {
	to   *bufio.Writer
	line []byte // each word is followed by a space
}

func (w *writer) numbers(numbers ...int64) {
	for _, n := range numbers {
		w.line = append(strconv.AppendInt(w.line, n, 10), ' ')
	}
}

func (w *writer) checkFits(what string, n int64) {
	if n > math.MaxInt32 || n < -math.MaxInt32 {
		limit.Abort(fmt.Errorf("the %s %d does not fit the 32 bits of the aspif format", what, n))
	}
}

func (w *writer) lits(lits []Lit) {
	w.numbers(int64(len(lits)))
	for _, l := range lits {
		w.numbers(int64(l))
	}
}

func (w *writer) weighted(lits []Lit, weights []int64) {
	w.numbers(int64(len(lits)))
	for i, l := range lits {
		w.checkFits("weight", weights[i])
		w.numbers(int64(l), weights[i])
	}
}

func (w *writer) flag(set bool) {
	if set {
		w.numbers(1)
	} else {
		w.numbers(0)
	}
}

func (w *writer) endLine() {
	w.line[len(w.line)-1] = '\n'
	_, err := w.to.Write(w.line)
	limit.Check(err)
	w.line = w.line[:0]
}

func (w *writer) rule(r Rule) {
	w.numbers(ruleStatement)
	w.flag(r.Choice)
	w.lits(r.Head)
	w.flag(r.Weights != nil)
	if r.Weights == nil {
		w.lits(r.Body)
	} else {
		bound := max(r.Bound, 0)
		w.checkFits("bound", bound)
		w.numbers(bound)
		w.weighted(r.Body, r.Weights)
		var total int64
		for _, weight := range r.Weights {
			total += weight
		}
		w.checkFits("total weight", total)
	}
	w.endLine()
}

// minimize charges the offset to the negation of an atom that heads no rule.
func (w *writer) minimize(level Level, unused Atom) {
	lits, weights := level.Lits, level.Weights
	if level.Offset != 0 {
		w.checkFits("fixed cost", level.Offset)
		lits = append([]Lit{-unused}, lits...)
		weights = append([]int64{level.Offset}, weights...)
	}
	w.checkFits("priority", level.Priority)
	w.numbers(minimizeStatement, level.Priority)
	w.weighted(lits, weights)
	w.endLine()
}
