package translate

import (
	"errors"
	"math"

	"github.com/aspjit/aspjit/internal/base/limit"
	"github.com/aspjit/aspjit/internal/base/multimap"
	"github.com/aspjit/aspjit/internal/ground/aspif"
	"github.com/aspjit/aspjit/internal/sat"
)

var (
	errTooLarge = errors.New("the ground program has more than a billion literals")
	errTooHeavy = errors.New("the weights of a ground aggregate do not sum within 64 bits")
)

// maxSize keeps literals, rules and graph nodes within int32.
const maxSize = 1 << 30

// A program is a copy of the rules that the passes may change.
type program struct {
	atoms   int32 // atoms are 1..atoms-1
	rules   []rule
	words   []aspif.Lit // each rule's body, then its head
	sums    []sum
	rulesOf multimap.Map[int32] // by head atom
	value   []int8              // by atom: 1 is true in every answer, -1 false
	live    []int32             // by atom: how many of its rules are not dead
	uses    []int32             // by atom: how often it stands in a body without negation

	source *aspif.Program
	bypass bool // its long constraints are not copied
	meter  *limit.Meter
}

type rule struct {
	at, body, heads int32
	open            int32   // the literals of a conjunction that are not known to be true
	sum             int32   // index in sums, or noSum
	lit             sat.Lit // of the body, or unset
	kind            kind
	dead            bool // the body is false
}

type kind uint8

const (
	disjunction kind = iota // also normal rules and constraints
	choice
	// exactlyOne is a disjunction whose atoms have no other rule. It is a choice of one of them.
	exactlyOne
)

const noSum = -1

// A sum is the rest of a weight body.
type sum struct {
	weights     []int64
	bound       int64
	need, spare int64 // the weight that must still become true, and that may still become false
}

func (p *program) body(r *rule) []aspif.Lit { return p.words[r.at:][:r.body] }
func (p *program) head(r *rule) []aspif.Lit { return p.words[r.at+r.body:][:r.heads] }

// holds reports whether the body of r is known to be true.
func (p *program) holds(r *rule) bool {
	if r.sum != noSum {
		return p.sums[r.sum].need <= 0
	}
	return r.open == 0
}

func (p *program) valueOf(l aspif.Lit) int8 {
	if l < 0 {
		return -p.value[-l]
	}
	return p.value[l]
}

func atomOf(l aspif.Lit) aspif.Atom { return max(l, -l) }

func isPositive(l aspif.Lit) bool { return l > 0 }

// allRules yields the index of each rule, and charges the meter for its size.
func (p *program) allRules(yield func(int32) bool) {
	for i := range p.rules {
		p.meter.Spend(1 + int(p.rules[i].body+p.rules[i].heads))
		if !yield(int32(i)) {
			return
		}
	}
}

// allAtoms yields each atom, and charges the meter for it.
func (p *program) allAtoms(yield func(aspif.Atom) bool) {
	for atom := aspif.Atom(1); int32(atom) < p.atoms; atom++ {
		p.meter.Spend(1)
		if !yield(atom) {
			return
		}
	}
}

// How an atom occurs in the rule being read.
const (
	inHead = 1 << iota
	inPositiveBody
	inNegativeBody
)

func (p *program) read(from *aspif.Program, copiedRules int) {
	if from.Size()+from.Len()+int(from.Atoms) > maxSize {
		limit.Abort(errTooLarge)
	}
	p.atoms = from.Atoms + 1
	p.source, p.bypass = from, from.Len() > copiedRules
	p.uses = make([]int32, p.atoms)
	p.reserve()
	occurs := make([]uint8, p.atoms)
	for r := range from.Rules() {
		p.meter.Spend(1 + len(r.Head) + len(r.Body))
		for _, l := range r.Body {
			if l > 0 {
				p.uses[l]++
			}
		}
		if p.bypasses(r) {
			continue
		}
		at := len(p.words)
		if !p.readRule(r, occurs) {
			p.words = p.words[:at]
		}
		for _, l := range r.Body {
			occurs[atomOf(l)] = 0
		}
		for _, atom := range r.Head {
			occurs[atom] = 0
		}
	}
	p.rulesOf = multimap.Build(int(p.atoms), func(add func(int32, int32)) {
		for i := range p.allRules {
			for _, atom := range p.head(&p.rules[i]) {
				add(int32(atom), i)
			}
		}
	})
}

// bypasses reports whether a rule goes from the source straight to the engine. Long constraints
// are the bulk of most large programs, and tell the passes next to nothing.
func (p *program) bypasses(r aspif.Rule) bool {
	return p.bypass && len(r.Head) == 0 && len(r.Body) > 2 && r.Weights == nil && !r.Choice
}

func (p *program) reserve() {
	rules, words := 0, 0
	for r := range p.source.Rules() {
		p.meter.Spend(1)
		if !p.bypasses(r) {
			rules, words = rules+1, words+len(r.Head)+len(r.Body)
		}
	}
	p.rules, p.words = make([]rule, 0, rules), make([]aspif.Lit, 0, words)
}

// readRule copies a rule without its repeated literals and the heads that it can never derive.
// It returns false if the rule says nothing.
func (p *program) readRule(from aspif.Rule, occurs []uint8) bool {
	r := rule{at: int32(len(p.words)), sum: noSum, lit: unset}
	if from.Weights != nil {
		if !p.readSum(from) {
			return false
		}
		r.sum = int32(len(p.sums) - 1)
	} else if !p.readConjunction(from.Body, occurs) {
		return false
	}
	r.body = int32(len(p.words)) - r.at
	r.open = r.body
	for _, atom := range from.Head {
		if occurs[atom] == 0 {
			occurs[atom] = inHead
			p.words = append(p.words, atom)
			r.heads++
		} else if occurs[atom] == inPositiveBody && !from.Choice {
			return false
		}
	}
	if from.Choice {
		r.kind = choice
		if r.heads == 0 {
			return false
		}
	}
	p.rules = append(p.rules, r)
	return true
}

func (p *program) readConjunction(body []aspif.Lit, occurs []uint8) (possible bool) {
	for _, l := range body {
		how := uint8(inPositiveBody)
		if l < 0 {
			how = inNegativeBody
		}
		if before := occurs[atomOf(l)]; before == 0 {
			occurs[atomOf(l)] = how
			p.words = append(p.words, l)
		} else if before != how {
			return false
		}
	}
	return true
}

func (p *program) readSum(from aspif.Rule) (possible bool) {
	var total int64
	for _, weight := range from.Weights {
		if weight > math.MaxInt64-total {
			limit.Abort(errTooHeavy)
		}
		total += weight
	}
	if total < from.Bound {
		return false
	}
	bound := max(from.Bound, 0)
	p.words = append(p.words, from.Body...)
	p.sums = append(p.sums, sum{weights: from.Weights, bound: bound, need: bound, spare: total - bound})
	return true
}
