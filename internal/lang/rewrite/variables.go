package rewrite

import (
	"slices"

	"github.com/aspjit/aspjit/internal/base/source"
	"github.com/aspjit/aspjit/internal/lang/ast"
	"github.com/aspjit/aspjit/internal/lang/ir"
)

const anonymous = "_"

// A variable is what is known about a variable of the current statement.
type variable struct {
	name   string // "" if generated
	pos    source.Pos
	global bool   // it is named outside all elements
	number ir.Var // one more than its number in the rule being finished; 0 if it has none
}

func (r *rewriter) newVariable(v variable) ir.Var {
	r.vars = append(r.vars, v)
	return ir.Var(len(r.vars) - 1)
}

func (r *rewriter) fresh() ir.Term { return ir.VarTerm(r.newVariable(variable{})) }

// variable returns the variable that t names, declaring it in the innermost scope if it is new.
func (r *rewriter) variable(t ast.Term) ir.Var {
	v, known := r.names[t.Name]
	if !known {
		v = r.newVariable(variable{name: t.Name, pos: t.Pos})
		if t.Name != anonymous {
			r.names[t.Name] = v
			r.declared = append(r.declared, t.Name)
		}
	}
	return v
}

func (r *rewriter) openScope() int { return len(r.declared) }

func (r *rewriter) closeScope(scope int) {
	for _, name := range r.declared[scope:] {
		delete(r.names, name)
	}
	r.declared = r.declared[:scope]
}

// declareGlobals declares the variables that are named outside elements. Any other name is local
// to its element, so that these two X stay apart when the condition joins the body:
//
//	{ p(X) : q(X) } :- #count { X : r(X) } > 1.
func (r *rewriter) declareGlobals(s *ast.Statement) {
	declare := func(t ast.Term) {
		if t.Kind == ast.Variable && t.Name != anonymous {
			v := r.variable(t)
			r.vars[v].global = true
		}
	}
	for _, e := range s.Head {
		if len(e.Condition) == 0 {
			walkLiteral(e.Literal, declare)
		}
	}
	if s.Aggregate != nil {
		walkLiteral(s.Aggregate, declare)
	}
	for _, t := range s.Terms {
		walk(t, declare)
	}
	for i := range s.Body {
		walkLiteral(&s.Body[i], declare)
	}
}

// namedIn returns the distinct variables that l names and that are in scope.
func (r *rewriter) namedIn(l *ast.Literal) []ir.Term {
	var terms []ir.Term
	seen := map[ir.Var]bool{}
	walkLiteral(l, func(t ast.Term) {
		if v, known := r.names[t.Name]; known && t.Kind == ast.Variable && !seen[v] {
			seen[v] = true
			terms = append(terms, ir.VarTerm(v))
		}
	})
	return terms
}

// walk visits t and all terms inside it.
func walk(t ast.Term, visit func(ast.Term)) {
	visit(t)
	for _, arg := range t.Args {
		walk(arg, visit)
	}
}

// walkLiteral visits the terms of l that are outside its elements.
func walkLiteral(l *ast.Literal, visit func(ast.Term)) {
	walk(l.Term, visit)
	for _, guard := range l.Guards {
		walk(guard.Term, visit)
	}
}

// eachVar visits each occurrence of a variable in terms.
func eachVar(visit func(ir.Var), terms ...ir.Term) {
	for _, t := range terms {
		if t.Kind == ir.Variable {
			visit(t.Var)
		}
		eachVar(visit, t.Args...)
	}
}

// contains reports whether some part of terms satisfies test.
func contains(test func(ir.Term) bool, terms ...ir.Term) bool {
	return slices.ContainsFunc(terms, func(t ir.Term) bool { return test(t) || contains(test, t.Args...) })
}
