package respell

import (
	"slices"

	"github.com/aspjit/aspjit/internal/base/term"
	"github.com/aspjit/aspjit/internal/lang/ast"
)

// choiceOf returns the head of a choice of atoms in which each interval has a variable. It returns nil for another statement, and for
// one with a pool, arithmetic in its bounds or local variables in its body, since these mean something else in other places.
func (p *Program) choiceOf(s ast.Statement) *ast.Literal {
	if s.Kind != ast.AggregateRule || s.Aggregate.Function != ast.Braces || !simple(s.Body) {
		return nil
	}
	choice := *s.Aggregate
	computed := func(g ast.Guard) bool { return len(g.Term.Args) > 0 }
	if slices.ContainsFunc(choice.Guards, computed) || has([]ast.Literal{choice}, ast.Pool, ast.Call) {
		return nil
	}
	choice.Elements = slices.Clone(choice.Elements)
	for i, e := range choice.Elements {
		if e.Literal.Kind != ast.Atom || e.Literal.Sign != ast.Positive || e.Literal.Term.Kind != ast.Function {
			return nil
		}
		atom, condition := function(e.Literal.Term.Name), slices.Clip(e.Condition)
		for _, arg := range e.Literal.Term.Args {
			if has([]ast.Literal{holds(arg)}, ast.Interval, ast.Binary, ast.Unary) {
				name := variable(p.newName("V"))
				arg, condition = name, append(condition, compare(name, term.Equal, arg))
			}
			atom.Args = append(atom.Args, arg)
		}
		choice.Elements[i] = ast.Element{Literal: &ast.Literal{Term: atom}, Condition: condition}
	}
	return &choice
}

// bounds returns a constraint for each bound of a choice.
func bounds(choice ast.Literal, body []ast.Literal) (constraints []ast.Statement) {
	for _, g := range choice.Guards {
		violated := choice
		violated.Guards = []ast.Guard{{Relation: g.Relation.Negate(), Term: g.Term}}
		constraints = append(constraints, constraint(body, violated))
	}
	return constraints
}

func unbounded(choice ast.Literal, body []ast.Literal) ast.Statement {
	choice.Guards = nil
	return ast.Statement{Kind: ast.AggregateRule, Aggregate: &choice, Body: body}
}

// freeChoice spells "1 { p(X) : d(X) } 2." as "{ p(X) : d(X) }.  :- { p(X) : d(X) } < 1.  :- { p(X) : d(X) } > 2."
func (p *Program) freeChoice(s ast.Statement) []ast.Statement {
	choice := p.choiceOf(s)
	if choice == nil || len(choice.Guards) == 0 {
		return nil
	}
	return append(bounds(*choice, s.Body), unbounded(*choice, s.Body))
}

// pairwise spells a choice of at most one atom with a constraint over two of them for each argument.
func (p *Program) pairwise(s ast.Statement) (parts []ast.Statement) {
	choice := p.choiceOf(s)
	if choice == nil || len(choice.Elements) != 1 {
		return nil
	}
	at := slices.IndexFunc(choice.Guards, func(g ast.Guard) bool {
		return g.Term.Kind == ast.Atomic && g.Term.Value == 1 && (g.Relation == term.LessEqual || g.Relation == term.Equal)
	})
	if at < 0 {
		return nil
	}
	globals, e := variablesOf(s.Body...), choice.Elements[0]
	var prime change
	prime = func(t ast.Term, _ bool) ast.Term {
		if t.Args = mapped(t.Args, prime.term); t.Kind == ast.Variable && t.Name != "_" && !slices.Contains(globals, t.Name) {
			t.Name += "'"
		}
		return t
	}
	one := append([]ast.Literal{*e.Literal}, e.Condition...)
	for _, name := range variablesOf(*e.Literal) {
		if !slices.Contains(globals, name) {
			differ := compare(variable(name), term.NotEqual, variable(name+"'"))
			parts = append(parts, constraint(slices.Concat(s.Body, one, mapped(one, prime.literal)), differ))
		}
	}
	choice.Guards = slices.Clone(choice.Guards)
	if choice.Guards[at].Relation == term.Equal {
		choice.Guards[at].Relation = term.GreaterEqual
	} else {
		choice.Guards = slices.Delete(choice.Guards, at, at+1)
	}
	return slices.Concat(parts, bounds(*choice, s.Body), []ast.Statement{unbounded(*choice, s.Body)})
}

// withOpposites spells a choice by the statements that guess returns for each atom and a new opposite of it.
func (p *Program) withOpposites(s ast.Statement, guess func(atom, opposite ast.Term, body []ast.Literal) []ast.Statement) []ast.Statement {
	choice := p.choiceOf(s)
	if choice == nil || len(choice.Elements) == 0 {
		return nil
	}
	parts := bounds(*choice, s.Body)
	for _, e := range choice.Elements {
		atom := e.Literal.Term
		parts = append(parts, guess(atom, function(p.newName("no_"+atom.Name), atom.Args...), slices.Concat(s.Body, e.Condition))...)
	}
	return parts
}

// disjunction spells "{ p(X) } :- d(X)." as "no_p(X) ; p(X) :- d(X)."
func (p *Program) disjunction(s ast.Statement) []ast.Statement {
	return p.withOpposites(s, func(atom, opposite ast.Term, body []ast.Literal) []ast.Statement {
		return []ast.Statement{{Head: append(rule(opposite, nil).Head, rule(atom, nil).Head...), Body: body}}
	})
}

// evenLoop spells "{ p(X) } :- d(X)." as "no_p(X) :- d(X), not p(X).  p(X) :- d(X), not no_p(X)."
func (p *Program) evenLoop(s ast.Statement) []ast.Statement {
	return p.withOpposites(s, func(atom, opposite ast.Term, body []ast.Literal) []ast.Statement {
		unless := func(other ast.Term) []ast.Literal {
			return append(slices.Clip(body), ast.Literal{Sign: ast.Not, Term: other})
		}
		return []ast.Statement{rule(opposite, unless(atom)), rule(atom, unless(opposite))}
	})
}

// fault spells ":- p(X), q(X)." as "bad(X) :- p(X), q(X).  :- bad(_)."
func (p *Program) fault(s ast.Statement) []ast.Statement {
	if !isConstraint(s) {
		return nil
	}
	bad := function(p.newName("bad"), mapped(variablesOf(atomsIn(s.Body)...), variable)...)
	anyBad := function(bad.Name, slices.Repeat([]ast.Term{variable("_")}, len(bad.Args))...)
	return []ast.Statement{rule(bad, s.Body), constraint(nil, holds(anyBad))}
}

// atomsIn returns the positive atoms of a body that bind all their variables.
func atomsIn(body []ast.Literal) []ast.Literal {
	return slices.DeleteFunc(slices.Clone(body), func(l ast.Literal) bool { return !isPlainAtom(l) })
}

func isPlainAtom(l ast.Literal) bool {
	return l.Kind == ast.Atom && l.Sign == ast.Positive && !has([]ast.Literal{l}, ast.Binary, ast.Unary, ast.Interval, ast.Pool, ast.Call)
}

// helper spells ":- p(X), q(Y), X < Y." as "both(X,Y) :- p(X), q(Y).  :- both(X,Y), X < Y."
func (p *Program) helper(s ast.Statement) []ast.Statement {
	atoms, rest := atomsIn(s.Body), slices.DeleteFunc(slices.Clone(s.Body), isPlainAtom)
	if !isConstraint(s) || len(atoms) < 2 || len(rest) == 0 {
		return nil
	}
	both := function(p.newName("both"), mapped(variablesOf(atoms...), variable)...)
	return []ast.Statement{rule(both, atoms), constraint(rest, holds(both))}
}

// namedTotal spells ":- d(X), #count { Y : p(X,Y) } > 2." as "n(X,N) :- d(X), N = #count { Y : p(X,Y) }.  :- d(X), n(X,N), N > 2."
func (p *Program) namedTotal(s ast.Statement) []ast.Statement {
	at := slices.IndexFunc(s.Body, func(l ast.Literal) bool { return l.Kind == ast.Aggregate && l.Sign == ast.Positive })
	if !isConstraint(s) || at < 0 {
		return nil
	}
	aggregate, rest := s.Body[at], slices.Concat(s.Body[:at], s.Body[at+1:])
	if !simple(rest) || has(rest, ast.Pool) || slices.ContainsFunc(aggregate.Guards, func(g ast.Guard) bool {
		return g.Relation == term.Equal && has([]ast.Literal{holds(g.Term)}, ast.Variable)
	}) {
		return nil
	}
	value, guards := variable(p.newName("N")), aggregate.Guards
	aggregate.Guards = []ast.Guard{{Relation: term.Equal, Term: value}}
	globals := slices.DeleteFunc(variablesOf(rest...), func(name string) bool { return !slices.Contains(variablesOf(aggregate), name) })
	total := function(p.newName("total"), append(mapped(globals, variable), value)...)
	tests := mapped(guards, func(g ast.Guard) ast.Literal { return compare(value, g.Relation, g.Term) })
	return []ast.Statement{rule(total, append(slices.Clip(rest), aggregate)), constraint(rest, append(tests, holds(total))...)}
}

// namedCost spells an objective of one priority as "cost(C) :- C = #sum { ... }.  :~ cost(C). [C]".
func (p *Program) namedCost() {
	value, sum := variable("Cost"), ast.Literal{Kind: ast.Aggregate, Function: ast.Sum}
	var priority ast.Term
	var others []ast.Statement
	for _, s := range p.statements {
		if s.Kind != ast.Minimize {
			others = append(others, s)
			continue
		}
		if !simple(s.Body) || s.Terms[1].Kind != ast.Atomic || sum.Elements != nil && s.Terms[1].Value != priority.Value {
			return
		}
		priority = s.Terms[1]
		sum.Elements = append(sum.Elements, ast.Element{Tuple: slices.Concat(s.Terms[:1], s.Terms[2:]), Condition: s.Body})
	}
	if value.Name = p.newName(value.Name); sum.Elements != nil {
		cost := function(p.newName("cost"), value)
		sum.Guards = []ast.Guard{{Relation: term.Equal, Term: value}}
		paid := ast.Statement{Kind: ast.Minimize, Terms: []ast.Term{value, priority}, Body: []ast.Literal{holds(cost)}}
		p.statements = append(others, rule(cost, []ast.Literal{sum}), paid)
	}
}
