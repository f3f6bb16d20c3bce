package transform

import (
	"slices"

	"github.com/aspjit/aspjit/internal/base/term"
	"github.com/aspjit/aspjit/internal/lang/ir"
	"github.com/aspjit/aspjit/join"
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
			var key []int
			usesTest, differs := false, false
			for column := range a.Args {
				left, right := a.Args[column], b.Args[column]
				if tested := left.Same(x) && right.Same(y); tested || left.Same(right) {
					key, usesTest = append(key, column), usesTest || tested
				} else {
					differs = differs || knownToDiffer(left, right, body)
				}
			}
			if usesTest && differs && w.isKey(a.Pred, key) {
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

// isKey reports whether no two rows of a predicate agree in all the given columns.
func (w *Workbench) isKey(pred ir.Pred, columns []int) bool {
	relation, keys, key := w.db.Relation(pred), join.NewRelation(len(columns), w.machine.Guard), make([]term.Value, len(columns))
	for row := range relation.Len() {
		for i, column := range columns {
			key[i] = relation.Row(row)[column]
		}
		if _, fresh := keys.Insert(key); !fresh {
			return false
		}
	}
	return true
}
