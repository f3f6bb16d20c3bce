package transform

import (
	"slices"

	"github.com/aspjit/aspjit/internal/base/term"
	"github.com/aspjit/aspjit/internal/lang/ir"
)

// withoutImplied drops the tests X != Y that the facts make redundant, since they tie together
// parts of a body that could otherwise be split. If no two facts of score/3 share their
// first two arguments, then in
//
//	score(P,X,S), score(P,Y,T), S > T, X != Y
//
// X = Y would force S = T.
func (w *Workbench) withoutImplied(rule *ir.Rule) []*ir.Rule {
	if !Decomposable(rule) {
		return nil
	}
	body := slices.Clone(rule.Body)
	for i := len(body) - 1; i >= 0; i-- {
		if test := body[i]; test.Kind == ir.Comparison && test.Relation == term.NotEqual {
			if others := slices.Concat(body[:i], body[i+1:]); w.implied(test.Args[0], test.Args[1], others) {
				body = others
			}
		}
	}
	if len(body) == len(rule.Body) {
		return nil
	}
	shorter := rule.WithBody(body)
	w.shrinking.sizes[shorter] = w.Size(rule) // it has the same instances
	return []*ir.Rule{shorter}
}

func (w *Workbench) implied(x, y ir.Term, body []ir.Literal) bool {
	for _, a := range body {
		for _, b := range body {
			if !a.Binds() || !b.Binds() || a.Pred != b.Pred || w.db.Open(a.Pred) {
				continue
			}
			var key, differing []int
			usesTest := false
			for column := range a.Args {
				left, right := a.Args[column], b.Args[column]
				if tested := left.Same(x) && right.Same(y); tested || left.Same(right) {
					key, usesTest = append(key, column), usesTest || tested
				} else if knownToDiffer(left, right, body) {
					differing = append(differing, column)
				}
			}
			if usesTest && slices.ContainsFunc(differing, func(column int) bool { return w.keys().Determines(a.Pred, key, column) }) {
				return true
			}
		}
	}
	return false
}

func knownToDiffer(a, b ir.Term, body []ir.Literal) bool {
	return slices.ContainsFunc(body, func(l ir.Literal) bool {
		return l.Kind == ir.Comparison && l.Relation&term.Equal == 0 &&
			(l.Args[0].Same(a) && l.Args[1].Same(b) || l.Args[0].Same(b) && l.Args[1].Same(a))
	})
}
