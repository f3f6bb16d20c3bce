package ir

import (
	"slices"

	"github.com/aspjit/aspjit/internal/base/term"
	"github.com/aspjit/aspjit/internal/lang/ast"
)

// AppendVars appends each occurrence of a variable in terms.
func AppendVars(vars []Var, terms ...Term) []Var {
	for i := range terms {
		if t := &terms[i]; t.Kind == Variable {
			vars = append(vars, t.Var)
		} else {
			vars = AppendVars(vars, t.Args...)
		}
	}
	return vars
}

// AppendVars appends each occurrence of a variable that l shares with its rule.
func (l *Literal) AppendVars(vars []Var) []Var {
	if l.Kind != AggregateLiteral {
		return AppendVars(vars, l.Args...)
	}
	vars = append(vars, l.Aggregate.Globals...)
	for _, guard := range l.Aggregate.Guards {
		vars = AppendVars(vars, guard.Term)
	}
	return vars
}

// Mentions reports whether l shares v with its rule.
func (l *Literal) Mentions(v Var) bool { return slices.Contains(l.AppendVars(nil), v) }

// BodyVars returns the variables of body, ascending and each once.
func BodyVars(body []Literal) []Var {
	var vars []Var
	for i := range body {
		vars = body[i].AppendVars(vars)
	}
	slices.Sort(vars)
	return slices.Compact(vars)
}

// HeadVars returns each occurrence of a variable in the head and its conditions.
func (r *Rule) HeadVars() []Var {
	vars := AppendVars(nil, r.Truth)
	for _, h := range r.Head {
		vars = AppendVars(vars, h.Args...)
		for i := range h.Condition {
			vars = h.Condition[i].AppendVars(vars)
		}
	}
	return vars
}

// VarTerms returns vars as terms.
func VarTerms(vars []Var) []Term {
	terms := make([]Term, len(vars))
	for i, v := range vars {
		terms[i] = VarTerm(v)
	}
	return terms
}

// Plain reports whether every term is a constant or a variable.
func Plain(terms []Term) bool {
	return !slices.ContainsFunc(terms, func(t Term) bool { return t.Kind > Variable })
}

// Binds reports whether l is a positive atom, which binds its variables.
func (l *Literal) Binds() bool { return l.Kind == AtomLiteral && l.Sign == ast.Positive }

// VisitAtoms calls visit for each atom literal in l, which may be l itself.
func (l *Literal) VisitAtoms(visit func(*Literal)) {
	switch l.Kind {
	case AtomLiteral:
		visit(l)
	case AggregateLiteral:
		for _, e := range l.Aggregate.Elements {
			for i := range e.Condition {
				e.Condition[i].VisitAtoms(visit)
			}
			if e.Then != nil {
				e.Then.VisitAtoms(visit)
			}
		}
	}
}

// Reads reports whether l mentions a predicate that matches.
func (l *Literal) Reads(matches func(Pred) bool) bool {
	found := false
	l.VisitAtoms(func(atom *Literal) { found = found || matches(atom.Pred) })
	return found
}

// VisitAtoms calls visit for each atom literal in the body and in the conditions of the head.
// An atom is direct if it is a positive literal of the body itself.
func (r *Rule) VisitAtoms(visit func(atom *Literal, direct bool)) {
	for i := range r.Body {
		direct := r.Body[i].Binds()
		r.Body[i].VisitAtoms(func(atom *Literal) { visit(atom, direct) })
	}
	for _, h := range r.Head {
		for i := range h.Condition {
			h.Condition[i].VisitAtoms(func(atom *Literal) { visit(atom, false) })
		}
	}
}

// Reads reports whether the rule depends on a predicate that matches.
func (r *Rule) Reads(matches func(Pred) bool) bool {
	found := false
	r.VisitAtoms(func(atom *Literal, _ bool) { found = found || matches(atom.Pred) })
	return found
}

// Negate returns the atom or comparison that holds exactly when l does not. It binds nothing new.
func (l Literal) Negate() Literal {
	l.Lenient = !Plain(l.Args)
	switch {
	case l.Kind == Comparison:
		l.Relation = l.Relation.Negate()
	case l.Sign == ast.Not:
		l.Sign = ast.NotNot
	default:
		l.Sign = ast.Not
	}
	return l
}

// Classical returns a as an aggregate with a value. A conditional literal becomes
// "it has no counterexample", which means the same wherever it is not recursive.
func (a *Aggregate) Classical() *Aggregate {
	if a.Function != All {
		return a
	}
	e := a.Elements[0]
	return &Aggregate{
		Function: Count,
		Guards:   []Guard{{Relation: term.LessEqual, Term: ConstTerm(0)}},
		Elements: []Element{{Condition: append(slices.Clip(e.Condition), e.Then.Negate())}},
		Globals:  a.Globals,
	}
}

// Compare returns the literal "left relation right".
func Compare(left Term, relation term.Relation, right Term) Literal {
	return Literal{Kind: Comparison, Relation: relation, Atom: Atom{Args: []Term{left, right}}}
}

// LoneVars reports for each variable whether it occurs exactly once outside aggregate elements.
func (r *Rule) LoneVars() []bool {
	vars := r.HeadVars()
	for i := range r.Body {
		vars = r.Body[i].AppendVars(vars)
	}
	seen, lone := make([]bool, len(r.Vars)), make([]bool, len(r.Vars))
	for _, v := range vars {
		lone[v], seen[v] = !seen[v], true
	}
	return lone
}

// WithBody returns a copy of r with another body, to which variables can be added.
func (r *Rule) WithBody(body []Literal) *Rule {
	changed := *r
	changed.Body, changed.Vars = slices.Clip(body), slices.Clip(r.Vars)
	return &changed
}

// NewVar adds a nameless variable to a rule that is still being built.
func (r *Rule) NewVar() Var {
	r.Vars = append(r.Vars, "")
	return Var(len(r.Vars) - 1)
}

// Equate adds to a rule that is still being built a variable for each
// term, and literals that make them equal. It returns the variables.
func (r *Rule) Equate(terms []Term) []Var {
	vars := make([]Var, len(terms))
	for i, t := range terms {
		vars[i] = r.NewVar()
		r.Body = append(r.Body, Compare(VarTerm(vars[i]), term.Equal, t))
	}
	return vars
}

// Holds returns the positive literal pred(vars).
func Holds(pred Pred, vars []Var) Literal { return Literal{Atom: Atom{pred, VarTerms(vars)}} }

// Define returns the rule "pred(vars) :- body" with the variables and origin of r.
func (r *Rule) Define(pred Pred, vars []Var, body []Literal) *Rule {
	return &Rule{Head: []HeadAtom{{Atom: Atom{pred, VarTerms(vars)}}}, Body: body, Vars: r.Vars, Origin: r.Origin}
}

// Passes names the passes that led to a rule, in their order.
func (r *Rule) Passes() []string {
	if r.Rewritten == nil {
		return nil
	}
	return append(r.Rewritten.From.Passes(), r.Rewritten.Pass)
}

// Same reports whether two terms are written alike.
func (t Term) Same(other Term) bool {
	return t.Kind == other.Kind && t.Op == other.Op && t.Value == other.Value && t.Var == other.Var &&
		slices.EqualFunc(t.Args, other.Args, Term.Same)
}
