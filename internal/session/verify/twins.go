package verify

import (
	"slices"

	"github.com/aspjit/aspjit/internal/lang/ast"
	"github.com/aspjit/aspjit/internal/lang/ir"
)

// twins give some predicates a second one for a subset of their true atoms. A formula over twins is the reduct of
// that formula under the subset: positive atoms are read from the subset, and whatever is negated from the model.
type twins map[ir.Pred]ir.Pred

func (t twins) has(pred ir.Pred) bool {
	_, found := t[pred]
	return found
}

func (t twins) atom(atom ir.Atom) ir.Atom {
	if t.has(atom.Pred) {
		atom.Pred = t[atom.Pred]
	}
	return atom
}

// changes reports whether a literal reads a twin.
func (t twins) changes(l ir.Literal) (changes bool) {
	if l.Sign == ast.Positive {
		l.VisitAtoms(func(atom *ir.Literal) { changes = changes || atom.Binds() && t.has(atom.Pred) })
	}
	return changes
}

func (t twins) literal(l ir.Literal) ir.Literal {
	if !t.changes(l) {
		return l
	}
	if l.Kind == ir.AtomLiteral {
		l.Atom = t.atom(l.Atom)
		return l
	}
	a := *l.Aggregate
	a.Elements, l.Aggregate = slices.Clone(a.Elements), &a
	for i := range a.Elements {
		e := &a.Elements[i]
		if e.Condition = t.literals(e.Condition); e.Then != nil {
			then := t.literal(*e.Then)
			e.Then = &then
		}
	}
	return l
}

func (t twins) literals(literals []ir.Literal) []ir.Literal {
	literals = slices.Clone(literals)
	for i, l := range literals {
		literals[i] = t.literal(l)
	}
	return literals
}

func (t twins) rule(rule *ir.Rule) *ir.Rule {
	twin := rule.WithBody(t.literals(rule.Body))
	twin.Head = slices.Clone(rule.Head)
	for i, h := range twin.Head {
		twin.Head[i] = ir.HeadAtom{Atom: t.atom(h.Atom), Condition: t.literals(h.Condition)}
	}
	return twin
}

// reduct returns a body that holds if the given one does both in the model and in the subset.
func (t twins) reduct(body []ir.Literal) (reduct []ir.Literal) {
	for _, l := range body {
		if l.Kind == ir.AggregateLiteral && t.changes(l) {
			reduct = append(reduct, l)
		}
		reduct = append(reduct, t.literal(l))
	}
	return reduct
}
