package rewrite

import (
	"fmt"

	"github.com/aspjit/aspjit/internal/ir"
)

// project replaces an atom that has anonymous variables by a helper without them:
//
//	a :- b(X), not p(X+1,f(_),c).   =>   a :- b(X), not h(X+1).   h(V) :- p(V,f(_),c).
//
// Atoms of one statement that have the same shape share their helper.
func (r *rewriter) project(atom ir.Atom) ir.Atom {
	if !r.hasWildcard(atom.Args...) {
		return atom
	}
	p := projection{shape: fmt.Append(nil, atom.Pred)}
	pattern := r.generalise(atom.Args, &p)
	pred, known := r.projections[string(p.shape)]
	if !known {
		head := r.helper(p.parameters)
		r.derive(head, conjunction{{Atom: ir.Atom{Pred: atom.Pred, Args: pattern}, Pos: r.origin.Pos}})
		if r.projections == nil {
			r.projections = map[string]ir.Pred{}
		}
		pred = head.Pred
		r.projections[string(p.shape)] = pred
	}
	return ir.Atom{Pred: pred, Args: p.arguments}
}

// hasWildcard looks for an anonymous variable outside arithmetic.
func (r *rewriter) hasWildcard(terms ...ir.Term) bool {
	for _, t := range terms {
		if t.Kind == ir.Variable && r.vars[t.Var].name == anonymous || t.Kind == ir.Function && r.hasWildcard(t.Args...) {
			return true
		}
	}
	return false
}

type projection struct {
	shape      []byte    // identifies the pattern
	parameters []ir.Term // the helper's variables
	arguments  []ir.Term // the terms that they stand for
}

// generalise replaces the largest parts of terms that have variables and no wildcard by parameters.
func (r *rewriter) generalise(terms []ir.Term, p *projection) []ir.Term {
	pattern := make([]ir.Term, len(terms))
	for i, t := range terms {
		switch {
		case t.Kind == ir.Const:
			p.shape = fmt.Append(p.shape, ",", t.Value)
		case !r.hasWildcard(t):
			p.shape = append(p.shape, ",V"...)
			p.arguments = append(p.arguments, t)
			t = r.fresh()
			p.parameters = append(p.parameters, t)
		case t.Kind == ir.Function:
			p.shape = fmt.Append(p.shape, ",", t.Value, "(")
			t.Args = r.generalise(t.Args, p)
			p.shape = append(p.shape, ')')
		default:
			p.shape = append(p.shape, ",_"...)
		}
		pattern[i] = t
	}
	return pattern
}
