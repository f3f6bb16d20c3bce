package transform

import (
	"slices"

	"github.com/aspjit/aspjit/internal/lang/ast"
	"github.com/aspjit/aspjit/internal/lang/ir"
	"github.com/aspjit/aspjit/internal/lang/unfold"
)

// Direct reports whether a rule reads ground atoms only, and no aggregate of them.
func (w *Workbench) Direct(rule *ir.Rule) bool { return !slices.ContainsFunc(rule.Body, w.indirect) }

func (w *Workbench) indirect(l ir.Literal) bool {
	return l.Reads(w.db.Deferred) || l.Kind == ir.AggregateLiteral && l.Reads(w.db.Open)
}

// directCopies adds direct constraints to one over lazy atoms, by putting the bodies of their rules in their place:
//
//	hit(X) :- g(X,Y), g(Y,X).   :- hit(X), X > 1.     adds     :- g(X,Y), g(Y,X), X > 1.
//
// They follow from it. They need not say all that it does, but they can be propagated.
func (w *Workbench) directCopies(constraint *ir.Rule) (direct []*ir.Rule) {
	if w.Direct(constraint) {
		return nil
	}
	for queue := []*ir.Rule{constraint}; len(queue) > 0 && len(queue)+len(direct) <= w.spelling.MostUnfolded; queue = queue[1:] {
		rule := queue[0]
		at := slices.IndexFunc(rule.Body, w.indirect)
		if at < 0 {
			direct = append(direct, rule)
			continue
		}
		if len(rule.Body) > w.spelling.UnfoldedLength {
			continue
		}
		for _, cause := range w.causes(&rule.Body[at]) {
			if unfolded := unfold.Rule(w.machine.Terms, rule, at, cause); unfolded != nil {
				queue = append(queue, unfolded)
			}
		}
	}
	if direct == nil {
		return nil
	}
	return append(direct, constraint.WithBody(constraint.Body))
}

// causes returns rules without aggregates whose bodies make a literal true where it matches their heads.
func (w *Workbench) causes(l *ir.Literal) (causes []*ir.Rule) {
	if l.Kind != ir.AtomLiteral || w.graph.Of(l.Pred).Recursive {
		return nil
	}
	definitions := w.graph.Definition(l.Pred)
	if l.Binds() {
		return slices.DeleteFunc(definitions, func(r *ir.Rule) bool { return ir.HasAggregate(r.Body) })
	}
	if l.Sign != ast.Not || len(definitions) != 1 || w.db.Tables[l.Pred].Given > 0 || !ir.Plain(definitions[0].Head[0].Args) {
		return nil
	}
	// If "safe(X) :- node(X), not attacked(X)." is the only rule, attacked(X) is a cause of "not safe(X)".
	only := definitions[0]
	local := func(v ir.Var) bool { return !slices.Contains(only.HeadVars(), v) }
	for _, obstacle := range only.Body {
		if obstacle.Kind == ir.AtomLiteral && obstacle.Sign == ast.Not && w.db.Varies(obstacle.Pred) &&
			ir.Plain(obstacle.Args) && !slices.ContainsFunc(obstacle.AppendVars(nil), local) {
			causes = append(causes, only.WithBody([]ir.Literal{{Atom: obstacle.Atom}}))
		}
	}
	return causes
}
