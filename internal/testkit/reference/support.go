package reference

import (
	"slices"

	"github.com/aspjit/aspjit/internal/lang/ast"
)

// A Place is where a statement starts. It is zero for plain facts and for the values of external atoms.
type Place struct{ Line, Column int }

func (r *rule) place() Place {
	if r.statement == nil {
		return Place{}
	}
	return Place{int(r.statement.Pos.Line), int(r.statement.Pos.Column)}
}

func (r *rule) bindings() map[string]string {
	bindings := map[string]string{}
	for b := r.binding; b != nil; b = b.outer {
		bindings[b.name] = b.value.String()
	}
	return bindings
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
		s := Support{Place: r.place(), External: r.statement == nil, Bindings: r.bindings(), Premises: p.premises(&r.body)}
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

// A Constraint is an instance of a statement that can derive nothing, or of the bounds of an aggregate in a head.
type Constraint struct {
	Place
	IsBound  bool
	Bindings map[string]string
}

// SatisfiableWith reports whether there is an answer if only some constraints stay.
func (p *Program) SatisfiableWith(stays func(Constraint) bool) (satisfiable bool, err error) {
	isAtom := func(e ast.Element) bool { return e.Literal.Kind == ast.Atom && e.Literal.Sign == ast.Positive }
	rules := slices.DeleteFunc(slices.Clone(p.rules), func(r rule) bool {
		if r.statement == nil {
			return false
		}
		derives := slices.ContainsFunc(r.statement.Head, isAtom)
		r.head.heads(func(int) { derives = true })
		return !derives && !stays(Constraint{r.place(), r.statement.Kind == ast.AggregateRule, r.bindings()})
	})
	err = p.search(rules, func(assignment) bool {
		satisfiable = true
		return false
	})
	return satisfiable, err
}
