// Package aspiftest makes small random ground programs and solves them by the definition.
package aspiftest

import (
	"math/rand/v2"

	"github.com/aspjit/aspjit/internal/ground/aspif"
)

// A Shape steers Random. Each chance is in percent.
type Shape struct {
	Atoms, Rules, Edges, Levels int // at most
	Head, Body                  int // the longest
	Choice, Disjunction         int // of a rule's head
	Constraint                  int
	Weighted                    int // of a body
	Negation                    int // of a body literal
}

type generator struct {
	*rand.Rand
	Shape
	program aspif.Program
}

// Random returns the program that a seed and a shape stand for.
// Literals may repeat and contradict each other wherever they stand.
func Random(seed uint64, shape Shape) *aspif.Program {
	g := &generator{Rand: rand.New(rand.NewPCG(seed, 1)), Shape: shape}
	p := &g.program
	p.Atoms = int32(g.between((shape.Atoms+1)/2, shape.Atoms))
	for range g.between(shape.Rules/3, shape.Rules) {
		p.Add(g.rule())
	}
	nodes := int32(g.between(2, 5))
	for range g.between(0, shape.Edges) {
		p.Edges = append(p.Edges, aspif.Edge{From: g.Int32N(nodes), To: g.Int32N(nodes), Condition: g.lit()})
	}
	for priority := g.between(min(1, shape.Levels), shape.Levels); priority > 0; priority-- {
		p.Minimize = append(p.Minimize, g.level(priority))
	}
	return p
}

func (g *generator) between(least, most int) int { return least + g.IntN(most-least+1) }

func (g *generator) chance(percent int) bool { return g.IntN(100) < percent }

func (g *generator) atom() aspif.Atom { return aspif.Atom(1 + g.Int32N(g.program.Atoms)) }

func (g *generator) lit() aspif.Lit {
	if g.chance(g.Negation) {
		return -g.atom()
	}
	return g.atom()
}

func (g *generator) rule() (r aspif.Rule) {
	heads, body := 1, g.between(0, g.Body)
	switch {
	case g.chance(g.Choice):
		r.Choice, heads, body = true, g.between(0, g.Head), body/2
	case g.chance(g.Disjunction):
		heads, body = g.between(2, g.Head), body/2
	case g.chance(g.Constraint):
		heads, body = 0, body+1
	case body == 0 && g.chance(80):
		body = 1 // facts make programs trivial
	}
	if g.chance(g.Weighted) {
		body += g.IntN(4)
		heaviest, total := g.between(1, 4), 0
		r.Weights = []int64{}
		for range body {
			weight := g.between(1, heaviest)
			r.Weights, total = append(r.Weights, int64(weight)), total+weight
		}
		r.Bound = int64(g.between(-1, total+1))
	}
	for range heads {
		r.Head = append(r.Head, g.atom())
	}
	for range body {
		r.Body = append(r.Body, g.lit())
	}
	return r
}

func (g *generator) level(priority int) aspif.Level {
	level := aspif.Level{Priority: int64(priority), Offset: int64(g.between(-3, 3))}
	heaviest := []int{1, 3, 50}[g.IntN(3)]
	for range g.between(0, 2*g.Atoms) {
		level.Lits = append(level.Lits, g.lit())
		level.Weights = append(level.Weights, int64(g.between(-heaviest, heaviest)))
	}
	return level
}
