package rewrite

import (
	"fmt"
	"slices"

	"github.com/aspjit/aspjit/internal/lang/ir"
)

// project replaces an atom that has anonymous variables by a helper without them:
//
//	a :- b(X), not p(X+1,f(_),c).   =>   a :- b(X), not h(X+1).   h(V) :- p(V,f(_),c).
//
// Atoms of one statement that have the same shape share their helper.
func (r *rewriter) project(atom ir.Atom) ir.Atom {
	if !contains(r.isWildcard, atom.Args...) {
		return atom
	}
	p := projection{shape: fmt.Append(nil, atom.Pred)}
	pattern, wild := r.generalise(atom.Args, &p)
	if !wild {
		return atom // "_" stands only inside arithmetic, where it is an ordinary variable
	}
	pred, known := r.projections[string(p.shape)]
	if !known {
		head := r.helper(p.parameters)
		r.derive(head, conjunction{{Atom: ir.Atom{Pred: atom.Pred, Args: pattern}, Pos: r.origin.Pos}})
		pred = head.Pred
		r.projections[string(p.shape)] = pred
	}
	return ir.Atom{Pred: pred, Args: p.arguments}
}

func (r *rewriter) isWildcard(t ir.Term) bool {
	return t.Kind == ir.Variable && r.vars[t.Var].name == anonymous
}

type projection struct {
	shape      []byte    // identifies the pattern
	parameters []ir.Term // the helper's variables
	arguments  []ir.Term // the terms that they stand for
}

// generalise replaces the largest parts of terms that have variables and no wildcard by parameters,
// and reports whether it met a wildcard.
func (r *rewriter) generalise(terms []ir.Term, p *projection) (pattern []ir.Term, wild bool) {
	pattern = slices.Clone(terms)
	for i, t := range terms {
		before, found := *p, false
		switch {
		case t.Kind == ir.Const:
			p.shape = fmt.Append(p.shape, ",", t.Value)
			continue
		case t.Kind == ir.Function:
			p.shape = fmt.Append(p.shape, ",", t.Value, "(")
			pattern[i].Args, found = r.generalise(t.Args, p)
			p.shape = append(p.shape, ')')
		case r.isWildcard(t):
			p.shape, found = append(p.shape, ",_"...), true
		}
		wild = wild || found
		if !found {
			pattern[i] = r.fresh()
			*p = projection{append(before.shape, ",V"...), append(before.parameters, pattern[i]), append(before.arguments, t)}
		}
	}
	return pattern, wild
}
