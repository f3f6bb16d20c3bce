// Package aspif holds ground programs, in the terms of clingo's intermediate format,
// and reads and writes that format.
package aspif

import (
	"iter"
	"slices"
)

// An Atom is a positive number.
type Atom = Lit

// A Lit is an atom, or with a minus sign its default negation.
type Lit int32

// A Program is a ground program. The zero Program is empty and ready to use.
type Program struct {
	Atoms    int32 // atoms are 1..Atoms; one that heads no rule is false
	Minimize []Level
	Edges    []Edge

	Heuristics []Heuristic

	// The rules lie in chunks, so that a large program grows without being copied.
	full              []chunk
	fullLen, fullSize int
	last              chunk
}

// A rule is a header, its head, its body and, if weighted, its bound and weights.
type chunk struct {
	headers []header
	lits    []Lit
	weights []int64
}

// chunkLits is the room of a full-grown chunk.
const chunkLits = 1 << 16

type header struct {
	head, body       int32
	choice, weighted bool
}

// A Rule is a view into a Program. Its slices must not be changed.
type Rule struct {
	Choice bool   // any subset of Head may be derived, rather than at least one atom
	Head   []Atom // empty for a constraint
	Body   []Lit
	// Weights, all positive, make the body hold when its true literals
	// weigh at least Bound. They are nil when the body is a conjunction.
	Weights []int64
	Bound   int64
}

// CanDerive reports whether an atom of the head can ever owe its truth to the rule. It cannot if the body has that atom with
// either sign, contradicts itself, or has what satisfies a disjunction. Such a rule leaves an external atom external.
func (r Rule) CanDerive(atom Atom) bool {
	body := slices.Sorted(slices.Values(r.Body))
	has := func(l Lit) bool { _, found := slices.BinarySearch(body, l); return found }
	contradicted := func(l Lit) bool { return has(-l) }
	void := has(atom) || has(-atom) || slices.ContainsFunc(body, contradicted) || !r.Choice && slices.ContainsFunc(r.Head, has)
	return r.Weights != nil || !void
}

// A Level is one priority of the objective. Program.Minimize has the highest priority first.
type Level struct {
	Priority int64
	Offset   int64 // the cost that every answer pays
	Lits     []Lit
	Weights  []int64 // of any sign; with Offset, their absolute values sum to less than 2^63
}

// An Edge is present when Condition holds. The present edges must form no cycle.
type Edge struct {
	From, To  int32 // nodes are numbered densely from 0
	Condition Lit
}

// NewAtom returns an atom that has not been used yet.
func (p *Program) NewAtom() Atom {
	p.Atoms++
	return Atom(p.Atoms)
}

// Add appends a copy of r.
func (p *Program) Add(r Rule) {
	c := &p.last
	if size := len(c.lits); size > 0 && size+len(r.Head)+len(r.Body) > chunkLits {
		p.seal()
		// The next rules are likely to be of the same kind.
		full := &p.full[len(p.full)-1]
		*c = chunk{make([]header, 0, len(full.headers)+1), make([]Lit, 0, chunkLits), make([]int64, 0, len(full.weights)*9/8)}
	}
	c.headers = append(c.headers, header{int32(len(r.Head)), int32(len(r.Body)), r.Choice, r.Weights != nil})
	c.lits = append(append(c.lits, r.Head...), r.Body...)
	if r.Weights != nil {
		c.weights = append(append(c.weights, r.Bound), r.Weights...)
	}
}

func (p *Program) seal() {
	p.fullLen, p.fullSize, p.full, p.last = p.Len(), p.Size(), append(p.full, p.last), chunk{}
}

// dropFirst removes the rules that p had when it was earlier.
func (p *Program) dropFirst(earlier *Program) {
	chunks, skipped := append(slices.Clone(p.full[len(earlier.full):]), p.last), &earlier.last
	first := &chunks[0]
	*first = chunk{first.headers[len(skipped.headers):], first.lits[len(skipped.lits):], first.weights[len(skipped.weights):]}
	p.full, p.fullLen, p.fullSize, p.last = nil, 0, 0, chunks[0]
	for _, c := range chunks[1:] {
		p.seal()
		p.last = c
	}
}

// Shared returns a copy that shares p's memory. Adding to it leaves p as it is.
func (p *Program) Shared() Program {
	shared := *p
	shared.Minimize, shared.Edges, shared.Heuristics = slices.Clip(p.Minimize), slices.Clip(p.Edges), slices.Clip(p.Heuristics)
	shared.full = slices.Clip(p.full)
	shared.last = chunk{slices.Clip(p.last.headers), slices.Clip(p.last.lits), slices.Clip(p.last.weights)}
	return shared
}

// Define returns a new atom that is true just if all of lits are.
func (p *Program) Define(lits []Lit) Atom {
	atom := p.NewAtom()
	p.Add(Rule{Head: []Atom{atom}, Body: lits})
	return atom
}

// Len is the number of rules.
func (p *Program) Len() int { return p.fullLen + len(p.last.headers) }

// Size is the number of literals in all heads and bodies.
func (p *Program) Size() int { return p.fullSize + len(p.last.lits) }

// Rules yields the rules in the order in which they were added.
func (p *Program) Rules() iter.Seq[Rule] {
	return func(yield func(Rule) bool) {
		for _, c := range append(slices.Clip(p.full), p.last) {
			for _, h := range c.headers {
				end := h.head + h.body
				r := Rule{Choice: h.choice, Head: c.lits[:h.head:h.head], Body: c.lits[h.head:end:end]}
				c.lits = c.lits[end:]
				if h.weighted {
					r.Bound, r.Weights, c.weights = c.weights[0], c.weights[1:1+h.body:1+h.body], c.weights[1+h.body:]
				}
				if !yield(r) {
					return
				}
			}
		}
	}
}
