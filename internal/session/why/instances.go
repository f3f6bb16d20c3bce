package why

import (
	"slices"

	"github.com/aspjit/aspjit/closures"
	"github.com/aspjit/aspjit/explain"
	"github.com/aspjit/aspjit/internal/base/facts"
	"github.com/aspjit/aspjit/internal/base/tuning"
	"github.com/aspjit/aspjit/internal/ground"
	"github.com/aspjit/aspjit/internal/lang/ir"
	"github.com/aspjit/aspjit/internal/session/verify"
	"github.com/aspjit/aspjit/join"
	"github.com/aspjit/aspjit/scc"
)

// A lister decides by which variables the instances of a rule are told apart, and lists their values.
// It grounds predicates as they were written, as far as they are small.
type lister struct {
	machine  *closures.Machine
	tuning   *tuning.Why
	graph    *scc.Graph
	certain  *verify.Model
	grounder *ground.Grounder
	listed   map[*scc.Component]bool // false for one that is too large
}

func newLister(machine *closures.Machine, graph *scc.Graph, certain *verify.Model) *lister {
	grounder := ground.New(machine, ground.NewDatabase(graph.Program.Preds, machine.Guard))
	return &lister{machine, &machine.Guard.Tuning().Why, graph, certain, grounder, map[*scc.Component]bool{}}
}

// instances returns a rule with its switches. People think of a large rule in terms of the facts that it is about, as in
// "which nurse, on which day", and not of the values that are guessed. That also keeps a lazy or valued rule what it is.
func (l *lister) instances(rule *ir.Rule) suspect {
	if vars := explain.NamedVars(rule); rule.Kind == ir.Constraint && !rule.Reads(l.certain.IsOpen) {
		rows := l.certain.Instances(rule, ir.VarTerms(vars), mostInstances+1)
		return suspect{rules: []*ir.Rule{rule}, vars: vars, rows: rows, certain: true}
	}
	mayFail := func(literal ir.Literal) bool { return !literal.Binds() && literal.Reads(l.certain.IsOpen) }
	all := slices.DeleteFunc(slices.Clone(rule.Body), mayFail)
	if s, ok := l.list(rule, all, l.tuning.FewInstances); ok {
		return s
	}
	parts := [][]ir.Literal{l.certainPart(rule.Body), all}
	for _, open := range []bool{false, true} {
		for i, literal := range all {
			if literal.Binds() && l.certain.IsOpen(literal.Pred) == open {
				parts = append(parts, all[i:i+1])
			}
		}
	}
	for _, part := range parts {
		if s, ok := l.list(rule, part, l.tuning.MostSwitches); ok {
			l.tuning.ByFacts.Taken()
			return s
		}
	}
	return whole(rule)
}

// certainPart returns the literals that are the same in every answer set.
func (l *lister) certainPart(literals []ir.Literal) []ir.Literal {
	return slices.DeleteFunc(slices.Clone(literals), func(literal ir.Literal) bool { return literal.Reads(l.certain.IsOpen) })
}

// list finds the values of the named variables for which a part of a rule's body may hold. It fails if there are too many, or no variables.
func (l *lister) list(rule *ir.Rule, part []ir.Literal, most float64) (s suspect, ok bool) {
	query := rule.WithBody(join.SafeOrder(part))
	query.Head, s = nil, suspect{rules: []*ir.Rule{rule}, vars: explain.NamedVars(query)}
	if len(s.vars) == 0 || !l.canGround(query) {
		return s, false
	}
	g := l.grounder
	values := g.AddHelper(len(s.vars))
	if !l.ground(most, query.Define(values, s.vars, query.Body)) {
		return s, false
	}
	s.rows = slices.Collect(slices.Chunk(g.Relation(values).Sorted(l.machine.Terms), len(s.vars)))
	return s, true
}

// canGround reports whether the possible atoms of all that a rule reads have been listed.
func (l *lister) canGround(rule *ir.Rule) bool {
	return !rule.Reads(func(pred ir.Pred) bool { return !l.listAtoms(l.graph.Of(pred)) })
}

func (l *lister) listAtoms(c *scc.Component) bool {
	if listed, tried := l.listed[c]; tried || c == nil {
		return listed || c == nil
	}
	if slices.ContainsFunc(c.Preds, l.certain.IsOpen) {
		l.listed[c] = !slices.ContainsFunc(c.Reads, func(read *scc.Component) bool { return !l.listAtoms(read) }) &&
			l.ground(l.tuning.MostGroundRules, c.Rules...) && !slices.ContainsFunc(c.Preds, l.hasQuantity)
		return l.listed[c]
	}
	for _, pred := range c.Preds {
		atoms := l.certain.Needed(pred)
		l.grounder.Tables[pred].Give(&facts.Rows{Values: atoms.Values(), Count: atoms.Len()})
	}
	l.listed[c] = true
	return true
}

func (l *lister) hasQuantity(pred ir.Pred) bool {
	atoms := l.grounder.Relation(pred)
	for column := range atoms.Arity() {
		keys := join.NewRelation(atoms.Arity()-1, l.machine.Guard)
		for row := range atoms.Len() {
			keys.Insert(slices.Delete(slices.Clone(atoms.Row(row)), column, column+1))
		}
		if atoms.Len() > l.tuning.MostValues*keys.Len() {
			return true
		}
	}
	return false
}

func (l *lister) ground(most float64, rules ...*ir.Rule) bool {
	g := l.grounder
	mark := g.Mark()
	done := g.Within(most, func() { g.Ground(rules) })
	if !done {
		g.Rollback(mark)
	}
	return done
}
