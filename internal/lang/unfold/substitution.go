// Package unfold puts terms in the place of variables, and the body of a rule in the place of an atom.
//
// With the rule "busy(J,T) :- start(J,S), T = S..S+4." the constraint
//
//	:- busy(a,X), closed(X).     becomes     :- closed(X), start(a,S), X = S..S+4.
//
// Every pass that looks through a predicate does it here, so that all of them cope with constants, function terms,
// repeated variables and aggregates. Results keep the form that package ir promises: positive atoms have only patterns,
// a range has a variable on its left, and each aggregate lists its globals. The caller says why the answer sets stay the same.
package unfold

import (
	"slices"

	"github.com/aspjit/aspjit/internal/base/term"
	"github.com/aspjit/aspjit/internal/lang/ir"
)

// A Substitution replaces variables by terms, all at once.
type Substitution struct {
	terms  *term.Table
	images map[ir.Var]ir.Term
}

// NewSubstitution returns a substitution that changes nothing. It interns the function terms that become ground.
func NewSubstitution(terms *term.Table) Substitution {
	return Substitution{terms, map[ir.Var]ir.Term{}}
}

// Bind makes t the image of v, and returns s. Only a variable may be the image of what a range binds.
func (s Substitution) Bind(v ir.Var, t ir.Term) Substitution {
	s.images[v] = t
	return s
}

// Image returns what a variable is bound to.
func (s Substitution) Image(v ir.Var) (ir.Term, bool) {
	t, ok := s.images[v]
	return t, ok
}

// Term returns the image of a term.
func (s Substitution) Term(t ir.Term) ir.Term {
	if image, ok := s.images[t.Var]; t.Kind == ir.Variable && ok {
		return image
	}
	if t.Args = s.Terms(t.Args); t.Kind == ir.Function {
		return Function(s.terms, t.Value, t.Args)
	}
	return t
}

// Terms returns the images of terms.
func (s Substitution) Terms(terms []ir.Term) []ir.Term { return mapped(terms, s.Term) }

// Literal returns the image of a literal.
func (s Substitution) Literal(l ir.Literal) ir.Literal {
	if l.Args = s.Terms(l.Args); l.Kind != ir.AggregateLiteral {
		return l
	}
	a := *l.Aggregate
	a.Guards = mapped(a.Guards, func(g ir.Guard) ir.Guard { return ir.Guard{Relation: g.Relation, Term: s.Term(g.Term)} })
	a.Elements = mapped(a.Elements, s.Element)
	a.Globals = slices.Compact(slices.Sorted(slices.Values(ir.AppendVars(nil, s.Terms(ir.VarTerms(a.Globals))...))))
	l.Aggregate = &a
	return l
}

// Literals returns the images of literals.
func (s Substitution) Literals(literals []ir.Literal) []ir.Literal {
	return mapped(literals, s.Literal)
}

// Element returns the image of an element.
func (s Substitution) Element(e ir.Element) ir.Element {
	e.Tuple, e.Condition = s.Terms(e.Tuple), s.Literals(e.Condition)
	if e.Then != nil {
		then := s.Literal(*e.Then)
		e.Then = &then
	}
	return e
}

// Rule returns the image of a rule, to which variables can be added.
func (s Substitution) Rule(rule *ir.Rule) *ir.Rule {
	image := rule.WithBody(s.Literals(rule.Body))
	image.Truth = s.Term(rule.Truth)
	image.Head = mapped(rule.Head, func(h ir.HeadAtom) ir.HeadAtom {
		h.Args, h.Condition = s.Terms(h.Args), s.Literals(h.Condition)
		return h
	})
	return image
}

// Apart gives a rule that is being built a new variable for each of another rule, and returns that renaming.
func Apart(terms *term.Table, draft, other *ir.Rule) Substitution {
	s := NewSubstitution(terms)
	for v, name := range other.Vars {
		s.Bind(ir.Var(v), ir.VarTerm(newVar(draft, name)))
	}
	return s
}

// newVar adds a variable whose name is like the given one, and is not in use.
func newVar(draft *ir.Rule, name string) ir.Var {
	for name != "" && slices.Contains(draft.Vars, name) {
		name += "'"
	}
	v := draft.NewVar()
	draft.Vars[v] = name
	return v
}

// Function returns the term functor(args), which is a constant if all of args are.
func Function(terms *term.Table, functor term.Value, args []ir.Term) ir.Term {
	if slices.ContainsFunc(args, func(t ir.Term) bool { return t.Kind != ir.Const }) {
		return ir.Term{Kind: ir.Function, Value: functor, Args: args}
	}
	if len(args) == 0 {
		return ir.ConstTerm(functor)
	}
	return ir.ConstTerm(terms.Function(functor, mapped(args, func(t ir.Term) term.Value { return t.Value })))
}

// Parts returns the functor and the arguments of a function term or a constant. Other terms have none.
func Parts(terms *term.Table, t ir.Term) (functor term.Value, args []ir.Term, ok bool) {
	if t.Kind != ir.Const {
		return t.Value, t.Args, t.Kind == ir.Function
	}
	functor, values := terms.Split(t.Value)
	return functor, mapped(values, ir.ConstTerm), true
}

// Pattern reports whether terms are free of arithmetic, so that they always have a value and can be matched.
func Pattern(terms ...ir.Term) bool {
	return !slices.ContainsFunc(terms, func(t ir.Term) bool { return t.Kind > ir.Function || !Pattern(t.Args...) })
}

func mapped[From, To any](items []From, image func(From) To) []To {
	if items == nil {
		return nil
	}
	images := make([]To, len(items))
	for i, item := range items {
		images[i] = image(item)
	}
	return images
}
