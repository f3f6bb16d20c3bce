package reference

import (
	"slices"
	"strings"
)

// A Place is where a statement starts. It is zero for plain facts and for the values of external atoms.
type Place struct{ Line, Column int }

func (r *rule) place() Place {
	if r.statement == nil {
		return Place{}
	}
	return Place{int(r.statement.Pos.Line), int(r.statement.Pos.Column)}
}

// A Support is an instance of a rule whose body holds, and whose head has a given atom.
type Support struct {
	Place
	External bool              // it is no rule, but the atom is external and may be true
	Bindings map[string]string // of its variables
	Premises []string          // the positive atoms of its body
}

// Atoms returns all atoms that the instances mention.
func (p *Program) Atoms() []string { return p.names }

// Showable returns all atoms and terms that the instances could show.
func (p *Program) Showable() (names []string) {
	for _, m := range p.shown.members {
		names = append(names, m.name)
	}
	return names
}

// Supports returns the supports of an atom among the given true atoms, which are sorted.
func (p *Program) Supports(atom string, trueAtoms []string) (supports []Support) {
	number, model := slices.Index(p.names, atom), make(assignment, len(p.names))
	for n, name := range p.names {
		if _, found := slices.BinarySearch(trueAtoms, name); found {
			model[n] = yes
		} else {
			model[n] = no
		}
	}
	for i := range p.rules {
		r := &p.rules[i]
		if !r.head.offers(number, model) || r.body.eval(model, nil) != yes || r.head.waived(model) {
			continue
		}
		s := Support{Place: r.place(), External: r.statement == nil, Bindings: map[string]string{}, Premises: p.premises(&r.body)}
		for b := r.binding; b != nil; b = b.outer {
			s.Bindings[b.name] = b.value.String()
		}
		supports = append(supports, s)
	}
	return supports
}

// offers reports whether a head has an atom, under a condition that holds.
func (f *formula) offers(atom int, model assignment) bool {
	switch f.connective {
	case proposition:
		return f.atom == atom
	case implication:
		return f.parts[0].eval(model, nil) == yes && f.parts[1].offers(atom, model)
	}
	return f.connective != negation && slices.ContainsFunc(f.parts, func(part formula) bool { return part.offers(atom, model) })
}

// waived reports whether a disjunction holds by a literal that derives nothing, as "a; not b" does without b.
func (f *formula) waived(model assignment) bool {
	return f.connective == disjunction && slices.ContainsFunc(f.parts, func(part formula) bool {
		derives := false
		part.heads(func(int) { derives = true })
		return part.connective == conjunction && !derives && part.eval(model, nil) == yes
	})
}

func (p *Program) premises(f *formula) (atoms []string) {
	if f.connective == proposition {
		return []string{p.names[f.atom]}
	}
	for i := 0; f.connective == conjunction && i < len(f.parts); i++ {
		atoms = append(atoms, p.premises(&f.parts[i])...)
	}
	return atoms
}

// SatisfiableWith reports whether there is an answer if, of the statements that start with ":-", only the given ones stay.
func (p *Program) SatisfiableWith(constraints []Place) (satisfiable bool, err error) {
	rules := slices.DeleteFunc(slices.Clone(p.rules), func(r rule) bool {
		return r.statement != nil && strings.HasPrefix(r.statement.Text, ":-") && !slices.Contains(constraints, r.place())
	})
	err = p.search(rules, func(assignment) bool {
		satisfiable = true
		return false
	})
	return satisfiable, err
}
