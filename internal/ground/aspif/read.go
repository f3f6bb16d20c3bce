package aspif

import (
	"cmp"
	"context"
	"maps"
	"math"
	"slices"
	"strings"

	"github.com/aspjit/aspjit/internal/base/limit"
	"github.com/aspjit/aspjit/internal/base/source"
)

// A File is what an aspif text says. Its atoms are numbered anew, in the order of their
// first use. Externals and assumptions have become rules, since there is only one step.
type File struct {
	Program Program
	Outputs []Output
	Project []Atom // nil without a projection statement
}

// Starts reports whether text opens with aspif's header, as no program in clingo's language can.
func Starts(text string) bool {
	rest, ok := strings.CutPrefix(strings.TrimLeft(text, blanks+"\n"), "asp")
	version := strings.TrimLeft(rest, blanks)
	return ok && len(version) < len(rest) && version != "" && '0' <= version[0] && version[0] <= '9'
}

// Read reads a file in the format of Kaminski, Schaub and Wanko, "A Tutorial on Hybrid Answer Set Solving
// with clingo" (2017). The error is a *source.Error at the first mistake, or the cause of ctx.
func Read(ctx context.Context, file *source.File) (*File, error) {
	r := &reader{
		scanner: scanner{file: file, text: file.Text}, meter: limit.NewMeter(ctx), weights: []int64{},
		sparse: map[int64]Atom{}, nodes: map[int64]int32{}, levels: map[int64]*Level{}, externals: map[Atom]int64{},
	}
	if err := limit.Catch(r.read); err != nil {
		return nil, err
	}
	return &r.File, nil
}

type reader struct {
	scanner
	File
	meter *limit.Meter

	// The atoms by their numbers in the file. A small file with large numbers must not take much memory.
	dense  []Atom
	sparse map[int64]Atom

	nodes     map[int64]int32
	levels    map[int64]*Level
	externals map[Atom]int64

	head, body []Lit // scratch
	weights    []int64
}

// The values of an external atom.
const (
	externalFree = iota
	externalTrue
	externalFalse
	externalReleased
)

func (r *reader) read() {
	incremental := r.header()
	for r.statement() {
		r.endLine()
	}
	r.endLine()
	r.skipEmptyLines()
	if !r.atEnd() {
		r.word()
		if incremental {
			r.fail("a second step starts here; aspif with several steps is not supported")
		}
		r.fail("the program has ended with the line 0, but the file goes on")
	}
	r.settleExternals()
	for _, level := range r.levels {
		r.Program.Minimize = append(r.Program.Minimize, *level)
	}
	slices.SortFunc(r.Program.Minimize, func(a, b Level) int { return cmp.Compare(b.Priority, a.Priority) })
}

func (r *reader) header() (incremental bool) {
	r.skipEmptyLines()
	if magic := r.word(); magic != "asp" {
		r.expected("the header 'asp 1 0 0'")
	}
	r.number("the major version 1", 1, 1)
	r.number("the minor version 0", 0, 0)
	r.number("a revision", 0, math.MaxInt32)
	for tag := r.word(); tag != ""; tag = r.word() {
		incremental = true
		if tag != "incremental" {
			r.expected("the tag 'incremental' or the end of the line")
		}
	}
	return incremental
}

// statement reads one, and reports whether more are to come.
func (r *reader) statement() bool {
	r.meter.Spend(1)
	r.skipEmptyLines()
	if r.atEnd() {
		r.word()
		r.fail("the file ends without the line 0; was it cut short?")
	}
	switch r.number("a statement's type from 0 to 10", endStatement, commentStatement) {
	case endStatement:
		return false
	case ruleStatement:
		r.rule()
	case minimizeStatement:
		r.minimize()
	case projectStatement:
		r.Project = r.atoms(r.Project)
		if r.Project == nil {
			r.Project = []Atom{}
		}
	case outputStatement:
		name := r.name(int(r.count()))
		r.Outputs = append(r.Outputs, Output{name, r.literals(nil)})
	case externalStatement:
		atom, value := r.atom(), r.number("an external's value from 0 to 3", externalFree, externalReleased)
		if r.externals[atom] != externalReleased {
			r.externals[atom] = value
		}
	case assumeStatement:
		for _, l := range r.literals(nil) {
			r.Program.Add(Rule{Body: []Lit{-l}})
		}
	case heuristicStatement:
		r.heuristic()
	case edgeStatement:
		r.Program.Edges = append(r.Program.Edges, Edge{r.node(), r.node(), r.conjunction(r.literals(nil))})
	case theoryStatement:
		r.fail("theory statements are not supported")
	case commentStatement:
		r.skipLine()
	}
	return true
}

func (r *reader) rule() {
	rule := Rule{Choice: r.number("0 for a disjunction or 1 for a choice", 0, 1) == 1}
	r.head = r.atoms(r.head[:0])
	isNormal := r.number("0 for a normal body or 1 for a weighted one", 0, 1) == 0
	if isNormal {
		r.body = r.literals(r.body[:0])
	} else {
		rule.Bound = r.number("a bound", math.MinInt32, math.MaxInt32)
		r.body, r.weights = r.weighted(r.body[:0], r.weights[:0], "a weight that is not negative", 0)
		rule.Weights = r.weights
	}
	rule.Head, rule.Body = r.head, r.body
	if len(rule.Head) > 0 || !rule.Choice {
		r.Program.Add(rule)
	}
}

func (r *reader) minimize() {
	priority := r.number("a priority", math.MinInt32, math.MaxInt32)
	if r.levels[priority] == nil {
		r.levels[priority] = &Level{Priority: priority}
	}
	level := r.levels[priority]
	level.Lits, level.Weights = r.weighted(level.Lits, level.Weights, "a weight", math.MinInt32)
}

func (r *reader) heuristic() {
	h := Heuristic{Modifier: Modifier(r.number("a modifier from 0 to 5", int64(ModifyLevel), int64(ModifyFalse))), Atom: r.atom()}
	h.Bias = int32(r.number("a bias", math.MinInt32, math.MaxInt32))
	h.Priority = int32(r.number("a priority that is not negative", 0, math.MaxInt32))
	r.body = r.literals(r.body[:0])
	if len(r.body) > 0 {
		h.Condition = r.conjunction(r.body)
	}
	r.Program.Heuristics = append(r.Program.Heuristics, h)
}

// settleExternals gives the external atoms that no rule defines their values.
func (r *reader) settleExternals() {
	if len(r.externals) == 0 {
		return
	}
	for rule := range r.Program.Rules() {
		r.meter.Spend(1)
		for _, atom := range rule.Head {
			if _, external := r.externals[atom]; external && rule.CanDerive(atom) {
				delete(r.externals, atom)
			}
		}
	}
	for _, atom := range slices.Sorted(maps.Keys(r.externals)) {
		if value := r.externals[atom]; value == externalFree || value == externalTrue {
			r.Program.Add(Rule{Choice: value == externalFree, Head: []Atom{atom}})
		}
	}
}

func (r *reader) count() int64 { return r.number("a count", 0, math.MaxInt32) }

func (r *reader) atoms(list []Atom) []Atom {
	for range r.count() {
		list = append(list, r.atom())
	}
	return list
}

func (r *reader) literals(list []Lit) []Lit {
	for range r.count() {
		list = append(list, r.literal())
	}
	return list
}

// weighted appends literals and their weights, but for those that weigh nothing.
func (r *reader) weighted(lits []Lit, weights []int64, what string, least int64) ([]Lit, []int64) {
	for range r.count() {
		if l, weight := r.literal(), r.number(what, least, math.MaxInt32); weight != 0 {
			lits, weights = append(lits, l), append(weights, weight)
		}
	}
	return lits, weights
}

func (r *reader) conjunction(lits []Lit) Lit {
	if len(lits) == 1 {
		return lits[0]
	}
	return r.Program.Define(lits)
}

func (r *reader) atom() Atom { return r.renumber(r.number("an atom", 1, math.MaxInt32)) }

func (r *reader) literal() Lit {
	n := r.number("a literal", -math.MaxInt32, math.MaxInt32)
	if n == 0 {
		r.expected("a literal")
	}
	if n < 0 {
		return -r.renumber(-n)
	}
	return r.renumber(n)
}

func (r *reader) renumber(n int64) Atom {
	r.meter.Spend(1)
	if n >= int64(len(r.text)) {
		if r.sparse[n] == 0 {
			r.sparse[n] = r.Program.NewAtom()
		}
		return r.sparse[n]
	}
	if missing := int(n) + 1 - len(r.dense); missing > 0 {
		r.dense = append(r.dense, make([]Atom, missing+len(r.dense))...)
	}
	if r.dense[n] == 0 {
		r.dense[n] = r.Program.NewAtom()
	}
	return r.dense[n]
}

func (r *reader) node() int32 {
	n := r.number("a node", 0, math.MaxInt32)
	if _, known := r.nodes[n]; !known {
		r.nodes[n] = int32(len(r.nodes))
	}
	return r.nodes[n]
}
