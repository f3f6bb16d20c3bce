package transform

import (
	"slices"

	"github.com/aspjit/aspjit/internal/lang/ir"
	"github.com/aspjit/aspjit/internal/lang/unfold"
)

// copies returns rules that together have the instances of one, and in which each argument that is taken apart shows its functor.
func (f *flattening) copies(rule *ir.Rule) (copies []*ir.Rule) {
	for queue := []*ir.Rule{rule}; len(queue) > 0; queue = queue[1:] {
		draft := unfold.Simplify(f.machine.Terms, queue[0])
		if draft == nil {
			continue
		}
		draft = draft.WithBody(draft.Body)
		cases, open := f.cases(draft, atomsOf(draft), draft.Body, ir.BodyVars(draft.Body))
		if !open {
			copies = append(copies, f.withElementCopies(draft))
		}
		for _, s := range cases {
			queue = append(queue, s.Rule(draft))
		}
		if len(queue)+len(copies) > mostCopies {
			f.fail(atomsOf(rule))
			return nil
		}
	}
	return copies
}

func (f *flattening) fail(atoms []ir.Atom) {
	for _, atom := range atoms {
		if _, split := f.columns[atom.Pred]; split {
			f.failed = append(f.failed, atom.Pred)
		}
	}
}

// cases finds one of the variables of a scope that stands for an argument which is taken apart, and returns a
// substitution for each shape that the literals of the scope allow it. It reports whether there is such a variable.
func (f *flattening) cases(draft *ir.Rule, atoms []ir.Atom, scope []ir.Literal, vars []ir.Var) (cases []unfold.Substitution, open bool) {
	for _, atom := range atoms {
		column, split := f.columns[atom.Pred]
		if !split {
			continue
		}
		arg := atom.Args[column]
		if arg.Kind > ir.Function {
			f.fail([]ir.Atom{atom})
		}
		if arg.Kind != ir.Variable || !slices.Contains(vars, arg.Var) {
			continue
		}
		shapes, known := f.shapes.allowed(arg.Var, scope)
		if !known || unfold.Ranged(draft, arg.Var) {
			f.fail([]ir.Atom{atom})
			return nil, true
		}
		for _, s := range shapes {
			image := unfold.Function(f.machine.Terms, s.functor, newVarTerms(draft, s.arity))
			cases = append(cases, unfold.NewSubstitution(f.machine.Terms).Bind(arg.Var, image))
		}
		return cases, true
	}
	return nil, false
}

// withElementCopies does for the local variables of a draft what copies does for the global ones.
func (f *flattening) withElementCopies(draft *ir.Rule) *ir.Rule {
	body, heads := draft.Body, draft.Head
	draft.Body, draft.Head = nil, nil
	for _, l := range body {
		if l.Kind != ir.AggregateLiteral {
			draft.Body = append(draft.Body, l)
			continue
		}
		var elements []ir.Element
		for _, e := range l.Aggregate.Elements {
			elements = append(elements, f.elementCopies(draft, body, e)...)
		}
		if l.Aggregate.Function != ir.All {
			draft.Body = append(draft.Body, withElements(l, elements))
			continue
		}
		for i := range elements {
			draft.Body = append(draft.Body, withElements(l, elements[i:i+1:i+1]))
		}
	}
	for _, h := range heads {
		for _, e := range f.elementCopies(draft, body, ir.Element{Condition: h.Condition, Then: &ir.Literal{Atom: h.Atom}}) {
			draft.Head = append(draft.Head, ir.HeadAtom{Atom: e.Then.Atom, Condition: e.Condition})
		}
	}
	if draft.Kind == ir.Disjunction && draft.Head == nil {
		draft.Kind = ir.Constraint
	}
	return draft
}

func withElements(l ir.Literal, elements []ir.Element) ir.Literal {
	a := *l.Aggregate
	a.Elements, l.Aggregate = elements, &a
	return l
}

func (f *flattening) elementCopies(draft *ir.Rule, body []ir.Literal, e ir.Element) (copies []ir.Element) {
	for queue := []ir.Element{e}; len(queue) > 0; queue = queue[1:] {
		e := queue[0]
		var atoms []ir.Atom
		whole := ir.Literal{Kind: ir.AggregateLiteral, Aggregate: &ir.Aggregate{Elements: queue[:1]}}
		whole.VisitAtoms(func(l *ir.Literal) { atoms = append(atoms, l.Atom) })
		within := draft.WithBody([]ir.Literal{whole})
		cases, open := f.cases(within, atoms, e.Condition, without(ir.BodyVars(e.Condition), ir.BodyVars(body)))
		if draft.Vars = within.Vars; !open {
			copies = append(copies, e)
		}
		for _, s := range cases {
			queue = append(queue, s.Element(e))
		}
		if len(queue)+len(copies) > mostCopies {
			f.fail(atoms)
			return nil
		}
	}
	if len(copies) > 1 {
		for i := range copies {
			copies[i] = f.withOwnLocals(draft, copies[i], ir.BodyVars(body))
		}
	}
	return copies
}

// withOwnLocals returns an element whose local variables are new ones of a draft.
func (w *Workbench) withOwnLocals(draft *ir.Rule, e ir.Element, globals []ir.Var) ir.Element {
	s := unfold.NewSubstitution(w.machine.Terms)
	for _, v := range without(ir.BodyVars(e.Condition), globals) {
		fresh := draft.NewVar()
		draft.Vars[fresh] = draft.Vars[v]
		s.Bind(v, ir.VarTerm(fresh))
	}
	return s.Element(e)
}

func without(vars, others []ir.Var) []ir.Var {
	return slices.DeleteFunc(slices.Clone(vars), func(v ir.Var) bool { return slices.Contains(others, v) })
}
