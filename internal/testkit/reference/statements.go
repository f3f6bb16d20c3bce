package reference

import "github.com/aspjit/aspjit/internal/lang/ast"

func (g *grounder) instantiateStatement(s *ast.Statement) {
	switch s.Kind {
	case ast.Const, ast.ShowNothing, ast.ShowSignature, ast.ProjectSignature, ast.Defined, ast.Heuristic:
		return
	}
	g.statement, g.globals = s, map[string]bool{}
	literals := s.Body
	if s.Kind == ast.ProjectAtom {
		// The atom ranges over the domain, so it may bind variables.
		literals = append([]ast.Literal{{Term: s.Terms[0]}}, literals...)
	}
	for i := range literals {
		visitGlobal(&literals[i], variables(func(name string) { g.globals[name] = true }))
	}
	g.instances(literals, nil, func(b *binding, body formula) {
		if g.estimate(&body) == no {
			return
		}
		switch s.Kind {
		case ast.Rule:
			for _, head := range g.disjunctiveHead(s.Head, b) {
				g.addRule(body, head, b)
			}
		case ast.AggregateRule:
			g.aggregateHead(s.Aggregate, b, body)
		case ast.ProjectAtom:
			g.projected.add(g.atoms[body.parts[0].atom], body.parts[0])
		default:
			for _, terms := range g.tuples(s.Terms, b) {
				g.directive(s.Kind, terms, body)
			}
		}
	})
}

func (g *grounder) directive(kind ast.StatementKind, terms []symbol, body formula) {
	switch kind {
	case ast.Minimize:
		g.costs.add(apply("", terms), body)
	case ast.Edge:
		g.edges.add(apply("", terms), body)
	case ast.ShowTerm:
		g.shown.add(terms[0], body)
	case ast.External:
		// As in clingo, a declaration with any other value is dropped.
		if value := terms[1].String(); value == "true" || value == "false" || value == "free" || value == "release" {
			atom := g.atom(terms[0]).atom
			g.derive(atom, maybe)
			g.externals[atom] = value
		}
	}
}

// disjunctiveHead returns formulas that must all hold. A literal with several values stands for their
// conjunction, and "H : C" is one disjunct "(C implies H) and not not C" for each instance of C.
func (g *grounder) disjunctiveHead(elements []ast.Element, b *binding) []formula {
	if len(elements) == 1 && len(elements[0].Condition) == 0 {
		return g.closedLiteral(elements[0].Literal, b)
	}
	var disjuncts []formula
	for _, e := range elements {
		g.instances(e.Condition, b, func(b *binding, condition formula) {
			if g.estimate(&condition) != no {
				disjuncts = append(disjuncts, and(implies(condition, and(g.closedLiteral(e.Literal, b)...)), not(not(condition))))
			}
		})
	}
	return []formula{or(disjuncts...)}
}

// aggregateHead lets each atom be chosen under its condition, and requires the guards to hold.
func (g *grounder) aggregateHead(head *ast.Literal, b *binding, body formula) {
	guardSets := g.guards(head.Guards, b)
	if len(guardSets) == 0 {
		return
	}
	for _, e := range head.Elements {
		if e.Literal.Kind != ast.Atom || e.Literal.Sign != ast.Positive {
			continue
		}
		g.instances(e.Condition, b, func(b *binding, condition formula) {
			if len(g.tuples(e.Tuple, b)) == 0 {
				return
			}
			for _, atom := range g.closedLiteral(e.Literal, b) {
				g.addRule(and(body, condition), or(atom, not(atom)), b)
			}
		})
	}
	if len(head.Guards) > 0 {
		unguarded := g.aggregateOf(head, b)
		for _, guards := range guardSets {
			g.addRule(and(body, not(guarded(unguarded, guards))), or(), b)
		}
	}
}
