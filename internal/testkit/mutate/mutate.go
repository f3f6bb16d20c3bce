// Package mutate changes a program at random, in one place of its syntax tree.
//
// A generator is written with the same cases in mind as the pass that it aims at, so both can miss the same one.
// A mutation knows nothing of either. It takes a program that a pass recognises to its neighbours: another bound,
// relation, sign, constant or variable, or a literal more or less. The text around the change stays as it is.
package mutate

import (
	"context"
	"math/rand/v2"
	"slices"
	"strings"
	"unicode/utf8"

	"github.com/aspjit/aspjit/grammar"
	"github.com/aspjit/aspjit/internal/base/source"
)

// A Kind is what a mutation changes.
type Kind string

const (
	Bound    Kind = "bound"    // of a choice or an aggregate
	Relation Kind = "relation" // of a comparison
	Sign     Kind = "sign"
	Constant Kind = "constant" // in a rule
	Fact     Kind = "fact"     // a number in one
	Variable Kind = "variable"
	Operator Kind = "operator" // or the function of an aggregate
	Dropped  Kind = "dropped"  // a literal or a statement
	Doubled  Kind = "doubled"  // a literal
)

// Kinds returns all kinds. One that is listed more often is drawn more often: analyses read bounds most closely.
func Kinds() []Kind {
	return []Kind{
		Bound, Bound, Bound, Relation, Relation, Sign, Constant, Constant, Fact, Variable, Variable, Operator, Dropped, Dropped, Doubled,
	}
}

// A span is the bytes from <= i < to.
type span struct{ from, to int }

// A site is a part of the text, and a way to draw what replaces it.
type site struct {
	span
	replacement func(*rand.Rand) string
}

// A Program is a text with the places at which it can be changed.
type Program struct {
	text       string
	lineStarts []int
	sites      map[Kind][]site
}

// Parse finds the places at which a program can be changed.
func Parse(text string) (*Program, error) {
	tree, err := grammar.Parse(context.Background(), []grammar.Input{{Name: "program.lp", Data: []byte(text)}}, grammar.Options{})
	if err != nil {
		return nil, err
	}
	p := &Program{text: text, lineStarts: []int{0}, sites: map[Kind][]site{}}
	for line := range strings.Lines(text) {
		p.lineStarts = append(p.lineStarts, p.lineStarts[len(p.lineStarts)-1]+len(line))
	}
	p.addFacts(tree.Statements)
	for i := range tree.Statements {
		p.addStatement(&tree.Statements[i])
	}
	return p, nil
}

// Mutant returns the text after some changes, which do not overlap. It may be unsafe, or have no finite grounding.
func (p *Program) Mutant(random *rand.Rand, changes int) string {
	kinds := slices.DeleteFunc(Kinds(), func(k Kind) bool { return len(p.sites[k]) == 0 })
	var chosen []site
	for i := 0; i < changes && len(kinds) > 0; i++ {
		s := oneOf(random, p.sites[oneOf(random, kinds...)]...)
		if !slices.ContainsFunc(chosen, func(other site) bool { return s.from < other.to && other.from < s.to }) {
			chosen = append(chosen, s)
		}
	}
	slices.SortFunc(chosen, func(a, b site) int { return b.from - a.from })
	text := p.text
	for _, s := range chosen {
		text = text[:s.from] + s.replacement(random) + text[s.to:]
	}
	return text
}

func (p *Program) add(kind Kind, at span, replacement func(*rand.Rand) string) {
	if at.from < at.to {
		p.sites[kind] = append(p.sites[kind], site{at, replacement})
	}
}

// addOneOf adds a site whose text gives way to a different one of some options.
func (p *Program) addOneOf(kind Kind, at span, options ...string) {
	if options = slices.DeleteFunc(slices.Clone(options), func(o string) bool { return o == p.textOf(at) }); len(options) > 0 {
		p.add(kind, at, func(random *rand.Rand) string { return oneOf(random, options...) })
	}
}

// spanOf returns the bytes of a place, which are none if its end is unknown.
func (p *Program) spanOf(pos source.Pos) span {
	if pos.EndLine == 0 {
		return span{}
	}
	return span{p.offset(pos.Line, pos.Column), p.offset(pos.EndLine, pos.EndColumn)}
}

func (p *Program) offset(line, column int32) int {
	at := p.lineStarts[line-1]
	for range column - 1 {
		_, size := utf8.DecodeRuneInString(p.text[at:])
		at += size
	}
	return at
}

func (p *Program) textOf(s span) string { return p.text[s.from:s.to] }

func oneOf[T any](random *rand.Rand, options ...T) T { return options[random.IntN(len(options))] }
