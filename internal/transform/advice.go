package transform

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"github.com/aspjit/aspjit/internal/lang/ir"
	"github.com/aspjit/aspjit/scc"
)

// WhyLarge says, in whole sentences, what makes a rule large, why no pass has made it small, and what its author could change.
func (w *Workbench) WhyLarge(c *scc.Component, rule *ir.Rule) []string {
	sentences := []string{w.widestVariables(rule)}
	switch {
	case rule.Kind == ir.Choice:
		sentences = append(sentences, w.whyNotFactored(c, rule))
	case len(rule.Head) > 0 && w.db.Tables[rule.Head[0].Pred].Role == ir.Costs:
		sentences = append(sentences, w.whyNotMerged(c, rule))
	case len(rule.Head) > 0:
		sentences = append(sentences, w.whyComplete(c, rule.Head[0].Pred))
	}
	sentences = append(sentences, w.whyNotDecomposed(rule))
	return slices.DeleteFunc(sentences, func(s string) bool { return s == "" })
}

// widestVariables lists the variables with the most values, as far as the atoms and ranges that bind them tell.
func (w *Workbench) widestVariables(rule *ir.Rule) string {
	const most = 4
	counts := map[string]float64{}
	rule.VisitLiterals(func(l *ir.Literal) {
		for column, arg := range l.Args {
			count := 0.0
			if low, high, ok := w.constantRange(*l); ok && column == 0 {
				count = float64(high) - float64(low) + 1
			} else if l.Binds() && w.db.Relation(l.Pred).Len() > 0 {
				count = w.db.Relation(l.Pred).Distinct(column)
			}
			if arg.Kind == ir.Variable && rule.Vars[arg.Var] != "" && count > 0 {
				counts[rule.Vars[arg.Var]] = min(count, cmp.Or(counts[rule.Vars[arg.Var]], count))
			}
		}
	})
	names := slices.DeleteFunc(slices.Compact(slices.Sorted(slices.Values(rule.Vars))), func(name string) bool { return counts[name] < 2 })
	slices.SortStableFunc(names, func(a, b string) int { return cmp.Compare(counts[b], counts[a]) })
	var parts []string
	for _, name := range names[:min(len(names), most)] {
		parts = append(parts, fmt.Sprintf("%s has about %.0f", name, counts[name]))
	}
	if parts == nil {
		return ""
	}
	parts[0] += " values"
	return strings.Join(parts, ", ") + ". A condition on the facts that leaves fewer makes the rule smaller."
}

func (w *Workbench) whyNotFactored(c *scc.Component, choice *ir.Rule) string {
	head, name := choice.Head[0], w.db.Tables[choice.Head[0].Pred].Signature
	switch {
	case len(head.Args) < 2 || slices.Contains(choice.Passes(), factorsPass):
		return ""
	case c.Recursive || len(c.Rules) > 1:
		return fmt.Sprintf("%s has several rules or is recursive, so its arguments are not chosen separately. "+
			"Give the guess a predicate of its own.", name)
	case len(w.keys().Covers(head.Pred)) == 0:
		return fmt.Sprintf("No constraint leaves %s at most one atom for a key, so every combination of its arguments needs an atom. "+
			"If there is such a bound, write it on the choice.", name)
	}
	return fmt.Sprintf("The conditions tie the arguments of %s to each other, or only one of them is chosen. "+
		"If they can be chosen separately, guess each in a predicate of its own and test them by a constraint.", name)
}

func (w *Workbench) whyNotMerged(c *scc.Component, rule *ir.Rule) string {
	others := slices.DeleteFunc(slices.Clone(c.Rules), func(r *ir.Rule) bool { return r == rule })
	if i := slices.IndexFunc(others, func(r *ir.Rule) bool { return w.mayRepeat(rule.Head[0].Atom, 1, []*ir.Rule{r}) }); i >= 0 {
		return fmt.Sprintf("The statement at %s may give the same tuples, which count once, so they cannot be regrouped. "+
			"If that is not meant, add a different constant to the tuples of each.", others[i].Origin.Pos)
	}
	return ""
}

// whyComplete says why a derived predicate is not kept to what its readers ask for.
func (w *Workbench) whyComplete(c *scc.Component, pred ir.Pred) string {
	table := w.db.Tables[pred]
	switch {
	case !table.Named() || c.Guess != nil:
		return ""
	case table.Shown:
		return fmt.Sprintf("%s is shown, so all its atoms are derived. Hide it with #show if only other rules need it.", table.Signature)
	case !w.hidden(c):
		return fmt.Sprintf("A directive, or a mark on its rules, needs all atoms of %s.", table.Signature)
	}
	return fmt.Sprintf("The rules that read %s ask for most of its atoms. "+
		"It gets smaller if they bind one of its arguments to few values.", table.Signature)
}

func (w *Workbench) whyNotDecomposed(rule *ir.Rule) string {
	atoms := slices.DeleteFunc(slices.Clone(rule.Body), func(l ir.Literal) bool { return !l.Binds() || !w.db.Varies(l.Pred) })
	switch {
	case len(atoms) < 2:
		return ""
	case w.machine.MayOverflow(w.db.Source(), rule):
		return "Its arithmetic could overflow or calls a function, so its body is not cut into parts. Smaller numbers would allow that."
	case !Decomposable(rule):
		return "Each variable is in its head, in an aggregate or in all its atoms, so its body cannot be cut into parts. " +
			"Leave out of the head what no reader needs."
	}
	return "Its variables are tied to each other in too many ways for cutting its body into parts to make it small. " +
		"A count over one of its guessed atoms is often smaller than a rule over two."
}
