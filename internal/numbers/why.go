package numbers

import (
	"fmt"
	"slices"

	"github.com/aspjit/aspjit/internal/base/term"
	"github.com/aspjit/aspjit/internal/lang/ir"
)

// WhyNot returns sentences that say why the numbers of a rule's statement are not variables of the
// engine, and what could be changed. It says nothing of numbers that are valued, or would be if their rules were larger.
func (s *Selection) WhyNot(rule *ir.Rule) (sentences []string) {
	if s == nil || s.analysis == nil {
		return nil
	}
	if s.off != "" {
		return []string{"No predicate is valued, because for one of them " + string(s.off) + "."}
	}
	a := s.analysis
	for _, written := range a.rules {
		if written.Origin != rule.Origin {
			continue
		}
		if why := s.refused[node{statement: rule.Origin}]; why != "" {
			sentences = append(sentences, "What this statement adds up or compares is no variable, because "+string(why)+".")
		}
		sentences = append(sentences, a.read(written).whySingle()...)
		for _, n := range a.computedWith(written) {
			sentences = append(sentences, a.whyNotValued(n, map[node]bool{})...)
		}
	}
	return slices.Compact(slices.Sorted(slices.Values(sentences)))
}

// whySingle says which uses make variables of valued atoms take single values.
func (r *reading) whySingle() (sentences []string) {
	for v, culprit := range r.culprits {
		if name := r.rule.Vars[v]; name != "" && culprit != nil && culprit.Text != "" {
			sentences = append(sentences, fmt.Sprintf("%s takes each value in turn, because of %s. It would not if it were used only in "+
				"sums, products and comparisons, in atoms of facts, and as the value of valued atoms.", name, culprit.Text))
		}
	}
	return sentences
}

// computedWith returns the columns of guessed and derived atoms whose variables a rule uses in arithmetic or in an order.
func (a *analysis) computedWith(rule *ir.Rule) (nodes []node) {
	var vars []ir.Var
	note := func(terms ...ir.Term) {
		for _, t := range terms {
			if hasOperation(t) {
				vars = ir.AppendVars(vars, t)
			}
		}
	}
	for _, h := range rule.Head {
		note(h.Args...)
	}
	rule.VisitLiterals(func(l *ir.Literal) {
		if l.Kind == ir.Range || l.Kind == ir.Comparison && l.Relation != term.Equal && l.Relation != term.NotEqual {
			vars = ir.AppendVars(vars, l.Args...)
		}
		note(l.Args...)
	})
	return a.binders(rule, vars)
}

// binders returns the columns that alone give some variables of a rule their values. A variable that joins atoms is a key.
func (a *analysis) binders(rule *ir.Rule, vars []ir.Var) (nodes []node) {
	uses := map[ir.Var]int{}
	rule.VisitAtoms(func(atom *ir.Literal, _ bool) {
		for _, v := range atom.AppendVars(nil) {
			uses[v]++
		}
	})
	rule.VisitAtoms(func(atom *ir.Literal, _ bool) {
		for column, arg := range atom.Args {
			if atom.Binds() && a.varies(atom.Pred) && arg.Kind == ir.Variable && uses[arg.Var] == 1 && slices.Contains(vars, arg.Var) {
				nodes = append(nodes, node{pred: atom.Pred, column: column})
			}
		}
	})
	return nodes
}

// whyNotValued says what keeps a column from being valued, or else those that its values come from.
func (a *analysis) whyNotValued(n node, seen map[node]bool) (sentences []string) {
	if seen[n] || a.isValue(n.pred, n.column) {
		return nil
	}
	seen[n] = true
	rules := a.graph.Definition(n.pred)
	guessed := slices.ContainsFunc(rules, func(r *ir.Rule) bool { return r.Kind == ir.Choice })
	why := a.obstacle(n.pred, n.column, guessed)
	if why == "" && guessed && a.covers[n.pred] == nil {
		why = noCover
	}
	if why != "" {
		return []string{fmt.Sprintf("Argument %d of %s is not valued, because %s.", n.column+1, a.db.Tables[n.pred].Signature, why)}
	}
	for _, rule := range rules {
		for _, from := range a.binders(rule, ir.AppendVars(nil, rule.Head[0].Args[n.column])) {
			sentences = append(sentences, a.whyNotValued(from, seen)...)
		}
	}
	return sentences
}
