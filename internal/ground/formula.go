package ground

import (
	"math"
	"slices"

	"github.com/aspjit/aspjit/internal/ground/aspif"
)

// A literal may also be one of the two constants.
const (
	Always aspif.Lit = 0
	Never  aspif.Lit = math.MinInt32
	// perhaps stands for any literal that a dry run would have had to define.
	perhaps aspif.Lit = math.MaxInt32
)

func (g *Grounder) add(rule aspif.Rule) {
	if !g.dry {
		g.Program.Add(rule)
	}
}

// derive writes "head :- body".
func (g *Grounder) derive(head aspif.Atom, body ...aspif.Lit) {
	g.add(aspif.Rule{Head: []aspif.Atom{head}, Body: body})
}

// guessMissing writes "atom; missing :- body", where missing stands for the atom's absence from a smaller model.
// That never supports the atom, so it is no definition of one that is external.
func (g *Grounder) guessMissing(atom, missing aspif.Atom, body ...aspif.Lit) {
	g.guesses = append(g.guesses, g.Program.Len())
	g.Program.Add(aspif.Rule{Head: []aspif.Atom{atom, missing}, Body: body})
}

func (g *Grounder) newAtom() aspif.Atom {
	if g.dry {
		return perhaps
	}
	return g.Program.NewAtom()
}

// not negates a literal. "not not a" is not a where a might then support itself.
func (g *Grounder) not(l aspif.Lit) aspif.Lit {
	switch {
	case l == Always:
		return Never
	case l == Never:
		return Always
	case l > 0 || -l < g.firstAtom || g.dry:
		return -l
	}
	opposite, ok := g.opposites[-l]
	if !ok {
		if opposite = g.newAtom(); g.opposites == nil {
			g.opposites = map[aspif.Atom]aspif.Atom{}
		}
		g.opposites[-l] = opposite
		g.derive(opposite, l)
	}
	return -opposite
}

// and returns a literal for the conjunction of lits, which it may reorder.
func (g *Grounder) and(lits []aspif.Lit) aspif.Lit {
	lits, result, settled := simplify(lits, Always, Never)
	if !settled {
		result = g.newAtom()
		g.derive(result, lits...)
	}
	return result
}

// or returns a literal for the disjunction of lits, which it may reorder.
func (g *Grounder) or(lits []aspif.Lit) aspif.Lit {
	lits, result, settled := simplify(lits, Never, Always)
	if !settled {
		result = g.newAtom()
		for _, l := range lits {
			g.derive(result, l)
		}
	}
	return result
}

func simplify(lits []aspif.Lit, neutral, decisive aspif.Lit) (rest []aspif.Lit, result aspif.Lit, settled bool) {
	if slices.Contains(lits, decisive) {
		return nil, decisive, true
	}
	switch lits = slices.DeleteFunc(lits, func(l aspif.Lit) bool { return l == neutral }); len(lits) {
	case 0:
		return nil, neutral, true
	case 1:
		return nil, lits[0], true
	}
	return lits, 0, false
}

// A saturation defines an atom by a formula that is neither monotone nor antimonotone in atoms
// that depend on it. Ferraris's semantics asks whether the formula still holds in each smaller
// model, so it needs literals for "a is missing from the smaller model". They are guessed by
// disjunction, and all made true with the formula (Alviano, Faber and Gebser, 2015).
type saturation struct {
	*Grounder
	result  aspif.Atom
	missing map[aspif.Atom]aspif.Atom
}

// saturate returns the atom for the formula that build makes from monotone parts.
func (g *Grounder) saturate(build func(*saturation) aspif.Lit) aspif.Lit {
	if g.dry {
		return perhaps
	}
	s := &saturation{g, g.newAtom(), map[aspif.Atom]aspif.Atom{}}
	g.derive(s.result, build(s))
	return s.result
}

// fails returns a literal that is monotone in the missing atoms, for the falsity of a condition.
func (s *saturation) fails(c condition) aspif.Lit {
	options := make([]aspif.Lit, len(c.lits))
	for i, l := range c.lits {
		if i >= c.recursive {
			options[i] = s.not(l)
			continue
		}
		if s.missing[l] == 0 {
			missing := s.newAtom()
			s.missing[l] = missing
			s.derive(missing, -l)
			s.derive(missing, s.result)
			s.guessMissing(l, missing, s.not(-s.result))
		}
		options[i] = s.missing[l]
	}
	return s.or(options)
}
