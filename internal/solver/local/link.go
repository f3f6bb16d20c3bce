package local

import (
	"slices"

	"github.com/aspjit/aspjit/internal/sat"
)

// A link is what is kept of a problem: enough to turn the engine's solutions into states, and states into proposals.
type link struct {
	guessLits []sat.Lit // by guess
	probeLits []sat.Lit // by probe
	values    func(sat.Assignment) func(int) int64
	bound     []int64

	parked state // scratch
}

func newLink(p *Problem, c *circuit) link {
	l := link{guessLits: []sat.Lit{sat.True}, values: p.Arithmetic.Values, bound: p.Bound}
	for _, atom := range c.atoms[1:] {
		l.guessLits = append(l.guessLits, p.Lit(atom))
	}
	for _, probe := range c.probes {
		l.probeLits = append(l.probeLits, p.Lit(probe.Atom))
	}
	return l
}

// covers reports whether a solution has a value for each guess. One from before a lazy rule was grounded may not.
func (l *link) covers(model sat.Assignment) bool { return int(slices.Max(l.guessLits)) < len(model) }

// read overwrites a state with a solution.
func (l *link) read(c *circuit, model sat.Assignment, into *state) {
	for g, lit := range l.guessLits {
		into.truth[node(g).lit()] = model.True(lit)
	}
	if len(c.variables) > 0 {
		valueOf := l.values(model)
		for i, x := range c.variables {
			into.values[i] = valueOf(c.quantities[x].unknown)
		}
	}
}

// proposal returns the guesses of a state. The true ones come first, since most of the others follow from them.
// The engine has no literal for the value of a variable, so it is told the outcome of each test and finds values itself.
func (l *link) proposal(w *walker, s *state) (lits []sat.Lit) {
	for _, wanted := range [...]bool{true, false} {
		for g := node(1); w.isGuess(g); g++ {
			switch k := w.places[g].key; {
			case s.truth[g.lit()] != wanted:
			case wanted:
				lits = append(lits, l.guessLits[g])
			case k == none || !w.keys[k].mandatory:
				lits = append(lits, l.guessLits[g].Not())
			}
		}
	}
	if len(w.variables) == 0 {
		return lits
	}
	w.save(&l.parked)
	defer w.load(&l.parked)
	w.load(s)
	for i, p := range w.probes {
		if w.dormant[p.number] {
			w.refresh(p.number)
		}
		switch {
		case w.cells[p.number].kind == unused:
		case w.value[p.number] >= p.Least:
			lits = append(lits, l.probeLits[i])
		default:
			lits = append(lits, l.probeLits[i].Not())
		}
	}
	return lits
}
