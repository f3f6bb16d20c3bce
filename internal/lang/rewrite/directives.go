package rewrite

import (
	"github.com/aspjit/aspjit/internal/base/facts"
	"github.com/aspjit/aspjit/internal/lang/ast"
	"github.com/aspjit/aspjit/internal/lang/ir"
)

// declaration handles s and returns true if it is a statement without a body.
func (r *rewriter) declaration(s *ast.Statement) bool {
	switch s.Kind {
	case ast.Const:
	case ast.ShowNothing:
		r.hideAll()
	case ast.ShowSignature:
		pred := r.pred(s.Signature, ir.User, s.Pos)
		r.hideAll()
		r.out.Preds[pred].Shown = true
		r.noteRead(pred, s.Pos)
	case ast.ProjectSignature:
		pred := r.pred(s.Signature, ir.User, s.Pos)
		r.out.HasProject, r.out.Preds[pred].Projected = true, true
	case ast.Defined:
		pred := r.pred(s.Signature, ir.User, s.Pos)
		r.usage[pred].defined = true
	default:
		return false
	}
	return true
}

// directive lowers a directive that has a body:
//
//	#show f(X) : p(X).      =>   #show(f(X)) :- p(X).
//	:~ p(X). [X@2,a]        =>   #cost(X,2,a) :- p(X).
//	#edge (X,Y) : p(X,Y).   =>   #edge(X,Y) :- p(X,Y).
//	#project p(X) : q.      =>   #project p(X) : q, p(X).
func (r *rewriter) directive(s *ast.Statement, body conjunction) {
	collect := func(name string, role ir.Role) {
		pred := r.pred(facts.Signature{Name: name, Arity: len(s.Terms)}, role, s.Pos)
		args := r.termList(s.Terms, &body)
		r.derive(ir.Atom{Pred: pred, Args: args}, body)
	}
	// The atom of #project and #heuristic binds variables as if it stood in the body.
	subject := func() []ir.HeadAtom {
		l := r.atomLiteral(&ast.Literal{Term: s.Terms[0], Pos: s.Terms[0].Pos}, &body)
		body.add(l)
		return []ir.HeadAtom{{Atom: l.Atom}}
	}
	switch s.Kind {
	case ast.ShowTerm:
		collect("#show", ir.ShowTerms)
	case ast.Minimize:
		collect("#cost", ir.Costs)
	case ast.Edge:
		collect("#edge", ir.Edges)
	case ast.External:
		atom, truth := r.headAtom(s.Terms[0], &body), r.term(s.Terms[1], &body)
		r.emit(ir.Rule{Kind: ir.External, Head: []ir.HeadAtom{{Atom: atom}}, Truth: truth, Body: body})
	case ast.ProjectAtom:
		r.out.HasProject = true
		head := subject()
		r.emit(ir.Rule{Kind: ir.Project, Head: head, Body: body})
	case ast.Heuristic:
		head := subject()
		setting := r.function(r.terms.Constant("", false), r.termList(s.Terms[1:], &body))
		if rule, applies := r.finish(ir.Rule{Kind: ir.Heuristic, Head: head, Truth: setting, Body: body}); applies {
			r.out.Heuristics = append(r.out.Heuristics, &rule)
		}
	}
}

// hideAll takes back what was shown by default.
func (r *rewriter) hideAll() {
	for i := 0; r.out.ShowAll && i < len(r.out.Preds); i++ {
		r.out.Preds[i].Shown = false
	}
	r.out.ShowAll = false
}

// showByDefault settles which predicates are shown, once all #show statements are known.
func (r *rewriter) showByDefault() {
	for i := range r.out.Preds {
		p := &r.out.Preds[i]
		p.Shown = p.Shown || p.Role == ir.ShowTerms || p.Role == ir.User && r.out.ShowAll
	}
}
